//! Projection, lifting and the tree of cells. `docs/internals/methods.md` gives the argument for each method.
//!
//! `local/` is the local method, `global/` has the two that project before they lift, and the files here serve all three.
//! `adjacency/` asks which cells of a finished tree touch.

pub mod adjacency;
pub mod constraints;
mod evaluation;
pub mod global;
pub mod local;
mod matrix;
mod origins;
mod slice;
#[cfg(test)]
mod tests;
mod tree;
mod walker;
mod wall;

pub use local::{Layer, Outcome};
pub use matrix::Matrix;
pub use origins::{Origin, Origins};
pub use slice::{Cuts, Slice};
pub use tree::{CellId, Tree};
pub use walker::Walker;
pub use wall::{Bounds, Fibres, Wall};
