//! Stored polynomials by name, and products of them.

use crate::arith::Sign;

/// Names an irreducible polynomial. Numbers depend on the timing of threads: order by `Store::rank` instead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub u32);

/// A polynomial up to a positive constant.
#[derive(Clone, Debug, Default)]
pub struct Product {
    /// Zero for the zero polynomial.
    pub sign: Sign,
    /// With multiplicities, by rank.
    pub factors: Vec<(Id, u32)>,
}

impl Product {
    pub fn ids(&self) -> impl Iterator<Item = Id> + Clone + '_ {
        self.factors.iter().map(|factor| factor.0)
    }
}
