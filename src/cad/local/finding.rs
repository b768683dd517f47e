//! What exploring a point brings back: what holds over it, and what that depends on.

use super::Outcome;
use crate::poly::Id;
use crate::real::{Coordinate, Needs};

/// What holds over a point.
#[derive(Clone)]
pub struct Finding {
    pub outcome: Outcome,
    /// Whether every wall in the outcome is a simple root above simple roots, of a polynomial at its full degree. Such a
    /// root function is continuous in a whole neighbourhood of its base.
    pub(super) is_regular: bool,
    /// The values, highest first, that decided the quantifiers just above the point.
    pub witness: Vec<Coordinate>,
}

impl Finding {
    /// The outcome must have no walls.
    pub(super) fn settled(outcome: Outcome) -> Self {
        Self { outcome, is_regular: true, witness: Vec::new() }
    }
}

/// The needs of a finding, sorted by what its own level does about them.
#[derive(Default)]
pub(super) struct Support {
    /// In the last variable, and not nullified. Sorted.
    pub own: Vec<Id>,
    /// The simplest of those that vanish at the sample.
    pub vanishing: Option<Id>,
    /// Those that vanish there and must keep their order.
    pub ordered: Vec<Id>,
    /// Those that other needs keep linear.
    pub linear: Vec<Id>,
    pub lower: Needs,
}

impl Support {
    pub fn has(&self, id: Id) -> bool {
        self.own.binary_search(&id).is_ok()
    }

    /// The polynomials whose roots decide the extent of the piece.
    pub fn bounding(&self) -> &[Id] {
        if self.vanishing.is_some() { self.vanishing.as_slice() } else { &self.own }
    }
}
