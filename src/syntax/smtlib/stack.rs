//! The assertion stack, and the commands that change it. One that fails changes nothing.

use super::commands::{
    Question, Response, Step, adds_to_context, asks_for_core, asks_for_values, eliminates, is_check,
};
use super::context::{Context, Labelled, Mark, Objective};
use super::real_value::RealValue;
use super::settings::{GLOBAL_DECLARATIONS, Settings, keyword};
use super::sexpr::Sexpr;
use super::translate::{Translator, name_of};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::Signs;
use crate::poly::Sparse;
use crate::syntax::place::quote;

/// One `push`, of any number of levels.
struct Frame {
    before: Mark,
    depth_before: u64,
}

fn wrong_arguments<T>(command: &str, arguments: &[Sexpr]) -> Result<T> {
    Err(Error::input(format!("{} cannot take {} arguments", quote(command), arguments.len())))
}

/// The latest check, while the assertions are unchanged.
struct Checked<V> {
    verdict: V,
    /// What assumptions and `get-value` add to the context lasts only as long as the verdict.
    before: Mark,
}

/// `V` is the verdict of a check, which the stack drops once the assertions change.
pub struct AssertionStack<V> {
    pub context: Context,
    pub has_exited: bool,
    pub settings: Settings,
    frames: Vec<Frame>,
    depth: u64,
    /// What `:global-declarations` keeps from `pop`.
    kept: Mark,
    checked: Option<Checked<V>>,
}

impl<V> AssertionStack<V> {
    pub fn new(context: Context) -> Self {
        let (settings, kept) = Default::default();
        Self { context, has_exited: false, settings, frames: Vec::new(), depth: 0, kept, checked: None }
    }

    pub fn depth(&self) -> u64 {
        self.depth
    }

    pub fn verdict(&self) -> Option<&V> {
        self.checked.as_ref().map(|checked| &checked.verdict)
    }

    pub fn context_and_verdict(&mut self) -> (&mut Context, Option<&mut V>) {
        (&mut self.context, self.checked.as_mut().map(|checked| &mut checked.verdict))
    }

    pub fn execute<'s>(&mut self, command: &'s Sexpr, budget: &Budget) -> Result<Step<'s>> {
        let Some([name, arguments @ ..]) = command.items() else { return command.expected("a command in brackets") };
        let step = match question(name.text(), arguments) {
            Ok(None) => self.dispatch(name.text(), arguments, budget).map(Step::Done),
            Ok(Some(question)) => Ok(Step::Asks(question)),
            Err(error) => Err(error),
        };
        step.map_err(|error| command.locate(error))
    }

    fn dispatch(&mut self, name: &str, arguments: &[Sexpr], budget: &Budget) -> Result<Response> {
        match (name, arguments) {
            _ if adds_to_context(name) => {
                self.replace_check(|context| add(context, name, arguments, budget))?;
                if self.settings.is_on(GLOBAL_DECLARATIONS) {
                    self.context.keep_declarations(&mut self.kept);
                }
            }
            ("push", [] | [_]) => self.push(levels(arguments)?)?,
            ("pop", [] | [_]) => self.pop(levels(arguments)?)?,
            ("reset-assertions", []) => {
                self.frames.clear();
                self.depth = 0;
                self.go_back(Mark::default());
            }
            ("reset", []) => {
                self.context.cut(Mark::default());
                *self = Self::new(std::mem::take(&mut self.context));
            }
            ("set-option", [option] | [option, _]) => return self.set_option(option, arguments.get(1)),
            ("get-option", [option]) => {
                let value = self.settings.get(keyword(option)?);
                return Ok(value.map_or(Response::Unsupported, |value| Response::Text(value.into())));
            }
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

    /// Runs a check in place of the latest one.
    pub fn check(&mut self, run: impl FnOnce(&mut Context) -> Result<V>) -> Result<&V> {
        let before = self.before_check();
        let verdict = self.replace_check(run)?;
        Ok(&self.checked.insert(Checked { verdict, before }).verdict)
    }

    /// Puts a verdict in place of the latest check.
    pub fn record(&mut self, verdict: V) -> &V {
        self.forget_check();
        &self.checked.insert(Checked { verdict, before: self.context.mark() }).verdict
    }

    /// Answers from the context as it was before the latest check, and changes nothing.
    pub fn aside(&mut self, answer: impl FnOnce(&mut Context) -> Result<Response>) -> Result<Response> {
        let before = self.before_check();
        let of_check = self.context.cut(before);
        let response = answer(&mut self.context);
        self.context.cut(before);
        self.context.rejoin(of_check);
        response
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
}

fn question<'s>(name: &str, arguments: &'s [Sexpr]) -> Result<Option<Question<'s>>> {
    Ok(Some(match (name, arguments) {
        // A tactic only says how to search.
        ("check-sat", []) | ("check-sat-using", [_, ..]) => Question::Check(&[]),
        ("check-sat-assuming", [assumptions]) => Question::Check(assumptions.items().unwrap_or(arguments)),
        ("get-qe", [term]) => Question::Eliminate(term),
        ("apply", [tactic, ..]) => Question::Apply(tactic),
        ("get-objectives", []) => Question::Objectives,
        ("get-model", []) => Question::Model,
        ("get-value", [terms]) => Question::Values(terms.list()?),
        ("get-unsat-core", []) => Question::UnsatCore,
        ("get-unsat-assumptions", []) => Question::UnsatAssumptions,
        ("get-info", [key]) => Question::Info(keyword(key)?),
        _ => return Ok(None),
    }))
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
        ("minimize" | "maximize", [term] | [term, _, _]) => add_objective(context, name == "maximize", term, budget),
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

fn add_objective(context: &mut Context, is_maximised: bool, term: &Sexpr, budget: &Budget) -> Result<()> {
    let mut translator = Translator::new(context, budget);
    let (value, bound) = (translator.real(term)?, translator.context.hidden_variable()?);
    let signs = if is_maximised { Signs::AT_LEAST } else { Signs::AT_MOST };
    let is_bounded = translator.compare(&value, &RealValue::polynomial(Sparse::variable(bound)), signs)?;
    context.objectives.push(Objective { text: term.text().to_owned(), is_maximised, bound, is_bounded });
    Ok(())
}
