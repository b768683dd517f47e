//! What the budget asks of the operating system.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::thread::{self, JoinHandle};

use super::stack::Room;

const HELPER_NAME: &str = "eccad";

/// The limit when the caller sets none, for a call that holds `held` bytes so far. Of what a control group has left it
/// takes half, since the host goes on allocating too.
pub(super) fn default_memory_limit(held: usize) -> usize {
    let room = if cfg!(target_os = "linux") { super::cgroup::room(std::path::Path::new("/")) } else { None };
    let room = room.and_then(|room| usize::try_from(room).ok()).unwrap_or(usize::MAX);
    share_of_machine().min(room.saturating_add(held) / 2)
}

/// Half of the machine, and a third of any `ulimit -v` or `-d`, since a vector that grows needs room beside itself.
#[cfg(unix)]
fn share_of_machine() -> usize {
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
fn share_of_machine() -> usize {
    isize::MAX as usize
}

/// Starts a thread with every signal blocked, so that the host's handlers only ever run on the host's threads.
#[cfg(unix)]
fn without_signals<T>(spawn: impl FnOnce() -> T) -> T {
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
fn without_signals<T>(spawn: impl FnOnce() -> T) -> T {
    spawn()
}

pub(crate) fn is_helper_thread() -> bool {
    thread::current().name() == Some(HELPER_NAME)
}

/// Threads that may borrow for `'a`. Unlike `thread::scope`, this leaves nothing allocated in the host's thread.
pub(super) struct Helpers<'a, T> {
    handles: Vec<JoinHandle<T>>,
    borrows: PhantomData<&'a mut &'a ()>,
}

impl<'a, T: Send + 'a> Helpers<'a, T> {
    /// Runs `body`, and returns what its helpers did once they have all ended.
    pub fn scope(body: impl FnOnce(&mut Self)) -> Vec<T> {
        let mut helpers = Self { handles: Vec::new(), borrows: PhantomData };
        body(&mut helpers);
        std::iter::from_fn(|| {
            helpers.handles.pop().map(|handle| handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
        .collect()
    }

    /// Does nothing if the system refuses a thread.
    pub fn spawn(&mut self, job: impl FnOnce() -> T + Send + 'a) {
        let room = Room::current();
        let builder = thread::Builder::new().name(HELPER_NAME.into()).stack_size(room.fresh_bytes());
        // SAFETY: only `scope` owns a `Helpers`, and it joins every thread before it returns or unwinds.
        self.handles.extend(without_signals(|| unsafe { builder.spawn_unchecked(move || room.on_fresh_stack(job)) }));
    }

    pub fn len(&self) -> usize {
        self.handles.len()
    }

    pub fn are_finished(&self) -> bool {
        self.handles.iter().all(JoinHandle::is_finished)
    }
}

impl<T> Drop for Helpers<'_, T> {
    fn drop(&mut self) {
        self.handles.drain(..).for_each(|handle| drop(handle.join()));
    }
}
