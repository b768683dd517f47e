//! Writing polynomials, terms, formulas and numbers as text that the readers take back.

mod formulas;
mod numbers;
mod terms;
mod writer;

pub use numbers::write_number;
pub use writer::{Syntax, Writer};
