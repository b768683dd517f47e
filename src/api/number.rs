//! Exact numbers.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use super::brief::briefly;
use super::read_number::read_number;
use super::{Options, Syntax, below};
use crate::arith::{Dyadic, Rational, integer};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits::MAX_COEFFICIENT_BITS;
use crate::{real, syntax};

/// The binary places of an interval.
const MAX_PRECISION: u64 = MAX_COEFFICIENT_BITS;
/// Of a numerator or denominator that is read. The ends of an interval can have a coefficient's bits before the point as
/// well as after it.
const MAX_BITS: u64 = 4 * MAX_COEFFICIENT_BITS;
/// Up to this degree and these bits in the minimal polynomial, the nearest double takes milliseconds at worst.
const QUICK_DEGREE: usize = 32;
const QUICK_BITS: u64 = 1024;

/// An integer of any size. It prints in decimal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(super) BigInt);

impl Integer {
    /// -1, 0 or 1.
    pub fn sign(&self) -> i8 {
        integer::sign(&self.0)
    }

    /// The absolute value in base 2^64, lowest digit first, with no zero at the top.
    pub fn limbs(&self) -> Vec<u64> {
        self.0.magnitude().to_u64_digits()
    }

    /// The integer with a sign and the absolute value of [`Integer::limbs`]. More than 2^22 bits are refused.
    pub fn from_limbs(is_negative: bool, limbs: &[u64]) -> Result<Self> {
        let length = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        if length as u64 > MAX_BITS / 64 {
            return Err(Error::too_large("a number", MAX_BITS, "bits"));
        }
        let halves = limbs[..length].iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
        let magnitude = BigInt::from(BigUint::new(halves.collect()));
        Ok(Self(if is_negative { -magnitude } else { magnitude }))
    }

    fn from_decimal(digits: &str, budget: &Budget) -> Result<Self> {
        if digits.len() as u64 > MAX_BITS * 3 / 10 {
            return Err(Error::too_large("a number", MAX_BITS, "bits"));
        }
        integer::from_decimal(digits, budget).map(Self)
    }
}

impl From<i64> for Integer {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// A rational or a real algebraic number.
#[derive(Clone, Debug)]
pub struct Number {
    pub(super) exact: real::Number,
    /// The nearest double, where finding it later could take long.
    double: Option<f64>,
}

impl Number {
    /// The numerator and the positive denominator in lowest terms; `None` for an irrational number.
    pub fn to_fraction(&self) -> Option<(Integer, Integer)> {
        let Rational { numerator, denominator } = self.rational().ok()?.clone();
        Some((Integer(numerator), Integer(denominator)))
    }

    /// The coefficients of the minimal polynomial, constant term first. They have no common factor, and the last is
    /// positive.
    pub fn minimal_polynomial(&self) -> Vec<Integer> {
        (0..=self.degree()).map(|exponent| self.coefficient(exponent)).collect()
    }

    /// Which real root of its minimal polynomial the number is, from 1 upwards.
    pub fn root_index(&self, options: &Options) -> Result<usize> {
        options.run(|budget| self.exact.root_index(budget))
    }

    /// Two rationals, at most `2^-bits` apart, between which the number is the only root of its minimal polynomial. For
    /// a rational both are the number itself. More than 2^20 bits are refused.
    pub fn interval(&self, bits: u32, options: &Options) -> Result<(Self, Self)> {
        let bits = checked_precision(bits)?;
        let (low, high) = options.run(|budget| self.exact.interval(bits, budget))?;
        Ok((Self::of_rational(low), Self::of_rational(high)))
    }

    /// Compares exactly.
    pub fn compare(&self, other: &Self, options: &Options) -> Result<Ordering> {
        options.run(|budget| self.exact.compare(&other.exact, budget))
    }

    /// The nearest double, or an infinity. A tie goes to the even one.
    pub fn to_f64(&self) -> Result<f64> {
        self.double.map_or_else(|| briefly(|budget| self.exact.to_f64(budget)), Ok)
    }

    /// Such as `-12`, `3/4` or `root(x^2 - 2, 2)`, or their SMT-LIB forms.
    pub fn to_text(&self, syntax: Syntax, options: &Options) -> Result<String> {
        options.run(|budget| syntax::write_number(&self.exact, syntax, budget))
    }

    pub(super) fn new(exact: real::Number, budget: &Budget) -> Result<Self> {
        let is_quick = match &exact {
            real::Number::Rational(_) => true,
            real::Number::Irrational(poly, _) => {
                poly.len() <= QUICK_DEGREE + 1 && poly.iter().all(|coefficient| coefficient.bits() <= QUICK_BITS)
            }
        };
        let double = if is_quick { None } else { Some(exact.to_f64(budget)?) };
        Ok(Self { exact, double })
    }

    pub(super) fn of_rational(value: Rational) -> Self {
        Self { exact: real::Number::Rational(value), double: None }
    }

    pub(super) fn of_dyadic(value: &Dyadic) -> Self {
        Self::of_rational(value.into())
    }

    /// A rational. The denominator must not be zero.
    pub fn from_fraction(numerator: &Integer, denominator: &Integer) -> Result<Self> {
        if denominator.0.is_zero() {
            return Err(Error::input("division by zero"));
        }
        briefly(|budget| Rational::new(&numerator.0, &denominator.0, budget)).map(Self::of_rational)
    }

    /// Reads an infix or SMT-LIB term without variables, such as `-3/4` or `sqrt(2)`. One that takes more than about half a
    /// second is refused.
    pub fn parse(text: &str) -> Result<Self> {
        briefly(|budget| match read_fraction(text, budget)? {
            Some(value) => Ok(Self::of_rational(value)),
            None => Self::new(read_number(text, budget)?, budget),
        })
    }

    pub(super) fn rational(&self) -> Result<&Rational> {
        match &self.exact {
            real::Number::Rational(value) => Ok(value),
            real::Number::Irrational(..) => Err(Error::input("expected a rational number, found an irrational one")),
        }
    }

    /// The sign of a rational.
    pub(crate) fn rational_sign(&self) -> Result<i8> {
        Ok(integer::sign(&self.rational()?.numerator))
    }

    /// The degree of the minimal polynomial.
    pub fn degree(&self) -> usize {
        match &self.exact {
            real::Number::Rational(_) => 1,
            real::Number::Irrational(poly, _) => poly.len() - 1,
        }
    }

    /// Of the minimal polynomial. The exponent must not be above the degree.
    pub(crate) fn coefficient(&self, exponent: usize) -> Integer {
        Integer(match &self.exact {
            real::Number::Rational(value) if exponent == 0 => -&value.numerator,
            real::Number::Rational(value) => value.denominator.clone(),
            real::Number::Irrational(poly, _) => poly[exponent].clone(),
        })
    }
}

impl From<Integer> for Number {
    fn from(value: Integer) -> Self {
        Self::of_rational(value.0.into())
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Integer::from(value).into()
    }
}

pub(super) fn checked_precision(bits: u32) -> Result<u64> {
    below("the number of bits", bits as usize, MAX_PRECISION as usize + 1).map(|bits| bits as u64)
}

/// Reads a rational as it is written, which may be longer than a coefficient. Any other text gives `None`.
fn read_fraction(text: &str, budget: &Budget) -> Result<Option<Rational>> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (above, below) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
    let is_decimal = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if !is_decimal(above) || !is_decimal(below) {
        return Ok(None);
    }
    let Integer(denominator) = Integer::from_decimal(below, budget)?;
    if !denominator.is_positive() {
        return Ok(None);
    }
    let Integer(magnitude) = Integer::from_decimal(above, budget)?;
    let numerator = if text.starts_with('-') { -magnitude } else { magnitude };
    Rational::new(&numerator, &denominator, budget).map(Some)
}
