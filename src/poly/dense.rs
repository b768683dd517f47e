//! The recursive dense form in which the algorithms work, and its measures.

use num_bigint::BigInt;
use num_traits::{One, Zero};
use smallvec::SmallVec;

use crate::arith::{Sign, integer};
use crate::budget::{Budget, FEW_VARIABLES, deep};
use crate::error::Result;

/// `(variable, exponent)` pairs, highest variable first, with no zero exponent. Their order is lexicographic.
pub type Monomial = SmallVec<[(u32, u32); 3]>;
pub type Term = (Monomial, BigInt);

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Poly {
    Constant(BigInt),
    /// The main variable and its coefficients, constant term first. There are at least two, they hold only lower
    /// variables, and the last is not zero.
    Dense(usize, Vec<Poly>),
}

impl Default for Poly {
    fn default() -> Self {
        Self::ZERO
    }
}

/// A polynomial may be freed outside any call, where no room has been made for its variables.
impl Drop for Poly {
    #[inline]
    fn drop(&mut self) {
        if let Self::Dense(FEW_VARIABLES.., coefficients) = self {
            deep(|| coefficients.clear());
        }
    }
}

impl Poly {
    pub const ZERO: Self = Self::Constant(BigInt::ZERO);

    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::Constant(value.into())
    }

    pub fn new(variable: usize, mut coefficients: Vec<Self>) -> Self {
        while coefficients.last().is_some_and(Self::is_zero) {
            coefficients.pop();
        }
        if coefficients.len() > 1 {
            Self::Dense(variable, coefficients)
        } else {
            coefficients.pop().unwrap_or_default()
        }
    }

    pub fn univariate(variable: usize, coefficients: impl IntoIterator<Item = BigInt>) -> Self {
        Self::new(variable, coefficients.into_iter().map(Self::Constant).collect())
    }

    /// The terms must have distinct monomials.
    pub fn from_terms(mut terms: Vec<Term>, budget: &Budget) -> Result<Self> {
        fn build(terms: &mut [Term], depth: usize, budget: &Budget) -> Result<Poly> {
            let Some((monomial, coefficient)) = terms.last_mut() else { return Ok(Poly::ZERO) };
            let Some(&(variable, degree)) = monomial.get(depth) else {
                return Ok(Poly::Constant(std::mem::take(coefficient)));
            };
            budget.reserve(degree as usize, size_of::<Poly>())?;
            budget.spend(100 + 10 * degree as usize)?;
            let exponent =
                |term: &Term| term.0.get(depth).filter(|power| power.0 == variable).map_or(0, |power| power.1);
            let mut coefficients = vec![Poly::ZERO; degree as usize + 1];
            for run in terms.chunk_by_mut(|a, b| exponent(a) == exponent(b)) {
                let index = exponent(&run[0]) as usize;
                coefficients[index] = build(run, depth + usize::from(index > 0), budget)?;
            }
            Ok(Poly::new(variable as usize, coefficients))
        }
        terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        build(&mut terms, 0, budget)
    }

    /// Visits the non-zero terms in ascending lexicographic order.
    pub fn for_each_term<'a>(&'a self, visit: &mut impl FnMut(&Monomial, &'a BigInt)) {
        fn walk<'a>(poly: &'a Poly, monomial: &mut Monomial, visit: &mut impl FnMut(&Monomial, &'a BigInt)) {
            match poly {
                Poly::Constant(value) if value.is_zero() => {}
                Poly::Constant(value) => visit(monomial, value),
                Poly::Dense(variable, coefficients) => {
                    walk(&coefficients[0], monomial, visit);
                    for (exponent, coefficient) in coefficients.iter().enumerate().skip(1) {
                        monomial.push((*variable as u32, exponent as u32));
                        walk(coefficient, monomial, visit);
                        monomial.pop();
                    }
                }
            }
        }
        walk(self, &mut Monomial::new(), visit);
    }

    pub fn terms(&self) -> Vec<Term> {
        let mut terms = Vec::new();
        self.for_each_term(&mut |monomial, value| terms.push((monomial.clone(), value.clone())));
        terms
    }

    /// Visits the non-zero integer coefficients.
    pub fn for_each_integer<'a>(&'a self, visit: &mut impl FnMut(&'a BigInt)) {
        match self {
            Self::Constant(value) if value.is_zero() => {}
            Self::Constant(value) => visit(value),
            Self::Dense(_, coefficients) => coefficients.iter().for_each(|c| c.for_each_integer(visit)),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_constant().is_some_and(Zero::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_constant().is_some_and(One::is_one)
    }

    #[inline]
    pub fn as_constant(&self) -> Option<&BigInt> {
        match self {
            Self::Constant(value) => Some(value),
            Self::Dense(..) => None,
        }
    }

    pub fn is_nonzero_constant(&self) -> bool {
        self.as_constant().is_some_and(|value| !value.is_zero())
    }

    /// The main variable.
    #[inline]
    pub fn variable(&self) -> Option<usize> {
        match self {
            Self::Constant(_) => None,
            Self::Dense(variable, _) => Some(*variable),
        }
    }

    /// The coefficients in the main variable; a constant is its own.
    #[inline]
    pub fn coefficients(&self) -> &[Self] {
        match self {
            Self::Constant(_) => std::slice::from_ref(self),
            Self::Dense(_, coefficients) => coefficients,
        }
    }

    /// The coefficients in a variable that is not below the main one.
    pub fn coefficients_in(&self, variable: usize) -> &[Self] {
        if self.variable() == Some(variable) { self.coefficients() } else { std::slice::from_ref(self) }
    }

    /// The coefficients, if they are all integers.
    pub fn as_univariate(&self) -> Option<Vec<BigInt>> {
        self.coefficients().iter().map(|c| c.as_constant().cloned()).collect()
    }

    pub fn is_univariate(&self) -> bool {
        self.coefficients().iter().all(|c| c.variable().is_none())
    }

    /// The degree in the main variable.
    pub fn degree(&self) -> usize {
        self.coefficients().len() - 1
    }

    pub fn leading(&self) -> &Self {
        &self.coefficients()[self.degree()]
    }

    /// The sign of the lexicographically greatest term.
    pub fn leading_sign(&self) -> Sign {
        self.as_constant().map_or_else(|| self.leading().leading_sign(), integer::sign)
    }

    /// The degree in each variable up to the main one.
    pub fn degrees(&self) -> SmallVec<[usize; 8]> {
        fn walk(poly: &Poly, degrees: &mut [usize]) {
            if let Poly::Dense(variable, coefficients) = poly {
                degrees[*variable] = degrees[*variable].max(coefficients.len() - 1);
                coefficients.iter().for_each(|c| walk(c, degrees));
            }
        }
        let mut degrees = smallvec::smallvec![0; self.variable().map_or(0, |v| v + 1)];
        walk(self, &mut degrees);
        degrees
    }

    pub fn degree_in(&self, variable: usize) -> usize {
        match self {
            Self::Dense(main, coefficients) if *main > variable => {
                coefficients.iter().map(|c| c.degree_in(variable)).max().unwrap_or(0)
            }
            _ => self.coefficients_in(variable).len() - 1,
        }
    }

    /// The variables that occur, ascending.
    pub fn variables(&self) -> Vec<usize> {
        let degrees = self.degrees();
        (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect()
    }

    pub fn total_degree(&self) -> usize {
        let Self::Dense(_, coefficients) = self else { return 0 };
        coefficients
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero())
            .map(|(i, c)| i + c.total_degree())
            .max()
            .unwrap_or(0)
    }

    pub fn term_count(&self) -> usize {
        let mut count = 0;
        self.for_each_integer(&mut |_| count += 1);
        count
    }

    /// The bits of the longest coefficient.
    pub fn height_bits(&self) -> u64 {
        let mut bits = 0;
        self.for_each_integer(&mut |value| bits = bits.max(value.bits()));
        bits
    }

    /// The polynomial without its terms of degree above `degree` in the main variable.
    pub fn truncated(&self, degree: usize) -> Self {
        Self::new(self.variable().unwrap_or(0), self.coefficients()[..=degree].to_vec())
    }
}
