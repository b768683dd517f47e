//! Exact numbers.

use std::ffi::{c_char, c_int};

use super::boundary::{array, get_options, give, give_handle, give_interval, give_text, put, string, syntax_of};
use super::handles::{eccad_number, eccad_options, eccad_poly, free, get};
use super::status::{eccad_status, guard};
use crate::api::{Integer, Number, below};

/// Makes `numerator / denominator`. Free it with `eccad_number_free`. `ECCAD_BAD_INPUT` if the denominator is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_from_int64(
    numerator: i64,
    denominator: i64,
    number: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(number, || Ok(Number::from_fraction(&numerator.into(), &denominator.into())?.into()))
}

/// Makes a rational, negated if `sign` is negative, from limbs as `mpz_export(limbs, &count, -1, 8, 0, 0, z)` writes
/// them. They are copied. A NULL denominator is 1; a zero one gives `ECCAD_BAD_INPUT`. Each may have 2^22 bits, but past
/// 2^20 bits putting them in lowest terms may be refused as too much work, unless one is short or a power of two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_from_limbs(
    sign: c_int,
    numerator: *const u64,
    numerator_count: usize,
    denominator: *const u64,
    denominator_count: usize,
    number: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(number, || {
        let numerator = Integer::from_limbs(sign < 0, array(numerator, numerator_count)?)?;
        let denominator = if denominator.is_null() { &[1] } else { array(denominator, denominator_count)? };
        Ok(Number::from_fraction(&numerator, &Integer::from_limbs(false, denominator)?)?.into())
    })
}

/// Makes a number from an infix or SMT-LIB term without variables, such as "-12", "3/4", "1.5e-3", "sqrt(2)" or
/// "root(x^3 - 2, 1)". `ECCAD_BAD_INPUT` names the place of a fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_parse(text: *const c_char, number: *mut *mut eccad_number) -> eccad_status {
    give_handle(number, || Ok(Number::parse(string(text)?)?.into()))
}

/// Makes a real root of a polynomial in one variable, by its number among the distinct ones, from 1 upwards.
/// `ECCAD_BAD_INPUT` if there is no such root.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_from_root(
    poly: *const eccad_poly,
    index: usize,
    options: *const eccad_options,
    number: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(number, || Ok(get(poly)?.0.real_root(index, &*get_options(options)?)?.into()))
}

/// Frees a number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_free(number: *mut eccad_number) {
    free(number);
}

/// The degree of the minimal polynomial over the rationals, which is 1 exactly for a rational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_degree(number: *const eccad_number, degree: *mut usize) -> eccad_status {
    give(degree, || Ok(get(number)?.0.degree()))
}

/// A new integer: the coefficient of `x^exponent` in the minimal polynomial, which has no content and a positive
/// leading coefficient. `ECCAD_BAD_INPUT` above the degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_coefficient(
    number: *const eccad_number,
    exponent: usize,
    coefficient: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(coefficient, || {
        let number = &get(number)?.0;
        let exponent = below("exponent", exponent, number.degree() + 1)?;
        Ok(Number::from(number.coefficient(exponent)).into())
    })
}

/// Which real root of its minimal polynomial the number is, from 1 upwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_root_index(
    number: *const eccad_number,
    options: *const eccad_options,
    index: *mut usize,
) -> eccad_status {
    give(index, || get(number)?.0.root_index(&*get_options(options)?))
}

/// The sign (-1, 0 or 1) of a rational, and the limbs of its numerator and denominator in lowest terms, for
/// `mpz_import(z, count, -1, 8, 0, 0, limbs)`. The limbs are borrowed until the number is freed. Any output may be
/// NULL. `ECCAD_BAD_INPUT` if the number is irrational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_limbs(
    number: *const eccad_number,
    sign: *mut c_int,
    numerator: *mut *const u64,
    numerator_count: *mut usize,
    denominator: *mut *const u64,
    denominator_count: *mut usize,
) -> eccad_status {
    guard(|| {
        let eccad_number(number, lent) = get(number)?;
        put(sign, number.rational_sign()?.into());
        let [above, below] = lent.get_or_init(|| {
            number.to_fraction().map(|(above, below)| [above.limbs(), below.limbs()]).unwrap_or_default()
        });
        put(numerator, above.as_ptr());
        put(numerator_count, above.len());
        put(denominator, below.as_ptr());
        put(denominator_count, below.len());
        Ok(())
    })
}

/// Two new rationals, at most `2^-bits` apart, between which the number is the only root of its minimal polynomial.
/// For a rational both are the number itself. `ECCAD_BAD_INPUT` for more than 2^20 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_interval(
    number: *const eccad_number,
    bits: u32,
    options: *const eccad_options,
    low: *mut *mut eccad_number,
    high: *mut *mut eccad_number,
) -> eccad_status {
    give_interval(low, high, || get(number)?.0.interval(bits, &*get_options(options)?))
}

/// Sets `order` to -1, 0 or 1 as `a` is below, equal to or above `b`. The comparison is exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_compare(
    a: *const eccad_number,
    b: *const eccad_number,
    options: *const eccad_options,
    order: *mut c_int,
) -> eccad_status {
    give(order, || Ok(get(a)?.0.compare(&get(b)?.0, &*get_options(options)?)? as c_int))
}

/// The nearest double, or an infinity. A tie goes to the even one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_to_double(number: *const eccad_number, value: *mut f64) -> eccad_status {
    give(value, || get(number)?.0.to_f64())
}

/// New text in an `eccad_syntax`: "-12", "3/4" or "root(x^2 - 2, 2)", or their SMT-LIB forms. Free it with
/// `eccad_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_to_text(
    number: *const eccad_number,
    syntax: c_int,
    options: *const eccad_options,
    text: *mut *mut c_char,
) -> eccad_status {
    give_text(text, || get(number)?.0.to_text(syntax_of(syntax)?, &*get_options(options)?))
}
