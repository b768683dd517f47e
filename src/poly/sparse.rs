//! Polynomials as users write them: sparse, with rational coefficients, in no particular variable order.
//!
//! Every operation refuses a result past the stated limits, before computing it where that could take long.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::substitute::rename;
use super::{Monomial, Poly, ScaledMonomial};
use crate::arith::{Random, Rational, Sign, integer};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits::{MAX_COEFFICIENT_BITS, MAX_DEGREE, MAX_POLYNOMIAL_BYTES, MAX_TERMS};

/// The work that expanding one product may take: a few seconds.
const MAX_EXPANSION_WORK: f64 = 4e9;
/// The work of getting a word of memory from the system.
const FRESH_WORD_WORK: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sparse {
    /// Descending, with no zero coefficient.
    terms: Vec<ScaledMonomial>,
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
    pub fn new(terms: Vec<ScaledMonomial>, denominator: BigInt, budget: &Budget) -> Result<Self> {
        let poly = Self::collected(terms, denominator, budget)?;
        let common = content(&poly.terms, poly.denominator.abs(), budget)? * poly.denominator.signum();
        poly.cancelled(&common, budget)
    }

    /// Sorts the terms, adds up those with one monomial and checks the size. Cancelling is left to the caller.
    fn collected(mut terms: Vec<ScaledMonomial>, denominator: BigInt, budget: &Budget) -> Result<Self> {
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
        let longest = terms.iter().map(|term| term.1.bits()).fold(denominator.bits(), u64::max);
        let total_bits: u64 = terms.iter().map(|term| term.1.bits()).sum();
        check_size(degree.into(), 0.0, longest as f64)?;
        check_size(0.0, terms.len() as f64, total_bits as f64 / terms.len().max(1) as f64)?;
        budget.spend(total_bits as usize / 64)?;
        Ok(Self { terms, denominator })
    }

    /// Divides the terms and the denominator by a factor that they share.
    fn cancelled(mut self, common: &BigInt, budget: &Budget) -> Result<Self> {
        if !common.is_one() {
            for value in self.terms.iter_mut().map(|term| &mut term.1).chain([&mut self.denominator]) {
                budget.spend(integer::division_work(value, common))?;
                *value = std::mem::take(value) / common;
            }
        }
        Ok(self)
    }

    pub fn term(monomial: Monomial, coefficient: Rational) -> Result<Self> {
        let Rational { numerator, denominator } = coefficient;
        if numerator.is_zero() {
            return Ok(Self::integer(0));
        }
        let degree = monomial.iter().map(|power| power.1).max().unwrap_or(0);
        check_size(degree.into(), 1.0, numerator.bits().max(denominator.bits()) as f64)?;
        Ok(Self { terms: vec![(monomial, numerator)], denominator })
    }

    pub fn integer(value: impl Into<BigInt>) -> Self {
        let term = Some((Monomial::new(), value.into())).filter(|term| !term.1.is_zero());
        Self { terms: term.into_iter().collect(), denominator: BigInt::one() }
    }

    pub fn variable(index: usize) -> Self {
        Self { terms: vec![(smallvec::smallvec![(index as u32, 1)], BigInt::one())], denominator: BigInt::one() }
    }

    /// The polynomial with variable `names[v]` in place of each `v`.
    pub fn from_dense(poly: &Poly, names: &[usize], budget: &Budget) -> Result<Self> {
        Ok(Self { terms: poly.terms(budget)?, denominator: BigInt::one() }.renamed(|variable| names[variable]))
    }

    /// The same for a host that asks, without limits, for a copy of one polynomial that it holds.
    pub fn from_held(poly: &Poly, names: &[usize]) -> Self {
        let mut terms = Vec::new();
        poly.for_each_term(&mut |monomial, value| terms.push((monomial.clone(), value.clone())));
        Self { terms, denominator: BigInt::one() }.renamed(|variable| names[variable])
    }

    /// The numerator, with each variable `v` at `level(v)`.
    pub fn to_dense_by(&self, level: impl Fn(usize) -> usize, budget: &Budget) -> Result<Poly> {
        Poly::from_terms(self.clone().renamed(level).terms, budget)
    }

    /// The same with each variable `v` at `levels[v]`.
    pub fn to_dense(&self, levels: &[usize], budget: &Budget) -> Result<Poly> {
        self.to_dense_by(|variable| levels[variable], budget)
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

    pub fn terms(&self) -> &[ScaledMonomial] {
        &self.terms
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The coefficient of one of the terms, in lowest terms by itself.
    pub fn coefficient(&self, index: usize, budget: &Budget) -> Result<Rational> {
        match &self.terms[..] {
            [(_, only)] => Ok(Rational { numerator: only.clone(), denominator: self.denominator.clone() }),
            terms => Rational::new(&terms[index].1, &self.denominator, budget),
        }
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
        let mut powers: Vec<(usize, u32)> = Vec::new();
        let tidy = |powers: &mut Vec<(usize, u32)>| {
            powers.sort_unstable_by_key(|&(variable, exponent)| (variable, !exponent));
            powers.dedup_by_key(|power| power.0);
        };
        // Tidying whenever the list has doubled keeps it as short as the result, however many terms there are.
        let mut next_tidy = 256;
        for (monomial, _) in &self.terms {
            powers.extend(monomial.iter().map(|&(variable, exponent)| (variable as usize, exponent)));
            if powers.len() > next_tidy {
                tidy(&mut powers);
                next_tidy = next_tidy.max(2 * powers.len());
            }
        }
        tidy(&mut powers);
        powers
    }

    pub fn total_degree(&self) -> u32 {
        self.terms.iter().map(|term| term.0.iter().map(|power| power.1).sum()).max().unwrap_or(0)
    }

    pub fn height_bits(&self) -> u64 {
        self.terms.iter().map(|term| term.1.bits()).fold(self.denominator.bits(), u64::max)
    }

    /// Those of the coefficients and the denominator together.
    pub fn words(&self) -> usize {
        self.terms.iter().map(|term| integer::words(&term.1)).sum::<usize>() + integer::words(&self.denominator)
    }

    pub fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = -std::mem::take(&mut term.1));
        self
    }

    /// The integer multiple with no content and a positive leading term, and the sign of the multiplier.
    pub fn normalised(&self, budget: &Budget) -> Result<(Self, Sign)> {
        let Some((_, leading)) = self.terms.first() else { return Ok((self.clone(), 0)) };
        let divisor = content(&self.terms, BigInt::ZERO, budget)? * leading.signum();
        let primitive = Self { terms: self.terms.clone(), denominator: divisor.clone() }.cancelled(&divisor, budget)?;
        Ok((primitive, integer::sign(leading)))
    }

    /// A prime can cancel from the sum only if two parts have a monomial in common, and two have the highest power of
    /// that prime in their denominators (compare Knuth, TAOCP 4.5.1).
    pub fn sum(parts: Vec<Self>, budget: &Budget) -> Result<Self> {
        let (mut denominator, mut shared) = (BigInt::one(), BigInt::one());
        for part in parts.iter().filter(|part| !part.denominator.is_one()) {
            let common = raise_to_multiple(&mut denominator, &part.denominator, budget)?;
            raise_to_multiple(&mut shared, &common, budget)?;
            check_size(0.0, parts.len() as f64, denominator.bits() as f64)?;
        }
        let mut terms = Vec::with_capacity(parts.iter().map(|part| part.terms.len()).sum());
        for part in parts {
            if part.denominator == denominator {
                budget.spend(30 * part.terms.len())?;
                terms.extend(part.terms);
                continue;
            }
            let scale = integer::quotient(&denominator, &part.denominator, budget)?;
            for (monomial, value) in part.terms {
                budget.spend(FRESH_WORD_WORK * integer::words(&scale))?;
                terms.push((monomial, integer::product(&value, &scale, budget)?));
            }
        }
        let count = terms.len();
        let sum = Self::collected(terms, denominator, budget)?;
        if sum.terms.len() == count {
            return Ok(sum);
        }
        let common = content(&sum.terms, shared, budget)?;
        sum.cancelled(&common, budget)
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
                budget.spend(50 + 2 * (a.len() + b.len()) + integer::long_product_work(x, y))?;
                *sums.entry(monomial_product(a, b)).or_default() += x * y;
            }
            check_size(0.0, sums.len() as f64, bits[0] + bits[1] - 2.0)?;
        }
        let denominator = integer::product(&self.denominator, &other.denominator, budget)?;
        Self::new(sums.into_iter().collect(), denominator, budget)
    }

    /// The quotient by a constant.
    pub fn divided(&self, divisor: &Self, budget: &Budget) -> Result<Self> {
        match divisor.as_constant() {
            None => Err(Error::input("the divisor must be a constant")),
            Some(value) if value.numerator.is_zero() => Err(Error::input("division by zero")),
            Some(Rational { numerator, denominator }) => {
                let inverse = Rational { numerator: denominator * numerator.signum(), denominator: numerator.abs() };
                self.mul(&Self::term(Monomial::new(), inverse)?, budget)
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

    pub fn substituted(&self, variable: usize, value: &Self, budget: &Budget) -> Result<Self> {
        let horner = |sum: Self, coefficient: Self| Self::sum(vec![sum.mul(value, budget)?, coefficient], budget);
        self.coefficients_in(variable, budget)?.into_iter().rev().try_fold(Self::integer(0), horner)
    }

    /// With each value in the place of its variable; `None` if none of those occurs. No value may have one of them.
    pub fn with_values(&self, values: &FxHashMap<usize, Self>, budget: &Budget) -> Result<Option<Self>> {
        budget.spend(self.terms.iter().map(|term| 10 * term.0.len()).sum())?;
        let variables = self.degrees().into_iter().map(|(variable, _)| variable);
        let replaced: Vec<usize> = variables.filter(|variable| values.contains_key(variable)).collect();
        match replaced[..] {
            [] => return Ok(None),
            [only] => return self.substituted(only, &values[&only], budget).map(Some),
            _ => {}
        }
        let mut summands = Vec::new();
        for (monomial, coefficient) in &self.terms {
            let kept = monomial.iter().copied().filter(|power| !values.contains_key(&(power.0 as usize))).collect();
            let mut factor = Self::new(vec![(Monomial::new(), coefficient.clone())], self.denominator.clone(), budget)?;
            for &(variable, exponent) in monomial {
                if let Some(value) = values.get(&(variable as usize)) {
                    factor = factor.mul(&value.pow(exponent.into(), budget)?, budget)?;
                }
            }
            summands.push(factor.mul(&Self::term(kept, BigInt::one().into())?, budget)?);
        }
        Self::sum(summands, budget).map(Some)
    }

    /// The coefficients in one variable, constant term first.
    pub fn coefficients_in(&self, variable: usize, budget: &Budget) -> Result<Vec<Self>> {
        let mut columns: Vec<Vec<ScaledMonomial>> = vec![Vec::new()];
        for (monomial, value) in &self.terms {
            budget.spend(monomial.len() + integer::words(value))?;
            let mut monomial = monomial.clone();
            let position = monomial.iter().position(|power| power.0 as usize == variable);
            let exponent = position.map_or(0, |position| monomial.remove(position).1 as usize);
            columns.resize(columns.len().max(exponent + 1), Vec::new());
            columns[exponent].push((monomial, value.clone()));
        }
        columns.into_iter().map(|terms| Self::new(terms, self.denominator.clone(), budget)).collect()
    }
}

/// Replaces `multiple` by its least common multiple with `value`, and returns their gcd.
fn raise_to_multiple(multiple: &mut BigInt, value: &BigInt, budget: &Budget) -> Result<BigInt> {
    if value.is_one() {
        return Ok(BigInt::one());
    }
    let common = integer::gcd(multiple, value, budget)?;
    if common != *value {
        *multiple = integer::product(multiple, &integer::quotient(value, &common, budget)?, budget)?;
    }
    Ok(common)
}

/// The gcd of `start` and the coefficients.
fn content(terms: &[ScaledMonomial], start: BigInt, budget: &Budget) -> Result<BigInt> {
    let (mut common, mut is_mixed) = (start, false);
    for (index, (_, value)) in terms.iter().enumerate() {
        if common.is_one() {
            break;
        }
        // Each term may take only a little off a long gcd. A random combination of them takes off nearly all at once.
        if index >= 2 && !is_mixed && integer::words(&common) > 8 {
            common = integer::gcd(&common, &random_combination(&terms[index..], budget)?, budget)?;
            is_mixed = true;
        }
        common = integer::gcd(&common, value, budget)?;
    }
    Ok(common)
}

fn random_combination(terms: &[ScaledMonomial], budget: &Budget) -> Result<BigInt> {
    let (mut random, mut sum) = (Random::new(0), BigInt::ZERO);
    for (_, value) in terms {
        budget.spend(50 + 2 * integer::words(value))?;
        sum += value * random.below(1 << 32);
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::tests::cases;

    fn fraction(exponent: u32, above: BigInt, below: BigInt) -> Sparse {
        let monomial = (exponent > 0).then_some((0, exponent)).into_iter().collect();
        Sparse::new(vec![(monomial, above)], below, &Budget::unlimited()).unwrap()
    }

    #[test]
    fn sums_are_in_lowest_terms() {
        let budget = Budget::unlimited();
        for mut random in cases(500) {
            let (mut parts, mut terms) = (Vec::new(), Vec::new());
            for _ in 0..random.below(6) {
                let (exponent, above, below) = (random.below(3) as u32, random.within(6), 1 + random.below(6) as i64);
                let part = fraction(exponent, above.into(), below.into());
                terms.extend(part.terms.iter().map(|term| (term.0.clone(), BigInt::from(above * 60 / below))));
                parts.push(part);
            }
            assert_eq!(Sparse::sum(parts, &budget).unwrap(), Sparse::new(terms, 60.into(), &budget).unwrap());
        }
    }

    #[test]
    fn many_denominators_take_work_in_proportion_to_the_sum() {
        let (mut random, budget) = (Random::new(0), Budget::unlimited());
        let parts = (0..600).map(|exponent| fraction(exponent, random.word().into(), random.word().into())).collect();
        let sum = budget.attempt(10_000_000, || Sparse::sum(parts, &budget)).unwrap().unwrap();
        assert!(sum.words() > 250_000);
        let twice = budget.attempt(10_000_000, || Sparse::sum(vec![sum.clone(); 2], &budget)).unwrap().unwrap();
        assert_eq!(twice.sub(&sum, &budget).unwrap(), sum);
    }
}
