//! Which cells of a finished decomposition have a point in their closure. `docs/internals/adjacency.md` gives the argument.

mod closure;
mod deputies;
mod graph;
mod limit;
mod links;
mod persistence;
mod star;
#[cfg(test)]
mod tests;

pub use closure::{Topology, topology};

pub use graph::{Extent, link};
pub use links::Spans;
pub use persistence::is_unbounded;

use super::{CellId, Origin, Tree};
use crate::arith::Sign;
use crate::budget::Memo;
use crate::poly::{Id, Store};

/// A finished tree, with what has been found out about its cells.
pub struct Cells<'a> {
    tree: &'a Tree,
    /// A layer over the tree's own.
    pub store: Store,
    /// Those of the decomposition, by rank.
    factors: &'a [(Id, Origin)],
    /// Whether a polynomial is known to vanish on a cell.
    vanishing: Memo<(CellId, Id), bool>,
    /// Whether it has no remainder by some others.
    reduces_to_zero: Memo<(Id, Vec<Id>), bool>,
    /// The factors of a resultant in the second polynomial's main variable, and the one of them that vanishes on a cell.
    resultants: Memo<(Id, Id), Vec<Id>>,
    eliminants: Memo<(CellId, Id, Id), Option<Id>>,
    /// Whether a cell has a point with some signs.
    meets: Memo<(CellId, Vec<(Id, Sign)>), bool>,
}

impl<'a> Cells<'a> {
    pub fn new(tree: &'a Tree, store: &Store, factors: &'a [(Id, Origin)]) -> Self {
        Self {
            tree,
            store: store.layer(),
            factors,
            vanishing: Memo::default(),
            reduces_to_zero: Memo::default(),
            resultants: Memo::default(),
            eliminants: Memo::default(),
            meets: Memo::default(),
        }
    }
}
