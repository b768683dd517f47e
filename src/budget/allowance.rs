//! What the caller allows a call to use, and how it stops the call or hears from it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::statistics::Statistics;

/// A flag that stops every call whose options hold it. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Stops the calls, now and until [`Cancel::reset`]. Safe in a signal handler.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Lets calls run again.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }

    pub(super) fn is_requested(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// What a call is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Reading, simplifying and finding equational constraints.
    Preparing,
    /// Computing a global projection.
    Projecting,
    /// Building cells, with any local projection.
    Lifting,
    /// Turning cells into an answer.
    Answering,
}

/// What a progress callback is told.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The current phase.
    pub phase: Phase,
    /// Cells built so far, at all levels.
    pub cells: u64,
    /// Time since the call began.
    pub elapsed: Duration,
}

pub(crate) type ProgressCallback = Arc<dyn Fn(&Progress) -> bool + Send + Sync>;

pub(crate) type WarningCallback = Arc<dyn Fn(&str) + Send + Sync>;

/// What the caller allows one call to use.
#[derive(Clone, Default)]
pub(crate) struct Allowance {
    pub time: Option<Duration>,
    pub deadline: Option<Instant>,
    pub memory: Option<usize>,
    pub cells: Option<u64>,
    /// Work is counted for each thread, so with this there is only one.
    pub work: Option<u64>,
    pub extra_threads: usize,
    pub cancel: Option<Cancel>,
    pub progress: Option<ProgressCallback>,
    pub warnings: Option<WarningCallback>,
    /// Whether a warning is an error.
    pub is_strict: bool,
    pub statistics: Option<Statistics>,
}
