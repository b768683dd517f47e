//! The constraints that a caller declares, and those that it could.

use super::finished::expand;
use super::problem::{Problem, order_by};
use super::{Order, Request, eliminate, solve};
use crate::budget::{Budget, with_variables};
use crate::cad::constraints::{self, Constraint};
use crate::cad::{Matrix, Origin};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Expr, Heuristic, Prenex, Signs};
use crate::poly::Sparse;

/// The declared constraints that a method can use.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    Any,
    OnePrimitivePerLevel,
}

/// The primitive constraints that a caller could declare, by level and then by cost, each with its main variable.
pub fn candidates(formula: &Expr, groups: &Order, budget: &Budget) -> Result<Vec<(usize, Sparse)>> {
    let prenex = Prenex::new(formula, groups.len(), budget)?;
    if prenex.has_quantifiers() {
        return Err(Error::input("constraints can only be listed for a formula without quantifiers"));
    }
    let problem = Problem::new(prenex, groups, budget)?;
    with_variables(groups.len(), || {
        let mut reachable = constraints::reachable(&problem.matrix(budget)?, budget)?;
        reachable.retain(|constraint| !constraint.is_empty() && constraints::is_primitive(constraint, &problem.store));
        reachable.iter().map(|ids| expand(ids, &problem.store, &problem.order, budget)).collect()
    })
}

impl Problem {
    /// Eliminates any quantifiers, and checks or assumes the declared constraints.
    pub fn with_declared(mut prenex: Prenex, request: &Request, fit: Fit, budget: &Budget) -> Result<Self> {
        let mut formula = request.formula.clone();
        if prenex.has_quantifiers() {
            formula = eliminate(&formula, &request.order, budget)?;
            prenex = Prenex { free: prenex.free, ..Prenex::new(&formula, request.order.len(), budget)? };
        }
        for poly in request.declared {
            if poly.degrees().iter().any(|(variable, _)| prenex.free.binary_search(variable).is_err()) {
                return Err(refusal(poly, "has a bound variable", request));
            }
        }
        let mut problem = Self::new(prenex, &request.order, budget)?;
        let mut declared = problem.fit_order(request, fit, budget)?;
        if request.assumes_declared {
            problem.conjoin(request.declared, budget)?;
        } else if !declared.is_empty() {
            problem.check_implied(&formula, &declared, request, budget)?;
        }
        declared.sort_by_key(|constraint| constraints::level(constraint, &problem.store));
        declared.dedup();
        declared.iter().flatten().for_each(|&id| problem.origins.note(id, Origin::Input, &problem.store));
        problem.constraints = declared;
        Ok(problem)
    }

    /// Factors the constraints, and falls back on other heuristics while they do not fit the order.
    fn fit_order(&mut self, request: &Request, fit: Fit, budget: &Budget) -> Result<Vec<Constraint>> {
        let first_refusal = match self.factored(request, fit, budget) {
            Err(error) if error.kind() == ErrorKind::BadInput => error,
            outcome => return outcome,
        };
        for heuristic in [Heuristic::Declared, Heuristic::Reversed, Heuristic::Brown] {
            self.order = order_by(heuristic, &self.prenex, &request.order, budget)?;
            match self.factored(request, fit, budget) {
                Err(error) if error.kind() == ErrorKind::BadInput => {}
                outcome => return outcome,
            }
        }
        Err(first_refusal)
    }

    /// Refuses the constraints that the method cannot use in the present order.
    fn factored(&self, request: &Request, fit: Fit, budget: &Budget) -> Result<Vec<Constraint>> {
        let (store, levels) = (&self.store, Matrix::levels(&self.order));
        let mut checked: Vec<Constraint> = Vec::new();
        for poly in request.declared {
            let refuse = |cause: &str| Err(refusal(poly, cause, request));
            let constraint: Constraint = store.factor(&poly.to_dense(&levels, budget)?, budget)?.ids().collect();
            let Some(level) = constraints::level(&constraint, store) else { return refuse("is a constant") };
            if fit == Fit::OnePrimitivePerLevel {
                let name = (request.write_poly)(&Sparse::variable(self.order[level]));
                if !constraints::is_primitive(&constraint, store) {
                    return refuse(&format!("is not primitive: it has a factor without its main variable {name}"));
                }
                let is_rival =
                    |other: &Constraint| *other != constraint && constraints::level(other, store) == Some(level);
                if let Some(rival) = checked.iter().position(is_rival) {
                    let rival = (request.write_poly)(&request.declared[rival]);
                    let cause =
                        format!("has the same main variable, {name}, as {rival}; declare one for each variable");
                    return refuse(&cause);
                }
            }
            checked.push(constraint);
        }
        Ok(checked)
    }

    /// By inspection, then by propagation, and last by searching for a counterexample.
    fn check_implied(&self, formula: &Expr, declared: &[Constraint], request: &Request, budget: &Budget) -> Result<()> {
        let follows = |known: &[Constraint], constraint: &Constraint| {
            known.iter().any(|own| constraints::divides(own, constraint))
        };
        let matrix = self.matrix(budget)?;
        let mut known = constraints::stated(&matrix, budget)?;
        if !declared.iter().all(|constraint| follows(&known, constraint)) {
            known = constraints::reachable(&matrix, budget)?;
        }
        for (poly, _) in request.declared.iter().zip(declared).filter(|(_, constraint)| !follows(&known, constraint)) {
            let violated = formula.and(&Expr::atom(poly.clone(), Signs::UNEQUAL))?;
            if let Some(model) = solve(&violated, request.order.len(), &|_| 0, budget)? {
                let point = (request.write_model)(&model, budget)?;
                return Err(refusal(
                    poly,
                    &format!("is not implied: the formula holds without it at {point}"),
                    request,
                ));
            }
        }
        Ok(())
    }
}

fn refusal(poly: &Sparse, cause: &str, request: &Request) -> Error {
    Error::input(format!("the constraint {} {cause}", (request.write_poly)(poly)))
}
