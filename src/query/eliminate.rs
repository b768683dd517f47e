//! Quantifier elimination.

use super::describe::describe;
use super::problem::Problem;
use super::{Order, solve};
use crate::budget::{Budget, with_variables};
use crate::error::Result;
use crate::formula::{Expr, Prenex};

/// An equivalent formula of plain sign conditions.
pub fn eliminate(formula: &Expr, groups: &Order, budget: &Budget) -> Result<Expr> {
    let mut prenex = Prenex::new(formula, groups.len(), budget)?;
    prenex.simplify(budget)?;
    let live = prenex.live_variables();
    prenex.free.retain(|variable| live.binary_search(variable).is_ok());
    if prenex.free.is_empty() {
        let model = solve(formula, groups.len(), &|variable| groups[variable], budget)?;
        return Ok(Expr::constant(model.is_some()));
    }
    let problem = Problem::new(prenex, groups, budget)?;
    let answer = with_variables(live.len(), || by_decomposition(&problem, budget))?;
    if live.len() > problem.prenex.free.len() {
        return Ok(answer);
    }
    // With no quantifier left, the input as simplified so far is an answer too.
    let plain = problem.prenex.circuit.to_expr()?;
    Ok(if plain.has_fewer_atoms(answer.atoms().count()) { plain } else { answer })
}

fn by_decomposition(problem: &Problem, budget: &Budget) -> Result<Expr> {
    let free = &problem.order[..problem.prenex.free.len()];
    let matrix = problem.matrix(budget)?;
    let mut suggested = matrix.factors(&problem.origins);
    suggested.retain(|&id| problem.store.level(id) < free.len());
    let outcome = problem.search(matrix, budget)?;
    describe(&outcome, suggested, free, &problem.store, budget)
}
