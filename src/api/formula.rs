//! Formulas, and what can be asked of them.

use std::sync::Arc;
use std::time::Instant;

use super::options::Constraint;
use super::{Decomposition, Number, Options, Polynomial, Ring, Witness};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Connective, Expr, Prenex, Signs};
use crate::io::{self, Names, Syntax, Writer};
use crate::poly::Sparse;
use crate::query::{self, Method, Model, Order, Request};

/// A formula of real arithmetic, with or without quantifiers. It is immutable and cheap to clone.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) ring: Arc<Ring>,
    pub(crate) expr: Expr,
}

impl Formula {
    /// Reads infix, QEPCAD or SMT-LIB text in UTF-8, UTF-16 or UTF-32. The format is told from the content.
    pub fn parse(text: impl AsRef<[u8]>, options: &Options) -> Result<Self> {
        let ordered = options.ordered_names()?.names;
        let problem = options.run(|budget| io::read(&io::decode(text.as_ref())?, Names::AtLeast(&ordered), budget))?;
        Ok(Self { ring: Arc::new(Ring::new(problem.names, problem.is_ordered)?), expr: problem.formula })
    }

    pub(crate) fn parse_in(ring: &Arc<Ring>, text: &[u8], options: &Options) -> Result<Self> {
        let problem = options.run(|budget| io::read(&io::decode(text)?, Names::Only(&ring.names), budget))?;
        Ok(Self { ring: ring.clone(), expr: problem.formula })
    }

    /// All variables, free or bound: as a QEPCAD or SMT-LIB file lists them, and otherwise in alphabetical order.
    pub fn variables(&self) -> Vec<&str> {
        self.ring.names.iter().map(String::as_str).collect()
    }

    /// Writes the formula as text that [`Formula::parse`] reads back.
    pub fn to_text(&self, syntax: Syntax, options: &Options) -> Result<String> {
        options.run(|budget| Writer::new(&self.ring.names, syntax).formula(&self.expr, budget))
    }

    pub(super) fn with_expr(&self, expr: Expr) -> Self {
        Self { ring: self.ring.clone(), expr }
    }

    /// The variables that do not only occur bound, ascending.
    fn free_variables(&self, budget: &Budget) -> Result<Vec<usize>> {
        Ok(Prenex::new(&self.expr, self.ring.len(), budget)?.free)
    }

    /// For each variable, whether it is one of those.
    pub(crate) fn freedom(&self, options: &Options) -> Result<Vec<bool>> {
        let mut is_free = vec![false; self.ring.len()];
        for variable in options.run(|budget| self.free_variables(budget))? {
            is_free[variable] = true;
        }
        Ok(is_free)
    }

    pub(super) fn order(&self, options: &Options, budget: &Budget) -> Result<Order> {
        options.order_in(&self.ring, || self.free_variables(budget))
    }

    /// Decomposes the space of the free variables.
    pub fn decompose(&self, options: &Options) -> Result<Decomposition> {
        let (start, names) = (Instant::now(), &self.ring.names);
        options.run(|budget| {
            let declared = options
                .constraints
                .iter()
                .map(|constraint| self.constraint(constraint, budget))
                .collect::<Result<Vec<_>>>()?;
            let write_model =
                |model: &Model, budget: &Budget| Ok(self.witness(model.clone(), budget)?.lines(budget)?.join(", "));
            let request = Request {
                formula: &self.expr,
                order: self.order(options, budget)?,
                method: options.method,
                declared: &declared,
                assumes_declared: options.assumes_constraints,
                lifts_false_cells: options.lifts_false_cells,
                write_poly: &|poly| Writer::new(names, Syntax::Infix).polynomial(poly),
                write_model: &write_model,
            };
            Decomposition::new(&self.ring, query::decompose(&request, budget)?, start, budget)
        })
    }

    /// A decomposition on whose cells each polynomial has one sign. Every cell is true.
    pub(crate) fn decompose_for_signs(
        ring: &Arc<Ring>,
        polys: &[&Polynomial],
        options: &Options,
    ) -> Result<Decomposition> {
        let ring = Ring::common([ring].into_iter().chain(polys.iter().map(|poly| &poly.ring)))?;
        let has_any_sign = |poly: &&Polynomial| {
            let atom = |signs| Expr::atom(poly.sparse.clone(), signs);
            atom(Signs::LESS).or(&atom(Signs::AT_LEAST))
        };
        let expr = Expr::join(Connective::And, polys.iter().map(has_any_sign).collect::<Result<_>>()?)?;
        Self { ring, expr }.decompose(options.clone().method(Method::Sign).clear_constraints())
    }

    fn constraint(&self, constraint: &Constraint, budget: &Budget) -> Result<Sparse> {
        match constraint {
            Constraint::Polynomial(poly) if Ring::common([&poly.ring, &self.ring]).is_ok() => Ok(poly.sparse.clone()),
            Constraint::Polynomial(..) => {
                Err(Error::input("a declared constraint belongs to another ring than the formula"))
            }
            Constraint::Text(text) => {
                io::read_polynomial(text, &self.ring.names, true, budget).map_err(|error| match error.kind() {
                    ErrorKind::BadInput => Error::input(format!("in the constraint `{text}`: {error}")),
                    _ => error,
                })
            }
        }
    }

    /// The constraints that could be declared, by level and cheapest first, each with its main variable.
    pub(crate) fn candidates(&self, options: &Options) -> Result<Vec<(usize, Polynomial)>> {
        let found = options.run(|budget| self.find_candidates(options, budget))?;
        Ok(found.into_iter().map(|(main, poly)| (main, Polynomial::new(&self.ring, poly))).collect())
    }

    fn find_candidates(&self, options: &Options, budget: &Budget) -> Result<Vec<(usize, Sparse)>> {
        query::candidates(&self.expr, &self.order(options, budget)?, budget)
    }

    /// The primitive equational constraints that propagation finds, as pairs of main variable and polynomial.
    pub fn constraint_candidates(&self, options: &Options) -> Result<Vec<(String, String)>> {
        let writer = Writer::new(&self.ring.names, Syntax::Infix);
        options.run(|budget| {
            let write = |(main, poly): (usize, Sparse)| {
                Ok((self.ring.names[main].clone(), writer.checked_polynomial(&poly, budget)?))
            };
            self.find_candidates(options, budget)?.into_iter().map(write).collect()
        })
    }

    /// An equivalent formula of plain sign conditions. One that has no quantifier is simplified.
    pub fn eliminate(&self, options: &Options) -> Result<Self> {
        let expr = options.run(|budget| query::eliminate(&self.expr, &self.order(options, budget)?, budget))?;
        Ok(self.with_expr(expr))
    }

    /// Values of the free variables at which the formula holds, if there are any.
    pub fn solve(&self, options: &Options) -> Result<Option<Witness>> {
        options.run(|budget| {
            let order = self.order(options, budget)?;
            let model = query::solve(&self.expr, order.len(), &|variable| order[variable], budget)?;
            model.map(|model| self.witness(model, budget)).transpose()
        })
    }

    /// Whether the formula holds at a point, which must have a value for each variable.
    pub(crate) fn holds_at(&self, values: &[&Number], options: &Options) -> Result<bool> {
        let count = self.ring.len();
        let values: Vec<_> = values.iter().map(|value| &value.exact).collect();
        options.run(|budget| Ok(Model::of(&values, budget)?.extend(&self.expr, count, budget)?.is_some()))
    }

    fn witness(&self, model: Model, budget: &Budget) -> Result<Witness> {
        Ok(Witness { ring: self.ring.clone(), free: self.free_variables(budget)?, model })
    }
}
