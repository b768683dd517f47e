//! Quantifier elimination.

use super::{Job, Kind, Solver};
use crate::answers::sign_conditions::{atom_count, shorter_wins};
use crate::budget::Budget;
use crate::engines::covering::Instance;
use crate::error::Result;
use crate::formula::{Expr, Goal};
use crate::passes::{groups, ranges};
use crate::scheduler::{Results, Terms};
use crate::thresholds::HEAD_START;

/// Finds an equivalent formula of sign conditions.
#[derive(Clone, Copy)]
pub enum Eliminate {
    Whole,
    /// From what virtual substitution has left.
    Residue,
}

impl Job for Eliminate {
    type Answer = Expr;

    fn kind(&self) -> Kind {
        match self {
            Self::Whole => Kind::Eliminate,
            Self::Residue => Kind::Residue,
        }
    }

    fn by_covering(&self, instance: &Instance, budget: &Budget) -> Result<Expr> {
        instance.in_sign_conditions(&instance.outcome(budget)?, instance.free().len(), budget)
    }

    fn terms(&self) -> Terms<Expr> {
        match self {
            Self::Whole => shorter_wins(HEAD_START),
            Self::Residue => Terms::FIRST_WINS,
        }
    }

    fn by_negation<S: Solver>(&self, goal: &Goal, budget: &Budget) -> Result<Option<Expr>> {
        if goal.assumption.is_some() {
            return Ok(None);
        }
        S::run(self, goal.negation(budget)?, budget)?.complement().map(Some)
    }

    fn by_parts<S: Solver>(&self, goal: &Goal, budget: &Budget) -> Result<Option<Expr>> {
        let split = match groups::split(goal, budget)? {
            None => ranges::split(goal, budget)?,
            split => split,
        };
        let Some(split) = split else { return Ok(None) };
        let is_decisive = |answer: &Expr| answer.as_constant() == Some(split.connective.decisive());
        match S::run_each(self, &split.goals, is_decisive, budget)? {
            Results::Decisive(constant) => Ok(Some(constant)),
            Results::All(answers) => Expr::join(split.connective, answers).map(Some),
        }
    }

    /// With no quantifier left, the matrix is an answer too.
    fn polished(&self, answer: Expr, goal: &Goal) -> Result<Expr> {
        if !goal.bound().is_empty() {
            return Ok(answer);
        }
        let matrix = goal.circuit.to_expr()?;
        Ok(if matrix.has_fewer_atoms(atom_count(&answer)) { matrix } else { answer })
    }

    fn by_equivalent<S: Solver>(&self, _: &Goal, equivalent: &Expr, _: &Budget) -> Result<Expr> {
        Ok(equivalent.clone())
    }
}
