//! Making a formula *plain*: polynomial atoms, connectives, `exists` and `forall`.
//!
//! What no atom can say by itself gets a *helper*: a variable that is numbered past the formula's own, and has a
//! definition. A helper stands for its term in whatever scope it is used, and is bound with the innermost of its variables.

mod radicals;
mod roots;
mod terms;

pub use roots::beside_number;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::lines;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Namer, Node, Operator, Piecewise, Quantifier, Signs, Term};
use crate::limits::{MAX_RADICAL_NESTING, MAX_VARIABLES};
use crate::poly::Sparse;

struct Helper {
    /// It can always be met, and by one value only where the helper matters. So either quantifier binds the helper rightly.
    definition: Expr,
    /// The other variables of the definition, helpers too.
    uses: BTreeSet<usize>,
    /// The length of the longest chain of helpers that starts here.
    height: usize,
    /// The radicand and the degree, if it is a radical.
    radical: Option<(Piecewise, u32)>,
}

/// Tells terms apart by their structure.
type TermNumber = usize;

/// Keeps what it has worked out from one formula to the next.
pub struct Flattener<'a> {
    /// The number of the formula's own variables.
    count: usize,
    helpers: Vec<Helper>,
    /// By address, with the term kept alive.
    numbered: FxHashMap<usize, (TermNumber, Term)>,
    numbers: FxHashMap<(Operator, Vec<TermNumber>), TermNumber>,
    values: FxHashMap<TermNumber, Piecewise>,
    /// The helper of each radicand and degree.
    radicals: FxHashMap<(TermNumber, u32), usize>,
    root_relations: FxHashMap<(TermNumber, Signs), Expr>,
    /// Whether the outermost helpers take the quantifier that the formula begins with.
    follows_prefix: bool,
    budget: &'a Budget,
}

/// An equivalent plain formula, with the same free variables among the first `count`.
pub fn plain(formula: &Expr, count: usize, budget: &Budget) -> Result<Expr> {
    Flattener::new(count, budget).plain(formula, &Expr::constant(true))
}

impl<'a> Flattener<'a> {
    pub fn new(count: usize, budget: &'a Budget) -> Self {
        Self {
            count,
            helpers: Vec::new(),
            numbered: FxHashMap::default(),
            numbers: FxHashMap::default(),
            values: FxHashMap::default(),
            radicals: FxHashMap::default(),
            root_relations: FxHashMap::default(),
            follows_prefix: false,
            budget,
        }
    }

    /// Makes the result for a negated formula the negation of that for the formula. A search for a witness is better off
    /// with existential helpers, and parts keep a fingerprint of the formula with those.
    pub fn following_prefix(self) -> Self {
        Self { follows_prefix: true, ..self }
    }

    /// The result need be equivalent only where the assumption holds, which is plain and has no quantifier.
    pub fn plain(&mut self, formula: &Expr, assumption: &Expr) -> Result<Expr> {
        if formula.is_plain() {
            return Ok(formula.clone());
        }
        let (budget, before) = (self.budget, formula.variables(self.budget)?);
        // Under a quantifier, one of its names would mean another variable.
        let is_shadowed = !assumption.variables(budget)?.free.is_disjoint(&before.bound);
        let assumption = if is_shadowed { &Expr::constant(true) } else { assumption };
        let flat = formula.mapped(&mut |part| self.part(part, assumption), budget)?;
        let flat = match flat.node() {
            Node::Not(inner) if self.follows_prefix => self.with_helpers_in_prefix(inner)?.negation()?,
            _ if self.follows_prefix => self.with_helpers_in_prefix(&flat)?,
            _ => self.with_all_helpers(&flat)?,
        };
        // A variable that counting has removed, or a term has lost, must stay what it was.
        let after = flat.variables(budget)?;
        let lost_bound = before.bound.difference(&after.bound).filter(|variable| !before.free.contains(variable));
        let mut operands = vec![flat.quantified(Quantifier::Exists, lost_bound.copied().collect())?];
        for &variable in before.free.difference(&after.free).filter(|variable| after.bound.contains(variable)) {
            let atom = |signs| Expr::atom(Sparse::variable(variable), signs);
            operands.push(atom(Signs::LESS).or(&atom(Signs::AT_LEAST))?);
        }
        Expr::join(Connective::And, operands)
    }

    /// Its operands are plain already.
    fn part(&mut self, part: &Expr, assumption: &Expr) -> Result<Expr> {
        match part.node() {
            Node::Comparison(left, signs, right) => self.comparison(left, *signs, right),
            Node::Quantified(quantifier, variables, body) if !self.helpers.is_empty() => {
                let mut bound = BTreeSet::from_iter(variables.iter().copied());
                let mut helpers = self.helpers_of(body)?;
                // A helper comes after those that it uses.
                helpers.retain(|&helper| !self.helper(helper).uses.is_disjoint(&bound) && bound.insert(helper));
                self.bind(*quantifier, helpers, body)?.quantified(*quantifier, variables.clone())
            }
            Node::Counted(quantity, variable, body) => {
                let body = self.with_all_helpers(body)?;
                lines::count(*quantity, *variable, &body, assumption, self.count, self.budget)
            }
            _ => Ok(part.clone()),
        }
    }

    fn helper(&self, variable: usize) -> &Helper {
        &self.helpers[variable - self.count]
    }

    /// Those that are free in a formula, and those that they use, ascending.
    fn helpers_of(&self, body: &Expr) -> Result<Vec<usize>> {
        let (mut pending, mut helpers) = (body.variables(self.budget)?.free, Vec::new());
        while let Some(helper) = pending.pop_last().filter(|&variable| variable >= self.count) {
            self.budget.spend(50 * self.helper(helper).uses.len())?;
            pending.extend(&self.helper(helper).uses);
            helpers.push(helper);
        }
        helpers.reverse();
        Ok(helpers)
    }

    fn with_all_helpers(&self, body: &Expr) -> Result<Expr> {
        self.bind(Quantifier::Exists, self.helpers_of(body)?, body)
    }

    fn with_helpers_in_prefix(&self, body: &Expr) -> Result<Expr> {
        let quantifier =
            if let Node::Quantified(quantifier, ..) = body.node() { *quantifier } else { Quantifier::Exists };
        self.bind(quantifier, self.helpers_of(body)?, body)
    }

    fn bind(&self, quantifier: Quantifier, helpers: Vec<usize>, body: &Expr) -> Result<Expr> {
        let definitions = helpers.iter().map(|&helper| self.helper(helper).definition.clone());
        let defined = Expr::join(Connective::And, definitions.collect())?;
        let body = if quantifier == Quantifier::Exists { defined.and(body) } else { defined.implies(body) };
        body?.quantified(quantifier, helpers)
    }
}

impl Namer for Flattener<'_> {
    fn budget(&self) -> &Budget {
        self.budget
    }

    fn define(&mut self, define: impl FnOnce(&Sparse, &Budget) -> Result<Expr>) -> Result<usize> {
        if self.helpers.len() == 4 * MAX_VARIABLES {
            return Err(Error::too_large("the formula", 4 * MAX_VARIABLES, "radicals"));
        }
        let variable = self.count + self.helpers.len();
        let definition = define(&Sparse::variable(variable), self.budget)?;
        let mut uses = definition.variables(self.budget)?.free;
        uses.remove(&variable);
        let height = 1 + uses.range(self.count..).map(|&used| self.helper(used).height).max().unwrap_or(0);
        if height > MAX_RADICAL_NESTING {
            return Err(Error::too_large("a term", MAX_RADICAL_NESTING, "levels of radicals and cases"));
        }
        self.helpers.push(Helper { definition, uses, height, radical: None });
        Ok(variable)
    }
}
