//! Decomposing in parts, and joining them.

use super::boundary::{get_all, get_options, give, give_ends, give_handle};
use super::handles::{eccad_cad, eccad_formula, eccad_number, eccad_options, get};
use super::status::eccad_status;
use crate::api::{Decomposition, Interval, below};
use crate::error::Error;

/// Like `eccad_decompose`, but only where the lowest variable is at least `low` and below `high`. The ends are rationals, or
/// NULL for none. The result is a part: a decomposition that is false elsewhere. `ECCAD_BAD_INPUT` for an empty interval, or a
/// formula with no free variable.
///
/// `allowance` is 0, or an amount of work as in `eccad_options_set_work_limit`. The call then uses one thread, and may stop
/// once it has spent that. The part then covers the lower end of the interval, and `eccad_cad_rest` lists what
/// is left. `reuse` is NULL, or the part that left this interval undone, whose projections are then not done again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_decompose_part(
    formula: *const eccad_formula,
    low: *const eccad_number,
    high: *const eccad_number,
    allowance: u64,
    reuse: *const eccad_cad,
    options: *const eccad_options,
    part: *mut *mut eccad_cad,
) -> eccad_status {
    give_handle(part, || {
        let end = |end: *const eccad_number| (!end.is_null()).then(|| get(end).map(|end| end.0.clone())).transpose();
        let (interval, allowance) =
            (Interval { low: end(low)?, high: end(high)? }, (allowance > 0).then_some(allowance));
        let reuse = if reuse.is_null() { None } else { Some(&get(reuse)?.0) };
        get(formula)?.0.decompose_part(&interval, allowance, reuse, &*get_options(options)?).map(eccad_cad)
    })
}

/// The ends of the interval that a part covers, as new numbers or NULL for none. `ECCAD_BAD_INPUT` if it is not a part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_interval(
    part: *const eccad_cad,
    low: *mut *mut eccad_number,
    high: *mut *mut eccad_number,
) -> eccad_status {
    give_ends(low, high, || get(part)?.0.interval().ok_or_else(|| Error::input("the decomposition is not a part")))
}

/// The number of intervals that a part left undone. They look about equally hard.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_rest_count(part: *const eccad_cad, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(part)?.0.rest().len()))
}

/// The ends of one of them, counted upwards from 0, as new numbers or NULL for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_rest(
    part: *const eccad_cad,
    index: usize,
    low: *mut *mut eccad_number,
    high: *mut *mut eccad_number,
) -> eccad_status {
    give_ends(low, high, || {
        let mut rest = get(part)?.0.rest();
        Ok(rest.swap_remove(below("interval", index, rest.len())?))
    })
}

/// Makes one decomposition of parts, in any order. `ECCAD_BAD_INPUT` if they differ in formula, variable order, method or
/// constraints, or leave a gap, or overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_join(
    parts: *const *const eccad_cad,
    count: usize,
    options: *const eccad_options,
    cad: *mut *mut eccad_cad,
) -> eccad_status {
    give_handle(cad, || {
        Decomposition::join(get_all(parts, count, |part| &part.0)?, &*get_options(options)?).map(eccad_cad)
    })
}
