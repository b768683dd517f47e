//! Simplifying a circuit by what its outermost atoms say about the others.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::{Circuit, Connective, Facts, Form, Signs, signs_of_sum};
use crate::arith::{Rational, integer};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{ScaledMonomial, Sparse};
use crate::thresholds::MAX_CIRCUIT_ROUNDS;

/// A polynomial as `scale * (form - value)`, with a positive scale and a form that has no constant term or content.
fn as_bound(poly: &Sparse, budget: &Budget) -> Result<(Vec<ScaledMonomial>, Rational)> {
    let (constant, rest): (Vec<&ScaledMonomial>, Vec<&ScaledMonomial>) =
        poly.terms().iter().partition(|term| term.0.is_empty());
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
    facts: Facts,
    /// The numbers of the forms that have a bound, but for variables.
    forms: FxHashMap<Vec<ScaledMonomial>, usize>,
}

fn as_variable(form: &[ScaledMonomial]) -> Option<Form> {
    let [(monomial, coefficient)] = form else { return None };
    let [(variable, 1)] = monomial[..] else { return None };
    coefficient.is_one().then_some(Form::Variable(variable as usize))
}

impl Context {
    fn new(circuit: &Circuit, connective: Connective, budget: &Budget) -> Result<Self> {
        let mut context = Self::default();
        for (poly, signs) in circuit.top_atoms(connective) {
            let assumed = if connective == Connective::And { signs } else { signs.complement() };
            let (form, value) = as_bound(&circuit.polys[poly], budget)?;
            context.kept.insert(poly, assumed);
            // Only bounds count. Simplifying by `x != 0` too would change variable orders, on which saved parts depend.
            if assumed != Signs::UNEQUAL {
                let next = context.forms.len();
                let form =
                    as_variable(&form).unwrap_or_else(|| Form::Other(*context.forms.entry(form).or_insert(next)));
                context.facts.push(form, value, assumed);
            }
        }
        Ok(context)
    }

    fn by_terms(&self, poly: &Sparse) -> Signs {
        let power = |&(variable, exponent): &(u32, u32)| self.facts.variable_signs(variable as usize).power(exponent);
        signs_of_sum(poly.terms().iter().map(|(monomial, coefficient)| {
            monomial.iter().map(power).fold(Signs::of(integer::sign(coefficient)), Signs::times)
        }))
    }

    /// The signs that the other operands allow. Bounds on a variable are never weakened by the signs of terms, and a
    /// tightest bound by no other bound, so no two atoms are dropped for each other's sake.
    fn possible(&self, poly: &Sparse, budget: &Budget) -> Result<Signs> {
        let (form, value) = as_bound(poly, budget)?;
        if let Some(variable) = as_variable(&form) {
            return Ok(self.facts.by_other_bounds(variable, &value));
        }
        let by_bounds = self.forms.get(&form).map(|&form| self.facts.by_other_bounds(Form::Other(form), &value));
        Ok(by_bounds.unwrap_or(Signs::ALL).and(self.by_terms(poly)))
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
