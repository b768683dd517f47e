//! What every reader is given, and what it gives back.

use super::Doubts;
use crate::error::{Error, Result};
use crate::formula::Expr;
use crate::limits::MAX_VARIABLES;

/// A formula as read from text.
pub struct ReadFormula {
    pub names: Vec<String>,
    /// Whether the text states the order of the variables.
    pub is_ordered: bool,
    pub formula: Expr,
    /// In the free variables.
    pub assumption: Option<Expr>,
    pub doubts: Doubts,
}

/// The variables that a text may use.
#[derive(Clone, Copy)]
pub enum Names<'a> {
    Only(&'a [String]),
    /// These, and any others.
    AtLeast(&'a [String]),
}

pub fn check_variable_count(count: usize) -> Result<()> {
    if count > MAX_VARIABLES {
        return Err(Error::too_large("the number of variables", MAX_VARIABLES, ""));
    }
    Ok(())
}
