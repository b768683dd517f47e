//! Polynomials.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::brief::{SumSize, briefly};
use super::options::Constraint;
use super::{Integer, Number, Options, Ring, Syntax, below};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits::MAX_TERMS;
use crate::poly::{Monomial, Sparse};
use crate::real;
use crate::syntax::{self, Writer};

/// A sum of terms with integer coefficients, over one denominator.
///
/// ```
/// use eccad::{Number, Options, Polynomial, Ring, Syntax};
///
/// let (ring, options) = (Ring::new(["x", "y"])?, Options::default());
/// let terms = [(Number::from(3), vec![(0, 2), (1, 1)]), (Number::from(-1), vec![])];
/// let poly = Polynomial::from_terms(&ring, terms, &options)?;
/// assert_eq!(poly.to_text(Syntax::Infix, &options)?, "3*x^2*y - 1");
/// # Ok::<(), eccad::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polynomial {
    pub(crate) ring: Ring,
    pub(super) sparse: Sparse,
}

/// A term of a polynomial's numerator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// It is not zero.
    pub coefficient: Integer,
    /// Each variable that occurs, as an index into [`Polynomial::variables`], with its exponent. The indices ascend.
    pub powers: Vec<(usize, u32)>,
}

impl Polynomial {
    /// The ring whose variables it is in.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Those of its ring, whether they occur in it or not.
    pub fn variables(&self) -> Vec<&str> {
        self.ring.variables()
    }

    /// The terms of the numerator. They descend lexicographically, with the last variable most significant.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term> {
        self.sparse.terms().iter().map(|(monomial, coefficient)| Term {
            coefficient: Integer(coefficient.clone()),
            powers: monomial.iter().rev().map(|&(variable, exponent)| (variable as usize, exponent)).collect(),
        })
    }

    /// It is positive, and has no factor in common with all the terms. That of a cell's bound is 1.
    pub fn denominator(&self) -> Integer {
        Integer(self.sparse.denominator().clone())
    }

    /// Writes the polynomial as text.
    pub fn to_text(&self, syntax: Syntax, options: &Options) -> Result<String> {
        options.run(|budget| Writer::new(&self.ring.names, syntax).checked_polynomial(&self.sparse, budget))
    }

    pub(super) fn new(ring: &Ring, sparse: Sparse) -> Self {
        Self { ring: ring.clone(), sparse }
    }

    /// Reads infix text in the variables of a ring.
    pub fn parse(ring: &Ring, text: &str, options: &Options) -> Result<Self> {
        let text = syntax::decode(text.as_bytes())?;
        Ok(Self::new(ring, options.run(|budget| syntax::read_polynomial(&text, &ring.names, false, budget))?))
    }

    /// The polynomial that is one variable.
    pub fn variable(ring: &Ring, variable: usize) -> Result<Self> {
        Ok(Self::new(ring, Sparse::variable(ring.check(variable)?)))
    }

    /// A constant, which must be rational.
    pub fn constant(ring: &Ring, value: &Number) -> Result<Self> {
        Ok(Self::new(ring, Sparse::term(Monomial::new(), value.rational()?.clone())?))
    }

    /// A sum of terms, each a rational coefficient and pairs of variable and exponent. Both may come in any order, and
    /// repeat.
    pub fn from_terms(
        ring: &Ring,
        terms: impl IntoIterator<Item = (Number, impl IntoIterator<Item = (usize, u32)>)>,
        options: &Options,
    ) -> Result<Self> {
        options.run(|budget| {
            let mut parts = Vec::new();
            for (coefficient, powers) in terms {
                let mut exponents = BTreeMap::new();
                for (variable, exponent) in powers {
                    budget.spend(50)?;
                    let sum: &mut u32 = exponents.entry(Reverse(ring.check(variable)? as u32)).or_default();
                    *sum = sum.saturating_add(exponent);
                }
                let powers = exponents.into_iter().map(|(Reverse(variable), exponent)| (variable, exponent));
                let part = Sparse::term(powers.filter(|power| power.1 > 0).collect(), coefficient.rational()?.clone())?;
                budget.spend(50 + 2 * part.words())?;
                parts.push(part);
            }
            Ok(Self::new(ring, Sparse::sum(parts, budget)?))
        })
    }

    pub(crate) fn check_term_count(count: usize) -> Result<usize> {
        below("the number of terms", count, MAX_TERMS + 1)
    }

    /// `exponents` has a row for each coefficient, with an entry for each variable.
    pub(crate) fn from_rows(
        ring: &Ring,
        exponents: &[u32],
        coefficients: impl Iterator<Item = Result<Number>>,
    ) -> Result<Self> {
        let (mut terms, mut size) = (Vec::new(), SumSize::default());
        for (index, coefficient) in coefficients.enumerate() {
            let row = &exponents[index * ring.len()..][..ring.len()];
            let powers = row.iter().enumerate().rev().filter(|(_, exponent)| **exponent > 0);
            let monomial = powers.map(|(variable, &exponent)| (variable as u32, exponent)).collect();
            let term = Sparse::term(monomial, coefficient?.rational()?.clone())?;
            size.add(&term)?;
            terms.push(term);
        }
        Ok(Self::new(ring, size.briefly(|budget| Sparse::sum(terms, budget))?))
    }

    /// The sum of one or more polynomials.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>, options: &Options) -> Result<Self> {
        let parts = Vec::from_iter(parts);
        let ring = Ring::common(parts.iter().map(|part| &part.ring))?;
        Ok(Self { ring, sparse: options.run(|budget| added(&parts, budget))? })
    }

    /// Like [`Polynomial::sum`], with limited work.
    pub(crate) fn brief_sum(parts: &[&Self]) -> Result<Self> {
        let ring = Ring::common(parts.iter().map(|part| &part.ring))?;
        let size = SumSize::of(parts.iter().map(|part| &part.sparse))?;
        Ok(Self { ring, sparse: size.briefly(|budget| added(parts, budget))? })
    }

    /// This minus another.
    pub fn difference(&self, other: &Self, options: &Options) -> Result<Self> {
        let ring = Ring::common([&self.ring, &other.ring])?;
        Ok(Self { ring, sparse: options.run(|budget| self.sparse.sub(&other.sparse, budget))? })
    }

    /// Like [`Polynomial::difference`], with limited work.
    pub(crate) fn brief_difference(&self, other: &Self) -> Result<Self> {
        let ring = Ring::common([&self.ring, &other.ring])?;
        let size = SumSize::of([&self.sparse, &other.sparse])?;
        Ok(Self { ring, sparse: size.briefly(|budget| self.sparse.sub(&other.sparse, budget))? })
    }

    /// This times another.
    pub fn product(&self, other: &Self, options: &Options) -> Result<Self> {
        let ring = Ring::common([&self.ring, &other.ring])?;
        Ok(Self { ring, sparse: options.run(|budget| self.sparse.mul(&other.sparse, budget))? })
    }

    /// This to a power.
    pub fn power(&self, exponent: u32, options: &Options) -> Result<Self> {
        Ok(Self::new(&self.ring, options.run(|budget| self.sparse.pow(exponent.into(), budget))?))
    }

    /// The same polynomial in another ring, which must have the name of each variable that occurs.
    pub fn to_ring(&self, ring: &Ring) -> Result<Self> {
        Ok(Self::new(ring, self.sparse.try_renamed(|variable| ring.counterpart(&self.ring, variable))?))
    }

    pub(crate) fn term_count(&self) -> usize {
        self.sparse.terms().len()
    }

    /// An exponent for each variable, and the coefficient in lowest terms.
    pub(crate) fn term(&self, index: usize) -> Result<(Vec<u32>, Number)> {
        let (monomial, _) = &self.sparse.terms()[below("term", index, self.term_count())?];
        let mut exponents = vec![0; self.ring.len()];
        monomial.iter().for_each(|&(variable, exponent)| exponents[variable as usize] = exponent);
        let coefficient = briefly(|budget| self.sparse.coefficient(index, budget))?;
        Ok((exponents, Number::of_rational(coefficient)))
    }

    /// A real root of a polynomial in exactly one variable, by its number among the distinct ones, from 1 upwards.
    pub fn real_root(&self, index: usize, options: &Options) -> Result<Number> {
        if self.sparse.degrees().len() != 1 {
            return Err(Error::input("expected a polynomial in exactly one variable"));
        }
        options.run(|budget| {
            let univariate = self.sparse.to_dense(&vec![0; self.ring.len()], budget)?;
            match real::Number::root_of(&univariate, index, budget)? {
                Some(root) => Number::new(root, budget),
                None => Err(Error::input(format!("the polynomial has no real root number {index}"))),
            }
        })
    }
}

fn added(parts: &[&Polynomial], budget: &Budget) -> Result<Sparse> {
    let mut copies = Vec::new();
    for Polynomial { sparse, .. } in parts {
        budget.spend(50 * sparse.terms().len() + 2 * sparse.words())?;
        copies.push(sparse.clone());
    }
    Sparse::sum(copies, budget)
}

impl Options {
    /// Like [`Options::constraint`], for a polynomial of the formula's ring.
    pub fn polynomial_constraint(&mut self, poly: &Polynomial) -> &mut Self {
        self.constraints.push(Constraint::Polynomial(poly.ring.clone(), Arc::new(poly.sparse.clone())));
        self
    }
}
