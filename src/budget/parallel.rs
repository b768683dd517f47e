//! Loops that take on helper threads while the budget has some to spare. Helpers end with their loop.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::{Duration, Instant};

use super::Budget;
use super::system::Helpers;
use crate::error::Result;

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
        self.is_threaded() && self.shared.spare_threads.load(Relaxed) > 0
    }

    fn share<S: Clone + Send, T: Send>(
        &self,
        first: usize,
        count: usize,
        scratch: &mut S,
        job: &(impl Fn(&mut S, usize, &Budget) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        let next = AtomicUsize::new(first);
        let step = |scratch: &mut S, budget: &Budget| {
            let index = next.fetch_add(1, Relaxed);
            (index < count).then(|| {
                let result = job(scratch, index, budget);
                if result.is_err() {
                    next.store(count, Relaxed);
                }
                (index, result)
            })
        };
        let mut results = Vec::new();
        let helped = Helpers::scope(|helpers| {
            loop {
                while next.load(Relaxed) + 1 < count && helpers.len() < count - first - 1 && self.take_thread() {
                    let (shared, mut scratch, step) = (self.shared.clone(), scratch.clone(), &step);
                    let help = move || {
                        let budget = Budget::view(shared, None);
                        let done: Vec<_> = std::iter::from_fn(|| step(&mut scratch, &budget)).collect();
                        drop(scratch);
                        let _ = (budget.cells(), budget.heap());
                        budget.shared.spare_threads.fetch_add(1, Relaxed);
                        done
                    };
                    // If the system refuses a thread, its share of the budget stays taken and the loop goes on.
                    helpers.spawn(help);
                }
                let Some(result) = step(scratch, self) else { break };
                results.push(result);
            }
            // An error from waiting also stops the helpers, which report it.
            let _ = self.wait_until(|| helpers.are_finished().then_some(()));
        });
        results.extend(helped.into_iter().flatten());
        results.sort_unstable_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn take_thread(&self) -> bool {
        self.shared.spare_threads.fetch_update(Relaxed, Relaxed, |spare| (spare > 0).then(|| spare - 1)).is_ok()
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
