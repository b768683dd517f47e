//! Running a job: first the passes, then the parts if it has any, and last the engines.

use std::sync::Arc;

use super::rivals::Rivals;
use crate::budget::{Budget, Note, deep};
use crate::engines::covering::{Equations, Instance, order_above};
use crate::engines::ideals::Solving;
use crate::error::Result;
use crate::formula::{Circuit, Goal, Heuristic};
use crate::jobs::{Job, Kind, Solve, Solver};
use crate::passes::{WayBack, rewrite};
use crate::scheduler::{Terms, schedule};
use crate::thresholds::FIRST_TRY_FUEL;

pub struct Portfolio;

impl Solver for Portfolio {
    fn run<J: Job>(job: &J, mut goal: Goal, budget: &Budget) -> Result<J::Answer> {
        let mut way_back = WayBack::new(job.wants_values());
        rewrite(&mut goal, &mut way_back, budget)?;
        if !job.wants_values() {
            goal.close_up_prefix();
        }
        job.narrow(&mut goal);
        if goal.free.is_empty() && job.kind() != Kind::Solve && goal.circuit.as_constant().is_none() {
            let witness = deep(|| Self::run(&Solve::default(), goal.clone(), budget))?;
            goal.circuit = Circuit::of_constant(witness.is_some());
            return budget.unrecorded(|| by_engines(job, goal, budget));
        }
        let answer = match deep(|| job.by_parts::<Self>(&goal, budget))? {
            Some(answer) => answer,
            None => by_engines(job, goal, budget)?,
        };
        job.carry_back(answer, &way_back, budget)
    }
}

fn by_engines<J: Job>(job: &J, goal: Goal, budget: &Budget) -> Result<J::Answer> {
    let (goal, base, terms) = (Arc::new(goal), job.base(), job.terms());
    let order = order_above(&base, &goal, Heuristic::Constraints, budget)?;
    let equations = if matches!(terms, Terms::Leaves) { Equations::within(FIRST_TRY_FUEL) } else { Equations::InTurn };
    let mut favourite = Instance::new(goal.clone(), &base, order.clone(), equations);
    let solving = goal.is_square_system().then(Solving::default);
    favourite.solving.clone_from(&solving);
    let note = Note { name: "covering", is_engine: true, order: goal.sources(&order), ..Note::default() };
    let own_job = job.clone();
    let rivals = Box::new(move |budget: &Budget| Rivals::<J, Portfolio>::of(own_job, &goal, order, solving, budget));
    favourite.with_stack(|| schedule(note, || job.by_covering(&favourite, budget), rivals, terms, budget))
}
