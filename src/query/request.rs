//! What a caller asks of a decomposition.

use super::{Cad, Model};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::Expr;
use crate::poly::Sparse;

/// How to decompose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Truth-invariant on any input, by whichever method is best.
    #[default]
    Auto,
    /// Algorithm 1 of England, Bradford and Davenport (2015). It may end as not well-oriented.
    Ec,
    /// Sign-invariant for every polynomial of the formula, on any input.
    Sign,
    /// Truth-invariant by local projection, on any input.
    Local,
}

/// A group for each variable. Lower groups come first, and a heuristic orders the variables within one.
pub type Order = Vec<usize>;

pub struct Request<'a> {
    pub formula: &'a Expr,
    pub order: Order,
    pub method: Method,
    pub declared: &'a [Sparse],
    /// Whether declared constraints are conjoined to the formula, instead of having to follow from it.
    pub assumes_declared: bool,
    pub lifts_false_cells: bool,
    /// A part whose projections need not be done again.
    pub earlier: Option<&'a Cad>,
    /// For error messages.
    pub write_poly: &'a (dyn Fn(&Sparse) -> String + Sync),
    pub write_model: &'a dyn Fn(&Model, &Budget) -> Result<String>,
}
