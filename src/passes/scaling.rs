//! Fixing one variable of a homogeneous formula.
//!
//! Suppose that the variables have weights under which all terms of each polynomial weigh the same. Multiplying each
//! variable by a positive `t` to the power of its weight then changes no sign. If the weights are zero outside the block
//! of `x` and those further in, and that of `x` is not, then only the sign of `x` matters: it may be 1, 0 or -1.

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::WayBack;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Block, Circuit, Goal, Signs};
use crate::poly::{Monomial, Sparse};
use crate::thresholds::MAX_SCALED_VARIABLES;

/// Gives some bound variables one value.
pub fn fix(variables: &[usize], value: i32, goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<()> {
    let value = Sparse::integer(value);
    let equation = |&variable: &usize| Sparse::variable(variable).sub(&value, budget);
    let equations = variables.iter().map(equation).collect::<Result<Vec<_>>>()?;
    goal.circuit.substitute(&variables.iter().map(|&variable| (variable, value.clone())).collect(), budget)?;
    for (&variable, equation) in variables.iter().zip(equations) {
        way_back.push(variable, vec![(equation, Signs::EQUAL)], goal);
    }
    Ok(())
}

/// Fixes a variable whose sign an outermost atom gives.
pub(super) fn apply(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<bool> {
    for block in goal.prefix() {
        let Some(connective) = block.quantifier().map(|quantifier| quantifier.connective()) else { continue };
        let mut signed = Vec::new();
        for (poly, signs) in goal.circuit.top_atoms(connective) {
            if let [(monomial, _)] = goal.circuit.polys[poly].terms()
                && let [(variable, 1)] = monomial[..]
                && let signs @ (Signs::GREATER | Signs::LESS) = connective.assumed(signs)
                && goal.block(variable as usize) == block
            {
                signed.push((variable as usize, if signs == Signs::GREATER { 1 } else { -1 }));
            }
        }
        if signed.is_empty() {
            continue;
        }
        for variable in scalable(goal, block, budget)? {
            if let Some(&(_, sign)) = signed.iter().find(|(own, _)| *own == variable) {
                return fix(&[variable], sign, goal, way_back, budget).map(|()| true);
            }
        }
    }
    Ok(false)
}

/// The variables of a block of which only the sign matters, each taken alone. Those in the most terms come first.
pub fn scalable(goal: &Goal, block: Block, budget: &Budget) -> Result<Vec<usize>> {
    let mut variables = goal.bound();
    variables.retain(|&variable| goal.block(variable) >= block);
    if variables.len() > MAX_SCALED_VARIABLES {
        return Ok(Vec::new());
    }
    let basis = weights(&goal.circuit, &variables, budget)?.unwrap_or_default();
    let has_weight = |position: &usize| basis.iter().any(|weights| weights[*position] != 0);
    let mut found: Vec<usize> = (0..variables.len()).filter(has_weight).map(|position| variables[position]).collect();
    found.retain(|&variable| goal.block(variable) == block);
    found.sort_by_cached_key(|&variable| {
        let terms = goal.circuit.live_atoms().flat_map(|(poly, _)| poly.terms());
        std::cmp::Reverse((
            terms.filter(|term| term.0.iter().any(|power| power.0 as usize == variable)).count(),
            variable,
        ))
    });
    Ok(found)
}

/// A free variable, and whole weights of the free variables in which its own is 1, if the formula is homogeneous in them
/// for some weights of the bound ones.
pub fn free_weights(goal: &Goal, budget: &Budget) -> Result<Option<(usize, FxHashMap<usize, i64>)>> {
    let variables = goal.circuit.variables();
    if variables.len() > MAX_SCALED_VARIABLES {
        return Ok(None);
    }
    for all in weights(&goal.circuit, &variables, budget)?.unwrap_or_default() {
        let weighted = variables.iter().copied().zip(all.into_iter().map(i64::from));
        let free: Vec<(usize, i64)> =
            weighted.filter(|&(v, weight)| goal.block(v) == Block::FREE && weight != 0).collect();
        if let Some(&(variable, unit)) = free.iter().find(|(_, unit)| free.iter().all(|(_, weight)| weight % unit == 0))
        {
            return Ok(Some((variable, free.into_iter().map(|(v, weight)| (v, weight / unit)).collect())));
        }
    }
    Ok(None)
}

/// A basis of the weights of these variables that make every polynomial homogeneous. `None` if a weight is too large.
fn weights(circuit: &Circuit, variables: &[usize], budget: &Budget) -> Result<Option<Vec<Vec<i32>>>> {
    let unit = |position: usize| (0..variables.len()).map(|own| i32::from(own == position)).collect();
    let mut basis: Vec<Vec<i32>> = (0..variables.len()).map(unit).collect();
    let weigh = |monomial: &Monomial, weights: &[i32]| -> i128 {
        let weight = |variable: u32| variables.binary_search(&(variable as usize)).map_or(0, |own| weights[own]);
        monomial.iter().map(|&(variable, exponent)| i128::from(weight(variable)) * i128::from(exponent)).sum()
    };
    for pair in circuit.live_atoms().flat_map(|(poly, _)| poly.terms().windows(2)) {
        budget.spend(20 * basis.len() * (pair[0].0.len() + pair[1].0.len()))?;
        let mut gaps: Vec<i128> = basis.iter().map(|own| weigh(&pair[0].0, own) - weigh(&pair[1].0, own)).collect();
        let Some(position) = gaps.iter().position(|&gap| gap != 0) else { continue };
        let (pivot, pivot_gap) = (basis.remove(position), gaps.remove(position));
        for (own, gap) in basis.iter_mut().zip(gaps).filter(|(_, gap)| *gap != 0) {
            budget.spend(50 * own.len())?;
            let combine = |(&a, &b): (&i32, &i32)| i128::from(a) * pivot_gap - i128::from(b) * gap;
            let combined: Vec<i128> = own.iter().zip(&pivot).map(combine).collect();
            let common = combined.iter().fold(0, |common, weight| common.gcd(weight)).max(1);
            let Ok(reduced) = combined.iter().map(|weight| i32::try_from(weight / common)).collect() else {
                return Ok(None);
            };
            *own = reduced;
        }
        if basis.is_empty() {
            break;
        }
    }
    Ok(Some(basis))
}
