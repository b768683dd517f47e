//! Replacing an identity in a bound variable by equations on its coefficients.
//!
//! Take `forall x: G(x) or (p(x) = 0 and R(x))`, where the set of `x` on which `G` fails is empty or has an interior,
//! whatever the other variables are. A polynomial that vanishes on an interval is zero, so `p(x) = 0` may be replaced by
//! the vanishing of its coefficients. That set is of this kind if each disjunct of `G` with `x` is a closed atom or a
//! constant bound, since it is then an open set cut by an interval that is no single point. `exists` is the same, negated.

use super::WayBack;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Goal, Signs};

pub(super) fn apply(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<bool> {
    let Some(&block) = goal.prefix().last() else { return Ok(false) };
    let Some(connective) = block.quantifier().map(|quantifier| quantifier.connective()) else { return Ok(false) };
    let mut variables = goal.bound();
    // The new formula has other witnesses.
    variables.retain(|&variable| goal.block(variable) == block && !way_back.wants_value_of(variable, goal));
    if variables.is_empty() {
        return Ok(false);
    }
    let mut operands = goal.circuit.operands(&goal.circuit.root, connective).to_vec();
    for position in 0..operands.len() {
        let mut inner = goal.circuit.operands(&operands[position], connective.dual()).to_vec();
        for place in 0..inner.len() {
            budget.spend(20)?;
            let Some((poly, signs)) = goal.circuit.as_atom(inner[place]) else { continue };
            if connective.assumed(signs) != Signs::UNEQUAL {
                continue;
            }
            let others = [&operands[..position], &operands[position + 1..]].concat();
            let obstacles = obstacles(goal, &others, connective, budget)?;
            let is_fit = |v: &usize| variables.binary_search(v).is_ok() && obstacles.binary_search(v).is_err();
            let Some(variable) = poly.degrees().into_iter().map(|(v, _)| v).find(is_fit) else { continue };
            let coefficients = poly.coefficients_in(variable, budget)?;
            inner.remove(place);
            for coefficient in coefficients {
                inner.push(goal.circuit.atom(&coefficient, signs, budget)?);
            }
            operands[position] = goal.circuit.join(connective.dual(), &inner);
            goal.circuit.root = goal.circuit.join(connective, &operands);
            return Ok(true);
        }
    }
    Ok(false)
}

/// The variables, ascending, that these operands may confine to a set with no interior.
fn obstacles(goal: &Goal, operands: &[usize], connective: Connective, budget: &Budget) -> Result<Vec<usize>> {
    budget.spend(100 * goal.circuit.gates.len())?;
    let leaves_interior = |gate: usize| {
        goal.circuit.as_atom(gate).is_some_and(|(poly, signs)| {
            let (signs, is_linear) = (connective.assumed(signs), matches!(poly.degrees()[..], [(_, 1)]));
            !signs.contains(0) || (is_linear && signs != Signs::EQUAL)
        })
    };
    let others: Vec<usize> = operands.iter().copied().filter(|&gate| !leaves_interior(gate)).collect();
    Ok(goal.circuit.variables_under(&others))
}
