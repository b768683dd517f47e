//! SMT-LIB scripts, whole or piece by piece.

use std::io::Write;

use super::{Formula, Options};
use crate::error::Result;
use crate::script::{Conditions, Dialogue};
use crate::syntax::{self, smtlib};

/// Runs an SMT-LIB 2 script and writes its responses as they come. Text in another format is one check, answered by
/// `sat` and a witness, or by `unsat`.
///
/// A faulty command is answered by `(error "...")` and ends the script. The limits cover the whole script: once one is
/// reached, each check answers `unknown`, and the limit is returned at the end.
pub fn run_script(text: impl AsRef<[u8]>, options: &Options, out: &mut dyn Write) -> Result<()> {
    let text = syntax::decode(text.as_ref())?;
    if smtlib::is_script(&text) {
        return options.run(|budget| Dialogue::run(&text, &|name| group(options, name), out, budget));
    }
    let Some(witness) = Formula::parse(text, options)?.solve(options)? else { return Ok(writeln!(out, "unsat")?) };
    writeln!(out, "sat")?;
    out.flush()?;
    Ok(witness.to_lines(options)?.iter().try_for_each(|line| writeln!(out, "{line}"))?)
}

/// An SMT-LIB 2 script that arrives in pieces, as from a driver that waits for each reply.
///
/// ```
/// let (mut session, options, mut out) = (eccad::Session::new(), eccad::Options::default(), Vec::new());
/// session.feed("(declare-const x Real) (assert (< (* x x) 0)) (check-", &options, &mut out)?;
/// session.feed("sat)", &options, &mut out)?;
/// assert_eq!(out, b"unsat\n");
/// # Ok::<(), eccad::Error>(())
/// ```
#[derive(Default)]
pub struct Session(Dialogue);

impl Session {
    /// A session in which nothing is declared.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes more UTF-8, cut anywhere. Each command that it completes is answered, and `out` is flushed.
    ///
    /// Each command has the limits to itself, and a check that reaches one answers `unknown`. Any other command that
    /// fails answers `(error "...")` and changes nothing. Either way the commands after it are run, and then the first
    /// failure is returned. Cancellation or a failure of `out` returns at once, and leaves the remaining commands for
    /// the next call. They include the one that was cancelled, unless that is a check, which answers `unknown`. The session stays usable in every case.
    pub fn feed(&mut self, bytes: impl AsRef<[u8]>, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.read(bytes.as_ref(), false, options, out)
    }

    /// Marks the end of the input. An unfinished command is a fault, and is dropped. It is also a fault to end on
    /// assertions without ever having sent a check or `(exit)`.
    pub fn finish(&mut self, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.read(&[], true, options, out)
    }

    /// Whether `(exit)` has been run. Input after it is ignored.
    pub fn has_exited(&self) -> bool {
        self.0.has_exited()
    }

    /// Whether input that starts with these bytes is a script in UTF-8, and so for a session. Other input is for
    /// [`run_script`]. `None` if it takes more bytes to tell, which it never does once a command is complete.
    pub fn recognizes(start: &[u8]) -> Option<bool> {
        let text = String::from_utf8_lossy(start);
        // The last character may have been cut short.
        smtlib::begins_script(text.strip_suffix(char::REPLACEMENT_CHARACTER).unwrap_or(&text))
    }

    fn read(&mut self, bytes: &[u8], is_last: bool, options: &Options, out: &mut dyn Write) -> Result<()> {
        let conditions = Conditions { groups: &|name| group(options, name), run: &|job| options.run(job) };
        self.0.read(bytes, is_last, &conditions, out)
    }
}

/// Variables that the order does not name come last.
fn group(options: &Options, name: &str) -> usize {
    options.block_of(name).unwrap_or(usize::MAX)
}
