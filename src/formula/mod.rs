//! Formulas: as users build them, and compiled, simplified and ordered for the algorithms.

mod circuit;
mod compile;
mod expr;
mod facts;
mod goal;
mod interval;
mod operators;
mod order;
mod piecewise;
mod propagate;
#[cfg(test)]
mod propagation_tests;
mod simplify;
mod term;
#[cfg(test)]
mod tests;
mod variables;

pub use circuit::{Circuit, Gate};
pub use expr::{Connective, Expr, Node, Quantifier, Quantity, Signs};
pub use facts::{Facts, Form, signs_of_sum};
pub use goal::{Block, Goal};
pub use order::{Heuristic, Levels};
pub use piecewise::{Namer, Piecewise};
pub use term::{Exponent, Operator, Term};
pub use variables::Variables;
