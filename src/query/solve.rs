//! Satisfiability, with a witness that has been checked.

use std::sync::Arc;

use crate::answers::Model;
use crate::budget::Budget;
use crate::engines::covering::{Equations, Instance, order_above};
use crate::error::{Error, Result};
use crate::formula::{Block, Connective, Expr, Goal, Heuristic};
use crate::jobs::Solve;
use crate::passes::groups::{self, Split};
use crate::portfolio::Portfolio;
use crate::thresholds::CHECK_FUEL;

/// Values for the first `count` variables that satisfy the formula. The search takes variables of a lower precedence first.
pub fn solve(expr: &Expr, count: usize, precedence: &dyn Fn(usize) -> usize, budget: &Budget) -> Result<Option<Model>> {
    let mut goal = Goal::new(expr, &Vec::from_iter((0..count).map(precedence)), budget)?;
    // With no free variable there is no witness to check, only the same search to repeat.
    let has_witness = goal.circuit.variables().first().is_some_and(|&variable| variable < count);
    goal.seek(0..count);
    let Some(mut model) = Solve::beside::<Portfolio>(&Model::default(), goal.clone(), budget)? else { return Ok(None) };
    if has_witness && !is_witness(&mut model, goal, budget)? {
        return Err(Error::internal("a witness failed its check"));
    }
    model.keep_first(count, budget)?;
    Ok(Some(model))
}

impl Model {
    /// A model that keeps these values, and gives the rest of the first `count` variables ones that satisfy the formula.
    pub fn extend(&self, expr: &Expr, count: usize, budget: &Budget) -> Result<Option<Self>> {
        let (mut goal, mut model) = (Goal::new(expr, &vec![0; count], budget)?, self.clone());
        goal.seek((0..count).filter(|&variable| !self.has(variable)));
        model.retain(|variable| variable < count, budget)?;
        let Some(found) = Solve::beside::<Portfolio>(&model, goal, budget)? else { return Ok(None) };
        model.add(found);
        model.keep_first(count, budget)?;
        Ok(Some(model))
    }
}

/// Evaluates a goal that no pass has touched. Its sought variables get zero where the model gives them no value.
pub fn is_witness(model: &mut Model, mut goal: Goal, budget: &Budget) -> Result<bool> {
    let sought: Vec<usize> =
        goal.bound().into_iter().filter(|&variable| goal.block(variable) == Block::SOUGHT).collect();
    model.fill(sought.iter().copied());
    model.put_rationals_into(&mut goal.circuit, budget)?;
    goal.recast(sought, |_, role| role.block = Block::FREE);
    budget.unrecorded(|| {
        let Some(Split { connective, goals }) = groups::split(&goal, budget)? else {
            return holds(model, goal, budget);
        };
        for group in goals {
            if holds(model, group, budget)? == connective.decisive() {
                return Ok(connective.decisive());
            }
        }
        Ok(connective == Connective::And)
    })
}

fn holds(model: &Model, goal: Goal, budget: &Budget) -> Result<bool> {
    if goal.bound().is_empty() {
        return model.meets(&goal.circuit, budget);
    }
    let base = model.tower_of(&goal.free, budget)?;
    let order = order_above(&base, &goal, Heuristic::Constraints, budget)?;
    let instance = Instance::new(Arc::new(goal.clone()), &base, order, Equations::within(CHECK_FUEL));
    match budget.attempt(CHECK_FUEL, || instance.outcome(budget))? {
        Some(outcome) => Ok(outcome.constant() == Some(true)),
        None => Ok(Solve::beside::<Portfolio>(model, goal, budget)?.is_some()),
    }
}
