//! What is assumed of signs at a place in a formula, and what follows from it at a glance.

use std::collections::hash_map::Entry;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::factored::{Algebra, Factored, Factors};
use crate::arith::{Rational, Sign, integer};
use crate::error::Result;
use crate::formula::Signs;
use crate::poly::{Id, Poly};
use crate::real::{Coordinate, Point};

/// A factor as a positive multiple of `form - value`. The form is known by a number, and has no constant term or content.
#[derive(Clone)]
struct Shape {
    form: usize,
    value: Rational,
    /// If the form is a variable.
    variable: Option<usize>,
}

pub struct Context<'a> {
    pub algebra: Algebra<'a>,
    /// In the order of assumption.
    assumed: Vec<(Factors, Signs)>,
    /// The positions in `assumed`, for each product and for each form.
    by_product: FxHashMap<Factors, Vec<usize>>,
    by_form: Vec<Vec<usize>>,
    shapes: FxHashMap<Id, Shape>,
    forms: FxHashMap<Poly, usize>,
    /// The forms that are variables.
    variable_forms: FxHashMap<usize, usize>,
    /// The signs of the second factor at the real roots of the first. Both have one variable.
    at_roots: FxHashMap<(Id, Id), Vec<Sign>>,
}

/// The signs of `x`, given those of `x + gap` for a gap of this sign.
fn across(signs: Signs, gap: std::cmp::Ordering) -> Signs {
    match gap {
        std::cmp::Ordering::Equal => signs,
        std::cmp::Ordering::Less if !signs.contains(-1) => Signs::GREATER,
        std::cmp::Ordering::Greater if !signs.contains(1) => Signs::LESS,
        _ => Signs::ALL,
    }
}

impl<'a> Context<'a> {
    pub fn new(algebra: Algebra<'a>) -> Self {
        Self {
            algebra,
            assumed: Vec::new(),
            by_product: FxHashMap::default(),
            by_form: Vec::new(),
            shapes: FxHashMap::default(),
            forms: FxHashMap::default(),
            variable_forms: FxHashMap::default(),
            at_roots: FxHashMap::default(),
        }
    }

    fn shape(&mut self, id: Id) -> Result<Shape> {
        if let Some(shape) = self.shapes.get(&id) {
            return Ok(shape.clone());
        }
        let (poly, budget) = (self.algebra.store.poly(id), self.algebra.budget);
        budget.spend(200 * poly.term_count())?;
        let mut terms = poly.terms(budget)?;
        let constant = if terms[0].0.is_empty() { terms.remove(0).1 } else { BigInt::ZERO };
        let multiple = Poly::from_terms(terms, budget)?;
        let scale = multiple.integer_content(BigInt::ZERO, budget)?;
        let variable = poly.variable().filter(|_| poly.is_univariate() && poly.degree() == 1);
        let form = *self.forms.entry(multiple.without_integer_content(budget)?).or_insert(self.by_form.len());
        self.by_form.resize(self.forms.len(), Vec::new());
        self.variable_forms.extend(variable.map(|variable| (variable, form)));
        let shape = Shape { form, value: Rational { numerator: -constant, denominator: scale }, variable };
        Ok(self.shapes.entry(id).or_insert(shape).clone())
    }

    /// What [`Context::forget`] goes back to.
    pub fn mark(&self) -> usize {
        self.assumed.len()
    }

    pub fn forget(&mut self, mark: usize) {
        for (factors, _) in self.assumed.drain(mark..) {
            self.by_product.get_mut(&factors).and_then(Vec::pop);
            if let [id] = factors[..] {
                self.by_form[self.shapes[&id].form].pop();
            }
        }
    }

    pub fn assume(&mut self, factors: &Factors, signs: Signs) -> Result<()> {
        if let [id] = factors[..] {
            let form = self.shape(id)?.form;
            self.by_form[form].push(self.assumed.len());
        } else if !signs.contains(0) {
            factors.iter().try_for_each(|&id| self.assume(&smallvec::smallvec![id], Signs::UNEQUAL))?;
        }
        self.by_product.entry(factors.clone()).or_default().push(self.assumed.len());
        self.assumed.push((factors.clone(), signs));
        Ok(())
    }

    /// Runs a job under the atoms among some conjuncts.
    pub fn under<T>(&mut self, conjuncts: &[Factored], job: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.mark();
        for conjunct in conjuncts {
            if let Factored::Atom(factors, signs) = conjunct {
                self.assume(factors, *signs)?;
            }
        }
        let result = job(self)?;
        self.forget(mark);
        Ok(result)
    }

    pub fn assumptions(&self) -> impl Iterator<Item = Factored> {
        self.assumed.iter().map(|(factors, signs)| Factored::Atom(factors.clone(), *signs))
    }

    /// The values and signs of the assumed factors with a form.
    fn bounds(&self, form: usize) -> impl Iterator<Item = (&Rational, Signs)> {
        let assumed = self.by_form[form].iter().map(|&position| &self.assumed[position]);
        assumed.map(|(factors, signs)| (&self.shapes[&factors[0]].value, *signs))
    }

    /// The signs of `form - value`, by the bounds at values that `count`.
    fn by_bounds(&self, form: usize, value: &Rational, count: impl Fn(&Rational) -> bool) -> Result<Signs> {
        self.algebra.budget.spend(20 + 60 * self.by_form[form].len())?;
        let each = self.bounds(form).filter(|(own, _)| count(own)).map(|(own, signs)| across(signs, value.cmp(own)));
        Ok(each.fold(Signs::ALL, Signs::and))
    }

    /// The signs that other factors of the same form leave to this one.
    pub fn by_other_bounds(&mut self, id: Id) -> Result<Signs> {
        let Shape { form, value, .. } = self.shape(id)?;
        self.by_bounds(form, &value, |own| *own != value)
    }

    /// The signs that a sum of terms can have, given those of the variables.
    pub fn by_terms(&self, poly: &Poly) -> Result<Signs> {
        let (level, coefficients) = match poly {
            Poly::Constant(value) => return Ok(Signs::of(integer::sign(value))),
            Poly::Dense(level, coefficients) => (level, coefficients),
        };
        let zero = Rational::from(BigInt::ZERO);
        let own =
            self.variable_forms.get(level).map_or(Ok(Signs::ALL), |&form| self.by_bounds(form, &zero, |_| true))?;
        let (mut union, mut can_vanish) = (Signs::NONE, true);
        for (coefficient, exponent) in coefficients.iter().zip(0..).filter(|(c, _)| !c.is_zero()) {
            self.algebra.budget.spend(20)?;
            let term =
                self.by_terms(coefficient)?.times(if exponent == 0 { Signs::GREATER } else { own.power(exponent) });
            (union, can_vanish) = (union.or(term), can_vanish && term.contains(0));
            if union.contains(-1) && union.contains(1) {
                return Ok(Signs::ALL);
            }
        }
        Ok(if can_vanish { union } else { union.and(Signs::UNEQUAL) })
    }

    pub fn possible(&mut self, id: Id) -> Result<Signs> {
        let Shape { form, value, .. } = self.shape(id)?;
        let at_a_glance = self.by_bounds(form, &value, |_| true)?.and(self.by_terms(self.algebra.store.poly(id))?);
        Ok(at_a_glance.and(self.by_roots(id)?))
    }

    /// If an equation in its one variable is assumed: a factor's signs at the roots that the other such assumptions leave.
    fn by_roots(&mut self, id: Id) -> Result<Signs> {
        let store = self.algebra.store;
        if !store.poly(id).is_univariate() {
            return Ok(Signs::ALL);
        }
        self.algebra.budget.spend(3 * self.assumed.len())?;
        let is_alike = |other: Id| store.level(other) == store.level(id) && store.poly(other).is_univariate();
        let alike = self.assumed.iter().filter(|(factors, _)| factors.len() == 1 && is_alike(factors[0]));
        let alike: Vec<(Id, Signs)> = alike.map(|(factors, signs)| (factors[0], *signs)).collect();
        let Some(&(equation, _)) = alike.iter().find(|(_, signs)| *signs == Signs::EQUAL) else {
            return Ok(Signs::ALL);
        };
        let mut own: Vec<Signs> = self.signs_at_roots(equation, id)?.iter().map(|&sign| Signs::of(sign)).collect();
        for (other, signs) in alike {
            for (own, &sign) in own.iter_mut().zip(self.signs_at_roots(equation, other)?) {
                *own = if signs.contains(sign) { *own } else { Signs::NONE };
            }
        }
        Ok(own.into_iter().fold(Signs::NONE, Signs::or))
    }

    fn signs_at_roots(&mut self, equation: Id, id: Id) -> Result<&[Sign]> {
        let Algebra { store, budget } = self.algebra;
        if let Entry::Vacant(slot) = self.at_roots.entry((equation, id)) {
            budget.spend(100 * store.level(id))?;
            let unused = vec![Coordinate::rational(BigInt::ZERO.into()); store.level(id)];
            let (mut point, mut signs) = (Point::from_coordinates(store, &unused), Vec::new());
            for root in point.fibre(equation, budget)?.0 {
                point.push(root);
                signs.push(point.sign(id, budget)?);
                point.pop();
            }
            slot.insert(signs);
        }
        Ok(&self.at_roots[&(equation, id)])
    }

    /// What has been assumed of exactly this product.
    pub fn assumed_of(&self, factors: &Factors) -> Signs {
        let positions = self.by_product.get(factors).into_iter().flatten();
        positions.map(|&position| self.assumed[position].1).fold(Signs::ALL, Signs::and)
    }

    /// The factor with the values that equations give to its variables, if it has any such.
    pub fn with_values(&mut self, id: Id) -> Result<Option<Poly>> {
        if self.variable_forms.is_empty() || self.shape(id)?.variable.is_some() {
            return Ok(None);
        }
        let poly = self.algebra.store.poly(id);
        self.algebra.budget.spend(100 + 10 * self.algebra.store.rank(id).terms as usize)?;
        let value = |(variable, &degree): (usize, &usize)| {
            let form = *self.variable_forms.get(&variable).filter(|_| degree > 0)?;
            self.bounds(form).find(|&(_, signs)| signs == Signs::EQUAL).map(|(value, _)| value.clone())
        };
        let values: Vec<Option<Rational>> = poly.degrees().iter().enumerate().map(value).collect();
        if values.iter().all(Option::is_none) {
            Ok(None)
        } else {
            poly.specialise(&values, self.algebra.budget).map(Some)
        }
    }
}
