//! From a stream of bytes to a stream of responses, and what follows a command that fails.

use std::io::Write;
use std::sync::Arc;

use super::check::Groups;
use super::interpreter::{ErrorBehavior, Interpreter};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Resource, Result};
use crate::syntax::smtlib::{
    Response, Scanner, Source, adds_to_context, asks_for_core, asks_for_values, eliminates, first_word, is_check,
};

/// A command this short that has no term to translate needs no budget, and so is answered after a limit too.
const SHORT_COMMAND_BYTES: usize = 1 << 12;
/// The work that values may take after a script's limit, which is a few milliseconds.
const WORK_AFTER_LIMIT: u64 = 5_000_000;

pub type Job<'a> = &'a mut dyn FnMut(&Budget) -> Result<Response>;

/// What the caller's options mean for a command.
pub struct Conditions<'a> {
    pub groups: Groups<'a>,
    /// Runs one command under a budget.
    pub run: &'a dyn Fn(Job) -> Result<Response>,
}

#[derive(Default)]
pub struct Dialogue {
    scanner: Scanner,
    interpreter: Interpreter,
    /// The input that a stopped call did not get to.
    unread: Vec<u8>,
    /// The command that it had in hand.
    interrupted: Option<Arc<Source>>,
    has_checked: bool,
}

/// The failures of one call.
#[derive(Default)]
struct Failures {
    first: Option<Error>,
    /// The limit that a script with one budget has used up. Its later assertions are skipped and its checks unknown.
    exhausted: Option<Error>,
}

impl Dialogue {
    /// Runs a whole script under one budget, up to its first fault.
    pub fn run(text: &str, groups: Groups, out: &mut dyn Write, budget: &Budget) -> Result<()> {
        let interpreter = Interpreter::new(ErrorBehavior::ImmediateExit);
        let mut dialogue = Self { interpreter, ..Self::default() };
        dialogue.read(text.as_bytes(), true, &Conditions { groups, run: &|job| job(budget) }, out)
    }

    pub fn has_exited(&self) -> bool {
        self.interpreter.stack.has_exited
    }

    /// Answers each command that the bytes complete. Returns the failure that ended the call, or else the first.
    pub fn read(&mut self, bytes: &[u8], is_last: bool, conditions: &Conditions, out: &mut dyn Write) -> Result<()> {
        let mut joined = std::mem::take(&mut self.unread);
        let mut rest = bytes;
        if !joined.is_empty() {
            joined.extend(bytes);
            rest = &joined;
        }
        let mut failures = Failures::default();
        while !self.has_exited()
            && let Some(command) = self.next_command(&mut rest, is_last)
        {
            if let Err(error) = self.answer(command, &mut failures, conditions, out) {
                if self.interpreter.error_behavior == ErrorBehavior::ContinuedExecution {
                    self.unread = rest.to_vec();
                }
                return Err(error);
            }
        }
        if is_last && failures.first.is_none() && self.has_forgotten_to_check() {
            let error =
                self.scanner.place().locate(Error::input("the script has assertions but no `(check-sat)`"), "", 0);
            return self.answer(Err(error.clone()), &mut failures, conditions, out).and(Err(error));
        }
        failures.first.map_or(Ok(()), Err)
    }

    fn next_command(&mut self, rest: &mut &[u8], is_last: bool) -> Option<Result<Arc<Source>>> {
        if let Some(command) = self.interrupted.take() {
            return Some(Ok(command));
        }
        let command = self.scanner.next(rest).or_else(|| is_last.then(|| self.scanner.finish())?)?;
        Some(command.map(Arc::new))
    }

    /// A driver that says `exit` knows what it is doing, and may no longer be listening.
    fn has_forgotten_to_check(&self) -> bool {
        let was_dismissed = self.has_exited() && self.interpreter.error_behavior == ErrorBehavior::ContinuedExecution;
        !self.has_checked && !was_dismissed && !self.interpreter.stack.context.assertions.is_empty()
    }

    /// Writes one response. An error from here ends the call; the others go to `failures`.
    fn answer(
        &mut self,
        command: Result<Arc<Source>>,
        failures: &mut Failures,
        conditions: &Conditions,
        out: &mut dyn Write,
    ) -> Result<()> {
        // `reset` turns the option off, but whoever sent it is waiting.
        let is_reset = command.as_ref().is_ok_and(|source| first_word(&source.text) == "reset");
        let is_awaited = is_reset && self.interpreter.prints_success();
        let goes_on = self.interpreter.error_behavior == ErrorBehavior::ContinuedExecution;
        let (response, failure) = match command {
            Ok(source) => match self.respond(&source, failures, conditions) {
                (None, Some(error)) if error.kind() == ErrorKind::Cancelled && goes_on => {
                    self.interrupted = Some(source);
                    return Err(error);
                }
                outcome => outcome,
            },
            Err(error) => (None, Some(error)),
        };
        let is_fault = response.is_none();
        match (response, &failure) {
            (Some(Response::Success), _) if is_awaited || self.interpreter.prints_success() => {
                writeln!(out, "success")?
            }
            (Some(Response::Success), _) | (None, None) => {}
            (Some(Response::Unsupported), _) => writeln!(out, "unsupported")?,
            (Some(Response::Text(text)), _) => writeln!(out, "{text}")?,
            (Some(Response::Unavailable(cause)), _) => write_error(cause, out)?,
            (None, Some(error)) => write_error(&error.to_string(), out)?,
        }
        out.flush()?;
        let Some(error) = failure else { return Ok(()) };
        if !matches!(error.kind(), ErrorKind::BadInput | ErrorKind::Limit) {
            return Err(error);
        }
        let first = failures.first.get_or_insert(error);
        if is_fault && !goes_on {
            return Err(first.clone());
        }
        Ok(())
    }

    /// A response, a failure, or both where the standard has a way to answer in spite of a limit.
    fn respond(
        &mut self,
        source: &Arc<Source>,
        failures: &mut Failures,
        conditions: &Conditions,
    ) -> (Option<Response>, Option<Error>) {
        let name = first_word(&source.text);
        self.has_checked |= is_check(name) || eliminates(name);
        let mut execute = |budget: &Budget| self.interpreter.execute(source, conditions.groups, budget);
        let outcome = failures.exhausted.clone().map_or_else(|| (conditions.run)(&mut execute), Err);
        let error = match outcome {
            Ok(response) => return (Some(response), None),
            Err(error) => error,
        };
        let has_one_budget = self.interpreter.error_behavior == ErrorBehavior::ImmediateExit;
        if has_one_budget && error.kind() == ErrorKind::Limit {
            failures.exhausted = Some(error.clone());
        }
        let response = match error.kind() {
            ErrorKind::Limit | ErrorKind::Cancelled if is_check(name) => Some(self.interpreter.give_up(reason(&error))),
            ErrorKind::Limit if adds_to_context(name) => has_one_budget.then_some(Response::Success),
            ErrorKind::Limit if asks_for_values(name) && has_one_budget => {
                let budget = Budget::unlimited();
                let values =
                    budget.attempt(WORK_AFTER_LIMIT, || self.interpreter.execute(source, conditions.groups, &budget));
                Some(values.ok().flatten().unwrap_or(Response::Unavailable("no model: a limit was reached")))
            }
            ErrorKind::Limit if asks_for_values(name) => None,
            ErrorKind::Limit if asks_for_core(name) => {
                has_one_budget.then_some(Response::Unavailable("no core: a limit was reached"))
            }
            ErrorKind::Limit if source.text.len() <= SHORT_COMMAND_BYTES && !eliminates(name) => {
                return match self.interpreter.execute(source, conditions.groups, &Budget::unlimited()) {
                    Ok(response) => (Some(response), has_one_budget.then_some(error)),
                    Err(fault) => (None, Some(fault)),
                };
            }
            _ => None,
        };
        (response, Some(error))
    }
}

/// The value of `:reason-unknown`.
fn reason(error: &Error) -> &'static str {
    match (error.kind(), error.resource()) {
        (ErrorKind::Cancelled, _) => "interrupted",
        (_, Some(Resource::Time)) => "timeout",
        (_, Some(Resource::Memory)) => "memout",
        _ => "resourceout",
    }
}

fn write_error(message: &str, out: &mut dyn Write) -> std::io::Result<()> {
    writeln!(out, "(error \"{}\")", message.replace('"', "\"\""))
}
