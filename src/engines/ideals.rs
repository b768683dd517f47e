//! Solving the equations of a covering together, when their resultants are slow. `docs/ideals.md` has the argument.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::budget::{Budget, Note};
use crate::cad::Origins;
use crate::cad::local::Question;
use crate::error::Result;
use crate::thresholds::{HEAD_START, HINT_FUEL, IDEAL_GROWTH, IDEAL_ROUNDS, IDEAL_SHARE};

pub const NAME: &str = "ideals";

/// Up while the favourite solves as many equations as variables, and after that if they have finitely many solutions. No
/// order changes that work, so rivals in other orders wait. They only run while the favourite is paused.
#[derive(Clone, Default)]
pub struct Solving(Arc<AtomicBool>);

impl Solving {
    pub fn is_up(&self) -> bool {
        self.0.load(Relaxed)
    }

    fn set(&self, is_up: bool) {
        self.0.store(is_up, Relaxed);
    }
}

/// Resultants and the search for systems take turns in one store, until one of them has succeeded. With `skips_resultants`
/// only the search does. `search` is told the fuel for each resultant that it takes in advance.
pub fn in_turn<T>(
    mut question: Question,
    skips_resultants: bool,
    solving: Option<&Solving>,
    search: &dyn Fn(Question, u64, &Origins) -> Result<T>,
    origins: &Origins,
    budget: &Budget,
) -> Result<T> {
    question.has_systems_in_plane = skips_resultants;
    if !question.has_equations_to_solve(budget)? {
        return search(question, HINT_FUEL, origins);
    }
    for round in 0..IDEAL_ROUNDS {
        let (fuel, own_origins) = (HEAD_START * IDEAL_GROWTH.pow(round), Origins::default());
        if !skips_resultants
            && let Some(result) = budget.attempt(fuel, || search(question.clone(), HINT_FUEL, &own_origins))?
        {
            origins.absorb(own_origins, question.matrix.store);
            return Ok(result);
        }
        let (mut solved, own_origins, start) = (question.clone(), Origins::default(), budget.work_with_helpers());
        solving.inspect(|flag| flag.set(true));
        let progress = solved.solve_equations(IDEAL_SHARE * fuel, &own_origins, budget);
        solving.inspect(|flag| flag.set(solved.is_finite()));
        let is_last = progress.as_ref().is_ok_and(|own| !own.is_short_of_fuel || (own.has_system && round > 0));
        let is_success = is_last && progress.as_ref().is_ok_and(|own| own.has_system);
        let work = budget.work_with_helpers() - start;
        budget.record(&Note { name: NAME, is_engine: true, runs: 1, is_success, work, order: Vec::new() });
        progress?;
        if is_last {
            origins.absorb(own_origins, question.matrix.store);
            return search(solved, HINT_FUEL, origins);
        }
    }
    search(question, HINT_FUEL, origins)
}
