//! Real terms as quotients of polynomials, by cases. `ite` and division by a term make the cases.
//!
//! A term that grows too large is replaced by a new variable with a definition, so sharing never blows up.

use std::sync::Arc;

use super::context::is_true;
use super::translate::Translator;
use crate::error::Result;
use crate::formula::{Connective, Expr, Signs};
use crate::poly::Sparse;

const MAX_CASES: usize = 48;
const MAX_TERM_PRODUCTS: usize = 250_000;
const MAX_PRODUCT_DEGREE: u32 = 512;
const MAX_PRODUCT_BITS: u64 = 1 << 16;

#[derive(Clone)]
pub struct Case {
    guard: Expr,
    numerator: Sparse,
    /// Not zero where the guard holds.
    denominator: Sparse,
}

#[derive(Clone)]
pub struct Term {
    /// Exactly one guard holds at each point.
    cases: Arc<Vec<Case>>,
    /// Where the term may rest on the quotient by zero of something that depends on a quantified variable. The cases
    /// then follow [`Translator::chosen_quotient`].
    doubt: Expr,
}

impl Term {
    pub fn polynomial(numerator: Sparse) -> Self {
        let case = Case { guard: Expr::constant(true), numerator, denominator: Sparse::integer(1) };
        Self { cases: Arc::new(vec![case]), doubt: Expr::constant(false) }
    }

    pub fn as_polynomial(&self) -> Option<&Sparse> {
        match &self.cases[..] {
            [case] if case.denominator == Sparse::integer(1) && self.doubt.as_constant() == Some(false) => {
                Some(&case.numerator)
            }
            _ => None,
        }
    }

    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.cases) as usize
    }

    pub fn negated(&self) -> Self {
        let negate = |case: &Case| Case { numerator: case.numerator.clone().negated(), ..case.clone() };
        Self { cases: Arc::new(self.cases.iter().map(negate).collect()), doubt: self.doubt.clone() }
    }

    fn polys(&self) -> impl Iterator<Item = &Sparse> {
        self.cases.iter().flat_map(|case| [&case.numerator, &case.denominator])
    }

    fn guarded(&self, guard: &Expr) -> Result<Vec<Case>> {
        let cases = self.cases.iter().filter(|_| guard.as_constant() != Some(false));
        cases.map(|case| Ok(Case { guard: guard.and(&case.guard)?, ..case.clone() })).collect()
    }

    /// Where the term stands in this relation to zero, by its cases.
    fn has_signs(&self, signs: Signs) -> Result<Expr> {
        let one = |case: &Case| {
            let numerator = |signs| Expr::atom(case.numerator.clone(), signs);
            let when = |sign| Expr::atom(case.denominator.clone(), sign).and(&numerator(signs.times(sign)));
            let is_plain = signs.contains(-1) == signs.contains(1) || case.denominator == Sparse::integer(1);
            case.guard.and(&if is_plain { numerator(signs) } else { when(Signs::GREATER)?.or(&when(Signs::LESS)?)? })
        };
        Expr::join(Connective::Or, self.cases.iter().map(one).collect::<Result<_>>()?)
    }
}

impl Translator<'_> {
    pub(super) fn compare(&mut self, a: &Term, b: &Term, signs: Signs) -> Result<Expr> {
        let difference = self.add(a, &b.negated())?;
        let exact = difference.has_signs(signs)?;
        if difference.doubt.as_constant() == Some(false) {
            return Ok(exact);
        }
        let unspecified = is_true(self.context.relaxation()?.switch).and(&difference.doubt)?;
        unspecified.and(&Expr::unspecified())?.or(&unspecified.negation()?.and(&exact)?)
    }

    fn named(&mut self, term: &Term) -> Result<Term> {
        let variable = Sparse::variable(self.context.hidden_variable()?);
        let equation = |case: &Case| {
            let difference = variable.mul(&case.denominator, self.budget)?.sub(&case.numerator, self.budget)?;
            case.guard.and(&Expr::atom(difference, Signs::EQUAL))
        };
        let definition = Expr::join(Connective::Or, term.cases.iter().map(equation).collect::<Result<_>>()?)?;
        self.define_latest(definition);
        Ok(Term { doubt: term.doubt.clone(), ..Term::polynomial(variable) })
    }

    /// Applies `operation` to each pair of cases. `multiplies` tells whether it multiplies their polynomials.
    fn combine(
        &mut self,
        a: &Term,
        b: &Term,
        multiplies: bool,
        operation: impl Fn(&Self, &Case, &Case, Expr) -> Result<Option<Case>>,
    ) -> Result<Term> {
        let [terms, degrees, bits] =
            [|p: &Sparse| p.terms().len() as u64, |p: &Sparse| p.total_degree().into(), Sparse::height_bits]
                .map(|measure: fn(&Sparse) -> u64| [a, b].map(|term| term.polys().map(measure).max().unwrap_or(0)));
        let is_large = terms[0] * terms[1] > MAX_TERM_PRODUCTS as u64
            || degrees[0].min(degrees[1]) > MAX_PRODUCT_DEGREE.into()
            || bits[0].min(bits[1]) > MAX_PRODUCT_BITS;
        let (is_large, is_many) = (is_large && multiplies, a.cases.len() * b.cases.len() > MAX_CASES);
        let mut shrink = |term: &Term| {
            if is_large || (is_many && term.cases.len() > 1) { self.named(term) } else { Ok(term.clone()) }
        };
        let first = shrink(a)?;
        let second = if a.address() == b.address() { first.clone() } else { shrink(b)? };
        let mut cases = Vec::new();
        for (i, x) in first.cases.iter().enumerate() {
            // A term meets itself in each case only once.
            for (_, y) in
                second.cases.iter().enumerate().filter(|(j, _)| first.address() != second.address() || *j == i)
            {
                cases.extend(operation(self, x, y, x.guard.and(&y.guard)?)?);
            }
        }
        Ok(Term { cases: Arc::new(cases), doubt: a.doubt.or(&b.doubt)? })
    }

    fn case(&self, guard: Expr, numerator: Sparse, denominator: Sparse) -> Result<Option<Case>> {
        Ok(Some(match denominator.as_constant() {
            Some(_) => Case {
                guard,
                numerator: numerator.divided(&denominator, self.budget)?,
                denominator: Sparse::integer(1),
            },
            None => Case { guard, numerator, denominator },
        }))
    }

    pub(super) fn add(&mut self, a: &Term, b: &Term) -> Result<Term> {
        let has_divisor = [a, b].iter().any(|term| term.cases.iter().any(|case| case.denominator.total_degree() > 0));
        self.combine(a, b, has_divisor, |translator, x, y, guard| {
            let budget = translator.budget;
            if x.denominator == y.denominator {
                let numerator = Sparse::sum(vec![x.numerator.clone(), y.numerator.clone()], budget)?;
                return Ok(Some(Case { guard, numerator, denominator: x.denominator.clone() }));
            }
            let parts = vec![x.numerator.mul(&y.denominator, budget)?, y.numerator.mul(&x.denominator, budget)?];
            translator.case(guard, Sparse::sum(parts, budget)?, x.denominator.mul(&y.denominator, budget)?)
        })
    }

    pub(super) fn multiply(&mut self, a: &Term, b: &Term) -> Result<Term> {
        self.combine(a, b, true, |translator, x, y, guard| {
            let (numerator, denominator) = (
                x.numerator.mul(&y.numerator, translator.budget)?,
                x.denominator.mul(&y.denominator, translator.budget)?,
            );
            Ok(Some(Case { guard, numerator, denominator }))
        })
    }

    /// `is_local` tells whether the dividend may depend on a quantified variable.
    pub(super) fn divide(&mut self, a: &Term, b: &Term, is_local: bool) -> Result<Term> {
        let quotient = self.combine(a, b, true, |translator, x, y, guard| {
            let nonzero = Expr::atom(y.numerator.clone(), Signs::UNEQUAL);
            if nonzero.as_constant() == Some(false) {
                return Ok(None);
            }
            translator.case(
                guard.and(&nonzero)?,
                x.numerator.mul(&y.denominator, translator.budget)?,
                x.denominator.mul(&y.numerator, translator.budget)?,
            )
        })?;
        let by_zero = b.has_signs(Signs::EQUAL)?;
        if by_zero.as_constant() == Some(false) {
            return Ok(quotient);
        }
        let value = if is_local { self.chosen_quotient(a)? } else { self.quotient_by_zero(a)? };
        let doubt = if is_local { quotient.doubt.or(&by_zero)? } else { quotient.doubt };
        Ok(Term { cases: Arc::new([quotient.cases.to_vec(), value.guarded(&by_zero)?].concat()), doubt })
    }

    /// One function that `x / 0` could be, which can be written out under a quantifier: the quotients that were known
    /// when it was first needed, and 0 elsewhere.
    fn chosen_quotient(&mut self, dividend: &Term) -> Result<Term> {
        let (known, mut value) = (self.context.relaxation()?.quotients, Term::polynomial(Sparse::integer(0)));
        for index in 0..known {
            let (other, variable) = self.context.quotients_by_zero[index].clone();
            let is_equal = self.compare(dividend, &other, Signs::EQUAL)?;
            value = self.choose(&is_equal, &Term::polynomial(Sparse::variable(variable)), &value)?;
        }
        Ok(value)
    }

    /// The standard makes `x / 0` an unspecified function of `x`. Each value of it is a variable, and equal dividends
    /// have equal values (Ackermann's reduction).
    fn quotient_by_zero(&mut self, dividend: &Term) -> Result<Term> {
        let is_same = |other: &Term| {
            other.address() == dividend.address()
                || other.as_polynomial().is_some_and(|p| Some(p) == dividend.as_polynomial())
        };
        if let Some((_, variable)) = self.context.quotients_by_zero.iter().find(|entry| is_same(&entry.0)) {
            return Ok(Term::polynomial(Sparse::variable(*variable)));
        }
        // The value is the same under every quantifier, so it is defined outside them all.
        let binders = std::mem::take(&mut self.binders);
        let variable = self.context.hidden_variable()?;
        let value = Term::polynomial(Sparse::variable(variable));
        for (other, other_variable) in self.context.quotients_by_zero.clone() {
            let same_value = self.compare(&value, &Term::polynomial(Sparse::variable(other_variable)), Signs::EQUAL)?;
            let law = self.compare(dividend, &other, Signs::EQUAL)?.implies(&same_value)?;
            self.context.definitions.push(law);
        }
        if let Some(relaxed) = self.context.relaxed {
            let chosen = self.chosen_quotient(dividend)?;
            let law = is_true(relaxed.switch).or(&self.compare(&value, &chosen, Signs::EQUAL)?)?;
            self.context.definitions.push(law);
        }
        self.binders = binders;
        self.context.quotients_by_zero.push((dividend.clone(), variable));
        Ok(value)
    }

    pub(super) fn choose(&mut self, condition: &Expr, a: &Term, b: &Term) -> Result<Term> {
        let cases = Arc::new([a.guarded(condition)?, b.guarded(&condition.negation()?)?].concat());
        let term = Term { cases, doubt: a.doubt.or(&b.doubt)? };
        if term.cases.len() > MAX_CASES { self.named(&term) } else { Ok(term) }
    }
}
