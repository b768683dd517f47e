//! Loops that take on helper threads while the budget has some to spare. Helpers end with their loop.

use std::borrow::BorrowMut;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::thread;
use std::time::{Duration, Instant};

use super::account::Budget;
use super::helpers::Helpers;
use super::lock::locked;
use super::stack::Room;
use crate::error::{Error, Result};

/// A loop that is expected to end sooner than this is not worth a thread.
const WORTH_A_THREAD: Duration = Duration::from_micros(400);

/// What the caller knows of the size of a loop's jobs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grain {
    /// Even the first may take long.
    Coarse,
    /// The first few tell whether the rest are worth sharing.
    Unknown,
}

/// One thread's side of a loop, with its types hidden so that the sharing is compiled once.
trait Labour<'a> {
    /// Whether the job succeeded.
    fn run(&mut self, index: usize, budget: &Budget) -> bool;
    fn for_helper(&self) -> Box<dyn Labour<'a> + Send + 'a>;
}

/// The caller's hand borrows its scratch value, and a helper's owns a clone.
struct Hand<'a, S, Held> {
    scratch: Held,
    step: &'a (dyn Fn(&mut S, usize, &Budget) -> bool + Sync),
}

impl<'a, S: Clone + Send + 'a, Held: BorrowMut<S>> Labour<'a> for Hand<'a, S, Held> {
    fn run(&mut self, index: usize, budget: &Budget) -> bool {
        (self.step)(self.scratch.borrow_mut(), index, budget)
    }

    fn for_helper(&self) -> Box<dyn Labour<'a> + Send + 'a> {
        Box::new(Hand::<S, S> { scratch: self.scratch.borrow().clone(), step: self.step })
    }
}

/// Keeps the other threads from working on, or waiting, after one has panicked.
struct StopOnPanic<'a>(&'a Budget);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            let _ = self.0.stop(Error::internal("a thread failed"));
        }
    }
}

impl Budget {
    /// `job(i)` for each `i < count`, in order. The error is that of the first job that fails.
    pub fn map<T: Send>(&self, count: usize, job: impl Fn(usize, &Budget) -> Result<T> + Sync) -> Result<Vec<T>> {
        self.map_with(count, Grain::Coarse, &mut (), |(), index, budget| job(index, budget))
    }

    /// Like [`Budget::map`], with a scratch value of which each helper gets a clone.
    pub fn map_with<S: Clone + Send, T: Send>(
        &self,
        count: usize,
        grain: Grain,
        scratch: &mut S,
        job: impl Fn(&mut S, usize, &Budget) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut results = Vec::with_capacity(count);
        let start = self.is_threaded().then(Instant::now);
        // A call that has only just begun may well be a small one.
        let eager = grain == Grain::Coarse && start.is_some_and(|now| now - self.shared.start > 10 * WORTH_A_THREAD);
        for index in 0..count {
            if let Some(start) = start.filter(|_| count - index > 1 && self.has_spare_thread()) {
                let expected = start.elapsed().mul_f64((count - index) as f64 / index.max(1) as f64);
                if expected > WORTH_A_THREAD || (eager && index == 0) {
                    results.extend(self.share(index, count, scratch, &job)?);
                    break;
                }
            }
            results.push(job(scratch, index, self)?);
        }
        Ok(results)
    }

    pub fn is_threaded(&self) -> bool {
        self.shared.allowance.extra_threads > 0 && self.fuel.get() == u64::MAX && self.next_turn.get() == u64::MAX
    }

    pub fn has_spare_thread(&self) -> bool {
        self.is_threaded() && self.shared.spare_threads.load(Relaxed) > self.threads_without_room()
    }

    /// Those that the caller allows and the address space does not. They always stay spare.
    fn threads_without_room(&self) -> isize {
        let with_room = self.address_space().helper_threads(Room::current().fresh_bytes());
        self.shared.allowance.extra_threads.saturating_sub(with_room) as isize
    }

    fn share<S: Clone + Send, T: Send>(
        &self,
        first: usize,
        count: usize,
        scratch: &mut S,
        job: &(impl Fn(&mut S, usize, &Budget) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        let results: Vec<Mutex<Option<Result<T>>>> = (first..count).map(|_| Mutex::default()).collect();
        let step = |scratch: &mut S, index: usize, budget: &Budget| {
            locked(&results[index - first]).insert(job(scratch, index, budget)).is_ok()
        };
        self.share_out(first..count, &mut Hand { scratch, step: &step });
        // Jobs start in order, so none is missing before the first that failed.
        results.into_iter().map_while(|result| locked(&result).take()).collect()
    }

    fn share_out<'a>(&self, jobs: Range<usize>, own: &mut dyn Labour<'a>) {
        let (next, borrowed) = (AtomicUsize::new(jobs.start), &AtomicU64::new(0));
        let step = |labour: &mut dyn Labour<'a>, budget: &Budget| {
            let index = next.fetch_add(1, Relaxed);
            let goes_on = index < jobs.end && labour.run(index, budget);
            if !goes_on {
                next.store(jobs.end, Relaxed);
            }
            goes_on
        };
        Helpers::scope(|helpers| {
            let _alarm = StopOnPanic(self);
            loop {
                while next.load(Relaxed) + 1 < jobs.end && helpers.len() < jobs.len() - 1 && self.take_thread() {
                    let (shared, mut labour, step) = (self.shared.clone(), own.for_helper(), &step);
                    // If the system refuses a thread, its share of the budget stays taken and the loop goes on.
                    helpers.spawn(Box::new(move || {
                        let budget = Budget::view(shared, None);
                        let _alarm = StopOnPanic(&budget);
                        while step(&mut *labour, &budget) {}
                        drop(labour);
                        borrowed.fetch_add(budget.work_with_helpers(), Relaxed);
                        let _ = (budget.cells(), budget.heap());
                        budget.shared.spare_threads.fetch_add(1, Relaxed);
                    }));
                }
                if !step(own, self) {
                    break;
                }
            }
            // An error from waiting also stops the helpers, which report it.
            let _ = self.wait_until(|| helpers.are_finished().then_some(()));
        });
        self.borrowed_work.set(self.borrowed_work.get().saturating_add(borrowed.load(Relaxed)));
    }

    fn take_thread(&self) -> bool {
        let least = self.threads_without_room();
        self.shared.spare_threads.fetch_update(Relaxed, Relaxed, |spare| (spare > least).then(|| spare - 1)).is_ok()
    }

    /// Waits for another thread, still answering to the limits, and lends this thread's place meanwhile.
    pub fn wait_until<T>(&self, mut ready: impl FnMut() -> Option<T>) -> Result<T> {
        for _ in 0..100 {
            if let Some(value) = ready() {
                return Ok(value);
            }
            thread::yield_now();
        }
        self.shared.spare_threads.fetch_add(1, Relaxed);
        let outcome = loop {
            if let Some(outcome) = ready().map(Ok).or_else(|| self.poll().err().map(Err)) {
                break outcome;
            }
            thread::sleep(Duration::from_micros(50));
        };
        self.shared.spare_threads.fetch_sub(1, Relaxed);
        outcome
    }
}
