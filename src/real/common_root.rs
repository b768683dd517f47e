//! The gcd of two polynomials over a point: Euclid's algorithm on balls, in which subresultants say what is zero.
//!
//! Degree `j` occurs in the remainder sequence exactly if principal subresultant coefficient `j` is not zero.

use smallvec::SmallVec;

use super::point::{Numeric, Point, derivative};
use super::{out_of_precision, precisions};
use crate::arith::{Ball, Big, Float};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Derived, Poly, discriminant, gcd, subresultant};

/// Two polynomials in variable `level`, as coefficients of which the last does not vanish at the point.
pub(super) struct Pair<'a> {
    level: usize,
    f: &'a [Poly],
    /// `None` stands for the derivative of `f`.
    g: Option<&'a [Poly]>,
    /// Their resultant in the store, if its subresultants apply.
    stored: Option<Derived>,
    answers: SmallVec<[(usize, bool); 4]>,
    exact_degree: Option<usize>,
}

impl<'a> Pair<'a> {
    pub fn new(level: usize, f: &'a [Poly], g: Option<&'a [Poly]>, stored: Option<Derived>) -> Self {
        Self { level, f, g, stored, answers: SmallVec::new(), exact_degree: None }
    }

    fn answer(&self, index: usize) -> Option<bool> {
        let asked = self.answers.iter().find(|answer| answer.0 == index).map(|answer| answer.1);
        asked.or(self.exact_degree.filter(|&degree| index <= degree).map(|degree| index < degree))
    }
}

/// Leaves the remainder by a monic divisor in `poly`, and returns the quotient.
pub(super) fn divide<B: Ball>(poly: &mut Vec<B>, divisor: &[B], precision: u64, budget: &Budget) -> Result<Vec<B>> {
    let degree = divisor.len() - 1;
    for top in (degree..poly.len()).rev() {
        budget.spend(2 * degree * B::work(precision))?;
        let quotient = poly[top].neg();
        poly[top - degree..top].iter_mut().zip(divisor).for_each(|(x, y)| *x = x.add(&quotient.mul(y)));
    }
    Ok(poly.split_off(degree.min(poly.len())))
}

impl Point<'_> {
    /// Whether principal subresultant coefficient `index` vanishes.
    pub(super) fn subresultant_vanishes(&mut self, pair: &mut Pair, index: usize, budget: &Budget) -> Result<bool> {
        if let Some(answer) = pair.answer(index) {
            return Ok(answer);
        }
        let stored = pair.stored.map(|derived| match derived {
            Derived::Resultant(a, b, _) => Derived::Resultant(a, b, index),
            Derived::Discriminant(id, _) | Derived::Coefficient(id, _) => Derived::Discriminant(id, index),
        });
        let answer = match stored {
            Some(derived) => self.derive(derived, budget).and_then(|product| self.product_vanishes(product, budget))?,
            None => self.own_subresultant_vanishes(pair, index, budget)?,
        };
        pair.answers.push((index, answer));
        Ok(answer)
    }

    fn own_subresultant_vanishes(&mut self, pair: &mut Pair, index: usize, budget: &Budget) -> Result<bool> {
        let f = Poly::new(pair.level, Poly::copy_all(pair.f, budget)?);
        let (f, g) = match pair.g {
            Some(g) => (f, Poly::new(pair.level, Poly::copy_all(g, budget)?)),
            None => (self.reduce(&f, budget)?, Poly::ZERO),
        };
        if f.is_univariate() && g.is_univariate() {
            let g = if g.is_zero() { f.derivative(pair.level, budget)? } else { g.copy(budget)? };
            let degree = *pair.exact_degree.insert(gcd(&f, &g, budget)?.degree());
            if index <= degree {
                return Ok(index < degree);
            }
        }
        let compute = |f: &Poly, g: &Poly| {
            Ok(vec![if g.is_zero() { discriminant(f, index, budget)? } else { subresultant(f, g, index, budget)? }])
        };
        let is_small = f.term_count() + g.term_count() < 16;
        let value =
            if is_small { compute(&f, &g)?.into() } else { self.store.scratch((f, g, index), budget, compute)? };
        if value[0].is_univariate() || value[0].total_degree() < 6 {
            return self.is_zero(&value[0], budget);
        }
        // Factoring keeps the degrees from squaring at each level of the tower.
        for factor in self.factors(value[0].copy(budget)?, budget)?.iter() {
            if self.is_zero(factor, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The monic gcd, given the pair's coefficients as balls; `None` asks for more precision.
    pub(super) fn common_factor<B: Ball>(
        &mut self,
        pair: &mut Pair,
        (f, g): (Vec<B>, Vec<B>),
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<B>>> {
        let (mut a, mut b) = if f.len() < g.len() { (g, f) } else { (f, g) };
        // A subresultant of large polynomials costs more than trying again with more than doubles.
        let may_ask = precision > 53 || a.len() <= 6;
        loop {
            let Some((inverse, is_accurate)) =
                b.pop().and_then(|leading| Some((leading.inverse()?, leading.is_accurate())))
            else {
                return Ok(None);
            };
            b.iter_mut().for_each(|c| *c = c.mul(&inverse));
            b.push(B::small(1));
            divide(&mut a, &b, precision, budget)?;
            while a.last().is_some_and(|leading| leading.sign().is_none()) {
                let index = a.len() - 1;
                let is_worth_asking = index == 0 || (may_ask && is_accurate) || pair.answer(index).is_some();
                if !is_worth_asking || !self.subresultant_vanishes(pair, index, budget)? {
                    return Ok(None);
                }
                a.pop();
            }
            if a.is_empty() {
                return Ok(Some(b));
            }
            std::mem::swap(&mut a, &mut b);
        }
    }

    /// Whether the coordinate at the pair's level, a root of `f` of this multiplicity, is a root of `g` too.
    pub(super) fn is_common_root(&mut self, pair: &mut Pair, multiplicity: u32, budget: &Budget) -> Result<bool> {
        if !self.subresultant_vanishes(pair, 0, budget)? {
            return Ok(false);
        }
        if pair.f.len() - 1 == multiplicity as usize {
            return Ok(true);
        }
        if let Some(answer) = self.try_common_root::<Float>(pair, multiplicity, 53, budget)? {
            return Ok(answer);
        }
        for precision in precisions(128) {
            if let Some(answer) = self.try_common_root::<Big>(pair, multiplicity, precision, budget)? {
                return Ok(answer);
            }
        }
        out_of_precision()
    }

    /// Either `g` is not zero there, or dividing `f` by the gcd lowers the multiplicity. Enough precision shows which.
    fn try_common_root<B: Numeric>(
        &mut self,
        pair: &mut Pair,
        multiplicity: u32,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let x = B::coordinate(self, pair.level, precision, budget)?;
        let g = self.enclose_all::<B>(pair.g.unwrap_or_default(), precision, budget)?;
        if x.horner(&g).sign().is_some() {
            return Ok(Some(false));
        }
        let mut f = self.enclose_all::<B>(pair.f, precision, budget)?;
        let Some(common) = self.common_factor(pair, (f.clone(), g), precision, budget)? else { return Ok(None) };
        let cofactor = divide(&mut f, &common, precision, budget)?;
        let mut derivatives =
            std::iter::successors(Some(cofactor), |poly| Some(derivative(poly))).take(multiplicity as usize);
        Ok(derivatives.any(|poly| x.horner(&poly).sign().is_some()).then_some(true))
    }
}
