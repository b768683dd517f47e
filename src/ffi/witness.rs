//! The values of a witness.

use super::boundary::{get_options, give, give_handle, give_interval};
use super::handles::{eccad_number, eccad_options, eccad_witness, free, get};
use super::status::eccad_status;

/// A new number: the value of a variable of the ring. `ECCAD_BAD_INPUT` if it only occurs bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_witness_value(
    witness: *const eccad_witness,
    variable: usize,
    options: *const eccad_options,
    value: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(value, || Ok(get(witness)?.0.value_of(variable)?.to_number(&*get_options(options)?)?.into()))
}

/// The same value as the nearest double, without the cost of its minimal polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_witness_value_double(
    witness: *const eccad_witness,
    variable: usize,
    options: *const eccad_options,
    value: *mut f64,
) -> eccad_status {
    give(value, || get(witness)?.0.value_of(variable)?.to_f64(&*get_options(options)?))
}

/// Two new rationals: the nearest multiples of `2^-bits` below and above the same value, also without the cost of its
/// minimal polynomial. Both are the value if it is such a multiple. `ECCAD_BAD_INPUT` for more than 2^20 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_witness_value_interval(
    witness: *const eccad_witness,
    variable: usize,
    bits: u32,
    options: *const eccad_options,
    low: *mut *mut eccad_number,
    high: *mut *mut eccad_number,
) -> eccad_status {
    give_interval(low, high, || get(witness)?.0.value_of(variable)?.interval(bits, &*get_options(options)?))
}

/// Frees a witness.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_witness_free(witness: *mut eccad_witness) {
    free(witness);
}
