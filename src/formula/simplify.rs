//! Simplifying a circuit by what its outermost atoms say about the others.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Circuit, Connective, Signs};
use crate::arith::{Rational, integer};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Sparse, Term};
use crate::thresholds::MAX_CIRCUIT_ROUNDS;

/// A polynomial as `scale * (form - value)`, with a positive scale and a form that has no constant term or content.
fn as_bound(poly: &Sparse, budget: &Budget) -> Result<(Vec<Term>, Rational)> {
    let (constant, rest): (Vec<&Term>, Vec<&Term>) = poly.terms().iter().partition(|term| term.0.is_empty());
    let scale = rest.iter().try_fold(BigInt::ZERO, |common, term| integer::gcd(&common, &term.1, budget))?;
    budget.spend(200 * poly.terms().len())?;
    let value =
        Rational { numerator: constant.first().map_or(BigInt::ZERO, |term| -&term.1), denominator: scale.clone() };
    Ok((rest.into_iter().map(|term| (term.0.clone(), &term.1 / &scale)).collect(), value))
}

/// What may be assumed inside the root, from the atoms among its operands.
#[derive(Default)]
struct Context {
    /// The operands that stay, with the signs that they leave to the rest.
    kept: BTreeMap<usize, Signs>,
    /// For each form, the polynomials of its tightest lower and upper bound.
    bounds: FxHashMap<Vec<Term>, [Option<(Rational, usize)>; 2]>,
}

impl Context {
    fn new(circuit: &Circuit, connective: Connective, budget: &Budget) -> Result<Self> {
        let mut context = Self::default();
        let assumed = |signs: Signs| if connective == Connective::And { signs } else { signs.complement() };
        for (poly, signs) in circuit.top_atoms(connective) {
            let (form, value) = as_bound(&circuit.polys[poly], budget)?;
            let [lower, upper] = context.bounds.entry(form).or_default();
            if !assumed(signs).contains(-1) && lower.as_ref().is_none_or(|bound| bound.0 < value) {
                *lower = Some((value.clone(), poly));
            }
            if !assumed(signs).contains(1) && upper.as_ref().is_none_or(|bound| bound.0 > value) {
                *upper = Some((value, poly));
            }
            context.kept.insert(poly, assumed(signs));
        }
        Ok(context)
    }

    /// The signs of `form - value` that bounds with other values allow.
    fn by_bounds(&self, form: &[Term], value: &Rational) -> Signs {
        let Some([lower, upper]) = self.bounds.get(form) else { return Signs::ALL };
        let above = if lower.as_ref().is_some_and(|bound| bound.0 > *value) { Signs::GREATER } else { Signs::ALL };
        above.and(if upper.as_ref().is_some_and(|bound| bound.0 < *value) { Signs::LESS } else { Signs::ALL })
    }

    fn variable_signs(&self, variable: u32) -> Signs {
        let (form, zero) = (Sparse::variable(variable as usize), Rational::from(BigInt::ZERO));
        let at_zero = self.bounds.get(form.terms()).into_iter().flatten().flatten().filter(|bound| bound.0 == zero);
        at_zero.fold(self.by_bounds(form.terms(), &zero), |signs, bound| signs.and(self.kept[&bound.1]))
    }

    /// The signs that a sum of terms can have, given those of the variables.
    fn by_terms(&self, poly: &Sparse) -> Signs {
        let (mut union, mut can_vanish) = (Signs::NONE, true);
        for (monomial, coefficient) in poly.terms() {
            let start = Signs::of(integer::sign(coefficient));
            let term =
                monomial.iter().fold(start, |signs, power| signs.times(self.variable_signs(power.0).power(power.1)));
            (union, can_vanish) = (union.or(term), can_vanish && term.contains(0));
            if union.contains(-1) && union.contains(1) {
                return Signs::ALL;
            }
        }
        if can_vanish { union } else { union.and(Signs::UNEQUAL) }
    }

    /// The signs that the other operands allow. Bounds on a variable are never weakened by the signs of terms, and a
    /// tightest bound by no other bound, so no two atoms are dropped for each other's sake.
    fn possible(&self, poly: &Sparse, budget: &Budget) -> Result<Signs> {
        let (form, value) = as_bound(poly, budget)?;
        let is_on_variable = form.len() == 1 && poly.total_degree() == 1;
        Ok(self.by_bounds(&form, &value).and(if is_on_variable { Signs::ALL } else { self.by_terms(poly) }))
    }
}

impl Circuit {
    pub fn simplify(&mut self, budget: &Budget) -> Result<()> {
        for _ in 0..MAX_CIRCUIT_ROUNDS {
            let before = self.root;
            self.simplify_under(Connective::And, budget)?;
            self.simplify_under(Connective::Or, budget)?;
            if self.root == before {
                break;
            }
        }
        Ok(())
    }

    fn simplify_under(&mut self, connective: Connective, budget: &Budget) -> Result<()> {
        if self.operands(&self.root, connective).len() < 2 && connective == Connective::Or {
            return Ok(());
        }
        let context = Context::new(self, connective, budget)?;
        let mut operands = Vec::new();
        for (poly, signs) in self.top_atoms(connective).collect::<Vec<_>>() {
            let decided = signs.decided_by(context.possible(&self.polys[poly], budget)?);
            operands.push(decided.map_or_else(|| self.relation(poly, signs), Self::constant));
        }
        self.map_atoms(budget, |circuit, poly, signs| {
            let possible = match context.kept.get(&poly) {
                Some(&kept) => kept,
                None => context.possible(&circuit.polys[poly], budget)?,
            };
            Ok(signs.decided_by(possible).map_or_else(|| circuit.relation(poly, signs), Self::constant))
        })?;
        operands.push(self.root);
        self.root = self.join(connective, &operands);
        Ok(())
    }
}
