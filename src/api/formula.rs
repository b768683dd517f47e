//! Formulas, and what can be asked of them.

use std::sync::Arc;
use std::time::Instant;

use super::options::Constraint;
use super::{Decomposition, Options, Ring, Witness};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Expr, Prenex};
use crate::io::{self, Names, Syntax, Writer};
use crate::poly::Sparse;
use crate::query::{self, Model, Order, Request};

/// A formula of real arithmetic, with or without quantifiers. It is immutable and cheap to clone.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) ring: Arc<Ring>,
    pub(crate) expr: Expr,
}

impl Formula {
    /// Reads infix, QEPCAD or SMT-LIB text in UTF-8, UTF-16 or UTF-32. The format is told from the content.
    pub fn parse(text: impl AsRef<[u8]>, options: &Options) -> Result<Self> {
        let ordered = options.blocks.iter().flatten().flatten().cloned().collect();
        let ordered = Ring::new(ordered, true)?.names;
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

    pub(crate) fn free_variables(&self, budget: &Budget) -> Result<Vec<usize>> {
        Ok(Prenex::new(&self.expr, self.ring.names.len(), budget)?.free)
    }

    fn order(&self, options: &Options, budget: &Budget) -> Result<Order> {
        options.order_in(&self.ring, || self.free_variables(budget))
    }

    /// Decomposes the space of the free variables.
    pub fn decompose(&self, options: &Options) -> Result<Decomposition> {
        let (start, names) = (Instant::now(), &self.ring.names);
        let cad = options.run(|budget| {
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
            query::decompose(&request, budget)
        })?;
        Ok(Decomposition::new(self.ring.clone(), cad, start.elapsed()))
    }

    fn constraint(&self, constraint: &Constraint, budget: &Budget) -> Result<Sparse> {
        match constraint {
            Constraint::Polynomial(ring, poly) if ring.names == self.ring.names => Ok(poly.clone()),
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
    pub(crate) fn candidates(&self, options: &Options) -> Result<Vec<(usize, Sparse)>> {
        options.run(|budget| query::candidates(&self.expr, &self.order(options, budget)?, budget))
    }

    /// The primitive equational constraints that propagation finds, as pairs of main variable and polynomial.
    pub fn constraint_candidates(&self, options: &Options) -> Result<Vec<(String, String)>> {
        let write = |(variable, poly): (usize, Sparse)| {
            (self.ring.names[variable].clone(), Writer::new(&self.ring.names, Syntax::Infix).polynomial(&poly))
        };
        Ok(self.candidates(options)?.into_iter().map(write).collect())
    }

    /// An equivalent formula of plain sign conditions. One that has no quantifier is simplified.
    pub fn eliminate(&self, options: &Options) -> Result<Self> {
        let expr = options.run(|budget| query::eliminate(&self.expr, &self.order(options, budget)?, budget))?;
        Ok(Self { ring: self.ring.clone(), expr })
    }

    /// Values of the free variables at which the formula holds, if there are any.
    pub fn solve(&self, options: &Options) -> Result<Option<Witness>> {
        options.run(|budget| {
            let order = self.order(options, budget)?;
            let model = query::solve(&self.expr, order.len(), &|variable| order[variable], budget)?;
            model.map(|model| self.witness(model, budget)).transpose()
        })
    }

    fn witness(&self, model: Model, budget: &Budget) -> Result<Witness> {
        Ok(Witness { ring: self.ring.clone(), free: self.free_variables(budget)?, model })
    }
}
