//! Finding a witness by way of the cases of virtual substitution. They give the verdict, and a guide for a covering.

use std::sync::Arc;

use super::covering::{Equations, Instance};
use super::virtual_substitution::Cases;
use crate::answers::{Model, Tower};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Expr, Goal};
use crate::scheduler::Try;

/// Every variable of the goal must be sought.
pub fn search(cases: &mut Cases, goal: &Goal, fuel: u64, budget: &Budget) -> Result<Try<Option<Model>>> {
    let mut unordered = goal.clone();
    unordered.own = goal.roles().len();
    unordered.recast(goal.bound(), |variable, role| (role.precedence, role.source) = (0, variable));
    let decide = |case: &Expr, budget: &Budget| {
        let mut case = unordered.with_matrix(case, budget)?;
        case.circuit.simplify(budget)?;
        let instance = Instance::of(case, Equations::within(fuel), budget)?;
        Ok((instance.outcome(budget)?.constant() == Some(true)).then_some(instance.order))
    };
    cases.search(goal, &decide, budget)?.and_then(|route| {
        let Some(route) = route else { return Ok(Try::Done(None)) };
        let guide = Arc::new(goal.with_matrix(&route.guide, budget)?);
        let model = Instance::new(guide, &Tower::default(), route.order, Equations::Resultants(0)).witness(budget)?;
        Ok(Try::Done(Some(model.ok_or_else(|| Error::internal("a case that can be met has no witness"))?)))
    })
}
