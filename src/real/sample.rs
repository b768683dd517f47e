//! Choosing a sample between two coordinates.
//!
//! The sample is the simplest dyadic number in the gap, after a margin is taken off each end. The margin is a
//! transcendental fraction of the gap, so no dyadic lies exactly on it: enough precision always settles the choice,
//! with no exact test, and the choice does not depend on how far the ends happen to be refined.

use num_bigint::BigInt;

use super::coordinate::Coordinate;
use super::point::Point;
use super::{out_of_precision, precisions};
use crate::arith::{Ball, Big, Dyadic, Float, Rational};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Poly;

/// Encloses the sum of `2^(-2^k)` over `k >= 3`, which is transcendental (Kempner 1916).
const MARGIN: Float = Float { middle: 1.0 / 256.0 + 1.0 / 65536.0 + 1.0 / 4294967296.0, radius: 1e-19 };

fn margin(precision: u64) -> Big {
    let unit = precision as i64;
    let sum: BigInt = (3..=precision.ilog2()).map(|k| BigInt::from(1) << (unit - (1 << k))).sum();
    Big::between(&Dyadic::new(sum.clone(), -unit), &Dyadic::new(sum + 1u8, -unit), precision)
}

/// The simplest number that may lie between the margins, if it certainly does.
#[inline]
fn choose<B: Ball>(
    low: Option<B>,
    high: Option<B>,
    fraction: &B,
    simplest: impl Fn(Option<&B::End>, Option<&B::End>) -> Option<B::End>,
) -> Option<B::End> {
    let margin = low.as_ref().zip(high.as_ref()).map_or(fraction.clone(), |(low, high)| high.sub(low).mul(fraction));
    let (low, high) = (low.map(|low| low.add(&margin).ends()), high.map(|high| high.sub(&margin).ends()));
    let sample = simplest(low.as_ref().map(|ends| &ends.0), high.as_ref().map(|ends| &ends.1))?;
    (low.is_none_or(|ends| ends.1 <= sample) && high.is_none_or(|ends| sample <= ends.0)).then_some(sample)
}

/// Like [`Dyadic::simplest`]. Every step is exact.
#[inline]
fn simplest_double(low: f64, high: f64) -> Option<f64> {
    let (near, far, sign) = if high < 0.0 { (-high, -low, -1.0) } else { (low, high, 1.0) };
    if near <= 0.0 {
        return Some(0.0);
    }
    let mut scale = 1.0;
    while near * scale < 1e15 {
        let floor = (near * scale) as i64 as f64;
        let ceiling = if floor < near * scale { floor + 1.0 } else { floor };
        if ceiling <= far * scale {
            return Some(sign * ceiling / scale);
        }
        scale *= 2.0;
    }
    None
}

/// Whether the value lies outside the small interval around zero that a margin gives, if the balls show it.
fn is_beyond<B: Ball>(value: &B, margin: &B) -> Option<bool> {
    let bound = margin.scaled(-32);
    Some(value.sub(&bound).sign()? == value.add(&bound).sign()?)
}

impl Point<'_> {
    /// Whether the polynomial's size is above a small transcendental bound. Unlike a look at a ball, this needs no exact
    /// test and yet does not depend on how far the point is refined.
    pub(super) fn is_clearly_nonzero(&mut self, poly: &Poly, budget: &Budget) -> Result<bool> {
        if let Some(answer) = is_beyond(&self.enclose::<Float>(poly, 53, budget)?, &MARGIN) {
            return Ok(answer);
        }
        for precision in precisions(128) {
            if let Some(answer) = is_beyond(&self.enclose::<Big>(poly, precision, budget)?, &margin(precision)) {
                return Ok(answer);
            }
        }
        out_of_precision()
    }

    /// A rational between two coordinates over this point; `None` is unbounded.
    pub fn sample(
        &mut self,
        mut low: Option<&mut Coordinate>,
        mut high: Option<&mut Coordinate>,
        budget: &Budget,
    ) -> Result<Coordinate> {
        let float = |end: &Option<&mut Coordinate>| end.as_ref().map(|x| Float::between(&x.low, &x.high, 53));
        let simplest = |low: Option<&f64>, high: Option<&f64>| {
            simplest_double(low.map_or(f64::NEG_INFINITY, |x| *x), high.map_or(f64::INFINITY, |x| *x))
        };
        if let Some(sample) = choose(float(&low), float(&high), &MARGIN, simplest) {
            return Ok(Coordinate::double(sample));
        }
        for precision in precisions(64) {
            let low = low.as_mut().map(|x| self.ball(x, precision, budget)).transpose()?;
            let high = high.as_mut().map(|x| self.ball(x, precision, budget)).transpose()?;
            if let Some(sample) = choose(low, high, &margin(precision), |low, high| Some(Dyadic::simplest(low, high))) {
                let mut coordinate = Coordinate::rational(Rational::from(&sample));
                coordinate.narrow_rational(sample.exponent);
                return Ok(coordinate);
            }
        }
        out_of_precision()
    }
}
