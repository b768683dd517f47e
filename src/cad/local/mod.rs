//! The local method: one search that decomposes free variables and decides quantified ones.

mod covering;
mod finding;
mod hints;
mod layer;
mod optimum;
mod oracle;
mod projection;
mod search;
mod small;
mod sweep;
mod systems;
#[cfg(test)]
mod tests;

pub use finding::Finding;
pub use layer::{Layer, Outcome};
pub use optimum::{Direction, Extremum};
pub use oracle::Oracle;
pub use search::Search;

use super::matrix::Kind;
use super::{Cuts, Matrix, Origins, Slice};
use crate::budget::{Budget, Phase};
use crate::error::Result;
use crate::formula::{Connective, Quantifier};
use crate::poly::ideal::System;
use crate::real::Point;
use oracle::Conditions;

/// A formula over a point that fixes its lowest variables, if any.
#[derive(Clone)]
pub struct Question<'s> {
    pub matrix: Matrix<'s>,
    /// For each level; `None` for a free variable. Those come first.
    pub quantifiers: Vec<Option<Quantifier>>,
    pub base: Point<'s>,
    /// In the free variables. The outcome is ignored where this is false.
    pub assumption: Option<Matrix<'s>>,
    /// Whether the sections of free variables are ignored.
    pub is_open: bool,
    pub systems: systems::Scope,
}

impl<'s> Question<'s> {
    pub fn new(matrix: Matrix<'s>, quantifiers: Vec<Option<Quantifier>>, base: Point<'s>) -> Self {
        Self { matrix, quantifiers, base, assumption: None, is_open: false, systems: systems::Scope::default() }
    }

    /// The whole method. `hint_fuel` is for each resultant that is taken of equations in advance.
    pub fn answer(self, hint_fuel: u64, origins: &Origins, budget: &Budget) -> Result<Finding> {
        self.with_search(hint_fuel, origins, budget, |search, base| search.run(base, budget))
    }

    /// The same over a slice. Elsewhere the outcome is arbitrary.
    pub fn sweep(self, slice: &Slice, hint_fuel: u64, origins: &Origins, budget: &Budget) -> Result<(Outcome, Cuts)> {
        self.with_search(hint_fuel, origins, budget, |search, base| search.sweep(slice, base, budget))
    }

    /// The end of the values of the one free variable at which the formula holds. If `is_monotone`, it must hold at every
    /// value that is worse than one of those.
    pub fn extremum(
        self,
        direction: Direction,
        is_monotone: bool,
        hint_fuel: u64,
        budget: &Budget,
    ) -> Result<Extremum> {
        self.with_search(hint_fuel, &Origins::default(), budget, |search, base| {
            search.extremum(direction, is_monotone, base, budget)
        })
    }

    fn with_search<T>(
        mut self,
        hint_fuel: u64,
        origins: &Origins,
        budget: &Budget,
        job: impl for<'a> FnOnce(&Search<'a, Conditions<'a>>, Point<'a>) -> Result<T>,
    ) -> Result<T> {
        hints::add_hints(&mut self.matrix, hint_fuel, origins, budget)?;
        self.matrix.prepare_for_steps(budget)?;
        budget.enter(Phase::Lifting);
        let Self { matrix, quantifiers, base, assumption, is_open, .. } = self;
        let oracle = Conditions::new(&matrix, assumption.as_ref());
        job(&Search { oracle: &oracle, store: matrix.store, quantifiers: &quantifiers, origins, is_open }, base)
    }

    /// Whether some conjunction has equations that could be solved together.
    pub fn has_equations_to_solve(&self, budget: &Budget) -> Result<bool> {
        // With next to no fuel, the first try at a system runs short.
        let progress = self.clone().solve_equations(1, &Origins::default(), budget)?;
        Ok(progress.is_short_of_fuel || progress.has_system)
    }

    /// Whether one system leaves finitely many values to all the variables.
    pub fn is_finite(&self) -> bool {
        matches!(&self.matrix.systems[..], [only] if only.levels().len() == self.quantifiers.len())
    }

    /// The number of points at which the formula holds, if it is only a finite system in free variables.
    pub fn count_points(&self, budget: &Budget) -> Result<Option<usize>> {
        let (Matrix { subformulas, root, store, .. }, mut count) = (&self.matrix, 0);
        let Kind::Join(Connective::And, operands) = &subformulas[*root].kind else { return Ok(None) };
        let (&[only], true) = (&operands[..], self.quantifiers.iter().all(Option::is_none)) else { return Ok(None) };
        let (Kind::System(system, true), true) = (&subformulas[only].kind, self.is_finite()) else { return Ok(None) };
        let System::Finite(finite) = &**system else { return Ok(None) };
        for branch in &finite.branches {
            // A branch without intervals has one point over each root of its lowest wall.
            let is_one_point = branch.intervals.iter().any(Option::is_some);
            count += if is_one_point { 1 } else { Point::new(store).fibre(branch.walls[0], budget)?.0.len() };
        }
        Ok(Some(count))
    }

    /// Replaces equations by the systems that can be found with this fuel.
    pub fn solve_equations(&mut self, fuel: u64, origins: &Origins, budget: &Budget) -> Result<systems::Progress> {
        let has_free_variables = self.quantifiers.get(self.base.len()) == Some(&None);
        systems::add_systems(&mut self.matrix, fuel, has_free_variables, self.systems, origins, budget)
    }
}
