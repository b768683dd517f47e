//! Text to formulas and back, with a folder for each language. Nothing here runs a job.
//!
//! `write/` walks a formula once for all three languages, which differ in little but their spelling.

mod decode;
mod detect;
mod doubts;
mod infix;
mod input;
mod place;
mod product;
mod qepcad;
#[cfg(test)]
mod round_trips;
pub mod smtlib;
#[cfg(test)]
mod tests;
mod write;

pub use decode::decode;
pub use detect::read;
pub use doubts::Doubts;
pub use infix::{ReadTerm, read_polynomial, read_term};
pub use input::{Names, ReadFormula, check_variable_count};
pub use write::{Syntax, Writer, write_number};
