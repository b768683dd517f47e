//! The bounds of single cells, in the terms of a solved form.

use super::bounds::{Descent, between};
use crate::answers::Cad;
use crate::budget::Budget;
use crate::cad::{Bounds, CellId};
use crate::error::Result;
use crate::formula::{Connective, Expr, Term};
use crate::poly::{Sparse, Store};

/// Neighbours share most of the work, so cells are best taken in order.
pub struct CellConditions<'a> {
    cad: &'a Cad,
    descent: Descent<'a>,
    /// The latest cell's projections, each with its own bounds. The descent has entered the first of them.
    path: Vec<(CellId, Expr)>,
}

impl<'a> CellConditions<'a> {
    /// The store is a layer over the decomposition's.
    pub fn new(cad: &'a Cad, store: &'a Store) -> Self {
        Self { cad, descent: Descent::new(store, &cad.variables, Some(cad)), path: Vec::new() }
    }

    /// One for each level at which the cell has bounds.
    pub fn of(&mut self, cell: CellId, budget: &Budget) -> Result<Vec<Expr>> {
        let (tree, path) = (&self.cad.tree, self.cad.tree.path(cell));
        let shared = self.path.iter().zip(&path).take_while(|((own, _), other)| own == *other).count();
        self.path.truncate(shared);
        while self.descent.level() > shared {
            self.descent.leave();
        }
        for (level, &own) in path.iter().enumerate().skip(shared) {
            budget.spend(1000)?;
            let ([low, high], is_closed) = (tree.bounds(own).ends(), matches!(tree.bounds(own), Bounds::Section(_)));
            while self.descent.level() < level && low.or(high).is_some() {
                self.descent.enter(tree.bounds(path[self.descent.level()]), budget)?;
            }
            let low = low.map(|wall| self.descent.term(wall, budget)).transpose()?;
            let high = high.map(|wall| self.descent.term(wall, budget)).transpose()?;
            let unknown = Term::from(Sparse::variable(self.cad.variables[level]));
            let relations =
                between(low.as_ref().map(|end| (end, is_closed)), &unknown, high.as_ref().map(|end| (end, is_closed)));
            let relations =
                relations.into_iter().map(|(left, signs, right)| Expr::comparison(left.clone(), signs, right.clone()));
            self.path.push((own, Expr::join(Connective::And, relations.collect())?));
        }
        Ok(self.path.iter().map(|(_, bounds)| bounds.clone()).filter(|bounds| bounds.as_constant().is_none()).collect())
    }
}
