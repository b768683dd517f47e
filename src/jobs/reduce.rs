//! The cells that a solved form is written from.

use super::{Job, Kind, Solver};
use crate::budget::Budget;
use crate::cad::Outcome;
use crate::engines::covering::Instance;
use crate::error::Result;
use crate::formula::{Connective, Goal};
use crate::passes::ranges;
use crate::poly::Store;
use crate::scheduler::Results;

#[derive(Clone, Copy)]
pub struct Reduce;

pub enum Shape {
    /// With the store of the walls, and the variable of each level.
    Cells(Outcome, Store, Vec<usize>),
    /// A product of sets in separate variables, or a union of sets over separate intervals of the lowest one.
    Join(Connective, Vec<Shape>),
}

impl Job for Reduce {
    type Answer = Shape;

    fn kind(&self) -> Kind {
        Kind::Cells
    }

    fn by_covering(&self, instance: &Instance, budget: &Budget) -> Result<Shape> {
        Ok(Shape::Cells(instance.outcome(budget)?, instance.store().shared(), instance.free().to_vec()))
    }

    fn by_parts<S: Solver>(&self, goal: &Goal, budget: &Budget) -> Result<Option<Shape>> {
        let Some(split) = ranges::product_or_union(goal, budget)? else { return Ok(None) };
        let decisive = Outcome::Constant(split.connective.decisive());
        let is_decisive = |shape: &Shape| matches!(shape, Shape::Cells(outcome, ..) if *outcome == decisive);
        Ok(Some(match S::run_each(self, &split.goals, is_decisive, budget)? {
            Results::Decisive(shape) => shape,
            Results::All(shapes) => Shape::Join(split.connective, shapes),
        }))
    }
}
