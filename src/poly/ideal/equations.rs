//! A system of equations in its own variables, and the bound on the height of its solutions.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::groebner::{Monomials, Primes, Terms, learn, staircase};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Poly;

pub struct Equations {
    /// The levels that occur, ascending. A variable is a position in this list.
    pub levels: Vec<usize>,
    pub polys: Arc<[Poly]>,
}

/// The sum of the sizes of the coefficients is below 2 to this power.
pub(super) fn norm_bits(poly: &Poly) -> f64 {
    let mut sum = BigInt::ZERO;
    poly.for_each_integer(&mut |value| sum += value.abs());
    // The bits of a power give a logarithm to an eighth, with no rounding to worry about.
    if sum.bits() < 64 { sum.pow(8).bits() as f64 / 8.0 } else { sum.bits() as f64 }
}

impl Equations {
    /// No polynomial may be constant.
    pub fn new(polys: Vec<Poly>) -> Self {
        let mut levels: Vec<usize> = polys.iter().flat_map(Poly::variables).collect();
        levels.sort_unstable();
        levels.dedup();
        Self { levels, polys: polys.into() }
    }

    pub(super) fn terms(&self) -> Vec<Terms> {
        let terms_of = |poly: &Poly| {
            let mut terms = Terms::new();
            poly.for_each_term(&mut |monomial, value| {
                let mut exponents = vec![0; self.levels.len()];
                for &(level, exponent) in monomial {
                    exponents[self.levels.partition_point(|&own| own < level as usize)] = exponent;
                }
                terms.push((exponents, value.clone()));
            });
            terms
        };
        self.polys.iter().map(terms_of).collect()
    }

    /// The dimension of the complex solutions modulo some primes, or `None` if there are none. It only steers choices.
    pub fn probable_dimension(&self, budget: &Budget) -> Result<Option<usize>> {
        let width = self.levels.len();
        let basis = learn(&self.terms(), || Monomials::new(width, 0), &mut Primes::new(), budget)?;
        staircase::dimension(&basis.leads(), width, budget)
    }

    /// Bézout's bound on the degree of the solutions.
    pub fn bezout_number(&self) -> f64 {
        self.largest(|poly| poly.total_degree() as f64).product()
    }

    /// Bounds the canonical height, in bits, of each component of the solutions over the rationals. That of an isolated
    /// point is the sum of the Weil heights of its conjugates.
    ///
    /// A component is reached by cutting with one equation for each variable at most. Each cut takes a height `h` and a
    /// degree `e` to at most `d h + e log |f|` and `d e`, for an equation of degree `d` and 1-norm `|f|` (D'Andrea, Krick
    /// and Sombra 2013).
    pub(super) fn height_bits(&self) -> u64 {
        let weights: f64 = self.largest(|poly| norm_bits(poly) / poly.total_degree() as f64).sum();
        // The last two terms outweigh the rounding of these few operations.
        (self.bezout_number() * weights * 1.001 + 2.0) as u64
    }

    /// The largest values of a measure, one for each variable.
    fn largest(&self, measure: impl Fn(&Poly) -> f64) -> impl Iterator<Item = f64> {
        let mut values: Vec<f64> = self.polys.iter().map(measure).collect();
        values.sort_by(|a, b| b.total_cmp(a));
        values.into_iter().take(self.levels.len())
    }
}
