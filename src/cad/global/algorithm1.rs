//! Algorithm 1 of England, Bradford and Davenport (2015), in its notation. Its level `k` is `k - 1` here.

use super::lifting::{OnNullification, lift};
use super::operators::{can_be_nullified, coefficients, mccallum, reduced};
use super::plan::{Input, Level, Plan, Pool};
use crate::budget::{Budget, Phase};
use crate::cad::constraints::{self, Constraint};
use crate::cad::{Cuts, Tree};
use crate::error::Result;
use crate::poly::{Derived, Id};

/// The constraints must be primitive and of distinct levels. `describe` writes a polynomial for an error message.
pub fn decompose(
    input: Input,
    designated: &[Constraint],
    lifts_false_cells: bool,
    describe: &(dyn Fn(Id) -> String + Sync),
    budget: &Budget,
) -> Result<(Tree, Cuts)> {
    let Input { matrix, dimension, origins, .. } = input;
    let store = matrix.store;
    let mut levels = vec![Level::default(); dimension];
    for constraint in designated {
        if let Some(level) = levels.get_mut(constraints::level(constraint, store).unwrap_or(0)) {
            level.constraint = Some(constraint.clone());
        }
    }
    // Up to this level every admissible cell is a point, on which every polynomial is order-invariant.
    let points = levels.iter().take_while(|level| level.constraint.is_some()).count();

    // The projection phase. The pool holds A_k, and `for_false_cells` what keeps stacks valid over those too.
    budget.enter(Phase::Projecting);
    let mut pool = Pool { ids: [matrix.factors(origins), designated.concat()].concat(), store, origins };
    let mut for_false_cells = Pool { ids: Vec::new(), store, origins };
    for (k, level) in levels.iter_mut().enumerate().rev() {
        // The basis B_k. Lifting uses F_k, the factors of the constraint, or all of B_k if there is none.
        let basis = pool.take(k);
        level.lifting = level.constraint.clone().unwrap_or_else(|| basis.clone());
        level.lifting.extend(for_false_cells.take(k));
        store.sort(&mut level.lifting);
        if lifts_false_cells && k > 0 {
            for_false_cells.add(&mccallum(&level.lifting, store, budget)?, budget)?;
        }
        if k <= points {
            continue;
        }
        // P(B_k) without a constraint, and otherwise P_F(B_k).
        let others: Vec<Id> = basis.into_iter().filter(|id| !level.lifting.contains(id)).collect();
        let mut derived = mccallum(&level.lifting, store, budget)?;
        derived.extend(reduced(level.constraint.as_deref().unwrap_or_default(), &others));
        // P*_F(B_k) between level 2 and the top: the others are order-invariant on the sections, which the level above
        // needs, if they are not nullified (McCallum 2001).
        if k > 1 && k + 1 < dimension {
            for &g in &others {
                derived.push(Derived::Discriminant(g, 0));
                if can_be_nullified(g, store, budget)? {
                    derived.extend(coefficients(g, store));
                    level.watched.push(g);
                }
            }
        }
        pool.add(&derived, budget)?;
    }

    // The lifting phase: stacks over the cells on which every constraint so far vanishes, and cylinders elsewhere.
    lift(input, &Plan { levels, lifts_false_cells }, OnNullification::Fail(describe), budget)
}
