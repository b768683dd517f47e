//! Real terms beyond polynomials, as immutable graphs. A term is undefined wherever any part of it is.

use std::sync::Arc;

use num_traits::{One, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use crate::arith::Rational;
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};
use crate::limits::{MAX_DEGREE, MAX_NESTING};
use crate::poly::{Monomial, Sparse};

/// A fraction in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Exponent {
    pub numerator: i32,
    pub denominator: u32,
}

impl Exponent {
    pub const HALF: Self = Self { numerator: 1, denominator: 2 };

    pub fn new(value: &Rational) -> Result<Self> {
        let (numerator, denominator) = (value.numerator.to_i32(), value.denominator.to_u32());
        match numerator.zip(denominator) {
            Some((numerator, denominator)) if numerator.unsigned_abs().max(denominator) <= MAX_DEGREE => {
                Ok(Self { numerator, denominator })
            }
            _ => Err(Error::too_large("this exponent", MAX_DEGREE, "in its numerator or denominator")),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Polynomial(Sparse),
    /// In this and the next, only the first operand can be a polynomial.
    Sum,
    Product,
    Quotient,
    /// One that is not whole is defined where the base is not negative, and is not negative itself.
    Power(Exponent),
    CubeRoot,
    Abs,
    Min,
    Max,
    /// The distinct real root of this number, from 1 upwards. The operands are the coefficients, constant term first:
    /// two or more polynomials.
    Root(usize),
}

#[derive(Debug)]
struct Shared {
    operator: Operator,
    operands: Vec<Term>,
    depth: usize,
}

#[derive(Clone, Debug)]
pub struct Term(Arc<Shared>);

impl From<Sparse> for Term {
    fn from(poly: Sparse) -> Self {
        Self(Arc::new(Shared { operator: Operator::Polynomial(poly), operands: Vec::new(), depth: 0 }))
    }
}

impl Term {
    /// The operands must suit the operator.
    pub fn new(operator: Operator, operands: Vec<Self>) -> Result<Self> {
        let depth = operands.iter().map(|operand| operand.0.depth + 1).max().unwrap_or(0);
        if depth > MAX_NESTING {
            return Err(Error::too_large("the term", MAX_NESTING, "levels of nesting"));
        }
        Ok(Self(Arc::new(Shared { operator, operands, depth })))
    }

    pub fn rational(value: Rational) -> Result<Self> {
        Sparse::term(Monomial::new(), value).map(Self::from)
    }

    /// `0^(-1)`.
    fn undefined() -> Result<Self> {
        Self::new(Operator::Power(Exponent { numerator: -1, denominator: 1 }), vec![Sparse::integer(0).into()])
    }

    pub fn sum(parts: Vec<Self>, budget: &Budget) -> Result<Self> {
        let (mut polys, mut others) = (Vec::new(), Vec::new());
        for part in parts {
            match part.into_polynomial() {
                Ok(poly) => polys.push(poly),
                Err(other) => others.push(other),
            }
        }
        Self::with_polynomial(Operator::Sum, Sparse::sum(polys, budget)?, Sparse::integer(0), others)
    }

    pub fn product(a: &Self, b: &Self, budget: &Budget) -> Result<Self> {
        let ((own, first), (other, second)) = (a.split_factor(), b.split_factor());
        let factor = match (own, other) {
            (Some(own), Some(other)) => own.mul(other, budget)?,
            _ => own.or(other).cloned().unwrap_or_else(|| Sparse::integer(1)),
        };
        let others = first.into_iter().chain(second).cloned().collect();
        Self::with_polynomial(Operator::Product, factor, Sparse::integer(1), others)
    }

    /// The term as a polynomial times the rest. A missing part is 1.
    pub fn split_factor(&self) -> (Option<&Sparse>, Option<&Self>) {
        match (self.operator(), self.operands()) {
            (Operator::Polynomial(poly), _) => (Some(poly), None),
            (Operator::Product, [first, rest]) if first.as_polynomial().is_some() => {
                (first.as_polynomial(), Some(rest))
            }
            _ => (None, Some(self)),
        }
    }

    fn with_polynomial(operator: Operator, poly: Sparse, neutral: Sparse, mut operands: Vec<Self>) -> Result<Self> {
        if operands.is_empty() || poly != neutral {
            operands.insert(0, poly.into());
        }
        if operands.len() == 1 { Ok(operands.remove(0)) } else { Self::new(operator, operands) }
    }

    pub fn negated(self, budget: &Budget) -> Result<Self> {
        match self.into_polynomial() {
            Ok(poly) => Ok(poly.negated().into()),
            Err(other) => Self::product(&Sparse::integer(-1).into(), &other, budget),
        }
    }

    pub fn quotient(&self, divisor: &Self, budget: &Budget) -> Result<Self> {
        let constant = divisor.as_polynomial().filter(|poly| poly.as_constant().is_some());
        match (self.as_polynomial(), constant) {
            (_, Some(zero)) if zero.terms().is_empty() => Self::product(self, &Self::undefined()?, budget),
            (_, Some(one)) if *one == Sparse::integer(1) => Ok(self.clone()),
            (Some(poly), Some(constant)) => poly.divided(constant, budget).map(Self::from),
            _ => Self::new(Operator::Quotient, vec![self.clone(), divisor.clone()]),
        }
    }

    pub fn power(&self, exponent: &Rational, budget: &Budget) -> Result<Self> {
        if let Some(poly) = self.as_polynomial().filter(|_| exponent.denominator.is_one()) {
            // Only 0, 1 and -1 have such high powers within the limits, and only the parity matters to them.
            let size = exponent.numerator.magnitude();
            let size = size.to_u64().unwrap_or(u64::MAX - u64::from(!size.bit(0)));
            if !exponent.numerator.is_negative() {
                return poly.pow(size, budget).map(Self::from);
            }
            if poly.as_constant().is_some_and(|value| !value.numerator.is_zero()) {
                return Sparse::integer(1).divided(&poly.pow(size, budget)?, budget).map(Self::from);
            }
        }
        match Exponent::new(exponent)? {
            Exponent { numerator: 1, denominator: 1 } => Ok(self.clone()),
            exponent => Self::new(Operator::Power(exponent), vec![self.clone()]),
        }
    }

    /// A real root in one variable, by its number among the distinct ones, from 1 upwards.
    pub fn root(poly: &Sparse, variable: usize, index: usize, budget: &Budget) -> Result<Self> {
        if index == 0 {
            return Err(Error::input("roots count from 1"));
        }
        match poly.coefficients_in(variable, budget)? {
            coefficients if coefficients.len() < 2 => Self::undefined(),
            coefficients => Self::new(Operator::Root(index), coefficients.into_iter().map(Self::from).collect()),
        }
    }

    /// The polynomial of a root, in a variable that its coefficients do not have.
    pub fn root_polynomial(&self, variable: usize, budget: &Budget) -> Result<Sparse> {
        let mut parts = Vec::new();
        for (exponent, coefficient) in self.operands().iter().filter_map(Self::as_polynomial).enumerate() {
            if !coefficient.terms().is_empty() {
                parts.push(coefficient.mul(&Sparse::variable(variable).pow(exponent as u64, budget)?, budget)?);
            }
        }
        Sparse::sum(parts, budget)
    }

    pub fn operator(&self) -> &Operator {
        &self.0.operator
    }

    pub fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    pub fn as_polynomial(&self) -> Option<&Sparse> {
        if let Operator::Polynomial(poly) = self.operator() { Some(poly) } else { None }
    }

    /// Copies the polynomial only if the term is shared.
    pub fn into_polynomial(mut self) -> std::result::Result<Sparse, Self> {
        if let Some(Shared { operator: Operator::Polynomial(poly), .. }) = Arc::get_mut(&mut self.0) {
            return Ok(std::mem::replace(poly, Sparse::integer(0)));
        }
        self.as_polynomial().cloned().ok_or(self)
    }

    pub fn as_constant(&self) -> Option<Rational> {
        self.as_polynomial()?.as_constant()
    }

    pub fn as_variable(&self) -> Option<usize> {
        let poly = self.as_polynomial()?;
        let variable = poly.terms().first()?.0.first()?.0 as usize;
        (*poly == Sparse::variable(variable)).then_some(variable)
    }

    /// Tells this part from every other that is alive.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// With `rename(v)` in place of each variable that occurs. The map must be injective.
    pub fn renamed(
        &self,
        rename: &impl Fn(usize) -> Result<usize>,
        done: &mut FxHashMap<usize, Self>,
        budget: &Budget,
    ) -> Result<Self> {
        if let Some(known) = done.get(&self.address()) {
            return Ok(known.clone());
        }
        budget.spend(500)?;
        let renamed = match self.operator() {
            Operator::Polynomial(poly) => poly.try_renamed(rename)?.into(),
            operator => {
                let operands = self.operands().iter().map(|operand| deep(|| operand.renamed(rename, done, budget)));
                Self::new(operator.clone(), operands.collect::<Result<_>>()?)?
            }
        };
        done.insert(self.address(), renamed.clone());
        Ok(renamed)
    }
}

/// Frees deep nesting without recursion.
impl Drop for Shared {
    fn drop(&mut self) {
        while let Some(operand) = self.operands.pop() {
            if let Some(mut shared) = Arc::into_inner(operand.0) {
                self.operands.append(&mut shared.operands);
            }
        }
    }
}
