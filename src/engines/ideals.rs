//! Solving the equations of a covering together, when their resultants are slow. `docs/internals/ideals.md` has the argument.

use std::sync::{Arc, Mutex};

use crate::budget::{Budget, Note, locked};
use crate::cad::Origins;
use crate::cad::local::Question;
use crate::error::{Error, Resource, Result};
use crate::thresholds::{HEAD_START, HINT_FUEL, IDEAL_GROWTH, IDEAL_ROUNDS, IDEAL_SHARE};

pub const NAME: &str = "ideals";

/// How far the favourite is with as many equations as variables.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Resultants,
    /// It seeks the solutions, or has found that they are finitely many. Another order would only repeat that work.
    Solving,
    /// It has given up in this round, because its lowest variable does not tell the solutions apart.
    Unseparated(u32),
}

/// What the favourite on a square system shares with its rivals. They only look while it is paused.
#[derive(Clone, Default)]
pub struct Square {
    stage: Arc<Mutex<Stage>>,
    /// Whether it may give up for the sake of another order.
    pub can_reorder: bool,
}

impl Square {
    pub fn stage(&self) -> Stage {
        *locked(&self.stage)
    }

    fn enter(&self, stage: Stage) {
        *locked(&self.stage) = stage;
    }
}

/// Resultants and the search for systems take turns in one store, until one of them has succeeded. With `skips_resultants`
/// only the search does. `search` is told the fuel for each resultant that it takes in advance.
pub fn in_turn<T>(
    mut question: Question,
    skips_resultants: bool,
    square: Option<&Square>,
    search: &dyn Fn(Question, u64, &Origins) -> Result<T>,
    origins: &Origins,
    budget: &Budget,
) -> Result<T> {
    question.systems.has_plane = skips_resultants;
    question.systems.can_reorder = square.is_some_and(|square| square.can_reorder);
    if !question.has_equations_to_solve(budget)? {
        return search(question, HINT_FUEL, origins);
    }
    // After a change of order, the rounds that have been played are not played again.
    let resumed =
        square.and_then(|square| if let Stage::Unseparated(round) = square.stage() { Some(round) } else { None });
    for round in resumed.unwrap_or(0)..IDEAL_ROUNDS {
        let (fuel, own_origins) = (HEAD_START * IDEAL_GROWTH.pow(round), Origins::default());
        if !skips_resultants
            && resumed != Some(round)
            && let Some(result) = budget.attempt(fuel, || search(question.clone(), HINT_FUEL, &own_origins))?
        {
            origins.absorb(own_origins, question.matrix.store);
            return Ok(result);
        }
        let (mut solved, own_origins, start) = (question.clone(), Origins::default(), budget.work_with_helpers());
        square.inspect(|square| square.enter(Stage::Solving));
        let progress = solved.solve_equations(IDEAL_SHARE * fuel, &own_origins, budget);
        square.filter(|_| !solved.is_finite()).inspect(|square| square.enter(Stage::Resultants));
        let is_last = progress.as_ref().is_ok_and(|own| !own.is_short_of_fuel || (own.has_system && round > 0));
        let is_success = is_last && progress.as_ref().is_ok_and(|own| own.has_system);
        let work = budget.work_with_helpers() - start;
        budget.record(&Note { name: NAME, is_engine: true, runs: 1, is_success, work, order: Vec::new() });
        if progress?.is_unseparated {
            square.inspect(|square| square.enter(Stage::Unseparated(round)));
            return Err(Error::limit(Resource::Time, "another order is wanted"));
        }
        if is_last {
            origins.absorb(own_origins, question.matrix.store);
            return search(solved, HINT_FUEL, origins);
        }
    }
    search(question, HINT_FUEL, origins)
}
