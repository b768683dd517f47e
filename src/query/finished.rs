//! A finished decomposition.

use rustc_hash::FxHashSet;

use super::{Method, Part};
use crate::budget::Budget;
use crate::cad::constraints::Constraint;
use crate::cad::{CellId, Origin, Tree};
use crate::error::Result;
use crate::poly::{Id, Poly, Sparse, Store};

pub struct Cad {
    pub store: Store,
    pub tree: Tree,
    /// The variable of each level.
    pub variables: Vec<usize>,
    /// Never `Auto`.
    pub method: Method,
    /// By level and rank.
    pub factors: Vec<(Id, Origin)>,
    /// Those that Algorithm 1 used, or that were declared.
    pub constraints: Vec<Constraint>,
    /// For a part, which is false outside its interval.
    pub part: Option<Part>,
}

impl Cad {
    /// Each with its main variable.
    pub fn constraint_polynomials(&self, budget: &Budget) -> Result<Vec<(usize, Sparse)>> {
        self.constraints.iter().map(|ids| expand(ids, &self.store, &self.variables, budget)).collect()
    }

    /// All that its walls, factors and constraints name, by rank. The store may hold many more.
    pub fn polynomials(&self, budget: &Budget) -> Result<Vec<Id>> {
        let mut named: FxHashSet<Id> = self.constraints.iter().flatten().copied().collect();
        for &(id, origin) in &self.factors {
            budget.spend(200)?;
            named.extend(origin.parents().into_iter().flatten().chain([id]));
        }
        for dimension in 1..=self.tree.dimension() {
            for number in 0..self.tree.count(dimension) {
                budget.spend(10)?;
                named.extend(self.tree.wall(CellId { dimension, number }).map(|wall| wall.poly));
            }
        }
        let mut ids = named.into_iter().collect();
        self.store.sort(&mut ids);
        Ok(ids)
    }

    pub fn polynomial(&self, id: Id, budget: &Budget) -> Result<Sparse> {
        Sparse::from_dense(self.store.poly(id), &self.variables, budget)
    }
}

/// A constraint's main variable and polynomial.
pub(super) fn expand(ids: &[Id], store: &Store, variables: &[usize], budget: &Budget) -> Result<(usize, Sparse)> {
    let product = ids.iter().try_fold(Poly::constant(1), |all, &id| all.mul(store.poly(id), budget))?;
    Ok((variables[product.variable().unwrap_or(0)], Sparse::from_dense(&product, variables, budget)?))
}
