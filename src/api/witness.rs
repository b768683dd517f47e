//! Answers to satisfiability.

use super::{Options, Ring};
use crate::budget::Budget;
use crate::error::Result;
use crate::query::Model;
use crate::real::Number;
use crate::syntax::{self, Syntax, Writer};

/// Exact values at which a formula holds. They have been checked against it.
pub struct Witness {
    pub(super) ring: Ring,
    /// Ascending.
    pub(super) free: Vec<usize>,
    pub(super) model: Model,
}

impl Witness {
    /// The variables that have a value: those of the formula that do not only occur bound.
    pub fn variables(&self) -> Vec<&str> {
        self.free.iter().map(|&variable| self.ring.names[variable].as_str()).collect()
    }

    /// One line for each free variable, such as `y = root(x^2 - 2, 2) ~ 1.4142135623730951`.
    pub fn to_lines(&self, options: &Options) -> Result<Vec<String>> {
        options.run(|budget| self.lines(budget))
    }

    pub(super) fn lines(&self, budget: &Budget) -> Result<Vec<String>> {
        let write = |number: &Number, budget: &Budget| {
            Ok(syntax::write_number(number, Syntax::Infix, budget)? + &approximation(number, budget)?)
        };
        self.lines_with(write, budget)
    }

    pub(super) fn lines_with(
        &self,
        write: fn(&Number, &Budget) -> Result<String>,
        budget: &Budget,
    ) -> Result<Vec<String>> {
        let writer = Writer::new(&self.ring.names, Syntax::Infix);
        let mut lines = Vec::new();
        for &variable in &self.free {
            budget.spend(2000 + self.free.len())?;
            lines.push(format!("{} = {}", writer.name(variable), write(&self.model.value(variable, budget)?, budget)?));
        }
        Ok(lines)
    }
}

/// What follows the exact form of a number.
pub(super) fn approximation(number: &Number, budget: &Budget) -> Result<String> {
    let Number::Irrational(..) = number else { return Ok(String::new()) };
    Ok(format!(" ~ {:?}", number.to_f64(budget)?.clamp(f64::MIN, f64::MAX)))
}
