//! Checking the constraints that a caller declares.

use super::{Method, Request, solve};
use crate::budget::Budget;
use crate::cad::Matrix;
use crate::cad::constraints::{self, Constraint};
use crate::error::{Error, Result};
use crate::formula::{Expr, Prenex, Signs};
use crate::poly::{Sparse, Store};

#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub request: &'a Request<'a>,
    pub order: &'a [usize],
    pub store: &'a Store,
    pub budget: &'a Budget,
}

impl Declared<'_> {
    /// Factors them, and refuses those that the method cannot use in this order.
    pub fn factored(&self) -> Result<Vec<Constraint>> {
        let Self { request, order, store, budget } = *self;
        let mut checked: Vec<Constraint> = Vec::new();
        for poly in request.declared {
            let refuse =
                |cause: &str| Err(Error::input(format!("the constraint {} {cause}", (request.write_poly)(poly))));
            let constraint: Constraint =
                store.factor(&poly.to_dense(&Matrix::levels(order), budget)?, budget)?.ids().collect();
            let Some(level) = constraints::level(&constraint, store) else { return refuse("is a constant") };
            let name = (request.write_poly)(&Sparse::variable(order[level]));
            if request.method == Method::Ec && !constraints::is_primitive(&constraint, store) {
                return refuse(&format!("is not primitive: it has a factor without its main variable {name}"));
            }
            let rival = checked
                .iter()
                .position(|other| *other != constraint && constraints::level(other, store) == Some(level));
            if let Some(rival) = rival.filter(|_| request.method == Method::Ec) {
                let rival = (request.write_poly)(&request.declared[rival]);
                return refuse(&format!(
                    "has the same main variable, {name}, as {rival}; declare one for each variable"
                ));
            }
            checked.push(constraint);
        }
        Ok(checked)
    }

    /// The distinct constraints by level, if they are usable and follow from the formula.
    pub fn check(&self, formula: &Expr, prenex: &Prenex) -> Result<Vec<Constraint>> {
        let (Self { request, order, store, budget }, mut checked) = (*self, self.factored()?);
        if !request.assumes_declared && !checked.is_empty() {
            self.check_implied(formula, &Matrix::new(&prenex.circuit, order, store, budget)?, &checked)?;
        }
        checked.sort_by_key(|constraint| constraints::level(constraint, store));
        checked.dedup();
        Ok(checked)
    }

    /// By inspection, then by propagation, and last by searching for a counterexample.
    fn check_implied(&self, formula: &Expr, matrix: &Matrix, declared: &[Constraint]) -> Result<()> {
        let Self { request, budget, .. } = *self;
        let follows = |known: &[Constraint], constraint: &Constraint| {
            known.iter().any(|own| constraints::divides(own, constraint))
        };
        let mut known = constraints::stated(matrix, budget)?;
        if !declared.iter().all(|constraint| follows(&known, constraint)) {
            known = constraints::reachable(matrix, budget)?;
        }
        for (poly, _) in request.declared.iter().zip(declared).filter(|(_, constraint)| !follows(&known, constraint)) {
            let violated = formula.and(&Expr::atom(poly.clone(), Signs::UNEQUAL))?;
            if let Some(model) = solve(&violated, request.order.len(), &|_| 0, budget)? {
                let (poly, point) = ((request.write_poly)(poly), (request.write_model)(&model, budget)?);
                return Err(Error::input(format!(
                    "the constraint {poly} is not implied: the formula holds without it at {point}"
                )));
            }
        }
        Ok(())
    }
}
