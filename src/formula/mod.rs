//! Formulas: as users build them, and compiled, simplified and ordered for the algorithms.

mod circuit;
mod expr;
mod interval;
mod order;
mod prenex;
mod propagate;
#[cfg(test)]
mod propagation_tests;
mod simplify;
mod substitute;
#[cfg(test)]
mod tests;

pub use circuit::{Circuit, Gate};
pub use expr::{Connective, Expr, Node, Quantifier, Signs};
pub use order::Heuristic;
pub use prenex::Prenex;
