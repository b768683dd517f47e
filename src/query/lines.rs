//! Conditions on whole lines: how many solutions a variable has, and which root lies where.
//!
//! The variable goes above all the other free ones. Each of its stacks is valid over its whole base cell, so what one
//! shows at the sample holds there throughout.

use super::problem::Problem;
use crate::budget::{Budget, deep};
use crate::cad::{Layer, Outcome};
use crate::error::Result;
use crate::formula::{Expr, Prenex, Quantity, Signs};
use crate::poly::Sparse;

/// Plain sign conditions on the other variables for a counting quantifier, right where the assumption holds.
pub(super) fn count(
    quantity: Quantity,
    variable: usize,
    body: &Expr,
    assumption: &Expr,
    variables: usize,
    budget: &Budget,
) -> Result<Expr> {
    let summary = move |line: &Outcome| Outcome::Constant(has_quantity(line, quantity));
    summarise(Prenex::new(body, variables, budget)?, variable, false, assumption, summary, budget)
}

/// Plain sign conditions for: the polynomial has a root of this number in its highest variable, and the variable minus
/// that root has these signs.
pub(super) fn beside_root(poly: &Sparse, variable: usize, index: usize, signs: Signs, budget: &Budget) -> Result<Expr> {
    let summary = move |line: &Outcome| {
        // Each wall is a root. A polynomial that is nullified has none.
        let Outcome::Varying(roots) = line else { return Outcome::Constant(false) };
        let Some(&root) = roots.walls.get(index - 1) else { return Outcome::Constant(false) };
        let [below, on, above] = [-1, 0, 1].map(|sign| Outcome::Constant(signs.contains(sign)));
        let mut layer = Layer { walls: Vec::new(), cells: vec![below] };
        layer.extend(root, &on, &above, true);
        layer.into_outcome()
    };
    let prenex = Prenex::new(&Expr::atom(poly.clone(), Signs::EQUAL), variable + 1, budget)?;
    summarise(prenex, variable, true, &Expr::constant(true), summary, budget)
}

fn has_quantity(line: &Outcome, quantity: Quantity) -> bool {
    let cells = if let Outcome::Varying(layer) = line { &layer.cells[..] } else { std::slice::from_ref(line) };
    let truths: Vec<bool> = cells.iter().map(|cell| cell.constant() == Some(true)).collect();
    let mut sectors = truths.iter().step_by(2);
    match quantity {
        Quantity::Exactly(count) => {
            !sectors.any(|&truth| truth) && truths.iter().filter(|&&truth| truth).count() as u64 == count
        }
        Quantity::Infinite => sectors.any(|&truth| truth),
        Quantity::Cofinite => sectors.all(|&truth| truth),
        Quantity::Connected => truths.chunk_by(|a, b| a == b).filter(|run| run[0]).count() <= 1,
    }
}

fn summarise(
    mut prenex: Prenex,
    variable: usize,
    keeps_variable: bool,
    assumption: &Expr,
    summary: impl Fn(&Outcome) -> Outcome + Clone + Send + 'static,
    budget: &Budget,
) -> Result<Expr> {
    prenex.narrow(budget)?;
    if !prenex.free.contains(&variable) {
        prenex.free.push(variable);
    }
    let groups = (0..prenex.blocks.len()).map(|own| usize::from(own == variable)).collect();
    let job = move |problem: &Problem, budget: &Budget| {
        let outcome = problem.search(problem.matrix(budget)?, budget)?;
        let level = problem.prenex.free.len() - 1;
        problem.in_sign_conditions(
            &with_lines(&outcome, level, &summary, budget)?,
            level + usize::from(keeps_variable),
            budget,
        )
    };
    Problem::assuming(prenex, assumption, &groups, budget)?.in_any_order(&groups, job, budget)
}

/// Replaces the outcomes at one level. Walls need not stay continuous, as they are only going to be described.
fn with_lines(
    outcome: &Outcome,
    level: usize,
    summary: &impl Fn(&Outcome) -> Outcome,
    budget: &Budget,
) -> Result<Outcome> {
    let layer = match outcome {
        Outcome::Ignored => return Ok(Outcome::Ignored),
        Outcome::Varying(layer) if level > 0 => layer,
        _ => return Ok(summary(outcome)),
    };
    budget.spend(100 * layer.cells.len())?;
    let above = |cell: usize| deep(|| with_lines(&layer.cells[cell], level - 1, summary, budget));
    let mut merged = Layer { walls: Vec::new(), cells: vec![above(0)?] };
    for (position, &wall) in layer.walls.iter().enumerate() {
        merged.extend(wall, &above(2 * position + 1)?, &above(2 * position + 2)?, true);
    }
    Ok(merged.into_outcome())
}
