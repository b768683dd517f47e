//! One coordinate of a point: a rational, or a root of a polynomial over the coordinates below it.

use std::sync::Arc;

use super::bracket::Bracket;
use crate::arith::{Big, Dyadic, Rational};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Id, Poly, Store};

#[derive(Clone, Debug, Default)]
pub struct Coordinate {
    /// Bounds in doubles. Until there is a detail they are also the bracket; if they meet, they are the value.
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) root: Option<Root>,
    /// Most coordinates never need more than doubles.
    pub(super) detail: Option<Box<Detail>>,
}

/// The bracket isolates a simple root of derivative `multiplicity - 1` of the polynomial.
#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub poly: Id,
    /// Over the point below, where leading coefficients may vanish.
    pub degree: u32,
    pub multiplicity: u32,
    pub rising: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Detail {
    pub bracket: Bracket,
    pub exact: Option<Exact>,
    /// Bits that evaluating the polynomial is known to lose.
    pub guard_bits: u64,
    /// Those of the derivative that the bracket is for, with their precision.
    pub coefficients: (u64, Vec<Big>),
}

#[derive(Clone, Debug)]
pub(super) enum Exact {
    Rational(Rational),
    /// A polynomial in this coordinate and irrational ones below it, whose leading coefficient does not vanish there,
    /// and the multiplicity of the root. If it is univariate, it is irreducible.
    Root(Arc<Poly>, u32),
}

impl Coordinate {
    pub(super) fn double(value: f64) -> Self {
        Self { low: value, high: value, root: None, detail: None }
    }

    pub fn rational(value: Rational) -> Self {
        let floor = Dyadic::new(num_integer::Integer::div_floor(&value.numerator, &value.denominator), 0);
        let bracket = Bracket { high: &floor + &Dyadic::new(1, 0), low: floor, rising: true };
        let mut coordinate = Self::bracketed(bracket, None);
        coordinate.detail().exact = Some(Exact::Rational(value));
        coordinate.narrow_rational(-64);
        coordinate
    }

    pub(super) fn bracketed(bracket: Bracket, root: Option<Root>) -> Self {
        let (low, high) = (bracket.low.f64_below(), bracket.high.f64_above());
        Self { low, high, root, detail: Some(Box::new(Detail { bracket, ..Detail::default() })) }
    }

    pub(super) fn detail(&mut self) -> &mut Detail {
        self.detail.get_or_insert_with(|| {
            let (low, high) = (Dyadic::from_f64(self.low), Dyadic::from_f64(self.high));
            let bracket = Bracket { low, high, rising: self.root.is_none_or(|root| root.rising) };
            Box::new(Detail { bracket, ..Detail::default() })
        })
    }

    pub(super) fn update_doubles(&mut self) {
        if let Some(detail) = &self.detail {
            (self.low, self.high) = (detail.bracket.low.f64_below(), detail.bracket.high.f64_above());
        }
    }

    /// If the value is known to be rational, narrows the bracket to `2^unit` and says so.
    pub(super) fn narrow_rational(&mut self, unit: i64) -> bool {
        let Detail { bracket, exact: Some(Exact::Rational(value)), .. } = self.detail() else { return false };
        let unit = unit.min(0);
        let (floor, rest) = num_integer::Integer::div_mod_floor(&(&value.numerator << -unit), &value.denominator);
        bracket.high = Dyadic::new(&floor + u8::from(rest.bits() > 0), unit);
        bracket.low = Dyadic::new(floor, unit);
        self.update_doubles();
        true
    }

    /// Whether the present bounds already show this coordinate to be the smaller.
    #[inline]
    pub(super) fn is_clearly_below(&mut self, other: &mut Self) -> bool {
        self.high < other.low
            || (self.low < other.high
                && (self.detail.is_some() || other.detail.is_some())
                && self.detail().bracket.high < other.detail().bracket.low)
    }

    /// Whether it was given as a rational, and not found as a root.
    pub fn is_plainly_rational(&self) -> bool {
        self.root.is_none()
    }

    /// Whether it is a rational function of the coordinates below it, by the way that it was found.
    pub fn is_linear(&self) -> bool {
        self.root.is_none_or(|root| root.degree == 1)
    }

    /// The same number over a point that has `offset` more coordinates at its bottom, and another store.
    pub fn raised(&self, offset: usize, from: &Store, to: &Store, budget: &Budget) -> Result<Self> {
        let mut raised = self.clone();
        if let Some(root) = &mut raised.root {
            let mut terms = from.poly(root.poly).terms(budget)?;
            terms.iter_mut().flat_map(|term| &mut term.0).for_each(|(level, _)| *level += offset as u32);
            root.poly = to.intern(Poly::from_terms(terms, budget)?);
        }
        if let Some(detail) = &mut raised.detail {
            detail.exact.take_if(|exact| matches!(exact, Exact::Root(..)));
        }
        Ok(raised)
    }

    pub fn multiplicity(&self) -> u32 {
        self.root.map_or(0, |root| root.multiplicity)
    }
}
