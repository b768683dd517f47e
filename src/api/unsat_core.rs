//! Minimal unsatisfiable subsets.

use std::collections::HashSet;

use super::{Formula, Options, Ring};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Expr};
use crate::query::{Subsets, lower};

/// The ascending indices of some formulas that cannot hold together, but can once any of them is left out. `None` if all
/// the formulas can hold together. Variables are matched by name, and the limits cover the whole call.
///
/// ```
/// let options = eccad::Options::default();
/// let texts = ["x^2 + y^2 < 1", "z > x", "x y > 1"];
/// let formulas = texts.map(|text| eccad::Formula::parse(text, &options).unwrap());
/// assert_eq!(eccad::unsat_core(&formulas, &options)?, Some(vec![0, 2]));
/// # Ok::<(), eccad::Error>(())
/// ```
pub fn unsat_core<'a>(
    formulas: impl IntoIterator<Item = &'a Formula>,
    options: &Options,
) -> Result<Option<Vec<usize>>> {
    let formulas: Vec<&Formula> = formulas.into_iter().collect();
    options.run(|budget| {
        if formulas.is_empty() {
            return Ok(None);
        }
        let (ring, exprs) = in_one_ring(&formulas, budget)?;
        let whole = Formula::new(&ring, Expr::join(Connective::And, exprs.clone())?);
        let exprs = exprs.iter().map(|expr| lower(expr, ring.len(), budget)).collect::<Result<Vec<_>>>()?;
        let order = whole.order(options, budget)?;
        let subsets = Subsets {
            background: &Expr::constant(true),
            formulas: &exprs,
            count: order.len(),
            group: &|variable| order[variable],
        };
        subsets.unsat_core(budget)
    })
}

/// The formulas' common ring, or else one with all their names, which fixes no order.
fn in_one_ring(formulas: &[&Formula], budget: &Budget) -> Result<(Ring, Vec<Expr>)> {
    if let Ok(ring) = Ring::common(formulas.iter().map(|formula| &formula.ring)) {
        return Ok((ring, formulas.iter().map(|formula| formula.with_assumption(budget)).collect::<Result<_>>()?));
    }
    let (mut names, mut seen) = (Vec::new(), HashSet::new());
    for Formula { ring, .. } in formulas {
        budget.spend(50 * ring.len())?;
        names.extend(ring.names.iter().filter(|&name| seen.insert(name)).cloned());
    }
    let ring = Ring::of(names, false)?;
    let mut exprs = Vec::new();
    for formula in formulas {
        let rename = |variable| ring.counterpart(&formula.ring, variable);
        exprs.push(formula.with_assumption(budget)?.renamed(&rename, budget)?);
    }
    Ok((ring, exprs))
}
