//! Virtual substitution, which eliminates variables of low degree without a decomposition.

mod blocks;
mod context;
mod counting;
mod degrees;
mod factored;
mod higher;
mod nest;
mod satisfy;
mod simplify;
mod steps;
mod test_points;
#[cfg(test)]
mod tests;

pub use blocks::Elimination;
pub use satisfy::Cases;
pub use steps::Reach;
