//! `minimize`, `maximize` and `get-objectives`, as z3 has them.

use super::check::Verdict;
use super::context::Context;
use super::sexpr::Sexpr;
use super::terms::Term;
use super::translate::Translator;
use crate::budget::Budget;
use crate::cad::local::Direction;
use crate::error::{Error, Result};
use crate::formula::{Expr, Signs};
use crate::io::{Syntax, write_number};
use crate::poly::Sparse;
use crate::query::{Model, Optimum, beside_number, optimise};

pub struct Objective {
    /// As the script wrote it.
    text: String,
    direction: Direction,
    /// A hidden variable.
    bound: usize,
    /// Says that the objective is defined, and at least as good as the bound.
    pub is_bounded: Expr,
}

pub fn add(context: &mut Context, command: &str, term: &Sexpr, budget: &Budget) -> Result<()> {
    let direction = if command == "minimize" { Direction::Least } else { Direction::Greatest };
    let mut translator = Translator::new(context, budget);
    let (value, bound) = (translator.real(term)?, translator.context.hidden_variable()?);
    let is_bounded =
        translator.compare(&value, &Term::polynomial(Sparse::variable(bound)), direction.keeping_signs())?;
    context.objectives.push(Objective { text: term.text().to_owned(), direction, bound, is_bounded });
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Priority {
    /// Each objective is held at its optimum, if that is attained, while the later ones are optimised.
    Lexicographic,
    /// Each is optimised alone, and the model is for the first.
    Box,
}

/// The model satisfies the formula.
pub fn optimised(
    context: &Context,
    mut formula: Expr,
    mut model: Model,
    priority: Priority,
    group: &dyn Fn(usize) -> usize,
    budget: &Budget,
) -> Result<Verdict> {
    let mut optima = Vec::new();
    for &Objective { bound, direction, .. } in &context.objectives {
        let optimum = optimise(&formula, context.variables.len(), bound, direction, group, budget)?;
        if let Optimum::Attained(value, best) = &optimum {
            if priority == Priority::Lexicographic {
                formula = formula.and(&beside_number(bound, value, Signs::EQUAL, budget)?)?;
            }
            if priority == Priority::Lexicographic || optima.is_empty() {
                model = best.clone();
            }
        }
        optima.push(optimum);
    }
    Ok(Verdict::Sat(model, optima))
}

pub fn write(objectives: &[Objective], optima: &[Optimum], budget: &Budget) -> Result<String> {
    let mut text = String::from("(objectives");
    for (objective, optimum) in objectives.iter().zip(optima) {
        let (infinity, nearly) = match objective.direction {
            Direction::Least => ("(* (- 1) oo)", "epsilon"),
            Direction::Greatest => ("oo", "(* (- 1.0) epsilon)"),
        };
        let value = match optimum {
            Optimum::Attained(value, _) => write_number(value, Syntax::SmtLib, budget)?,
            Optimum::Approached(value) => format!("(+ {} {nearly})", write_number(value, Syntax::SmtLib, budget)?),
            Optimum::Unbounded => infinity.into(),
            Optimum::Infeasible => return Err(Error::internal("a satisfiable formula has no optimum")),
        };
        text += &format!("\n ({} {value})", objective.text);
    }
    Ok(text + "\n)")
}
