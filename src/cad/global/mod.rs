//! The methods that project for the whole space first, and then lift: Algorithm 1 and Lazard's.

pub mod algorithm1;
mod column;
pub mod lazard;
mod lifting;
mod operators;
mod plan;
#[cfg(test)]
mod tests;

pub use column::Column;
pub use plan::{Input, Plan};
