//! Formulas, and what can be asked of them.

use std::time::Instant;

use super::options::Constraint;
use super::{Decomposition, Integer, Number, Options, Polynomial, Ring, Witness, in_text};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::Expr;
use crate::poly::Sparse;
use crate::query::{self, Cad, Lowering, Model, Order, Request};
use crate::syntax::{self, Names, Syntax, Writer};

/// A formula of real arithmetic, with or without quantifiers. It is immutable and cheap to clone.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) ring: Ring,
    pub(crate) expr: Expr,
    pub(super) assumption: Option<Expr>,
}

/// `role` says which text it is, where a job has several.
fn read(text: &[u8], names: Names, role: Option<&str>, options: &Options) -> Result<syntax::ReadFormula> {
    options.run(|budget| {
        let in_role = |error: Error| role.map_or(error.clone(), |role| in_text(role, error));
        let text = syntax::decode(text).map_err(in_role)?;
        let problem = syntax::read(&text, names, budget).map_err(in_role)?;
        problem.doubts.report(&text, role, budget).map(|()| problem)
    })
}

impl Formula {
    /// Reads infix, QEPCAD or SMT-LIB text in UTF-8, UTF-16 or UTF-32. The format is told from the content.
    pub fn parse(text: impl AsRef<[u8]>, options: &Options) -> Result<Self> {
        let ordered = options.ordered_names()?.names;
        let problem = read(text.as_ref(), Names::AtLeast(&ordered), None, options)?;
        let ring = Ring::of(problem.names, problem.is_ordered)?;
        Ok(Self { ring, expr: problem.formula, assumption: problem.assumption })
    }

    /// Like [`Formula::parse`], in a ring that has every variable of the text. It overrides any order that the text states.
    pub fn parse_in(ring: &Ring, text: impl AsRef<[u8]>, options: &Options) -> Result<Self> {
        let problem = read(text.as_ref(), Names::Only(&ring.names), None, options)?;
        Ok(Self { ring: ring.clone(), expr: problem.formula, assumption: problem.assumption })
    }

    pub(crate) fn new(ring: &Ring, expr: Expr) -> Self {
        Self { ring: ring.clone(), expr, assumption: None }
    }

    /// The same formula with one more assumption, which is text in its free variables. [`Formula::eliminate`] and
    /// [`Formula::reduce`] then need be right only where that holds, and every other job conjoins it.
    pub fn assuming(&self, assumption: &str, options: &Options) -> Result<Self> {
        let problem = read(assumption.as_bytes(), Names::Only(&self.ring.names), Some("assumption"), options)?;
        self.assume(&Self { ring: self.ring.clone(), expr: problem.formula, assumption: problem.assumption }, options)
    }

    /// Like [`Formula::assuming`], for a formula of the same ring.
    pub fn assume(&self, assumption: &Self, options: &Options) -> Result<Self> {
        let mut assumed = Self::combined(&[self, assumption], self.expr.clone())?;
        assumed.assumption = Some(assumed.assumption().expr.and(&assumption.expr)?);
        options.run(|budget| assumed.checked_assumption(budget))?;
        Ok(assumed)
    }

    /// All that is assumed, by [`Formula::assuming`] or by QEPCAD input; true if nothing is.
    pub fn assumption(&self) -> Self {
        Self::new(&self.ring, self.assumption.clone().unwrap_or_else(|| Expr::constant(true)))
    }

    fn checked_assumption(&self, budget: &Budget) -> Result<Expr> {
        let Some(assumption) = &self.assumption else { return Ok(Expr::constant(true)) };
        let free = self.expr.variables(budget)?.spanning(self.ring.len());
        match assumption.variables(budget)?.free.into_iter().find(|variable| free.binary_search(variable).is_err()) {
            Some(bound) => {
                Err(Error::input(format!("an assumption cannot name the bound variable `{}`", self.ring.names[bound])))
            }
            None => Ok(assumption.clone()),
        }
    }

    pub(super) fn with_assumption(&self, budget: &Budget) -> Result<Expr> {
        self.expr.and(&self.checked_assumption(budget)?)
    }

    /// The formula and its assumption together, as the engine takes them.
    fn lower(&self, budget: &Budget) -> Result<Expr> {
        query::lower(&self.with_assumption(budget)?, self.ring.len(), budget)
    }

    /// The formula, and its assumption without quantifiers.
    fn lowered_apart(&self, order: &Order, budget: &Budget) -> Result<(Expr, Expr)> {
        let mut assumption = query::lower(&self.checked_assumption(budget)?, self.ring.len(), budget)?;
        if !assumption.variables(budget)?.bound.is_empty() {
            assumption = query::eliminate(&assumption, order, budget)?;
        }
        Ok((Lowering::new(self.ring.len(), budget).following_prefix().lower(&self.expr, &assumption)?, assumption))
    }

    /// The ring whose variables it is in.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// All variables, free or bound: as a QEPCAD or SMT-LIB file lists them, and otherwise in alphabetical order.
    pub fn variables(&self) -> Vec<&str> {
        self.ring.variables()
    }

    /// Writes the formula, without any assumption, as text that [`Formula::parse`] reads back. Only infix has terms
    /// beyond polynomials and counting quantifiers, so the other syntaxes get an equivalent formula without them.
    pub fn to_text(&self, syntax: Syntax, options: &Options) -> Result<String> {
        options.run(|budget| {
            if syntax == Syntax::Infix || self.expr.is_tarski() {
                return Writer::new(&self.ring.names, syntax).formula(&self.expr, budget);
            }
            let lowered = query::lower(&self.expr, self.ring.len(), budget)?;
            let count = lowered.variables(budget)?.bound.last().map_or(0, |highest| highest + 1);
            let auxiliaries = (1..).map(|number| format!("r{number}")).filter(|name| !self.ring.has(name));
            let names: Vec<String> =
                self.ring.names.iter().cloned().chain(auxiliaries).take(count.max(self.ring.len())).collect();
            Writer::new(&names, syntax).formula(&lowered, budget)
        })
    }

    /// The variables that do not only occur bound, ascending.
    fn spanning_variables(&self, budget: &Budget) -> Result<Vec<usize>> {
        Ok(self.with_assumption(budget)?.variables(budget)?.spanning(self.ring.len()))
    }

    /// The variables that do not only occur bound, ascending. They span the space that is decomposed.
    pub fn free_variables(&self, options: &Options) -> Result<Vec<usize>> {
        options.run(|budget| self.spanning_variables(budget))
    }

    pub(super) fn order(&self, options: &Options, budget: &Budget) -> Result<Order> {
        budget.name_variables(self.ring.names.iter());
        options.order_in(&self.ring, self.ring.is_ordered, || self.spanning_variables(budget))
    }

    /// Decomposes the space of the free variables.
    pub fn decompose(&self, options: &Options) -> Result<Decomposition> {
        self.decompose_by(query::decompose, None, options)
    }

    pub(super) fn decompose_by(
        &self,
        job: impl FnOnce(&Request, &Budget) -> Result<Cad>,
        earlier: Option<&Cad>,
        options: &Options,
    ) -> Result<Decomposition> {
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
                formula: &self.lower(budget)?,
                precedence: self.order(options, budget)?,
                equations: options.equations,
                method: options.method,
                declared: &declared,
                assumes_declared: options.assumes_constraints,
                lifts_false_cells: options.lifts_false_cells,
                earlier,
                write_poly: &|poly| Writer::new(names, Syntax::Infix).polynomial(poly),
                write_model: &write_model,
            };
            Decomposition::new(&self.ring, job(&request, budget)?, start, budget)
        })
    }

    fn constraint(&self, constraint: &Constraint, budget: &Budget) -> Result<Sparse> {
        match constraint {
            Constraint::Polynomial(ring, poly) if Ring::common([ring, &self.ring]).is_ok() => Ok(Sparse::clone(poly)),
            Constraint::Polynomial(..) => {
                Err(Error::input("a declared constraint belongs to another ring than the formula"))
            }
            Constraint::Text(text) => syntax::read_polynomial(text, &self.ring.names, true, budget)
                .map_err(|error| in_text(&format!("constraint `{text}`"), error)),
        }
    }

    /// Like [`Formula::constraint_candidates`], as data. They go from the lowest main variable up, cheapest first, and any
    /// choice of one for each variable can be declared.
    pub fn find_constraints(&self, options: &Options) -> Result<Vec<(usize, Polynomial)>> {
        let found = options.run(|budget| self.find_candidates(options, budget))?;
        Ok(found.into_iter().map(|(main, poly)| (main, Polynomial::new(&self.ring, poly))).collect())
    }

    fn find_candidates(&self, options: &Options, budget: &Budget) -> Result<Vec<(usize, Sparse)>> {
        query::candidates(&self.lower(budget)?, &self.order(options, budget)?, budget)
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
        options.run(|budget| {
            let order = self.order(options, budget)?;
            let (formula, assumption) = self.lowered_apart(&order, budget)?;
            Ok(Self::new(&self.ring, query::eliminate_assuming(&formula, &assumption, &order, budget)?))
        })
    }

    /// An equivalent formula in solved form: each variable is bounded by terms in those before it. Unless the options set
    /// an order, that is the order of [`Formula::variables`].
    ///
    /// ```
    /// let options = eccad::Options::default();
    /// let disc = eccad::Formula::parse("x^2 + y^2 <= 1", &options)?.reduce(&options)?;
    /// assert_eq!(disc.to_text(eccad::Syntax::Infix, &options)?, "-1 <= x <= 1 and -sqrt(1 - x^2) <= y <= sqrt(1 - x^2)");
    /// # Ok::<(), eccad::Error>(())
    /// ```
    pub fn reduce(&self, options: &Options) -> Result<Self> {
        self.solved_form(false, options)
    }

    /// Like [`Formula::reduce`], with only the cells of full dimension. It is right up to a set of lower dimension, and
    /// gives the limits of a multiple integral.
    pub fn reduce_open(&self, options: &Options) -> Result<Self> {
        self.solved_form(true, options)
    }

    fn solved_form(&self, is_open: bool, options: &Options) -> Result<Self> {
        options.run(|budget| {
            budget.name_variables(self.ring.names.iter());
            let order = options.order_in(&self.ring, true, || self.spanning_variables(budget))?;
            let (formula, assumption) = self.lowered_apart(&order, budget)?;
            Ok(Self::new(&self.ring, query::reduce(&formula, &assumption, &order, is_open, budget)?))
        })
    }

    /// The number of connected components of the set on which the formula holds. That can be far quicker than
    /// [`Decomposition::components`], since it needs no decomposition of the whole space. It is the same by any method, so
    /// that of the options is not used, and neither are their constraints.
    ///
    /// ```
    /// let options = eccad::Options::default();
    /// let squares = eccad::Formula::parse("1 <= x^2 <= 4 and 1 <= y^2 <= 4", &options)?;
    /// assert_eq!(squares.count_components(&options)?.to_string(), "4");
    /// # Ok::<(), eccad::Error>(())
    /// ```
    pub fn count_components(&self, options: &Options) -> Result<Integer> {
        options.run(|budget| {
            let order = self.order(options, budget)?;
            query::count_components(&self.lower(budget)?, &order, budget).map(Integer)
        })
    }

    /// Values of the free variables at which the formula holds, if there are any.
    pub fn solve(&self, options: &Options) -> Result<Option<Witness>> {
        options.run(|budget| {
            let order = self.order(options, budget)?;
            let model = query::solve(&self.lower(budget)?, order.len(), &|variable| order[variable], budget)?;
            model.map(|model| self.witness(model, budget)).transpose()
        })
    }

    /// Whether the formula holds at a point, which has a value for each of [`Formula::variables`]. Any assumption is ignored.
    pub fn holds_at(&self, values: &[&Number], options: &Options) -> Result<bool> {
        let count = self.ring.len();
        if values.len() != count {
            return Err(Error::input(format!("expected {count} values, found {}", values.len())));
        }
        let values: Vec<_> = values.iter().map(|value| &value.exact).collect();
        options.run(|budget| {
            Ok(Model::of(&values, budget)?.extend(&query::lower(&self.expr, count, budget)?, count, budget)?.is_some())
        })
    }

    fn witness(&self, model: Model, budget: &Budget) -> Result<Witness> {
        Ok(Witness { ring: self.ring.clone(), free: self.spanning_variables(budget)?, model })
    }
}
