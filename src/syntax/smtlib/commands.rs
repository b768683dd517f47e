//! The kinds of commands, and the responses to them.

use super::sexpr::Sexpr;

/// What is left of a command once the assertion stack has had it.
pub enum Step<'s> {
    Done(Response),
    Asks(Question<'s>),
}

/// A command whose answer takes a job, or rests on one. Its arguments have been counted.
pub enum Question<'s> {
    /// With the assumptions.
    Check(&'s [Sexpr]),
    /// `get-qe`, with its term.
    Eliminate(&'s Sexpr),
    /// With the tactic.
    Apply(&'s Sexpr),
    Objectives,
    Model,
    Values(&'s [Sexpr]),
    UnsatCore,
    UnsatAssumptions,
    /// With the keyword.
    Info(&'s str),
}

pub enum Response {
    Success,
    Unsupported,
    Text(String),
    /// There is nothing to report, as for a model after `unsat`. A script cannot foresee that, so it is no fault.
    Unavailable(&'static str),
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
