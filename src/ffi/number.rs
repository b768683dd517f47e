//! Exact numbers.

use std::ffi::{c_char, c_int};
use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::boundary::{
    array, below, free, get, get_options, give, give_handle, give_text, put, put_handle, require, string,
};
use super::formula::syntax_of;
use super::options::eccad_options;
use super::poly::eccad_poly;
use super::status::{eccad_status, guard};
use crate::arith::{Rational, integer};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::io;
use crate::limits::MAX_COEFFICIENT_BITS;
use crate::real::Number;

/// An integer, a rational or a real algebraic number.
pub struct eccad_number(pub Number, OnceLock<[Vec<u64>; 2]>);

impl From<Number> for eccad_number {
    fn from(number: Number) -> Self {
        Self(number, OnceLock::new())
    }
}

impl From<Rational> for eccad_number {
    fn from(value: Rational) -> Self {
        Number::Rational(value).into()
    }
}

impl eccad_number {
    pub fn rational(&self) -> Result<&Rational> {
        if let Number::Rational(value) = &self.0 {
            Ok(value)
        } else {
            Err(Error::input("expected a rational number, found an irrational one"))
        }
    }

    pub fn quotient(numerator: &BigInt, denominator: &BigInt) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::input("division by zero"));
        }
        Ok(Rational::new(numerator, denominator, &Budget::unlimited())?.into())
    }
}

unsafe fn from_limbs(limbs: *const u64, count: usize) -> Result<BigInt> {
    below("the number of limbs", count, MAX_COEFFICIENT_BITS as usize / 64 + 1)?;
    Ok(BigUint::new(array(limbs, count)?.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect()).into())
}

/// Makes `numerator / denominator`. Free it with `eccad_number_free`. `ECCAD_BAD_INPUT` if the denominator is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_from_int64(
    numerator: i64,
    denominator: i64,
    number: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(number, || eccad_number::quotient(&numerator.into(), &denominator.into()))
}

/// Makes a rational, negated if `sign` is negative, from limbs as `mpz_export(limbs, &count, -1, 8, 0, 0, z)` writes
/// them. They are copied. A NULL denominator is 1; a zero one gives `ECCAD_BAD_INPUT`.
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
        let below = if denominator.is_null() { 1.into() } else { from_limbs(denominator, denominator_count)? };
        eccad_number::quotient(&(from_limbs(numerator, numerator_count)? * if sign < 0 { -1 } else { 1 }), &below)
    })
}

/// Makes a rational from decimal text such as "-12", "3/4" or "1.5e-3". `ECCAD_BAD_INPUT` names the place of a fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_parse(text: *const c_char, number: *mut *mut eccad_number) -> eccad_status {
    give_handle(number, || {
        let value = io::read_polynomial(string(text)?, &[], false, &Budget::unlimited())?.as_constant();
        Ok(value.ok_or_else(|| Error::input("expected a number"))?.into())
    })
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
    give_handle(number, || {
        let eccad_poly(ring, poly) = get(poly)?;
        if poly.degrees().len() != 1 {
            return Err(Error::input("expected a polynomial in exactly one variable"));
        }
        let root = get_options(options)?
            .run(|budget| Number::root_of(&poly.to_dense(&vec![0; ring.names.len()], budget)?, index, budget))?;
        Ok(root.ok_or_else(|| Error::input(format!("the polynomial has no real root number {index}")))?.into())
    })
}

/// Frees a number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_free(number: *mut eccad_number) {
    free(number);
}

/// The degree of the minimal polynomial over the rationals, which is 1 exactly for a rational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_degree(number: *const eccad_number, degree: *mut usize) -> eccad_status {
    give(degree, || Ok(if let Number::Irrational(poly, _) = &get(number)?.0 { poly.len() - 1 } else { 1 }))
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
        let poly = match &get(number)?.0 {
            Number::Rational(value) => &[-&value.numerator, value.denominator.clone()][..],
            Number::Irrational(poly, _) => poly,
        };
        Ok(Rational::from(poly[below("exponent", exponent, poly.len())?].clone()).into())
    })
}

/// Which real root of its minimal polynomial the number is, from 1 upwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_root_index(
    number: *const eccad_number,
    options: *const eccad_options,
    index: *mut usize,
) -> eccad_status {
    give(index, || get_options(options)?.run(|budget| get(number)?.0.root_index(budget)))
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
        let (number, value) = (get(number)?, get(number)?.rational()?);
        let [above, below] = number
            .1
            .get_or_init(|| [&value.numerator, &value.denominator].map(|part| part.magnitude().to_u64_digits()));
        put(sign, integer::sign(&value.numerator).into());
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
    [low, high].into_iter().for_each(|out| put_handle(out, None));
    guard(|| {
        require(low).and(require(high))?;
        below("the number of bits", bits as usize, MAX_COEFFICIENT_BITS as usize + 1)?;
        let ends = get_options(options)?.run(|budget| get(number)?.0.interval(bits.into(), budget))?;
        put_handle(low, Some(ends.0.into()));
        put_handle(high, Some(ends.1.into()));
        Ok(())
    })
}

/// Sets `order` to -1, 0 or 1 as `a` is below, equal to or above `b`. The comparison is exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_compare(
    a: *const eccad_number,
    b: *const eccad_number,
    options: *const eccad_options,
    order: *mut c_int,
) -> eccad_status {
    give(order, || Ok(get_options(options)?.run(|budget| get(a)?.0.compare(&get(b)?.0, budget))? as c_int))
}

/// The nearest double, or an infinity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_number_to_double(number: *const eccad_number, value: *mut f64) -> eccad_status {
    give(value, || Ok(get(number)?.0.rounded(&Budget::unlimited())?.to_f64()))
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
    give_text(text, || {
        get_options(options)?.run(|budget| io::write_number(&get(number)?.0, syntax_of(syntax)?, budget))
    })
}
