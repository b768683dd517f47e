//! Optimisation: the best bound on an objective that some solution keeps.

use std::sync::Arc;

use super::Model;
use super::solve::{FIRST_FUEL, Task};
use super::strategy::{self, Rival};
use crate::budget::{Budget, with_variables};
use crate::cad::local::{Direction, Extremum};
use crate::error::{Error, Result};
use crate::formula::{Expr, Prenex, Signs};
use crate::real::Number;

pub enum Optimum {
    Infeasible,
    Unbounded,
    Approached(Number),
    Attained(Number, Model),
}

impl Direction {
    /// The signs of an objective minus a bound that it keeps.
    pub fn keeping_signs(self) -> Signs {
        if self == Self::Least { Signs::AT_MOST } else { Signs::AT_LEAST }
    }
}

/// The plain formula says that the constraints hold, and that the objective keeps the bound, which is one of the first
/// `count` variables. An inequality, unlike an equation, lets each false or true value settle all beyond it.
pub fn optimise(
    formula: &Expr,
    count: usize,
    bound: usize,
    direction: Direction,
    group: &dyn Fn(usize) -> usize,
    budget: &Budget,
) -> Result<Optimum> {
    let mut prenex = Prenex::new(formula, count, budget)?;
    prenex.blocks[..count].fill(1);
    prenex.blocks[bound] = 0;
    let task = Arc::new(Task::of(Model::default(), prenex, count, group, budget)?);
    let rival = |order: Vec<usize>| {
        let (task, layer, order) = (task.clone(), task.base.layer(), [vec![bound], order].concat());
        let run = move |fuel: u64, budget: &Budget| {
            let extremum = layer.question(&task.prenex, &order, budget)?.extremum(direction, fuel / 16, budget)?;
            let model = |witness| layer.with(&order, witness, count);
            Ok(Some(match extremum {
                Extremum::Infeasible => Optimum::Infeasible,
                Extremum::Unbounded => Optimum::Unbounded,
                Extremum::Approached(value) => Optimum::Approached(model(vec![value]).value(bound, budget)?),
                Extremum::Attained(witness) => {
                    let model = model(witness);
                    Optimum::Attained(model.value(bound, budget)?, model)
                }
            }))
        };
        Rival::new(1, run).complete()
    };
    let rivals = task.orders(budget)?.into_iter().map(rival).collect();
    let optimum = with_variables(task.prenex.blocks.len(), || strategy::take_turns(rivals, FIRST_FUEL, budget))?;
    match &optimum {
        Optimum::Attained(_, model) if !model.satisfies(formula, count, budget)? => {
            Err(Error::internal("an optimal point failed its check"))
        }
        _ => Ok(optimum),
    }
}
