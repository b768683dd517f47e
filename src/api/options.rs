//! Options, and the budget and variable order that they give.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Ring;
use crate::budget::{Allowance, Budget, Cancel, Progress, Statistics, deep};
use crate::engines::covering::Equations;
use crate::error::{Error, Result};
use crate::poly::Sparse;
use crate::query::{Method, Order};

/// More threads than this are not started, whatever is asked for.
const MAX_THREADS: usize = 256;

/// A declared equational constraint.
#[derive(Clone)]
pub(super) enum Constraint {
    Text(String),
    Polynomial(Ring, Arc<Sparse>),
}

/// Choices and limits for a call. The default is the `Auto` method on one thread, with no limit but on memory.
#[derive(Clone, Default)]
pub struct Options {
    pub(super) method: Method,
    /// No blocks at all leave the whole order to the heuristic.
    blocks: Option<Vec<Vec<String>>>,
    block_by_name: HashMap<String, usize>,
    pub(super) constraints: Vec<Constraint>,
    pub(super) assumes_constraints: bool,
    pub(super) lifts_false_cells: bool,
    pub(super) equations: Equations,
    allowance: Allowance,
}

impl Options {
    /// Sets the method of decomposition.
    pub fn method(&mut self, method: Method) -> &mut Self {
        self.method = method;
        self
    }

    /// Sets the variable order as blocks, lowest first. A heuristic orders the variables within each block, and all of
    /// them if there are no blocks. Bound variables that no block names come last.
    pub fn order(&mut self, blocks: Vec<Vec<String>>) -> &mut Self {
        self.block_by_name.clear();
        for (number, block) in blocks.iter().enumerate().rev() {
            self.block_by_name.extend(block.iter().map(|name| (name.clone(), number)));
        }
        self.blocks = Some(blocks);
        self
    }

    /// Declares that a polynomial is zero, or that an equation holds, wherever the formula does. The text is infix.
    pub fn constraint(&mut self, polynomial: &str) -> &mut Self {
        self.constraints.push(Constraint::Text(polynomial.to_owned()));
        self
    }

    /// Conjoins the declared constraints to the formula, instead of checking that it implies them.
    pub fn assume_constraints(&mut self, assume: bool) -> &mut Self {
        self.assumes_constraints = assume;
        self
    }

    /// Makes the `Ec` method also lift over cells on which a constraint fails.
    pub fn lift_false_cells(&mut self, lift: bool) -> &mut Self {
        self.lifts_false_cells = lift;
        self
    }

    /// Sets the number of threads, the caller's included. Zero means one for each core.
    pub fn threads(&mut self, count: usize) -> &mut Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.allowance.extra_threads = if count == 0 { cores() } else { count }.min(MAX_THREADS) - 1;
        self
    }

    /// Limits the time of each call.
    pub fn time_limit(&mut self, limit: Option<Duration>) -> &mut Self {
        self.allowance.time = limit;
        self
    }

    /// Stops every call that is still running at this instant.
    pub fn deadline(&mut self, deadline: Option<Instant>) -> &mut Self {
        self.allowance.deadline = deadline;
        self
    }

    /// Limits the bytes that each call holds. `None` means half of the machine's memory, or of what a container has left.
    /// No call takes more than a third of what a `ulimit` leaves.
    pub fn memory_limit(&mut self, bytes: Option<usize>) -> &mut Self {
        self.allowance.memory = bytes;
        self
    }

    /// Limits the cells that each call builds, summed over all levels.
    pub fn cell_limit(&mut self, cells: Option<u64>) -> &mut Self {
        self.allowance.cells = cells;
        self
    }

    /// Limits the work of each call, counted in about multiplications of words. Unlike time, it stops a call at the same
    /// point on every run. The call then uses one thread.
    pub fn work_limit(&mut self, work: Option<u64>) -> &mut Self {
        self.allowance.work = work;
        self
    }

    /// Makes calls answer to a cancellation flag.
    pub fn cancel(&mut self, cancel: Option<&Cancel>) -> &mut Self {
        self.allowance.cancel = cancel.cloned();
        self
    }

    /// Makes calls add the passes and engines that they run to a record.
    pub fn statistics(&mut self, statistics: Option<&Statistics>) -> &mut Self {
        self.allowance.statistics = statistics.cloned();
        self
    }

    /// Sets a function that the calling thread runs about every 20 ms. It stops the call by returning `false`.
    pub fn progress(&mut self, callback: impl Fn(&Progress) -> bool + Send + Sync + 'static) -> &mut Self {
        self.allowance.progress = Some(Arc::new(callback));
        self
    }

    /// Sets a function that the calling thread tells of input that is read, but perhaps not as its writer meant. Each
    /// warning begins with its line and column.
    pub fn warnings(&mut self, callback: impl Fn(&str) + Send + Sync + 'static) -> &mut Self {
        self.allowance.warnings = Some(Arc::new(callback));
        self
    }

    /// Makes input that would get a warning bad input.
    pub fn strict(&mut self, is_strict: bool) -> &mut Self {
        self.allowance.is_strict = is_strict;
        self
    }

    /// Removes the function that [`Options::warnings`] set.
    pub fn clear_warnings(&mut self) -> &mut Self {
        self.allowance.warnings = None;
        self
    }

    /// Removes the function that [`Options::progress`] set.
    pub fn clear_progress(&mut self) -> &mut Self {
        self.allowance.progress = None;
        self
    }

    /// Removes all declared constraints.
    pub fn clear_constraints(&mut self) -> &mut Self {
        self.constraints.clear();
        self
    }

    /// Forces the choice between ideals and resultants in a decomposition.
    #[cfg(test)]
    pub(crate) fn use_ideals(&mut self, uses_ideals: bool) -> &mut Self {
        self.equations = if uses_ideals { Equations::SystemsFirst } else { Equations::RESULTANTS };
        self
    }

    /// Runs one call under a fresh budget.
    pub(crate) fn run<T>(&self, call: impl FnOnce(&Budget) -> Result<T>) -> Result<T> {
        let budget = Budget::new(&self.allowance);
        budget.poll()?;
        deep(|| call(&budget))
    }

    /// The block of a variable, if there are blocks.
    pub(crate) fn block_of(&self, name: &str) -> Option<usize> {
        self.block_by_name.get(name).copied()
    }

    /// The variables that the blocks name.
    pub(super) fn ordered_names(&self) -> Result<Ring> {
        Ring::of(self.blocks.as_deref().unwrap_or_default().concat(), true)
    }

    /// `keeps_ring_order` applies if no order is set. `free` lists the variables that blocks must not leave out.
    pub(super) fn order_in(
        &self,
        ring: &Ring,
        keeps_ring_order: bool,
        free: impl FnOnce() -> Result<Vec<usize>>,
    ) -> Result<Order> {
        let Some(blocks) = self.blocks.as_ref().filter(|blocks| !blocks.is_empty()) else {
            let is_fixed = keeps_ring_order && self.blocks.is_none();
            return Ok((0..ring.len()).map(|variable| if is_fixed { variable } else { 0 }).collect());
        };
        let listed = self.ordered_names()?;
        if let Some(name) = listed.names.iter().find(|name| !ring.has(name)) {
            return Err(Error::input(format!("the order names `{name}`, which is not a variable of the formula")));
        }
        let mut free_names = free()?.into_iter().map(|variable| &ring.names[variable]);
        if let Some(name) = free_names.find(|name| !listed.has(name)) {
            return Err(Error::input(format!("the order leaves out the variable `{name}`")));
        }
        Ok(ring.names.iter().map(|name| self.block_of(name).unwrap_or(blocks.len())).collect())
    }
}
