//! The `eccad` command.

mod arguments;
mod components;
mod input;
mod interrupt;
mod terminal;

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use eccad::{ErrorKind, Formula, Options, Session, Syntax};

use arguments::{Arguments, Common, Job};
use input::Input;
use interrupt::Interrupt;
use terminal::Terminal;

/// An exit status, a message, and whether that begins with a place in the input.
struct Failure(u8, String, bool);

impl From<eccad::Error> for Failure {
    fn from(error: eccad::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::BadInput | ErrorKind::Output => 1,
            ErrorKind::Limit => 3,
            ErrorKind::NotWellOriented => 4,
            ErrorKind::Cancelled => interrupt::STATUS,
            _ => 70,
        };
        Self(status, error.to_string(), error.place().is_some())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        eccad::Error::from(error).into()
    }
}

fn main() -> ExitCode {
    let job = Arguments::parse().job;
    let mut source = String::new();
    let outcome = read(&job).and_then(|input| {
        source = job.common().file.as_ref().map_or(String::new(), |file| format!("{}: ", file.display()));
        let mut options = job.options();
        let file = source.clone();
        options.warnings(move |warning| drop(writeln!(io::stderr(), "eccad: warning: {file}{warning}")));
        let interrupt = Interrupt::install(&mut options);
        let (mut out, start) = (BufWriter::with_capacity(1 << 16, Terminal::new(&mut options)), Instant::now());
        let outcome = match input {
            Input::Whole(text) => run(&job, &text, options, &mut out),
            Input::Stream(opening, mut rest) => {
                converse(job.common(), opening, &mut rest, options, &interrupt, &mut out)
            }
        };
        let outcome = outcome.and_then(|()| Ok(out.flush()?));
        if job.common().time {
            let _ = writeln!(io::stderr(), "{:.6} s", start.elapsed().as_secs_f64());
        }
        // A reader that has seen enough is no failure.
        if out.get_ref().is_closed { Ok(()) } else { outcome }
    });
    let Err(Failure(status, message, is_placed)) = outcome else { return ExitCode::SUCCESS };
    let _ = writeln!(io::stderr(), "eccad: {}{message}", if is_placed { &source } else { "" });
    status.into()
}

fn read(job: &Job) -> Result<Input, Failure> {
    let common = job.common();
    match &common.file {
        Some(path) => Input::open(path, runs_scripts(job)).map_err(|error| unreadable(common, error)),
        None => Ok(Input::Whole(common.formula.clone().unwrap_or_default().into_bytes())),
    }
}

/// A script has its own way to assume.
fn runs_scripts(job: &Job) -> bool {
    matches!(job, Job::Solve { common } if common.assumptions.is_empty())
}

fn unreadable(common: &Common, error: io::Error) -> Failure {
    Failure(1, format!("cannot read {}: {error}", common.file.clone().unwrap_or_default().display()), false)
}

/// Answers a script command by command. The first fault or limit is reported at its end.
fn converse(
    common: &Common,
    opening: Vec<u8>,
    rest: &mut dyn Read,
    mut options: Options,
    interrupt: &Interrupt,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    options.deadline(None).time_limit(common.timeout);
    let (mut session, mut piece, mut first_failure) = (Session::new(), opening, None);
    loop {
        let is_end = piece.is_empty();
        let outcome = if is_end { session.finish(&options, out) } else { session.feed(piece, &options, out) };
        if let Err(error) = outcome {
            if !matches!(error.kind(), ErrorKind::BadInput | ErrorKind::Limit) {
                return Err(error.into());
            }
            first_failure.get_or_insert(error);
        }
        if is_end || session.has_exited() {
            return first_failure.map_or(Ok(()), |error| Err(error.into()));
        }
        piece = interrupt.wait(|| input::next_piece(rest)).map_err(|error| unreadable(common, error))?;
    }
}

fn run(job: &Job, text: &[u8], mut options: Options, out: &mut dyn Write) -> Result<(), Failure> {
    if runs_scripts(job) {
        return Ok(eccad::run_script(text, &options, out)?);
    }
    let mut formula = Formula::parse(text, &options)?;
    for assumption in &job.common().assumptions {
        formula = formula.assuming(assumption, &options)?;
    }
    match *job {
        Job::Solve { .. } => match formula.solve(&options)? {
            Some(witness) => write_lines([vec!["sat".into()], witness.to_lines(&options)?].concat(), out)?,
            None => writeln!(out, "unsat")?,
        },
        Job::Reduce { open, .. } => {
            let solved = if open { formula.reduce_open(&options)? } else { formula.reduce(&options)? };
            writeln!(out, "{}", solved.to_text(Syntax::Infix, &options)?)?;
        }
        Job::Minimize(ref goal) | Job::Maximize(ref goal) => {
            let optimise = if matches!(job, Job::Minimize(_)) { Formula::minimize } else { Formula::maximize };
            let optimum = optimise(&formula, &goal.objective, &options)?;
            write_lines(if goal.json { vec![optimum.to_json(&options)?] } else { optimum.to_lines(&options)? }, out)?;
        }
        Job::Qe { format, .. } => writeln!(out, "{}", formula.eliminate(&options)?.to_text(format.into(), &options)?)?,
        Job::Cells { candidates: true, .. } => {
            let candidates = formula.constraint_candidates(&options)?;
            candidates.iter().try_for_each(|(variable, polynomial)| writeln!(out, "{variable}: {polynomial}"))?;
        }
        Job::Cells { count: true, .. } => {
            let counts: Vec<String> = formula.decompose(&options)?.counts().iter().map(usize::to_string).collect();
            // With no variable there is one cell.
            writeln!(out, "{}", if counts.is_empty() { "1".into() } else { counts.join(" ") })?;
        }
        Job::Cells { json: true, only_true, .. } => {
            formula.decompose(&options)?.write_json(only_true, &options, out)?
        }
        Job::Cells { factors, .. } => formula.decompose(&options)?.write_summary(factors, &options, out)?,
        Job::Components { ref shape, .. } => components::run(&formula.decompose(&options)?, shape, &options, out)?,
        Job::Plot { ref output, window, components, ref common, .. } => {
            // People expect x across and y upwards, whichever order is cheaper.
            if common.order.is_none() {
                options.order(formula.variables().into_iter().map(|name| vec![name.to_owned()]).collect());
            }
            let (cad, mut picture) = (formula.decompose(&options)?, Vec::new());
            if components {
                cad.components(&options)?.write_svg(window, &options, &mut picture)?;
            } else {
                cad.write_svg(window, &options, &mut picture)?;
            }
            let written =
                if output.as_os_str() == "-" { out.write_all(&picture) } else { std::fs::write(output, picture) };
            written.map_err(|error| Failure(1, format!("cannot write {}: {error}", output.display()), false))?;
        }
    }
    Ok(())
}

fn write_lines(lines: Vec<String>, out: &mut dyn Write) -> io::Result<()> {
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}
