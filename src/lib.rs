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
//! Formulas can be built from data too, in the variables of a [`Ring`], and [`Formula::view`] takes them apart:
//!
//! ```
//! use eccad::{Formula, Number, Options, Polynomial, Relation, Ring};
//!
//! let (ring, options) = (Ring::new(["x", "y"])?, Options::default());
//! let (x, y) = (Polynomial::variable(&ring, 0)?, Polynomial::variable(&ring, 1)?);
//! let parabola = Formula::atom(x.difference(&y.power(2, &options)?, &options)?, Relation::Equal);
//! assert!(parabola.holds_at(&[&Number::from(2), &Number::parse("sqrt(2)")?], &options)?);
//! assert_eq!(parabola.exists(&[1])?.eliminate(&options)?.to_text(eccad::Syntax::Infix, &options)?, "x >= 0");
//! # Ok::<(), eccad::Error>(())
//! ```
//!
//! A call that can take long takes [`Options`], which hold its limits. [`Error::resource`] tells which one was hit.

// Parts of the engine are reached only through the C API.
#![cfg_attr(not(feature = "capi"), allow(dead_code, unused_imports))]

mod answers;
mod api;
mod arith;
mod budget;
mod cad;
mod engines;
mod error;
#[cfg(feature = "capi")]
mod ffi;
mod file;
mod formula;
mod jobs;
mod limits;
mod passes;
mod poly;
mod portfolio;
mod query;
mod real;
mod report;
mod saved;
mod scheduler;
mod script;
mod syntax;
#[cfg(test)]
mod testing;
mod thresholds;

pub use api::{
    Adjacency, Bounds, Cancel, Cell, Component, Components, Coordinate, Decomposition, Expression, ExpressionView,
    Factor, Formula, FormulaView, Integer, Interval, Method, Number, Optimum, Options, Origin, Phase, Polynomial,
    Quantity, Relation, Ring, Root, Session, Statistics, Step, Syntax, Term, Witness, run_script, unsat_core,
};
pub use budget::{MeteredAllocator, Progress};
pub use error::{Error, ErrorKind, Resource, Result};
