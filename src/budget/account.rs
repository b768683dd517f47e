//! The [`Budget`] itself: what a call has spent, and the looks at its limits.

use std::cell::{Cell, RefCell};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicIsize, AtomicU8, AtomicU64};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::allowance::{Allowance, Cancel, Phase, Progress};
use super::memory::{Gauge, Heap};
use super::stack::outside;
use super::statistics::Note;
use super::system::{self, AddressSpace};
use crate::error::{Error, ErrorKind, Resource, Result};

/// Work between two looks at the limits. One unit of work is about one multiplication of words.
const WORK_PER_POLL: u64 = 100_000;
/// The limits are also looked at once this much has been allocated, however little work was counted for it.
const BYTES_PER_POLL: u64 = 1 << 20;
/// A call that needs fewer bytes does not ask the system how many there are.
const ALWAYS_AVAILABLE: usize = 4 << 20;
const REPORT_INTERVAL: Duration = Duration::from_millis(20);

pub(super) struct Shared {
    pub allowance: Allowance,
    pub start: Instant,
    bytes: AtomicIsize,
    blocks: AtomicIsize,
    memory_limit: OnceLock<usize>,
    address_space: OnceLock<AddressSpace>,
    cells: AtomicU64,
    /// Those of them that were built [`Budget::apart`].
    cells_apart: AtomicU64,
    pub spare_threads: AtomicIsize,
    phase: AtomicU8,
    stopped: OnceLock<Error>,
}

/// One thread's view of a call's budget.
pub(crate) struct Budget {
    pub(super) shared: Arc<Shared>,
    pub(super) work: Cell<u64>,
    /// What the threads that helped this one have spent.
    pub(super) borrowed_work: Cell<u64>,
    /// Whether its steps go into the statistics. Those within a rival do not.
    is_recording: Cell<bool>,
    /// Of the variables, for the statistics.
    names: RefCell<Vec<String>>,
    pub(super) next_poll: Cell<u64>,
    gauge: Gauge,
    /// The reading of the gauge at which the next poll is due.
    next_poll_bytes: Cell<u64>,
    /// The amount of work at which the current [`Budget::attempt`] gives up.
    pub(super) fuel: Cell<u64>,
    /// Outermost first.
    pub(super) races: Cell<Vec<Race>>,
    /// The amount of work at which rivals next interrupt.
    pub(super) next_turn: Cell<u64>,
    pub(super) is_overtaken: Cell<bool>,
    pub(super) keeps_phase: Cell<bool>,
    unreported_cells: Cell<u64>,
    /// Those of the current [`Budget::apart`].
    own_cells: Cell<Option<u64>>,
    pub(super) reported_memory: Cell<Heap>,
    /// Only the calling thread runs the progress callback.
    pub(super) next_report: Cell<Option<Duration>>,
}

/// What the rivals made of a turn.
pub(crate) enum Turn {
    /// They have used at most this much work, and want another turn once the job has done `next`.
    Again {
        used: u64,
        next: u64,
    },
    Won,
    Retired,
}

/// Takes a turn, given the job's work so far.
pub(crate) type Rivals = Box<dyn FnMut(u64, &Budget) -> Result<Turn>>;

/// The state of one [`Budget::race`].
pub(super) struct Race {
    pub rivals: Rivals,
    pub start: u64,
    pub next_turn: u64,
    /// Where an attempt around the race gives up.
    pub fuel: u64,
    pub used: u64,
    pub has_ended_job: bool,
}

impl Budget {
    pub fn new(allowance: &Allowance) -> Self {
        let extra_threads = if allowance.work.is_some() { 0 } else { allowance.extra_threads };
        let shared = Shared {
            allowance: Allowance { extra_threads, ..allowance.clone() },
            start: Instant::now(),
            bytes: AtomicIsize::new(0),
            blocks: AtomicIsize::new(0),
            memory_limit: OnceLock::new(),
            address_space: OnceLock::new(),
            cells: AtomicU64::new(0),
            cells_apart: AtomicU64::new(0),
            spare_threads: AtomicIsize::new(extra_threads as isize),
            phase: AtomicU8::new(0),
            stopped: OnceLock::new(),
        };
        let budget = Self::view(Arc::new(shared), Some(Duration::ZERO));
        budget.is_recording.set(allowance.statistics.is_some());
        budget
    }

    pub fn unlimited() -> Self {
        Self::new(&Allowance::default())
    }

    pub(super) fn view(shared: Arc<Shared>, next_report: Option<Duration>) -> Self {
        let gauge = Gauge::of_this_thread();
        Self {
            shared,
            work: Cell::new(0),
            borrowed_work: Cell::new(0),
            is_recording: Cell::new(false),
            names: RefCell::default(),
            next_poll: Cell::new(0),
            gauge,
            next_poll_bytes: Cell::new(0),
            fuel: Cell::new(u64::MAX),
            races: Cell::default(),
            next_turn: Cell::new(u64::MAX),
            is_overtaken: Cell::new(false),
            keeps_phase: Cell::new(false),
            unreported_cells: Cell::new(0),
            own_cells: Cell::new(None),
            reported_memory: Cell::new(gauge.held()),
            next_report: Cell::new(next_report),
        }
    }

    #[inline]
    pub fn spend(&self, work: usize) -> Result<()> {
        let total = self.work.get().saturating_add(work as u64);
        self.work.set(total);
        let is_due = total >= self.next_poll.get() || self.gauge.requested() >= self.next_poll_bytes.get();
        if is_due { self.poll() } else { Ok(()) }
    }

    /// What this thread has spent so far.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// The same with the work of the threads that helped it. That is not the same in every run, so it decides nothing.
    pub fn work_with_helpers(&self) -> u64 {
        self.work.get().saturating_add(self.borrowed_work.get())
    }

    /// Gives the statistics the names of the variables of the jobs that follow.
    pub fn name_variables<'a>(&self, names: impl IntoIterator<Item = &'a String>) {
        if self.is_recording.get() {
            self.names.replace(names.into_iter().cloned().collect());
        }
    }

    pub fn record(&self, note: &Note) {
        if let Some(statistics) = self.shared.allowance.statistics.as_ref().filter(|_| self.is_recording.get()) {
            statistics.add(note, &self.names.borrow());
        }
    }

    /// Runs whole jobs as details of one step, which the statistics do not list.
    pub fn unrecorded<T>(&self, job: impl FnOnce() -> T) -> T {
        let was_recording = self.is_recording.replace(false);
        let result = job();
        self.is_recording.set(was_recording);
        result
    }

    pub fn add_cells(&self, count: usize) -> Result<()> {
        self.unreported_cells.set(self.unreported_cells.get() + count as u64);
        self.own_cells.set(self.own_cells.get().map(|own| own + count as u64));
        self.check_cells()?;
        self.spend(100 * count)
    }

    fn check_cells(&self) -> Result<()> {
        let Some(most) = self.shared.allowance.cells else { return Ok(()) };
        let error = || Error::limit(Resource::Cells, format!("the limit of {most} cells was reached"));
        match self.own_cells.get() {
            Some(own) if own > most => Err(error()),
            None if self.cells().saturating_sub(self.shared.cells_apart.load(Relaxed)) > most => self.stop(error()),
            _ => Ok(()),
        }
    }

    /// A [`Budget::attempt`] with the whole limit on cells to itself. If it reaches that, it alone fails.
    pub fn apart<T>(&self, fuel: u64, job: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let outer = self.own_cells.replace(Some(0));
        let outcome = self.attempt(fuel, job).and_then(|outcome| self.check_cells().map(|()| outcome));
        self.shared.cells_apart.fetch_add(self.own_cells.replace(outer).unwrap_or(0), Relaxed);
        outcome
    }

    /// Fails unless `count` items of `size` bytes each would still fit in memory.
    pub fn reserve(&self, count: usize, size: usize) -> Result<()> {
        let bytes = count.saturating_mul(size);
        if bytes < 1 << 20 { Ok(()) } else { self.check_memory(bytes) }
    }

    pub fn enter(&self, phase: Phase) {
        if !self.keeps_phase.get() {
            self.shared.phase.store(phase as u8, Relaxed);
        }
    }

    /// Runs a whole method as one step of another, whose phase the caller goes on seeing.
    pub fn in_same_phase<T>(&self, job: impl FnOnce() -> T) -> T {
        let was_kept = self.keeps_phase.replace(true);
        let result = job();
        self.keeps_phase.set(was_kept);
        result
    }

    /// Runs `job` on this thread alone, and gives `None` once it has spent `fuel`. Work is counted, not timed, so
    /// the outcome is the same on every machine.
    pub fn attempt<T>(&self, fuel: u64, job: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let outer = self.fuel.get();
        let end = self.work.get().saturating_add(fuel).min(u64::MAX - 1);
        self.fuel.set(end.min(outer));
        self.next_poll.set(0);
        let outcome = job();
        self.fuel.set(outer);
        let goes_on = self.shared.stopped.get().is_none() && !self.is_overtaken.get() && self.work.get() < outer;
        match outcome {
            Err(error) if error.kind() == ErrorKind::Limit && goes_on => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Looks at every limit now.
    #[cold]
    pub fn poll(&self) -> Result<()> {
        #[cfg(test)]
        super::intervals::note_poll(std::ptr::from_ref(self).addr(), self.work.get());
        let Shared { allowance, start, stopped, .. } = &*self.shared;
        if let Some(error) = stopped.get() {
            return Err(error.clone());
        }
        if allowance.cancel.as_ref().is_some_and(Cancel::is_requested) {
            return self.stop(Error::new(ErrorKind::Cancelled, "cancelled"));
        }
        if let Some(most) = allowance.work.filter(|&most| self.work.get() > most) {
            return self.stop(Error::limit(Resource::Work, format!("the limit of {most} units of work was reached")));
        }
        let elapsed = start.elapsed();
        self.check_time(elapsed)?;
        self.check_memory(0)?;
        self.report(elapsed)?;
        self.take_turn()?;
        if self.work.get() >= self.fuel.get() {
            return Err(Error::limit(Resource::Time, "out of fuel"));
        }
        // Each stop that goes by work has a poll of its own, so the polls that the gauge adds cannot move it.
        let past_work_limit = allowance.work.map_or(u64::MAX, |most| most.saturating_add(1));
        let next_stop = self.fuel.get().min(self.next_turn.get()).min(past_work_limit);
        self.next_poll.set(self.work.get().saturating_add(WORK_PER_POLL).min(next_stop));
        self.next_poll_bytes.set(self.gauge.requested().saturating_add(BYTES_PER_POLL));
        Ok(())
    }

    /// A call must be back by its limit, so it stops while there is still time to free what it holds.
    pub(super) fn check_time(&self, elapsed: Duration) -> Result<()> {
        let Shared { allowance, start, .. } = &*self.shared;
        let back_after = elapsed + self.heap().time_to_free();
        if let Some(most) = allowance.time.filter(|&most| back_after >= most) {
            let message = format!("the time limit of {} s was reached", most.as_secs_f64());
            return self.stop(Error::limit(Resource::Time, message));
        }
        if allowance.deadline.is_some_and(|deadline| *start + back_after >= deadline) {
            return self.stop(Error::limit(Resource::Time, "the time limit was reached"));
        }
        Ok(())
    }

    fn report(&self, elapsed: Duration) -> Result<()> {
        let cells = self.cells();
        let Some(callback) = &self.shared.allowance.progress else { return Ok(()) };
        if self.next_report.get().is_none_or(|due| elapsed < due) {
            return Ok(());
        }
        self.next_report.set(Some(elapsed + REPORT_INTERVAL));
        let phases = [Phase::Preparing, Phase::Projecting, Phase::Lifting, Phase::Answering];
        let phase = phases[usize::from(self.shared.phase.load(Relaxed))];
        if self.call_back(|| callback(&Progress { phase, cells, elapsed })) {
            return Ok(());
        }
        self.stop(Error::new(ErrorKind::Cancelled, "stopped by the progress callback"))
    }

    /// Only for the calling thread.
    pub fn warn(&self, warning: Error) -> Result<()> {
        let Allowance { warnings, is_strict, .. } = &self.shared.allowance;
        if *is_strict {
            return Err(warning);
        }
        warnings.as_ref().inspect(|callback| self.call_back(|| callback(&warning.to_string())));
        Ok(())
    }

    /// Runs the host's code. What that allocates is not this call's.
    fn call_back<T>(&self, callback: impl FnOnce() -> T) -> T {
        self.heap();
        let result = outside(callback);
        self.reported_memory.set(self.gauge.held());
        result
    }

    pub(super) fn cells(&self) -> u64 {
        let new = self.unreported_cells.take();
        self.shared.cells.fetch_add(new, Relaxed) + new
    }

    /// What the call holds on all its threads.
    pub(super) fn heap(&self) -> Heap {
        let now = self.gauge.held();
        let before = self.reported_memory.replace(now);
        let add = |total: &AtomicIsize, change: isize| total.fetch_add(change, Relaxed) + change;
        Heap {
            bytes: add(&self.shared.bytes, now.bytes.wrapping_sub(before.bytes)),
            blocks: add(&self.shared.blocks, now.blocks.wrapping_sub(before.blocks)),
        }
    }

    fn check_memory(&self, extra: usize) -> Result<()> {
        let held = self.heap().bytes.max(0) as usize;
        let wanted = held.saturating_add(extra);
        let given = self.shared.allowance.memory;
        if wanted < ALWAYS_AVAILABLE && given.is_none_or(|most| wanted <= most) {
            return Ok(());
        }
        let most = *self.shared.memory_limit.get_or_init(|| {
            given.unwrap_or_else(|| system::default_memory_limit(held)).min(self.address_space().for_heap())
        });
        if wanted <= most {
            return Ok(());
        }
        let message = match wanted {
            _ if held > most => format!("the memory limit of {} was reached", in_units(most)),
            usize::MAX => format!("the next step would need far more than the memory limit of {}", in_units(most)),
            _ => format!("the next step would need {}, past the memory limit of {}", in_units(wanted), in_units(most)),
        };
        let error = Error::limit(Resource::Memory, message);
        // An attempt frees what it holds when it fails, so another may still fit.
        if self.fuel.get() < u64::MAX && held <= most { Err(error) } else { self.stop(error) }
    }

    pub(super) fn address_space(&self) -> AddressSpace {
        *self.shared.address_space.get_or_init(|| AddressSpace::left(self.heap().bytes.max(0) as usize))
    }

    pub(super) fn stop(&self, error: Error) -> Result<()> {
        self.next_poll.set(0);
        Err(self.shared.stopped.get_or_init(|| error).clone())
    }
}

fn in_units(bytes: usize) -> String {
    let megabytes = bytes as f64 / f64::from(1 << 20);
    if megabytes < 10_240.0 { format!("{megabytes:.1} MB") } else { format!("{:.1} GB", megabytes / 1024.0) }
}
