//! Showing that a goal is false everywhere, or true everywhere, by a search that finds no point.
//!
//! A matrix that holds nowhere is false under any prefix, and a conjunction holds nowhere if some of its operands do not.

use std::collections::BTreeSet;

use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Goal};
use crate::scheduler::Try;
use crate::thresholds::{MAX_SUBSET_VARIABLES, SUBSET_FUEL};

/// Tells whether a goal with no free variable is true.
pub type Decide<'a> = &'a dyn Fn(Goal, &Budget) -> Result<bool>;

/// The matrix or its negation, with all variables sought.
struct Side {
    goal: Goal,
    /// That of the whole if this side has no point.
    truth: bool,
    /// The conjuncts in few variables, with those.
    small: Vec<(usize, Vec<usize>)>,
    /// Sets of variables whose conjuncts have yet to be tried, smallest last.
    untried: Vec<Vec<usize>>,
}

/// A try that ran out of fuel leaves the subsets that it has tried behind.
pub struct Refutation {
    sides: Vec<Side>,
    /// Whether all the conjuncts together are tried too. For a search of a witness, that is the goal itself.
    tries_whole: bool,
}

impl Side {
    fn new(goal: Goal, truth: bool, budget: &Budget) -> Result<Self> {
        let (circuit, mut small) = (&goal.circuit, Vec::new());
        for &gate in circuit.operands(&circuit.root, Connective::And) {
            let variables = circuit.variables_under(&[gate]);
            budget.spend(200 + 100 * variables.len())?;
            if variables.len() <= MAX_SUBSET_VARIABLES {
                small.push((gate, variables));
            }
        }
        let count = circuit.variables().len();
        let distinct: BTreeSet<(usize, &Vec<usize>)> = small.iter().map(|(_, own)| (own.len(), own)).collect();
        let untried =
            distinct.into_iter().rev().filter(|&(size, _)| size < count).map(|(_, own)| own.clone()).collect();
        Ok(Self { goal, truth, small, untried })
    }

    fn has_contradictory_subset(&mut self, decide: Decide, budget: &Budget) -> Result<bool> {
        while let Some(variables) = self.untried.last() {
            budget.spend(10 * self.small.len())?;
            let within = self.small.iter().filter(|(_, own)| own.iter().all(|variable| variables.contains(variable)));
            let gates: Vec<usize> = within.map(|&(gate, _)| gate).collect();
            let subset = self.goal.subgoal(self.goal.circuit.extract(Connective::And, &gates, budget)?, None);
            if budget.attempt(SUBSET_FUEL, || decide(subset, budget))? == Some(false) {
                return Ok(true);
            }
            self.untried.pop();
        }
        Ok(false)
    }
}

impl Refutation {
    pub fn new(goal: &Goal, tries_whole: bool, budget: &Budget) -> Result<Self> {
        let matrix = goal.matrix_somewhere();
        let negation = matrix.with_circuit(matrix.circuit.negation(budget)?);
        let mut sides = vec![Side::new(matrix, false, budget)?];
        // An assumption is a conjunct of the matrix, which is then not true everywhere.
        if goal.assumption.is_none() {
            sides.push(Side::new(negation, true, budget)?);
        }
        Ok(Self { sides, tries_whole })
    }

    /// The truth that the goal has everywhere.
    pub fn run(&mut self, fuel: u64, decide: Decide, budget: &Budget) -> Result<Try<bool>> {
        for side in &mut self.sides {
            if side.has_contradictory_subset(decide, budget)? {
                return Ok(Try::Done(side.truth));
            }
        }
        if !self.tries_whole {
            return Ok(Try::NotApplicable);
        }
        let share = fuel / self.sides.len().max(1) as u64;
        for position in (0..self.sides.len()).rev() {
            match budget.attempt(share, || decide(self.sides[position].goal.clone(), budget))? {
                Some(false) => return Ok(Try::Done(self.sides[position].truth)),
                Some(true) => drop(self.sides.remove(position)),
                None => {}
            }
        }
        Ok(if self.sides.is_empty() { Try::NotApplicable } else { Try::OutOfFuel })
    }
}
