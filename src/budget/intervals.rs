//! For tests: the most that happens on this thread between two looks at the limits.

use std::cell::Cell;

use super::memory::Gauge;

#[derive(Clone, Copy, Debug, Default)]
pub struct Interval {
    pub work: u64,
    /// Asked of the allocator, freed since or not.
    pub bytes: u64,
}

thread_local! {
    static LONGEST: Cell<Interval> = Cell::default();
    /// The address of the budget that was polled last, with its work and the gauge's reading then.
    static LATEST: Cell<Option<(usize, Interval)>> = Cell::default();
}

pub(super) fn note_poll(budget: usize, work: u64) {
    let now = Interval { work, bytes: Gauge::of_this_thread().requested() };
    let Some((polled, before)) = LATEST.replace(Some((budget, now))) else { return };
    let work = if polled == budget { now.work.saturating_sub(before.work) } else { 0 };
    let longest = LONGEST.get();
    LONGEST.set(Interval { work: longest.work.max(work), bytes: longest.bytes.max(now.bytes - before.bytes) });
}

/// The stretch after the job's last look counts too.
pub fn longest_during(job: impl FnOnce()) -> Interval {
    LATEST.set(None);
    LONGEST.take();
    job();
    note_poll(0, 0);
    LONGEST.get()
}
