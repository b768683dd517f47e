//! Eliminating with names in the place of compound coefficients.
//!
//! A formula sees its free variables only through the coefficients of its polynomials in the bound ones. So an equivalent
//! for any values of those coefficients is one for these values too.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Block, Circuit, Expr, Goal};
use crate::poly::{Monomial, Sparse};

/// A goal with a new free variable for each coefficient that is not a constant.
pub struct Generic {
    pub goal: Goal,
    /// What each of those stands for.
    values: FxHashMap<usize, Sparse>,
}

/// For each monomial in the bound variables, its coefficient in the free ones.
fn coefficients(poly: &Sparse, goal: &Goal, budget: &Budget) -> Result<Vec<(Monomial, Sparse)>> {
    let mut columns: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
    for (monomial, value) in poly.terms() {
        let is_free = |power: &(u32, u32)| goal.block(power.0 as usize) == Block::FREE;
        let (free, bound): (Monomial, Monomial) = monomial.iter().copied().partition(is_free);
        columns.entry(bound).or_default().push((free, value.clone()));
    }
    columns.into_iter().map(|(bound, terms)| Ok((bound, Sparse::new(terms, 1.into(), budget)?))).collect()
}

impl Generic {
    /// `None` unless that has fewer free variables, or as many in lower degrees. Coefficients that differ by a constant
    /// factor share a name.
    pub fn of(goal: &Goal, budget: &Budget) -> Result<Option<Self>> {
        let (mut generic, mut names) = (goal.clone(), BTreeMap::<Sparse, usize>::new());
        let mut circuit = goal.circuit.clone();
        let rename = |circuit: &mut Circuit, poly: usize, signs| {
            let mut summands = Vec::new();
            for (monomial, mut coefficient) in coefficients(&circuit.polys[poly], goal, budget)? {
                if coefficient.as_constant().is_none() {
                    let (named, _) = coefficient.normalised(budget)?;
                    let scale = Sparse::integer(&coefficient.terms()[0].1 / &named.terms()[0].1);
                    let name = *names.entry(named).or_insert_with(|| generic.add_variable());
                    coefficient = Sparse::variable(name).mul(&scale, budget)?;
                }
                summands.push(coefficient.mul(&Sparse::new(vec![(monomial, 1.into())], 1.into(), budget)?, budget)?);
            }
            circuit.atom(&Sparse::sum(summands, budget)?, signs, budget)
        };
        circuit.map_atoms(budget, rename)?;
        let has_product = names.keys().any(|named| named.total_degree() > 1);
        if names.len() >= goal.free.len() + usize::from(has_product) {
            return Ok(None);
        }
        let values = names.into_iter().map(|(named, name)| (name, named)).collect();
        Ok(Some(Self { goal: generic.subgoal(circuit, None), values }))
    }

    /// An equivalent of the first goal, from one of the generic goal.
    pub fn put_back(&self, equivalent: &Expr, budget: &Budget) -> Result<Expr> {
        let mut circuit = self.goal.with_matrix(equivalent, budget)?.circuit;
        circuit.substitute(&self.values, budget)?;
        circuit.simplify(budget)?;
        circuit.to_expr()
    }
}
