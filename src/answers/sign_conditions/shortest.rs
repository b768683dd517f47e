//! The choice between describing a set as a whole and slab by slab.

use super::describe::describe;
use super::slabs::Slabs;
use crate::budget::{Budget, Note};
use crate::cad::{Origin, Outcome};
use crate::error::Result;
use crate::formula::Expr;
use crate::poly::{Id, Store};
use crate::scheduler::{Rival, Share, Terms, Try, schedule};
use crate::thresholds::{GRACE_PER_ATOM, MAX_COUNTED_ATOMS, WHOLE_DESCRIPTION_FUEL};

pub fn atom_count(formula: &Expr) -> usize {
    formula.atoms().take(MAX_COUNTED_ATOMS).count()
}

/// Terms on which a favourite that gives short formulas goes on for a while after a rival has given a long one.
pub fn shorter_wins(head_start: u64) -> Terms<Expr> {
    Terms::Stays {
        head_start,
        grace: |answer| GRACE_PER_ATOM * atom_count(answer) as u64,
        is_better: |answer, other| answer.has_fewer_atoms(atom_count(other)),
    }
}

/// `free` has the variable of each level of the outcome.
pub fn in_sign_conditions(
    outcome: &Outcome,
    factors: &[(Id, Origin)],
    free: &[usize],
    store: &Store,
    budget: &Budget,
) -> Result<Expr> {
    let suggested = factors.iter().filter(|(_, origin)| *origin == Origin::Input).map(|&(id, _)| id).collect();
    let (own_outcome, variables, own_store) = (outcome.clone(), free.to_vec(), store.shared());
    let by_slabs = move |budget: &Budget| {
        let Some(mut slabs) = Slabs::new(&own_outcome, &variables, &own_store, budget)? else { return Ok(Vec::new()) };
        Ok(vec![Rival::new(
            "slabs",
            Share::Pooled(1),
            Box::new(move |_, budget| slabs.describe(budget).map(Try::Done)),
        )])
    };
    let as_a_whole = |_: &mut Note| describe(outcome, suggested, free, store, budget);
    let terms = shorter_wins(WHOLE_DESCRIPTION_FUEL);
    budget.unrecorded(|| schedule(as_a_whole, Box::new(by_slabs), terms, budget))
}
