//! Formulas: as users build them, and compiled, simplified and ordered for the algorithms.

mod circuit;
mod expr;
mod interval;
mod operators;
mod order;
mod piecewise;
mod prenex;
mod propagate;
#[cfg(test)]
mod propagation_tests;
mod simplify;
mod substitute;
mod term;
#[cfg(test)]
mod tests;
mod variables;

pub use circuit::{Circuit, Gate};
pub use expr::{Connective, Expr, Node, Quantifier, Quantity, Signs};
pub use order::Heuristic;
pub use piecewise::{Namer, Piecewise};
pub use prenex::Prenex;
pub use term::{Exponent, Operator, Term};
pub use variables::Variables;
