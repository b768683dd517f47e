//! What jobs return, and what can be asked of that. Nothing here starts a job.

mod cad;
mod components;
mod join;
mod model;
mod part;
mod questions;
pub mod sign_conditions;
pub mod solved;
mod tower;
mod true_cells;

pub use cad::{Cad, Method, expand};
pub use components::{Graph, Partition};
pub use join::join;
pub use model::Model;
pub use part::{Part, on_line};
pub use tower::Tower;
pub use true_cells::TrueCells;
