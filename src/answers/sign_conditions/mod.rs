//! Describing the true cells of a decomposition by sign conditions.

mod describe;
mod rows;
mod shortest;
mod slabs;
mod table;

pub use describe::describe;
pub use shortest::{atom_count, in_sign_conditions, shorter_wins};
#[cfg(test)]
pub use slabs::Slabs;
pub use table::{Condition, Table};
