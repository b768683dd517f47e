//! The real roots of a polynomial over a point, with their multiplicities.

use smallvec::{SmallVec, smallvec};

use super::bernstein::{Bernstein, FixedPoint};
use super::bracket::Bracket;
use super::cluster::Centring;
use super::common_root::{Pair, divide};
use super::coordinate::{Coordinate, Root};
use super::isolate::isolate;
use super::point::{Numeric, Point, derivative};
use super::{out_of_precision, precisions, tighten};
use crate::arith::{Ball, Big, Dyadic, Float, Sign};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Derived, Id, Poly};

/// Doubles cannot isolate much beyond this degree.
const MAX_FLOAT_DEGREE: usize = 64;

/// A linear polynomial whose coefficients pass this degree is worth a try with more than doubles.
const LONG_QUOTIENT: usize = 4;

pub type Roots = SmallVec<[Coordinate; 4]>;

/// A kind of ball in which roots can be isolated.
trait Isolating: Numeric + Centring {
    type Row: Bernstein<Self>;
    /// Narrows a bracket towards `bits` bits, and gives it as a coordinate and as a ball.
    fn settle(
        poly: &[Self],
        bracket: Bracket,
        bits: u64,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<(Coordinate, Self)>>;
}

impl Isolating for Float {
    type Row = Vec<Float>;

    fn settle(poly: &[Self], bracket: Bracket, _: u64, _: u64, budget: &Budget) -> Result<Option<(Coordinate, Self)>> {
        budget.spend(50 * poly.len())?;
        let is_double = |end: &Dyadic| end.sign() == 0 || (end.mantissa.bits() <= 53 && end.magnitude().abs() < 400);
        Ok((is_double(&bracket.low) && is_double(&bracket.high)).then(|| {
            let (low, high) = tighten::in_doubles(poly, (bracket.low.to_f64(), bracket.high.to_f64()), bracket.rising);
            (Coordinate { low, high, root: None, detail: None }, Self::between(&low, &high, 53))
        }))
    }
}

impl Isolating for Big {
    type Row = FixedPoint;

    fn settle(
        poly: &[Self],
        mut bracket: Bracket,
        bits: u64,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<(Coordinate, Self)>> {
        let target = bracket.low.magnitude().max(bracket.high.magnitude()) - bits as i64;
        tighten::to_width(poly, &mut bracket, target, precision, budget)?;
        let ball = Self::between(&bracket.low, &bracket.high, precision);
        Ok(Some((Coordinate::bracketed(bracket, None), ball)))
    }
}

/// What is known of a polynomial over the point before its roots are.
struct Search<'a> {
    id: Id,
    coefficients: &'a [Poly],
    with_derivative: Pair<'a>,
    /// The multiplicity of zero as a root.
    zeros: usize,
    /// Whether it is known to have a multiple root, real or not.
    repeated: bool,
}

impl Search<'_> {
    fn root(&self, mut coordinate: Coordinate, multiplicity: usize, rising: bool) -> Coordinate {
        let degree = self.coefficients.len() as u32 - 1;
        coordinate.root = Some(Root { poly: self.id, degree, multiplicity: multiplicity as u32, rising });
        coordinate.detail.iter_mut().for_each(|detail| detail.bracket.rising = rising);
        coordinate
    }
}

impl Point<'_> {
    /// The roots of a polynomial in the next variable, ascending, and its sign above them all: zero if it is nullified.
    pub fn fibre(&mut self, id: Id, budget: &Budget) -> Result<(Roots, Sign)> {
        let all = self.store.poly(id).coefficients();
        let mut floats: SmallVec<[Float; 8]> = SmallVec::new();
        for coefficient in all {
            floats.push(self.enclose(coefficient, 53, budget)?);
        }
        if let [constant, slope] = all
            && floats.iter().any(|float| !float.is_accurate())
            && all.iter().all(|coefficient| coefficient.degree() > LONG_QUOTIENT)
            && let Some((root, leading)) = self.long_quotient(id, [constant, slope], budget)?
        {
            return Ok((smallvec![root], leading));
        }
        let leading = loop {
            let Some(float) = floats.last() else { return Ok((Roots::new(), 0)) };
            let sign = match float.sign() {
                Some(sign) => sign,
                None if all[floats.len() - 1].is_zero() => 0,
                None => self
                    .derive(Derived::Coefficient(id, floats.len() - 1), budget)
                    .and_then(|c| self.product_sign(c, budget))?,
            };
            if sign != 0 {
                break sign;
            }
            floats.pop();
        };
        if let Some(roots) = by_formula(id, &floats, leading) {
            return Ok((roots, leading));
        }
        let coefficients = &all[..floats.len()];
        let stored = Some(Derived::Discriminant(id, 0)).filter(|_| coefficients.len() == all.len());
        let discriminant = stored.and_then(|derived| self.known(derived));
        let with_derivative = Pair::new(self.len(), coefficients, None, stored.filter(|_| discriminant.is_some()));
        let mut search = Search { id, coefficients, with_derivative, zeros: 0, repeated: false };
        if let [_, b, a] = floats[..]
            && self.subresultant_vanishes(&mut search.with_derivative, 0, budget)?
            && let Some(double) = a.inverse().and_then(|inverse| enclosed(b.mul(&inverse).scaled(-1).neg()))
        {
            return Ok((smallvec![search.root(double, 2, leading > 0)], leading));
        }
        while floats[search.zeros].sign().is_none() && self.coefficient_vanishes(id, search.zeros, budget)? {
            search.zeros += 1;
        }
        search.repeated = search.zeros < 2 && discriminant.is_some_and(|product| self.is_known_zero(product));
        Ok((self.search_roots(&mut search, discriminant.is_some(), budget)?, leading))
    }

    /// The root of a linear polynomial and the sign of its slope, unless a coefficient may be zero. Such walls lose many
    /// bits to cancellation, and their coefficients are dear to factor.
    fn long_quotient(&mut self, id: Id, parts: [&Poly; 2], budget: &Budget) -> Result<Option<(Coordinate, Sign)>> {
        let enough = 512 + 32 * self.store.rank(id).total_degree as u64;
        for precision in precisions(self.quotient_precision.max(128)).take_while(|&precision| precision <= enough) {
            let Some(inverse) = self.enclose::<Big>(parts[1], precision, budget)?.inverse() else { continue };
            let root = self.enclose::<Big>(parts[0], precision, budget)?.mul(&inverse).neg();
            let (Some(leading), Some(size)) = (inverse.sign(), root.magnitude_below()) else { continue };
            if root.radius_magnitude().is_none_or(|radius| radius < size - 56) {
                self.quotient_precision = precision - precision / 16;
                // The root lies strictly inside.
                let (slack, (low, high)) = (Dyadic::new(1, size - 58), root.ends());
                let bracket = Bracket {
                    low: (&low - &slack).floor(size - 60),
                    high: (&high + &slack).ceil(size - 60),
                    rising: leading > 0,
                };
                let root = Root { poly: id, degree: 1, multiplicity: 1, rising: leading > 0 };
                let mut coordinate = Coordinate::bracketed(bracket, Some(root));
                coordinate.detail().guard_bits = precision - 64;
                return Ok(Some((coordinate, leading)));
            }
        }
        self.quotient_precision = 0;
        Ok(None)
    }

    /// Isolation succeeds at some precision unless there is a multiple root. The exact test for one is put off for as
    /// long as it would cost more than trying.
    fn search_roots(&mut self, search: &mut Search, is_test_cheap: bool, budget: &Budget) -> Result<Roots> {
        let degree = search.coefficients.len() - 1;
        let in_doubles = (degree <= MAX_FLOAT_DEGREE).then_some(53);
        let test_from = if is_test_cheap || degree <= 4 { 53 } else { 256 };
        let mut is_tested = search.repeated || self.store.poly(search.id).is_univariate();
        // Descartes' rule on the coefficients themselves settles a binomial, so no subdivision costs it any bits.
        let is_binomial = search.coefficients.iter().filter(|coefficient| !coefficient.is_zero()).count() <= 2;
        let first_precision = if is_binomial { 128 } else { (2 * degree as u64 + 64).next_multiple_of(64) };
        for precision in in_doubles.into_iter().chain(precisions(first_precision)) {
            loop {
                let found = match precision {
                    53 => self.try_roots::<Float>(search, precision, budget)?,
                    _ => self.try_roots::<Big>(search, precision, budget)?,
                };
                if let Some(roots) = found {
                    return Ok(roots);
                }
                if is_tested || precision < test_from {
                    break;
                }
                (is_tested, search.repeated) =
                    (true, self.subresultant_vanishes(&mut search.with_derivative, 0, budget)?);
                if !search.repeated {
                    break;
                }
            }
        }
        out_of_precision()
    }

    fn try_roots<B: Isolating>(
        &mut self,
        search: &mut Search,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<Roots>> {
        budget.reserve(search.coefficients.len(), precision as usize)?;
        let poly = self.enclose_all::<B>(search.coefficients, precision, budget)?;
        let (mut squarefree, mut numerator) = (poly.clone(), Vec::new());
        if search.repeated {
            let operands = (poly.clone(), derivative(&poly));
            let Some(common) = self.common_factor(&mut search.with_derivative, operands, precision, budget)? else {
                return Ok(None);
            };
            squarefree = divide(&mut squarefree, &common, precision, budget)?;
            numerator = divide(&mut derivative(&poly), &common, precision, budget)?;
        }
        let without_zero = &squarefree[if search.repeated { search.zeros.min(1) } else { search.zeros }..];
        let Some(brackets) = isolate::<B, B::Row>(without_zero, precision, budget)? else { return Ok(None) };
        let negative = brackets.iter().filter(|bracket| bracket.low.sign() < 0).count();
        let mut roots = Roots::new();
        for (index, bracket) in brackets.into_iter().enumerate() {
            let rising = bracket.rising != (index < negative && search.zeros % 2 == 1);
            let bits = if search.repeated { precision / 2 } else { 56 };
            let Some((coordinate, x)) = B::settle(without_zero, bracket, bits, precision, budget)? else {
                return Ok(None);
            };
            budget.spend(8 * poly.len() * B::work(precision))?;
            let nature =
                if search.repeated { multiplicity(&x, &poly, &numerator, &squarefree) } else { Some((1, rising)) };
            let Some((multiplicity, rising)) = nature else { return Ok(None) };
            roots.push(search.root(coordinate, multiplicity, rising));
        }
        if search.zeros > 0 {
            roots.insert(negative, search.root(Coordinate::double(0.0), search.zeros, true));
        }
        Ok(Some(roots))
    }
}

/// The multiplicity `m` of the root in `x`, which is the residue there of `poly' / poly = numerator / squarefree`, and
/// whether derivative `m - 1` rises. That derivative is then monotonic on `x`.
fn multiplicity<B: Ball>(x: &B, poly: &[B], numerator: &[B], squarefree: &[B]) -> Option<(usize, bool)> {
    let residue = x.horner(numerator).mul(&x.horner(&derivative(squarefree)).inverse()?);
    let side = |integer: i32| residue.sub(&B::small(integer)).sign();
    let m = (1..poly.len() as i32).find(|&m| side(m + 1) == Some(-1)).filter(|&m| side(m - 1) == Some(1))?;
    let slope = x.horner(&(1..m).fold(derivative(poly), |poly, _| derivative(&poly))).sign()?;
    Some((m as usize, slope > 0))
}

#[inline]
fn enclosed(ball: Float) -> Option<Coordinate> {
    let (low, high) = ball.ends();
    low.is_finite().then_some(Coordinate { low, high, root: None, detail: None })
}

/// Degrees up to two, where doubles show the roots to be simple.
#[inline]
fn by_formula(poly: Id, coefficients: &[Float], leading: Sign) -> Option<Roots> {
    let degree = coefficients.len() as u32 - 1;
    let simple = |ball: Float, rising: bool| {
        Some(Coordinate { root: Some(Root { poly, degree, multiplicity: 1, rising }), ..enclosed(ball)? })
    };
    match coefficients {
        [_] => Some(Roots::new()),
        [b, a] => Some(smallvec![simple(b.mul(&a.inverse()?).neg(), leading > 0)?]),
        [c, b, a] => {
            let discriminant = b.mul(b).sub(&a.mul(c).scaled(2));
            if discriminant.sign()? < 0 {
                return Some(Roots::new());
            }
            // Of the two forms of each root, the one without cancellation.
            let root = if b.middle < 0.0 { discriminant.sqrt() } else { discriminant.sqrt().neg() };
            let half = root.sub(b).scaled(-1);
            let (x, y) = (half.mul(&a.inverse()?), c.mul(&half.inverse()?));
            let (x, y) = if x.middle < y.middle { (x, y) } else { (y, x) };
            let (lower, upper) = (simple(x, leading < 0)?, simple(y, leading > 0)?);
            (lower.high < upper.low).then(|| smallvec![lower, upper])
        }
        _ => None,
    }
}
