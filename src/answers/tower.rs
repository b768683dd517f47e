//! Algebraic values that rest on each other.

use std::sync::Arc;

use crate::budget::{Budget, with_variables};
use crate::error::Result;
use crate::poly::Store;
use crate::real::{Coordinate, Point};

/// A point at rest: each value is a coordinate over those before it.
#[derive(Clone, Default)]
pub struct Tower {
    pub store: Arc<Store>,
    /// The variable of each level, or [`Tower::UNNAMED`].
    pub variables: Vec<usize>,
    pub(super) coordinates: Vec<Coordinate>,
}

impl Tower {
    /// Stands at a level that only carries those above it.
    pub const UNNAMED: usize = usize::MAX;

    pub fn push(&mut self, variable: usize, coordinate: Coordinate) {
        self.variables.push(variable);
        self.coordinates.push(coordinate);
    }

    /// The same values, in a store of their own over this one's.
    pub fn layer(&self) -> Self {
        if self.variables.is_empty() {
            return Self::default();
        }
        Self { store: Arc::new(self.store.layer()), ..self.clone() }
    }

    pub fn point(&self) -> Point<'_> {
        Point::from_coordinates(&self.store, &self.coordinates)
    }

    /// Puts another tower on top of this one.
    pub fn stack(&mut self, other: &Self, budget: &Budget) -> Result<()> {
        let offset = self.variables.len();
        with_variables(other.variables.len(), || {
            for (&variable, coordinate) in other.variables.iter().zip(&other.coordinates) {
                budget.spend(500)?;
                self.push(variable, coordinate.raised(offset, &other.store, &self.store, budget)?);
            }
            Ok(())
        })
    }
}
