//! What the budget asks of the operating system.
#![allow(unsafe_code)]

/// The limit when the caller sets none: half of the machine, and a third of any `ulimit -v` or `-d`, since a vector
/// that grows needs room beside itself.
#[cfg(unix)]
pub(super) fn default_memory_limit() -> usize {
    // SAFETY: these calls only read settings of the system, into a local value.
    unsafe {
        let (pages, size) = (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE));
        let mut most = if pages > 0 { (pages as usize / 2).saturating_mul(size as usize) } else { usize::MAX };
        for resource in [libc::RLIMIT_AS, libc::RLIMIT_DATA] {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            if libc::getrlimit(resource, &mut limit) == 0 {
                most = most.min(usize::try_from(limit.rlim_cur / 3).unwrap_or(usize::MAX));
            }
        }
        most
    }
}

#[cfg(not(unix))]
pub(super) fn default_memory_limit() -> usize {
    isize::MAX as usize
}

/// Starts a thread with every signal blocked, so that the host's handlers only ever run on the host's threads.
#[cfg(unix)]
pub(super) fn without_signals<T>(spawn: impl FnOnce() -> T) -> T {
    // SAFETY: the sets are local, and this thread's mask is put back at once.
    unsafe {
        let (mut all, mut before) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let thread = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        thread
    }
}

#[cfg(not(unix))]
pub(super) fn without_signals<T>(spawn: impl FnOnce() -> T) -> T {
    spawn()
}
