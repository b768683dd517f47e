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
//! Cells, their bounds and their samples come back as exact data:
//!
//! ```
//! let options = eccad::Options::default();
//! let decomposition = eccad::Formula::parse("x^2 = 2 and x > 0", &options)?.decompose(&options)?;
//! let cell = decomposition.true_cells().next().unwrap();
//! let eccad::Bounds::Section(root) = cell.bounds(0)? else { unreachable!() };
//! assert_eq!((root.polynomial().terms().len(), root.index()), (2, 2));
//! assert_eq!(cell.sample(0)?.to_f64(&options)?, std::f64::consts::SQRT_2);
//! # Ok::<(), eccad::Error>(())
//! ```
//!
//! The C API in `include/eccad.h` also builds numbers, polynomials and formulas from data.

// Parts of the engine are reached only through the C API.
#![cfg_attr(not(feature = "capi"), allow(dead_code, unused_imports))]

mod api;
mod arith;
mod budget;
mod cad;
mod error;
#[cfg(feature = "capi")]
mod ffi;
mod file;
mod formula;
mod limits;
mod poly;
mod query;
mod real;
mod report;
mod saved;
mod script;
mod syntax;
#[cfg(test)]
mod testing;

pub use api::{
    Adjacency, Bounds, Cancel, Cell, Component, Components, Coordinate, Decomposition, Formula, Integer, Interval,
    Method, Number, Optimum, Options, Phase, Polynomial, Root, Session, Syntax, Term, Witness, run_script, unsat_core,
};
pub use budget::{MeteredAllocator, Progress};
pub use error::{Error, ErrorKind, Result};
