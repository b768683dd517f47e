//! Conditions on whole lines: how many solutions a variable has, and which root lies where.

use std::sync::Arc;

use crate::budget::Budget;
use crate::cad::{Layer, Outcome};
use crate::error::Result;
use crate::formula::{Expr, Goal, Quantity, Signs};
use crate::jobs::{Solver, SummariseLines};
use crate::poly::Sparse;
use crate::portfolio::Portfolio;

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
    let job = SummariseLines { variable, summary: Arc::new(summary), keeps_variable: false };
    summarise(&job, body, assumption, variables, budget)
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
    let job = SummariseLines { variable, summary: Arc::new(summary), keeps_variable: true };
    summarise(&job, &Expr::atom(poly.clone(), Signs::EQUAL), &Expr::constant(true), variable + 1, budget)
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

fn summarise(job: &SummariseLines, body: &Expr, assumption: &Expr, variables: usize, budget: &Budget) -> Result<Expr> {
    let precedence: Vec<usize> = (0..variables).map(|own| usize::from(own == job.variable)).collect();
    let mut goal = Goal::new(body, &precedence, budget)?;
    goal.assume(assumption, budget)?;
    Portfolio::run(job, goal, budget)
}
