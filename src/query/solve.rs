//! Satisfiability, with a witness.

use std::sync::Arc;

use super::Model;
use super::solvers::ORDER_SHARE;
use super::strategy::{self, HEURISTICS};
use crate::budget::{Budget, Phase, with_variables};
use crate::cad::local::Question;
use crate::cad::{Matrix, Origins};
use crate::error::{Error, Result};
use crate::formula::{Expr, Heuristic, Prenex};
use crate::real::Coordinate;

/// The work that each variable order gets in the first round.
pub(super) const FIRST_FUEL: u64 = 3_000_000;

/// Past this much work, the check of a witness under quantifiers may simplify the input as the search did.
const CHECK_FUEL: u64 = 100_000_000;

/// Values for the first `count` variables that satisfy the formula. `group` constrains the order in which the search
/// takes the variables, lowest group first.
pub fn solve(expr: &Expr, count: usize, group: &dyn Fn(usize) -> usize, budget: &Budget) -> Result<Option<Model>> {
    let Some(model) = Task::new(Model::default(), expr, count, group, budget)?.run(budget)? else { return Ok(None) };
    // The search ran on a simplified formula. With every free variable fixed, this one evaluates the input itself.
    if count > 0 && !model.satisfies(expr, count, budget)? {
        return Err(Error::internal("a witness failed its check"));
    }
    Ok(Some(model))
}

impl Model {
    /// A model that keeps these values, and gives the rest of the first `count` variables ones that satisfy the formula.
    pub fn extend(&self, expr: &Expr, count: usize, budget: &Budget) -> Result<Option<Self>> {
        Task::new(self.clone(), expr, count, &|_| 0, budget)?.run(budget)
    }

    pub(super) fn satisfies(&self, expr: &Expr, count: usize, budget: &Budget) -> Result<bool> {
        let prenex = Prenex::new(expr, count, budget)?;
        if !prenex.has_quantifiers() {
            return with_variables(count, || {
                let matrix = Matrix::new(&prenex.circuit, &self.variables, &self.store, budget)?;
                Ok(matrix.truth(&mut self.point(), &mut Default::default(), budget)? == Some(true))
            });
        }
        let (free, bound): (Vec<usize>, Vec<usize>) = prenex.live_variables().iter().partition(|&&v| v < count);
        // With no free variable there is no witness to check, only the same search to repeat.
        if free.is_empty() {
            return Ok(true);
        }
        let order = prenex.order(bound, |_| 0, Heuristic::Constraints, budget)?;
        let search = || {
            with_variables(prenex.blocks.len(), || witness(self.question(&prenex, &order, budget)?, CHECK_FUEL, budget))
        };
        match budget.attempt(CHECK_FUEL, search)? {
            Some(witness) => Ok(witness.is_some()),
            None => Ok(self.extend(expr, count, budget)?.is_some()),
        }
    }

    /// `order` has the variables that follow the model's own.
    pub(super) fn question(&self, prenex: &Prenex, order: &[usize], budget: &Budget) -> Result<Question<'_>> {
        let order = [&self.variables, order].concat();
        let quantifiers = order.iter().map(|&variable| prenex.quantifier(variable)).collect();
        Ok(Question::new(Matrix::new(&prenex.circuit, &order, &self.store, budget)?, quantifiers, self.point()))
    }
}

/// The values that make the formula true, highest first, if there are any. `fuel` is that of the whole search.
pub(super) fn witness(question: Question, fuel: u64, budget: &Budget) -> Result<Option<Vec<Coordinate>>> {
    let finding = question.answer(fuel / 16, &Origins::default(), budget)?;
    Ok((finding.outcome.constant() == Some(true)).then_some(finding.witness))
}

/// A search for the values that a model lacks.
pub(super) struct Task {
    pub base: Model,
    pub count: usize,
    /// Simplified, with those variables existential.
    pub prenex: Prenex,
    /// For each variable of `prenex`.
    pub groups: Vec<usize>,
}

/// What a strategy finds: a model, or that there is none.
pub(super) type Verdict = Option<Model>;

impl Task {
    pub fn new(
        base: Model,
        expr: &Expr,
        count: usize,
        group: &dyn Fn(usize) -> usize,
        budget: &Budget,
    ) -> Result<Self> {
        let mut prenex = Prenex::new(expr, count, budget)?;
        for (block, is_assigned) in prenex.blocks.iter_mut().zip(base.assigned(count)) {
            *block = usize::from(!is_assigned);
        }
        Self::of(base, prenex, count, group, budget)
    }

    /// The variables that need values must be existential already.
    pub fn of(
        base: Model,
        mut prenex: Prenex,
        count: usize,
        group: &dyn Fn(usize) -> usize,
        budget: &Budget,
    ) -> Result<Self> {
        prenex.wanted = count;
        prenex.simplify(budget)?;
        // Helpers come last in their blocks.
        let groups =
            prenex.sources.iter().map(|&source| if source < count { group(source) } else { usize::MAX }).collect();
        Ok(Self { base, count, prenex, groups })
    }

    /// Those of the heuristics, as far as they differ.
    pub fn orders(&self, budget: &Budget) -> Result<Vec<Vec<usize>>> {
        let mut orders = Vec::new();
        for heuristic in HEURISTICS {
            let order = self.order(heuristic, budget)?;
            orders.extend((!orders.contains(&order)).then_some(order));
        }
        Ok(orders)
    }

    pub fn order(&self, heuristic: Heuristic, budget: &Budget) -> Result<Vec<usize>> {
        let mut live = self.prenex.live_variables();
        live.retain(|&variable| self.prenex.blocks[variable] > 0);
        self.prenex.order(live, |variable| self.groups[variable], heuristic, budget)
    }

    /// In a layer over the base's store.
    pub fn search(&self, layer: &Model, order: &[usize], fuel: u64, budget: &Budget) -> Result<Verdict> {
        let found = witness(layer.question(&self.prenex, order, budget)?, fuel, budget)?;
        Ok(found.map(|witness| layer.with(order, witness, self.count)))
    }

    /// The time of a search depends so much on the variable order that several take turns, beside the other strategies.
    fn run(mut self, budget: &Budget) -> Result<Verdict> {
        budget.enter(Phase::Lifting);
        with_variables(self.prenex.blocks.len(), || {
            let order = self.order(HEURISTICS[0], budget)?;
            let first_try = || self.search(&self.base.layer(), &order, FIRST_FUEL, budget);
            if budget.uses_ideals().is_none()
                && let Some(verdict) = budget.attempt(FIRST_FUEL, first_try)?
            {
                return Ok(verdict);
            }
            strategy::propagate(&mut self.prenex, budget)?;
            strategy::take_turns(Arc::new(self).rivals(budget)?, FIRST_FUEL / ORDER_SHARE, budget)
        })
    }
}
