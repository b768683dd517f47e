//! Starting and joining the threads that help a call.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::thread::{self, JoinHandle};

use super::stack::Room;

const HELPER_NAME: &str = "eccad";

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
pub(super) struct Helpers<'a> {
    handles: Vec<JoinHandle<()>>,
    borrows: PhantomData<&'a mut &'a ()>,
}

impl<'a> Helpers<'a> {
    /// Runs `body`, and returns once its helpers have all ended.
    pub fn scope(body: impl FnOnce(&mut Self)) {
        let mut helpers = Self { handles: Vec::new(), borrows: PhantomData };
        body(&mut helpers);
        while let Some(handle) = helpers.handles.pop() {
            handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    }

    /// Does nothing if the system refuses a thread.
    pub fn spawn(&mut self, job: Box<dyn FnOnce() + Send + 'a>) {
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

impl Drop for Helpers<'_> {
    fn drop(&mut self) {
        self.handles.drain(..).for_each(|handle| drop(handle.join()));
    }
}
