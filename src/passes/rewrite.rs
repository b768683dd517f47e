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

/// Applies passes for as long as one changes the goal. Returns the goal as it was, if the first pass and no other has.
pub fn rewrite(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<Option<Goal>> {
    let (gates, root, mut last_pass) = (goal.circuit.gates.len(), goal.circuit.root, None);
    loop {
        let before = goal.circuit.root;
        let simplify = || goal.circuit.simplify(budget).map(|()| (goal.circuit.root != before).then_some(()));
        recorded("simplification", simplify, budget)?;
        let applied = if goal.bound().is_empty() { None } else { apply_first(goal, way_back, budget)? };
        if applied.is_none() {
            break;
        }
        last_pass = last_pass.max(applied);
    }
    // Passes only add gates, so the first root is still there.
    let extract = |root: usize| goal.circuit.extract(Connective::And, &[root], budget);
    let unsubstituted = (last_pass == Some(0)).then(|| extract(root)).transpose()?.map(|own| goal.with_circuit(own));
    if goal.circuit.gates.len() > 2 * gates {
        goal.circuit = extract(goal.circuit.root)?;
    }
    Ok(unsubstituted)
}

/// Gives the position of the pass.
fn apply_first(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<Option<usize>> {
    for (position, (name, pass)) in PASSES.into_iter().enumerate() {
        match recorded(name, || Ok(pass(goal, way_back, budget)?.then_some(())), budget) {
            Ok(Some(())) => return Ok(Some(position)),
            Ok(None) => {}
            // The input was within the limits on size, and can do without this pass.
            Err(error) if error.kind() == ErrorKind::BadInput => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}
