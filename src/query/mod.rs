//! What decompositions are for: deciding, eliminating quantifiers, describing sets and locating points.

mod cover;
mod declared;
mod decompose;
mod describe;
mod questions;
mod solve;
#[cfg(test)]
mod tests;

pub use decompose::{Cad, Method, Order, Request, candidates, decompose, eliminate};
pub use solve::{Model, solve};
