//! What the budget asks of the operating system.
#![allow(unsafe_code)]

/// What glibc maps to give a thread a heap of its own. If it cannot, each of that thread's blocks takes a whole page.
const ARENA_BYTES: usize = 128 << 20;

/// The limit when the caller sets none, for a call that holds `held` bytes so far. Of what a control group has left it
/// takes half, since the host goes on allocating too.
pub(super) fn default_memory_limit(held: usize) -> usize {
    let room = if cfg!(target_os = "linux") { super::cgroup::room(std::path::Path::new("/")) } else { None };
    let room = room.and_then(|room| usize::try_from(room).ok()).unwrap_or(usize::MAX);
    share_of_machine().min(room.saturating_add(held) / 2)
}

/// Half of the machine.
#[cfg(unix)]
fn share_of_machine() -> usize {
    // SAFETY: these calls only read settings of the system.
    let (pages, size) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    if pages > 0 { (pages as usize / 2).saturating_mul(size as usize) } else { usize::MAX }
}

#[cfg(not(unix))]
fn share_of_machine() -> usize {
    isize::MAX as usize
}

/// The bytes that `ulimit -v` and `ulimit -d` leave to a call. Past them `malloc` fails, and the process aborts.
#[derive(Clone, Copy)]
pub(super) struct AddressSpace(usize);

impl AddressSpace {
    /// For a call that holds `held` bytes so far.
    #[cfg(unix)]
    pub fn left(held: usize) -> Self {
        // With the column of `/proc/self/statm` that counts against each.
        let room = [(libc::RLIMIT_AS, 0), (libc::RLIMIT_DATA, 5)].map(|(resource, column)| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: it only reads a setting of the system, into a local value.
            if unsafe { libc::getrlimit(resource, &mut limit) } != 0 || limit.rlim_cur == libc::RLIM_INFINITY {
                return usize::MAX;
            }
            let others = mapped_bytes(column).unwrap_or(0).saturating_sub(held);
            usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX).saturating_sub(others)
        });
        Self(room[0].min(room[1]))
    }

    #[cfg(not(unix))]
    pub fn left(_held: usize) -> Self {
        Self(usize::MAX)
    }

    /// A third, since a vector that grows needs room beside itself.
    pub fn for_heap(self) -> usize {
        self.0 / 3
    }

    /// As many as fit in another third, each with a stack of this size.
    pub fn helper_threads(self, stack_bytes: usize) -> usize {
        self.0 / 3 / (ARENA_BYTES + stack_bytes)
    }
}

#[cfg(unix)]
fn mapped_bytes(column: usize) -> Option<usize> {
    let pages: usize = std::fs::read_to_string("/proc/self/statm").ok()?.split(' ').nth(column)?.parse().ok()?;
    // SAFETY: it only reads a setting of the system.
    pages.checked_mul(usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?)
}

/// Whether the system would give this many bytes for a stack.
#[cfg(unix)]
pub(super) fn can_map(bytes: usize) -> bool {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the mapping is new, and is removed untouched.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes) == 0
    }
}

#[cfg(not(unix))]
pub(super) fn can_map(_bytes: usize) -> bool {
    true
}
