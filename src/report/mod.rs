//! Reports on finished work: summaries for people, JSON for programs, and plots. Nothing here is read back.

mod components;
mod json;
mod plot;
mod summary;

pub use components::Shape;
pub use json::{write_json, write_optimum_json};
pub use plot::write_svg;
pub use summary::{write_bounds, write_summary};
