//! `minimize`, `maximize` and `get-objectives`, as z3 has them.

use crate::budget::Budget;
use crate::cad::local::Direction;
use crate::error::{Error, Result};
use crate::formula::{Expr, Signs};
use crate::query::{Model, Optimum, beside_number, optimise};
use crate::syntax::smtlib::{Context, Objective, write_number};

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
) -> Result<(Model, Vec<Optimum>)> {
    let mut optima = Vec::new();
    for &Objective { bound, is_maximised, .. } in &context.objectives {
        let direction = if is_maximised { Direction::Greatest } else { Direction::Least };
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
    Ok((model, optima))
}

pub fn write(objectives: &[Objective], optima: &[Optimum], budget: &Budget) -> Result<String> {
    let mut text = String::from("(objectives");
    for (objective, optimum) in objectives.iter().zip(optima) {
        let (infinity, nearly) =
            if objective.is_maximised { ("oo", "(* (- 1.0) epsilon)") } else { ("(* (- 1) oo)", "epsilon") };
        let value = match optimum {
            Optimum::Attained(value, _) => write_number(value, budget)?,
            Optimum::Approached(value) => format!("(+ {} {nearly})", write_number(value, budget)?),
            Optimum::Unbounded => infinity.into(),
            Optimum::Infeasible => return Err(Error::internal("a satisfiable formula has no optimum")),
        };
        text += &format!("\n ({} {value})", objective.text);
    }
    Ok(text + "\n)")
}
