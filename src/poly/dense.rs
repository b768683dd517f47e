//! The recursive dense form in which the algorithms work, and its measures.

use std::convert::Infallible;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use smallvec::SmallVec;

use crate::arith::{Sign, integer};
use crate::budget::{Budget, FEW_VARIABLES};
use crate::error::Result;

/// `(variable, exponent)` pairs, highest variable first, with no zero exponent. Their order is lexicographic.
pub type Monomial = SmallVec<[(u32, u32); 3]>;
/// A monomial with its coefficient.
pub type ScaledMonomial = (Monomial, BigInt);

/// It is not `Clone`: one can be of any size, so [`Poly::copy`] answers to the budget. Only tests clone.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(test, derive(Clone))]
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
            free_without_recursion(std::mem::take(coefficients));
        }
    }
}

#[cold]
fn free_without_recursion(mut pending: Vec<Poly>) {
    while let Some(mut poly) = pending.pop() {
        if let Poly::Dense(FEW_VARIABLES.., coefficients) = &mut poly {
            pending.append(coefficients);
        }
    }
}

impl Poly {
    pub const ZERO: Self = Self::Constant(BigInt::ZERO);

    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::Constant(value.into())
    }

    pub fn copy(&self, budget: &Budget) -> Result<Self> {
        match self {
            Self::Constant(value) => budget.spend(5 + integer::words(value)).map(|()| Self::Constant(value.clone())),
            Self::Dense(variable, coefficients) => Ok(Self::Dense(*variable, Self::copy_all(coefficients, budget)?)),
        }
    }

    pub fn copy_all<'a>(polys: impl IntoIterator<Item = &'a Self>, budget: &Budget) -> Result<Vec<Self>> {
        budget.spend(20)?;
        let polys = polys.into_iter();
        let mut copies = Vec::with_capacity(polys.size_hint().0);
        for poly in polys {
            copies.push(poly.copy(budget)?);
        }
        Ok(copies)
    }

    pub fn zeros(count: usize) -> Vec<Self> {
        std::iter::repeat_with(Self::default).take(count).collect()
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
    pub fn from_terms(mut terms: Vec<ScaledMonomial>, budget: &Budget) -> Result<Self> {
        fn build(terms: &mut [ScaledMonomial], depth: usize, budget: &Budget) -> Result<Poly> {
            let Some((monomial, coefficient)) = terms.last_mut() else { return Ok(Poly::ZERO) };
            let Some(&(variable, degree)) = monomial.get(depth) else {
                return Ok(Poly::Constant(std::mem::take(coefficient)));
            };
            budget.reserve(degree as usize, size_of::<Poly>())?;
            budget.spend(100 + 10 * degree as usize)?;
            let exponent = |term: &ScaledMonomial| {
                term.0.get(depth).filter(|power| power.0 == variable).map_or(0, |power| power.1)
            };
            let mut coefficients = Poly::zeros(degree as usize + 1);
            for run in terms.chunk_by_mut(|a, b| exponent(a) == exponent(b)) {
                let index = exponent(&run[0]) as usize;
                coefficients[index] = build(run, depth + usize::from(index > 0), budget)?;
            }
            Ok(Poly::new(variable as usize, coefficients))
        }
        terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        build(&mut terms, 0, budget)
    }

    /// Visits the non-zero terms in ascending lexicographic order. It does not recurse, so any stack will do.
    pub fn try_for_each_term<'a, E>(
        &'a self,
        mut visit: impl FnMut(&Monomial, &'a BigInt) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let mut monomial = Monomial::new();
        // For each variable on the way down: the coefficients still to come, and the length of the monomial above it.
        let mut path = SmallVec::<[_; 8]>::new();
        path.push((self.variable().unwrap_or(0), self.coefficients().iter().enumerate(), 0));
        while let Some((variable, coefficients, length)) = path.last_mut() {
            let Some((exponent, coefficient)) = coefficients.find(|(_, coefficient)| !coefficient.is_zero()) else {
                path.pop();
                continue;
            };
            monomial.truncate(*length);
            if exponent > 0 {
                monomial.push((*variable as u32, exponent as u32));
            }
            match coefficient {
                Self::Constant(value) => visit(&monomial, value)?,
                Self::Dense(lower, coefficients) => {
                    path.push((*lower, coefficients.iter().enumerate(), monomial.len()))
                }
            }
        }
        Ok(())
    }

    /// For a visitor that neither allocates much nor fails.
    pub fn for_each_term<'a>(&'a self, visit: &mut impl FnMut(&Monomial, &'a BigInt)) {
        let Ok(()) = self.try_for_each_term(|monomial, value| {
            visit(monomial, value);
            Ok::<(), Infallible>(())
        });
    }

    pub fn terms(&self, budget: &Budget) -> Result<Vec<ScaledMonomial>> {
        let mut terms = Vec::new();
        self.try_for_each_term(|monomial, value| {
            terms.push((monomial.clone(), value.clone()));
            budget.spend(20 + monomial.len() + integer::words(value))
        })?;
        Ok(terms)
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
    pub fn truncated(&self, degree: usize, budget: &Budget) -> Result<Self> {
        Ok(Self::new(self.variable().unwrap_or(0), Self::copy_all(&self.coefficients()[..=degree], budget)?))
    }
}
