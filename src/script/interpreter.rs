//! The answer to each command of a script. One that fails changes nothing.

use std::sync::Arc;

use super::check::{self, Groups, Verdict};
use super::cores::{Refuted, write_labels};
use super::objectives::Priority;
use super::{elimination, objectives};
use crate::budget::Budget;
use crate::error::Result;
use crate::syntax::smtlib::settings::{PRINT_SUCCESS, PRIORITY, PRODUCE_ASSUMPTIONS, PRODUCE_CORES};
use crate::syntax::smtlib::{AssertionStack, Context, Question, Response, Sexpr, Source, Step};

const NOT_REFUTED: Response = Response::Unavailable("no core: the latest check did not say unsat");

/// What follows a faulty command.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ErrorBehavior {
    ImmediateExit,
    #[default]
    ContinuedExecution,
}

pub struct Interpreter {
    pub stack: AssertionStack<Verdict>,
    pub error_behavior: ErrorBehavior,
}

impl Default for Interpreter {
    fn default() -> Self {
        Self::new(ErrorBehavior::default())
    }
}

impl Interpreter {
    pub fn new(error_behavior: ErrorBehavior) -> Self {
        Self { stack: AssertionStack::new(Context::default()), error_behavior }
    }

    pub fn prints_success(&self) -> bool {
        self.stack.settings.is_on(PRINT_SUCCESS)
    }

    pub fn execute(&mut self, source: &Arc<Source>, groups: Groups, budget: &Budget) -> Result<Response> {
        let Some(command) = source.command(budget)? else { return Ok(Response::Success) };
        let response = self.stack.execute(&command, budget).and_then(|step| match step {
            Step::Done(response) => Ok(response),
            Step::Asks(question) => self.answer(question, groups, budget),
        });
        response.map_err(|error| command.locate(error))
    }

    fn answer(&mut self, question: Question, groups: Groups, budget: &Budget) -> Result<Response> {
        budget.name_variables(self.stack.context.variables.iter().map(|variable| &variable.name));
        match question {
            Question::Check(assumptions) => self.check(assumptions, groups, budget),
            Question::Eliminate(term) => {
                self.stack.aside(|context| elimination::of_term(context, term, groups, budget))
            }
            Question::Apply(tactic) => {
                self.stack.aside(|context| elimination::of_goal(context, tactic, groups, budget))
            }
            Question::Objectives => self.objectives(budget),
            Question::Model => self.values(None, budget),
            Question::Values(terms) => self.values(Some(terms), budget),
            Question::UnsatCore => self.unsat_core(groups, budget),
            Question::UnsatAssumptions => self.unsat_assumptions(groups, budget),
            Question::Info(key) => Ok(self.info(key)),
        }
    }

    fn check(&mut self, assumptions: &[Sexpr], groups: Groups, budget: &Budget) -> Result<Response> {
        let priority =
            if self.stack.settings.get(PRIORITY) == Some("box") { Priority::Box } else { Priority::Lexicographic };
        let verdict = self.stack.check(|context| check::check(context, assumptions, priority, groups, budget))?;
        Ok(Response::Text(verdict.word().into()))
    }

    /// Answers a check that was stopped.
    pub fn give_up(&mut self, reason: &'static str) -> Response {
        Response::Text(self.stack.record(Verdict::Unknown(reason, None)).word().into())
    }

    fn objectives(&self, budget: &Budget) -> Result<Response> {
        let Some(Verdict::Sat(_, optima)) = self.stack.verdict() else {
            return Ok(Response::Unavailable("no objectives: the latest check did not say sat"));
        };
        objectives::write(&self.stack.context.objectives, optima, budget).map(Response::Text)
    }

    /// Of these terms, or else of all declared variables.
    fn values(&mut self, terms: Option<&[Sexpr]>, budget: &Budget) -> Result<Response> {
        let (context, verdict) = self.stack.context_and_verdict();
        let model = match verdict {
            Some(Verdict::Sat(model, _) | Verdict::Unknown(_, Some(model))) => model,
            Some(Verdict::Unknown(_, none)) => none.insert(check::any_model(context, budget)?),
            _ => return Ok(Response::Unavailable("no model: the latest check did not say sat")),
        };
        let before = context.mark();
        let text = match terms {
            Some(terms) => check::write_values(context, model, terms, budget),
            None => check::write_model(context, model, budget),
        };
        text.map(Response::Text).inspect_err(|_| drop(context.cut(before)))
    }

    fn refuted<'a>(&'a self, groups: Groups<'a>) -> Option<Refuted<'a>> {
        let Some(Verdict::Unsat(assumptions)) = self.stack.verdict() else { return None };
        Some(Refuted { context: &self.stack.context, assumptions, groups })
    }

    fn unsat_core(&self, groups: Groups, budget: &Budget) -> Result<Response> {
        if !self.stack.settings.is_on(PRODUCE_CORES) {
            return Ok(Response::Unavailable("no core: the option :produce-unsat-cores is off"));
        }
        let Some(refuted) = self.refuted(groups) else { return Ok(NOT_REFUTED) };
        // A script that can ask for both answers must be able to use them together.
        let assumed = if self.stack.settings.is_on(PRODUCE_ASSUMPTIONS) {
            refuted.failed_assumptions(budget)?
        } else {
            refuted.assumptions.iter().collect()
        };
        Ok(Response::Text(write_labels(&refuted.core(assumed, budget)?)))
    }

    fn unsat_assumptions(&self, groups: Groups, budget: &Budget) -> Result<Response> {
        if !self.stack.settings.is_on(PRODUCE_ASSUMPTIONS) {
            return Ok(Response::Unavailable("no core: the option :produce-unsat-assumptions is off"));
        }
        let Some(refuted) = self.refuted(groups) else { return Ok(NOT_REFUTED) };
        Ok(Response::Text(write_labels(&refuted.failed_assumptions(budget)?)))
    }

    fn info(&self, key: &str) -> Response {
        let value = match key {
            ":name" => "\"eccad\"".into(),
            ":version" => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            ":authors" => "\"The eccad developers\"".into(),
            ":assertion-stack-levels" => self.stack.depth().to_string(),
            ":error-behavior" => match self.error_behavior {
                ErrorBehavior::ImmediateExit => "immediate-exit".into(),
                ErrorBehavior::ContinuedExecution => "continued-execution".into(),
            },
            ":reason-unknown" => match self.stack.verdict() {
                Some(&Verdict::Unknown(reason, _)) => reason.into(),
                _ => return Response::Unavailable("no reason: the latest check did not say unknown"),
            },
            _ => return Response::Unsupported,
        };
        Response::Text(format!("({key} {value})"))
    }
}
