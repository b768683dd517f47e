//! The public Rust types, on which the command and the C API stand. They attach names and options to the engine.

mod decomposition;
mod formula;
mod options;
mod script;
mod witness;

pub use decomposition::Decomposition;
pub use formula::Formula;
pub(crate) use options::Constraint;
pub use options::Options;
pub use script::{Session, run_script};
pub use witness::Witness;

use crate::error::{Error, Result};

/// Distinct variable names.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ring {
    pub names: Vec<String>,
    /// Whether their order is the variable order, lowest first, unless options say otherwise.
    pub is_ordered: bool,
}

impl Ring {
    pub fn new(names: Vec<String>, is_ordered: bool) -> Result<Self> {
        crate::io::check_variable_count(names.len())?;
        match names.iter().enumerate().find(|(index, name)| names[..*index].contains(name)) {
            Some((_, name)) => Err(Error::input(format!("the variable `{name}` is listed twice"))),
            None => Ok(Self { names, is_ordered }),
        }
    }
}
