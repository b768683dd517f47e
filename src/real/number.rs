//! A coordinate as a number by itself, with its minimal polynomial over the rationals.

use num_bigint::BigInt;

use super::coordinate::Exact;
use super::isolate::Bracket;
use super::point::{Numeric, Point, derivative};
use super::{Coordinate, Place, Stack, out_of_precision, precisions, tighten};
use crate::arith::{Ball, Big, Dyadic, Rational};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::{Poly, Store, subresultant};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Number {
    Rational(Rational),
    /// The minimal polynomial, constant term first, and a bracket between neighbouring multiples of a power of two.
    Irrational(Vec<BigInt>, Bracket),
}

impl Number {
    /// An isolating interval no wider than `2^-bits`.
    pub fn interval(&self, bits: u64, budget: &Budget) -> Result<(Rational, Rational)> {
        let (poly, bracket) = match self {
            Self::Rational(value) => return Ok((value.clone(), value.clone())),
            Self::Irrational(poly, bracket) => (poly, bracket),
        };
        let unit = bracket.low.exponent.min(-(bits as i64));
        let floor = settle(poly, bracket, unit, budget, |end| end.floor(unit))?;
        Ok((Rational::from(&floor), Rational::from(&Dyadic::new(floor.mantissa + 1u8, unit))))
    }

    /// A real root of a polynomial in variable 0, by its number among the distinct ones, from 1 upwards.
    pub fn root_of(poly: &Poly, index: usize, budget: &Budget) -> Result<Option<Self>> {
        let (store, mut stack) = (Store::default(), Stack::default());
        let mut point = Point::new(&store);
        stack.insert(&store.factor(poly, budget)?.ids().collect::<Vec<_>>(), &mut point, budget)?;
        let Some(section) = stack.sections.get(index.wrapping_sub(1)) else { return Ok(None) };
        point.push(section.at.clone());
        point.number(0, budget).map(Some)
    }

    /// The number as the next coordinate of a point.
    pub fn coordinate(&self, point: &mut Point, budget: &Budget) -> Result<Coordinate> {
        match self {
            Self::Rational(value) => Ok(Coordinate::rational(value.clone())),
            Self::Irrational(poly, _) => {
                let id = point.store.intern(Poly::univariate(point.len(), poly.clone()));
                Ok(point.fibre(id, budget)?.0.swap_remove(self.root_index(budget)? - 1))
            }
        }
    }

    pub fn compare(&self, other: &Self, budget: &Budget) -> Result<std::cmp::Ordering> {
        // The form of a number is unique, so different forms have intervals that part.
        for bits in precisions(8) {
            let ((low, high), (other_low, other_high)) = (self.interval(bits, budget)?, other.interval(bits, budget)?);
            if self == other || high < other_low || other_high < low {
                return Ok(low.cmp(&other_low));
            }
        }
        out_of_precision()
    }

    /// Which real root of its minimal polynomial it is, from 1 upwards.
    pub fn root_index(&self, budget: &Budget) -> Result<usize> {
        let Self::Irrational(poly, bracket) = self else { return Ok(1) };
        let (store, mut stack) = (Store::default(), Stack::default());
        let (mut point, id) = (Point::new(&store), store.intern(Poly::univariate(0, poly.clone())));
        stack.insert(&[id], &mut point, budget)?;
        let (Place::Sector(below) | Place::Section(below)) =
            stack.locate(&mut Coordinate::rational(Rational::from(&bracket.low)), &mut point, budget)?;
        Ok(below + 1)
    }

    /// Rounded to 53 bits.
    pub fn rounded(&self, budget: &Budget) -> Result<Dyadic> {
        match self {
            Self::Rational(value) => Ok(rounded(value)),
            Self::Irrational(poly, bracket) => {
                settle(poly, bracket, bracket.low.exponent.min(-64), budget, |end| end.rounded(53))
            }
        }
    }
}

fn rounded(value: &Rational) -> Dyadic {
    let shift = (64 + value.denominator.bits()).saturating_sub(value.numerator.bits());
    Dyadic::new(num_integer::Integer::div_floor(&(&value.numerator << shift), &value.denominator), -(shift as i64))
        .rounded(53)
}

/// Narrows a bracket, from a width of about `2^unit`, until both ends round alike. They do, as the root is irrational.
fn settle(
    poly: &[BigInt],
    bracket: &Bracket,
    unit: i64,
    budget: &Budget,
    round: impl Fn(&Dyadic) -> Dyadic,
) -> Result<Dyadic> {
    let mut bracket = bracket.clone();
    for extra in precisions(32) {
        if round(&bracket.low) == round(&bracket.high) {
            return Ok(round(&bracket.low));
        }
        let precision = unit.unsigned_abs() + 3 * extra + bracket.high.magnitude().max(0) as u64;
        budget.reserve(poly.len(), precision as usize / 4)?;
        let balls: Vec<Big> = poly.iter().map(|c| Big::integer(c, precision)).collect();
        tighten::to_width(&balls, &mut bracket, unit - extra as i64, precision, budget)?;
    }
    out_of_precision()
}

impl Point<'_> {
    /// The value of a coordinate if it is plainly rational, which is cheap to find out.
    pub fn rational(&mut self, level: usize, budget: &Budget) -> Result<Option<Rational>> {
        self.exact(level, budget).map(|_| self.rationals[level].clone())
    }

    /// A coordinate to about the precision of a double; for drawing.
    pub fn approximate(&mut self, level: usize, budget: &Budget) -> Result<f64> {
        Ok(Big::coordinate(self, level, 40, budget)?.middle().to_f64())
    }

    /// A coordinate rounded to 53 bits.
    pub fn rounded(&mut self, level: usize, budget: &Budget) -> Result<Dyadic> {
        if let Some(value) = self.rational(level, budget)? {
            return Ok(rounded(&value));
        }
        for precision in precisions(64) {
            let (low, high) = Big::coordinate(self, level, precision, budget)?.ends();
            let (low, high) = (low.rounded(53), high.rounded(53));
            let tie = Rational::from(&low.midpoint(&high));
            if low == high
                || precision > 256
                    && self.is_zero(&Poly::univariate(level, [-tie.numerator, tie.denominator]), budget)?
            {
                return Ok(low.midpoint(&high).rounded(53));
            }
        }
        out_of_precision()
    }

    pub fn number(&mut self, level: usize, budget: &Budget) -> Result<Number> {
        let minimal = match self.exact(level, budget)? {
            Exact::Rational(value) => return Ok(Number::Rational(value)),
            Exact::Root(poly, _) => self.minimal_polynomial(Poly::clone(&poly), level, budget)?,
        };
        if let [constant, slope] = &minimal[..] {
            return Ok(Number::Rational(Rational::new(&-constant, slope, budget)?));
        }
        // The first cell of ever finer grids on which the polynomial is plainly monotonic.
        for bits in precisions(8) {
            let low = self.floor(level, -(bits as i64), budget)?;
            let high = Dyadic::new(&low.mantissa + 1u8, low.exponent);
            let precision = 2 * bits + 64;
            let slopes = derivative(&minimal.iter().map(|c| Big::integer(c, precision)).collect::<Vec<_>>());
            budget.spend(3 * slopes.len() * Big::work(precision))?;
            if let Some(slope) = Big::between(&low, &high, precision).horner(&slopes).sign() {
                return Ok(Number::Irrational(minimal, Bracket { low, high, rising: slope > 0 }));
            }
        }
        out_of_precision()
    }

    /// Of an irrational coordinate.
    fn floor(&mut self, level: usize, unit: i64, budget: &Budget) -> Result<Dyadic> {
        for precision in precisions(unit.unsigned_abs() + 32) {
            let (low, high) = Big::coordinate(self, level, precision, budget)?.ends();
            if low.floor(unit) == high.floor(unit) {
                return Ok(low.floor(unit));
            }
        }
        out_of_precision()
    }

    /// Eliminates the lower coordinates by resultants. A conjugate point can nullify a resultant, but its Lazard
    /// evaluation still vanishes at the coordinate, being a limit along a curve on which the roots are continuous.
    fn minimal_polynomial(&mut self, mut poly: Poly, level: usize, budget: &Budget) -> Result<Vec<BigInt>> {
        if poly.is_univariate() {
            return Ok(poly.positive().as_univariate().unwrap_or_default());
        }
        loop {
            let mut vanishing = None;
            for factor in self.factors(poly, budget)?.iter() {
                if vanishing.is_none() && self.is_zero(factor, budget)? {
                    vanishing = Some(factor.clone());
                }
            }
            poly = vanishing.ok_or_else(|| Error::internal("no factor vanishes at a root"))?;
            let Some(lower) = poly.degrees()[..level].iter().rposition(|&degree| degree > 0) else {
                return Ok(poly.as_univariate().unwrap_or_default());
            };
            let Exact::Root(defining, _) = self.exact(lower, budget)? else {
                return Err(Error::internal("a rational was left in"));
            };
            let [f, g] = [&poly, &*defining].map(|poly| poly.swapped(lower, level, budget));
            let resultant = subresultant(&f?, &g?, 0, budget)?.swapped(lower, level, budget)?;
            poly = self.lazard_derivative(&resultant, level, budget)?;
        }
    }
}
