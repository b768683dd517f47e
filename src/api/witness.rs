//! Answers to satisfiability.

use std::sync::Arc;

use super::{Options, Ring};
use crate::budget::Budget;
use crate::error::Result;
use crate::io::{self, Syntax, Writer};
use crate::query::Model;
use crate::real::Number;

/// Exact values at which a formula holds. They have been checked against it.
pub struct Witness {
    pub(crate) ring: Arc<Ring>,
    pub(crate) free: Vec<usize>,
    pub(crate) model: Model,
}

impl Witness {
    /// One line for each free variable, such as `y = root(x^2 - 2, 2) ~ 1.4142135623730951`.
    pub fn to_lines(&self, options: &Options) -> Result<Vec<String>> {
        options.run(|budget| self.lines(budget))
    }

    pub(crate) fn lines(&self, budget: &Budget) -> Result<Vec<String>> {
        let line = |&variable: &usize| {
            let (name, number) =
                (Writer::new(&self.ring.names, Syntax::Infix).name(variable), self.model.value(variable, budget)?);
            let approximation = if let Number::Rational(_) = number {
                String::new()
            } else {
                format!(" ~ {:?}", number.rounded(budget)?.to_f64())
            };
            Ok(format!("{name} = {}{approximation}", io::write_number(&number, Syntax::Infix, budget)?))
        };
        self.free.iter().map(line).collect()
    }
}
