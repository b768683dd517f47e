//! Rationals in lowest terms. `num-rational` does not support this version of `num-bigint`.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::{Dyadic, integer};
use crate::budget::Budget;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    pub numerator: BigInt,
    /// Positive.
    pub denominator: BigInt,
}

impl Rational {
    /// The denominator must not be zero.
    pub fn new(numerator: &BigInt, denominator: &BigInt, budget: &Budget) -> Result<Self> {
        let common = integer::gcd(numerator, denominator, budget)? * denominator.signum();
        if common.is_one() {
            return Ok(Self { numerator: numerator.clone(), denominator: denominator.clone() });
        }
        Ok(Self {
            numerator: integer::quotient(numerator, &common, budget)?,
            denominator: integer::quotient(denominator, &common, budget)?,
        })
    }
}

impl From<BigInt> for Rational {
    fn from(numerator: BigInt) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }
}

impl From<&Dyadic> for Rational {
    fn from(value: &Dyadic) -> Self {
        let Some(zeros) = value.mantissa.trailing_zeros() else { return BigInt::ZERO.into() };
        let (odd, exponent) = (&value.mantissa >> zeros, value.exponent + zeros as i64);
        Self { numerator: odd << exponent.max(0), denominator: BigInt::one() << (-exponent).max(0) }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.numerator)?;
        if self.denominator.is_one() { Ok(()) } else { write!(out, "/{}", self.denominator) }
    }
}
