//! A coordinate's value to any precision, without its minimal polynomial.
//!
//! Each result is defined by the number alone. Balls settle it unless the number lies just where the result changes,
//! and only then is there an exact test.

use num_integer::Integer;

use super::point::{Numeric, Point};
use super::{out_of_precision, precisions};
use crate::arith::{Ball, Big, Dyadic, Float, Rational, Sign};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Poly;

/// The exponent of the least positive double, and that of the least one with 53 bits.
const LEAST_EXPONENT: i64 = -1074;
const LEAST_NORMAL_EXPONENT: i64 = -1022;

/// Rounds to the nearest number of some set, which has at most 53 bits.
pub(super) type Rounding = fn(&Dyadic) -> Dyadic;

pub(super) fn to_53_bits(value: &Dyadic) -> Dyadic {
    value.rounded(53)
}

/// The nearest double to a number that `round` can round. The smallest doubles have fewer bits, and rounding twice would
/// miss some of them.
pub(super) fn nearest_double(mut round: impl FnMut(Rounding) -> Result<Dyadic>) -> Result<f64> {
    let rounded = round(to_53_bits)?;
    if (LEAST_EXPONENT..=LEAST_NORMAL_EXPONENT).contains(&rounded.magnitude()) {
        return Ok(round(|value| value.nearest(LEAST_EXPONENT))?.to_f64().copysign(rounded.sign().into()));
    }
    Ok(rounded.to_f64())
}

/// A number that every [`Rounding`] takes to the same place: the leading bits, and one more that is set if any are lost.
pub(super) fn stand_in(value: &Rational) -> Dyadic {
    let unit = value.numerator.bits() as i64 - value.denominator.bits() as i64 - 60;
    let (floor, rest) = (&value.numerator << (-unit).max(0)).div_mod_floor(&(&value.denominator << unit.max(0)));
    Dyadic::new(floor * 2u8 + u8::from(rest.bits() > 0), unit - 1)
}

impl Point<'_> {
    /// A coordinate to about the precision of a double; for drawing.
    pub fn approximate(&mut self, level: usize, budget: &Budget) -> Result<f64> {
        Ok(Big::coordinate(self, level, 40, budget)?.middle().to_f64())
    }

    /// A coordinate rounded to 53 bits.
    pub fn rounded(&mut self, level: usize, budget: &Budget) -> Result<Dyadic> {
        self.rounded_by(level, to_53_bits, budget)
    }

    /// The double that is nearest to a coordinate, or an infinity.
    pub fn nearest_double(&mut self, level: usize, budget: &Budget) -> Result<f64> {
        nearest_double(|rounding| self.rounded_by(level, rounding, budget))
    }

    /// The nearest multiples of `2^-bits` below and above a coordinate. Both are the coordinate if it is one.
    pub fn interval(&self, level: usize, bits: u64, budget: &Budget) -> Result<(Dyadic, Dyadic)> {
        // A copy is refined, so that the precision is not kept.
        self.clone().grid_interval(level, bits, |point, value| point.is_at(level, value, budget), budget)
    }

    /// The sign of a polynomial, if doubles show it.
    pub fn plain_sign(&mut self, poly: &Poly, budget: &Budget) -> Result<Option<Sign>> {
        Ok(self.enclose::<Float>(poly, 53, budget)?.sign())
    }

    /// Like [`Point::interval`], given a test of whether the coordinate is some number.
    pub(super) fn grid_interval(
        &mut self,
        level: usize,
        bits: u64,
        is_at: impl Fn(&mut Self, &Dyadic) -> Result<bool>,
        budget: &Budget,
    ) -> Result<(Dyadic, Dyadic)> {
        let unit = -(bits as i64);
        let bracket = &self.coordinates[level].detail().bracket;
        let whole_bits = bracket.low.magnitude().max(bracket.high.magnitude()).max(0) as u64;
        let mut ruled_out = None;
        for precision in precisions(whole_bits + bits + 32) {
            let (low, high) = Big::coordinate(self, level, precision, budget)?.ends();
            let floor = high.floor(unit);
            if floor < low {
                let ceiling = Dyadic::new(&floor.mantissa + 1u8, unit);
                return Ok((floor, ceiling));
            }
            if low == high || (ruled_out.as_ref() != Some(&floor) && is_at(self, &floor)?) {
                return Ok((floor.clone(), floor));
            }
            ruled_out = Some(floor);
        }
        out_of_precision()
    }

    fn rounded_by(&mut self, level: usize, rounding: Rounding, budget: &Budget) -> Result<Dyadic> {
        if let Some(value) = self.known_rational(level, budget)? {
            return Ok(rounding(&stand_in(&value)));
        }
        let mut ruled_out = None;
        for precision in precisions(64) {
            let (low, high) = Big::coordinate(self, level, precision, budget)?.ends();
            let holds_zero = low.sign() * high.sign() <= 0;
            let (low, high) = (rounding(&low), rounding(&high));
            if low == high {
                return Ok(low);
            }
            let tie = if holds_zero { Dyadic::default() } else { low.midpoint(&high) };
            if (holds_zero || precision > 256) && ruled_out.as_ref() != Some(&tie) {
                if self.is_at(level, &tie, budget)? {
                    return Ok(rounding(&tie));
                }
                ruled_out = Some(tie);
            }
        }
        out_of_precision()
    }

    /// The coordinate, if it was given as a rational or has already been found to be one.
    fn known_rational(&mut self, level: usize, budget: &Budget) -> Result<Option<Rational>> {
        let coordinate = &self.coordinates[level];
        let is_described = coordinate.detail.as_ref().is_some_and(|detail| detail.exact.is_some());
        if coordinate.is_plainly_rational() || is_described { self.rational(level, budget) } else { Ok(None) }
    }

    fn is_at(&mut self, level: usize, value: &Dyadic, budget: &Budget) -> Result<bool> {
        let Rational { numerator, denominator } = value.into();
        self.is_zero(&Poly::univariate(level, [-numerator, denominator]), budget)
    }
}
