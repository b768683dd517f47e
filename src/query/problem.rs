//! A formula made ready for a method: compiled, and with its variables in order.

use std::sync::Arc;

use super::strategy::{self, Rival, Terms};
use super::{Cad, Method, Order};
use crate::budget::{Budget, with_variables};
use crate::cad::constraints::Constraint;
use crate::cad::local::Question;
use crate::cad::{Cuts, Matrix, Origins, Outcome, Slice, Tree};
use crate::error::Result;
use crate::formula::{Circuit, Expr, Heuristic, Prenex, Signs};
use crate::poly::{Sparse, Store};
use crate::real::Point;

pub(super) struct Problem {
    pub prenex: Prenex,
    /// The variable of each level.
    pub order: Vec<usize>,
    pub store: Store,
    pub origins: Origins,
    /// The declared ones, by level.
    pub constraints: Vec<Constraint>,
    /// It is part of the formula too. Cells on which it fails are ignored.
    pub assumption: Option<Circuit>,
    /// Whether only the cells of full dimension are wanted.
    pub is_open: bool,
}

/// The free variables and then the bound ones that matter, lowest first.
pub(super) fn order_by(heuristic: Heuristic, prenex: &Prenex, groups: &Order, budget: &Budget) -> Result<Vec<usize>> {
    let bound = prenex.live_variables().into_iter().filter(|&variable| prenex.blocks[variable] > 0);
    let variables = prenex.free.iter().copied().chain(bound).collect();
    // Helpers come last in their blocks.
    let group = |variable: usize| groups.get(prenex.sources[variable]).copied().unwrap_or(usize::MAX);
    prenex.order(variables, group, heuristic, budget)
}

impl Problem {
    pub fn new(prenex: Prenex, groups: &Order, budget: &Budget) -> Result<Self> {
        let order = order_by(Heuristic::Constraints, &prenex, groups, budget)?;
        let (store, origins) = (Store::default(), Origins::default());
        Ok(Self { prenex, order, store, origins, constraints: Vec::new(), assumption: None, is_open: false })
    }

    /// The assumption is plain, and has no quantifier.
    pub fn assuming(mut prenex: Prenex, assumption: &Expr, groups: &Order, budget: &Budget) -> Result<Self> {
        let is_idle = assumption.as_constant() == Some(true);
        let assumption = if is_idle { None } else { Some(prenex.assume(assumption, budget)?) };
        Ok(Self { assumption, ..Self::new(prenex, groups, budget)? })
    }

    /// Races a job in this order against the same in its variants.
    pub fn in_any_order<T: Send + 'static>(
        self,
        groups: &Order,
        job: impl Fn(&Self, &Budget) -> Result<T> + Clone + Send + 'static,
        budget: &Budget,
    ) -> Result<T> {
        let problem = Arc::new(self);
        let (own_problem, own_job, groups) = (problem.clone(), job.clone(), groups.clone());
        let rivals = move |budget: &Budget| own_problem.rivals(&groups, own_job, budget);
        with_variables(problem.prenex.blocks.len(), || {
            strategy::race(|| job(&problem, budget), rivals, Terms::FIRST_WINS, budget)
        })
    }

    pub fn rivals<T>(
        &self,
        groups: &Order,
        job: impl Fn(&Self, &Budget) -> Result<T> + Clone + Send + 'static,
        budget: &Budget,
    ) -> Result<Vec<Rival<T>>> {
        let rival = |other: Self| {
            let job = job.clone();
            Rival::other_order(move |budget| job(&other, budget))
        };
        Ok(self.variants(groups, budget)?.into_iter().map(rival).collect())
    }

    /// The formula after interval propagation, if that changes it, and in the orders of the other heuristics, as far as
    /// those differ. Bound variables never show, so only their blocks constrain them.
    pub fn variants(&self, groups: &Order, budget: &Budget) -> Result<Vec<Self>> {
        let (mut prenex, mut orders) = (self.prenex.clone(), vec![self.order.clone()]);
        let is_changed = strategy::propagate(&mut prenex, budget)?;
        let group = |variable: usize| if prenex.blocks[variable] == 0 { groups[variable] } else { 0 };
        for heuristic in strategy::HEURISTICS {
            let order = prenex.order(self.order.clone(), group, heuristic, budget)?;
            orders.extend((!orders.contains(&order)).then_some(order));
        }
        let variant = |order| Self {
            prenex: prenex.clone(),
            order,
            store: Store::default(),
            origins: Origins::default(),
            constraints: Vec::new(),
            assumption: self.assumption.clone(),
            is_open: self.is_open,
        };
        Ok(orders.into_iter().skip(usize::from(!is_changed)).map(variant).collect())
    }

    /// Adds equations to the formula.
    pub fn conjoin(&mut self, polys: &[Sparse], budget: &Budget) -> Result<()> {
        let equations: Vec<_> = polys.iter().map(|poly| (poly.clone(), Signs::EQUAL)).collect();
        self.prenex.circuit.conjoin(&equations, budget)
    }

    pub fn matrix(&self, budget: &Budget) -> Result<Matrix<'_>> {
        let mut matrix = Matrix::new(&self.prenex.circuit, &self.order, &self.store, budget)?;
        matrix.prefer(self.constraints.clone());
        Ok(matrix)
    }

    /// Runs the local method on the problem's matrix.
    pub fn search(&self, matrix: Matrix, budget: &Budget) -> Result<Outcome> {
        let answer = |question: Question, hint_fuel, origins: &Origins| question.answer(hint_fuel, origins, budget);
        Ok(strategy::resultants_or_ideals(self.question(matrix, budget)?, answer, &self.origins, budget)?.outcome)
    }

    /// The same over a slice.
    pub fn sweep(&self, slice: &Slice, budget: &Budget) -> Result<(Outcome, Cuts)> {
        let sweep =
            |question: Question, hint_fuel, origins: &Origins| question.sweep(slice, hint_fuel, origins, budget);
        strategy::resultants_or_ideals(self.question(self.matrix(budget)?, budget)?, sweep, &self.origins, budget)
    }

    fn question<'s>(&'s self, matrix: Matrix<'s>, budget: &Budget) -> Result<Question<'s>> {
        matrix.factors(&self.origins);
        let quantifiers = self.order.iter().map(|&variable| self.prenex.quantifier(variable)).collect();
        let assumption = self.assumption.as_ref().map(|circuit| Matrix::new(circuit, &self.order, &self.store, budget));
        Ok(Question {
            matrix,
            quantifiers,
            base: Point::new(&self.store),
            assumption: assumption.transpose()?,
            is_open: self.is_open,
        })
    }

    /// The problem's store lives on in the result.
    pub fn finish(&self, tree: Tree, method: Method) -> Cad {
        let variables = self.order[..tree.dimension()].to_vec();
        let constraints = self.constraints.iter().filter(|constraint| !constraint.is_empty()).cloned().collect();
        let factors = self.origins.sorted(variables.len(), &self.store);
        Cad { store: self.store.shared(), tree, variables, method, factors, constraints, part: None }
    }
}
