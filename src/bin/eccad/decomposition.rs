//! The jobs on a decomposition, whether it is new, saved or joined.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use eccad::{Decomposition, ErrorKind, Method, Options};

use crate::arguments::Job;
use crate::components;
use crate::failure::Failure;
use crate::file::Replacement;

pub fn report(job: &Job, cad: &Decomposition, options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    if let Job::Cells { save: Some(path), .. } = job {
        cad.save_file(path, options)?;
    }
    warn_of_part(job, cad);
    match *job {
        Job::Cells { count: true, .. } => write_counts(cad, out)?,
        Job::Cells { json: true, only_true, .. } => cad.write_json(only_true, options, out)?,
        Job::Cells { factors, candidates: false, .. } => cad.write_summary(factors, options, out)?,
        Job::Components { ref shape, .. } => components::run(cad, shape, options, out)?,
        Job::Qe { format, .. } => writeln!(out, "{}", cad.to_formula(options)?.to_text(format.into(), options)?)?,
        Job::Plot { ref output, window, components, .. } => {
            let mut picture = Vec::new();
            if components {
                cad.components(options)?.write_svg(window, options, &mut picture)?;
            } else {
                cad.write_svg(window, options, &mut picture)?;
            }
            if output.as_os_str() == "-" {
                out.write_all(&picture)?;
            } else {
                Replacement::begin(output).and_then(|file| file.finish(&picture)).map_err(unwritable(output))?;
            }
        }
        _ => return Err(Failure(1, "this job needs a formula, and the input is a saved decomposition".into(), true)),
    }
    Ok(())
}

/// Comes before the computation, so that its result is not lost.
pub fn check_target(path: &Path) -> Result<(), Failure> {
    Replacement::begin(path).map(drop).map_err(unwritable(path))
}

fn unwritable(path: &Path) -> impl Fn(std::io::Error) -> Failure {
    move |error| Failure(1, format!("cannot write {}: {error}", path.display()), false)
}

/// Only the summary and the JSON show what a part covers.
fn warn_of_part(job: &Job, cad: &Decomposition) {
    let warning = match job {
        Job::Cells { count: true, .. } if !cad.rest().is_empty() => {
            "some intervals are left undone; the summary lists them"
        }
        Job::Cells { .. } => return,
        _ if cad.interval().is_some() => "this is only a part, which is false outside its interval",
        _ => return,
    };
    let _ = writeln!(std::io::stderr(), "eccad: warning: {warning}");
}

pub fn of_saved(job: &Job, file: impl Read, options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    let cad = Decomposition::load(file, options).map_err(|error| {
        let is_about_file = matches!(error.kind(), ErrorKind::BadInput | ErrorKind::File);
        let Failure(status, message, _) = error.into();
        Failure(status, message, is_about_file)
    })?;
    let (common, method) = (job.common(), job.method());
    let changes = [
        (!common.assumptions.is_empty(), "--assume"),
        (common.blocks().is_some_and(|blocks| !has_order(&cad, &blocks)), "--order"),
        (method.is_some_and(|asked| ![Method::Auto, cad.method()].contains(&asked.method())), "--method"),
        (method.is_some_and(|asked| asked.concern_constraints()), "a flag on constraints"),
        (matches!(job, Job::Cells { part, .. } if part.are_given()), "--interval or --allowance"),
    ];
    match changes.into_iter().find(|(is_asked, _)| *is_asked) {
        Some((_, flag)) => Err(Failure(2, format!("{flag} cannot change a saved decomposition"), true)),
        None => report(job, &cad, options, out),
    }
}

/// Whether these blocks allow its order.
fn has_order(cad: &Decomposition, blocks: &[Vec<String>]) -> bool {
    let block_of = |name: &str| blocks.iter().position(|block| block.iter().any(|own| own == name));
    let places: Option<Vec<usize>> = cad.variables().into_iter().map(block_of).collect();
    blocks.is_empty() || places.is_some_and(|places| places.is_sorted())
}

pub fn join(paths: &[PathBuf], target: &Path, options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    check_target(target)?;
    let parts = paths.iter().map(|path| Decomposition::load_file(path, options)).collect::<Result<Vec<_>, _>>()?;
    let cad = Decomposition::join(&parts, options)?;
    cad.save_file(target, options)?;
    write_counts(&cad, out)
}

fn write_counts(cad: &Decomposition, out: &mut dyn Write) -> Result<(), Failure> {
    let counts: Vec<String> = cad.counts().iter().map(usize::to_string).collect();
    // With no variable there is one cell.
    Ok(writeln!(out, "{}", if counts.is_empty() { "1".into() } else { counts.join(" ") })?)
}
