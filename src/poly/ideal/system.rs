//! Solved equations, in the terms of a store.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::{Algebra, Component, Operator};
use crate::arith::Dyadic;
use crate::budget::Memo;
use crate::poly::{Id, Poly, Product};

/// The real solutions of some equations, which fix the coordinates at some levels.
pub enum System {
    Finite(Finite),
    Parametric(Parametric),
}

/// With no branch, there is no real solution.
#[derive(Default)]
pub struct Finite {
    pub levels: Vec<usize>,
    pub branches: Vec<Branch>,
}

/// Real points of one component: all of them if no interval is given, and otherwise one.
pub struct Branch {
    pub component: Arc<Component>,
    /// For each level, a polynomial that vanishes at the points. It is univariate, or linear over the lowest level.
    pub walls: Vec<Id>,
    /// For each level: the point's coordinate lies strictly inside, and no other root of the wall in the closure.
    pub intervals: Vec<Option<(Dyadic, Dyadic)>>,
}

pub struct Parametric {
    pub algebra: Algebra,
    /// The factors of the leading coefficients. Nothing is known over their zeros.
    pub boundary: Vec<Id>,
}

/// The characteristic polynomial of one coordinate of a parametric system.
pub struct Eliminant {
    pub poly: Poly,
    /// Those that have the coordinate's level. The others lie in the boundary.
    pub factors: Vec<(Id, u32)>,
    /// For each later coordinate `x`: the eliminant's derivative times `x`, minus the weighted sum (Kronecker's form).
    pub(super) forms: Vec<Poly>,
}

/// The characteristic polynomial of any polynomial on a parametric system.
pub struct Norm {
    pub operator: Operator,
    /// Constant term first.
    pub coefficients: Vec<Poly>,
}

/// Equations, and the number of their levels that form the base.
type Problem = (Arc<[Poly]>, usize);

/// What a store remembers of systems. A parametric system is known by its address, as the store keeps it alive.
#[derive(Default)]
pub struct Tables {
    pub(super) systems: boxcar::Vec<Arc<System>>,
    pub(super) solved: Mutex<FxHashMap<Problem, Option<Arc<System>>>>,
    pub(super) eliminants: Memo<(usize, usize), Arc<Eliminant>>,
    pub(super) linear_walls: Memo<(usize, [usize; 3]), Id>,
    pub(super) norms: Memo<(usize, Arc<Poly>), Arc<Norm>>,
    pub(super) lowest_coefficients: Memo<(usize, Id), Arc<Product>>,
}

impl System {
    /// The levels that it fixes, ascending.
    pub fn levels(&self) -> &[usize] {
        match self {
            Self::Finite(finite) => &finite.levels,
            Self::Parametric(parametric) => &parametric.algebra.levels,
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Finite(finite) if finite.branches.is_empty())
    }

    /// Whether a polynomial has one value at each solution, given the levels below the system's.
    pub fn fixes(&self, poly: &Poly) -> bool {
        let is_parameter = |level: usize| matches!(self, Self::Parametric(_)) && level < self.levels()[0];
        poly.variables().into_iter().all(|level| is_parameter(level) || self.levels().contains(&level))
    }
}
