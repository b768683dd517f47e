//! The `eccad` command.

mod arguments;
mod terminal;

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use eccad::{ErrorKind, Formula, Options};

use arguments::{Arguments, Common, Job};
use terminal::Terminal;

/// Twice the library's limit on text, so that it is the library that refuses.
const MAX_READ_BYTES: u64 = 1 << 27;

/// An exit status, a message, and whether that begins with a place in the input.
struct Failure(u8, String, bool);

impl From<eccad::Error> for Failure {
    fn from(error: eccad::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::BadInput | ErrorKind::Output => 1,
            ErrorKind::Limit => 3,
            ErrorKind::NotWellOriented => 4,
            ErrorKind::Cancelled => 130,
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
    let outcome = read(job.common()).and_then(|text| {
        source = job.common().file.as_ref().map_or(String::new(), |file| format!("{}: ", file.display()));
        let mut options = job.options();
        let (mut out, start) = (BufWriter::with_capacity(1 << 16, Terminal::new(&mut options)), Instant::now());
        let outcome = run(&job, &text, options, &mut out).and_then(|()| Ok(out.flush()?));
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

fn read(common: &Common) -> Result<Vec<u8>, Failure> {
    let Some(path) = &common.file else { return Ok(common.formula.clone().unwrap_or_default().into_bytes()) };
    let mut text = Vec::new();
    let outcome = match path.to_str() {
        Some("-") => io::stdin().take(MAX_READ_BYTES).read_to_end(&mut text),
        _ => std::fs::File::open(path).and_then(|file| file.take(MAX_READ_BYTES).read_to_end(&mut text)),
    };
    outcome.map(|_| text).map_err(|error| Failure(1, format!("cannot read {}: {error}", path.display()), false))
}

fn run(job: &Job, text: &[u8], mut options: Options, out: &mut dyn Write) -> Result<(), Failure> {
    if let Job::Solve { .. } = job {
        return Ok(eccad::run_script(text, &options, out)?);
    }
    let formula = Formula::parse(text, &options)?;
    match *job {
        Job::Solve { .. } => {}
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
        Job::Plot { ref output, window, ref common, .. } => {
            // People expect x across and y upwards, whichever order is cheaper.
            if common.order.is_none() {
                options.order(formula.variables().into_iter().map(|name| vec![name.to_owned()]).collect());
            }
            let mut picture = Vec::new();
            formula.decompose(&options)?.write_svg(window, &options, &mut picture)?;
            let written =
                if output.as_os_str() == "-" { out.write_all(&picture) } else { std::fs::write(output, picture) };
            written.map_err(|error| Failure(1, format!("cannot write {}: {error}", output.display()), false))?;
        }
    }
    Ok(())
}
