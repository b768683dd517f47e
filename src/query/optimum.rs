//! Optimisation, with an optimal point that has been checked.

use super::lowering::lower;
use super::monotone::Monotone;
use super::solve::is_witness;
use crate::budget::Budget;
use crate::cad::local::Direction;
use crate::error::{Error, Result};
use crate::formula::{Expr, Goal, Term};
use crate::jobs::{Optimise, Optimum, Solver};
use crate::passes::recorded;
use crate::poly::Sparse;
use crate::portfolio::Portfolio;

/// The optimum of a term where any formula holds. `precedence` has an entry for each of their variables.
pub fn optimise_term(
    constraints: &Expr,
    objective: &Term,
    direction: Direction,
    precedence: &[usize],
    budget: &Budget,
) -> Result<Optimum> {
    if let Some(monotone) = recorded("monotone", || Monotone::of(objective, budget), budget)? {
        let direction = if monotone.is_increasing { direction } else { direction.opposite() };
        let inner =
            optimise_term(&constraints.and(&monotone.domain)?, &monotone.argument, direction, precedence, budget)?;
        return Ok(match inner {
            Optimum::Attained(value, point) => Optimum::Attained(monotone.at(&value, budget)?, point),
            Optimum::Approached(value) => Optimum::Approached(monotone.at(&value, budget)?),
            Optimum::Infeasible | Optimum::Unbounded => inner,
        });
    }
    let bound = precedence.len();
    let keeps_bound = Expr::relation(objective, direction.keeping_signs(), &Sparse::variable(bound).into(), budget)?;
    let formula = lower(&constraints.and(&keeps_bound)?, bound + 1, budget)?;
    optimise(&formula, bound + 1, bound, direction, &|variable| precedence.get(variable).copied().unwrap_or(0), budget)
}

/// The Tarski formula says that the constraints hold, and that the objective keeps the bound, which is one of the first
/// `count` variables.
pub fn optimise(
    formula: &Expr,
    count: usize,
    bound: usize,
    direction: Direction,
    precedence: &dyn Fn(usize) -> usize,
    budget: &Budget,
) -> Result<Optimum> {
    let mut goal = Goal::new(formula, &Vec::from_iter((0..count).map(precedence)), budget)?;
    goal.seek((0..count).filter(|&variable| variable != bound));
    let mut optimum = Portfolio::run(&Optimise { bound, direction, is_monotone: true }, goal.clone(), budget)?;
    if let Optimum::Attained(_, point) = &mut optimum {
        if !is_witness(point, goal, budget)? {
            return Err(Error::internal("an optimal point failed its check"));
        }
        point.keep_first(count, budget)?;
    }
    Ok(optimum)
}
