//! Which variables a formula has, and how.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, Node, Term};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::poly::Sparse;

/// A variable can be both.
#[derive(Default)]
pub struct Variables {
    pub free: BTreeSet<usize>,
    pub bound: BTreeSet<usize>,
}

impl Variables {
    /// Those of the first `count` that span the formula's space: all that do not only occur bound.
    pub fn spanning(&self, count: usize) -> Vec<usize> {
        (0..count).filter(|variable| self.free.contains(variable) || !self.bound.contains(variable)).collect()
    }
}

struct Visit<'a> {
    found: Variables,
    /// How many quantifiers around the present part bind each variable.
    binders: FxHashMap<usize, usize>,
    budget: &'a Budget,
}

impl Expr {
    pub fn variables(&self, budget: &Budget) -> Result<Variables> {
        let mut visit = Visit { found: Variables::default(), binders: FxHashMap::default(), budget };
        visit.scope(self)?;
        Ok(visit.found)
    }
}

impl Visit<'_> {
    /// Shared parts are seen once in each scope.
    fn scope(&mut self, top: &Expr) -> Result<()> {
        let (mut pending, mut seen) = (vec![top], FxHashSet::default());
        let mut terms: Vec<&Term> = Vec::new();
        while let Some(expr) = pending.pop() {
            self.budget.spend(50)?;
            match expr.node() {
                _ if !seen.insert(expr.address()) => {}
                Node::Constant(_) | Node::Unspecified => {}
                Node::Atom(poly, _) => self.polynomial(poly)?,
                Node::Comparison(left, _, right) => terms.extend([left, right]),
                Node::Not(inner) => pending.push(inner),
                Node::Join(_, operands) => pending.extend(operands),
                Node::Quantified(_, variables, body) => self.binder(variables, body)?,
                Node::Counted(_, variable, body) => self.binder(&[*variable], body)?,
            }
        }
        while let Some(term) = terms.pop() {
            self.budget.spend(50)?;
            if seen.insert(term.address()) {
                terms.extend(term.operands());
                term.as_polynomial().map_or(Ok(()), |poly| self.polynomial(poly))?;
            }
        }
        Ok(())
    }

    fn binder(&mut self, variables: &[usize], body: &Expr) -> Result<()> {
        self.budget.spend(50 * variables.len())?;
        self.found.bound.extend(variables);
        variables.iter().for_each(|&variable| *self.binders.entry(variable).or_default() += 1);
        deep(|| self.scope(body))?;
        variables.iter().for_each(|&variable| *self.binders.entry(variable).or_default() -= 1);
        Ok(())
    }

    fn polynomial(&mut self, poly: &Sparse) -> Result<()> {
        self.budget.spend(50 * poly.terms().len())?;
        let variables = poly.degrees().into_iter().map(|(variable, _)| variable);
        self.found.free.extend(variables.filter(|variable| self.binders.get(variable).is_none_or(|&count| count == 0)));
        Ok(())
    }
}
