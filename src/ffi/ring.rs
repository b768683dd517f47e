//! Rings.

use std::ffi::{c_char, c_int};

use super::boundary::{array, give, give_handle, string};
use super::handles::{eccad_ring, free, get};
use super::status::eccad_status;
use crate::api::{Ring, check_variable_count};
use crate::error::Result;

unsafe fn strings<'a>(names: *const *const c_char, count: usize) -> Result<Vec<&'a str>> {
    check_variable_count(count)?;
    array(names, count)?.iter().map(|&name| string(name)).collect()
}

/// Makes a ring from distinct UTF-8 names, which are copied. Their order, lowest first, is the variable order unless
/// options say otherwise. Free it with `eccad_ring_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_new(
    names: *const *const c_char,
    count: usize,
    ring: *mut *mut eccad_ring,
) -> eccad_status {
    give_handle(ring, || Ring::new(strings(names, count)?).map(eccad_ring))
}

/// Like `eccad_ring_new`, but the variable order is left to the heuristic, as it is for infix text without a ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_new_unordered(
    names: *const *const c_char,
    count: usize,
    ring: *mut *mut eccad_ring,
) -> eccad_status {
    give_handle(ring, || Ring::unordered(strings(names, count)?).map(eccad_ring))
}

/// Frees a ring. NULL is ignored, here and in every `_free` function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_free(ring: *mut eccad_ring) {
    free(ring);
}

/// The number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_variable_count(ring: *const eccad_ring, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(ring)?.0.len()))
}

/// A variable's name, exactly as it was given. Borrowed until this handle is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_name(
    ring: *const eccad_ring,
    variable: usize,
    name: *mut *const c_char,
) -> eccad_status {
    give(name, || Ok(get(ring)?.0.c_name(variable)?.as_ptr()))
}

/// The variable with a name. `ECCAD_BAD_INPUT` if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_find(
    ring: *const eccad_ring,
    name: *const c_char,
    variable: *mut usize,
) -> eccad_status {
    give(variable, || get(ring)?.0.find(string(name)?))
}

/// Sets `fixes` to 1 if the ring's list is the default variable order, and to 0 if that is left to the heuristic. A result
/// fixes the order if any operand's ring does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_fixes_order(ring: *const eccad_ring, fixes: *mut c_int) -> eccad_status {
    give(fixes, || Ok(get(ring)?.0.is_ordered.into()))
}
