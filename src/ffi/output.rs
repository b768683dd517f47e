//! Output that goes to the host piece by piece.

use std::ffi::{c_char, c_int, c_void};
use std::io::{self, BufWriter, Write};

use super::status::{call_host, eccad_status, guard};
use crate::error::{Error, Result};

/// Gets the next bytes of some output, with no NUL at their end. Any result but 0 stops the call with `ECCAD_CANCELLED`.
/// It must return normally: no `longjmp` and no exception.
pub type eccad_write_callback =
    Option<unsafe extern "C" fn(data: *mut c_void, bytes: *const c_char, length: usize) -> c_int>;

struct Sink {
    /// It is forgotten once it has said stop.
    callback: eccad_write_callback,
    data: *mut c_void,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(callback) = self.callback {
            // SAFETY: the caller of the C function vouches for the callback and its data.
            if call_host(|| unsafe { callback(self.data, bytes.as_ptr().cast(), bytes.len()) }) == 0 {
                return Ok(bytes.len());
            }
        }
        self.callback = None;
        Err(io::Error::other("stopped by the write callback"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A call that writes through a callback.
pub unsafe fn write_to(
    callback: eccad_write_callback,
    data: *mut c_void,
    job: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> eccad_status {
    guard(|| {
        callback.ok_or_else(|| Error::input("expected a write callback, found NULL"))?;
        let mut out = BufWriter::new(Sink { callback, data });
        job(&mut out)?;
        Ok(out.flush()?)
    })
}
