//! Real terms. They mean what they do in infix, but for what SMT-LIB makes of a quotient by zero.

use super::context::is_true;
use super::real_value::RealValue;
use super::translate::Translator;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Expr, Namer, Operator, Piecewise, Signs};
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
        let difference = self.lower(&Operator::Sum, &[a, &b.negated()])?;
        let exact = difference.value.has_signs(signs)?;
        if difference.doubt.as_constant() == Some(false) {
            return Ok(exact);
        }
        let unspecified = is_true(self.context.relaxation()?.switch).and(&difference.doubt)?;
        unspecified.and(&Expr::unspecified())?.or(&unspecified.negation()?.and(&exact)?)
    }

    pub(super) fn lower(&mut self, operator: &Operator, operands: &[&RealValue]) -> Result<RealValue> {
        let values: Vec<Piecewise> = operands.iter().map(|operand| operand.value.clone()).collect();
        let radical = |namer: &mut Self, degree| Ok(Sparse::variable(values[0].radical(degree, namer)?).into());
        let value = Piecewise::apply(operator, &values, self, radical)?;
        let doubt = operands[1..].iter().try_fold(operands[0].doubt.clone(), |doubt, other| doubt.or(&other.doubt))?;
        Ok(RealValue { value, doubt })
    }

    pub(super) fn whole_power(&mut self, base: &RealValue, exponent: u64) -> Result<RealValue> {
        let doubt = if exponent == 0 { Expr::constant(false) } else { base.doubt.clone() };
        Ok(RealValue { value: base.value.power_by_squaring(exponent, self)?, doubt })
    }

    pub(super) fn choose(&mut self, condition: &Expr, a: &RealValue, b: &RealValue) -> Result<RealValue> {
        Ok(RealValue {
            value: Piecewise::conditional(condition, &a.value, &b.value, self)?,
            doubt: a.doubt.or(&b.doubt)?,
        })
    }

    /// `is_local` tells whether the dividend may depend on a quantified variable.
    pub(super) fn divide(&mut self, a: &RealValue, b: &RealValue, is_local: bool) -> Result<RealValue> {
        let RealValue { value: quotient, doubt } = self.lower(&Operator::Quotient, &[a, b])?;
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
}
