//! Polynomials.

use std::ffi::{c_char, c_int};

use super::boundary::{array, get_all, get_options, give, give_handle, give_text, put_array, string, syntax_of};
use super::handles::{eccad_number, eccad_options, eccad_poly, eccad_ring, free, get};
use super::status::eccad_status;
use crate::api::{Number, Polynomial};
use crate::error::Result;

unsafe fn from_terms<T: Copy>(
    ring: *const eccad_ring,
    exponents: *const u32,
    coefficients: *const T,
    count: usize,
    to_number: impl Fn(T) -> Result<Number>,
) -> Result<eccad_poly> {
    let (ring, count) = (&get(ring)?.0, Polynomial::check_term_count(count)?);
    let exponents = array(exponents, count.saturating_mul(ring.len()))?;
    let coefficients = array(coefficients, count)?.iter().copied().map(to_number);
    Polynomial::from_rows(ring, exponents, coefficients).map(eccad_poly)
}

/// Reads a polynomial from infix text such as "x^2 - 3/4*y". Free it with `eccad_poly_free`. `ECCAD_BAD_INPUT` names
/// the line, column and cause of a fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_parse(
    ring: *const eccad_ring,
    text: *const c_char,
    options: *const eccad_options,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || Polynomial::parse(&get(ring)?.0, string(text)?, &*get_options(options)?).map(eccad_poly))
}

/// Makes the polynomial that is one variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_variable(
    ring: *const eccad_ring,
    variable: usize,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || Polynomial::variable(&get(ring)?.0, variable).map(eccad_poly))
}

/// Makes a constant. `ECCAD_BAD_INPUT` if the value is irrational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_constant(
    ring: *const eccad_ring,
    value: *const eccad_number,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || Polynomial::constant(&get(ring)?.0, &get(value)?.0).map(eccad_poly))
}

/// Makes a sum of `count` terms. `exponents` has a row for each term, with an entry for each variable of the ring. Terms
/// may come in any order and repeat a monomial. `ECCAD_BAD_INPUT` if a coefficient is irrational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_from_terms(
    ring: *const eccad_ring,
    exponents: *const u32,
    coefficients: *const *const eccad_number,
    count: usize,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || from_terms(ring, exponents, coefficients, count, |number| Ok(get(number)?.0.clone())))
}

/// Like `eccad_poly_from_terms`, for small integer coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_from_int64_terms(
    ring: *const eccad_ring,
    exponents: *const u32,
    coefficients: *const i64,
    count: usize,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || from_terms(ring, exponents, coefficients, count, |value| Ok(Number::from(value))))
}

/// Makes the sum of one or more polynomials. Its terms share one denominator, so many different denominators make it
/// far larger than its parts, and may be refused as too much work.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_sum(
    parts: *const *const eccad_poly,
    count: usize,
    sum: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(sum, || Polynomial::brief_sum(&get_all(parts, count, |part| &part.0)?).map(eccad_poly))
}

/// Like `eccad_poly_sum`, within the limits of the options instead of a fixed limit on work. Any sum, difference or list
/// of terms that is refused as too much work can be added up by this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_sum_within(
    parts: *const *const eccad_poly,
    count: usize,
    options: *const eccad_options,
    sum: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(sum, || {
        let parts = get_all(parts, count, |part| &part.0)?;
        Polynomial::sum(parts, &*get_options(options)?).map(eccad_poly)
    })
}

/// Makes `a + b`. For many terms, `eccad_poly_sum` is faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_add(
    a: *const eccad_poly,
    b: *const eccad_poly,
    sum: *mut *mut eccad_poly,
) -> eccad_status {
    eccad_poly_sum([a, b].as_ptr(), 2, sum)
}

/// Makes `a - b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_sub(
    a: *const eccad_poly,
    b: *const eccad_poly,
    difference: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(difference, || get(a)?.0.brief_difference(&get(b)?.0).map(eccad_poly))
}

/// Makes `a * b`. `ECCAD_BAD_INPUT` if the product is past a limit on size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_mul(
    a: *const eccad_poly,
    b: *const eccad_poly,
    options: *const eccad_options,
    product: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(product, || get(a)?.0.product(&get(b)?.0, &*get_options(options)?).map(eccad_poly))
}

/// Makes `base ^ exponent`. `ECCAD_BAD_INPUT` if the power is past a limit on size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_pow(
    base: *const eccad_poly,
    exponent: u32,
    options: *const eccad_options,
    power: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(power, || get(base)?.0.power(exponent, &*get_options(options)?).map(eccad_poly))
}

/// Makes the same polynomial in another ring, matching variables by name. `ECCAD_BAD_INPUT` if one that occurs is missing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_to_ring(
    poly: *const eccad_poly,
    ring: *const eccad_ring,
    result: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(result, || get(poly)?.0.to_ring(&get(ring)?.0).map(eccad_poly))
}

/// Frees a polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_free(poly: *mut eccad_poly) {
    free(poly);
}

/// A new handle to the polynomial's ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_ring(poly: *const eccad_poly, ring: *mut *mut eccad_ring) -> eccad_status {
    give_handle(ring, || Ok(eccad_ring(get(poly)?.0.ring.clone())))
}

/// The number of terms; 0 for the zero polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_term_count(poly: *const eccad_poly, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(poly)?.0.term_count()))
}

/// One term: an exponent for each variable of the ring, and a new number. Terms descend lexicographically, with the
/// ring's last variable most significant. `ECCAD_BAD_INPUT` if `capacity` is below the number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_term(
    poly: *const eccad_poly,
    index: usize,
    exponents: *mut u32,
    capacity: usize,
    coefficient: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(coefficient, || {
        let (row, number) = get(poly)?.0.term(index)?;
        put_array(exponents, capacity, &row)?;
        Ok(number.into())
    })
}

/// New text in an `eccad_syntax`. Free it with `eccad_text_free`. `ECCAD_BAD_INPUT` if a name cannot be written in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_to_text(
    poly: *const eccad_poly,
    syntax: c_int,
    options: *const eccad_options,
    text: *mut *mut c_char,
) -> eccad_status {
    give_text(text, || get(poly)?.0.to_text(syntax_of(syntax)?, &*get_options(options)?))
}
