//! Statuses, messages, text and the version.

use std::cell::{Cell, UnsafeCell};
use std::ffi::{CString, c_char, c_int};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::float_state::{in_default_state, in_host_state};
use crate::budget::{deep, is_helper_thread, outside};
use crate::error::{Error, ErrorKind, Resource, Result};

/// The version of this header. A later library with the same soname runs every program built against it.
pub const ECCAD_VERSION_MAJOR: u32 = 0;
pub const ECCAD_VERSION_MINOR: u32 = 3;
pub const ECCAD_VERSION_PATCH: u32 = 0;

const MESSAGE_BYTES: usize = 2048;

/// How a call ended. Later versions may add failures.
#[repr(C)]
pub enum eccad_status {
    ECCAD_OK = 0,
    /// Malformed or oversized input, NULL, an index out of range, or handles that do not belong together.
    ECCAD_BAD_INPUT = 1,
    /// Only from `ECCAD_METHOD_EC`. The message names the polynomial and the cell.
    ECCAD_NOT_WELL_ORIENTED = 2,
    /// A limit on time, memory, cells or work was reached.
    ECCAD_LIMIT = 3,
    /// A cancellation token or a callback stopped the call.
    ECCAD_CANCELLED = 4,
    /// A fault in the library. All handles are still usable.
    ECCAD_INTERNAL = 5,
    /// A file could not be read or written. The message has the system's reason.
    ECCAD_FILE_ERROR = 6,
}

/// Which limit a failure is about. Later versions may add limits.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum eccad_limit {
    ECCAD_LIMIT_NONE = 0,
    ECCAD_LIMIT_TIME = 1,
    ECCAD_LIMIT_MEMORY = 2,
    ECCAD_LIMIT_CELLS = 3,
    /// A stated limit on size. With `ECCAD_BAD_INPUT`, the input may be well formed but is too large.
    ECCAD_LIMIT_SIZE = 4,
    ECCAD_LIMIT_WORK = 5,
}

// None has a destructor, so nothing runs in the host's threads when they end.
thread_local! {
    static MESSAGE: UnsafeCell<[u8; MESSAGE_BYTES]> = const { UnsafeCell::new([0; MESSAGE_BYTES]) };
    static LIMIT: Cell<eccad_limit> = const { Cell::new(eccad_limit::ECCAD_LIMIT_NONE) };
    static PLACE: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    static IS_INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// A long message loses its middle, since its end names the cause.
fn set_message(message: &str) {
    let (half, mut message) = (MESSAGE_BYTES / 2 - 8, message.replace('\0', "\\0"));
    if message.len() >= MESSAGE_BYTES {
        let boundary = |from: usize| (from..).find(|&index| message.is_char_boundary(index)).unwrap_or(from);
        message.replace_range(boundary(half)..boundary(message.len() - half), " ... ");
    }
    message.push('\0');
    // SAFETY: the buffer is this thread's, and no Rust reference to it outlives this statement.
    MESSAGE.with(|buffer| unsafe { (&mut *buffer.get())[..message.len()].copy_from_slice(message.as_bytes()) });
}

/// Keeps the Rust runtime from printing a panic that is about to become a status.
fn silence_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_INSIDE.get() && !is_helper_thread() {
                previous(info);
            }
        }));
    });
}

/// The one boundary: no error or panic passes it except as a status.
pub fn guard(call: impl FnOnce() -> Result<()>) -> eccad_status {
    let mut call = Some(call);
    guard_any(&mut || call.take().map_or(Ok(()), |call| call()))
}

/// Compiled once for all functions.
fn guard_any(call: &mut dyn FnMut() -> Result<()>) -> eccad_status {
    silence_panics();
    let was_inside = IS_INSIDE.replace(true);
    let outcome = in_default_state(|| panic::catch_unwind(AssertUnwindSafe(|| deep(call))));
    IS_INSIDE.set(was_inside);
    match outcome {
        Ok(Ok(())) => eccad_status::ECCAD_OK,
        Ok(Err(error)) => report(&error),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            report(&Error::internal(text.unwrap_or("a panic")))
        }
    }
}

/// The way back over the boundary: every callback runs through this.
pub fn call_host<T>(callback: impl FnOnce() -> T) -> T {
    let was_inside = IS_INSIDE.replace(false);
    let result = outside(|| in_host_state(callback));
    IS_INSIDE.set(was_inside);
    result
}

fn report(error: &Error) -> eccad_status {
    set_message(&error.to_string());
    PLACE.set(error.place().unwrap_or_default());
    LIMIT.set(match error.resource() {
        None => eccad_limit::ECCAD_LIMIT_NONE,
        Some(Resource::Time) => eccad_limit::ECCAD_LIMIT_TIME,
        Some(Resource::Memory) => eccad_limit::ECCAD_LIMIT_MEMORY,
        Some(Resource::Cells) => eccad_limit::ECCAD_LIMIT_CELLS,
        Some(Resource::Size) => eccad_limit::ECCAD_LIMIT_SIZE,
        Some(Resource::Work) => eccad_limit::ECCAD_LIMIT_WORK,
    });
    match error.kind() {
        ErrorKind::BadInput => eccad_status::ECCAD_BAD_INPUT,
        ErrorKind::NotWellOriented => eccad_status::ECCAD_NOT_WELL_ORIENTED,
        ErrorKind::Limit => eccad_status::ECCAD_LIMIT,
        ErrorKind::Cancelled | ErrorKind::Output => eccad_status::ECCAD_CANCELLED,
        ErrorKind::Internal => eccad_status::ECCAD_INTERNAL,
        ErrorKind::File => eccad_status::ECCAD_FILE_ERROR,
    }
}

/// The message of the latest call that failed on this thread, or "". Borrowed until another call fails there.
#[unsafe(no_mangle)]
pub extern "C" fn eccad_last_error() -> *const c_char {
    MESSAGE.with(|buffer| buffer.get().cast_const().cast())
}

/// The `eccad_limit` that the same failure was about.
#[unsafe(no_mangle)]
pub extern "C" fn eccad_last_error_limit() -> c_int {
    LIMIT.get() as c_int
}

/// The line and column, in characters from 1, at which the same failure found a fault in text; otherwise 0. Either
/// output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_last_error_place(line: *mut usize, column: *mut usize) {
    let (found_line, found_column) = PLACE.get();
    for (out, value) in [(line, found_line), (column, found_column)] {
        if !out.is_null() {
            out.write(value);
        }
    }
}

/// The version of the library as "MAJOR.MINOR.PATCH". Borrowed for ever.
#[unsafe(no_mangle)]
pub extern "C" fn eccad_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The version of the library, to compare with `ECCAD_VERSION_NUMBER`.
#[unsafe(no_mangle)]
pub extern "C" fn eccad_version_number() -> u32 {
    (ECCAD_VERSION_MAJOR * 1000 + ECCAD_VERSION_MINOR) * 1000 + ECCAD_VERSION_PATCH
}

/// Frees text that the library returned as `char *`, whose length must be unchanged. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_text_free(text: *mut c_char) {
    if !text.is_null() {
        drop(CString::from_raw(text));
    }
}
