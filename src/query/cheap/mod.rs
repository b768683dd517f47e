//! Elimination without decomposition, for variables of low degree, and the simplifier that keeps its results small.

mod blocks;
mod claim;
mod context;
mod counting;
mod higher;
mod lower;
mod nest;
mod points;
mod satisfy;
mod simplify;
mod steps;
#[cfg(test)]
mod tests;

pub use blocks::Elimination;
pub use satisfy::Cases;
pub use steps::Reach;
