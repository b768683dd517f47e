//! Terms beyond polynomials: building them, and taking them apart.

use num_bigint::BigInt;

use super::{Number, Options, Polynomial, Ring, Syntax, below};
use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Exponent, Expr, Operator, Signs, Term};
use crate::query::number_term;
use crate::syntax::{self, Names, ReadTerm, Writer};

/// A real function of a ring's variables, which is undefined wherever any part of it is. It is immutable and cheap to
/// clone. Polynomials among the operands of a call may be combined.
///
/// ```
/// use eccad::{Expression, Options, Polynomial, Ring};
///
/// let (ring, options) = (Ring::new(["x", "y"])?, Options::default());
/// let (x, y) = (Expression::from(Polynomial::variable(&ring, 0)?), Expression::from(Polynomial::variable(&ring, 1)?));
/// assert_eq!(x.sqrt()?.quotient(&y.abs()?, &options)?.to_text(&options)?, "sqrt(x)/abs(y)");
/// # Ok::<(), eccad::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expression {
    pub(crate) ring: Ring,
    pub(super) term: Term,
}

/// The outermost part of an [`Expression`]. A difference shows as a sum, and a square root as a power.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExpressionView {
    /// A polynomial, or a rational constant.
    Polynomial(Polynomial),
    /// The sum of these.
    Sum(Vec<Expression>),
    /// The product of these.
    Product(Vec<Expression>),
    /// The dividend and the divisor.
    Quotient(Expression, Expression),
    /// The base and the rational exponent.
    Power(Expression, Number),
    /// The real cube root.
    Cbrt(Expression),
    /// The absolute value.
    Abs(Expression),
    /// The least of these.
    Min(Vec<Expression>),
    /// The greatest of these.
    Max(Vec<Expression>),
    /// The coefficients of a polynomial, constant term first, and which of its distinct real roots this is, from 1
    /// upwards.
    Root(Vec<Expression>, usize),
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
    /// Reads infix text such as `sqrt(x)/(1 + abs(y))`. Its variables form a new ring, as in [`Formula::parse`].
    ///
    /// [`Formula::parse`]: crate::Formula::parse
    pub fn parse(text: &str, options: &Options) -> Result<Self> {
        let (text, ordered) = (syntax::decode(text.as_bytes())?, options.ordered_names()?.names);
        options.run(|budget| {
            let ReadTerm { term, names, doubts, doubts_of_names } =
                syntax::read_term(&text, Names::AtLeast(&ordered), budget)?;
            doubts.and(doubts_of_names).report(&text, None, budget)?;
            Ok(Self { ring: Ring::of(names, false)?, term })
        })
    }

    /// Reads infix text in the variables of a ring.
    pub fn parse_in(ring: &Ring, text: &str, options: &Options) -> Result<Self> {
        let text = syntax::decode(text.as_bytes())?;
        options.run(|budget| {
            let ReadTerm { term, doubts, .. } = syntax::read_term(&text, Names::Only(&ring.names), budget)?;
            doubts.report(&text, None, budget)?;
            Ok(Self { ring: ring.clone(), term })
        })
    }

    /// A constant, which may be irrational: a radical for degree 2, and a root beyond that.
    pub fn constant(ring: &Ring, value: &Number, options: &Options) -> Result<Self> {
        Ok(Self { ring: ring.clone(), term: options.run(|budget| number_term(&value.exact, budget))? })
    }

    /// A real root in one variable, by its number among the distinct ones, from 1 upwards. It is a function of the other
    /// variables, and undefined where the polynomial vanishes identically or has fewer roots.
    pub fn root(poly: &Polynomial, variable: usize, index: usize, options: &Options) -> Result<Self> {
        let variable = poly.ring.check(variable)?;
        Ok(Self {
            ring: poly.ring.clone(),
            term: options.run(|budget| Term::root(&poly.sparse, variable, index, budget))?,
        })
    }

    /// The sum of one or more expressions.
    pub fn sum<'a>(operands: impl IntoIterator<Item = &'a Self>, options: &Options) -> Result<Self> {
        Self::apply(Operation::Sum, &Vec::from_iter(operands), options)
    }

    /// This minus another.
    pub fn difference(&self, other: &Self, options: &Options) -> Result<Self> {
        Self::apply(Operation::Difference, &[self, other], options)
    }

    /// This times another.
    pub fn product(&self, other: &Self, options: &Options) -> Result<Self> {
        Self::apply(Operation::Product, &[self, other], options)
    }

    /// This over another. It is undefined where that is zero.
    pub fn quotient(&self, other: &Self, options: &Options) -> Result<Self> {
        Self::apply(Operation::Quotient, &[self, other], options)
    }

    /// This to a rational power. One that is not whole is undefined for a negative base, and a negative one for zero.
    pub fn power(&self, exponent: &Number, options: &Options) -> Result<Self> {
        Ok(self.with_term(options.run(|budget| self.term.power(exponent.rational()?, budget))?))
    }

    /// The square root. It is undefined where this is negative.
    pub fn sqrt(&self) -> Result<Self> {
        self.under(Operator::Power(Exponent::HALF))
    }

    /// The real cube root.
    pub fn cbrt(&self) -> Result<Self> {
        self.under(Operator::CubeRoot)
    }

    /// The absolute value.
    pub fn abs(&self) -> Result<Self> {
        self.under(Operator::Abs)
    }

    /// The least of one or more expressions.
    pub fn min<'a>(operands: impl IntoIterator<Item = &'a Self>, options: &Options) -> Result<Self> {
        Self::apply(Operation::Min, &Vec::from_iter(operands), options)
    }

    /// The greatest of one or more expressions.
    pub fn max<'a>(operands: impl IntoIterator<Item = &'a Self>, options: &Options) -> Result<Self> {
        Self::apply(Operation::Max, &Vec::from_iter(operands), options)
    }

    fn under(&self, operator: Operator) -> Result<Self> {
        Ok(self.with_term(Term::new(operator, vec![self.term.clone()])?))
    }

    fn with_term(&self, term: Term) -> Self {
        Self { ring: self.ring.clone(), term }
    }

    pub(crate) fn apply(operation: Operation, operands: &[&Self], options: &Options) -> Result<Self> {
        let ring = Ring::common(operands.iter().map(|operand| &operand.ring))?;
        let terms = operands.iter().map(|operand| operand.term.clone()).collect();
        Ok(Self { ring, term: options.run(|budget| applied(operation, terms, budget))? })
    }

    /// Writes it as infix text that reads back.
    pub fn to_text(&self, options: &Options) -> Result<String> {
        options.run(|budget| Writer::new(&self.ring.names, Syntax::Infix).term(&self.term, budget))
    }

    /// The ring whose variables it is in.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The variables that occur in it, ascending.
    pub fn free_variables(&self, options: &Options) -> Result<Vec<usize>> {
        let mention = Expr::comparison(self.term.clone(), Signs::EQUAL, self.term.clone());
        Ok(options.run(|budget| mention.variables(budget))?.free.into_iter().collect())
    }

    /// Its outermost part, with the operands.
    pub fn view(&self) -> ExpressionView {
        let operand = |index: usize| self.with_term(self.term.operands()[index].clone());
        let operands = || (0..self.term.operands().len()).map(operand).collect();
        match self.term.operator() {
            Operator::Polynomial(poly) => ExpressionView::Polynomial(Polynomial::new(&self.ring, poly.clone())),
            Operator::Sum => ExpressionView::Sum(operands()),
            Operator::Product => ExpressionView::Product(operands()),
            Operator::Quotient => ExpressionView::Quotient(operand(0), operand(1)),
            &Operator::Power(exponent) => ExpressionView::Power(operand(0), Number::of_rational(as_rational(exponent))),
            Operator::CubeRoot => ExpressionView::Cbrt(operand(0)),
            Operator::Abs => ExpressionView::Abs(operand(0)),
            Operator::Min => ExpressionView::Min(operands()),
            Operator::Max => ExpressionView::Max(operands()),
            &Operator::Root(index) => ExpressionView::Root(operands(), index),
        }
    }

    pub(crate) fn operation(&self) -> Operation {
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
    pub(crate) fn operand_count(&self) -> usize {
        self.term.operands().len() + usize::from(self.operation() == Operation::Power)
    }

    pub(crate) fn operand(&self, index: usize) -> Result<Self> {
        let term = match (self.term.operator(), below("operand", index, self.operand_count())?) {
            (&Operator::Power(exponent), 1) => Term::rational(as_rational(exponent))?,
            _ => self.term.operands()[index].clone(),
        };
        Ok(self.with_term(term))
    }

    pub(crate) fn as_polynomial(&self) -> Result<Polynomial> {
        let poly = self.term.as_polynomial().ok_or_else(|| Error::input("the expression is not a polynomial"))?;
        Ok(Polynomial::new(&self.ring, poly.clone()))
    }

    pub(crate) fn root_index(&self) -> Result<usize> {
        let Operator::Root(index) = self.term.operator() else {
            return Err(Error::input("the expression is not a root"));
        };
        Ok(*index)
    }
}

fn as_rational(Exponent { numerator, denominator }: Exponent) -> Rational {
    Rational { numerator: BigInt::from(numerator), denominator: denominator.into() }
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
