//! A finished decomposition.

use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::{Options, Polynomial, Ring, below};
use crate::budget::{Budget, Phase, locked, with_variables};
use crate::cad::{CellId, Walker};
use crate::error::Result;
use crate::poly::{Id, Sparse};
use crate::query::{Cad, Method, TrueCells};
use crate::real::Point;
use crate::report;

/// More threads than this may read samples at once, but the others start afresh each time.
const KEPT_WALKERS: usize = 64;

/// A cylindrical decomposition, with the formula's truth on each cell. It is cheap to clone, and threads may
/// share it.
#[derive(Clone)]
pub struct Decomposition {
    pub(crate) ring: Ring,
    pub(crate) cad: Arc<Cad>,
    elapsed: Duration,
    pub(super) true_cells: Arc<TrueCells>,
    /// Each with its main variable.
    constraints: Arc<[(usize, Polynomial)]>,
    /// One for each thread that has been reading samples at the same time.
    walkers: Arc<Mutex<Vec<Walker>>>,
}

impl Decomposition {
    /// Works out here, under the caller's limits, whatever a later call without options could not find quickly.
    pub(super) fn new(ring: &Ring, cad: Cad, start: Instant, budget: &Budget) -> Result<Self> {
        let true_cells = Arc::new(TrueCells::of(&cad.tree, budget)?);
        let expanded = with_variables(cad.variables.len(), || cad.constraint_polynomials(budget))?;
        let constraints = expanded.into_iter().map(|(main, poly)| (main, Polynomial::new(ring, poly))).collect();
        Ok(Self {
            ring: ring.clone(),
            cad: Arc::new(cad),
            elapsed: start.elapsed(),
            true_cells,
            constraints,
            walkers: Arc::default(),
        })
    }

    /// The method that was used, which is never `Auto`.
    pub fn method(&self) -> Method {
        self.cad.method
    }

    /// The wall-clock time of the call that made it.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The ring of the formula that it was made for.
    pub fn ring(&self) -> &Ring {
        &self.ring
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
        self.true_cells.count
    }

    /// The dimension of the set on which the formula holds; `None` if it is empty.
    pub fn solution_dimension(&self) -> Option<usize> {
        self.true_cells.dimension
    }

    /// Writes the counts and the true cells for people to read, and the projection factors if asked.
    pub fn write_summary(&self, with_factors: bool, options: &Options, out: &mut dyn Write) -> Result<()> {
        let Self { cad, true_cells, ring, .. } = self;
        self.answer(options, |budget| report::write_summary(cad, true_cells, &ring.names, with_factors, out, budget))
    }

    /// Writes all cells, or the true ones, as JSON. Memory does not grow with the output.
    pub fn write_json(&self, only_true: bool, options: &Options, out: &mut dyn Write) -> Result<()> {
        let cells: &mut dyn Iterator<Item = CellId> =
            if only_true { &mut self.true_cells.iter() } else { &mut self.cad.tree.cells() };
        self.answer(options, |budget| report::write_json(&self.cad, cells, &self.ring.names, out, budget))
    }

    /// Draws a decomposition in one or two variables. The window is a range for each axis; `None` fits one.
    pub fn write_svg(&self, window: Option<[(f64, f64); 2]>, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.answer(options, |budget| report::write_svg(&self.cad, None, &self.ring.names, window, out, budget))
    }

    /// The ring's variable at each level.
    pub fn order(&self) -> &[usize] {
        &self.cad.variables
    }

    /// The number of cells of `R^k`.
    pub(crate) fn count(&self, k: usize) -> Result<usize> {
        Ok(self.cad.tree.count(below("the dimension", k, self.order().len() + 1)?))
    }

    /// The same for all clones, and for no other decomposition that is alive.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.cad).addr()
    }

    /// The constraints that were declared, or that [`Method::Ec`] designated, each with its main variable.
    pub fn constraints(&self) -> &[(usize, Polynomial)] {
        &self.constraints
    }

    pub(super) fn polynomial(&self, id: Id) -> Polynomial {
        Polynomial::new(&self.ring, Sparse::from_held(self.cad.store.poly(id), &self.cad.variables))
    }

    pub(super) fn answer<T>(&self, options: &Options, call: impl FnOnce(&Budget) -> Result<T>) -> Result<T> {
        options.run(|budget| {
            budget.enter(Phase::Answering);
            with_variables(self.cad.variables.len(), || call(budget))
        })
    }

    pub(crate) fn at_sample<T>(
        &self,
        cell: CellId,
        budget: &Budget,
        job: impl FnOnce(&mut Point) -> Result<T>,
    ) -> Result<T> {
        let mut walker = locked(&self.walkers).pop().unwrap_or_default();
        let result = walker.at(cell, &self.cad.tree, &self.cad.store, budget, job);
        let mut walkers = locked(&self.walkers);
        if walkers.len() < KEPT_WALKERS {
            walkers.push(walker);
        }
        result
    }
}
