//! Recursion that moves to the heap before a stack runs out.
//!
//! The caller's stack is never measured: it may be a coroutine's, of which the system knows nothing. A call uses a fixed
//! amount below the place where it was entered, and goes on in segments of its own.

use std::cell::Cell;

use super::memory::Charge;
use crate::error::{Error, Resource, Result};

/// The part of the caller's stack in which [`deep`] steps may start. The promised 512 KB leave a margin below it.
const CALLER_BYTES: usize = 64 << 10;
/// The same for a segment or a helper thread.
const SEGMENT_BYTES: usize = 3 << 20;
/// For what runs between two [`deep`] steps. It is also enough for a callback to enter the library again.
const MARGIN_BYTES: usize = 1 << 20;
/// Polynomials nest once for each variable, and their recursion takes no [`deep`] steps. Every margin holds this many.
pub(crate) const FEW_VARIABLES: usize = 128;
/// For a segment's guard pages, and so that the heap is not left with nothing.
const SPARE_BYTES: usize = 8 << 20;
const BYTES_PER_VARIABLE: usize = 1536;

/// The stack that the running call is on.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// Where the call began to use it.
    top: usize,
    /// No step starts below this address.
    floor: usize,
    /// The variables that the margin below the floor holds.
    variables: usize,
}

/// Outside a call every step is an entry.
const OUTSIDE: Room = Room { top: 0, floor: usize::MAX, variables: 0 };

thread_local! {
    static ROOM: Cell<Room> = const { Cell::new(OUTSIDE) };
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

impl Room {
    pub fn current() -> Self {
        ROOM.get()
    }

    /// The size of a fresh stack with the same margin.
    pub fn fresh_bytes(self) -> usize {
        SEGMENT_BYTES + MARGIN_BYTES + self.variables * BYTES_PER_VARIABLE
    }

    /// Runs `job` at the top of such a stack.
    pub fn on_fresh_stack<T>(self, job: impl FnOnce() -> T) -> T {
        Self { top: position(), floor: position().saturating_sub(SEGMENT_BYTES), ..self }.during(job)
    }

    fn during<T>(self, job: impl FnOnce() -> T) -> T {
        struct Restore(Room);
        impl Drop for Restore {
            fn drop(&mut self) {
                ROOM.set(self.0);
            }
        }
        let _restore = Restore(ROOM.replace(self));
        job()
    }

    fn grow(self, job: &mut dyn FnMut()) -> Result<()> {
        // `stacker` would panic.
        if !super::system::can_map(self.fresh_bytes() + SPARE_BYTES) {
            return Err(Error::limit(Resource::Memory, "the system has no memory left for a deeper stack"));
        }
        let _used_up = Charge::new(self.top.saturating_sub(position()));
        stacker::grow(self.fresh_bytes(), || self.on_fresh_stack(job));
        Ok(())
    }
}

/// Runs one step of a deep recursion, on a fresh segment if the present stack is used up.
#[inline]
pub(crate) fn deep<T>(step: impl FnOnce() -> Result<T>) -> Result<T> {
    if position() > ROOM.get().floor { step() } else { through(&make_room, step) }
}

fn make_room(step: &mut dyn FnMut()) -> Result<()> {
    let room = ROOM.get();
    if room.floor != OUTSIDE.floor {
        return room.grow(step);
    }
    Room { top: position(), floor: position().saturating_sub(CALLER_BYTES), variables: FEW_VARIABLES }.during(step);
    Ok(())
}

/// Runs a job on polynomials in up to this many variables.
pub(crate) fn with_variables<T>(variables: usize, job: impl FnOnce() -> Result<T>) -> Result<T> {
    let enter = |job: &mut dyn FnMut()| match ROOM.get() {
        room if variables > room.variables.max(FEW_VARIABLES) => Room { variables, ..room }.grow(job),
        room if position() <= room.floor => make_room(job),
        _ => {
            job();
            Ok(())
        }
    };
    through(&enter, job)
}

type Runner<'a> = &'a dyn Fn(&mut dyn FnMut()) -> Result<()>;

/// Hides the job's type from its runner, which is then compiled once and not for each of hundreds of jobs.
#[cold]
#[inline(never)]
fn through<T>(runner: Runner, job: impl FnOnce() -> Result<T>) -> Result<T> {
    let (mut job, mut outcome) = (Some(job), None);
    runner(&mut || outcome = job.take().map(|job| job()))?;
    outcome.unwrap_or_else(|| Err(Error::internal("a step was not run")))
}

/// Runs the host's code, which may switch to another coroutine and enter the library there.
pub(crate) fn outside<T>(callback: impl FnOnce() -> T) -> T {
    OUTSIDE.during(callback)
}
