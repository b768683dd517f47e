//! SMT-LIB scripts.

use std::io::Write;

use super::{Formula, Options};
use crate::error::Result;
use crate::io::{self, smtlib};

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
