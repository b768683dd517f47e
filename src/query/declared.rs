//! The constraints that a caller declares, and those that it could.

use std::sync::Arc;

use super::eliminate::eliminate;
use super::solve::solve;
use super::{Order, Request};
use crate::answers::expand;
use crate::budget::{Budget, with_variables};
use crate::cad::Origin;
use crate::cad::constraints::{self, Constraint};
use crate::engines::covering::{Equations, Instance};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Expr, Goal, Heuristic, Levels, Signs};
use crate::poly::Sparse;

/// The declared constraints that a method can use.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    Any,
    OnePrimitivePerLevel,
}

/// The primitive constraints that a caller could declare, by level and then by cost, each with its main variable.
pub fn candidates(formula: &Expr, precedence: &Order, budget: &Budget) -> Result<Vec<(usize, Sparse)>> {
    let goal = Goal::new(formula, precedence, budget)?;
    if goal.has_quantifiers() {
        return Err(Error::input("constraints can only be listed for a formula without quantifiers"));
    }
    let instance = Instance::of(goal, Equations::default(), budget)?;
    with_variables(precedence.len(), || {
        let mut reachable = constraints::reachable(&instance.matrix(budget)?, budget)?;
        reachable
            .retain(|constraint| !constraint.is_empty() && constraints::is_primitive(constraint, instance.store()));
        reachable.iter().map(|ids| expand(ids, instance.store(), &instance.order, budget)).collect()
    })
}

/// Eliminates any quantifiers, and checks or assumes the declared constraints.
pub(super) fn with_declared(mut goal: Goal, request: &Request, fit: Fit, budget: &Budget) -> Result<Instance> {
    let mut formula = request.formula.clone();
    if goal.has_quantifiers() {
        formula = eliminate(&formula, &request.precedence, budget)?;
        let free = goal.free;
        goal = Goal::new(&formula, &request.precedence, budget)?;
        goal.free = free;
    }
    for poly in request.declared {
        if poly.degrees().iter().any(|(variable, _)| goal.free.binary_search(variable).is_err()) {
            return Err(refusal(poly, "has a bound variable", request));
        }
    }
    let mut instance = Instance::of(goal, request.equations, budget)?;
    let mut declared = fit_order(&mut instance, request, fit, budget)?;
    if request.assumes_declared {
        let equations: Vec<_> = request.declared.iter().map(|poly| (poly.clone(), Signs::EQUAL)).collect();
        Arc::make_mut(&mut instance.goal).circuit.conjoin(&equations, budget)?;
    } else if !declared.is_empty() {
        check_implied(&instance, &formula, &declared, request, budget)?;
    }
    declared.sort_by_key(|constraint| constraints::level(constraint, instance.store()));
    declared.dedup();
    declared.iter().flatten().for_each(|&id| instance.origins.note(id, Origin::Input, instance.store()));
    instance.constraints = declared;
    Ok(instance)
}

/// Factors the constraints, and falls back on other heuristics while they do not fit the order.
fn fit_order(instance: &mut Instance, request: &Request, fit: Fit, budget: &Budget) -> Result<Vec<Constraint>> {
    let first_refusal = match factored(instance, request, fit, budget) {
        Err(error) if error.kind() == ErrorKind::BadInput => error,
        outcome => return outcome,
    };
    for heuristic in [Heuristic::Declared, Heuristic::Reversed, Heuristic::Brown] {
        instance.order = instance.goal.order(heuristic, budget)?;
        match factored(instance, request, fit, budget) {
            Err(error) if error.kind() == ErrorKind::BadInput => {}
            outcome => return outcome,
        }
    }
    Err(first_refusal)
}

/// Refuses the constraints that the method cannot use in the present order.
fn factored(instance: &Instance, request: &Request, fit: Fit, budget: &Budget) -> Result<Vec<Constraint>> {
    let (store, levels) = (instance.store(), Levels::of(&instance.order));
    let mut checked: Vec<Constraint> = Vec::new();
    for poly in request.declared {
        let refuse = |cause: &str| Err(refusal(poly, cause, request));
        let constraint: Constraint = store.factor(&levels.dense(poly, budget)?, budget)?.ids().collect();
        let Some(level) = constraints::level(&constraint, store) else { return refuse("is a constant") };
        if fit == Fit::OnePrimitivePerLevel {
            let name = (request.write_poly)(&Sparse::variable(instance.order[level]));
            if !constraints::is_primitive(&constraint, store) {
                return refuse(&format!("is not primitive: it has a factor without its main variable {name}"));
            }
            let is_rival = |other: &Constraint| *other != constraint && constraints::level(other, store) == Some(level);
            if let Some(rival) = checked.iter().position(is_rival) {
                let rival = (request.write_poly)(&request.declared[rival]);
                let cause = format!("has the same main variable, {name}, as {rival}; declare one for each variable");
                return refuse(&cause);
            }
        }
        checked.push(constraint);
    }
    Ok(checked)
}

/// By inspection, then by propagation, and last by searching for a counterexample.
fn check_implied(
    instance: &Instance,
    formula: &Expr,
    declared: &[Constraint],
    request: &Request,
    budget: &Budget,
) -> Result<()> {
    let follows =
        |known: &[Constraint], constraint: &Constraint| known.iter().any(|own| constraints::divides(own, constraint));
    let matrix = instance.matrix(budget)?;
    let mut known = constraints::stated(&matrix, budget)?;
    if !declared.iter().all(|constraint| follows(&known, constraint)) {
        known = constraints::reachable(&matrix, budget)?;
    }
    for (poly, _) in request.declared.iter().zip(declared).filter(|(_, constraint)| !follows(&known, constraint)) {
        let violated = formula.and(&Expr::atom(poly.clone(), Signs::UNEQUAL))?;
        if let Some(model) = solve(&violated, request.precedence.len(), &|_| 0, budget)? {
            let point = (request.write_model)(&model, budget)?;
            return Err(refusal(poly, &format!("is not implied: the formula holds without it at {point}"), request));
        }
    }
    Ok(())
}

fn refusal(poly: &Sparse, cause: &str, request: &Request) -> Error {
    Error::input(format!("the constraint {} {cause}", (request.write_poly)(poly)))
}
