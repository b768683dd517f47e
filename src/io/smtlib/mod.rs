//! SMT-LIB 2 scripts over real arithmetic.
//!
//! A `Scanner` cuts bytes into commands, a `Script` executes each on its `Context`, and a `Dialogue` writes the
//! responses. A `Translator` turns terms into formulas.

mod check;
mod context;
mod cores;
mod dialogue;
mod elimination;
mod objectives;
mod operators;
mod scanner;
mod script;
mod settings;
mod sexpr;
mod sorts;
mod symbols;
mod terms;
#[cfg(test)]
mod tests;
mod translate;

pub use dialogue::{Conditions, Dialogue};
pub use symbols::{begins_script, is_script};
pub(super) use symbols::{is_arithmetic, is_simple_symbol, is_term};

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Names, Place, Problem, locate, quote};
use crate::budget::Budget;
use crate::error::{Error, Result};

use crate::formula::{Expr, Signs};
use crate::poly::Sparse;
use context::{Context, Labelled, Variable};
use scanner::Scanner;
use script::{ErrorBehavior, Script};
use sexpr::Source;
use terms::Term;
use translate::Translator;

/// The conjunction of the assertions at the first check or elimination, or at the end if there is none. The term of a
/// `get-qe` counts as one of them.
pub(super) fn read_assertions(text: &str, names: Names, budget: &Budget) -> Result<Problem> {
    let mut script = Script::new(Context::new(names), ErrorBehavior::ImmediateExit);
    let (mut scanner, mut rest) = (Scanner::default(), text.as_bytes());
    while !script.has_exited
        && let Some(command) = scanner.next(&mut rest).or_else(|| scanner.finish()).transpose()?
    {
        let command = Arc::new(command);
        match symbols::first_word(&command.text) {
            "get-qe" => {
                let parsed = sexpr::parse(&command, budget)?;
                let [_, term] = parsed[0].list()? else { return parsed[0].expected("one term after `get-qe`") };
                let formula = Translator::new(&mut script.context, budget).formula(term)?;
                script.context.assertions.push(Labelled { formula, label: None });
                break;
            }
            name if script::is_check(name) || script::eliminates(name) => break,
            name if script::is_objective(name) => {}
            _ => drop(script.execute(&command, &|_| 0, budget)?),
        }
    }
    into_problem(script.context, names)
}

/// Every symbol that the term does not bind is a real variable.
pub(super) fn read_term(text: &str, names: Names, budget: &Budget) -> Result<Problem> {
    let source = Arc::new(Source { text: text.to_owned(), start: Place::default() });
    let mut context = Context::new(names);
    for term in sexpr::parse(&source, budget)? {
        let mut translator = Translator::new(&mut context, budget);
        translator.declares_on_sight = true;
        let formula = translator.formula(&term)?;
        context.assertions.push(Labelled { formula, label: None });
    }
    into_problem(context, names).map_err(|error| locate(error, text, 0))
}

/// Says that variable 0 equals a term without variables. With the number of variables, since the term may bring some.
pub(super) fn read_value(text: &str, budget: &Budget) -> Result<(Expr, usize)> {
    let source = Arc::new(Source { text: text.to_owned(), start: Place::default() });
    let [term] = &sexpr::parse(&source, budget)?[..] else { return Err(Error::input("expected one number")) };
    let mut context = Context::default();
    let unknown = Term::polynomial(Sparse::variable(context.hidden_variable()?));
    let mut translator = Translator::new(&mut context, budget);
    let value = translator.real(term)?;
    let equation = translator.compare(&unknown, &value, Signs::EQUAL)?;
    Ok((context.conjunction(&[])?.and(&equation)?, context.variables.len()))
}

fn into_problem(context: Context, given: Names) -> Result<Problem> {
    let (formula, variables) = (context.closed(&context.conjunction(&[])?)?, &context.variables);
    if let Names::Only(ring) = given
        && variables.len() > ring.len()
    {
        let added = &variables[ring.len()..];
        let variable = added.iter().find(|variable| variable.is_declared).unwrap_or(&added[0]);
        return Err(Error::input(if variable.is_declared {
            format!("unknown variable {}", quote(&variable.name))
        } else {
            "a quantifier or a division here needs a variable of its own; read the text without a ring".into()
        }));
    }
    Ok(Problem {
        names: distinct_names(variables),
        is_ordered: false,
        formula,
        assumption: None,
        doubts: Default::default(),
    })
}

/// A hidden variable whose name `x` is taken becomes `x_`, then `x_2`, `x_3` and so on.
fn distinct_names(variables: &[Variable]) -> Vec<String> {
    let declared = variables.iter().filter(|variable| variable.is_declared);
    let mut taken: FxHashSet<String> = declared.map(|variable| variable.name.clone()).collect();
    let mut tries: FxHashMap<&str, usize> = FxHashMap::default();
    let mut names = Vec::new();
    for variable in variables {
        let mut name = variable.name.clone();
        while !variable.is_declared && !taken.insert(name.clone()) {
            let count = tries.entry(&variable.name).or_default();
            *count += 1;
            name = if *count == 1 { format!("{}_", variable.name) } else { format!("{}_{count}", variable.name) };
        }
        names.push(name);
    }
    names
}
