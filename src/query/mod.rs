//! The way in for every caller: from a formula with any terms to a goal, and from a job's answer to a checked result.

mod declared;
mod decompose;
mod eliminate;
#[cfg(test)]
mod ideal_tests;
mod lines;
mod lowering;
mod monotone;
mod optimum;
#[cfg(test)]
mod part_tests;
mod parts;
mod request;
mod solve;
mod solved;
#[cfg(test)]
mod strategy_tests;
#[cfg(test)]
mod term_tests;
#[cfg(test)]
pub mod tests;
mod unsat_core;

pub use declared::candidates;
pub use decompose::{count_components, decompose};
pub use eliminate::{eliminate, eliminate_assuming};
pub use lowering::{Lowering, beside_number, lower};
pub use optimum::{optimise, optimise_term};
pub use parts::decompose_part;
pub use request::{Order, Request};
#[cfg(test)]
pub use solve::is_witness;
pub use solve::solve;
pub use solved::reduce;
pub use unsat_core::Subsets;

pub use crate::answers::solved::{CellConditions, number_term};
pub use crate::answers::{Cad, Graph, Method, Model, Part, Partition, TrueCells, join};
pub use crate::jobs::Optimum;
