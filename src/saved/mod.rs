//! Saved decompositions. `docs/internals/format.md` states the format, and every later release must read it.

mod format;
mod frame;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use format::Saved;
pub use frame::{is_saved, load, save, unreadable};
