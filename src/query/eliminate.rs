//! Quantifier elimination.

use super::Order;
use crate::answers::sign_conditions::atom_count;
use crate::budget::Budget;
use crate::engines::refutation::Refutation;
use crate::error::Result;
use crate::formula::{Expr, Goal};
use crate::jobs::{Eliminate, Solve, Solver};
use crate::passes::{WayBack, rewrite};
use crate::portfolio::Portfolio;
use crate::scheduler::Try;
use crate::thresholds::{CONSTANT_FUEL, LONG_ANSWER};

/// An equivalent formula of plain sign conditions.
pub fn eliminate(formula: &Expr, precedence: &Order, budget: &Budget) -> Result<Expr> {
    eliminate_assuming(formula, &Expr::constant(true), precedence, budget)
}

/// One that is equivalent where the assumption holds, which is a Tarski formula without quantifiers.
pub fn eliminate_assuming(formula: &Expr, assumption: &Expr, precedence: &Order, budget: &Budget) -> Result<Expr> {
    let mut goal = Goal::new(formula, precedence, budget)?;
    let mut unassuming = None;
    if assumption.as_constant() != Some(true) {
        let mut rewritten = goal.clone();
        budget.unrecorded(|| rewrite(&mut rewritten, &mut WayBack::new(false), budget))?;
        rewritten.narrow();
        // The job sees only the formula and the assumption together, and the formula alone may be the shortest answer.
        unassuming = rewritten.bound().is_empty().then(|| rewritten.circuit.to_expr()).transpose()?;
        if !rewritten.free.is_empty() {
            goal.assume(assumption, budget)?;
        }
    }
    let answer = Portfolio::run(&Eliminate::Whole, goal.clone(), budget)?;
    let answer = unassuming.filter(|formula| formula.has_fewer_atoms(atom_count(&answer))).unwrap_or(answer);
    if answer.has_fewer_atoms(LONG_ANSWER) {
        return Ok(answer);
    }
    let truth = budget.attempt(CONSTANT_FUEL, || constant_truth(&goal.with_matrix(&answer, budget)?, budget))?;
    Ok(if let Some(Try::Done(truth)) = truth { Expr::constant(truth) } else { answer })
}

/// Only a decomposition is sure to write the empty set as `false`, and the whole space as `true`.
fn constant_truth(answer: &Goal, budget: &Budget) -> Result<Try<bool>> {
    let decide = |goal, budget: &Budget| Ok(Portfolio::run(&Solve::default(), goal, budget)?.is_some());
    budget.unrecorded(|| Refutation::new(answer, true, budget)?.run(CONSTANT_FUEL, &decide, budget))
}
