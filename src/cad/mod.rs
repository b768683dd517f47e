//! Projection, lifting and the tree of cells. `docs/methods.md` gives the argument for each method.

mod column;
pub mod constraints;
mod covering;
mod global;
mod hints;
mod layer;
mod local;
mod local_projection;
mod matrix;
mod origins;
pub mod projection;
mod tree;
mod walker;

pub use column::Column;
pub use global::lift;
pub use hints::add_hints;
pub use layer::{Layer, Outcome};
pub use local::Search;
pub use matrix::Matrix;
pub use origins::{Origin, Origins};
pub use tree::{Bounds, CellId, Tree, Wall};
pub use walker::Walker;
