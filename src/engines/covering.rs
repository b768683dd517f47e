//! The local method on a goal in one order of its variables. It is complete, and serves every job.

use std::sync::Arc;

use super::ideals::{self, Square};
use crate::answers::sign_conditions::in_sign_conditions;
use crate::answers::{Cad, Method, Model, Tower};
use crate::budget::{Budget, with_variables};
use crate::cad::constraints::Constraint;
use crate::cad::local::Question;
use crate::cad::{Matrix, Origins, Outcome, Tree};
use crate::error::Result;
use crate::formula::{Block, Expr, Goal, Heuristic};
use crate::poly::Store;
use crate::real::Coordinate;
use crate::thresholds::{HINT_DIVISOR, HINT_FUEL};

/// How a covering treats several equations.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Equations {
    /// By resultants, and as systems if those are slow.
    #[default]
    InTurn,
    /// By resultants, of which each that is taken in advance has this fuel.
    Resultants(u64),
    /// As the systems that this fuel finds.
    Systems(u64),
    /// As systems even where resultants are quick, so that tests can compare the two on small problems.
    SystemsFirst,
}

impl Equations {
    /// By resultants, in a search that has this fuel in all.
    pub fn within(fuel: u64) -> Self {
        Self::Resultants(fuel / HINT_DIVISOR)
    }

    pub const RESULTANTS: Self = Self::Resultants(HINT_FUEL);
}

/// A goal in an order. A try that ran out of fuel leaves its projections for the next.
pub struct Instance {
    pub goal: Arc<Goal>,
    /// Values of free variables. They take the lowest levels, and their store is the instance's own.
    base: Tower,
    /// The variables above those, lowest first.
    pub order: Vec<usize>,
    pub equations: Equations,
    /// For the favourite on a square system.
    pub square: Option<Square>,
    pub origins: Origins,
    /// The declared ones, by level.
    pub constraints: Vec<Constraint>,
}

/// The variables that a base leaves, lowest first.
pub fn order_above(base: &Tower, goal: &Goal, heuristic: Heuristic, budget: &Budget) -> Result<Vec<usize>> {
    if base.variables.is_empty() { goal.order(heuristic, budget) } else { goal.sorted(goal.bound(), heuristic, budget) }
}

impl Instance {
    /// A base that is not empty has all the free variables.
    pub fn new(goal: Arc<Goal>, base: &Tower, order: Vec<usize>, equations: Equations) -> Self {
        Self {
            goal,
            base: base.layer(),
            order,
            equations,
            square: None,
            origins: Origins::default(),
            constraints: Vec::new(),
        }
    }

    /// The base with the instance's own store, for one that takes over after it has stopped.
    pub fn legacy(&self) -> Tower {
        self.base.clone()
    }

    /// Goes on with the projections of an instance in the same order.
    pub fn inheriting(self, legacy: Tower) -> Self {
        Self { base: legacy, ..self }
    }

    /// In the order of the first heuristic.
    pub fn of(goal: Goal, equations: Equations, budget: &Budget) -> Result<Self> {
        let order = goal.order(Heuristic::Constraints, budget)?;
        Ok(Self::new(Arc::new(goal), &Tower::default(), order, equations))
    }

    pub fn store(&self) -> &Store {
        &self.base.store
    }

    /// The variable of each level.
    fn variables(&self) -> Vec<usize> {
        [&self.base.variables[..], &self.order].concat()
    }

    /// The free variables, lowest first.
    pub fn free(&self) -> &[usize] {
        &self.order[..self.goal.free.len()]
    }

    /// Runs a job with stack enough for polynomials in all the variables.
    pub fn with_stack<T>(&self, job: impl FnOnce() -> Result<T>) -> Result<T> {
        with_variables(self.base.variables.len() + self.order.len(), job)
    }

    pub fn matrix(&self, budget: &Budget) -> Result<Matrix<'_>> {
        let mut matrix = Matrix::new(&self.goal.circuit, &self.variables(), self.store(), budget)?;
        if !self.constraints.is_empty() {
            matrix.prefer(self.constraints.clone());
        }
        Ok(matrix)
    }

    fn question(&self, budget: &Budget) -> Result<Question<'_>> {
        let (matrix, goal) = (self.matrix(budget)?, &self.goal);
        matrix.factors(&self.origins);
        let mut quantifiers = vec![None; self.base.variables.len()];
        quantifiers.extend(self.order.iter().map(|&variable| goal.quantifier(variable)));
        let assumption = goal.assumption.as_ref().map(|own| Matrix::new(own, &self.variables(), self.store(), budget));
        let question = Question::new(matrix, quantifiers, self.base.point());
        Ok(Question { assumption: assumption.transpose()?, is_open: goal.is_open, ..question })
    }

    /// Whether this fuel finds a system among the equations. The store keeps it.
    pub fn has_system(&self, fuel: u64, budget: &Budget) -> Result<bool> {
        self.with_stack(|| Ok(self.question(budget)?.solve_equations(fuel, &Origins::default(), budget)?.has_system))
    }

    /// Runs one kind of search, which is told the fuel for each resultant that it takes in advance.
    pub fn search<T>(&self, search: &dyn Fn(Question, u64, &Origins) -> Result<T>, budget: &Budget) -> Result<T> {
        let equations = if cfg!(eccad_prefer_ideals) { Equations::SystemsFirst } else { self.equations };
        self.with_stack(|| {
            let (mut question, origins) = (self.question(budget)?, &self.origins);
            match equations {
                Equations::Resultants(hint_fuel) => search(question, hint_fuel, origins),
                Equations::Systems(fuel) => {
                    question.solve_equations(fuel, origins, budget)?;
                    search(question, fuel / (4 * HINT_DIVISOR), origins)
                }
                Equations::InTurn => ideals::in_turn(question, false, self.square.as_ref(), search, origins, budget),
                Equations::SystemsFirst => ideals::in_turn(question, true, None, search, origins, budget),
            }
        })
    }

    /// The truth over the free variables.
    pub fn outcome(&self, budget: &Budget) -> Result<Outcome> {
        Ok(self.search(&|question, hint_fuel, origins| question.answer(hint_fuel, origins, budget), budget)?.outcome)
    }

    /// Values of the sought variables that make the goal true, if there are any. All free variables must be in the base.
    pub fn witness(&self, budget: &Budget) -> Result<Option<Model>> {
        let finding =
            self.search(&|question, hint_fuel, origins| question.answer(hint_fuel, origins, budget), budget)?;
        let holds = finding.outcome.constant() == Some(true);
        holds.then(|| self.model(finding.witness, budget)).transpose()
    }

    /// The coordinates run from the highest variable down. Above them, any value will do.
    pub fn model(&self, coordinates: Vec<Coordinate>, budget: &Budget) -> Result<Model> {
        let (mut tower, mut model) = (self.base.clone(), Model::default());
        let variables = self.order.iter().take_while(|&&variable| self.goal.block(variable) <= Block::SOUGHT);
        variables.zip(coordinates.into_iter().rev()).for_each(|(&variable, value)| tower.push(variable, value));
        model.add_tower(tower, budget)?;
        Ok(model)
    }

    /// Describes an outcome over the lowest variables.
    pub fn in_sign_conditions(&self, outcome: &Outcome, levels: usize, budget: &Budget) -> Result<Expr> {
        let factors = self.origins.sorted(levels, self.store());
        with_variables(levels, || in_sign_conditions(outcome, &factors, &self.order[..levels], self.store(), budget))
    }

    /// The instance's store lives on in the result.
    pub fn finish(&self, tree: Tree, method: Method) -> Cad {
        let variables = self.order[..tree.dimension()].to_vec();
        let constraints = self.constraints.iter().filter(|constraint| !constraint.is_empty()).cloned().collect();
        let factors = self.origins.sorted(variables.len(), self.store());
        Cad { store: self.store().shared(), tree, variables, method, factors, constraints, part: None }
    }

    /// The cells of an outcome over all the free variables.
    pub fn cad(&self, outcome: &Outcome, budget: &Budget) -> Result<Cad> {
        self.with_stack(|| Ok(self.finish(outcome.to_tree(self.goal.free.len(), budget)?, Method::Local)))
    }
}
