//! A finished decomposition.

use rustc_hash::FxHashSet;

use super::Part;
use crate::budget::Budget;
use crate::cad::constraints::Constraint;
use crate::cad::{CellId, Origin, Tree};
use crate::error::Result;
use crate::poly::{Id, Poly, Product, Sparse, Store};

/// How to decompose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Truth-invariant on any input, by whichever method is best.
    #[default]
    Auto,
    /// Algorithm 1 of England, Bradford and Davenport (2015). It may end as not well-oriented.
    Ec,
    /// Sign-invariant for every polynomial of the formula, on any input.
    Sign,
    /// Truth-invariant by local projection, on any input.
    Local,
}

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
    /// Tells another store what this part has derived. Those are facts of algebra, which hold for any problem.
    pub fn pass_on(&self, heir: &Store, budget: &Budget) -> Result<()> {
        let Some(part) = &self.part else { return Ok(()) };
        let renamed = heir.copy(&part.polynomials(&self.store), &self.store, budget)?;
        part.products(&self.store).try_for_each(|(derived, product)| {
            let factors = product.factors.iter().map(|&(id, exponent)| (renamed[&id], exponent)).collect();
            heir.adopt(derived.renamed(|id| renamed[&id]), Product { sign: product.sign, factors }, budget)
        })
    }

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
pub fn expand(ids: &[Id], store: &Store, variables: &[usize], budget: &Budget) -> Result<(usize, Sparse)> {
    let product = ids.iter().try_fold(Poly::constant(1), |all, &id| all.mul(store.poly(id), budget))?;
    Ok((variables[product.variable().unwrap_or(0)], Sparse::from_dense(&product, variables, budget)?))
}
