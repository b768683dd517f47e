//! Polynomials.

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
#[derive(Clone, Debug)]
pub struct Polynomial {
    pub(crate) ring: Arc<Ring>,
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
    /// Those of the formula that it came from, whether they occur in it or not.
    pub fn variables(&self) -> Vec<&str> {
        self.ring.names.iter().map(String::as_str).collect()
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

    pub(super) fn new(ring: &Arc<Ring>, sparse: Sparse) -> Self {
        Self { ring: ring.clone(), sparse }
    }

    pub(crate) fn parse(ring: &Arc<Ring>, text: &str, options: &Options) -> Result<Self> {
        let text = syntax::decode(text.as_bytes())?;
        Ok(Self::new(ring, options.run(|budget| syntax::read_polynomial(&text, &ring.names, false, budget))?))
    }

    pub(crate) fn variable(ring: &Arc<Ring>, variable: usize) -> Result<Self> {
        Ok(Self::new(ring, Sparse::variable(ring.check(variable)?)))
    }

    pub(crate) fn constant(ring: &Arc<Ring>, value: &Number) -> Result<Self> {
        Ok(Self::new(ring, Sparse::term(Monomial::new(), value.rational()?.clone())?))
    }

    pub(crate) fn check_term_count(count: usize) -> Result<usize> {
        below("the number of terms", count, MAX_TERMS + 1)
    }

    /// `exponents` has a row for each coefficient, with an entry for each variable.
    pub(crate) fn from_terms(
        ring: &Arc<Ring>,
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

    /// Without options, the work is limited.
    pub(crate) fn sum(parts: &[&Self], options: Option<&Options>) -> Result<Self> {
        let ring = Ring::common(parts.iter().map(|part| &part.ring))?;
        let add = |budget: &Budget| {
            let mut copies = Vec::new();
            for Self { sparse, .. } in parts {
                budget.spend(50 * sparse.terms().len() + 2 * sparse.words())?;
                copies.push(sparse.clone());
            }
            Sparse::sum(copies, budget)
        };
        let sparse = match options {
            Some(options) => options.run(add)?,
            None => SumSize::of(parts.iter().map(|part| &part.sparse))?.briefly(add)?,
        };
        Ok(Self { ring, sparse })
    }

    pub(crate) fn difference(&self, other: &Self) -> Result<Self> {
        let ring = Ring::common([&self.ring, &other.ring])?;
        let size = SumSize::of([&self.sparse, &other.sparse])?;
        Ok(Self { ring, sparse: size.briefly(|budget| self.sparse.sub(&other.sparse, budget))? })
    }

    pub(crate) fn product(&self, other: &Self, options: &Options) -> Result<Self> {
        let ring = Ring::common([&self.ring, &other.ring])?;
        Ok(Self { ring, sparse: options.run(|budget| self.sparse.mul(&other.sparse, budget))? })
    }

    pub(crate) fn power(&self, exponent: u32, options: &Options) -> Result<Self> {
        Ok(Self::new(&self.ring, options.run(|budget| self.sparse.pow(exponent.into(), budget))?))
    }

    /// Matches the variables by name.
    pub(crate) fn to_ring(&self, ring: &Arc<Ring>) -> Result<Self> {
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

    /// A real root, by its number among the distinct ones, from 1 upwards.
    pub(crate) fn root(&self, index: usize, options: &Options) -> Result<Number> {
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

impl Options {
    /// Like [`Options::constraint`], for a polynomial of the formula's ring.
    pub(crate) fn polynomial_constraint(&mut self, poly: &Polynomial) -> &mut Self {
        self.constraints.push(Constraint::Polynomial(poly.ring.clone(), Arc::new(poly.sparse.clone())));
        self
    }
}
