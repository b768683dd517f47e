//! Exact zero tests in a tower of algebraic coordinates, with no primitive element.

use std::sync::Arc;

use super::common_root::Pair;
use super::coordinate::Exact;
use super::point::Point;
use super::{out_of_precision, precisions};
use crate::arith::{Ball, Big, Dyadic, Float, Rational};
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::poly::{Derived, Id, Poly, factor};

/// Reducing by a minimal polynomial of higher degree lengthens the coefficients more than it saves.
const MAX_REDUCING_DEGREE: usize = 8;
const MANY_TERMS: usize = 30;

impl Point<'_> {
    /// Decides a zero from the projection's own resultant where there is one, since its factors' signs are known.
    pub(super) fn stored_vanishes(&mut self, id: Id, budget: &Budget) -> Result<bool> {
        let (poly, level) = (self.store.poly(id), self.store.level(id));
        let Some(root) = self.coordinates[level].root else { return self.exactly_zero(poly, budget) };
        let defining = self.store.poly(root.poly);
        // Distinct irreducible polynomials in one variable share no root.
        if root.poly == id || (poly.is_univariate() && defining.is_univariate()) {
            return Ok(root.poly == id);
        }
        let derived = Derived::resultant(root.poly, id, 0);
        if let Some(resultant) = self.known(derived) {
            if !self.product_vanishes(resultant, budget)? {
                return Ok(false);
            }
            let degree = match self.degree(id, budget)? {
                None => return Ok(true),
                Some(0) => return Ok(false),
                Some(degree) => degree,
            };
            // Subresultants specialise as long as one of the two keeps its degree.
            if degree == poly.degree() || root.degree as usize == defining.degree() {
                let (f, g) = (&defining.coefficients()[..=root.degree as usize], &poly.coefficients()[..=degree]);
                return self.is_common_root(
                    &mut Pair::new(level, f, Some(g), Some(derived)),
                    root.multiplicity,
                    budget,
                );
            }
        }
        self.exactly_zero(poly, budget)
    }

    /// The degree over the coordinates below the main variable; `None` if the polynomial is nullified there.
    pub fn degree(&mut self, id: Id, budget: &Budget) -> Result<Option<usize>> {
        for (exponent, coefficient) in self.store.poly(id).coefficients().iter().enumerate().rev() {
            if coefficient.is_nonzero_constant() || !self.coefficient_vanishes(id, exponent, budget)? {
                return Ok(Some(exponent));
            }
        }
        Ok(None)
    }

    pub(super) fn coefficient_vanishes(&mut self, id: Id, exponent: usize, budget: &Budget) -> Result<bool> {
        let coefficient = &self.store.poly(id).coefficients()[exponent];
        if coefficient.variable().is_none() || self.enclose::<Float>(coefficient, 53, budget)?.sign().is_some() {
            return Ok(coefficient.is_zero());
        }
        let product = self.derive(Derived::Coefficient(id, exponent), budget)?;
        self.product_vanishes(product, budget)
    }

    /// Whether any polynomial in the coordinates vanishes.
    pub fn is_zero(&mut self, poly: &Poly, budget: &Budget) -> Result<bool> {
        if poly.variable().is_none() || self.enclose::<Float>(poly, 53, budget)?.sign().is_some() {
            return Ok(poly.is_zero());
        }
        deep(|| self.exactly_zero(poly, budget))
    }

    fn exactly_zero(&mut self, poly: &Poly, budget: &Budget) -> Result<bool> {
        // A large polynomial often loses all of a double's bits, and is dear to reduce.
        if poly.term_count() > MANY_TERMS && self.enclose::<Big>(poly, 192, budget)?.sign().is_some() {
            return Ok(false);
        }
        if let Some(vanishes) = self.vanishes_on_system(poly, budget)? {
            return Ok(vanishes);
        }
        let poly = self.reduce(poly, budget)?;
        let Some(level) = poly.variable() else { return Ok(poly.is_zero()) };
        let Exact::Root(defining, multiplicity) = self.exact(level, budget)? else {
            return Err(Error::internal("a rational coordinate was not substituted"));
        };
        if poly.is_univariate() && defining.is_univariate() {
            return Ok(poly.try_divide(&defining, budget)?.is_some());
        }
        // Before paying for a resultant, allow for the cancellation that a value of this size is likely to have.
        let is_small = poly.degree() * defining.degree() <= 4 && poly.term_count() + defining.term_count() < 24;
        let enough = if is_small { 0 } else { 128 + 2 * poly.height_bits() + 8 * poly.total_degree() as u64 };
        for precision in precisions(128).take_while(|&precision| precision <= enough) {
            if self.enclose::<Big>(&poly, precision, budget)?.sign().is_some() {
                return Ok(false);
            }
        }
        let mut coefficients = poly.coefficients();
        while let [rest @ .., leading] = coefficients {
            if !self.is_zero(leading, budget)? {
                break;
            }
            coefficients = rest;
        }
        if coefficients.len() < 2 {
            return Ok(coefficients.is_empty());
        }
        self.is_common_root(
            &mut Pair::new(level, defining.coefficients(), Some(coefficients), None),
            multiplicity,
            budget,
        )
    }

    /// A smaller polynomial that agrees with a non-zero multiple of this one at the point, in the variables it has.
    pub(super) fn reduce(&mut self, poly: &Poly, budget: &Budget) -> Result<Poly> {
        self.reduce_below(poly, self.len(), budget)
    }

    pub(super) fn reduce_below(&mut self, poly: &Poly, end: usize, budget: &Budget) -> Result<Poly> {
        let mut minimal = Vec::new();
        for (level, &degree) in poly.degrees().iter().enumerate().take(end).filter(|(_, degree)| **degree > 0) {
            if self.rationals[level].is_none()
                && let Exact::Root(defining, _) = self.exact(level, budget)?
                && defining.degree() <= degree.min(MAX_REDUCING_DEGREE)
                && defining.is_univariate()
            {
                minimal.push((degree - defining.degree() + 1, defining));
            }
        }
        let mut poly = poly.specialise(&self.rationals[..end], budget)?;
        for (steps, defining) in minimal {
            poly = poly.pseudo_remainder(&defining, steps, budget)?;
        }
        if poly.variable().is_some() { poly.without_integer_content(budget) } else { Ok(poly) }
    }

    /// The exact description of a coordinate. It depends on the point alone, not on how far it has been refined.
    pub(super) fn exact(&mut self, level: usize, budget: &Budget) -> Result<Exact> {
        let coordinate = &self.coordinates[level];
        let exact = match coordinate.detail.as_ref().and_then(|detail| detail.exact.clone()) {
            Some(exact) => exact,
            None if coordinate.root.is_none() => Exact::Rational(Rational::from(&Dyadic::from_f64(coordinate.low))),
            None => {
                let exact = deep(|| self.describe_root(level, budget))?;
                self.coordinates[level].detail().exact = Some(exact.clone());
                exact
            }
        };
        if let Exact::Rational(value) = &exact {
            self.rationals[level] = Some(value.clone());
        }
        Ok(exact)
    }

    fn describe_root(&mut self, level: usize, budget: &Budget) -> Result<Exact> {
        let coordinate = &self.coordinates[level];
        let holds_zero = coordinate.low <= 0.0 && coordinate.high >= 0.0;
        let root = coordinate.root.ok_or_else(|| Error::internal("a root has no polynomial"))?;
        let (stored, mut multiplicity) = (self.store.poly(root.poly), root.multiplicity);
        let mut poly = self.reduce_below(&stored.truncated(root.degree as usize, budget)?, level, budget)?;
        if multiplicity > 1 && root.degree - multiplicity < 2 {
            poly = (1..multiplicity).try_fold(poly, |poly, _| poly.derivative(level, budget))?;
            multiplicity = 1;
        }
        if !poly.is_univariate() {
            return Ok(if holds_zero && self.is_at_zero(level, &poly, budget)? {
                Exact::Rational(num_bigint::BigInt::ZERO.into())
            } else {
                Exact::Root(Arc::new(poly), multiplicity)
            });
        }
        if poly.degree() > 1 && !stored.is_univariate() {
            let factors = self.factors(poly, budget)?;
            poly = self.only_vanishing(&factors, budget)?.copy(budget)?;
        }
        Ok(match poly.coefficients() {
            [Poly::Constant(constant), Poly::Constant(slope)] => {
                Exact::Rational(Rational::new(&-constant, slope, budget)?)
            }
            _ => Exact::Root(Arc::new(poly), 1),
        })
    }

    /// Whether a root is zero: either it moves away from zero, or the polynomial's other roots do from it.
    fn is_at_zero(&mut self, level: usize, poly: &Poly, budget: &Budget) -> Result<bool> {
        let mut rest = poly.coefficients();
        while self.is_zero(&rest[0], budget)? {
            rest = &rest[1..];
        }
        if rest.len() == poly.coefficients().len() || rest.len() == 1 {
            return Ok(rest.len() < poly.coefficients().len());
        }
        let candidates =
            [Poly::univariate(level, [0.into(), 1.into()]), Poly::new(level, Poly::copy_all(rest, budget)?)];
        Ok(std::ptr::eq(self.only_vanishing(&candidates, budget)?, &candidates[0]))
    }

    /// The distinct irreducible factors, remembered if they take long to find.
    pub(super) fn factors(&self, poly: Poly, budget: &Budget) -> Result<Arc<[Poly]>> {
        let compute =
            |poly: &Poly, _: &Poly| Ok(factor(poly, budget)?.into_iter().map(|factor| factor.0).collect::<Vec<_>>());
        if poly.term_count() < 4 {
            Ok(compute(&poly, &poly)?.into())
        } else {
            self.store.scratch((poly, Poly::ZERO, usize::MAX), budget, compute)
        }
    }

    /// Of polynomials of which exactly one vanishes, that one.
    fn only_vanishing<'p>(&mut self, polys: &'p [Poly], budget: &Budget) -> Result<&'p Poly> {
        let mut left: Vec<&Poly> = polys.iter().collect();
        for precision in std::iter::once(53).chain(precisions(128)) {
            for index in (0..left.len()).rev() {
                if let [only] = left[..] {
                    return Ok(only);
                }
                let sign = match precision {
                    53 => self.enclose::<Float>(left[index], precision, budget)?.sign(),
                    _ => self.enclose::<Big>(left[index], precision, budget)?.sign(),
                };
                if sign.is_some() {
                    left.remove(index);
                }
            }
        }
        out_of_precision()
    }

    /// The first partial derivative, in lexicographic order, that is not nullified below its main variable `level`.
    /// Over the point it is a multiple of the polynomial's Lazard evaluation.
    pub fn lazard_derivative(&mut self, poly: &Poly, level: usize, budget: &Budget) -> Result<Poly> {
        let mut poly = poly.copy(budget)?;
        for variable in 0..level {
            while self.is_nullified_by(&poly, variable + 1, budget)? {
                poly = poly.derivative(variable, budget)?;
            }
        }
        Ok(poly)
    }

    /// Whether substituting the first `count` coordinates leaves the zero polynomial.
    fn is_nullified_by(&mut self, poly: &Poly, count: usize, budget: &Budget) -> Result<bool> {
        if poly.variable() < Some(count) {
            return self.is_zero(poly, budget);
        }
        for coefficient in poly.coefficients().iter().rev() {
            if !self.is_nullified_by(coefficient, count, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
