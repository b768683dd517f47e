//! Splitting a goal into groups that share no variable.
//!
//! A quantifier passes over the operands of a join that lack its variable. So if the operands fall into groups with no
//! variable in common, the goal is the join of the groups, each under its own part of the prefix.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::recorded;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Circuit, Connective, Gate, Goal};

/// Classes of variables, each known by its least member.
#[derive(Default)]
pub(super) struct Links {
    parents: FxHashMap<usize, usize>,
}

impl Links {
    pub fn class(&mut self, mut variable: usize) -> usize {
        while let Some(&parent) = self.parents.get(&variable) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(variable, grandparent);
            variable = grandparent;
        }
        variable
    }

    /// Gives one of the variables, if there is any.
    pub fn link(&mut self, variables: impl IntoIterator<Item = usize>) -> Option<usize> {
        variables.into_iter().reduce(|a, b| {
            let (a, b) = (self.class(a), self.class(b));
            if a != b {
                self.parents.insert(a.max(b), a.min(b));
            }
            a.min(b)
        })
    }

    /// Links the variables within each operand of the root. Gives each operand that has any, with one of them.
    pub fn link_operands(
        &mut self,
        circuit: &Circuit,
        connective: Connective,
        budget: &Budget,
    ) -> Result<Vec<(usize, usize)>> {
        let (operands, mut members) = (circuit.operands(&circuit.root, connective), vec![None; circuit.root + 1]);
        for gate in circuit.live_gates().into_iter().filter(|&gate| gate != circuit.root || operands == [gate]) {
            budget.spend(100)?;
            members[gate] = match &circuit.gates[gate] {
                Gate::Atom(poly, _) => self.link(circuit.polys[*poly].degrees().into_iter().map(|power| power.0)),
                Gate::Join(_, inner) => self.link(inner.iter().filter_map(|&operand| members[operand])),
            };
        }
        Ok(operands.iter().filter_map(|&gate| Some((gate, members[gate]?))).collect())
    }
}

/// A goal as the join of others.
pub struct Split {
    pub connective: Connective,
    /// In the order in which their answers are best read.
    pub goals: Vec<Goal>,
}

/// `None` if all is linked.
pub fn split(goal: &Goal, budget: &Budget) -> Result<Option<Split>> {
    let Gate::Join(connective, _) = goal.circuit.gates[goal.circuit.root] else { return Ok(None) };
    let pass = || {
        let mut links = Links::default();
        let operands = links.link_operands(&goal.circuit, connective, budget)?;
        let assumed =
            goal.assumption.as_ref().map(|own| links.link_operands(own, Connective::And, budget)).transpose()?;
        let mut groups: BTreeMap<usize, [Vec<usize>; 2]> = BTreeMap::new();
        for (gate, variable) in operands {
            groups.entry(links.class(variable)).or_default()[0].push(gate);
        }
        for (gate, variable) in assumed.unwrap_or_default() {
            groups.entry(links.class(variable)).and_modify(|[_, assumed]| assumed.push(gate));
        }
        if groups.len() < 2 {
            return Ok(None);
        }
        let mut goals = Vec::new();
        for [operands, assumed] in groups.into_values() {
            let assumption = goal.assumption.as_ref().filter(|_| !assumed.is_empty());
            let assumption = assumption.map(|own| own.extract(Connective::And, &assumed, budget)).transpose()?;
            goals.push(goal.subgoal(goal.circuit.extract(connective, &operands, budget)?, assumption));
        }
        goals.sort_by_cached_key(|own| own.free.iter().map(|&v| (goal.roles()[v].precedence, v)).min());
        Ok(Some(Split { connective, goals }))
    };
    recorded("groups", pass, budget)
}
