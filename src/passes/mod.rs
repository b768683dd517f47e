//! Passes, which turn a goal into simpler ones with the same answer. Each file says why its pass is exact.

mod fourier_motzkin;
pub mod groups;
mod identities;
pub mod objective;
mod products;
pub mod ranges;
mod rewrite;
pub mod scaling;
pub mod substitution;
#[cfg(test)]
mod tests;
mod way_back;

pub use rewrite::{recorded, rewrite};
pub use way_back::WayBack;
