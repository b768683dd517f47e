//! Isolating intervals.

use crate::arith::Dyadic;

/// An interval with exactly one root, at which the polynomial changes sign.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bracket {
    pub low: Dyadic,
    pub high: Dyadic,
    /// Whether the polynomial is negative below the root.
    pub rising: bool,
}
