//! The passes that every goal goes through. They remove bound variables, and keep the set in the free ones.

use super::{WayBack, fourier_motzkin, identities, products, scaling, substitution};
use crate::budget::{Budget, Note};
use crate::error::{ErrorKind, Result};
use crate::formula::{Connective, Goal};

/// Tells whether it changed the goal. If it fails, the goal and the way back are as they were.
type Pass = fn(&mut Goal, &mut WayBack, &Budget) -> Result<bool>;

/// After one has changed the goal, they start again from the first.
const PASSES: [(&str, Pass); 5] = [
    ("substitution", substitution::apply),
    ("identities", identities::apply),
    ("fourier-motzkin", fourier_motzkin::apply),
    ("products", products::apply),
    ("scaling", scaling::apply),
];

/// Runs a pass that gives a result if it applies, and tells the statistics.
pub fn recorded<T>(name: &'static str, pass: impl FnOnce() -> Result<Option<T>>, budget: &Budget) -> Result<Option<T>> {
    let start = budget.work();
    let result = pass();
    let is_success = matches!(result, Ok(Some(_)));
    budget.record(&Note { name, runs: 1, is_success, work: budget.work() - start, ..Note::default() });
    result
}

/// Applies passes for as long as one changes the goal.
pub fn rewrite(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<()> {
    let gates = goal.circuit.gates.len();
    loop {
        let before = goal.circuit.root;
        let simplify = || goal.circuit.simplify(budget).map(|()| (goal.circuit.root != before).then_some(()));
        recorded("simplification", simplify, budget)?;
        if goal.bound().is_empty() || !apply_first(goal, way_back, budget)? {
            break;
        }
    }
    if goal.circuit.gates.len() > 2 * gates {
        goal.circuit = goal.circuit.extract(Connective::And, &[goal.circuit.root], budget)?;
    }
    Ok(())
}

fn apply_first(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<bool> {
    for (name, pass) in PASSES {
        match recorded(name, || Ok(pass(goal, way_back, budget)?.then_some(())), budget) {
            Ok(Some(())) => return Ok(true),
            Ok(None) => {}
            // The input was within the limits on size, and can do without this pass.
            Err(error) if error.kind() == ErrorKind::BadInput => {}
            Err(error) => return Err(error),
        }
    }
    Ok(false)
}
