//! Lazard's method (McCallum, Parusiński and Paunescu 2019), which is sign-invariant for every input.

use super::lifting::{OnNullification, lift};
use super::operators::{can_be_nullified, discriminants_and_resultants};
use super::plan::{Input, Level, Plan, Pool};
use crate::budget::{Budget, Phase};
use crate::cad::{Cuts, Origins, Tree};
use crate::error::Result;
use crate::poly::{Derived, Id, Store};

/// The whole method. `polys` must hold the factors of the matrix.
pub fn decompose(input: Input, polys: Vec<Id>, budget: &Budget) -> Result<(Tree, Cuts)> {
    budget.enter(Phase::Projecting);
    let plan = project(polys, input.dimension, input.matrix.store, input.origins, budget)?;
    lift(input, &plan, OnNullification::Evaluate, budget)
}

/// A polynomial that is nullified nowhere needs no trailing coefficient (Brown and McCallum 2020).
pub fn project(polys: Vec<Id>, dimension: usize, store: &Store, origins: &Origins, budget: &Budget) -> Result<Plan> {
    let mut pool = Pool { ids: polys, store, origins };
    let mut levels = vec![Level::default(); dimension];
    for level in (0..dimension).rev() {
        let basis = pool.take(level);
        if level > 0 {
            let mut derived = discriminants_and_resultants(&basis, budget)?;
            derived.extend(basis.iter().map(|&id| Derived::Coefficient(id, store.poly(id).degree())));
            for &id in &basis {
                if can_be_nullified(id, store, budget)? {
                    derived.push(Derived::Coefficient(id, 0));
                }
            }
            pool.add(&derived, budget)?;
        }
        levels[level].lifting = basis;
    }
    Ok(Plan { levels, lifts_false_cells: true })
}
