//! Long products of variables, which would take quadratic time if they were multiplied out one by one.

use num_bigint::BigInt;
use num_traits::One;

use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Monomial, Sparse};

/// The factors of a product that are monomials, set aside until its end.
#[derive(Default)]
pub(super) struct Monomials(Vec<(u32, u32)>);

impl Monomials {
    /// Takes the factor if it is a monomial, and says so.
    pub fn take(&mut self, factor: &Sparse) -> bool {
        match factor.terms() {
            [(monomial, coefficient)] if coefficient.is_one() && factor.denominator().is_one() => {
                self.0.extend(monomial.iter().copied());
                true
            }
            _ => false,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn product(mut self, budget: &Budget) -> Result<Sparse> {
        self.0.sort_unstable_by(|a, b| b.cmp(a));
        let mut monomial = Monomial::new();
        for (variable, exponent) in self.0 {
            match monomial.last_mut() {
                Some((last, sum)) if *last == variable => *sum = sum.saturating_add(exponent),
                _ => monomial.push((variable, exponent)),
            }
        }
        Sparse::new(vec![(monomial, BigInt::one())], BigInt::one(), budget)
    }
}
