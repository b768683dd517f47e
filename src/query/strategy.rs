//! The choice between resultants and ideals. It goes by counted work, so it is the same in every run.

use crate::budget::Budget;
use crate::cad::Origins;
use crate::cad::local::{Finding, Question};
use crate::error::Result;

/// The work allowed for each resultant that the local method takes of equations in advance.
const HINT_FUEL: u64 = 200_000_000;
/// What resultants get before any ideal is looked at. Small problems end within it.
const FIRST_FUEL: u64 = 10_000_000;
/// In each round, finding systems gets this many times the work of resultants.
const IDEAL_SHARE: u64 = 8;
const ROUNDS: u32 = 6;

/// Resultants and the search for systems take turns, with growing fuel, until one of them has succeeded.
pub(super) fn answer(question: Question, origins: &Origins, budget: &Budget) -> Result<Finding> {
    if budget.uses_ideals() == Some(false) || !question.has_equations_to_solve(budget)? {
        return question.answer(HINT_FUEL, origins, budget);
    }
    for round in 0..ROUNDS {
        let (fuel, own_origins) = (FIRST_FUEL << (2 * round), Origins::default());
        if budget.uses_ideals().is_none()
            && let Some(finding) = budget.attempt(fuel, || question.clone().answer(HINT_FUEL, &own_origins, budget))?
        {
            origins.absorb(own_origins, question.matrix.store);
            return Ok(finding);
        }
        let (mut solved, own_origins) = (question.clone(), Origins::default());
        let progress = solved.solve_equations(IDEAL_SHARE * fuel, &own_origins, budget)?;
        if !progress.is_short_of_fuel || (progress.has_system && round > 0) {
            origins.absorb(own_origins, question.matrix.store);
            return solved.answer(HINT_FUEL, origins, budget);
        }
    }
    question.answer(HINT_FUEL, origins, budget)
}
