//! Saving and loading decompositions.

use std::ffi::{c_char, c_void};
use std::path::Path;

use super::boundary::{array, get_options, give_handle, string};
use super::handles::{eccad_cad, eccad_options, get};
use super::output::{eccad_write_callback, write_to};
use super::status::{eccad_status, guard};
use crate::api::Decomposition;
use crate::error::Result;

/// A Unix file name need not be UTF-8.
unsafe fn path_of<'a>(path: *const c_char) -> Result<&'a Path> {
    #[cfg(unix)]
    if !path.is_null() {
        use std::ffi::{CStr, OsStr};
        use std::os::unix::ffi::OsStrExt;
        return Ok(Path::new(OsStr::from_bytes(CStr::from_ptr(path).to_bytes())));
    }
    string(path).map(Path::new)
}

/// Writes a decomposition piece by piece, in a binary format that is the same on every platform and that every later
/// release reads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_save(
    cad: *const eccad_cad,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    write_to(write, data, |out| get(cad)?.0.save(&*get_options(options)?, out))
}

/// Saves it to a file, which is replaced all at once or not at all. `ECCAD_FILE_ERROR` if the system refuses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_save_file(
    cad: *const eccad_cad,
    path: *const c_char,
    options: *const eccad_options,
) -> eccad_status {
    guard(|| get(cad)?.0.save_file(path_of(path)?, &*get_options(options)?))
}

/// Makes a decomposition from saved bytes. `ECCAD_BAD_INPUT` if they are cut, damaged or of a later format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_load(
    bytes: *const c_char,
    length: usize,
    options: *const eccad_options,
    cad: *mut *mut eccad_cad,
) -> eccad_status {
    give_handle(cad, || Decomposition::load(array(bytes.cast::<u8>(), length)?, &*get_options(options)?).map(eccad_cad))
}

/// The same from a file. `ECCAD_FILE_ERROR` if that cannot be read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_load_file(
    path: *const c_char,
    options: *const eccad_options,
    cad: *mut *mut eccad_cad,
) -> eccad_status {
    give_handle(cad, || Decomposition::load_file(path_of(path)?, &*get_options(options)?).map(eccad_cad))
}
