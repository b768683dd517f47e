//! Reading a script, a term or a number as one formula.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::commands::{eliminates, is_check, is_objective};
use super::context::{Context, Labelled, Variable};
use super::real_value::RealValue;
use super::scanner::Scanner;
use super::sexpr::{self, Source};
use super::stack::AssertionStack;
use super::symbols;
use super::translate::Translator;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Expr, Signs};
use crate::poly::Sparse;
use crate::syntax::place::{Place, locate, quote};
use crate::syntax::{Names, ReadFormula};

/// The conjunction of the assertions at the first check or elimination, or at the end if there is none. The term of a
/// `get-qe` counts as one of them.
pub fn read_assertions(text: &str, names: Names, budget: &Budget) -> Result<ReadFormula> {
    let mut stack = AssertionStack::<()>::new(Context::new(names));
    let (mut scanner, mut rest) = (Scanner::default(), text.as_bytes());
    while !stack.has_exited
        && let Some(command) = scanner.next(&mut rest).or_else(|| scanner.finish()).transpose()?
    {
        let command = Arc::new(command);
        match symbols::first_word(&command.text) {
            "get-qe" => {
                let parsed = sexpr::parse(&command, budget)?;
                let [_, term] = parsed[0].list()? else { return parsed[0].expected("one term after `get-qe`") };
                let formula = Translator::new(&mut stack.context, budget).formula(term)?;
                stack.context.assertions.push(Labelled { formula, label: None });
                break;
            }
            name if is_check(name) || eliminates(name) => break,
            name if is_objective(name) => {}
            _ => {
                // Before a check no question has an answer, so none is missed.
                if let Some(command) = command.command(budget)? {
                    stack.execute(&command, budget)?;
                }
            }
        }
    }
    into_formula(stack.context, names)
}

/// Every symbol that the term does not bind is a real variable.
pub fn read_term(text: &str, names: Names, budget: &Budget) -> Result<ReadFormula> {
    let source = Arc::new(Source { text: text.to_owned(), start: Place::default() });
    let mut context = Context::new(names);
    for term in sexpr::parse(&source, budget)? {
        let mut translator = Translator::new(&mut context, budget);
        translator.declares_on_sight = true;
        let formula = translator.formula(&term)?;
        context.assertions.push(Labelled { formula, label: None });
    }
    into_formula(context, names).map_err(|error| locate(error, text, 0))
}

/// Says that variable 0 equals a term without variables. With the number of variables, since the term may bring some.
pub fn read_value(text: &str, budget: &Budget) -> Result<(Expr, usize)> {
    let source = Arc::new(Source { text: text.to_owned(), start: Place::default() });
    let [term] = &sexpr::parse(&source, budget)?[..] else { return Err(Error::input("expected one number")) };
    let mut context = Context::default();
    let unknown = RealValue::polynomial(Sparse::variable(context.hidden_variable()?));
    let mut translator = Translator::new(&mut context, budget);
    let value = translator.real(term)?;
    let equation = translator.compare(&unknown, &value, Signs::EQUAL)?;
    Ok((context.conjunction(&[])?.and(&equation)?, context.variables.len()))
}

fn into_formula(context: Context, given: Names) -> Result<ReadFormula> {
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
    Ok(ReadFormula {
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
