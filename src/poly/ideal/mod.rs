//! Elimination by ideals: several equations solved together, with certified results.
//!
//! `groebner/` has the bases. `finite/` describes finitely many simple solutions, and `parametric/` solutions that are finitely
//! many over almost every point of a base. A [`System`] holds either description, with its walls in the store.

mod equations;
mod finite;
mod groebner;
mod parametric;
mod stored;
mod system;
#[cfg(test)]
mod tests;

pub use equations::Equations;
pub use finite::{Component, Points, Sketch, Sketched};
pub use parametric::{Algebra, Operator};
pub(super) use system::Tables;
pub use system::{Branch, Finite, Parametric, System};
