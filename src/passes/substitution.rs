//! Removing bound variables that a linear equation fixes.
//!
//! `exists x: x = t and F(x)` is `F(t)`, and so is `forall x: x != t or F(x)`, provided that `t` has no variable bound
//! further in than `x`. A radical is defined by `r^k = x`, so this also replaces a variable under one by its power.

use rustc_hash::{FxHashMap, FxHashSet};

use super::WayBack;
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::formula::{Goal, Quantifier, Signs};
use crate::thresholds::{FEW_EQUATIONS, MAX_SUBSTITUTED_TERMS};

struct Candidate {
    /// Estimates of the growth in degree and in terms.
    cost: (u32, usize),
    variable: usize,
    /// The number of its polynomial.
    equation: usize,
}

/// How the atoms use a variable.
#[derive(Clone, Copy, Default)]
struct Use {
    degree: u32,
    atoms: usize,
}

/// Simplifies, and substitutes one variable at a time for as long as it can. The order of a part's variables is chosen on
/// the result, and must be the same in every release, so parts get this and no other pass.
pub fn exhaust(goal: &mut Goal, budget: &Budget) -> Result<()> {
    loop {
        goal.circuit.simplify(budget)?;
        match substitute(goal, &mut WayBack::new(false), usize::MAX, budget) {
            Ok(true) => {}
            Err(error) if error.kind() != ErrorKind::BadInput => return Err(error),
            _ => return Ok(()),
        }
    }
}

pub(super) fn apply(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<bool> {
    substitute(goal, way_back, FEW_EQUATIONS, budget)
}

/// Uses the cheapest equation, or many at once if there are more than `few`.
fn substitute(goal: &mut Goal, way_back: &mut WayBack, few: usize, budget: &Budget) -> Result<bool> {
    let mut uses: FxHashMap<usize, Use> = FxHashMap::default();
    for (variable, degree) in goal.circuit.live_atoms().flat_map(|(poly, _)| poly.degrees()) {
        let own = uses.entry(variable).or_default();
        *own = Use { degree: own.degree.max(degree), atoms: own.atoms + 1 };
    }
    let mut candidates = candidates(goal, &uses, budget)?;
    let chosen = if candidates.chunk_by(|a, b| a.equation == b.equation).count() > few {
        candidates.sort_by_key(|candidate| (candidate.cost, uses[&candidate.variable].atoms));
        independent(candidates, goal)
    } else {
        Vec::from_iter(candidates.into_iter().min_by_key(|candidate| candidate.cost))
    };
    if chosen.is_empty() {
        return Ok(false);
    }
    let mut values = FxHashMap::default();
    for &Candidate { variable, equation, .. } in &chosen {
        let coefficients = goal.circuit.polys[equation].coefficients_in(variable, budget)?;
        values.insert(variable, coefficients[0].divided(&coefficients[1], budget)?.negated());
    }
    goal.circuit.substitute(&values, budget)?;
    for Candidate { variable, equation, .. } in chosen {
        way_back.push(variable, vec![((*goal.circuit.polys[equation]).clone(), Signs::EQUAL)], goal);
    }
    Ok(true)
}

fn candidates(goal: &Goal, uses: &FxHashMap<usize, Use>, budget: &Budget) -> Result<Vec<Candidate>> {
    let mut candidates = Vec::new();
    for quantifier in [Quantifier::Exists, Quantifier::Forall] {
        let connective = quantifier.connective();
        let equations = goal.circuit.top_atoms(connective).filter(|atom| connective.assumed(atom.1) == Signs::EQUAL);
        for (equation, _) in equations {
            let poly = &goal.circuit.polys[equation];
            let (powers, terms) = (poly.degrees(), poly.terms());
            budget.spend(100 + 20 * terms.iter().map(|term| term.0.len()).sum::<usize>())?;
            let innermost = powers.iter().map(|&(variable, _)| goal.block(variable)).max();
            let products = terms.iter().map(|term| &term.0).filter(|monomial| monomial.len() > 1);
            let in_products: FxHashSet<usize> = products.flatten().map(|power| power.0 as usize).collect();
            let total_degree = poly.total_degree();
            for (variable, _) in powers.into_iter().filter(|&(v, degree)| degree == 1 && !in_products.contains(&v)) {
                let degree = uses[&variable].degree;
                let growth = (terms.len() as f64 - 1.0).powf(degree.into());
                if Some(goal.block(variable)) == innermost
                    && goal.quantifier(variable) == Some(quantifier)
                    && growth <= MAX_SUBSTITUTED_TERMS
                {
                    let cost = ((total_degree - 1).saturating_mul(degree), terms.len() * degree as usize);
                    candidates.push(Candidate { cost, variable, equation });
                }
            }
        }
    }
    Ok(candidates)
}

/// Those of which no equation has the variable of another, earlier ones first.
fn independent(mut candidates: Vec<Candidate>, goal: &Goal) -> Vec<Candidate> {
    let (mut solved, mut mentioned, mut used) = (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    candidates.retain(|candidate| {
        if mentioned.contains(&candidate.variable) || !used.insert(candidate.equation) {
            return false;
        }
        let powers = goal.circuit.polys[candidate.equation].degrees();
        let is_independent = powers.iter().all(|(variable, _)| !solved.contains(variable));
        if is_independent {
            solved.insert(candidate.variable);
            mentioned.extend(powers.into_iter().map(|(variable, _)| variable));
        }
        is_independent
    });
    candidates
}
