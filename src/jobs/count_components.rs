//! The number of connected components.

use num_bigint::BigInt;

use super::{Job, Kind, Solver};
use crate::answers::{Partition, TrueCells};
use crate::budget::{Budget, Phase};
use crate::cad::local::Question;
use crate::cad::{Origins, Outcome};
use crate::engines::covering::Instance;
use crate::error::Result;
use crate::formula::{Connective, Goal};
use crate::passes::ranges;
use crate::scheduler::Results;

#[derive(Clone, Copy)]
pub struct CountComponents;

enum Found {
    /// So many, and nothing else.
    Points(usize),
    Cells(Outcome),
}

impl Job for CountComponents {
    type Answer = BigInt;

    fn kind(&self) -> Kind {
        Kind::Cells
    }

    fn by_covering(&self, instance: &Instance, budget: &Budget) -> Result<BigInt> {
        let search = |question: Question, fuel, origins: &Origins| match question.count_points(budget)? {
            Some(count) => Ok(Found::Points(count)),
            None => Ok(Found::Cells(question.answer(fuel, origins, budget)?.outcome)),
        };
        let cad = match instance.search(&search, budget)? {
            Found::Points(count) => return Ok(count.into()),
            Found::Cells(outcome) => instance.cad(&outcome, budget)?,
        };
        budget.enter(Phase::Answering);
        let partition = instance.with_stack(|| Partition::new(&cad, &TrueCells::of(&cad.tree, budget)?, budget))?;
        Ok(partition.components.len().into())
    }

    /// The components of a product are the products of components, and those of sets that do not touch add up.
    fn by_parts<S: Solver>(&self, goal: &Goal, budget: &Budget) -> Result<Option<BigInt>> {
        let Some(split) = ranges::product_or_union(goal, budget)? else { return Ok(None) };
        let is_product = split.connective == Connective::And;
        Ok(Some(match S::run_each(self, &split.goals, |count| is_product && *count == BigInt::ZERO, budget)? {
            Results::Decisive(zero) => zero,
            Results::All(counts) if is_product => counts.into_iter().product(),
            Results::All(counts) => counts.into_iter().sum(),
        }))
    }
}
