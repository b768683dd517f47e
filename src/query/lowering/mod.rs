//! Lowering to a Tarski formula: polynomial atoms, connectives, `exists` and `forall`.
//!
//! What no atom can say by itself gets an auxiliary variable, which is numbered past the formula's own, and has a
//! definition. An auxiliary stands for its term in whatever scope it is used, and is bound with the innermost of its variables.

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

struct Auxiliary {
    /// It can always be met, and by one value only where the auxiliary matters. So either quantifier binds the auxiliary rightly.
    definition: Expr,
    /// The other variables of the definition, auxiliaries too.
    uses: BTreeSet<usize>,
    /// The length of the longest chain of auxiliaries that starts here.
    height: usize,
    /// The radicand and the degree, if it is a radical.
    radical: Option<(Piecewise, u32)>,
}

/// Tells terms apart by their structure.
type TermNumber = usize;

/// Keeps what it has worked out from one formula to the next.
pub struct Lowering<'a> {
    /// The number of the formula's own variables.
    count: usize,
    auxiliaries: Vec<Auxiliary>,
    /// By address, with the term kept alive.
    numbered: FxHashMap<usize, (TermNumber, Term)>,
    numbers: FxHashMap<(Operator, Vec<TermNumber>), TermNumber>,
    values: FxHashMap<TermNumber, Piecewise>,
    /// The auxiliary of each radicand and degree.
    radicals: FxHashMap<(TermNumber, u32), usize>,
    root_relations: FxHashMap<(TermNumber, Signs), Expr>,
    /// Whether the outermost auxiliaries take the quantifier that the formula begins with.
    follows_prefix: bool,
    budget: &'a Budget,
}

/// An equivalent Tarski formula, with the same free variables among the first `count`.
pub fn lower(formula: &Expr, count: usize, budget: &Budget) -> Result<Expr> {
    Lowering::new(count, budget).lower(formula, &Expr::constant(true))
}

impl<'a> Lowering<'a> {
    pub fn new(count: usize, budget: &'a Budget) -> Self {
        Self {
            count,
            auxiliaries: Vec::new(),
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
    /// with existential auxiliaries, and parts keep a fingerprint of the formula with those.
    pub fn following_prefix(self) -> Self {
        Self { follows_prefix: true, ..self }
    }

    /// The result need be equivalent only where the assumption holds, which is a Tarski formula without quantifiers.
    pub fn lower(&mut self, formula: &Expr, assumption: &Expr) -> Result<Expr> {
        if formula.is_tarski() {
            return Ok(formula.clone());
        }
        let (budget, before) = (self.budget, formula.variables(self.budget)?);
        // Under a quantifier, one of its names would mean another variable.
        let is_shadowed = !assumption.variables(budget)?.free.is_disjoint(&before.bound);
        let assumption = if is_shadowed { &Expr::constant(true) } else { assumption };
        let flat = formula.mapped(&mut |part| self.part(part, assumption), budget)?;
        let flat = match flat.node() {
            Node::Not(inner) if self.follows_prefix => self.with_auxiliaries_in_prefix(inner)?.negation()?,
            _ if self.follows_prefix => self.with_auxiliaries_in_prefix(&flat)?,
            _ => self.with_all_auxiliaries(&flat)?,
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

    /// Its operands are Tarski formulas already.
    fn part(&mut self, part: &Expr, assumption: &Expr) -> Result<Expr> {
        match part.node() {
            Node::Comparison(left, signs, right) => self.comparison(left, *signs, right),
            Node::Quantified(quantifier, variables, body) if !self.auxiliaries.is_empty() => {
                let mut bound = BTreeSet::from_iter(variables.iter().copied());
                let mut auxiliaries = self.auxiliaries_of(body)?;
                // An auxiliary comes after those that it uses.
                auxiliaries.retain(|&auxiliary| {
                    !self.auxiliary(auxiliary).uses.is_disjoint(&bound) && bound.insert(auxiliary)
                });
                self.bind(*quantifier, auxiliaries, body)?.quantified(*quantifier, variables.clone())
            }
            Node::Counted(quantity, variable, body) => {
                let body = self.with_all_auxiliaries(body)?;
                lines::count(*quantity, *variable, &body, assumption, self.count, self.budget)
            }
            _ => Ok(part.clone()),
        }
    }

    fn auxiliary(&self, variable: usize) -> &Auxiliary {
        &self.auxiliaries[variable - self.count]
    }

    /// Those that are free in a formula, and those that they use, ascending.
    fn auxiliaries_of(&self, body: &Expr) -> Result<Vec<usize>> {
        let (mut pending, mut auxiliaries) = (body.variables(self.budget)?.free, Vec::new());
        while let Some(auxiliary) = pending.pop_last().filter(|&variable| variable >= self.count) {
            self.budget.spend(50 * self.auxiliary(auxiliary).uses.len())?;
            pending.extend(&self.auxiliary(auxiliary).uses);
            auxiliaries.push(auxiliary);
        }
        auxiliaries.reverse();
        Ok(auxiliaries)
    }

    fn with_all_auxiliaries(&self, body: &Expr) -> Result<Expr> {
        self.bind(Quantifier::Exists, self.auxiliaries_of(body)?, body)
    }

    fn with_auxiliaries_in_prefix(&self, body: &Expr) -> Result<Expr> {
        let quantifier =
            if let Node::Quantified(quantifier, ..) = body.node() { *quantifier } else { Quantifier::Exists };
        self.bind(quantifier, self.auxiliaries_of(body)?, body)
    }

    fn bind(&self, quantifier: Quantifier, auxiliaries: Vec<usize>, body: &Expr) -> Result<Expr> {
        let definitions = auxiliaries.iter().map(|&auxiliary| self.auxiliary(auxiliary).definition.clone());
        let defined = Expr::join(Connective::And, definitions.collect())?;
        let body = if quantifier == Quantifier::Exists { defined.and(body) } else { defined.implies(body) };
        body?.quantified(quantifier, auxiliaries)
    }
}

impl Namer for Lowering<'_> {
    fn budget(&self) -> &Budget {
        self.budget
    }

    fn define(&mut self, define: impl FnOnce(&Sparse, &Budget) -> Result<Expr>) -> Result<usize> {
        if self.auxiliaries.len() == 4 * MAX_VARIABLES {
            return Err(Error::too_large("the formula", 4 * MAX_VARIABLES, "radicals"));
        }
        let variable = self.count + self.auxiliaries.len();
        let definition = define(&Sparse::variable(variable), self.budget)?;
        let mut uses = definition.variables(self.budget)?.free;
        uses.remove(&variable);
        let height = 1 + uses.range(self.count..).map(|&used| self.auxiliary(used).height).max().unwrap_or(0);
        if height > MAX_RADICAL_NESTING {
            return Err(Error::too_large("a term", MAX_RADICAL_NESTING, "levels of radicals and cases"));
        }
        self.auxiliaries.push(Auxiliary { definition, uses, height, radical: None });
        Ok(variable)
    }
}
