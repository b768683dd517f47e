//! The `eccad` command.

mod arguments;
mod components;
mod decomposition;
mod failure;
#[path = "../../file.rs"]
mod file;
mod input;
mod interrupt;
mod terminal;
mod values;

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use eccad::{Decomposition, ErrorKind, Formula, Options, Session, Statistics, Syntax};

use arguments::{Arguments, Command, Common, Job, Limits};
use failure::Failure;
use input::Input;
use interrupt::Interrupt;
use terminal::Terminal;

fn main() -> ExitCode {
    let mut source = String::new();
    let outcome = match Arguments::parse().command {
        Command::Job(job) => {
            source = job.common().file.as_ref().map_or(String::new(), |file| format!("{}: ", file.display()));
            perform(&job, source.clone())
        }
        Command::Join { parts, save, limits } => with_terminal(&limits, limits.options(), |options, _, out| {
            decomposition::join(&parts, &save, &options, out)
        }),
    };
    let Err(Failure(status, message, is_placed)) = outcome else { return ExitCode::SUCCESS };
    let _ = writeln!(io::stderr(), "eccad: {}{message}", if is_placed { &source } else { "" });
    status.into()
}

/// `source` stands before a place in the input.
fn perform(job: &Job, source: String) -> Result<(), Failure> {
    job.target().map_or(Ok(()), decomposition::check_target)?;
    let (input, common, mut options) = (read(job)?, job.common(), job.options());
    print_warnings(source, &mut options);
    with_terminal(&common.limits, options, |options, interrupt, out| match input {
        Input::Whole(text) => run(job, &text, options, out),
        Input::Stream(opening, mut rest) => converse(common, opening, &mut rest, options, interrupt, out),
        Input::Saved(file) => decomposition::of_saved(job, file, &options, out),
    })
}

fn print_warnings(source: String, options: &mut Options) {
    options.warnings(move |warning| drop(writeln!(io::stderr(), "eccad: warning: {source}{warning}")));
}

/// Gives work its output, a progress bar, Ctrl-C, statistics and a stopwatch.
fn with_terminal(
    limits: &Limits,
    mut options: Options,
    work: impl FnOnce(Options, &Interrupt, &mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (interrupt, statistics) = (Interrupt::install(&mut options), limits.stats.then(Statistics::default));
    options.statistics(statistics.as_ref());
    let (mut out, start) = (BufWriter::with_capacity(1 << 16, Terminal::new(&mut options)), Instant::now());
    let outcome = work(options, &interrupt, &mut out).and_then(|()| Ok(out.flush()?));
    if let Some(statistics) = statistics {
        let _ = write!(io::stderr(), "{statistics}");
    }
    if limits.time {
        let _ = writeln!(io::stderr(), "{:.6} s", start.elapsed().as_secs_f64());
    }
    // A reader that has seen enough is no failure.
    if out.get_ref().is_closed { Ok(()) } else { outcome }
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
    options.deadline(None).time_limit(common.limits.timeout);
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
    // The other texts are not in the file.
    print_warnings(String::new(), &mut options);
    if let Job::Minimize(goal) | Job::Maximize(goal) = job {
        formula = formula.with_variables_of(&goal.objective, &options)?;
    }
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
        Job::Components { ref shape, ref method, .. } if shape.count && method.are_default() => {
            writeln!(out, "{}", formula.count_components(&options)?)?;
        }
        Job::Cells { candidates: true, .. } => {
            let candidates = formula.constraint_candidates(&options)?;
            candidates.iter().try_for_each(|(variable, polynomial)| writeln!(out, "{variable}: {polynomial}"))?;
        }
        Job::Cells { ref part, .. } if part.are_given() => {
            let interval = part.interval.clone().unwrap_or_default();
            let reuse = part.reuse.as_ref().map(|path| Decomposition::load_file(path, &options)).transpose()?;
            let cad = formula.decompose_part(&interval, part.allowance, reuse.as_ref(), &options)?;
            decomposition::report(job, &cad, &options, out)?;
        }
        _ => {
            // People expect x across and y upwards, whichever order is cheaper.
            if matches!(job, Job::Plot { .. }) && job.common().order.is_none() {
                options.order(formula.variables().into_iter().map(|name| vec![name.to_owned()]).collect());
            }
            decomposition::report(job, &formula.decompose(&options)?, &options, out)?;
        }
    }
    Ok(())
}

fn write_lines(lines: Vec<String>, out: &mut dyn Write) -> io::Result<()> {
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}
