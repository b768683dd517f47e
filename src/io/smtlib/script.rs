//! The commands of an SMT-LIB script. One that fails changes nothing.

use std::sync::Arc;

use super::check::{self, Groups, Verdict};
use super::context::{Context, Labelled, Mark};
use super::cores::{Refuted, write_labels};
use super::objectives::Priority;
use super::settings::{
    GLOBAL_DECLARATIONS, PRINT_SUCCESS, PRIORITY, PRODUCE_ASSUMPTIONS, PRODUCE_CORES, Settings, keyword,
};
use super::sexpr::{self, Sexpr, Source};
use super::translate::{Translator, name_of};
use super::{elimination, objectives};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::io::quote;

pub enum Response {
    Success,
    Unsupported,
    Text(String),
    /// There is nothing to report, as for a model after `unsat`. A script cannot foresee that, so it is no fault.
    Unavailable(&'static str),
}

const NOT_REFUTED: Response = Response::Unavailable("no core: the latest check did not say unsat");

/// What follows a faulty command.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ErrorBehavior {
    ImmediateExit,
    #[default]
    ContinuedExecution,
}

/// One `push`, of any number of levels.
struct Frame {
    before: Mark,
    depth_before: u64,
}

/// The latest check, while the assertions are unchanged.
struct Checked {
    verdict: Verdict,
    /// What assumptions and `get-value` add to the context lasts only as long as the verdict.
    before: Mark,
}

#[derive(Default)]
pub struct Script {
    pub context: Context,
    pub error_behavior: ErrorBehavior,
    pub has_exited: bool,
    settings: Settings,
    frames: Vec<Frame>,
    depth: u64,
    /// What `:global-declarations` keeps from `pop`.
    kept: Mark,
    checked: Option<Checked>,
}

pub fn is_check(command: &str) -> bool {
    matches!(command, "check-sat" | "check-sat-assuming" | "check-sat-using")
}

pub fn eliminates(command: &str) -> bool {
    matches!(command, "get-qe" | "apply")
}

pub fn is_objective(command: &str) -> bool {
    matches!(command, "minimize" | "maximize")
}

pub fn asks_for_values(command: &str) -> bool {
    matches!(command, "get-model" | "get-value" | "get-objectives")
}

pub fn asks_for_core(command: &str) -> bool {
    matches!(command, "get-unsat-core" | "get-unsat-assumptions")
}

/// Whether the command translates terms or declares names.
pub fn adds_to_context(command: &str) -> bool {
    matches!(command, "assert" | "declare-const" | "declare-fun" | "define-const" | "define-fun" | "define-sort")
        || is_objective(command)
}

fn wrong_arguments<T>(command: &str, arguments: &[Sexpr]) -> Result<T> {
    Err(Error::input(format!("{} cannot take {} arguments", quote(command), arguments.len())))
}

impl Script {
    pub fn new(context: Context, error_behavior: ErrorBehavior) -> Self {
        Self { context, error_behavior, ..Self::default() }
    }

    pub fn prints_success(&self) -> bool {
        self.settings.is_on(PRINT_SUCCESS)
    }

    pub fn execute(&mut self, source: &Arc<Source>, groups: Groups, budget: &Budget) -> Result<Response> {
        let parsed = sexpr::parse(source, budget)?;
        let Some(command) = parsed.first() else { return Ok(Response::Success) };
        let Some([name, arguments @ ..]) = command.items() else { return command.expected("a command in brackets") };
        self.dispatch(name.text(), arguments, groups, budget).map_err(|error| command.locate(error))
    }

    fn dispatch(&mut self, name: &str, arguments: &[Sexpr], groups: Groups, budget: &Budget) -> Result<Response> {
        match (name, arguments) {
            _ if adds_to_context(name) => {
                self.replace_check(|context| add(context, name, arguments, budget))?;
                if self.settings.is_on(GLOBAL_DECLARATIONS) {
                    self.context.keep_declarations(&mut self.kept);
                }
            }
            ("get-qe", [term]) => return self.aside(|context| elimination::of_term(context, term, groups, budget)),
            ("apply", [tactic, ..]) => {
                return self.aside(|context| elimination::of_goal(context, tactic, groups, budget));
            }
            ("get-objectives", []) => return self.objectives(budget),
            // A tactic only says how to search.
            ("check-sat", []) | ("check-sat-using", [_, ..]) => return self.check(&[], groups, budget),
            ("check-sat-assuming", [assumptions]) => {
                return self.check(assumptions.items().unwrap_or(arguments), groups, budget);
            }
            ("get-model", []) => return self.values(None, budget),
            ("get-value", [terms]) => return self.values(Some(terms.list()?), budget),
            ("get-unsat-core", []) => return self.unsat_core(groups, budget),
            ("get-unsat-assumptions", []) => return self.unsat_assumptions(groups, budget),
            ("push", [] | [_]) => self.push(levels(arguments)?)?,
            ("pop", [] | [_]) => self.pop(levels(arguments)?)?,
            ("reset-assertions", []) => {
                self.frames.clear();
                self.depth = 0;
                self.go_back(Mark::default());
            }
            ("reset", []) => {
                self.context.cut(Mark::default());
                *self = Self::new(std::mem::take(&mut self.context), self.error_behavior);
            }
            ("set-option", [option] | [option, _]) => return self.set_option(option, arguments.get(1)),
            ("get-option", [option]) => {
                let value = self.settings.get(keyword(option)?);
                return Ok(value.map_or(Response::Unsupported, |value| Response::Text(value.into())));
            }
            ("get-info", [key]) => return Ok(self.info(keyword(key)?)),
            ("echo", [text]) => return Ok(Response::Text(text.text().into())),
            ("set-logic", [logic]) => drop(logic.symbol()?),
            ("set-info", [key, ..]) => drop(keyword(key)?),
            ("exit", _) => self.has_exited = true,
            (
                "push" | "pop" | "reset-assertions" | "reset" | "set-option" | "get-option" | "get-info" | "echo"
                | "set-logic" | "set-info",
                _,
            ) => return wrong_arguments(name, arguments),
            _ if is_check(name) || eliminates(name) || asks_for_values(name) || asks_for_core(name) => {
                return wrong_arguments(name, arguments);
            }
            _ if name.starts_with("get-") => return Ok(Response::Unsupported),
            _ => return Err(Error::input(format!("the command {} is not supported", quote(name)))),
        }
        Ok(Response::Success)
    }

    fn before_check(&self) -> Mark {
        self.checked.as_ref().map_or_else(|| self.context.mark(), |checked| checked.before)
    }

    fn forget_check(&mut self) {
        self.context.cut(self.before_check());
        self.checked = None;
    }

    /// Makes a change in place of the latest check, which comes back if the change fails.
    fn replace_check<T>(&mut self, change: impl FnOnce(&mut Context) -> Result<T>) -> Result<T> {
        let before = self.before_check();
        let of_check = self.context.cut(before);
        let outcome = change(&mut self.context);
        if outcome.is_ok() {
            self.checked = None;
        } else {
            self.context.cut(before);
            self.context.rejoin(of_check);
        }
        outcome
    }

    /// Answers from the context as it was before the latest check, and changes nothing.
    fn aside(&mut self, answer: impl FnOnce(&mut Context) -> Result<Response>) -> Result<Response> {
        let before = self.before_check();
        let of_check = self.context.cut(before);
        let response = answer(&mut self.context);
        self.context.cut(before);
        self.context.rejoin(of_check);
        response
    }

    fn objectives(&self, budget: &Budget) -> Result<Response> {
        let Some(Checked { verdict: Verdict::Sat(_, optima), .. }) = &self.checked else {
            return Ok(Response::Unavailable("no objectives: the latest check did not say sat"));
        };
        objectives::write(&self.context.objectives, optima, budget).map(Response::Text)
    }

    fn check(&mut self, assumptions: &[Sexpr], groups: Groups, budget: &Budget) -> Result<Response> {
        let before = self.before_check();
        let priority = if self.settings.get(PRIORITY) == Some("box") { Priority::Box } else { Priority::Lexicographic };
        let verdict = self.replace_check(|context| check::check(context, assumptions, priority, groups, budget))?;
        Ok(self.record(verdict, before))
    }

    /// Answers a check that was stopped.
    pub fn give_up(&mut self, reason: &'static str) -> Response {
        self.forget_check();
        self.record(Verdict::Unknown(reason, None), self.context.mark())
    }

    fn record(&mut self, verdict: Verdict, before: Mark) -> Response {
        let response = Response::Text(verdict.word().into());
        self.checked = Some(Checked { verdict, before });
        response
    }

    /// Of these terms, or else of all declared variables.
    fn values(&mut self, terms: Option<&[Sexpr]>, budget: &Budget) -> Result<Response> {
        let model = match self.checked.as_mut().map(|checked| &mut checked.verdict) {
            Some(Verdict::Sat(model, _) | Verdict::Unknown(_, Some(model))) => model,
            Some(Verdict::Unknown(_, none)) => none.insert(check::any_model(&self.context, budget)?),
            _ => return Ok(Response::Unavailable("no model: the latest check did not say sat")),
        };
        let before = self.context.mark();
        let text = match terms {
            Some(terms) => check::write_values(&mut self.context, model, terms, budget),
            None => check::write_model(&self.context, model, budget),
        };
        text.map(Response::Text).inspect_err(|_| drop(self.context.cut(before)))
    }

    fn refuted<'a>(&'a self, groups: Groups<'a>) -> Option<Refuted<'a>> {
        let Some(Checked { verdict: Verdict::Unsat(assumptions), .. }) = &self.checked else { return None };
        Some(Refuted { context: &self.context, assumptions, groups })
    }

    fn unsat_core(&self, groups: Groups, budget: &Budget) -> Result<Response> {
        if !self.settings.is_on(PRODUCE_CORES) {
            return Ok(Response::Unavailable("no core: the option :produce-unsat-cores is off"));
        }
        let Some(refuted) = self.refuted(groups) else { return Ok(NOT_REFUTED) };
        // A script that can ask for both answers must be able to use them together.
        let assumed = if self.settings.is_on(PRODUCE_ASSUMPTIONS) {
            refuted.failed_assumptions(budget)?
        } else {
            refuted.assumptions.iter().collect()
        };
        Ok(Response::Text(write_labels(&refuted.core(assumed, budget)?)))
    }

    fn unsat_assumptions(&self, groups: Groups, budget: &Budget) -> Result<Response> {
        if !self.settings.is_on(PRODUCE_ASSUMPTIONS) {
            return Ok(Response::Unavailable("no core: the option :produce-unsat-assumptions is off"));
        }
        let Some(refuted) = self.refuted(groups) else { return Ok(NOT_REFUTED) };
        Ok(Response::Text(write_labels(&refuted.failed_assumptions(budget)?)))
    }

    fn push(&mut self, levels: u64) -> Result<()> {
        let depth = self.depth.checked_add(levels).ok_or_else(|| Error::too_large("the stack", u64::MAX, "levels"))?;
        self.forget_check();
        if levels > 0 {
            self.frames.push(Frame { before: self.context.mark(), depth_before: self.depth });
        }
        self.depth = depth;
        Ok(())
    }

    fn pop(&mut self, levels: u64) -> Result<()> {
        self.depth = self.depth.checked_sub(levels).ok_or_else(|| Error::input("there are fewer levels to pop"))?;
        self.forget_check();
        if levels > 0 {
            // The last frame that is reached stays if only some of its levels are popped.
            let reached = self.frames.partition_point(|frame| frame.depth_before <= self.depth) - 1;
            let Frame { before, depth_before } = self.frames[reached];
            self.frames.truncate(reached + usize::from(depth_before < self.depth));
            self.go_back(before);
        }
        Ok(())
    }

    fn go_back(&mut self, mark: Mark) {
        self.checked = None;
        self.context.cut(mark.with_declarations(self.kept));
    }

    fn set_option(&mut self, option: &Sexpr, value: Option<&Sexpr>) -> Result<Response> {
        let is_change = value.map(Sexpr::text) != self.settings.get(option.text());
        if option.text() == GLOBAL_DECLARATIONS && is_change && self.context.mark().has_declarations() {
            return option.fail("this option can only be changed before anything is declared");
        }
        self.settings.set(option, value)
    }

    fn info(&self, key: &str) -> Response {
        let value = match key {
            ":name" => "\"eccad\"".into(),
            ":version" => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            ":authors" => "\"The eccad developers\"".into(),
            ":assertion-stack-levels" => self.depth.to_string(),
            ":error-behavior" => match self.error_behavior {
                ErrorBehavior::ImmediateExit => "immediate-exit".into(),
                ErrorBehavior::ContinuedExecution => "continued-execution".into(),
            },
            ":reason-unknown" => match self.checked {
                Some(Checked { verdict: Verdict::Unknown(reason, _), .. }) => reason.into(),
                _ => return Response::Unavailable("no reason: the latest check did not say unknown"),
            },
            _ => return Response::Unsupported,
        };
        Response::Text(format!("({key} {value})"))
    }
}

fn levels(arguments: &[Sexpr]) -> Result<u64> {
    let Some(count) = arguments.first() else { return Ok(1) };
    count.text().parse().or_else(|_| count.expected("a number of levels"))
}

fn add(context: &mut Context, name: &str, arguments: &[Sexpr], budget: &Budget) -> Result<()> {
    let is_empty = |list: &Sexpr| list.items().is_some_and(<[_]>::is_empty);
    match (name, arguments) {
        ("assert", [term]) => {
            let formula = Translator::new(context, budget).formula(term)?;
            context.assertions.push(Labelled { formula, label: name_of(term).map(str::to_owned) });
            Ok(())
        }
        ("minimize" | "maximize", [term] | [term, _, _]) => objectives::add(context, name, term, budget),
        ("declare-fun", [symbol, list, _]) if !is_empty(list) => {
            Err(Error::input(format!("the uninterpreted function {} is not supported", quote(symbol.text()))))
        }
        ("declare-fun", [symbol, _, sort]) | ("declare-const", [symbol, sort]) => {
            context.declare(symbol, context.sorts.sort(sort, budget)?).map(drop)
        }
        ("define-fun", [symbol, list, sort, body]) if !is_empty(list) => {
            Translator::new(context, budget).define_function(symbol, list, sort, body)
        }
        ("define-fun", [symbol, _, sort, body]) | ("define-const", [symbol, sort, body]) => {
            Translator::new(context, budget).define_constant(symbol, sort, body)
        }
        ("define-sort", [symbol, parameters, body]) => context.sorts.define_sort(symbol, parameters, body, budget),
        _ => wrong_arguments(name, arguments),
    }
}
