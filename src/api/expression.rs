//! Terms beyond polynomials: building them, and taking them apart.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Number, Options, Polynomial, Ring, Syntax, below};
use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Exponent, Operator, Term};
use crate::query::number_term;
use crate::syntax::{self, Names, ReadTerm, Writer};

/// A real function of a ring's variables, which may be undefined in places.
#[derive(Clone)]
pub(crate) struct Expression {
    pub ring: Arc<Ring>,
    pub(super) term: Term,
}

/// The last two only build: they are stored as a sum and a power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Polynomial,
    Sum,
    Product,
    Quotient,
    Power,
    CubeRoot,
    Abs,
    Min,
    Max,
    Root,
    Difference,
    SquareRoot,
}

impl From<Polynomial> for Expression {
    fn from(poly: Polynomial) -> Self {
        Self { ring: poly.ring, term: poly.sparse.into() }
    }
}

impl Expression {
    pub fn parse(ring: &Arc<Ring>, text: &str, options: &Options) -> Result<Self> {
        let text = syntax::decode(text.as_bytes())?;
        options.run(|budget| {
            let ReadTerm { term, doubts, .. } = syntax::read_term(&text, Names::Only(&ring.names), budget)?;
            doubts.report(&text, None, budget)?;
            Ok(Self { ring: ring.clone(), term })
        })
    }

    pub fn constant(ring: &Arc<Ring>, value: &Number, options: &Options) -> Result<Self> {
        Ok(Self { ring: ring.clone(), term: options.run(|budget| number_term(&value.exact, budget))? })
    }

    pub fn root(poly: &Polynomial, variable: usize, index: usize, options: &Options) -> Result<Self> {
        let variable = poly.ring.check(variable)?;
        Ok(Self {
            ring: poly.ring.clone(),
            term: options.run(|budget| Term::root(&poly.sparse, variable, index, budget))?,
        })
    }

    pub fn apply(operation: Operation, operands: &[&Self], options: &Options) -> Result<Self> {
        let ring = Ring::common(operands.iter().map(|operand| &operand.ring))?;
        let terms = operands.iter().map(|operand| operand.term.clone()).collect();
        Ok(Self { ring, term: options.run(|budget| applied(operation, terms, budget))? })
    }

    pub fn to_text(&self, options: &Options) -> Result<String> {
        options.run(|budget| Writer::new(&self.ring.names, Syntax::Infix).term(&self.term, budget))
    }

    pub fn operation(&self) -> Operation {
        match self.term.operator() {
            Operator::Polynomial(_) => Operation::Polynomial,
            Operator::Sum => Operation::Sum,
            Operator::Product => Operation::Product,
            Operator::Quotient => Operation::Quotient,
            Operator::Power(_) => Operation::Power,
            Operator::CubeRoot => Operation::CubeRoot,
            Operator::Abs => Operation::Abs,
            Operator::Min => Operation::Min,
            Operator::Max => Operation::Max,
            Operator::Root(_) => Operation::Root,
        }
    }

    /// A power's exponent counts as its second.
    pub fn operand_count(&self) -> usize {
        self.term.operands().len() + usize::from(self.operation() == Operation::Power)
    }

    pub fn operand(&self, index: usize) -> Result<Self> {
        let term = match (self.term.operator(), below("operand", index, self.operand_count())?) {
            (&Operator::Power(Exponent { numerator, denominator }), 1) => {
                Term::rational(Rational { numerator: BigInt::from(numerator), denominator: denominator.into() })?
            }
            _ => self.term.operands()[index].clone(),
        };
        Ok(Self { ring: self.ring.clone(), term })
    }

    pub fn as_polynomial(&self) -> Result<Polynomial> {
        let poly = self.term.as_polynomial().ok_or_else(|| Error::input("the expression is not a polynomial"))?;
        Ok(Polynomial::new(&self.ring, poly.clone()))
    }

    pub fn root_index(&self) -> Result<usize> {
        let Operator::Root(index) = self.term.operator() else {
            return Err(Error::input("the expression is not a root"));
        };
        Ok(*index)
    }
}

/// There is at least one operand.
fn applied(operation: Operation, terms: Vec<Term>, budget: &Budget) -> Result<Term> {
    match (operation, &terms[..]) {
        (Operation::Sum, _) => Term::sum(terms, budget),
        (Operation::Difference, [a, b]) => Term::sum(vec![a.clone(), b.clone().negated(budget)?], budget),
        (Operation::Product, [first, rest @ ..]) => {
            rest.iter().try_fold(first.clone(), |product, factor| Term::product(&product, factor, budget))
        }
        (Operation::Quotient, [dividend, divisor]) => dividend.quotient(divisor, budget),
        (Operation::Power, [base, exponent]) => {
            let exponent =
                exponent.as_constant().ok_or_else(|| Error::input("an exponent must be a rational number"))?;
            base.power(&exponent, budget)
        }
        (Operation::SquareRoot, [_]) => Term::new(Operator::Power(Exponent::HALF), terms),
        (Operation::CubeRoot, [_]) => Term::new(Operator::CubeRoot, terms),
        (Operation::Abs, [_]) => Term::new(Operator::Abs, terms),
        (Operation::Min, _) => Term::new(Operator::Min, terms),
        (Operation::Max, _) => Term::new(Operator::Max, terms),
        (Operation::Polynomial | Operation::Root, _) => {
            Err(Error::input("polynomials and roots have functions of their own"))
        }
        _ => Err(Error::input(format!("this operation cannot take {} operands", terms.len()))),
    }
}
