//! Options, cancellation and progress.

use std::collections::BTreeMap;
use std::ffi::{CString, c_char, c_int, c_void};
use std::time::Duration;

use super::boundary::{METHODS, array, choose, give_handle, string};
use super::handles::{eccad_cancel, eccad_options, eccad_poly, eccad_statistics, free, get, get_mut, peek};
use super::status::{call_host, eccad_status, guard};
use crate::api::{Cancel, Options, Phase, check_variable_count};
use crate::error::{Error, Result};

/// How to decompose. Later versions may add methods.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_method {
    /// Truth-invariant on any input, by whichever method is best. The default.
    ECCAD_METHOD_AUTO = 0,
    /// Algorithm 1 of England, Bradford and Davenport (2015). It may end with `ECCAD_NOT_WELL_ORIENTED`.
    ECCAD_METHOD_EC = 1,
    /// Sign-invariant for every polynomial of the formula, on any input.
    ECCAD_METHOD_SIGN = 2,
    /// Truth-invariant by local projection, on any input.
    ECCAD_METHOD_LOCAL = 3,
}

/// What a call is busy with. Later versions may add phases.
#[repr(C)]
pub enum eccad_phase {
    ECCAD_PHASE_PREPARING = 0,
    ECCAD_PHASE_PROJECTING = 1,
    ECCAD_PHASE_LIFTING = 2,
    ECCAD_PHASE_ANSWERING = 3,
}

/// Gets an `eccad_phase`, the cells built so far and the time taken. Any result but 0 stops the call with
/// `ECCAD_CANCELLED`. It must return normally: no `longjmp` and no exception.
pub type eccad_progress_callback =
    Option<unsafe extern "C" fn(data: *mut c_void, phase: c_int, cells: u64, seconds: f64) -> c_int>;

/// Gets a warning, which is borrowed for the call. It must return normally: no `longjmp` and no exception.
pub type eccad_warning_callback = Option<unsafe extern "C" fn(data: *mut c_void, warning: *const c_char)>;

unsafe fn set(options: *mut eccad_options, change: impl FnOnce(&mut Options) -> Result<&mut Options>) -> eccad_status {
    guard(|| change(&mut get_mut(options)?.0).map(drop))
}

/// Makes the default options, which NULL also stands for. Free them with `eccad_options_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_new(options: *mut *mut eccad_options) -> eccad_status {
    give_handle(options, || Ok(eccad_options(Options::default())))
}

/// Makes a copy, which shares the token, the statistics and the callbacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_copy(
    options: *const eccad_options,
    copy: *mut *mut eccad_options,
) -> eccad_status {
    give_handle(copy, || Ok(eccad_options(get(options)?.0.clone())))
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_free(options: *mut eccad_options) {
    free(options);
}

/// Sets the `eccad_method`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_method(options: *mut eccad_options, method: c_int) -> eccad_status {
    set(options, |options| Ok(options.method(choose("eccad_method", method, &METHODS)?)))
}

/// Sets the variable order by names, which are copied. With NULL `blocks` they are the order, lowest first. Otherwise
/// each name has a block number: lower blocks come first, and a heuristic orders each block. A count of 0 leaves the
/// whole order to the heuristic. A call on a formula gives `ECCAD_BAD_INPUT` if a name is not in its ring, or if a
/// variable is missing that does not only occur bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_order(
    options: *mut eccad_options,
    names: *const *const c_char,
    blocks: *const usize,
    count: usize,
) -> eccad_status {
    set(options, |options| {
        check_variable_count(count)?;
        let mut grouped: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (index, &name) in array(names, count)?.iter().enumerate() {
            let block = if blocks.is_null() { index } else { array(blocks, count)?[index] };
            grouped.entry(block).or_default().push(string(name)?.to_owned());
        }
        Ok(options.order(grouped.into_values().collect()))
    })
}

/// Declares that a polynomial, which is copied, is zero wherever the formula holds. Only `eccad_decompose` reads
/// constraints, and gives `ECCAD_BAD_INPUT` with a counterexample if it is not. `ECCAD_METHOD_EC` uses exactly the
/// declared constraints if there are any, and also refuses one that is not primitive and two with the same main variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_add_constraint(
    options: *mut eccad_options,
    poly: *const eccad_poly,
) -> eccad_status {
    set(options, |options| Ok(options.polynomial_constraint(&get(poly)?.0)))
}

/// Forgets the declared constraints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_clear_constraints(options: *mut eccad_options) -> eccad_status {
    set(options, |options| Ok(options.clear_constraints()))
}

/// If not 0, `eccad_decompose` conjoins the declared constraints to the formula instead of checking them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_assume_constraints(
    options: *mut eccad_options,
    assume: c_int,
) -> eccad_status {
    set(options, |options| Ok(options.assume_constraints(assume != 0)))
}

/// If not 0, text that would get a warning is `ECCAD_BAD_INPUT`, with the warning as its message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_strict(options: *mut eccad_options, strict: c_int) -> eccad_status {
    set(options, |options| Ok(options.strict(strict != 0)))
}

/// If not 0, `ECCAD_METHOD_EC` also lifts over cells on which a constraint fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_lift_false_cells(options: *mut eccad_options, lift: c_int) -> eccad_status {
    set(options, |options| Ok(options.lift_false_cells(lift != 0)))
}

/// Sets the number of threads, the caller's included; 0 is one for each core, and the default is 1. The others start
/// and end within a call. Results do not depend on the number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_threads(options: *mut eccad_options, count: usize) -> eccad_status {
    set(options, |options| Ok(options.threads(count)))
}

/// Limits the wall-clock time of each call; 0 is no limit. `ECCAD_BAD_INPUT` if negative or NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_time_limit(options: *mut eccad_options, seconds: f64) -> eccad_status {
    set(options, |options| match seconds {
        0.0.. => Ok(options.time_limit(Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0))),
        _ => Err(Error::input(format!("a time limit cannot be {seconds} s"))),
    })
}

/// Limits the memory that each call holds. 0 is the default: half of the machine's, or a third of any `ulimit`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_memory_limit(options: *mut eccad_options, bytes: usize) -> eccad_status {
    set(options, |options| Ok(options.memory_limit((bytes > 0).then_some(bytes))))
}

/// Limits the cells that each call builds, over all levels and including any that are merged later; 0 is no limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_cell_limit(options: *mut eccad_options, cells: u64) -> eccad_status {
    set(options, |options| Ok(options.cell_limit((cells > 0).then_some(cells))))
}

/// Limits the work of each call, counted in about multiplications of words; 0 is no limit. Unlike time, it stops a call at
/// the same point on every run. The call then uses one thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_work_limit(options: *mut eccad_options, work: u64) -> eccad_status {
    set(options, |options| Ok(options.work_limit((work > 0).then_some(work))))
}

/// Makes calls answer to a token, or to none if it is NULL. The options keep the flag alive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_cancel(
    options: *mut eccad_options,
    cancel: *const eccad_cancel,
) -> eccad_status {
    set(options, |options| Ok(options.cancel(if cancel.is_null() { None } else { Some(&get(cancel)?.0) })))
}

/// Makes calls add to a record, or to none if it is NULL. A call that a limit or the token stops adds what it has done.
/// The options keep the record alive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_statistics(
    options: *mut eccad_options,
    statistics: *const eccad_statistics,
) -> eccad_status {
    set(options, |options| Ok(options.statistics(if statistics.is_null() { None } else { Some(&get(statistics)?.0) })))
}

/// Sets a callback, or none if it is NULL. The calling thread runs it as a call starts and then about every 20 ms. It
/// may call the library, but must not change or free a handle that the running call uses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_progress(
    options: *mut eccad_options,
    callback: eccad_progress_callback,
    data: *mut c_void,
) -> eccad_status {
    set(options, |options| {
        let Some(callback) = callback else { return Ok(options.clear_progress()) };
        // As an address, the data may be shared with other threads along with the options.
        let data = data.expose_provenance();
        Ok(options.progress(move |now| {
            let phase = match now.phase {
                Phase::Preparing => eccad_phase::ECCAD_PHASE_PREPARING,
                Phase::Projecting => eccad_phase::ECCAD_PHASE_PROJECTING,
                Phase::Lifting => eccad_phase::ECCAD_PHASE_LIFTING,
                Phase::Answering => eccad_phase::ECCAD_PHASE_ANSWERING,
            };
            let (data, seconds) = (std::ptr::with_exposed_provenance_mut(data), now.elapsed.as_secs_f64());
            call_host(|| callback(data, phase as c_int, now.cells, seconds)) == 0
        }))
    })
}

/// Sets a callback, or none if it is NULL. The calling thread tells it of text that is read, but perhaps not as its writer
/// meant, such as a QEPCAD command that is not followed. Each warning begins with its line and column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_options_set_warnings(
    options: *mut eccad_options,
    callback: eccad_warning_callback,
    data: *mut c_void,
) -> eccad_status {
    set(options, |options| {
        let Some(callback) = callback else { return Ok(options.clear_warnings()) };
        let data = data.expose_provenance();
        Ok(options.warnings(move |warning| {
            let text = CString::new(warning).unwrap_or_default();
            call_host(|| callback(std::ptr::with_exposed_provenance_mut(data), text.as_ptr()));
        }))
    })
}

/// Makes a token that is not yet cancelled. Free it with `eccad_cancel_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cancel_new(cancel: *mut *mut eccad_cancel) -> eccad_status {
    give_handle(cancel, || Ok(eccad_cancel(Cancel::default())))
}

/// Stops the calls that hold the token, now and until it is reset. Safe from any thread and in a signal handler. NULL is
/// ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cancel_request(cancel: *const eccad_cancel) {
    peek(cancel).inspect(|cancel| cancel.0.cancel());
}

/// Lets calls that hold the token run again. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cancel_reset(cancel: *const eccad_cancel) {
    peek(cancel).inspect(|cancel| cancel.0.reset());
}

/// Frees a token.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cancel_free(cancel: *mut eccad_cancel) {
    free(cancel);
}
