//! Polynomials as users write them: sparse, with rational coefficients, in no particular variable order.
//!
//! Every operation refuses a result past the stated limits, before computing it where that could take long.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::substitute::rename;
use super::{Monomial, Poly, Term};
use crate::arith::{Rational, Sign, integer};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits::{MAX_COEFFICIENT_BITS, MAX_DEGREE, MAX_POLYNOMIAL_BYTES, MAX_TERMS};

/// The work that expanding one product may take: a few seconds.
const MAX_EXPANSION_WORK: f64 = 4e9;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sparse {
    /// Descending, with no zero coefficient.
    terms: Vec<Term>,
    /// Positive, and coprime to the content of the terms.
    denominator: BigInt,
}

pub fn monomial_product(a: &Monomial, b: &Monomial) -> Monomial {
    let (mut product, mut rest) = (Monomial::new(), b.iter().copied().peekable());
    for &(variable, exponent) in a {
        product.extend(std::iter::from_fn(|| rest.next_if(|power| power.0 > variable)));
        product.push((variable, exponent + rest.next_if(|power| power.0 == variable).map_or(0, |power| power.1)));
    }
    product.extend(rest);
    product
}

fn check_size(degree: f64, terms: f64, bits: f64) -> Result<()> {
    Err(match () {
        () if degree > f64::from(MAX_DEGREE) => Error::too_large("the degree", MAX_DEGREE, ""),
        () if terms > MAX_TERMS as f64 => Error::too_large("the expansion", MAX_TERMS, "terms"),
        () if bits > MAX_COEFFICIENT_BITS as f64 => Error::too_large("a number", MAX_COEFFICIENT_BITS, "bits"),
        () if terms * bits > 8.0 * MAX_POLYNOMIAL_BYTES as f64 => {
            Error::too_large("the expansion", MAX_POLYNOMIAL_BYTES, "bytes")
        }
        () => return Ok(()),
    })
}

fn check_expansion(products: f64, bits: [f64; 2]) -> Result<()> {
    let [short, long] = [bits[0].min(bits[1]), bits[0].max(bits[1])].map(|bits| bits / 64.0 + 1.0);
    if products * (100.0 + long * short.min(500.0)) > MAX_EXPANSION_WORK {
        return Err(Error::too_large("expanding this", MAX_EXPANSION_WORK, "steps"));
    }
    Ok(())
}

/// The number of monomials of degree `degree` in `count` unknowns.
fn multisets(count: usize, degree: f64) -> f64 {
    (1..count).fold(1.0, |product, i| product * (degree + i as f64) / i as f64)
}

impl Sparse {
    /// Terms may repeat a monomial. The denominator must not be zero.
    pub fn new(mut terms: Vec<Term>, mut denominator: BigInt, budget: &Budget) -> Result<Self> {
        budget.spend(100 * (1 + terms.len()))?;
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += &next.1;
            }
            next.0 == kept.0
        });
        terms.retain(|term| !term.1.is_zero());
        let degree = terms.iter().flat_map(|term| &term.0).map(|power| power.1).max().unwrap_or(0);
        let bits = terms.iter().map(|term| term.1.bits());
        check_size(degree.into(), 0.0, bits.clone().max().unwrap_or(0).max(denominator.bits()) as f64)?;
        check_size(0.0, terms.len() as f64, bits.sum::<u64>() as f64 / terms.len().max(1) as f64)?;
        let common = content(&terms, denominator.abs(), budget)? * denominator.signum();
        if !common.is_one() {
            for value in terms.iter_mut().map(|term| &mut term.1).chain([&mut denominator]) {
                budget.spend(integer::product_work(value, &common))?;
                *value /= &common;
            }
        }
        Ok(Self { terms, denominator })
    }

    pub fn integer(value: impl Into<BigInt>) -> Self {
        let term = Some((Monomial::new(), value.into())).filter(|term| !term.1.is_zero());
        Self { terms: term.into_iter().collect(), denominator: BigInt::one() }
    }

    pub fn variable(index: usize) -> Self {
        Self { terms: vec![(smallvec::smallvec![(index as u32, 1)], BigInt::one())], denominator: BigInt::one() }
    }

    /// The polynomial with variable `names[v]` in place of each `v`.
    pub fn from_dense(poly: &Poly, names: &[usize]) -> Self {
        Self { terms: poly.terms(), denominator: BigInt::one() }.renamed(|variable| names[variable])
    }

    /// The numerator, with each variable `v` at `levels[v]`.
    pub fn to_dense(&self, levels: &[usize], budget: &Budget) -> Result<Poly> {
        Poly::from_terms(self.clone().renamed(|variable| levels[variable]).terms, budget)
    }

    /// The map must be injective on the polynomial's variables.
    pub fn renamed(mut self, map: impl Fn(usize) -> usize) -> Self {
        self.terms.iter_mut().for_each(|term| rename(&mut term.0, &map));
        self.terms.sort_by(|a, b| b.0.cmp(&a.0));
        self
    }

    /// Like [`Sparse::renamed`], for a map that may fail on a variable.
    pub fn try_renamed(&self, map: impl Fn(usize) -> Result<usize>) -> Result<Self> {
        let images = self.degrees().into_iter().map(|(variable, _)| Ok((variable, map(variable)?)));
        let images: FxHashMap<usize, usize> = images.collect::<Result<_>>()?;
        Ok(self.clone().renamed(|variable| images[&variable]))
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub fn as_constant(&self) -> Option<Rational> {
        let numerator = match &self.terms[..] {
            [] => BigInt::ZERO,
            [(monomial, value)] if monomial.is_empty() => value.clone(),
            _ => return None,
        };
        Some(Rational { numerator, denominator: self.denominator.clone() })
    }

    /// Each variable that occurs, ascending, with its degree.
    pub fn degrees(&self) -> Vec<(usize, u32)> {
        let mut powers: Vec<(usize, u32)> =
            self.terms.iter().flat_map(|term| &term.0).map(|p| (p.0 as usize, p.1)).collect();
        powers.sort_unstable_by_key(|&(variable, exponent)| (variable, !exponent));
        powers.dedup_by_key(|power| power.0);
        powers
    }

    pub fn total_degree(&self) -> u32 {
        self.terms.iter().map(|term| term.0.iter().map(|power| power.1).sum()).max().unwrap_or(0)
    }

    pub fn height_bits(&self) -> u64 {
        self.terms.iter().map(|term| term.1.bits()).fold(self.denominator.bits(), u64::max)
    }

    pub fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = -std::mem::take(&mut term.1));
        self
    }

    /// The integer multiple with no content and a positive leading term, and the sign of the multiplier.
    pub fn normalised(&self, budget: &Budget) -> Result<(Self, Sign)> {
        let Some((_, leading)) = self.terms.first() else { return Ok((self.clone(), 0)) };
        let divisor = content(&self.terms, BigInt::ZERO, budget)? * leading.signum();
        Ok((Self::new(self.terms.clone(), divisor, budget)?, integer::sign(leading)))
    }

    pub fn sum(parts: Vec<Self>, budget: &Budget) -> Result<Self> {
        let mut denominator = BigInt::one();
        for part in parts.iter().filter(|part| !part.denominator.is_one()) {
            denominator *= &part.denominator / integer::gcd(&denominator, &part.denominator, budget)?;
            check_size(0.0, parts.len() as f64, denominator.bits() as f64)?;
        }
        let mut terms = Vec::new();
        for part in parts {
            let scale = &denominator / part.denominator;
            for (monomial, value) in part.terms {
                budget.spend(integer::product_work(&value, &scale))?;
                terms.push((monomial, value * &scale));
            }
        }
        Self::new(terms, denominator, budget)
    }

    pub fn sub(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Self::sum(vec![self.clone(), other.clone().negated()], budget)
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (short, long) = if self.terms.len() < other.terms.len() { (self, other) } else { (other, self) };
        let (products, bits) =
            (short.terms.len() as f64 * long.terms.len() as f64, [short, long].map(|p| p.height_bits() as f64));
        check_size(0.0, long.terms.len() as f64, bits[0] + bits[1] - 2.0)?;
        check_expansion(products, bits)?;
        let mut sums: FxHashMap<Monomial, BigInt> = FxHashMap::default();
        for (a, x) in &short.terms {
            for (b, y) in &long.terms {
                budget.spend(50 + integer::product_work(x, y))?;
                *sums.entry(monomial_product(a, b)).or_default() += x * y;
            }
            check_size(0.0, sums.len() as f64, bits[0] + bits[1] - 2.0)?;
        }
        Self::new(sums.into_iter().collect(), &self.denominator * &other.denominator, budget)
    }

    /// The quotient by a constant.
    pub fn divided(&self, divisor: &Self, budget: &Budget) -> Result<Self> {
        match divisor.as_constant() {
            None => Err(Error::input("the divisor must be a constant; multiply both sides by it instead")),
            Some(value) if value.numerator.is_zero() => Err(Error::input("division by zero")),
            Some(value) => {
                self.mul(&Self::new(vec![(Monomial::new(), value.denominator)], value.numerator, budget)?, budget)
            }
        }
    }

    pub fn pow(&self, exponent: u64, budget: &Budget) -> Result<Self> {
        let (degrees, power) = (self.degrees(), exponent as f64);
        let count = |power: f64| {
            let in_box = degrees.iter().map(|&(_, degree)| f64::from(degree) * power + 1.0).product::<f64>();
            let in_simplex = multisets(degrees.len() + 1, f64::from(self.total_degree()) * power);
            multisets(self.terms.len(), power).min(in_box).min(in_simplex)
        };
        let norm: BigInt = self.terms.iter().map(|term| term.1.abs()).sum();
        let (top, shift) = integer::leading_bits(norm.max(self.denominator.clone()).magnitude(), 53);
        let bits = ((top as f64).log2() + shift as f64) * power;
        check_size(f64::from(degrees.iter().map(|power| power.1).max().unwrap_or(0)) * power, count(power), bits)?;
        let half = (power / 2.0).floor();
        let by_steps = count(power) * power * self.terms.len() as f64 / degrees.len().max(1) as f64;
        if self.terms.len() > 1 && by_steps < count(half).powi(2) * (1.0 + bits / 1000.0) {
            check_expansion(by_steps, [bits, self.height_bits() as f64])?;
            return (0..exponent).try_fold(Self::integer(1), |product, _| product.mul(self, budget));
        }
        check_expansion(count(half).powi(2), [bits / 2.0; 2])?;
        (0..64 - exponent.leading_zeros()).rev().try_fold(Self::integer(1), |power, bit| {
            let square = power.mul(&power, budget)?;
            if exponent >> bit & 1 == 1 { square.mul(self, budget) } else { Ok(square) }
        })
    }

    /// The coefficients in one variable, constant term first.
    pub fn coefficients_in(&self, variable: usize, budget: &Budget) -> Result<Vec<Self>> {
        let mut columns: Vec<Vec<Term>> = vec![Vec::new()];
        for (monomial, value) in &self.terms {
            let mut monomial = monomial.clone();
            let position = monomial.iter().position(|power| power.0 as usize == variable);
            let exponent = position.map_or(0, |position| monomial.remove(position).1 as usize);
            columns.resize(columns.len().max(exponent + 1), Vec::new());
            columns[exponent].push((monomial, value.clone()));
        }
        columns.into_iter().map(|terms| Self::new(terms, self.denominator.clone(), budget)).collect()
    }
}

fn content(terms: &[Term], start: BigInt, budget: &Budget) -> Result<BigInt> {
    terms.iter().try_fold(
        start,
        |common, term| if common.is_one() { Ok(common) } else { integer::gcd(&common, &term.1, budget) },
    )
}
