//! The choice of a method, and each method from the formula to its cells.

use std::sync::Arc;

use num_bigint::BigInt;

use super::Request;
use super::declared::{Fit, with_declared};
use crate::answers::{Cad, Method};
use crate::budget::{Budget, Note, Phase, with_variables};
use crate::cad::global::{Input, algorithm1, lazard};
use crate::cad::{Cuts, Origin, Slice, constraints};
use crate::engines::covering::{Equations, Instance};
use crate::error::Result;
use crate::formula::{Expr, Goal, Levels, Signs};
use crate::jobs::{CountComponents, Decompose, Solver};
use crate::passes::substitution;
use crate::poly::Sparse;
use crate::portfolio::Portfolio;

pub fn decompose(request: &Request, budget: &Budget) -> Result<Cad> {
    let goal = Goal::new(request.formula, &request.precedence, budget)?;
    let is_local = matches!(request.method, Method::Auto | Method::Local);
    // Declared constraints are factored in one order.
    if is_local && request.declared.is_empty() && request.equations == Equations::default() {
        return Portfolio::run(&Decompose, goal, budget);
    }
    Ok(in_one_order(goal, request, None, budget)?.0)
}

/// Those of the set on which a Tarski formula holds.
pub fn count_components(formula: &Expr, precedence: &[usize], budget: &Budget) -> Result<BigInt> {
    Portfolio::run(&CountComponents, Goal::new(formula, precedence, budget)?, budget)
}

/// With a slice, the result is right only over the cells that meet it below the first cut.
pub(super) fn in_one_order(
    mut goal: Goal,
    request: &Request,
    slice: Option<&Slice>,
    budget: &Budget,
) -> Result<(Cad, Cuts)> {
    with_variables(goal.roles().len(), || {
        let mut instance = match request.method {
            Method::Ec => with_declared(goal, request, Fit::OnePrimitivePerLevel, budget)?,
            Method::Sign => with_declared(goal, request, Fit::Any, budget)?,
            Method::Auto | Method::Local if request.declared.is_empty() => {
                substitution::exhaust(&mut goal, budget)?;
                Instance::of(goal, request.equations, budget)?
            }
            Method::Auto | Method::Local => {
                let mut instance = with_declared(goal, request, Fit::Any, budget)?;
                let equations: Vec<_> = request.declared.iter().map(|poly| (poly.clone(), Signs::EQUAL)).collect();
                Arc::make_mut(&mut instance.goal).circuit.conjoin(&equations, budget)?;
                instance
            }
        };
        if let Some(earlier) = request.earlier {
            earlier.pass_on(instance.store(), budget)?;
        }
        let start = budget.work_with_helpers();
        let (name, result) = match request.method {
            Method::Auto | Method::Local => ("covering", by_local_projection(&instance, slice, budget)),
            Method::Sign => ("lazard", by_lazard(&instance, slice, budget)),
            Method::Ec => ("algorithm-1", by_algorithm1(&mut instance, request, slice, budget)),
        };
        let (work, order) = (budget.work_with_helpers() - start, instance.goal.sources(&instance.order));
        budget.record(&Note { name, is_engine: true, runs: 1, is_success: result.is_ok(), work, order });
        result
    })
}

fn by_local_projection(instance: &Instance, slice: Option<&Slice>, budget: &Budget) -> Result<(Cad, Cuts)> {
    let (outcome, cuts) = match slice {
        Some(slice) => {
            instance.search(&|question, fuel, origins| question.sweep(slice, fuel, origins, budget), budget)?
        }
        None => (instance.outcome(budget)?, Cuts::new()),
    };
    Ok((instance.cad(&outcome, budget)?, cuts))
}

fn by_lazard(instance: &Instance, slice: Option<&Slice>, budget: &Budget) -> Result<(Cad, Cuts)> {
    let Instance { goal, order, origins, constraints, .. } = instance;
    let (matrix, store) = (instance.matrix(budget)?, instance.store());
    // Atoms that simplification removed still count as polynomials of the formula.
    let (levels, mut polys) = (Levels::of(order), constraints.concat());
    for poly in &goal.circuit.polys {
        polys.extend(store.factor(&levels.dense(poly, budget)?, budget)?.ids());
    }
    polys.iter().for_each(|&id| origins.note(id, Origin::Input, store));
    let (tree, cuts) =
        lazard::decompose(Input { matrix: &matrix, dimension: order.len(), origins, slice }, polys, budget)?;
    Ok((instance.finish(tree, Method::Sign), cuts))
}

fn by_algorithm1(
    instance: &mut Instance,
    request: &Request,
    slice: Option<&Slice>,
    budget: &Budget,
) -> Result<(Cad, Cuts)> {
    let Instance { order, origins, .. } = &*instance;
    let matrix = instance.matrix(budget)?;
    budget.enter(Phase::Projecting);
    let designated = match request.declared {
        [] => constraints::designated(&matrix, origins, budget)?,
        _ => instance.constraints.clone(),
    };
    let input = Input { matrix: &matrix, dimension: order.len(), origins, slice };
    let describe = |id| (request.write_poly)(&Sparse::from_held(matrix.store.poly(id), order));
    let (tree, cuts) = algorithm1::decompose(input, &designated, request.lifts_false_cells, &describe, budget)?;
    instance.constraints = designated;
    Ok((instance.finish(tree, Method::Ec), cuts))
}
