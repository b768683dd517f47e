//! Ring operations and division.

use std::mem::take;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::Poly;
use super::division::Division;
use crate::arith::integer;
use crate::budget::Budget;
use crate::error::{Error, Result};

impl Poly {
    pub fn negate(&mut self) {
        match self {
            Self::Constant(value) => *value = -take(value),
            Self::Dense(_, coefficients) => coefficients.iter_mut().for_each(Self::negate),
        }
    }

    pub fn negated(mut self) -> Self {
        self.negate();
        self
    }

    /// The associate whose leading sign is positive.
    pub fn positive(self) -> Self {
        if self.leading_sign() < 0 { self.negated() } else { self }
    }

    /// Lets `change` work on at least `length` coefficients in `variable`, which must not be below the main one.
    fn edit<T>(&mut self, variable: usize, length: usize, change: impl FnOnce(&mut [Self]) -> T) -> T {
        let mut coefficients = match self {
            Self::Dense(main, coefficients) if *main == variable => take(coefficients),
            _ => {
                let mut coefficients = Vec::with_capacity(length);
                coefficients.push(take(self));
                coefficients
            }
        };
        if coefficients.len() < length {
            coefficients.resize_with(length, Self::default);
        }
        let outcome = change(&mut coefficients);
        *self = Self::new(variable, coefficients);
        outcome
    }

    /// Adds `a * b`.
    pub fn add_product(&mut self, a: &Self, b: &Self, budget: &Budget) -> Result<()> {
        if a.is_zero() || b.is_zero() {
            return Ok(());
        }
        let top = a.variable().max(b.variable());
        match (&mut *self, a, b) {
            (Self::Constant(sum), Self::Constant(a), Self::Constant(b)) => {
                *sum += a * b;
                budget.spend(integer::product_work(a, b))
            }
            (Self::Dense(main, coefficients), ..) if Some(*main) > top => coefficients[0].add_product(a, b, budget),
            _ => {
                let variable = top.unwrap_or(0);
                let (a, b) = (a.coefficients_in(variable), b.coefficients_in(variable));
                self.edit(variable, a.len() + b.len() - 1, |sums| {
                    for (shift, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
                        budget.spend(20 + b.len())?;
                        for (sum, y) in sums[shift..].iter_mut().zip(b) {
                            sum.add_product(x, y, budget)?;
                        }
                    }
                    Ok(())
                })
            }
        }
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut product = Self::ZERO;
        product.add_product(self, other, budget)?;
        Ok(product)
    }

    pub fn pow(&self, exponent: usize, budget: &Budget) -> Result<Self> {
        match exponent {
            0 => Ok(Self::constant(1)),
            1 => self.copy(budget),
            _ if exponent % 2 == 1 => self.pow(exponent - 1, budget)?.mul(self, budget),
            _ => self.pow(exponent / 2, budget).and_then(|root| root.mul(&root, budget)),
        }
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize, budget: &Budget) -> Result<Self> {
        let coefficients: Result<Vec<Self>> = match self {
            Self::Dense(main, coefficients) if *main == variable => {
                coefficients.iter().enumerate().skip(1).map(|(i, c)| c.mul(&Self::constant(i), budget)).collect()
            }
            Self::Dense(main, coefficients) if *main > variable => {
                coefficients.iter().map(|c| c.derivative(variable, budget)).collect()
            }
            _ => return Ok(Self::ZERO),
        };
        Ok(Self::new(self.variable().unwrap_or(0), coefficients?))
    }

    /// The quotient, if the divisor, which must not be zero, divides this polynomial.
    pub fn try_divide(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        if self.is_zero() || divisor.is_one() {
            return self.copy(budget).map(Some);
        }
        match (self, divisor) {
            (Self::Constant(a), Self::Constant(b)) => {
                budget.spend(2 * integer::product_work(a, b))?;
                let (quotient, remainder) = a.div_rem(b);
                Ok(remainder.is_zero().then_some(Self::Constant(quotient)))
            }
            (Self::Dense(variable, coefficients), _) if self.variable() > divisor.variable() => {
                let quotients = coefficients.iter().map(|c| c.try_divide(divisor, budget).transpose());
                Ok(quotients.collect::<Option<Result<_>>>().transpose()?.map(|all| Self::Dense(*variable, all)))
            }
            (Self::Dense(variable, a), Self::Dense(other, b)) if variable == other && a.len() >= b.len() => {
                let division = Division { dividend: self, divisor };
                if division.is_large() {
                    return division.quotient(budget);
                }
                // The leading coefficient is only read. A copy at each level would take memory quadratic in the depth.
                let (degree, steps) = (b.len() - 1, a.len() - b.len() + 1);
                let Some(mut quotient) = self.leading().try_divide(&b[degree], budget)? else { return Ok(None) };
                let mut rest = Self::copy_all(&a[..a.len() - 1], budget)?;
                rest.push(Self::ZERO);
                for shift in (0..steps).rev() {
                    if shift + 1 < steps {
                        let Some(next) = rest[shift + degree].try_divide(&b[degree], budget)? else { return Ok(None) };
                        quotient = next;
                    }
                    if !quotient.is_zero() && !b[..degree].iter().all(Self::is_zero) {
                        quotient.negate();
                        for (sum, y) in rest[shift..].iter_mut().zip(&b[..degree]) {
                            sum.add_product(&quotient, y, budget)?;
                        }
                        quotient.negate();
                    }
                    rest[shift + degree] = take(&mut quotient);
                }
                Ok(rest[..degree].iter().all(Self::is_zero).then(|| Self::new(*variable, rest.split_off(degree))))
            }
            _ => Ok(None),
        }
    }

    /// The quotient by a known divisor.
    pub fn divide(&self, divisor: &Self, budget: &Budget) -> Result<Self> {
        self.try_divide(divisor, budget)?.ok_or_else(|| Error::internal("an exact division left a remainder"))
    }

    /// The remainder of `leading(divisor)^steps * self` in the divisor's main variable, for `steps` above the
    /// difference of the degrees in that variable.
    pub fn pseudo_remainder(&self, divisor: &Self, steps: usize, budget: &Budget) -> Result<Self> {
        let Self::Dense(variable, b) = divisor else { return Ok(Self::ZERO) };
        if let Some(main) = self.variable().filter(|main| main > variable) {
            let remainders = self.coefficients().iter().map(|c| c.pseudo_remainder(divisor, steps, budget));
            return Ok(Self::new(main, remainders.collect::<Result<_>>()?));
        }
        let (mut rest, degree) = (Self::copy_all(self.coefficients_in(*variable), budget)?, divisor.degree());
        let needed = rest.len().saturating_sub(degree);
        // Coefficients that the divisor has not yet reached are scaled once, when it does.
        let mut scale = Self::constant(1);
        for shift in (0..needed).rev() {
            let top = rest.pop().unwrap_or_default().negated();
            scale = scale.mul(&b[degree], budget)?;
            for (index, (sum, y)) in rest[shift..].iter_mut().zip(b).enumerate() {
                if !b[degree].is_one() {
                    *sum = sum.mul(if index == 0 { &scale } else { &b[degree] }, budget)?;
                }
                sum.add_product(&top, y, budget)?;
            }
        }
        let rest = Self::new(*variable, rest);
        if steps == needed { Ok(rest) } else { rest.mul(&b[degree].pow(steps - needed, budget)?, budget) }
    }

    /// The non-negative gcd of `start` and the integer coefficients.
    pub fn integer_content(&self, start: BigInt, budget: &Budget) -> Result<BigInt> {
        match self {
            _ if start.is_one() => Ok(start),
            Self::Constant(value) => integer::gcd(&start, value, budget),
            Self::Dense(_, coefficients) => {
                coefficients.iter().rev().try_fold(start, |g, c| c.integer_content(g, budget))
            }
        }
    }

    /// The quotient by the positive integer content.
    pub fn without_integer_content(self, budget: &Budget) -> Result<Self> {
        let content = self.integer_content(BigInt::ZERO, budget)?;
        if content.bits() <= 1 { Ok(self) } else { self.divide(&Self::Constant(content), budget) }
    }
}
