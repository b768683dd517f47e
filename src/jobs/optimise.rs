//! Optimisation: the best value of the one free variable at which the goal holds.

use super::{Job, Kind, Solve, Solver};
use crate::answers::Model;
use crate::budget::Budget;
use crate::cad::local::{Direction, Extremum};
use crate::engines::covering::Instance;
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Goal, Signs};
use crate::passes::objective::Objective;
use crate::passes::{WayBack, groups};
use crate::poly::Sparse;
use crate::real::Number;
use crate::scheduler::{Results, Terms};

pub enum Optimum {
    Infeasible,
    Unbounded,
    Approached(Number),
    Attained(Number, Model),
}

#[derive(Clone, Copy)]
pub struct Optimise {
    /// The free variable.
    pub bound: usize,
    pub direction: Direction,
    /// Whether the goal says that an objective keeps the bound, and not that it equals it. Each false or true value then
    /// settles all beyond it.
    pub is_monotone: bool,
}

impl Job for Optimise {
    type Answer = Optimum;

    fn kind(&self) -> Kind {
        if self.is_monotone { Kind::Optimise } else { Kind::Cells }
    }

    fn by_covering(&self, instance: &Instance, budget: &Budget) -> Result<Optimum> {
        let Self { bound, direction, is_monotone } = *self;
        let extremum =
            instance.search(&|question, fuel, _| question.extremum(direction, is_monotone, fuel, budget), budget)?;
        Ok(match extremum {
            Extremum::Infeasible => Optimum::Infeasible,
            Extremum::Unbounded => Optimum::Unbounded,
            Extremum::Approached(value) => {
                Optimum::Approached(instance.model(vec![value], budget)?.value(bound, budget)?)
            }
            Extremum::Attained(witness) => {
                let model = instance.model(witness, budget)?;
                Optimum::Attained(model.value(bound, budget)?, model)
            }
        })
    }

    fn terms(&self) -> Terms<Optimum> {
        if self.is_monotone { Terms::Leaves } else { Terms::FIRST_WINS }
    }

    fn narrow(&self, goal: &mut Goal) {
        goal.free = vec![self.bound];
    }

    fn wants_values(&self) -> bool {
        true
    }

    fn carry_back(&self, mut optimum: Optimum, way_back: &WayBack, budget: &Budget) -> Result<Optimum> {
        if let Optimum::Attained(_, model) = &mut optimum {
            way_back.complete(model, budget)?;
        }
        Ok(optimum)
    }

    fn by_parts<S: Solver>(&self, goal: &Goal, budget: &Budget) -> Result<Option<Optimum>> {
        if let Some(split) = groups::split(goal, budget)?.filter(|split| split.connective == Connective::And) {
            return self.beside_constraints::<S>(split.goals, goal, budget).map(Some);
        }
        let Some(objective) = self.objective(goal, budget)? else { return Ok(None) };
        let Some(summands) = objective.summands(goal, budget)? else { return Ok(None) };
        match S::run_each(self, &summands, |optimum| matches!(optimum, Optimum::Infeasible), budget)? {
            Results::Decisive(infeasible) => Ok(Some(infeasible)),
            Results::All(optima) => self.sum(optima, &objective.poly, budget).map(Some),
        }
    }

    /// The equivalent gives the value, and a search at that value the point.
    fn by_equivalent<S: Solver>(&self, goal: &Goal, equivalent: &Expr, budget: &Budget) -> Result<Optimum> {
        let optimum = S::run(self, goal.with_matrix(equivalent, budget)?, budget)?;
        let Optimum::Attained(value, mut model) = optimum else { return Ok(optimum) };
        let point = Solve::beside::<S>(&model, goal.clone(), budget)?;
        model.add(point.ok_or_else(|| Error::internal("an attained optimum has no point"))?);
        Ok(Optimum::Attained(value, model))
    }

    /// Beside equations, one more is often better than an inequality.
    fn restated(&self, goal: &Goal, budget: &Budget) -> Result<Option<(Self, Goal)>> {
        let Some(objective) = self.objective(goal, budget)?.filter(|own| own.has_equations(goal)) else {
            return Ok(None);
        };
        Ok(Some((Self { is_monotone: false, ..*self }, objective.image(goal, budget)?)))
    }
}

impl Optimise {
    fn objective(&self, goal: &Goal, budget: &Budget) -> Result<Option<Objective>> {
        Objective::of(goal, self.bound, self.direction.keeping_signs(), budget)
    }

    /// The groups without the bound need only be met.
    fn beside_constraints<S: Solver>(&self, groups: Vec<Goal>, goal: &Goal, budget: &Budget) -> Result<Optimum> {
        let (constraints, mut own): (Vec<Goal>, Vec<Goal>) = groups.into_iter().partition(|own| own.free.is_empty());
        let Results::All(models) = S::run_each(&Solve::default(), &constraints, Option::is_none, budget)? else {
            return Ok(Optimum::Infeasible);
        };
        let mut optimum = S::run(self, own.pop().unwrap_or_else(|| goal.with_circuit(Default::default())), budget)?;
        if let Optimum::Attained(_, model) = &mut optimum {
            model.add(models.into_iter().flatten().collect());
        }
        Ok(optimum)
    }

    /// The optimum of an objective, from those of its summands. None of them is infeasible.
    fn sum(&self, optima: Vec<Optimum>, objective: &Sparse, budget: &Budget) -> Result<Optimum> {
        let (mut values, mut points) = (Vec::new(), Vec::new());
        for optimum in optima {
            match optimum {
                Optimum::Attained(value, mut point) => {
                    point.retain(|variable| variable != self.bound, budget)?;
                    points.push(point);
                    values.push(value);
                }
                Optimum::Approached(value) => values.push(value),
                unbounded => return Ok(unbounded),
            }
        }
        let value_of = |poly: &Sparse, variable: usize, model: &mut Model| {
            let equation = (poly.sub(&Sparse::variable(variable), budget)?, Signs::EQUAL);
            WayBack::choose_value(variable, &[equation], model, budget)?;
            model.value(variable, budget)
        };
        if points.len() == values.len() {
            let mut point = points.into_iter().collect();
            return Ok(Optimum::Attained(value_of(objective, self.bound, &mut point)?, point));
        }
        let sum = Sparse::sum((0..values.len()).map(Sparse::variable).collect(), budget)?;
        value_of(&sum, values.len(), &mut Model::of(&Vec::from_iter(&values), budget)?).map(Optimum::Approached)
    }
}
