//! Running a job: first the passes, then the parts if it has any, and last the engines.

use std::sync::Arc;

use super::rivals::{Rivals, Start};
use crate::budget::{Budget, Note, deep, with_variables};
use crate::engines::covering::{Equations, Instance, order_above};
use crate::engines::ideals::{Square, Stage};
use crate::error::Result;
use crate::formula::{Circuit, Goal, Heuristic};
use crate::jobs::{Job, Kind, Solve, Solver};
use crate::passes::{WayBack, rewrite};
use crate::scheduler::{Terms, schedule};
use crate::thresholds::FIRST_TRY_FUEL;

/// What setting up a run costs beside all that is counted, which tells where there are thousands of small ones.
const RUN_WORK: usize = 20_000;

pub struct Portfolio;

impl Solver for Portfolio {
    fn run<J: Job>(job: &J, mut goal: Goal, budget: &Budget) -> Result<J::Answer> {
        budget.spend(RUN_WORK)?;
        // So that a formula and its negation take the same way.
        if goal.begins_universal()
            && let Some(answer) = deep(|| job.by_negation::<Self>(&goal, budget))?
        {
            return Ok(answer);
        }
        let mut way_back = WayBack::new(job.wants_values());
        let unsubstituted = rewrite(&mut goal, &mut way_back, budget)?;
        if !job.wants_values() {
            goal.close_up_prefix();
        }
        job.narrow(&mut goal);
        if goal.free.is_empty() && job.kind() != Kind::Solve && goal.circuit.as_constant().is_none() {
            let witness = deep(|| Self::run(&Solve::default(), goal.clone(), budget))?;
            goal.circuit = Circuit::of_constant(witness.is_some());
            return budget.unrecorded(|| by_engines(job, goal, None, budget));
        }
        // Passes may have removed the block before a universal one.
        let mut answer = if goal.begins_universal() { deep(|| job.by_negation::<Self>(&goal, budget))? } else { None };
        if answer.is_none() {
            answer = deep(|| job.by_parts::<Self>(&goal, budget))?;
        }
        let answer = answer.map_or_else(|| by_engines(job, goal, unsubstituted, budget), Ok)?;
        job.carry_back(answer, &way_back, budget)
    }
}

/// `unsubstituted` is the goal as it was, if substitution alone has changed it.
fn by_engines<J: Job>(job: &J, goal: Goal, unsubstituted: Option<Goal>, budget: &Budget) -> Result<J::Answer> {
    let (goal, base, terms) = (Arc::new(goal), job.base(), job.terms());
    let order = order_above(&base, &goal, Heuristic::Constraints, budget)?;
    let equations = if matches!(terms, Terms::Leaves) { Equations::within(FIRST_TRY_FUEL) } else { Equations::InTurn };
    let mut favourite = Instance::new(goal.clone(), &base, order.clone(), equations);
    favourite.square = goal.is_square_system().then(Square::default);
    let legacy = matches!(terms, Terms::Leaves).then(|| favourite.legacy());
    let start = Start { goal: goal.clone(), unsubstituted, order, square: favourite.square.clone(), legacy };
    let (levels, own_job) = (base.variables.len() + start.order.len(), job.clone());
    let rivals = Box::new(move |budget: &Budget| Rivals::<J, Portfolio>::of(own_job, start, budget));
    let by_favourite = |note: &mut Note| {
        let answer = by_covering(job, &mut favourite, budget);
        *note = Note {
            name: "covering",
            is_engine: true,
            order: favourite.goal.sources(&favourite.order),
            ..Note::default()
        };
        answer
    };
    job.polished(with_variables(levels, || schedule(by_favourite, rivals, terms, budget))?, &goal)
}

/// Finitely many solutions are far cheaper over a lowest variable that tells them apart. If the first does not, and the
/// order is ours to choose, one other gets a try.
fn by_covering<J: Job>(job: &J, instance: &mut Instance, budget: &Budget) -> Result<J::Answer> {
    let Some(square) = &mut instance.square else { return job.by_covering(instance, budget) };
    let rank = |&variable: &usize| (instance.goal.block(variable), instance.goal.roles()[variable].precedence);
    let peers = instance.order.chunk_by(|a, b| rank(a) == rank(b)).next().map_or(0, <[_]>::len);
    square.can_reorder = peers > 1;
    let mut square = square.clone();
    let answer = job.by_covering(instance, budget);
    if !matches!(square.stage(), Stage::Unseparated(_)) {
        return answer;
    }
    let mut order = instance.order.clone();
    order[..peers].rotate_right(1);
    square.can_reorder = false;
    *instance = Instance::new(instance.goal.clone(), &job.base(), order, instance.equations);
    instance.square = Some(square);
    job.by_covering(instance, budget)
}
