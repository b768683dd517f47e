//! What decompositions are for: deciding, eliminating quantifiers, describing sets and locating points.

mod cheap;
mod components;
mod cover;
mod declared;
mod decompose;
mod descent;
mod describe;
mod eliminate;
mod finished;
#[cfg(test)]
mod ideal_tests;
mod join;
mod lines;
mod model;
mod optimum;
#[cfg(test)]
mod part_tests;
mod parts;
mod plain;
mod problem;
mod questions;
mod request;
mod rows;
mod slabs;
mod solve;
mod solved;
mod solvers;
mod strategy;
#[cfg(test)]
mod strategy_tests;
#[cfg(test)]
mod term_tests;
#[cfg(test)]
pub mod tests;
mod true_cells;
mod unsat_core;

pub use components::{Graph, Partition};
pub use declared::candidates;
pub use decompose::decompose;
pub use eliminate::{eliminate, eliminate_assuming};
pub use finished::Cad;
pub use join::join;
pub use model::Model;
pub use optimum::{Optimum, optimise};
pub use parts::{Part, decompose_part};
pub use plain::{Flattener, beside_number, plain};
pub use request::{Method, Order, Request};
pub use solve::solve;
pub use solved::{CellConditions, number_term, reduce};
pub use true_cells::TrueCells;
pub use unsat_core::Subsets;
