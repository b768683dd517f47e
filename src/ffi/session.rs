//! SMT-LIB scripts, whole or piece by piece.

use std::ffi::{c_char, c_int, c_void};
use std::sync::{MutexGuard, TryLockError};

use super::boundary::{array, get_options, give, give_handle};
use super::handles::{eccad_options, eccad_session, free, get};
use super::output::{eccad_write_callback, write_to};
use super::status::eccad_status;
use crate::api::{Session, run_script};
use crate::error::{Error, Result};

unsafe fn enter<'a>(session: *const eccad_session) -> Result<MutexGuard<'a, Session>> {
    match get(session)?.0.try_lock() {
        Ok(session) => Ok(session),
        Err(TryLockError::Poisoned(after_a_panic)) => Ok(after_a_panic.into_inner()),
        Err(TryLockError::WouldBlock) => Err(Error::input("the session is in use by another call")),
    }
}

/// Runs an SMT-LIB 2 script and writes each response as it comes. Input in another format is one check.
/// A faulty command is answered by `(error "...")` and ends the script, with `ECCAD_BAD_INPUT`. The limits cover the
/// whole script: once one is reached each check answers `unknown`, and the call ends with `ECCAD_LIMIT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_run_script(
    bytes: *const c_char,
    length: usize,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    write_to(write, data, |out| run_script(array(bytes.cast::<u8>(), length)?, &*get_options(options)?, out))
}

/// Makes a session in which nothing is declared. Free it with `eccad_session_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_session_new(session: *mut *mut eccad_session) -> eccad_status {
    give_handle(session, || Ok(eccad_session(Session::new().into())))
}

/// Takes more UTF-8, cut anywhere, and writes the response to each command that it completes. Each command has the
/// limits to itself, and a check that reaches one answers `unknown`. Any other command that fails answers
/// `(error "...")` and changes nothing. Either way the commands after it are run, and the status is that of the first
/// failure. `ECCAD_CANCELLED` comes at once, and leaves the remaining commands for the next call. They include the one
/// that was cancelled, unless that is a check, which answers `unknown`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_session_feed(
    session: *mut eccad_session,
    bytes: *const c_char,
    length: usize,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    write_to(write, data, |out| enter(session)?.feed(array(bytes.cast::<u8>(), length)?, &*get_options(options)?, out))
}

/// Marks the end of the input. `ECCAD_BAD_INPUT` if a command is unfinished, which drops it, or if there are assertions
/// and there has never been a check or `(exit)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_session_finish(
    session: *mut eccad_session,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    write_to(write, data, |out| enter(session)?.finish(&*get_options(options)?, out))
}

/// Sets `exited` to 1 if `(exit)` has been run, after which input is ignored, and to 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_session_has_exited(session: *const eccad_session, exited: *mut c_int) -> eccad_status {
    give(exited, || Ok(enter(session)?.has_exited().into()))
}

/// Frees a session.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_session_free(session: *mut eccad_session) {
    free(session);
}
