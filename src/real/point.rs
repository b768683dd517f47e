//! A real algebraic point that grows and shrinks by its last coordinate, and the signs of polynomials there.

use rustc_hash::FxHashMap;

use super::coordinate::{Coordinate, Root};
use super::sheet::Sheets;
use super::{out_of_precision, precisions, tighten};
use crate::arith::{Ball, Big, Float, Rational, Sign};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::poly::{Derived, Id, Poly, Product, Store};

/// In the table of signs: known not to be zero, and no more.
const NONZERO: Sign = 2;

/// A point is of no further use once one of its methods has failed.
#[derive(Clone)]
pub struct Point<'s> {
    pub store: &'s Store,
    pub(super) coordinates: Vec<Coordinate>,
    floats: Vec<Float>,
    bigs: Vec<Big>,
    /// The coordinates that have been found to be rational.
    pub(super) rationals: Vec<Option<Rational>>,
    /// Each pushed coordinate gets a new stamp. A sign in the table holds while its stamp is that of its level.
    stamps: Vec<u64>,
    last_stamp: u64,
    signs: Vec<(u64, Sign)>,
    /// Spares the store's lock.
    derived: FxHashMap<Derived, &'s Product>,
    pub(super) sheets: Sheets,
    /// About what the latest long quotient needed.
    pub(super) quotient_precision: u64,
}

/// A kind of ball in which a point can be enclosed.
pub(super) trait Numeric: Ball {
    /// The coordinates, of which those that the polynomials hold have about `precision` bits.
    fn coordinates<'p>(point: &'p mut Point, polys: &[Poly], precision: u64, budget: &Budget) -> Result<&'p [Self]>;
    fn coordinate(point: &mut Point, level: usize, precision: u64, budget: &Budget) -> Result<Self>;
}

impl Numeric for Float {
    #[inline]
    fn coordinates<'p>(point: &'p mut Point, _: &[Poly], _: u64, _: &Budget) -> Result<&'p [Self]> {
        Ok(&point.floats)
    }

    fn coordinate(point: &mut Point, level: usize, _: u64, _: &Budget) -> Result<Self> {
        Ok(point.floats[level])
    }
}

impl Numeric for Big {
    fn coordinates<'p>(point: &'p mut Point, polys: &[Poly], precision: u64, budget: &Budget) -> Result<&'p [Self]> {
        let mut used = vec![false; point.len()];
        for poly in polys {
            poly.degrees().iter().zip(&mut used).for_each(|(&degree, used)| *used |= degree > 0);
        }
        // Refining a coordinate overwrites the balls below it, so the highest goes first.
        point.bigs.resize(used.len(), Self::small(0));
        for level in (0..used.len()).rev().filter(|&level| used[level]) {
            point.bigs[level] = Self::coordinate(point, level, precision, budget)?;
        }
        Ok(&point.bigs)
    }

    fn coordinate(point: &mut Point, level: usize, precision: u64, budget: &Budget) -> Result<Self> {
        let mut coordinate = std::mem::take(&mut point.coordinates[level]);
        let ball = point.ball(&mut coordinate, precision, budget)?;
        point.floats[level] = Float::between(&coordinate.low, &coordinate.high, 53);
        point.coordinates[level] = coordinate;
        Ok(ball)
    }
}

pub(super) fn derivative<B: Ball>(poly: &[B]) -> Vec<B> {
    poly.iter().zip(0..).skip(1).map(|(c, exponent)| c.mul(&B::small(exponent))).collect()
}

impl<'s> Point<'s> {
    pub fn new(store: &'s Store) -> Self {
        Self {
            store,
            coordinates: Vec::new(),
            floats: Vec::new(),
            bigs: Vec::new(),
            rationals: Vec::new(),
            stamps: Vec::new(),
            last_stamp: 0,
            signs: Vec::new(),
            derived: FxHashMap::default(),
            sheets: Sheets::default(),
            quotient_precision: 0,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.coordinates.len()
    }

    pub fn from_coordinates(store: &'s Store, coordinates: &[Coordinate]) -> Self {
        let mut point = Self::new(store);
        coordinates.iter().for_each(|coordinate| point.push(coordinate.clone()));
        point
    }

    pub fn coordinates(&self) -> &[Coordinate] {
        &self.coordinates
    }

    pub fn into_coordinates(self) -> Vec<Coordinate> {
        self.coordinates
    }

    #[inline]
    pub fn push(&mut self, coordinate: Coordinate) {
        self.last_stamp += 1;
        self.stamps.push(self.last_stamp);
        self.floats.push(Float::between(&coordinate.low, &coordinate.high, 53));
        self.rationals.push(None);
        self.coordinates.push(coordinate);
    }

    #[inline]
    pub fn pop(&mut self) -> Coordinate {
        self.stamps.pop();
        self.floats.pop();
        self.rationals.pop();
        self.coordinates.pop().unwrap_or_default()
    }

    /// Records a sign that the caller knows, of a polynomial in the last coordinate.
    #[inline]
    pub fn declare(&mut self, id: Id, sign: Sign) {
        self.record(id, self.len() - 1, sign);
    }

    #[inline]
    fn record(&mut self, id: Id, level: usize, sign: Sign) {
        if self.signs.len() <= id.0 as usize {
            self.signs.resize(id.0 as usize + 16, (0, 0));
        }
        self.signs[id.0 as usize] = (self.stamps[level], sign);
    }

    #[inline]
    fn recall(&self, id: Id) -> Option<Sign> {
        let &(stamp, sign) = self.signs.get(id.0 as usize)?;
        (stamp == self.stamps[self.store.level(id)]).then_some(sign)
    }

    /// Tells the coordinate at a level from every other that this point has had there.
    pub fn stamp(&self, level: usize) -> u64 {
        self.stamps[level]
    }

    pub(super) fn is_known_root(&self, id: Id) -> bool {
        self.recall(id) == Some(0)
    }

    pub fn derive(&mut self, derived: Derived, budget: &Budget) -> Result<&'s Product> {
        self.known(derived).map_or_else(|| self.store.derive(derived, budget), Ok)
    }

    pub(super) fn known(&mut self, derived: Derived) -> Option<&'s Product> {
        if let Some(product) = self.derived.get(&derived) {
            return Some(product);
        }
        let product = self.store.known(derived)?;
        self.derived.insert(derived, product);
        Some(product)
    }

    #[inline]
    pub fn sign(&mut self, id: Id, budget: &Budget) -> Result<Sign> {
        match self.recall(id) {
            Some(sign) if sign != NONZERO => Ok(sign),
            _ => self.find_sign(id, budget),
        }
    }

    fn find_sign(&mut self, id: Id, budget: &Budget) -> Result<Sign> {
        self.vanishes(id, budget)?;
        if let Some(sign) = self.recall(id).filter(|&sign| sign != NONZERO) {
            return Ok(sign);
        }
        for precision in precisions(128) {
            if let Some(sign) = self.enclose::<Big>(self.store.poly(id), precision, budget)?.sign() {
                self.record(id, self.store.level(id), sign);
                return Ok(sign);
            }
        }
        out_of_precision()
    }

    pub fn vanishes(&mut self, id: Id, budget: &Budget) -> Result<bool> {
        if let Some(sign) = self.recall(id) {
            return Ok(sign == 0);
        }
        let sign = match self.enclose::<Float>(self.store.poly(id), 53, budget)?.sign() {
            Some(sign) => sign,
            None if deep(|| self.stored_vanishes(id, budget))? => 0,
            None => NONZERO,
        };
        self.record(id, self.store.level(id), sign);
        Ok(sign == 0)
    }

    pub fn product_sign(&mut self, product: &Product, budget: &Budget) -> Result<Sign> {
        if self.product_vanishes(product, budget)? {
            return Ok(0);
        }
        let mut odd = product.factors.iter().filter(|factor| factor.1 % 2 == 1);
        odd.try_fold(product.sign, |sign, factor| Ok(sign * self.sign(factor.0, budget)?))
    }

    pub fn product_vanishes(&mut self, product: &Product, budget: &Budget) -> Result<bool> {
        Ok(self.is_known_zero(product) || self.vanishing_factor(product, budget)?.is_some())
    }

    pub(super) fn is_known_zero(&self, product: &Product) -> bool {
        product.sign == 0 || product.ids().any(|id| self.recall(id) == Some(0))
    }

    /// The simplest factor that vanishes.
    pub fn vanishing_factor(&mut self, product: &Product, budget: &Budget) -> Result<Option<Id>> {
        for id in product.ids() {
            if self.vanishes(id, budget)? {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    #[inline]
    pub(super) fn enclose<B: Numeric>(&mut self, poly: &Poly, precision: u64, budget: &Budget) -> Result<B> {
        poly.enclose(B::coordinates(self, std::slice::from_ref(poly), precision, budget)?, precision, budget)
    }

    pub(super) fn enclose_all<B: Numeric>(
        &mut self,
        polys: &[Poly],
        precision: u64,
        budget: &Budget,
    ) -> Result<Vec<B>> {
        let coordinates = B::coordinates(self, polys, precision, budget)?;
        polys.iter().map(|poly| poly.enclose(coordinates, precision, budget)).collect()
    }

    /// Encloses a coordinate over this point, or over a prefix of it, to about `bits` bits.
    pub(super) fn ball(&mut self, coordinate: &mut Coordinate, bits: u64, budget: &Budget) -> Result<Big> {
        self.refine(coordinate, bits, budget)?;
        let bracket = &coordinate.detail().bracket;
        Ok(Big::between(&bracket.low, &bracket.high, bits))
    }

    /// Narrows the bracket to `bits` significant bits, or to `bits` binary places while it holds zero.
    pub(super) fn refine(&mut self, coordinate: &mut Coordinate, bits: u64, budget: &Budget) -> Result<()> {
        budget.reserve(bits as usize, 1)?;
        budget.spend(Big::work(bits))?;
        let bracket = &coordinate.detail().bracket;
        let holds_zero = bracket.low.sign() * bracket.high.sign() <= 0;
        let target = if holds_zero { 0 } else { bracket.low.magnitude().max(bracket.high.magnitude()) } - bits as i64;
        if (&bracket.high - &bracket.low).magnitude() <= target || coordinate.narrow_rational(target - 1) {
            return Ok(());
        }
        let Some(Root { poly, degree, multiplicity, .. }) = coordinate.root else { return Ok(()) };
        let detail = coordinate.detail();
        loop {
            let precision = (bits + detail.guard_bits + 24).next_multiple_of(32);
            if detail.coefficients.0 < precision {
                let coefficients = &self.store.poly(poly).coefficients()[..=degree as usize];
                budget.reserve(coefficients.len(), precision as usize / 4)?;
                let balls = deep(|| self.enclose_all::<Big>(coefficients, precision, budget))?;
                detail.coefficients = (precision, (1..multiplicity).fold(balls, |balls, _| derivative(&balls)));
            }
            if tighten::to_width(&detail.coefficients.1, &mut detail.bracket, target, precision, budget)? {
                coordinate.update_doubles();
                return Ok(());
            }
            detail.guard_bits = 2 * detail.guard_bits + 64;
        }
    }
}
