//! What a caller asks of a decomposition.

use crate::answers::{Cad, Method, Model};
use crate::budget::Budget;
use crate::engines::covering::Equations;
use crate::error::Result;
use crate::formula::Expr;
use crate::poly::Sparse;

/// A group for each variable. Lower groups come first, and a heuristic orders the variables within one.
pub type Order = Vec<usize>;

pub struct Request<'a> {
    pub formula: &'a Expr,
    pub precedence: Order,
    pub method: Method,
    /// Anything but the default also keeps the local method to one order, and to no other engine.
    pub equations: Equations,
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
