//! Rings.

use std::ffi::{CString, c_char, c_int};
use std::sync::{Arc, OnceLock};

use super::boundary::{array, below, free, get, give, give_handle, string};
use super::status::eccad_status;
use crate::api::Ring;
use crate::error::{Error, Result};

/// A list of variable names. A variable is its index in the list. Handles belong together if their rings
/// have the same list.
pub struct eccad_ring(pub Arc<Ring>, OnceLock<Vec<CString>>);

impl From<Arc<Ring>> for eccad_ring {
    fn from(ring: Arc<Ring>) -> Self {
        Self(ring, OnceLock::new())
    }
}

/// The ring of a result, if the operands' rings have the same names. It fixes the order if any of them does.
pub fn common<'a>(mut rings: impl Iterator<Item = &'a Arc<Ring>>) -> Result<&'a Arc<Ring>> {
    let first = rings.next().ok_or_else(|| Error::input("expected at least one operand"))?;
    rings.try_fold(first, |kept, ring| match Arc::ptr_eq(ring, kept) || ring.names == kept.names {
        true => Ok(if ring.is_ordered { ring } else { kept }),
        false => Err(Error::input("the operands belong to different rings")),
    })
}

/// The variable of `to` with the name of one of `from`.
pub fn by_name(from: &Ring, to: &Ring, variable: usize) -> Result<usize> {
    let name = &from.names[variable];
    to.names
        .iter()
        .position(|own| own == name)
        .ok_or_else(|| Error::input(format!("the ring has no variable `{name}`")))
}

/// Makes a ring from distinct UTF-8 names, which are copied. Their order, lowest first, is the variable order unless
/// options say otherwise. Free it with `eccad_ring_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_new(
    names: *const *const c_char,
    count: usize,
    ring: *mut *mut eccad_ring,
) -> eccad_status {
    give_handle(ring, || {
        crate::io::check_variable_count(count)?;
        let names = array(names, count)?.iter().map(|&name| string(name).map(str::to_owned)).collect::<Result<_>>()?;
        Ok(Arc::new(Ring::new(names, true)?).into())
    })
}

/// Frees a ring. NULL is ignored, here and in every `_free` function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_free(ring: *mut eccad_ring) {
    free(ring);
}

/// The number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_variable_count(ring: *const eccad_ring, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(ring)?.0.names.len()))
}

/// A variable's name, exactly as it was given. Borrowed until this handle is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_name(
    ring: *const eccad_ring,
    variable: usize,
    name: *mut *const c_char,
) -> eccad_status {
    give(name, || {
        let eccad_ring(ring, names) = get(ring)?;
        let names = names
            .get_or_init(|| ring.names.iter().map(|name| CString::new(name.as_str()).unwrap_or_default()).collect());
        Ok(names[below("variable", variable, names.len())?].as_ptr())
    })
}

/// The variable with a name. `ECCAD_BAD_INPUT` if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_find(
    ring: *const eccad_ring,
    name: *const c_char,
    variable: *mut usize,
) -> eccad_status {
    give(variable, || {
        let name = string(name)?;
        get(ring)?
            .0
            .names
            .iter()
            .position(|own| own == name)
            .ok_or_else(|| Error::input(format!("unknown variable `{name}`")))
    })
}

/// Sets `fixes` to 1 if the ring's list is the default variable order, and to 0 if that is left to the heuristic. A result
/// fixes the order if any operand's ring does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_ring_fixes_order(ring: *const eccad_ring, fixes: *mut c_int) -> eccad_status {
    give(fixes, || Ok(get(ring)?.0.is_ordered.into()))
}
