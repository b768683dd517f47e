//! What is assumed of signs at a place in a formula, and what follows from it at a glance.

use std::collections::hash_map::Entry;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::factored::{Algebra, Factored, Factors};
use crate::arith::{Rational, Sign, integer};
use crate::error::Result;
use crate::formula::{Facts, Form, Signs, signs_of_sum};
use crate::poly::{Id, Poly};
use crate::real::{Coordinate, Point};

/// A factor as a positive multiple of `form - value`.
#[derive(Clone)]
struct Shape {
    form: Form,
    value: Rational,
}

pub struct Context<'a> {
    pub algebra: Algebra<'a>,
    /// In the order of assumption.
    assumed: Vec<(Factors, Signs)>,
    /// The positions in `assumed`, for each product.
    by_product: FxHashMap<Factors, Vec<usize>>,
    /// The assumptions on single factors.
    facts: Facts,
    shapes: FxHashMap<Id, Shape>,
    /// The numbers of the forms, but for variables.
    forms: FxHashMap<Poly, usize>,
    /// The signs of the second factor at the real roots of the first. Both have one variable.
    at_roots: FxHashMap<(Id, Id), Vec<Sign>>,
}

impl<'a> Context<'a> {
    pub fn new(algebra: Algebra<'a>) -> Self {
        Self {
            algebra,
            assumed: Vec::new(),
            by_product: FxHashMap::default(),
            facts: Facts::default(),
            shapes: FxHashMap::default(),
            forms: FxHashMap::default(),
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
        let next = self.forms.len();
        let form = match poly.variable().filter(|_| poly.is_univariate() && poly.degree() == 1) {
            Some(variable) => Form::Variable(variable),
            None => Form::Other(*self.forms.entry(multiple.without_integer_content(budget)?).or_insert(next)),
        };
        let shape = Shape { form, value: Rational { numerator: -constant, denominator: scale } };
        Ok(self.shapes.entry(id).or_insert(shape).clone())
    }

    /// What [`Context::forget`] goes back to.
    pub fn mark(&self) -> usize {
        self.assumed.len()
    }

    pub fn forget(&mut self, mark: usize) {
        for (factors, _) in self.assumed.drain(mark..) {
            self.by_product.get_mut(&factors).and_then(Vec::pop);
            if factors.len() == 1 {
                self.facts.pop();
            }
        }
    }

    pub fn assume(&mut self, factors: &Factors, signs: Signs) -> Result<()> {
        if let [id] = factors[..] {
            let Shape { form, value } = self.shape(id)?;
            self.facts.push(form, value, signs);
        } else if !signs.contains(0) {
            factors.iter().try_for_each(|&id| self.assume(&smallvec![id], Signs::UNEQUAL))?;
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

    /// The signs that other factors of the same form leave to this one.
    pub fn by_other_bounds(&mut self, id: Id) -> Result<Signs> {
        self.algebra.budget.spend(80)?;
        let Shape { form, value } = self.shape(id)?;
        Ok(self.facts.by_other_bounds(form, &value))
    }

    /// The signs that a sum of terms can have, given those of the variables.
    pub fn by_terms(&self, poly: &Poly) -> Result<Signs> {
        let (level, coefficients) = match poly {
            Poly::Constant(value) => return Ok(Signs::of(integer::sign(value))),
            Poly::Dense(level, coefficients) => (level, coefficients),
        };
        let own = self.facts.variable_signs(*level);
        let terms = coefficients.iter().zip(0..).filter(|(c, _)| !c.is_zero()).map(|(coefficient, exponent)| {
            self.algebra.budget.spend(30)?;
            Ok(self.by_terms(coefficient)?.times(if exponent == 0 { Signs::GREATER } else { own.power(exponent) }))
        });
        let mut outcome = Ok(());
        let signs = signs_of_sum(terms.map_while(|term| term.map_err(|error| outcome = Err(error)).ok()));
        outcome.map(|()| signs)
    }

    pub fn possible(&mut self, id: Id) -> Result<Signs> {
        let by_bounds = self.by_other_bounds(id)?.and(self.assumed_of(&smallvec![id]));
        Ok(by_bounds.and(self.by_terms(self.algebra.store.poly(id))?).and(self.by_roots(id)?))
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
        if !self.facts.has_variable_value() || matches!(self.shape(id)?.form, Form::Variable(_)) {
            return Ok(None);
        }
        let poly = self.algebra.store.poly(id);
        self.algebra.budget.spend(100 + 10 * self.algebra.store.rank(id).terms as usize)?;
        let value =
            |(variable, &degree): (usize, &usize)| self.facts.variable_value(variable).filter(|_| degree > 0).cloned();
        let values: Vec<Option<Rational>> = poly.degrees().iter().enumerate().map(value).collect();
        if values.iter().all(Option::is_none) {
            Ok(None)
        } else {
            poly.specialise(&values, self.algebra.budget).map(Some)
        }
    }
}
