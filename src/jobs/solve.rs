//! Satisfiability, with a witness.

use super::{Job, Kind, Solver};
use crate::answers::{Model, Tower};
use crate::budget::Budget;
use crate::engines::covering::Instance;
use crate::error::Result;
use crate::formula::{Connective, Goal};
use crate::passes::{WayBack, groups};
use crate::scheduler::{Results, Terms};

/// Finds values of the sought variables that make the goal true. Where it gives none, zero will do.
#[derive(Clone, Default)]
pub struct Solve {
    /// Has a value for each free variable.
    pub base: Tower,
}

impl Solve {
    /// Keeps the values of a model, which has one for each free variable of the goal. Those that it finds come back alone.
    pub fn beside<S: Solver>(known: &Model, mut goal: Goal, budget: &Budget) -> Result<Option<Model>> {
        known.put_rationals_into(&mut goal.circuit, budget)?;
        goal.narrow();
        let base = known.tower_of(&goal.free, budget)?.layer();
        S::run(&Self { base }, goal, budget)
    }
}

impl Job for Solve {
    type Answer = Option<Model>;

    fn kind(&self) -> Kind {
        Kind::Solve
    }

    fn by_covering(&self, instance: &Instance, budget: &Budget) -> Result<Option<Model>> {
        instance.witness(budget)
    }

    fn terms(&self) -> Terms<Option<Model>> {
        Terms::Leaves
    }

    fn base(&self) -> Tower {
        self.base.clone()
    }

    fn wants_values(&self) -> bool {
        true
    }

    fn carry_back(&self, answer: Option<Model>, way_back: &WayBack, budget: &Budget) -> Result<Option<Model>> {
        let Some(found) = answer else { return Ok(None) };
        let mut model = Model::default();
        // The way back adds to the store, which must not grow under the layers of other engines.
        model.add_tower(self.base.layer(), budget)?;
        model.add(found);
        way_back.complete(&mut model, budget)?;
        Ok(Some(model))
    }

    /// With nothing sought, it is a search for a counterexample.
    fn by_negation<S: Solver>(&self, goal: &Goal, budget: &Budget) -> Result<Option<Option<Model>>> {
        let counterexample = S::run(self, goal.negation(budget)?, budget)?;
        Ok(Some(counterexample.is_none().then(Model::default)))
    }

    fn by_parts<S: Solver>(&self, goal: &Goal, budget: &Budget) -> Result<Option<Option<Model>>> {
        // Groups over one base would each build on a copy of it.
        if !self.base.variables.is_empty() {
            return Ok(None);
        }
        let Some(split) = groups::split(goal, budget)? else { return Ok(None) };
        let is_decisive = |answer: &Option<Model>| answer.is_some() == split.connective.decisive();
        Ok(Some(match S::run_each(self, &split.goals, is_decisive, budget)? {
            Results::Decisive(answer) => answer,
            Results::All(_) if split.connective == Connective::Or => None,
            Results::All(models) => Some(models.into_iter().flatten().collect()),
        }))
    }

    fn by_verdict(&self, verdict: Option<Model>) -> Option<Option<Model>> {
        Some(verdict)
    }
}
