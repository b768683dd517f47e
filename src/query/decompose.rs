//! The choice of a method, and each method from the formula to its cells.

use super::declared::Fit;
use super::problem::Problem;
use super::{Cad, Method, Request};
use crate::budget::{Budget, Phase, with_variables};
use crate::cad::global::{Input, algorithm1, lazard};
use crate::cad::{Cuts, Matrix, Origin, Outcome, Slice, constraints};
use crate::error::Result;
use crate::formula::Prenex;
use crate::poly::Sparse;

pub fn decompose(request: &Request, budget: &Budget) -> Result<Cad> {
    let prenex = Prenex::new(request.formula, request.order.len(), budget)?;
    Ok(by_method(prenex, request, None, budget)?.0)
}

/// With a slice, the result is right only over the cells that meet it below the first cut.
pub(super) fn by_method(
    prenex: Prenex,
    request: &Request,
    slice: Option<&Slice>,
    budget: &Budget,
) -> Result<(Cad, Cuts)> {
    with_variables(prenex.blocks.len(), || match request.method {
        Method::Auto | Method::Local => by_local_projection(prenex, request, slice, budget),
        Method::Sign => by_lazard(prenex, request, slice, budget),
        Method::Ec => by_algorithm1(prenex, request, slice, budget),
    })
}

fn by_local_projection(
    mut prenex: Prenex,
    request: &Request,
    slice: Option<&Slice>,
    budget: &Budget,
) -> Result<(Cad, Cuts)> {
    let problem = if request.declared.is_empty() {
        prenex.simplify(budget)?;
        Problem::new(prenex, &request.order, budget)?
    } else {
        let mut problem = Problem::with_declared(prenex, request, Fit::Any, budget)?;
        problem.conjoin(request.declared, budget)?;
        problem
    };
    reuse(&problem, request, budget)?;
    // All parts need the same order, and declared constraints are factored in one.
    match slice {
        Some(slice) => {
            let (outcome, cuts) = problem.sweep(slice, budget)?;
            Ok((finish(&problem, &outcome, budget)?, cuts))
        }
        None if request.declared.is_empty() => Ok((problem.in_any_order(&request.order, search, budget)?, Cuts::new())),
        None => Ok((search(&problem, budget)?, Cuts::new())),
    }
}

fn reuse(problem: &Problem, request: &Request, budget: &Budget) -> Result<()> {
    request.earlier.map_or(Ok(()), |earlier| earlier.pass_on(&problem.store, budget))
}

fn search(problem: &Problem, budget: &Budget) -> Result<Cad> {
    finish(problem, &problem.search(problem.matrix(budget)?, budget)?, budget)
}

fn finish(problem: &Problem, outcome: &Outcome, budget: &Budget) -> Result<Cad> {
    Ok(problem.finish(outcome.to_tree(problem.prenex.free.len(), budget)?, Method::Local))
}

fn by_lazard(prenex: Prenex, request: &Request, slice: Option<&Slice>, budget: &Budget) -> Result<(Cad, Cuts)> {
    let problem = Problem::with_declared(prenex, request, Fit::Any, budget)?;
    reuse(&problem, request, budget)?;
    let Problem { prenex, order, store, origins, constraints, .. } = &problem;
    let matrix = problem.matrix(budget)?;
    // Atoms that simplification removed still count as polynomials of the formula.
    let (levels, mut polys) = (Matrix::levels(order), constraints.concat());
    for poly in &prenex.circuit.polys {
        polys.extend(store.factor(&poly.to_dense(&levels, budget)?, budget)?.ids());
    }
    polys.iter().for_each(|&id| origins.note(id, Origin::Input, store));
    let (tree, cuts) =
        lazard::decompose(Input { matrix: &matrix, dimension: order.len(), origins, slice }, polys, budget)?;
    Ok((problem.finish(tree, Method::Sign), cuts))
}

fn by_algorithm1(prenex: Prenex, request: &Request, slice: Option<&Slice>, budget: &Budget) -> Result<(Cad, Cuts)> {
    let mut problem = Problem::with_declared(prenex, request, Fit::OnePrimitivePerLevel, budget)?;
    reuse(&problem, request, budget)?;
    let Problem { order, store, origins, .. } = &problem;
    let matrix = problem.matrix(budget)?;
    budget.enter(Phase::Projecting);
    let designated = match request.declared {
        [] => constraints::designated(&matrix, origins, budget)?,
        _ => problem.constraints.clone(),
    };
    let input = Input { matrix: &matrix, dimension: order.len(), origins, slice };
    let describe = |id| (request.write_poly)(&Sparse::from_held(store.poly(id), order));
    let (tree, cuts) = algorithm1::decompose(input, &designated, request.lifts_false_cells, &describe, budget)?;
    problem.constraints = designated;
    Ok((problem.finish(tree, Method::Ec), cuts))
}
