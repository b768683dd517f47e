//! Satisfiability, with a witness.

use super::Model;
use crate::budget::{Budget, Phase, with_variables};
use crate::cad::local::Question;
use crate::cad::{Matrix, Origins};
use crate::error::{Error, Resource, Result};
use crate::formula::{Expr, Heuristic, Prenex};
use crate::real::Coordinate;

/// The work that each variable order gets in the first round. It triples from round to round.
const FIRST_FUEL: u64 = 3_000_000;

const IDEAL_SHARE: u64 = 4;
/// Past this much work, the check of a witness under quantifiers may simplify the input as the search did.
const CHECK_FUEL: u64 = 100_000_000;

const HEURISTICS: [Heuristic; 5] =
    [Heuristic::Constraints, Heuristic::Brown, Heuristic::DegreeSum, Heuristic::Declared, Heuristic::Reversed];

/// Values for the first `count` variables that satisfy the formula. `group` constrains the order in which the search
/// takes the variables, lowest group first.
pub fn solve(expr: &Expr, count: usize, group: &dyn Fn(usize) -> usize, budget: &Budget) -> Result<Option<Model>> {
    let Some(model) = Model::default().search(expr, count, group, budget)? else { return Ok(None) };
    // The search ran on a simplified formula. With every free variable fixed, this one evaluates the input itself.
    if count > 0 && !model.satisfies(expr, count, budget)? {
        return Err(Error::internal("a witness failed its check"));
    }
    Ok(Some(model))
}

impl Model {
    /// A model that keeps these values, and gives the rest of the first `count` variables ones that satisfy the formula.
    pub fn extend(&self, expr: &Expr, count: usize, budget: &Budget) -> Result<Option<Self>> {
        self.layer().search(expr, count, &|_| 0, budget)
    }

    fn satisfies(&self, expr: &Expr, count: usize, budget: &Budget) -> Result<bool> {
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
        match budget.attempt(CHECK_FUEL, || self.search_in_order(&prenex, &order, CHECK_FUEL / 16, budget))? {
            Some(witness) => Ok(witness.is_some()),
            None => Ok(self.extend(expr, count, budget)?.is_some()),
        }
    }

    /// The time of a search depends so much on the variable order that several take turns, with growing fuel.
    fn search(
        &self,
        expr: &Expr,
        count: usize,
        group: &dyn Fn(usize) -> usize,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let mut prenex = Prenex::new(expr, count, budget)?;
        for (block, is_assigned) in prenex.blocks.iter_mut().zip(self.assigned(count)) {
            *block = usize::from(!is_assigned);
        }
        prenex.wanted = count;
        prenex.simplify(budget)?;
        let mut live = prenex.live_variables();
        live.retain(|&variable| prenex.blocks[variable] > 0);
        let group = |variable: usize| group(prenex.sources[variable]);
        budget.enter(Phase::Lifting);
        let mut fuel = FIRST_FUEL;
        for round in 0.. {
            let shuffled = (0..round.min(4)).map(|index| Heuristic::Shuffled(4 * round + index));
            let mut tried: Vec<Vec<usize>> = Vec::new();
            for heuristic in HEURISTICS.into_iter().chain(shuffled) {
                let order = prenex.order(live.clone(), group, heuristic, budget)?;
                if tried.contains(&order) {
                    continue;
                }
                // Ideals hardly depend on the order, so they have one turn in each round, with the fuel of several.
                let may_use_ideals = tried.is_empty() && budget.uses_ideals().unwrap_or(round > 0);
                let mut outcome = if may_use_ideals {
                    self.search_by_ideals(&prenex, &order, IDEAL_SHARE.saturating_mul(fuel), budget)?
                } else {
                    None
                };
                if outcome.is_none() {
                    outcome = budget.attempt(fuel, || self.search_in_order(&prenex, &order, fuel / 16, budget))?;
                }
                match outcome {
                    Some(witness) => return Ok(witness.map(|witness| self.with(&order, witness, count))),
                    None => tried.push(order),
                }
            }
            fuel = fuel
                .checked_mul(3)
                .ok_or_else(|| Error::limit(Resource::Memory, "no variable order fits in the memory limit"))?;
        }
        Err(Error::internal("out of rounds"))
    }

    /// `order` has the variables that follow the model's own.
    fn question(&self, prenex: &Prenex, order: &[usize], budget: &Budget) -> Result<Question<'_>> {
        let order = [&self.variables, order].concat();
        Ok(Question {
            matrix: Matrix::new(&prenex.circuit, &order, &self.store, budget)?,
            quantifiers: order.iter().map(|&variable| prenex.quantifier(variable)).collect(),
            base: self.point(),
        })
    }

    fn search_in_order(&self, prenex: &Prenex, order: &[usize], hint_fuel: u64, budget: &Budget) -> Result<Witness> {
        with_variables(prenex.blocks.len(), || witness(self.question(prenex, order, budget)?, hint_fuel, budget))
    }

    /// `None` if no equations could be solved together, or the fuel ran out.
    fn search_by_ideals(
        &self,
        prenex: &Prenex,
        order: &[usize],
        fuel: u64,
        budget: &Budget,
    ) -> Result<Option<Witness>> {
        with_variables(prenex.blocks.len(), || {
            let Some(mut question) = budget.attempt(fuel, || self.question(prenex, order, budget))? else {
                return Ok(None);
            };
            if !question.solve_equations(fuel / 4, &Origins::default(), budget)?.has_system {
                return Ok(None);
            }
            budget.attempt(fuel, || witness(question, fuel / 64, budget))
        })
    }
}

/// The values that make the formula true, highest first, if there are any.
type Witness = Option<Vec<Coordinate>>;

fn witness(question: Question, hint_fuel: u64, budget: &Budget) -> Result<Witness> {
    let finding = question.answer(hint_fuel, &Origins::default(), budget)?;
    Ok((finding.outcome.constant() == Some(true)).then_some(finding.witness))
}
