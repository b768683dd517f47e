//! Exact cylindrical algebraic decomposition (CAD), using every equational constraint that a formula has.
//!
//! ```
//! let options = eccad::Options::default();
//! let formula = eccad::Formula::parse("x^2 + y^2 = 1 and y > x", &options)?;
//! assert_eq!(formula.decompose(&options)?.solution_dimension(), Some(1));
//!
//! let shadow = eccad::Formula::parse("exists y: x^2 + y^2 < 1", &options)?.eliminate(&options)?;
//! assert_eq!(shadow.to_text(eccad::Syntax::Infix, &options)?, "x + 1 > 0 and x - 1 < 0");
//! # Ok::<(), eccad::Error>(())
//! ```
//!
//! This Rust interface is what the `eccad` command uses. The C API in `include/eccad.h` is the full one: it also builds
//! polynomials from data and gives each cell's bounds and sample as data.

// Parts of the engine are reached only through the C API.
#![cfg_attr(not(feature = "capi"), allow(dead_code, unused_imports))]

mod api;
mod arith;
mod budget;
mod cad;
mod error;
#[cfg(feature = "capi")]
mod ffi;
mod formula;
mod io;
mod limits;
mod poly;
mod query;
mod real;
#[cfg(test)]
mod testing;

pub use api::{Decomposition, Formula, Options, Session, Witness, run_script};
pub use budget::{Cancel, MeteredAllocator, Phase, Progress};
pub use error::{Error, ErrorKind, Result};
pub use io::Syntax;
pub use query::Method;
