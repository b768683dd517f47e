//! The public Rust types, on which the command and the C API stand. They attach names and options to the engine.
//!
//! What only suits C, such as access by index and calls without options, is private to the crate.

mod brief;
mod cell;
mod components;
mod coordinate;
mod decomposition;
mod description;
mod expression;
mod factors;
mod formula;
#[cfg(all(test, feature = "capi"))]
mod limit_tests;
mod number;
mod optimum;
mod options;
mod polynomial;
mod read_number;
mod relation;
mod ring;
mod saving;
mod script;
mod sharing;
mod signs;
mod structure;
mod unsat_core;
mod witness;

pub use cell::{Bounds, Cell, Root};
pub use components::{Adjacency, Component, Components};
pub use coordinate::Coordinate;
pub use decomposition::Decomposition;
pub(crate) use expression::Operation;
pub use expression::{Expression, ExpressionView};
pub use factors::{Factor, Origin};
pub use formula::Formula;
pub use number::{Integer, Number};
pub use optimum::Optimum;
pub use options::Options;
pub use polynomial::{Polynomial, Term};
pub use relation::{Quantity, Relation};
pub use ring::Ring;
pub use script::{Session, run_script};
pub use sharing::Interval;
pub use structure::FormulaView;
pub(crate) use structure::Kind;
pub use unsat_core::unsat_core;
pub use witness::Witness;

pub use crate::budget::{Cancel, Phase, Statistics, Step};
pub use crate::query::Method;
pub use crate::syntax::Syntax;
pub(crate) use crate::syntax::check_variable_count;

use crate::error::{Error, ErrorKind, Result};

/// Says which text an input error is about, where a call has several.
fn in_text(what: &str, error: Error) -> Error {
    if error.kind() == ErrorKind::BadInput { error.prefixed(&format!("in the {what}")) } else { error }
}

/// Checks an index or a size.
pub(crate) fn below(what: &str, index: usize, count: usize) -> Result<usize> {
    if index < count {
        Ok(index)
    } else {
        Err(Error::input(format!("{what} {index} is out of range: it must be below {count}")))
    }
}
