//! The reader for infix formulas and polynomials, which also reads the body of QEPCAD input.
//!
//! A bracket may hold a term or a formula, so each level of precedence returns either, and operators check their
//! operands. `parser.rs` has the state, and `formulas.rs`, `quantifiers.rs`, `sets.rs` and `terms.rs` the grammar.

mod doubtful_names;
mod formulas;
pub(super) mod lexer;
mod parser;
mod pitfalls;
mod quantifiers;
mod read;
mod sets;
mod terms;

pub(super) use parser::{Parser, numbered};
pub(super) use pitfalls::is_doubtful_factor;
pub(super) use quantifiers::{QUANTITIES, exactly};
pub use read::{ReadTerm, read_formula, read_polynomial, read_term};
