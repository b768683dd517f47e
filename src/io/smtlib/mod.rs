//! SMT-LIB 2 scripts over real arithmetic.

mod script;
mod sexpr;
mod terms;
mod translate;

pub use script::run;

use super::{Names, Problem, locate, quote};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Quantifier};
use sexpr::Reader;
use translate::Context;

const COMMAND_PREFIXES: [&str; 5] = ["set-", "declare-", "define-", "get-", "check-sat"];
const COMMANDS: [&str; 7] = ["assert", "push", "pop", "reset", "reset-assertions", "echo", "exit"];
const OPERATORS: [&str; 15] =
    ["and", "or", "not", "=>", "xor", "ite", "let", "exists", "forall", "distinct", "=", "<", "<=", ">", ">="];

pub fn is_script(text: &str) -> bool {
    sexpr::first_operator(text)
        .is_some_and(|name| COMMANDS.contains(&name) || COMMAND_PREFIXES.iter().any(|prefix| name.starts_with(prefix)))
}

/// Whether the text begins like a Boolean term, as `qe` prints one.
pub(super) fn is_term(text: &str) -> bool {
    sexpr::first_operator(text).is_some_and(|name| OPERATORS.contains(&name))
}

pub(super) fn is_simple_symbol(name: &str) -> bool {
    const RESERVED: [&str; 13] = ["true", "false", "as", "par", "match", "_", "!", "+", "-", "*", "/", "^", "abs"];
    !name.is_empty()
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c))
        && ![&RESERVED[..], &OPERATORS, &COMMANDS].iter().any(|words| words.contains(&name))
}

/// The conjunction of the assertions at the first `check-sat`, or at the end if there is none.
pub(super) fn read_assertions(text: &str, names: Names, budget: &Budget) -> Result<Problem> {
    into_problem(script::assertions(text, names, budget)?, names)
}

/// Every symbol that the term does not bind is a real variable.
pub(super) fn read_term(text: &str, names: Names, budget: &Budget) -> Result<Problem> {
    let (mut reader, mut context) = (Reader::new(text), Context::new(text, names, budget));
    context.declares_on_sight = true;
    while let Some(term) = reader.next(budget)? {
        let formula = context.formula(&term)?;
        context.assertions.push(formula);
    }
    into_problem(context, names).map_err(|error| locate(error, text, 0))
}

/// The variables that translation made up are bound, so the declared ones are exactly the free ones.
fn into_problem(context: Context, given: Names) -> Result<Problem> {
    if context.relaxed.is_some() {
        return Err(Error::input(
            "a quantified variable is divided by a term that may be zero, which is supported only when running a script",
        ));
    }
    let hidden = (0..context.variables.len()).filter(|&variable| !context.variables[variable].is_declared);
    let formula = Expr::join(Connective::And, [context.definitions, context.assertions].concat())?
        .quantified(Quantifier::Exists, hidden.collect())?;
    let mut names: Vec<String> = context.variables.iter().map(|variable| variable.name.clone()).collect();
    for index in (0..names.len()).filter(|&index| !context.variables[index].is_declared) {
        while names.iter().enumerate().any(|(other, name)| other != index && *name == names[index]) {
            names[index].push('_');
        }
    }
    match given {
        Names::Only(ring) if names.len() > ring.len() => {
            Err(Error::input(match context.variables[ring.len()..].iter().find(|variable| variable.is_declared) {
                Some(variable) => format!("unknown variable {}", quote(&variable.name)),
                None => "quantifiers and division in SMT-LIB need variables of their own; read the text without a ring"
                    .into(),
            }))
        }
        _ => Ok(Problem { names, is_ordered: false, formula }),
    }
}
