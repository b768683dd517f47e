//! The projection factors of a decomposition.

use std::fmt;

use super::{Decomposition, Polynomial, below};
use crate::cad;
use crate::error::Result;
use crate::poly::{Id, Rank};
use crate::query::Cad;

/// A projection factor.
#[derive(Clone, Copy)]
pub struct Factor<'a> {
    owner: &'a Decomposition,
    id: Id,
    origin: cad::Origin,
}

/// What a projection factor is a factor of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// An atom or a declared constraint.
    Input,
    /// A coefficient of its parent.
    Coefficient,
    /// The discriminant of its parent.
    Discriminant,
    /// The resultant of its two parents.
    Resultant,
    /// A partial derivative of its parent, which is nullified somewhere.
    Derivative,
    /// Any of these, of polynomials with a quantified variable.
    Elimination,
    /// An eliminant of several equations, or the norm of a polynomial on their solutions.
    Ideal,
}

impl Factor<'_> {
    /// A copy of the polynomial, which is irreducible.
    pub fn polynomial(&self) -> Polynomial {
        self.owner.polynomial(self.id)
    }

    /// What it is a factor of.
    pub fn origin(&self) -> Origin {
        match self.origin {
            cad::Origin::Input => Origin::Input,
            cad::Origin::Ideal => Origin::Ideal,
            cad::Origin::Elimination => Origin::Elimination,
            cad::Origin::Coefficient(_) => Origin::Coefficient,
            cad::Origin::Discriminant(_) => Origin::Discriminant,
            cad::Origin::Resultant(..) => Origin::Resultant,
            cad::Origin::Derivative(_) => Origin::Derivative,
        }
    }

    /// The factors that it came from, as far as its [`Origin`] names any.
    pub fn parents(&self) -> Vec<Polynomial> {
        (0..2).filter_map(|index| self.parent(index)).collect()
    }

    pub(crate) fn parent(&self, index: usize) -> Option<Polynomial> {
        self.origin.parents()[index].map(|id| self.owner.polynomial(id))
    }
}

impl fmt::Debug for Factor<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Factor").field("polynomial", &self.polynomial()).field("origin", &self.origin()).finish()
    }
}

impl Decomposition {
    /// The projection factors whose main variable is at a level.
    pub fn factors(&self, level: usize) -> Result<impl ExactSizeIterator<Item = Factor<'_>>> {
        Ok(self.factors_at(level)?.iter().map(|&(id, origin)| Factor { owner: self, id, origin }))
    }

    /// The greatest total degree of a projection factor; 0 if there is none.
    pub fn max_factor_degree(&self) -> u32 {
        self.greatest(|rank| rank.total_degree)
    }

    /// The bits of the longest coefficient of a projection factor; 0 if there is none.
    pub fn max_factor_bits(&self) -> u64 {
        self.greatest(|rank| rank.bits).into()
    }

    pub(crate) fn factor_count(&self) -> usize {
        self.cad.factors.len()
    }

    pub(crate) fn factor(&self, level: usize, index: usize) -> Result<Factor<'_>> {
        let factors = self.factors_at(level)?;
        let (id, origin) = factors[below("factor", index, factors.len())?];
        Ok(Factor { owner: self, id, origin })
    }

    fn factors_at(&self, level: usize) -> Result<&[(Id, cad::Origin)]> {
        below("level", level, self.order().len())?;
        let Cad { factors, store, .. } = &*self.cad;
        let start = |level: usize| factors.partition_point(|&(id, _)| store.level(id) < level);
        Ok(&factors[start(level)..start(level + 1)])
    }

    fn greatest(&self, measure: fn(&Rank) -> u32) -> u32 {
        self.cad.factors.iter().map(|&(id, _)| measure(self.cad.store.rank(id))).max().unwrap_or(0)
    }
}
