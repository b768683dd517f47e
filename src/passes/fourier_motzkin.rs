//! Removing bound variables that only have bounds (Fourier 1826, Motzkin 1936).
//!
//! Some `x` lies above each of its lower bounds and below each upper one exactly if each lower bound lies below each upper
//! one. This is used where one side has at most one bound, so that the formula gets shorter.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::WayBack;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Goal, Quantifier, Signs};
use crate::poly::Sparse;

/// Says that a polynomial is positive, or that it is not negative.
struct Inequality {
    poly: Sparse,
    is_strict: bool,
}

impl Inequality {
    fn into_atom(self) -> (Sparse, Signs) {
        (self.poly, if self.is_strict { Signs::GREATER } else { Signs::AT_LEAST })
    }

    /// The coefficient of a variable that occurs in no other term.
    fn slope(&self, variable: usize, budget: &Budget) -> Result<Option<Sparse>> {
        budget.spend(20 * self.poly.terms().len())?;
        let has_variable = |monomial: &[(u32, u32)]| monomial.iter().any(|power| power.0 as usize == variable);
        let mut terms = self.poly.terms().iter().filter(|term| has_variable(&term.0));
        Ok(match (terms.next(), terms.next()) {
            (Some((monomial, slope)), None) if matches!(monomial[..], [(_, 1)]) => Some(Sparse::integer(slope.clone())),
            _ => None,
        })
    }
}

/// The inequalities of a conjunction, over the integers. Those that have been used are `None`.
#[derive(Default)]
struct Inequalities {
    all: Vec<Option<Inequality>>,
    by_variable: FxHashMap<usize, Vec<usize>>,
}

impl Inequalities {
    fn add(&mut self, inequality: Inequality) {
        for (variable, _) in inequality.poly.degrees() {
            self.by_variable.entry(variable).or_default().push(self.all.len());
        }
        self.all.push(Some(inequality));
    }

    /// If the variable can go: its bounds, which are replaced by what they say of the other variables.
    fn eliminate(&mut self, variable: usize, goal: &Goal, budget: &Budget) -> Result<Option<Vec<Inequality>>> {
        let Some(positions) = self.by_variable.get_mut(&variable) else { return Ok(None) };
        positions.retain(|&position| self.all[position].is_some());
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for inequality in positions.iter().filter_map(|&position| self.all[position].as_ref()) {
            let Some(slope) = inequality.slope(variable, budget)? else { return Ok(None) };
            if inequality.poly.degrees().iter().any(|&(other, _)| goal.block(other) > goal.block(variable)) {
                return Ok(None);
            }
            if slope.terms()[0].1 > num_bigint::BigInt::ZERO {
                lower.push((inequality, slope));
            } else {
                upper.push((inequality, slope.negated()));
            }
            if lower.len().min(upper.len()) > 1 {
                return Ok(None);
            }
        }
        let mut combined = Vec::new();
        for ((low, low_slope), (high, high_slope)) in
            lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high)))
        {
            let sum = Sparse::sum(vec![low.poly.mul(high_slope, budget)?, high.poly.mul(low_slope, budget)?], budget)?;
            let (poly, sign) = sum.normalised(budget)?;
            let poly = if sign < 0 { poly.negated() } else { poly };
            combined.push(Inequality { poly, is_strict: low.is_strict || high.is_strict });
        }
        let bounds: Vec<Inequality> = positions.drain(..).filter_map(|position| self.all[position].take()).collect();
        combined.into_iter().for_each(|inequality| self.add(inequality));
        Ok((!bounds.is_empty()).then_some(bounds))
    }
}

pub(super) fn apply(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<bool> {
    Ok(under(Quantifier::Exists, goal, way_back, budget)? || under(Quantifier::Forall, goal, way_back, budget)?)
}

/// Under `forall`, the disjuncts are negated, and so become a conjunction under `exists`.
fn under(quantifier: Quantifier, goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<bool> {
    let (connective, circuit) = (quantifier.connective(), &goal.circuit);
    let is_inequality = |&gate: &usize| circuit.as_atom(gate).is_some_and(|(_, s)| s.contains(1) != s.contains(-1));
    let (atoms, mut operands): (Vec<usize>, Vec<usize>) =
        circuit.operands(&circuit.root, connective).iter().copied().partition(is_inequality);
    if atoms.is_empty() {
        return Ok(false);
    }
    let elsewhere = circuit.variables_under(&operands);
    let is_candidate = |v: &usize| goal.quantifier(*v) == Some(quantifier) && elsewhere.binary_search(v).is_err();
    let mut queue: VecDeque<usize> = circuit.variables_under(&atoms).into_iter().filter(is_candidate).collect();
    if queue.is_empty() {
        return Ok(false);
    }
    let (mut inequalities, mut queued) = (Inequalities::default(), FxHashSet::from_iter(queue.iter().copied()));
    for (poly, signs) in atoms.iter().filter_map(|&gate| circuit.as_atom(gate)) {
        budget.spend(100 * poly.terms().len())?;
        let signs = connective.assumed(signs);
        let poly = if signs.contains(1) { poly.clone() } else { poly.clone().negated() };
        inequalities.add(Inequality { poly, is_strict: !signs.contains(0) });
    }
    let mut removed = Vec::new();
    while let Some(variable) = queue.pop_front() {
        queued.remove(&variable);
        let Some(bounds) = inequalities.eliminate(variable, goal, budget)? else { continue };
        let neighbours = bounds.iter().flat_map(|bound| bound.poly.degrees()).map(|(other, _)| other);
        queue.extend(neighbours.filter(|other| *other != variable && is_candidate(other) && queued.insert(*other)));
        removed.push((variable, bounds));
    }
    if removed.is_empty() {
        return Ok(false);
    }
    for (poly, signs) in inequalities.all.into_iter().flatten().map(Inequality::into_atom) {
        operands.push(goal.circuit.atom(&poly, connective.assumed(signs), budget)?);
    }
    goal.circuit.root = goal.circuit.join(connective, &operands);
    for (variable, bounds) in removed {
        way_back.push(variable, bounds.into_iter().map(Inequality::into_atom).collect(), goal);
    }
    Ok(true)
}
