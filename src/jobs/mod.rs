//! Jobs. Each says what its answer is, how to read that off a covering, and how to put it together from parts. None
//! chooses an engine.

mod count_components;
mod decompose;
mod eliminate;
mod job;
mod lines;
mod optimise;
mod reduce;
mod solve;

pub use count_components::CountComponents;
pub use decompose::Decompose;
pub use eliminate::Eliminate;
pub use job::{Job, Kind, Solver};
pub use lines::SummariseLines;
pub use optimise::{Optimise, Optimum};
pub use reduce::{Reduce, Shape};
pub use solve::Solve;
