//! What a job is.

use crate::answers::{Model, Tower};
use crate::budget::Budget;
use crate::engines::covering::Instance;
use crate::error::Result;
use crate::formula::{Expr, Goal};
use crate::passes::WayBack;
use crate::scheduler::{Results, Terms, solve_each};

/// A job's column in the table of engines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Solve,
    Optimise,
    Eliminate,
    /// It needs the cells of the free variables.
    Cells,
    /// It has what another engine has left, and gets only coverings.
    Residue,
}

/// Runs any job with all passes and engines. A job hands its parts to one.
pub trait Solver: 'static {
    fn run<J: Job>(job: &J, goal: Goal, budget: &Budget) -> Result<J::Answer>;

    /// Runs a job on independent goals, small ones first, until an answer settles the whole.
    fn run_each<J: Job>(
        job: &J,
        goals: &[Goal],
        is_decisive: impl Fn(&J::Answer) -> bool,
        budget: &Budget,
    ) -> Result<Results<J::Answer>> {
        let mut by_size: Vec<usize> = (0..goals.len()).collect();
        by_size.sort_by_cached_key(|&number| goals[number].circuit.variables().len());
        let run = |rank: usize| Self::run(job, goals[by_size[rank]].clone(), budget);
        Ok(match solve_each(goals.len(), run, is_decisive, budget)? {
            Results::All(answers) => {
                let mut numbered: Vec<_> = by_size.into_iter().zip(answers).collect();
                numbered.sort_by_key(|(number, _)| *number);
                Results::All(numbered.into_iter().map(|(_, answer)| answer).collect())
            }
            decisive => decisive,
        })
    }
}

/// Only the kind and the reading of a covering are needed. The rest lets more passes and engines serve the job.
pub trait Job: Clone + Send + Sync + 'static {
    type Answer: Send + 'static;

    fn kind(&self) -> Kind;

    fn by_covering(&self, instance: &Instance, budget: &Budget) -> Result<Self::Answer>;

    fn terms(&self) -> Terms<Self::Answer> {
        Terms::FIRST_WINS
    }

    /// The values of the free variables, if they have any.
    fn base(&self) -> Tower {
        Tower::default()
    }

    /// Drops the free variables that the answer can do without.
    fn narrow(&self, goal: &mut Goal) {
        goal.narrow();
    }

    /// Whether the answer has values of the sought variables.
    fn wants_values(&self) -> bool {
        false
    }

    /// Gives those that passes have removed their values.
    fn carry_back(&self, answer: Self::Answer, _: &WayBack, _: &Budget) -> Result<Self::Answer> {
        Ok(answer)
    }

    /// The answer from that for the negation of a goal that begins with `forall`, if the job has such a way.
    fn by_negation<S: Solver>(&self, _: &Goal, _: &Budget) -> Result<Option<Self::Answer>> {
        Ok(None)
    }

    /// The answer from those of smaller goals, if a pass splits this one.
    fn by_parts<S: Solver>(&self, _: &Goal, _: &Budget) -> Result<Option<Self::Answer>> {
        Ok(None)
    }

    /// The answer, given a formula without quantifiers that is equivalent to the goal.
    fn by_equivalent<S: Solver>(&self, goal: &Goal, equivalent: &Expr, budget: &Budget) -> Result<Self::Answer> {
        let mut goal = goal.with_matrix(equivalent, budget)?;
        if goal.is_open {
            goal.open(budget)?;
        }
        S::run(self, goal, budget)
    }

    /// The answer of an engine, or a better one that the goal itself shows.
    fn polished(&self, answer: Self::Answer, _: &Goal) -> Result<Self::Answer> {
        Ok(answer)
    }

    /// The answer, if a witness or the lack of one gives it.
    fn by_verdict(&self, _: Option<Model>) -> Option<Self::Answer> {
        None
    }

    /// Another question with the same answer, which suits other problems.
    fn restated(&self, _: &Goal, _: &Budget) -> Result<Option<(Self, Goal)>> {
        Ok(None)
    }
}
