//! Answers to satisfiability.

use std::io::Write;
use std::sync::Arc;

use super::{Formula, Options, Ring};
use crate::budget::Budget;
use crate::error::Result;
use crate::io::{self, Syntax, Writer, smtlib};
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

/// Runs an SMT-LIB 2 script and writes its responses as they come. Text in another format is one check, answered by
/// `sat` and a witness, or by `unsat`.
pub fn run_script(text: impl AsRef<[u8]>, options: &Options, out: &mut dyn Write) -> Result<()> {
    let text = io::decode(text.as_ref())?;
    if smtlib::is_script(&text) {
        return options
            .run(|budget| smtlib::run(&text, &|name| options.block_of(name).unwrap_or(usize::MAX), out, budget));
    }
    let Some(witness) = Formula::parse(text, options)?.solve(options)? else { return Ok(writeln!(out, "unsat")?) };
    writeln!(out, "sat")?;
    out.flush()?;
    Ok(witness.to_lines(options)?.iter().try_for_each(|line| writeln!(out, "{line}"))?)
}
