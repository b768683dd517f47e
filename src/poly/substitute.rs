//! Substituting numbers for variables, shifting and renaming.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{Monomial, Poly};
use crate::arith::{Ball, Rational, integer};
use crate::budget::Budget;
use crate::error::Result;

/// `numerator^e * denominator^(degree - e)` for each exponent `e`; empty for a variable that stays.
type Weights = Vec<Poly>;

impl Poly {
    /// Encloses the value at a point that is enclosed in each variable of the polynomial.
    pub fn enclose<B: Ball>(&self, point: &[B], precision: u64, budget: &Budget) -> Result<B> {
        let (variable, coefficients) = match self {
            Self::Constant(value) => return Ok(B::integer(value, precision)),
            Self::Dense(variable, coefficients) => (&point[*variable], coefficients),
        };
        let mut sum = self.leading().enclose(point, precision, budget)?;
        for coefficient in coefficients.iter().rev().skip(1) {
            budget.spend(2 * B::work(precision))?;
            sum = sum.mul(variable);
            match coefficient {
                Self::Constant(value) if value.is_zero() => {}
                Self::Constant(value) => sum = sum.add(&B::integer(value, precision)),
                Self::Dense(..) => sum = sum.add(&coefficient.enclose(point, precision, budget)?),
            }
        }
        Ok(sum)
    }

    /// A positive multiple of the polynomial with `values[v]` in place of each variable `v` that has one. The multiple
    /// is 1 if the values are integers.
    pub fn specialise(&self, values: &[Option<Rational>], budget: &Budget) -> Result<Self> {
        let mut weights: Vec<Weights> = Vec::new();
        for (variable, degree) in self.degrees().into_iter().enumerate() {
            let value = values.get(variable).and_then(Option::as_ref).filter(|_| degree > 0);
            weights.push(value.map_or(Ok(Vec::new()), |value| weights_of(value, degree, budget))?);
        }
        if weights.iter().all(Vec::is_empty) { self.copy(budget) } else { self.weighted(&weights, budget) }
    }

    fn weighted(&self, weights: &[Weights], budget: &Budget) -> Result<Self> {
        let (lower, absent) = weights.split_at(self.variable().map_or(0, |variable| variable + 1));
        let mut result = match lower.split_last() {
            _ if self.is_zero() => return Ok(Self::ZERO),
            None => self.copy(budget)?,
            Some((own, lower)) if own.is_empty() => {
                let coefficients = self.coefficients().iter().map(|c| c.weighted(lower, budget));
                Self::new(lower.len(), coefficients.collect::<Result<_>>()?)
            }
            Some((own, lower)) => {
                let mut sum = Self::ZERO;
                for (coefficient, weight) in self.coefficients().iter().zip(own).filter(|(_, w)| !w.is_zero()) {
                    sum.add_product(&coefficient.weighted(lower, budget)?, weight, budget)?;
                }
                sum
            }
        };
        for weight in absent.iter().filter_map(|weights| weights.first()).filter(|weight| !weight.is_one()) {
            result = result.mul(weight, budget)?;
        }
        Ok(result)
    }

    /// The polynomial with `v + offsets[v]` in place of each variable `v` that has an offset.
    pub fn shifted(&self, offsets: &[i64], budget: &Budget) -> Result<Self> {
        let Self::Dense(variable, coefficients) = self else { return self.copy(budget) };
        let mut shifted: Vec<Self> = coefficients.iter().map(|c| c.shifted(offsets, budget)).collect::<Result<_>>()?;
        if let Some(offset) =
            offsets.get(*variable).filter(|&&offset| offset != 0).map(|&offset| Self::constant(offset))
        {
            for start in (0..self.degree()).rev() {
                for index in start..self.degree() {
                    let (low, high) = shifted.split_at_mut(index + 1);
                    low[index].add_product(&high[0], &offset, budget)?;
                }
            }
        }
        Ok(Self::new(*variable, shifted))
    }

    /// The coefficients in any variable, constant term first.
    pub fn split_by(&self, variable: usize, budget: &Budget) -> Result<Vec<Self>> {
        let Some(main) = self.variable().filter(|&main| main > variable) else {
            return Self::copy_all(self.coefficients_in(variable), budget);
        };
        let mut columns: Vec<Vec<Self>> = Vec::new();
        for (exponent, coefficient) in self.coefficients().iter().enumerate() {
            let row = coefficient.split_by(variable, budget)?;
            budget.spend(50 + exponent * row.len())?;
            columns.resize_with(columns.len().max(row.len()), Vec::new);
            for (column, entry) in columns.iter_mut().zip(row) {
                column.resize_with(exponent, Self::default);
                column.push(entry);
            }
        }
        Ok(columns.into_iter().map(|column| Self::new(main, column)).collect())
    }

    /// The polynomial with these coefficients in a variable that they do not have.
    pub fn joined_by(variable: usize, coefficients: &[Self], budget: &Budget) -> Result<Self> {
        let (mut sum, mut power) = (Self::ZERO, vec![Self::constant(1)]);
        for coefficient in coefficients {
            sum.add_product(coefficient, &Self::new(variable, Self::copy_all(&power, budget)?), budget)?;
            power.insert(0, Self::ZERO);
        }
        Ok(sum)
    }

    /// The polynomial with two variables exchanged.
    pub fn swapped(&self, a: usize, b: usize, budget: &Budget) -> Result<Self> {
        if a == b {
            return self.copy(budget);
        }
        let mut terms = self.terms(budget)?;
        for (monomial, _) in &mut terms {
            rename(monomial, |v| {
                if v == a {
                    b
                } else if v == b {
                    a
                } else {
                    v
                }
            });
        }
        Self::from_terms(terms, budget)
    }
}

/// The map must be injective on the monomial's variables.
pub(super) fn rename(monomial: &mut Monomial, map: impl Fn(usize) -> usize) {
    monomial.iter_mut().for_each(|power| power.0 = map(power.0 as usize) as u32);
    monomial.sort_unstable_by(|a, b| b.cmp(a));
}

fn weights_of(value: &Rational, degree: usize, budget: &Budget) -> Result<Weights> {
    let mut weights = vec![BigInt::one(); degree + 1];
    for exponent in 1..=degree {
        budget.spend(integer::product_work(&weights[exponent - 1], &value.numerator))?;
        weights[exponent] = &weights[exponent - 1] * &value.numerator;
    }
    if !value.denominator.is_one() {
        let mut power = BigInt::one();
        for weight in weights.iter_mut().rev().skip(1) {
            power *= &value.denominator;
            budget.spend(integer::product_work(weight, &power))?;
            *weight *= &power;
        }
    }
    Ok(weights.into_iter().map(Poly::Constant).collect())
}
