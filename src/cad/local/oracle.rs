//! What the search asks at each point.

use std::sync::Arc;

use super::Outcome;
use crate::budget::Budget;
use crate::cad::evaluation::Evaluation;
use crate::cad::{Matrix, Origins};
use crate::error::Result;
use crate::poly::Id;
use crate::poly::ideal::System;
use crate::real::{Needs, Point};

/// A property of points that keeps its truth on every connected submanifold on which some needs are met. It may
/// also rely on the search making a polynomial delineable, if that vanishes, is not nullified and must keep its order.
pub trait Oracle: Sync {
    /// One thread's notes. The search asks about a point only after each of its prefixes above the base.
    type Memory: Clone + Default + Send + Sync;

    /// An outcome without walls for the whole cylinder over the point, if its coordinates so far settle that.
    fn outcome(&self, point: &mut Point, memory: &mut Self::Memory, budget: &Budget) -> Result<Option<Outcome>>;

    /// The needs of the outcome that was just given.
    fn explain(
        &self,
        point: &mut Point,
        memory: &mut Self::Memory,
        origins: &Origins,
        budget: &Budget,
    ) -> Result<Needs>;

    /// Those whose sheets the needs may rest on.
    fn systems(&self) -> &[Arc<System>] {
        &[]
    }

    /// Polynomials of one level at whose roots a sample is best explored as a section.
    fn equation_factors(&self, _level: usize, _budget: &Budget) -> Result<Vec<Id>> {
        Ok(Vec::new())
    }
}

/// The truth of a matrix, where an assumption holds.
pub(super) struct Conditions<'a> {
    matrix: &'a Matrix<'a>,
    assumption: Option<&'a Matrix<'a>>,
    /// The factors of the matrix's equations, by level.
    equations: Vec<Vec<Id>>,
}

impl<'a> Conditions<'a> {
    pub fn new(matrix: &'a Matrix<'a>, assumption: Option<&'a Matrix<'a>>) -> Self {
        let mut equations: Vec<Vec<Id>> = Vec::new();
        for id in matrix.equation_factors() {
            let level = matrix.store.level(id);
            equations.resize(equations.len().max(level + 1), Vec::new());
            equations[level].push(id);
        }
        Self { matrix, assumption, equations }
    }
}

#[derive(Clone, Default)]
pub(super) struct Evaluations {
    matrix: Evaluation,
    assumption: Evaluation,
    is_ignored: bool,
}

impl Oracle for Conditions<'_> {
    type Memory = Evaluations;

    #[inline]
    fn outcome(&self, point: &mut Point, memory: &mut Evaluations, budget: &Budget) -> Result<Option<Outcome>> {
        if let Some(assumption) = self.assumption {
            let Some(holds) = assumption.truth(point, &mut memory.assumption, budget)? else { return Ok(None) };
            memory.is_ignored = !holds;
            if !holds {
                return Ok(Some(Outcome::Ignored));
            }
        }
        Ok(self.matrix.truth(point, &mut memory.matrix, budget)?.map(Outcome::Constant))
    }

    fn explain(
        &self,
        point: &mut Point,
        memory: &mut Evaluations,
        origins: &Origins,
        budget: &Budget,
    ) -> Result<Needs> {
        let mut needs = Needs::new();
        if !memory.is_ignored {
            needs = self.matrix.explain(point, &mut memory.matrix, origins, budget)?;
        }
        if let Some(assumption) = self.assumption {
            needs.extend(assumption.explain(point, &mut memory.assumption, origins, budget)?);
        }
        Ok(needs)
    }

    fn systems(&self) -> &[Arc<System>] {
        &self.matrix.systems
    }

    fn equation_factors(&self, level: usize, budget: &Budget) -> Result<Vec<Id>> {
        let factors = self.equations.get(level).cloned().unwrap_or_default();
        budget.spend(10 * factors.len()).map(|()| factors)
    }
}
