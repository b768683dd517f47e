//! The local method: one search that decomposes free variables and decides quantified ones.

mod covering;
mod finding;
mod hints;
mod layer;
mod projection;
mod search;
mod systems;
#[cfg(test)]
mod tests;

pub use finding::Finding;
pub use layer::{Layer, Outcome};

use super::{Matrix, Origins};
use crate::budget::{Budget, Phase};
use crate::error::Result;
use crate::formula::Quantifier;
use crate::real::Point;
use search::Search;

/// A formula over a point that fixes its lowest variables, if any.
#[derive(Clone)]
pub struct Question<'s> {
    pub matrix: Matrix<'s>,
    /// For each level; `None` for a free variable. Those come first.
    pub quantifiers: Vec<Option<Quantifier>>,
    pub base: Point<'s>,
}

impl Question<'_> {
    /// The whole method. `hint_fuel` is for each resultant that is taken of equations in advance.
    pub fn answer(mut self, hint_fuel: u64, origins: &Origins, budget: &Budget) -> Result<Finding> {
        hints::add_hints(&mut self.matrix, hint_fuel, origins, budget)?;
        budget.enter(Phase::Lifting);
        Search { matrix: &self.matrix, quantifiers: &self.quantifiers, origins }.run(self.base, budget)
    }

    /// Whether some conjunction has equations that could be solved together.
    pub fn has_equations_to_solve(&self, budget: &Budget) -> Result<bool> {
        // With next to no fuel, the first try at a system runs short.
        let progress = self.clone().solve_equations(1, &Origins::default(), budget)?;
        Ok(progress.is_short_of_fuel || progress.has_system)
    }

    /// Replaces equations by the systems that can be found with this fuel.
    pub fn solve_equations(&mut self, fuel: u64, origins: &Origins, budget: &Budget) -> Result<systems::Progress> {
        let has_free_variables = self.quantifiers.get(self.base.len()) == Some(&None);
        systems::add_systems(&mut self.matrix, fuel, has_free_variables, origins, budget)
    }
}
