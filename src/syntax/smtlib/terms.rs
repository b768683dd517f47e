//! Real terms, and what SMT-LIB makes of a quotient by zero.

use super::context::is_true;
use super::real_value::RealValue;
use super::translate::Translator;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Exponent, Expr, Namer, Piecewise, Signs};
use crate::poly::Sparse;

impl Namer for Translator<'_> {
    fn budget(&self) -> &Budget {
        self.budget
    }

    fn define(&mut self, define: impl FnOnce(&Sparse, &Budget) -> Result<Expr>) -> Result<usize> {
        let variable = self.context.hidden_variable()?;
        self.define_latest(define(&Sparse::variable(variable), self.budget)?);
        Ok(variable)
    }
}

impl Translator<'_> {
    pub fn compare(&mut self, a: &RealValue, b: &RealValue, signs: Signs) -> Result<Expr> {
        let difference = self.add(a, &b.negated())?;
        let exact = difference.value.has_signs(signs)?;
        if difference.doubt.as_constant() == Some(false) {
            return Ok(exact);
        }
        let unspecified = is_true(self.context.relaxation()?.switch).and(&difference.doubt)?;
        unspecified.and(&Expr::unspecified())?.or(&unspecified.negation()?.and(&exact)?)
    }

    pub(super) fn add(&mut self, a: &RealValue, b: &RealValue) -> Result<RealValue> {
        Ok(RealValue { value: a.value.add(&b.value, self)?, doubt: a.doubt.or(&b.doubt)? })
    }

    pub(super) fn multiply(&mut self, a: &RealValue, b: &RealValue) -> Result<RealValue> {
        Ok(RealValue { value: a.value.multiply(&b.value, self)?, doubt: a.doubt.or(&b.doubt)? })
    }

    /// The standard has no such power, so it means what it does in infix.
    pub(super) fn raise(
        &mut self,
        base: &RealValue,
        Exponent { numerator, denominator }: Exponent,
    ) -> Result<RealValue> {
        let mut value = base.value.clone();
        if denominator > 1 {
            let radical = Sparse::variable(value.radical(denominator, self)?);
            value = Piecewise::from(radical).within(&value.has_signs(Signs::AT_LEAST)?)?;
        }
        Ok(RealValue { value: value.power(numerator, self.budget)?, doubt: base.doubt.clone() })
    }

    /// `is_local` tells whether the dividend may depend on a quantified variable.
    pub(super) fn divide(&mut self, a: &RealValue, b: &RealValue, is_local: bool) -> Result<RealValue> {
        let (quotient, doubt) = (a.value.multiply(&b.value.power(-1, self.budget)?, self)?, a.doubt.or(&b.doubt)?);
        let by_zero = b.value.has_signs(Signs::EQUAL)?;
        if by_zero.as_constant() == Some(false) {
            return Ok(RealValue { value: quotient, doubt });
        }
        let unspecified = if is_local { self.chosen_quotient(a)? } else { self.quotient_by_zero(a)? };
        let value =
            Piecewise::choose(&by_zero, &unspecified.value, &quotient, a.value.domain.and(&b.value.domain)?, self)?;
        Ok(RealValue { value, doubt: if is_local { doubt.or(&by_zero)? } else { doubt } })
    }

    /// One function that `x / 0` could be, which can be written out under a quantifier: the quotients that were known
    /// when it was first needed, and 0 elsewhere.
    fn chosen_quotient(&mut self, dividend: &RealValue) -> Result<RealValue> {
        let (known, mut value) = (self.context.relaxation()?.quotients, RealValue::polynomial(Sparse::integer(0)));
        for index in 0..known {
            let (other, variable) = self.context.quotients_by_zero[index].clone();
            let is_equal = self.compare(dividend, &other, Signs::EQUAL)?;
            value = self.choose(&is_equal, &RealValue::polynomial(Sparse::variable(variable)), &value)?;
        }
        Ok(value)
    }

    /// The standard makes `x / 0` an unspecified function of `x`. Each value of it is a variable, and equal dividends
    /// have equal values (Ackermann's reduction).
    fn quotient_by_zero(&mut self, dividend: &RealValue) -> Result<RealValue> {
        let is_same = |other: &RealValue| {
            other.address() == dividend.address()
                || other.as_polynomial().is_some_and(|p| Some(p) == dividend.as_polynomial())
        };
        if let Some((_, variable)) = self.context.quotients_by_zero.iter().find(|entry| is_same(&entry.0)) {
            return Ok(RealValue::polynomial(Sparse::variable(*variable)));
        }
        // The value is the same under every quantifier, so it is defined outside them all.
        let binders = std::mem::take(&mut self.binders);
        let variable = self.context.hidden_variable()?;
        let value = RealValue::polynomial(Sparse::variable(variable));
        for (other, other_variable) in self.context.quotients_by_zero.clone() {
            let same_value =
                self.compare(&value, &RealValue::polynomial(Sparse::variable(other_variable)), Signs::EQUAL)?;
            let law = self.compare(dividend, &other, Signs::EQUAL)?.implies(&same_value)?;
            self.context.definitions.push(law);
        }
        if let Some(relaxed) = self.context.relaxed {
            let chosen = self.chosen_quotient(dividend)?;
            let law = is_true(relaxed.switch).or(&self.compare(&value, &chosen, Signs::EQUAL)?)?;
            self.context.definitions.push(law);
        }
        self.binders = binders;
        self.context.quotients_by_zero.push((dividend.clone(), variable));
        Ok(value)
    }

    pub(super) fn choose(&mut self, condition: &Expr, a: &RealValue, b: &RealValue) -> Result<RealValue> {
        let domain = match (&a.value.domain, &b.value.domain) {
            (first, second) if first.as_constant() == Some(true) && second.as_constant() == Some(true) => first.clone(),
            (first, second) => condition.implies(first)?.and(&condition.or(second)?)?,
        };
        Ok(RealValue {
            value: Piecewise::choose(condition, &a.value, &b.value, domain, self)?,
            doubt: a.doubt.or(&b.doubt)?,
        })
    }
}
