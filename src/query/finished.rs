//! A finished decomposition.

use super::Method;
use crate::budget::Budget;
use crate::cad::constraints::Constraint;
use crate::cad::{Origin, Tree};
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
}

impl Cad {
    /// Each with its main variable.
    pub fn constraint_polynomials(&self, budget: &Budget) -> Result<Vec<(usize, Sparse)>> {
        self.constraints.iter().map(|ids| expand(ids, &self.store, &self.variables, budget)).collect()
    }

    pub fn polynomial(&self, id: Id) -> Sparse {
        Sparse::from_dense(self.store.poly(id), &self.variables)
    }
}

/// A constraint's main variable and polynomial.
pub(super) fn expand(ids: &[Id], store: &Store, variables: &[usize], budget: &Budget) -> Result<(usize, Sparse)> {
    let product = ids.iter().try_fold(Poly::constant(1), |all, &id| all.mul(store.poly(id), budget))?;
    Ok((variables[product.variable().unwrap_or(0)], Sparse::from_dense(&product, variables)))
}
