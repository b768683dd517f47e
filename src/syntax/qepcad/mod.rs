//! QEPCAD input. Its formulas are a dialect of infix, and share that reader and writer.

mod read;

pub use read::{is_input, read};
