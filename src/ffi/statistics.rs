//! The record of the passes and engines that calls have run.

use std::ffi::{CString, c_char, c_int};

use super::boundary::{give, give_handle, give_text};
use super::handles::{LentStep, eccad_statistics, eccad_steps, free, get, peek};
use super::status::eccad_status;
use crate::api::{Statistics, Step, below};
use crate::error::Result;

/// Makes an empty record, for `eccad_options_set_statistics`. Free it with `eccad_statistics_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_statistics_new(statistics: *mut *mut eccad_statistics) -> eccad_status {
    give_handle(statistics, || Ok(eccad_statistics(Statistics::default())))
}

/// Forgets all steps so far. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_statistics_clear(statistics: *const eccad_statistics) {
    peek(statistics).inspect(|statistics| statistics.0.clear());
}

/// Frees a record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_statistics_free(statistics: *mut eccad_statistics) {
    free(statistics);
}

/// New text: the table that the command prints for `--stats`. It is for people, and later versions may lay it out
/// otherwise. Free it with `eccad_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_statistics_to_text(
    statistics: *const eccad_statistics,
    text: *mut *mut c_char,
) -> eccad_status {
    give_text(text, || Ok(get(statistics)?.0.to_string()))
}

/// Lists the steps so far. A step is one pass or engine, summed over its runs. Later calls do not change the list. Free it
/// with `eccad_steps_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_statistics_steps(
    statistics: *const eccad_statistics,
    steps: *mut *mut eccad_steps,
) -> eccad_status {
    give_handle(steps, || Ok(eccad_steps(get(statistics)?.0.steps().into_iter().map(lent).collect())))
}

fn lent(step: Step) -> LentStep {
    // No name holds a NUL.
    let terminated = |name: &str| CString::new(name).unwrap_or_default();
    LentStep { name: terminated(step.name), order: step.order.iter().map(|name| terminated(name)).collect(), step }
}

/// Frees a list of steps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_steps_free(steps: *mut eccad_steps) {
    free(steps);
}

/// The length of the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_steps_count(steps: *const eccad_steps, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(steps)?.0.len()))
}

unsafe fn get_step<'a>(steps: *const eccad_steps, index: usize) -> Result<&'a LentStep> {
    let eccad_steps(all) = get(steps)?;
    Ok(&all[below("step", index, all.len())?])
}

/// A step's name, such as "covering", which is borrowed until the list is freed. Later versions may have other names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_step_name(
    steps: *const eccad_steps,
    index: usize,
    name: *mut *const c_char,
) -> eccad_status {
    give(name, || Ok(get_step(steps, index)?.name.as_ptr()))
}

/// Sets `is_engine` to 1 for an engine, which answers a problem, and to 0 for a pass, which turns it into simpler ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_step_is_engine(
    steps: *const eccad_steps,
    index: usize,
    is_engine: *mut c_int,
) -> eccad_status {
    give(is_engine, || Ok(get_step(steps, index)?.step.is_engine.into()))
}

/// How often it ran.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_step_runs(steps: *const eccad_steps, index: usize, runs: *mut u64) -> eccad_status {
    give(runs, || Ok(get_step(steps, index)?.step.runs))
}

/// How often the engine gave the answer, or the pass changed the problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_step_successes(
    steps: *const eccad_steps,
    index: usize,
    successes: *mut u64,
) -> eccad_status {
    give(successes, || Ok(get_step(steps, index)?.step.successes))
}

/// Its work, as in `eccad_options_set_work_limit`. With several threads that can differ a little from run to run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_step_work(steps: *const eccad_steps, index: usize, work: *mut u64) -> eccad_status {
    give(work, || Ok(get_step(steps, index)?.step.work))
}

/// The length of its variable order, which is 0 unless it is an engine that decomposes. The order is that of its dearest
/// success, or else of its dearest run, without the variables that the library has added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_step_level_count(
    steps: *const eccad_steps,
    index: usize,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get_step(steps, index)?.order.len()))
}

/// The name of the variable at a level of that order, from 0 for the lowest. It is borrowed until the list is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_step_variable_name(
    steps: *const eccad_steps,
    index: usize,
    level: usize,
    name: *mut *const c_char,
) -> eccad_status {
    give(name, || {
        let order = &get_step(steps, index)?.order;
        Ok(order[below("level", level, order.len())?].as_ptr())
    })
}
