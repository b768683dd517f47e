//! Exact values for some variables.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::arith::Rational;
use crate::budget::{Budget, with_variables};
use crate::error::{Error, Result};
use crate::poly::Store;
use crate::real::{Coordinate, Number, Point};

/// Each value is a coordinate over those before it.
#[derive(Clone, Default)]
pub struct Model {
    pub(super) store: Arc<Store>,
    pub(super) variables: Vec<usize>,
    coordinates: Vec<Coordinate>,
}

impl Model {
    /// Gives the first variables these values.
    pub fn of(values: &[&Number], budget: &Budget) -> Result<Self> {
        let store = Arc::new(Store::default());
        let mut point = Point::new(&store);
        for value in values {
            let coordinate = value.coordinate(&mut point, budget)?;
            point.push(coordinate);
        }
        Ok(Self { coordinates: point.into_coordinates(), variables: (0..values.len()).collect(), store })
    }

    pub fn zeros(variables: Vec<usize>) -> Self {
        let coordinates = vec![Coordinate::rational(BigInt::ZERO.into()); variables.len()];
        Self { store: Arc::default(), variables, coordinates }
    }

    /// The same values, in a store of their own over this one's.
    pub(super) fn layer(&self) -> Self {
        Self { store: Arc::new(self.store.layer()), ..self.clone() }
    }

    pub(super) fn point(&self) -> Point<'_> {
        Point::from_coordinates(&self.store, &self.coordinates)
    }

    /// Runs `job` on the point, with the level of a variable. What the job derives is freed when it ends.
    pub fn at<T>(&self, variable: usize, job: impl FnOnce(&mut Point, usize) -> Result<T>) -> Result<T> {
        let level = self.variables.iter().position(|&own| own == variable);
        let level = level.ok_or_else(|| Error::internal("a variable has no value"))?;
        let store = self.store.layer();
        // A plain rational needs nothing below it, which keeps a model of thousands of variables quick to read.
        if self.coordinates[level].is_plainly_rational() {
            return job(&mut Point::from_coordinates(&store, &self.coordinates[level..=level]), 0);
        }
        with_variables(level, || job(&mut Point::from_coordinates(&store, &self.coordinates[..=level]), level))
    }

    pub fn value(&self, variable: usize, budget: &Budget) -> Result<Number> {
        self.at(variable, |point, level| point.number(level, budget))
    }

    /// Which of the first `count` variables have a value.
    pub(super) fn assigned(&self, count: usize) -> Vec<bool> {
        let mut is_assigned = vec![false; count];
        self.variables.iter().filter(|&&variable| variable < count).for_each(|&variable| is_assigned[variable] = true);
        is_assigned
    }

    /// Adds a witness for the variables of `order`, as far as they are among the first `count`. It runs from the highest
    /// variable down. Where it ends, any value will do.
    pub(super) fn with(&self, order: &[usize], witness: Vec<Coordinate>, count: usize) -> Self {
        let mut model = self.clone();
        let wanted = order.iter().take_while(|&&variable| variable < count);
        for (&variable, coordinate) in wanted.zip(witness.into_iter().rev()) {
            model.variables.push(variable);
            model.coordinates.push(coordinate);
        }
        let is_assigned = model.assigned(count);
        for variable in (0..count).filter(|&variable| !is_assigned[variable]) {
            model.variables.push(variable);
            model.coordinates.push(Coordinate::rational(Rational::from(BigInt::ZERO)));
        }
        model
    }
}
