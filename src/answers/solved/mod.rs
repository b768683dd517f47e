//! The pieces of solved forms: walls as terms, and the bounds of cells.

mod bounds;
mod cells;

pub use bounds::{Descent, between, number_term};
pub use cells::CellConditions;
