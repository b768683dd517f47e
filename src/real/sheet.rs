//! What a point remembers of where it stands on systems of equations.

use std::sync::{Arc, Mutex};

use super::needs::Needs;
use crate::arith::Big;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Standing {
    /// Some solution, real or not, has the point's coordinates so far.
    #[default]
    On,
    Off,
    /// The point lies over the boundary of a parametric system.
    Unknown,
}

/// A point's standing as far as one of a system's levels. It is the same on any cell that meets the needs.
#[derive(Clone, Default)]
pub struct Sheet {
    pub standing: Standing,
    pub needs: Needs,
    /// Of a finite system: the branches that the point is on.
    pub(super) branches: Vec<usize>,
    /// Of a parametric system: the coordinates that single out the solutions which the point is on.
    pub(super) roots: Vec<Root>,
    /// Whether the one root belongs to a single solution.
    pub(super) is_single: bool,
    /// Of the next coordinate, over those solutions.
    pub(super) moments: Arc<Mutex<Moments>>,
}

/// A coordinate as a root of its eliminant.
#[derive(Clone, Copy)]
pub(super) struct Root {
    pub variable: usize,
    pub multiplicity: usize,
}

/// The sheets that a point has found.
#[derive(Clone, Default)]
pub(super) struct Sheets {
    pub known: Vec<Known>,
    /// While a sheet is sought, zero tests must not ask for one.
    pub is_seeking: bool,
    /// What the latest count needed. The next is likely to be alike.
    pub precision: u64,
}

#[derive(Clone)]
pub(super) struct Known {
    pub system: usize,
    pub level: usize,
    pub stamp: u64,
    pub sheet: Arc<Sheet>,
}

/// The sums of the powers of one function over the solutions that meet some conditions. They serve for all its values.
#[derive(Clone, Default)]
pub(super) struct Moments {
    pub sums: Vec<Big>,
    /// That of the sums, or else the one to begin with.
    pub precision: u64,
}

impl Moments {
    pub fn starting_at(precision: u64) -> Self {
        Self { sums: Vec::new(), precision }
    }
}
