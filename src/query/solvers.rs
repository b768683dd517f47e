//! The strategies that take turns at a search for a witness.

use std::sync::Arc;

use super::Model;
use super::cheap::{Cases, Elimination, Reach};
use super::descent::{Landscape, MAX_UNKNOWNS};
use super::eliminate::by_cheap_steps;
use super::solve::{Task, Verdict, witness};
use super::strategy::{HEURISTICS, Rival};
use crate::arith::Random;
use crate::budget::Budget;
use crate::cad::Origins;
use crate::error::{Error, Resource, Result};
use crate::formula::{Connective, Expr, Heuristic, Prenex, Signs};

/// The share of one variable order in a round, against which the other strategies get theirs.
pub const ORDER_SHARE: u64 = 4;
const MAX_SHUFFLES: u64 = 4;

impl Task {
    pub fn rivals(self: &Arc<Self>, budget: &Budget) -> Result<Vec<Rival<Verdict>>> {
        let orders = self.orders(budget)?;
        let ideals = self.by_ideals(orders[0].clone());

        let mut rivals: Vec<_> = orders.iter().map(|order| self.in_order(order.clone())).collect();
        rivals.push(self.in_shuffled_orders(orders));
        rivals.extend([self.by_descent(), self.without_inner_blocks()]);
        rivals.extend([Reach::Linear, Reach::Quadratic].map(|reach| self.by_cases(reach)));
        match budget.uses_ideals() {
            None => rivals.push(ideals),
            Some(true) => rivals.insert(0, ideals),
            Some(false) => {}
        }
        Ok(rivals)
    }

    fn in_order(self: &Arc<Self>, order: Vec<usize>) -> Rival<Verdict> {
        let (task, layer) = (self.clone(), self.base.layer());
        Rival::new(ORDER_SHARE, move |fuel, budget| task.search(&layer, &order, fuel, budget).map(Some)).complete()
    }

    /// New orders in each round, one more each time, beside those that are `known`.
    fn in_shuffled_orders(self: &Arc<Self>, known: Vec<Vec<usize>>) -> Rival<Verdict> {
        let (task, mut rounds) = (self.clone(), 0..);
        Rival::new(MAX_SHUFFLES * ORDER_SHARE, move |fuel, budget| {
            let (round, mut tried, fuel) = (rounds.next().unwrap_or(0), known.clone(), fuel / MAX_SHUFFLES);
            for index in 0..MAX_SHUFFLES.min(round) {
                let order = task.order(Heuristic::Shuffled(MAX_SHUFFLES * round + index), budget)?;
                let search = || task.search(&task.base.layer(), &order, fuel, budget);
                if !tried.contains(&order)
                    && let Some(verdict) = budget.attempt(fuel, search)?
                {
                    return Ok(Some(verdict));
                }
                tried.push(order);
            }
            Err(Error::limit(Resource::Time, "out of fuel"))
        })
    }

    /// Ideals hardly depend on the order. They gain most where there are enough equations for finitely many solutions.
    fn by_ideals(self: &Arc<Self>, order: Vec<usize>) -> Rival<Verdict> {
        let (task, layer) = (self.clone(), self.base.layer());
        let equations = self.prenex.circuit.top_atoms(Connective::And).filter(|&(_, signs)| signs == Signs::EQUAL);
        let share = if equations.count() >= order.len() { 4 * ORDER_SHARE } else { ORDER_SHARE / 2 };
        Rival::new(share, move |fuel, budget| {
            let mut question = layer.question(&task.prenex, &order, budget)?;
            if !question.solve_equations(fuel, &Origins::default(), budget)?.has_system {
                // If the fuel has run out, this says so.
                return budget.poll().map(|()| None);
            }
            Ok(Some(witness(question, fuel / 4, budget)?.map(|witness| layer.with(&order, witness, task.count))))
        })
    }

    /// Whether the formula has no other quantifiers, and no values yet.
    fn is_existential(&self) -> bool {
        self.prenex.live_variables().iter().all(|&variable| self.prenex.blocks[variable] == 1)
    }

    /// Searches a formula that implies this one, and that leads to a solution in the given order.
    fn follow(&self, guide: &Prenex, mut order: Vec<usize>, budget: &Budget) -> Result<Verdict> {
        // A model holds wanted variables only, so those must come first.
        order.sort_by_key(|&variable| variable >= self.count);
        let layer = self.base.layer();
        let witness = witness(layer.question(guide, &order, budget)?, 0, budget)?;
        Ok(witness.map(|witness| layer.with(&order, witness, self.count)))
    }

    /// Searches near numerical guesses. This can only find solutions, never rule them out.
    fn by_descent(self: &Arc<Self>) -> Rival<Verdict> {
        let (task, mut random) = (self.clone(), Random::new(0));
        Rival::new(ORDER_SHARE, move |fuel, budget| {
            let variables = task.prenex.live_variables();
            if !task.is_existential() || variables.len() > MAX_UNKNOWNS {
                return Ok(None);
            }
            let landscape = Landscape::new(&task.prenex.circuit, variables, budget)?;
            loop {
                let Some(guess) = landscape.guess(&mut random, budget)? else { continue };
                let mut near = task.prenex.clone();
                near.circuit.conjoin(&guess.conditions, budget)?;
                let search = || task.follow(&near, [guess.fixed, guess.sought].concat(), budget);
                if let Some(Some(model)) = budget.attempt(fuel / 2, search)? {
                    return Ok(Some(Some(model)));
                }
            }
        })
    }

    /// The cases give the verdict, and a guide to a witness.
    fn by_cases(self: &Arc<Self>, reach: Reach) -> Rival<Verdict> {
        let (task, mut cases) = (self.clone(), Cases::new(reach));
        Rival::new(ORDER_SHARE / 2, move |fuel, budget| {
            let Prenex { blocks, .. } = &task.prenex;
            if !task.is_existential() {
                return Ok(None);
            }
            let part_of =
                |expr: &Expr, budget: &Budget| Self::new(Model::default(), expr, blocks.len(), &|_| 0, budget);
            let decide = |expr: &Expr, budget: &Budget| {
                let part = part_of(expr, budget)?;
                let order = part.order(HEURISTICS[0], budget)?;
                Ok(part.search(&part.base, &order, fuel, budget)?.map(|_| order))
            };
            let route = match cases.search(&task.prenex, &decide, budget)? {
                Some(Some(route)) => route,
                other => return Ok(other.map(|_| None)),
            };
            let mut guided = Prenex::new(&route.guide, blocks.len(), budget)?;
            guided.blocks.fill(1);
            let model = task.follow(&guided, route.order, budget)?;
            Ok(Some(Some(model.ok_or_else(|| Error::internal("a case that can be met has no witness"))?)))
        })
    }

    /// Eliminates the quantifiers by cheap steps, and searches what is left.
    fn without_inner_blocks(self: &Arc<Self>) -> Rival<Verdict> {
        let (task, mut elimination) = (self.clone(), Elimination::new(Reach::All));
        Rival::new(2 * ORDER_SHARE, move |fuel, budget| {
            let mut inner = task.prenex.clone();
            if inner.live_variables().iter().all(|&variable| inner.blocks[variable] <= 1) {
                return Ok(None);
            }
            inner.blocks[..task.count].fill(0);
            let Some(rest) = by_cheap_steps(&mut elimination, &inner, &task.groups, budget)? else { return Ok(None) };
            let outer = Self::new(task.base.clone(), &rest, task.count, &|variable| task.groups[variable], budget)?;
            outer.search(&outer.base.layer(), &outer.order(HEURISTICS[0], budget)?, fuel, budget).map(Some)
        })
    }
}
