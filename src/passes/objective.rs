//! Passes on a goal of optimisation, whose one free variable is a bound that a polynomial objective keeps.

use std::collections::BTreeMap;

use super::groups::Links;
use super::recorded;
use crate::arith::integer;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Block, Circuit, Connective, Goal, Signs};
use crate::poly::Sparse;

/// A goal that is `constraints and objective - bound has signs`, with the bound nowhere else.
pub struct Objective {
    pub poly: Sparse,
    bound: usize,
    signs: Signs,
    constraints: Circuit,
}

impl Objective {
    pub fn of(goal: &Goal, bound: usize, signs: Signs, budget: &Budget) -> Result<Option<Self>> {
        let circuit = &goal.circuit;
        let has_bound =
            |&gate: &usize| circuit.as_atom(gate).is_some() && circuit.variables_under(&[gate]).contains(&bound);
        let (own, others): (Vec<usize>, Vec<usize>) =
            circuit.operands(&circuit.root, Connective::And).iter().copied().partition(has_bound);
        let Some((atom, atom_signs)) = own.first().and_then(|&gate| circuit.as_atom(gate)) else { return Ok(None) };
        let [rest, slope] = &atom.coefficients_in(bound, budget)?[..] else { return Ok(None) };
        let Some(value) = slope.as_constant() else { return Ok(None) };
        // The atom's polynomial is `-slope * (objective - bound)`.
        let stated = atom_signs.times(Signs::of(-integer::sign(&value.numerator)));
        let has_inner_variable = rest.degrees().iter().any(|&(v, _)| goal.block(v) > Block::SOUGHT);
        if own.len() > 1 || stated != signs || has_inner_variable || circuit.variables_under(&others).contains(&bound) {
            return Ok(None);
        }
        let constraints = circuit.extract(Connective::And, &others, budget)?;
        Ok(Some(Self { poly: rest.divided(slope, budget)?.negated(), bound, signs, constraints }))
    }

    fn with_bound(
        &self,
        goal: &Goal,
        mut circuit: Circuit,
        poly: &Sparse,
        signs: Signs,
        budget: &Budget,
    ) -> Result<Goal> {
        circuit.conjoin(&[(poly.sub(&Sparse::variable(self.bound), budget)?, signs)], budget)?;
        Ok(goal.with_circuit(circuit))
    }

    /// Whether a constraint is an equation. The definition of an auxiliary variable constrains nothing.
    pub fn has_equations(&self, goal: &Goal) -> bool {
        let is_own = |(variable, _): (usize, u32)| goal.roles()[variable].source < goal.own;
        let mut equations = self.constraints.top_atoms(Connective::And).filter(|&(_, signs)| signs == Signs::EQUAL);
        equations.any(|(poly, _)| self.constraints.polys[poly].degrees().into_iter().all(is_own))
    }

    /// The goal that holds at exactly the values of the objective. They have the same optimum as its bounds.
    pub fn image(&self, goal: &Goal, budget: &Budget) -> Result<Goal> {
        self.with_bound(goal, self.constraints.clone(), &self.poly, Signs::EQUAL, budget)
    }

    /// If the objective is a sum over groups of variables that no constraint links: a goal for each summand. Over a
    /// product of sets, the optimum of such a sum is the sum of the optima.
    pub fn summands(&self, goal: &Goal, budget: &Budget) -> Result<Option<Vec<Goal>>> {
        let pass = || {
            let mut links = Links::default();
            let operands = links.link_operands(&self.constraints, Connective::And, budget)?;
            let terms = self.poly.terms().iter();
            let members: Vec<_> = terms.map(|term| links.link(term.0.iter().map(|power| power.0 as usize))).collect();
            let Some(&first) = members.iter().flatten().next() else { return Ok(None) };
            let mut groups: BTreeMap<usize, (Vec<usize>, Vec<_>)> = BTreeMap::new();
            for (gate, variable) in operands {
                groups.entry(links.class(variable)).or_default().0.push(gate);
            }
            // The constant term goes with any group.
            for (term, member) in self.poly.terms().iter().zip(members) {
                groups.entry(links.class(member.unwrap_or(first))).or_default().1.push(term.clone());
            }
            if groups.len() < 2 {
                return Ok(None);
            }
            let subgoal = |(operands, terms): (Vec<usize>, _)| {
                let summand = Sparse::new(terms, self.poly.denominator().clone(), budget)?;
                let constraints = self.constraints.extract(Connective::And, &operands, budget)?;
                self.with_bound(goal, constraints, &summand, self.signs, budget)
            };
            groups.into_values().map(subgoal).collect::<Result<_>>().map(Some)
        };
        recorded("summands", pass, budget)
    }
}
