//! Radicals. An atom with only one of them mostly needs no auxiliary.

use super::Lowering;
use crate::error::Result;
use crate::formula::{Expr, Node, Piecewise, Signs, Term};
use crate::poly::Sparse;

/// Above this degree, only single terms are raised to it.
const MAX_EXPANDED_DEGREE: u32 = 4;

impl Lowering<'_> {
    /// The auxiliary for a root of a term with this value. Its domain is left to the caller.
    pub(super) fn radical(&mut self, base: &Term, value: &Piecewise, degree: u32) -> Result<Piecewise> {
        let key = (self.number(base)?, degree);
        if !self.radicals.contains_key(&key) {
            let auxiliary = value.radical(degree, self)?;
            self.auxiliaries[auxiliary - self.count].radical = Some((value.clone(), degree));
            self.radicals.insert(key, auxiliary);
        }
        Ok(Sparse::variable(self.radicals[&key]).into())
    }

    /// An atom may change its truth where its radical is undefined, since the comparison's domain masks it there.
    pub(super) fn without_lone_radicals(&mut self, compared: &Expr) -> Result<Expr> {
        if self.radicals.is_empty() {
            return Ok(compared.clone());
        }
        let budget = self.budget;
        let mut change = |part: &Expr| {
            let Node::Atom(poly, signs) = part.node() else { return Ok(part.clone()) };
            Ok(self.without_radical(poly, *signs)?.unwrap_or_else(|| part.clone()))
        };
        compared.mapped(&mut change, budget)
    }

    /// For a polynomial that is `a + b r^i` in its only auxiliary `r`, once `r^degree` is replaced by the radicand.
    fn without_radical(&mut self, poly: &Sparse, signs: Signs) -> Result<Option<Expr>> {
        let degrees = poly.degrees();
        let &[(variable, _)] = &degrees[degrees.partition_point(|power| power.0 < self.count)..] else {
            return Ok(None);
        };
        let auxiliary = self.auxiliary(variable);
        let Some((radicand, degree)) = auxiliary.radical.clone().filter(|_| auxiliary.height == 1) else {
            return Ok(None);
        };
        let (coefficients, step) = (poly.coefficients_in(variable, self.budget)?, degree as usize);
        let exponents = (0..coefficients.len()).filter(|&exponent| !coefficients[exponent].terms().is_empty());
        let mut residues = exponents.map(|exponent| exponent % step).filter(|&residue| residue > 0);
        let residue = residues.next();
        let is_small = degree <= MAX_EXPANDED_DEGREE || (poly.terms().len() <= 2 && coefficients.len() <= step);
        if residues.any(|other| Some(other) != residue) || !is_small {
            return Ok(None);
        }
        let a = self.at_radicand(&coefficients, step, &radicand)?;
        let Some(residue) = residue else { return a.has_signs(signs).map(Some) };
        let b = self.at_radicand(&coefficients[residue..], step, &radicand)?;
        let raised =
            b.power(degree as i32, self.budget)?.multiply(&radicand.power(residue as i32, self.budget)?, self)?;
        let own = a.power(degree as i32, self.budget)?;
        if degree % 2 == 1 {
            // An odd power is increasing.
            return own.add(&raised, self)?.has_signs(signs).map(Some);
        }
        let norm = own.add(&raised.negated(), self)?;
        sum_has_signs(&a, &b, &norm, signs).map(Some)
    }

    /// The polynomial with every `step`-th of these coefficients, by Horner's rule.
    fn at_radicand(&mut self, coefficients: &[Sparse], step: usize, radicand: &Piecewise) -> Result<Piecewise> {
        let mut descending = coefficients.iter().step_by(step).rev().cloned().map(Piecewise::from);
        let leading = descending.next().unwrap_or_else(|| Sparse::integer(0).into());
        descending.try_fold(leading, |sum, coefficient| sum.multiply(radicand, self)?.add(&coefficient, self))
    }
}

/// The sign of `a + b s` for `s >= 0`, where `norm` has the sign of `|a| - |b s|`.
fn sum_has_signs(a: &Piecewise, b: &Piecewise, norm: &Piecewise, signs: Signs) -> Result<Expr> {
    if signs.contains(-1) == signs.contains(1) {
        let opposed = |signs: Signs| a.has_signs(signs)?.and(&b.has_signs(signs.times(Signs::LESS))?);
        let is_zero = norm.has_signs(Signs::EQUAL)?.and(&opposed(Signs::AT_MOST)?.or(&opposed(Signs::AT_LEAST)?)?)?;
        return if signs == Signs::EQUAL { Ok(is_zero) } else { is_zero.negation() };
    }
    if signs.contains(0) {
        return sum_has_signs(a, b, norm, signs.complement())?.negation();
    }
    let (a_agrees, b_opposes) = (a.has_signs(signs)?, b.has_signs(signs.times(Signs::LESS))?);
    let a_prevails = b_opposes.and(&a_agrees)?.and(&norm.has_signs(Signs::GREATER)?)?;
    b_opposes.negation()?.and(&a_agrees.or(&norm.has_signs(Signs::LESS)?)?)?.or(&a_prevails)
}
