//! Engines, each of which answers a goal by one method, or gives up. None chooses among the others.

pub mod cases;
pub mod coefficients;
pub mod covering;
pub mod descent;
pub mod ideals;
pub mod refutation;
pub mod signs;
pub mod virtual_substitution;
