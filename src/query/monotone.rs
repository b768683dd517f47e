//! An objective as a monotone function of a simpler one.
//!
//! `c + k u^(1/n)` is continuous, strictly monotone and unbounded in `u`. So it has its optimum where `u` has one, and is
//! attained, approached or unbounded as that is. A product of radicals is one radical, of a product of whole powers.

use num_integer::Integer;
use num_traits::Signed;

use super::lowering::lower;
use super::solve::solve;
use crate::answers::solved::number_term;
use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Exponent, Expr, Operator, Signs, Term};
use crate::poly::Sparse;
use crate::real::Number;
use crate::thresholds::MAX_RAISED_DEGREE;

/// `offset + scale * root(argument)`, where the domain holds.
pub(super) struct Monotone {
    offset: Term,
    scale: Term,
    root: Operator,
    pub argument: Term,
    pub domain: Expr,
    pub is_increasing: bool,
}

impl Monotone {
    pub fn of(objective: &Term, budget: &Budget) -> Result<Option<Self>> {
        let (offset, product) = match (objective.operator(), objective.operands()) {
            (Operator::Sum, [offset, rest]) if offset.as_constant().is_some() => (offset.clone(), rest),
            _ => (Sparse::integer(0).into(), objective),
        };
        let (mut pending, mut scale, mut factors) = (vec![product], Term::from(Sparse::integer(1)), Vec::new());
        while let Some(factor) = pending.pop() {
            budget.spend(200)?;
            match factor.operator() {
                _ if factors.len() > MAX_RAISED_DEGREE as usize => return Ok(None),
                Operator::Product => pending.extend(factor.operands()),
                _ if factor.as_constant().is_some() => scale = Term::product(&scale, factor, budget)?,
                _ => factors.push(factor),
            }
        }
        let Some(slope) = scale.as_constant().filter(|slope| slope.numerator.bits() > 0) else { return Ok(None) };
        let found = match factors[..] {
            [only] if *only.operator() == Operator::CubeRoot => {
                Some((Operator::CubeRoot, only.operands()[0].clone(), Expr::constant(true)))
            }
            _ => one_radical(&factors, budget)?,
        };
        let is_increasing = slope.numerator.is_positive();
        Ok(found.map(|(root, argument, domain)| Self { offset, scale, root, argument, domain, is_increasing }))
    }

    /// The objective's value, given that of the argument.
    pub fn at(&self, argument: &Number, budget: &Budget) -> Result<Number> {
        let root = Term::new(self.root.clone(), vec![number_term(argument, budget)?])?;
        let value = Term::sum(vec![self.offset.clone(), Term::product(&self.scale, &root, budget)?], budget)?;
        let equation = lower(&Expr::relation(&Sparse::variable(0).into(), Signs::EQUAL, &value, budget)?, 1, budget)?;
        let model = budget.unrecorded(|| solve(&equation, 1, &|_| 0, budget))?;
        model.ok_or_else(|| Error::internal("an optimum lies outside the objective's domain"))?.value(0, budget)
    }
}

/// If all factors are powers that are not whole: their product as a root and its argument, and where they are defined.
fn one_radical(factors: &[&Term], budget: &Budget) -> Result<Option<(Operator, Term, Expr)>> {
    let (mut powers, mut degree) = (Vec::new(), 1u64);
    for factor in factors {
        let &Operator::Power(exponent @ Exponent { denominator: 2.., .. }) = factor.operator() else { return Ok(None) };
        powers.push((&factor.operands()[0], exponent));
        degree = degree.lcm(&exponent.denominator.into());
        if degree > MAX_RAISED_DEGREE.into() {
            return Ok(None);
        }
    }
    let raised =
        |exponent: &Exponent| i64::from(exponent.numerator) * (degree / u64::from(exponent.denominator)) as i64;
    // Powers of sums grow long.
    let is_small = |(base, exponent): &(&Term, Exponent)| match base.as_polynomial() {
        Some(poly) if poly.terms().len() == 1 => {
            raised(exponent).unsigned_abs() * u64::from(poly.total_degree().max(1)) <= MAX_RAISED_DEGREE.into()
        }
        _ => raised(exponent).abs() <= 3,
    };
    if powers.is_empty() || !powers.iter().all(is_small) {
        return Ok(None);
    }
    let (mut argument, mut domain) = (Term::from(Sparse::integer(1)), Vec::new());
    for (base, exponent) in powers {
        let power = base.power(&Rational::from(num_bigint::BigInt::from(raised(&exponent))), budget)?;
        argument = Term::product(&argument, &power, budget)?;
        domain.push(Expr::relation(base, Signs::AT_LEAST, &Sparse::integer(0).into(), budget)?);
    }
    let root = Operator::Power(Exponent { numerator: 1, denominator: degree as u32 });
    Ok(Some((root, argument, Expr::join(Connective::And, domain)?)))
}
