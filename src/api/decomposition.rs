//! A finished decomposition.

use std::io::Write;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use super::{Options, Ring};
use crate::budget::{Budget, Phase, locked, with_variables};
use crate::cad::{CellId, Walker};
use crate::error::Result;
use crate::io;
use crate::query::{Cad, Method};
use crate::real::Point;

/// A cylindrical decomposition, with the formula's truth on each cell. Threads may share it.
pub struct Decomposition {
    pub(crate) ring: Arc<Ring>,
    pub(crate) cad: Cad,
    pub(crate) elapsed: Duration,
    true_cells: OnceLock<Vec<u32>>,
    /// One for each thread that has been reading samples at the same time.
    walkers: Mutex<Vec<Walker>>,
}

impl Decomposition {
    pub(super) fn new(ring: Arc<Ring>, cad: Cad, elapsed: Duration) -> Self {
        Self { ring, cad, elapsed, true_cells: OnceLock::new(), walkers: Mutex::default() }
    }

    /// The method that was used, which is never `Auto`.
    pub fn method(&self) -> Method {
        self.cad.method
    }

    /// The variables, lowest first.
    pub fn variables(&self) -> Vec<&str> {
        self.cad.variables.iter().map(|&variable| self.ring.names[variable].as_str()).collect()
    }

    /// The number of cells of `R^1`, `R^2` and so on.
    pub fn counts(&self) -> Vec<usize> {
        (1..=self.cad.tree.dimension()).map(|dimension| self.cad.tree.count(dimension)).collect()
    }

    /// The number of cells on which the formula holds.
    pub fn true_count(&self) -> usize {
        self.true_cells().len()
    }

    /// The dimension of the set on which the formula holds; `None` if it is empty.
    pub fn solution_dimension(&self) -> Option<usize> {
        self.cad.solution_dimension()
    }

    /// Writes the counts and the true cells for people to read, and the projection factors if asked.
    pub fn write_summary(&self, with_factors: bool, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.answer(options, |budget| io::write_summary(&self.cad, &self.ring.names, with_factors, out, budget))
    }

    /// Writes all cells, or the true ones, as JSON. Memory does not grow with the output.
    pub fn write_json(&self, only_true: bool, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.answer(options, |budget| io::write_json(&self.cad, &self.ring.names, only_true, out, budget))
    }

    /// Draws a decomposition in one or two variables. The window is a range for each axis; `None` fits one.
    pub fn write_svg(&self, window: Option<[(f64, f64); 2]>, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.answer(options, |budget| io::write_svg(&self.cad, &self.ring.names, window, out, budget))
    }

    pub(crate) fn answer<T>(&self, options: &Options, call: impl FnOnce(&Budget) -> Result<T>) -> Result<T> {
        options.run(|budget| {
            budget.enter(Phase::Answering);
            with_variables(self.cad.variables.len(), || call(budget))
        })
    }

    pub(crate) fn true_cells(&self) -> &[u32] {
        self.true_cells.get_or_init(|| self.cad.tree.true_cells().map(|cell| cell.number as u32).collect())
    }

    pub(crate) fn at_sample<T>(
        &self,
        cell: CellId,
        budget: &Budget,
        job: impl FnOnce(&mut Point) -> Result<T>,
    ) -> Result<T> {
        let mut walker = locked(&self.walkers).pop().unwrap_or_default();
        let result = walker.at(cell, &self.cad.tree, &self.cad.store, budget, job);
        locked(&self.walkers).push(walker);
        result
    }
}
