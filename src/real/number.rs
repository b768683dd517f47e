//! A coordinate as a number by itself, with its minimal polynomial over the rationals.

use num_bigint::BigInt;

use super::bracket::Bracket;
use super::coordinate::Exact;
use super::point::{Point, derivative};
use super::value::{Rounding, nearest_double, stand_in, to_53_bits};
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

    /// Simple rationals between it and the next real roots of its minimal polynomial, below and above, if there are such.
    pub fn separators(&self, budget: &Budget) -> Result<[Option<Rational>; 2]> {
        let Self::Irrational(poly, _) = self else { return Ok([None, None]) };
        let (store, mut stack, index) = (Store::default(), Stack::default(), self.root_index(budget)?);
        let mut point = Point::new(&store);
        stack.insert(&[store.intern(Poly::univariate(0, poly.clone()))], &mut point, budget)?;
        let mut below = |position: usize| {
            if position == 0 || position == stack.sections.len() {
                return Ok(None);
            }
            let sample = stack.sample(Some(position - 1), Some(position), &mut point, budget)?;
            Point::from_coordinates(&store, &[sample]).rational(0, budget)
        };
        Ok([below(index - 1)?, below(index)?])
    }

    /// Rounded to 53 bits.
    pub fn rounded(&self, budget: &Budget) -> Result<Dyadic> {
        self.rounded_by(to_53_bits, budget)
    }

    /// The nearest double, or an infinity.
    pub fn to_f64(&self, budget: &Budget) -> Result<f64> {
        nearest_double(|rounding| self.rounded_by(rounding, budget))
    }

    fn rounded_by(&self, rounding: Rounding, budget: &Budget) -> Result<Dyadic> {
        match self {
            Self::Rational(value) => Ok(rounding(&stand_in(value))),
            Self::Irrational(poly, bracket) => settle(poly, bracket, bracket.low.exponent.min(-64), budget, rounding),
        }
    }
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

    pub fn number(&mut self, level: usize, budget: &Budget) -> Result<Number> {
        let minimal = match self.exact(level, budget)? {
            Exact::Rational(value) => return Ok(Number::Rational(value)),
            Exact::Root(poly, _) if poly.is_univariate() => {
                self.minimal_polynomial(poly.copy(budget)?, level, budget)?
            }
            Exact::Root(poly, _) => self.minimal_polynomial_in_tower(&poly, level, budget)?,
        };
        if let [constant, slope] = &minimal[..] {
            return Ok(Number::Rational(Rational::new(&-constant, slope, budget)?));
        }
        // The first cell of ever finer grids on which the polynomial is plainly monotonic.
        for bits in precisions(8) {
            let (low, high) = self.grid_interval(level, bits, |_, _| Ok(false), budget)?;
            let precision = 2 * bits + 64;
            let slopes = derivative(&minimal.iter().map(|c| Big::integer(c, precision)).collect::<Vec<_>>());
            budget.spend(3 * slopes.len() * Big::work(precision))?;
            if let Some(slope) = Big::between(&low, &high, precision).horner(&slopes).sign() {
                return Ok(Number::Irrational(minimal, Bracket { low, high, rising: slope > 0 }));
            }
        }
        out_of_precision()
    }

    /// A system that the point is on has eliminated its other variables already.
    fn minimal_polynomial_in_tower(&mut self, poly: &Poly, level: usize, budget: &Budget) -> Result<Vec<BigInt>> {
        if let Some(component) = self.component_at(level, budget)? {
            return Ok(component.minimal_polynomial(level, budget)?.as_univariate().unwrap_or_default());
        }
        let Some(eliminant) = self.eliminant_at(level, budget)? else {
            return self.minimal_polynomial(poly.copy(budget)?, level, budget);
        };
        let reduced = self.reduce_below(self.store.poly(eliminant), level, budget)?;
        let factors = self.factors(reduced, budget)?;
        let vanishing = self.first_vanishing(&factors, budget)?.copy(budget)?;
        self.minimal_polynomial(vanishing, level, budget)
    }

    /// Eliminates the lower coordinates by resultants. A conjugate point can nullify a resultant, but its Lazard
    /// evaluation still vanishes at the coordinate, being a limit along a curve on which the roots are continuous.
    fn minimal_polynomial(&mut self, mut poly: Poly, level: usize, budget: &Budget) -> Result<Vec<BigInt>> {
        if poly.is_univariate() {
            return Ok(poly.positive().as_univariate().unwrap_or_default());
        }
        loop {
            let factors = self.factors(poly, budget)?;
            poly = self.first_vanishing(&factors, budget)?.copy(budget)?;
            let Some(lower) = poly.degrees()[..level].iter().rposition(|&degree| degree > 0) else {
                return Ok(poly.as_univariate().unwrap_or_default());
            };
            let Exact::Root(defining, _) = self.exact(lower, budget)? else {
                return Err(Error::internal("a rational was left in"));
            };
            let [f, g] = [&poly, &*defining].map(|poly| poly.swapped(lower, level, budget));
            let resultant = subresultant(&f?, &g?, 0, budget)?.swapped(lower, level, budget)?;
            poly = self.lazard_derivative(&resultant, level, budget)?;
            // Without this, each resultant would multiply the degrees in all the coordinates that are left.
            poly = self.reduce(&poly, budget)?;
        }
    }

    /// Whether balls of modest precision leave it open that a polynomial vanishes.
    pub fn may_vanish(&mut self, poly: &Poly, budget: &Budget) -> Result<bool> {
        let precision = 128 + 2 * poly.height_bits();
        Ok(self.plain_sign(poly, budget)?.is_none() && self.enclose::<Big>(poly, precision, budget)?.sign().is_none())
    }

    /// Of polynomials of which at least one vanishes, the first that does. An exact test in a high tower is costly, and
    /// none is needed once balls have ruled out all the others.
    fn first_vanishing<'p>(&mut self, polys: &'p [Poly], budget: &Budget) -> Result<&'p Poly> {
        let mut candidates = Vec::new();
        for poly in polys {
            if polys.len() == 1 || self.may_vanish(poly, budget)? {
                candidates.push(poly);
            }
        }
        let last = candidates.pop().ok_or_else(|| Error::internal("no factor vanishes at a root"))?;
        for poly in candidates {
            if self.is_zero(poly, budget)? {
                return Ok(poly);
            }
        }
        Ok(last)
    }
}
