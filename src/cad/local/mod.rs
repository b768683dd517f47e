//! The local method: one search that decomposes free variables and decides quantified ones.

mod covering;
mod finding;
mod hints;
mod layer;
mod projection;
mod search;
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
pub struct Question<'s> {
    pub matrix: Matrix<'s>,
    /// For each level; `None` for a free variable. Those come first.
    pub quantifiers: Vec<Option<Quantifier>>,
    pub base: Point<'s>,
}

/// The whole method. `hint_fuel` is for each resultant that is taken of equations in advance.
pub fn answer(question: Question, hint_fuel: u64, origins: &Origins, budget: &Budget) -> Result<Finding> {
    let Question { mut matrix, quantifiers, base } = question;
    hints::add_hints(&mut matrix, hint_fuel, origins, budget)?;
    budget.enter(Phase::Lifting);
    Search { matrix: &matrix, quantifiers: &quantifiers, origins }.run(base, budget)
}
