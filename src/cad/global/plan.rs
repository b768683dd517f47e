//! What projection hands to lifting.

use crate::budget::Budget;
use crate::cad::constraints::Constraint;
use crate::cad::{Matrix, Origins, Slice};
use crate::error::Result;
use crate::poly::{Derived, Id, Store};

/// A formula without quantifiers.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub matrix: &'a Matrix<'a>,
    pub dimension: usize,
    pub origins: &'a Origins,
    /// Only the cells that meet it are lifted. The others count as false.
    pub slice: Option<&'a Slice>,
}

/// What lifting does at one level.
#[derive(Clone, Default)]
pub struct Level {
    /// The polynomials whose roots cut the cylinders.
    pub lifting: Vec<Id>,
    /// The formula is false off the sections of these.
    pub constraint: Option<Constraint>,
    /// These cut nothing, but must not be nullified over a cell of positive dimension.
    pub watched: Vec<Id>,
}

/// Lowest level first.
pub struct Plan {
    pub levels: Vec<Level>,
    pub lifts_false_cells: bool,
}

/// Polynomials waiting for their level.
pub(super) struct Pool<'a> {
    pub ids: Vec<Id>,
    pub store: &'a Store,
    pub origins: &'a Origins,
}

impl Pool<'_> {
    /// Removes and returns those of the highest level that is left.
    pub fn take(&mut self, level: usize) -> Vec<Id> {
        self.store.sort(&mut self.ids);
        self.ids.split_off(self.ids.partition_point(|&id| self.store.level(id) < level))
    }

    /// Adds the irreducible factors.
    pub fn add(&mut self, derived: &[Derived], budget: &Budget) -> Result<()> {
        self.ids.extend(self.origins.derive(derived, self.store, budget)?.iter().flat_map(|product| product.ids()));
        Ok(())
    }
}
