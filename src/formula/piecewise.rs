//! Real functions as quotients of polynomials, by cases.
//!
//! One that grows too large is replaced by a new variable with a definition, so sharing never blows up.

use std::sync::Arc;

use super::{Connective, Expr, Signs};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Sparse;

const MAX_CASES: usize = 48;
const MAX_TERM_PRODUCTS: u64 = 250_000;
const MAX_PRODUCT_DEGREE: u64 = 512;
const MAX_PRODUCT_BITS: u64 = 1 << 16;

#[derive(Clone)]
struct Case {
    guard: Expr,
    numerator: Sparse,
    denominator: Sparse,
}

#[derive(Clone)]
pub struct Piecewise {
    /// At each point of the domain exactly one guard holds, and that case's denominator is not zero.
    cases: Arc<Vec<Case>>,
    pub domain: Expr,
}

/// Where new variables come from.
pub trait Namer {
    fn budget(&self) -> &Budget;
    /// A new variable, with the definition that `define` gives for it. That has exactly one solution wherever the
    /// variable matters, and at least one elsewhere.
    fn define(&mut self, define: impl FnOnce(&Sparse, &Budget) -> Result<Expr>) -> Result<usize>;
}

impl Case {
    /// `None` for a quotient by zero.
    fn new(guard: Expr, numerator: Sparse, denominator: Sparse, budget: &Budget) -> Result<Option<Self>> {
        Ok(match denominator.as_constant() {
            _ if denominator.terms().is_empty() => None,
            Some(_) if denominator != Sparse::integer(1) => Some(Self {
                guard,
                numerator: numerator.divided(&denominator, budget)?,
                denominator: Sparse::integer(1),
            }),
            _ => Some(Self { guard, numerator, denominator }),
        })
    }
}

impl From<Sparse> for Piecewise {
    fn from(numerator: Sparse) -> Self {
        let case = Case { guard: Expr::constant(true), numerator, denominator: Sparse::integer(1) };
        Self { cases: Arc::new(vec![case]), domain: Expr::constant(true) }
    }
}

impl Piecewise {
    pub fn as_polynomial(&self) -> Option<&Sparse> {
        match &self.cases[..] {
            [case] if case.denominator == Sparse::integer(1) && self.is_total() => Some(&case.numerator),
            _ => None,
        }
    }

    fn is_total(&self) -> bool {
        self.domain.as_constant() == Some(true)
    }

    /// Tells these cases from all others that are alive.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.cases) as usize
    }

    pub fn within(&self, condition: &Expr) -> Result<Self> {
        Ok(Self { cases: self.cases.clone(), domain: self.domain.and(condition)? })
    }

    pub fn negated(&self) -> Self {
        let negate = |case: &Case| Case { numerator: case.numerator.clone().negated(), ..case.clone() };
        Self { cases: Arc::new(self.cases.iter().map(negate).collect()), domain: self.domain.clone() }
    }

    /// Where it is defined and stands in this relation to zero.
    pub fn has_signs(&self, signs: Signs) -> Result<Expr> {
        let one = |case: &Case| {
            let numerator = |signs| Expr::atom(case.numerator.clone(), signs);
            let when = |sign| Expr::atom(case.denominator.clone(), sign).and(&numerator(signs.times(sign)));
            let is_tarski = signs.contains(-1) == signs.contains(1) || case.denominator == Sparse::integer(1);
            case.guard.and(&if is_tarski { numerator(signs) } else { when(Signs::GREATER)?.or(&when(Signs::LESS)?)? })
        };
        self.domain.and(&Expr::join(Connective::Or, self.cases.iter().map(one).collect::<Result<_>>()?)?)
    }

    /// Where it equals a polynomial, as far as it is defined.
    fn equals(&self, poly: &Sparse, budget: &Budget) -> Result<Expr> {
        let equation = |case: &Case| {
            let difference = poly.mul(&case.denominator, budget)?.sub(&case.numerator, budget)?;
            case.guard.and(&Expr::atom(difference, Signs::EQUAL))
        };
        Expr::join(Connective::Or, self.cases.iter().map(equation).collect::<Result<_>>()?)
    }

    /// A new variable that equals it on its domain.
    pub fn variable(&self, namer: &mut impl Namer) -> Result<usize> {
        namer.define(|variable, budget| self.domain.implies(&self.equals(variable, budget)?))
    }

    fn named(&self, namer: &mut impl Namer) -> Result<Self> {
        Self::from(Sparse::variable(self.variable(namer)?)).within(&self.domain)
    }

    /// A new variable that is its real root of some degree wherever there is one; for an even degree, the greater.
    pub fn radical(&self, degree: u32, namer: &mut impl Namer) -> Result<usize> {
        namer.define(|variable, budget| {
            let is_root = self.equals(&variable.pow(degree.into(), budget)?, budget)?;
            if degree % 2 == 1 {
                return self.domain.implies(&is_root);
            }
            self.has_signs(Signs::AT_LEAST)?.implies(&is_root.and(&Expr::atom(variable.clone(), Signs::AT_LEAST))?)
        })
    }

    /// A whole power. A negative one is undefined at zero.
    pub fn power(&self, exponent: i32, budget: &Budget) -> Result<Self> {
        let mut cases = Vec::new();
        for case in self.cases.iter() {
            let raise = |poly: &Sparse| poly.pow(exponent.unsigned_abs().into(), budget);
            let (above, below) = (raise(&case.numerator)?, raise(&case.denominator)?);
            let (above, below) = if exponent < 0 { (below, above) } else { (above, below) };
            cases.extend(Case::new(case.guard.clone(), above, below, budget)?);
        }
        let domain = if exponent < 0 { self.has_signs(Signs::UNEQUAL)? } else { self.domain.clone() };
        Ok(Self { cases: Arc::new(cases), domain })
    }

    fn greatest(&self, measure: fn(&Sparse) -> u64) -> u64 {
        self.cases.iter().flat_map(|case| [&case.numerator, &case.denominator]).map(measure).max().unwrap_or(0)
    }

    fn has_large_product(&self, other: &Self) -> bool {
        let both = |measure: fn(&Sparse) -> u64| (self.greatest(measure), other.greatest(measure));
        let terms = both(|poly| poly.terms().len() as u64);
        let (degrees, bits) = (both(|poly| poly.total_degree().into()), both(Sparse::height_bits));
        terms.0 * terms.1 > MAX_TERM_PRODUCTS
            || degrees.0.min(degrees.1) > MAX_PRODUCT_DEGREE
            || bits.0.min(bits.1) > MAX_PRODUCT_BITS
    }

    /// `operation` gives the numerator and denominator for each pair of cases. `multiplies` tells whether it multiplies
    /// their polynomials.
    fn combine(
        &self,
        other: &Self,
        multiplies: bool,
        namer: &mut impl Namer,
        operation: impl Fn(&Case, &Case, &Budget) -> Result<(Sparse, Sparse)>,
    ) -> Result<Self> {
        let is_large = multiplies && self.has_large_product(other);
        let is_many = self.cases.len() * other.cases.len() > MAX_CASES;
        let mut shrink = |value: &Self| {
            if is_large || (is_many && value.cases.len() > 1) { value.named(namer) } else { Ok(value.clone()) }
        };
        let first = shrink(self)?;
        let second = if self.address() == other.address() { first.clone() } else { shrink(other)? };
        let mut cases = Vec::new();
        for (i, x) in first.cases.iter().enumerate() {
            for (j, y) in second.cases.iter().enumerate() {
                // A function meets itself in each case only once.
                if first.address() != second.address() || i == j {
                    let (numerator, denominator) = operation(x, y, namer.budget())?;
                    cases.extend(Case::new(x.guard.and(&y.guard)?, numerator, denominator, namer.budget())?);
                }
            }
        }
        Ok(Self { cases: Arc::new(cases), domain: self.domain.and(&other.domain)? })
    }

    pub fn add(&self, other: &Self, namer: &mut impl Namer) -> Result<Self> {
        let has_divisor = self.cases.iter().chain(other.cases.iter()).any(|case| case.denominator.total_degree() > 0);
        self.combine(other, has_divisor, namer, |x, y, budget| {
            if x.denominator == y.denominator {
                return Ok((
                    Sparse::sum(vec![x.numerator.clone(), y.numerator.clone()], budget)?,
                    x.denominator.clone(),
                ));
            }
            let parts = vec![x.numerator.mul(&y.denominator, budget)?, y.numerator.mul(&x.denominator, budget)?];
            Ok((Sparse::sum(parts, budget)?, x.denominator.mul(&y.denominator, budget)?))
        })
    }

    pub fn multiply(&self, other: &Self, namer: &mut impl Namer) -> Result<Self> {
        self.combine(other, true, namer, |x, y, budget| {
            Ok((x.numerator.mul(&y.numerator, budget)?, x.denominator.mul(&y.denominator, budget)?))
        })
    }

    /// `if_true` where the condition holds, and `otherwise` elsewhere. The domain must lie within that of the one chosen.
    pub fn choose(
        condition: &Expr,
        if_true: &Self,
        otherwise: &Self,
        domain: Expr,
        namer: &mut impl Namer,
    ) -> Result<Self> {
        let mut cases = Vec::new();
        for (value, guard) in [(if_true, condition), (otherwise, &condition.negation()?)] {
            for case in value.cases.iter().filter(|_| guard.as_constant() != Some(false)) {
                cases.push(Case { guard: guard.and(&case.guard)?, ..case.clone() });
            }
        }
        let chosen = Self { cases: Arc::new(cases), domain };
        if chosen.cases.len() > MAX_CASES { chosen.named(namer) } else { Ok(chosen) }
    }
}
