//! Solutions that cover a base: over almost every value of the lower variables, finitely many in the upper ones.

mod algebra;
mod characteristic;

pub use algebra::{Algebra, Operator};
pub use characteristic::{Characteristic, Weighted};
