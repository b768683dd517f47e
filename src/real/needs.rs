//! What polynomials must keep on a cell, for an outcome at its sample to hold on all of it.

use crate::poly::Id;

/// What a polynomial must keep constant on a cell. Each asks less than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Invariant {
    /// The order of vanishing, and so the sign too.
    Order,
    Sign,
    /// The sign of a linear polynomial, whose leading coefficient the needs beside this one keep from zero.
    SignOfLinear,
}

pub type Needs = Vec<(Id, Invariant)>;
