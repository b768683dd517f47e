//! Numbers: integers, rationals, word-size prime fields and rigorous balls.

mod ball;
mod big;
mod crt;
mod dyadic;
mod euclid;
mod field;
mod float;
pub mod integer;
pub mod lanes;
mod mantissa;
mod random;
mod rational;
mod reconstruct;
#[cfg(test)]
mod tests;
mod vector;

pub use ball::Ball;
pub use big::Big;
pub use crt::Crt;
pub use dyadic::Dyadic;
pub use field::{Field, fields_with_roots_of_unity, large_fields, small_fields};
pub use float::Float;
pub use random::Random;
pub use rational::Rational;
pub use vector::vectorised;

/// -1, 0 or 1.
pub type Sign = i8;
