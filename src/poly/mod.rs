//! Integer polynomials: arithmetic, gcds, resultants and factorisation.

mod arithmetic;
mod dense;
mod division;
mod factor;
mod gcd;
mod grid;
mod id;
pub mod ideal;
mod modular;
mod resultant;
mod sparse;
mod store;
mod substitute;
#[cfg(test)]
pub mod tests;

pub use dense::{Monomial, Poly, ScaledMonomial};
pub use factor::factor;
pub use gcd::gcd;
pub use id::{Id, Product};
pub use resultant::{discriminant, subresultant};
pub use sparse::Sparse;
pub use store::{Derived, Rank, Store};
