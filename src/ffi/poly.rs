//! Polynomials.

use std::ffi::{c_char, c_int};
use std::sync::Arc;

use super::boundary::{array, below, free, get, get_all, get_options, give, give_handle, give_text, put_array, string};
use super::formula::syntax_of;
use super::number::eccad_number;
use super::options::eccad_options;
use super::ring::{by_name, common, eccad_ring};
use super::status::eccad_status;
use crate::api::Ring;
use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::Result;
use crate::io::{self, Writer};
use crate::limits::MAX_TERMS;
use crate::poly::{Monomial, Sparse};

/// A polynomial with rational coefficients in the variables of a ring.
pub struct eccad_poly(pub Arc<Ring>, pub Sparse);

unsafe fn from_terms(
    ring: *const eccad_ring,
    count: usize,
    exponents: *const u32,
    coefficient: impl Fn(usize) -> Result<Rational>,
) -> Result<eccad_poly> {
    let (ring, budget) = (&get(ring)?.0, Budget::unlimited());
    let width = ring.names.len();
    let exponents = array(exponents, below("the number of terms", count, MAX_TERMS + 1)? * width)?;
    let term = |index: usize| {
        let powers =
            exponents[index * width..][..width].iter().enumerate().rev().filter(|(_, exponent)| **exponent > 0);
        let (monomial, value): (Monomial, _) =
            (powers.map(|(variable, &exponent)| (variable as u32, exponent)).collect(), coefficient(index)?);
        Sparse::new(vec![(monomial, value.numerator)], value.denominator, &budget)
    };
    Ok(eccad_poly(ring.clone(), Sparse::sum((0..count).map(term).collect::<Result<_>>()?, &budget)?))
}

unsafe fn binary(
    a: *const eccad_poly,
    b: *const eccad_poly,
    budget: &Budget,
    operation: fn(&Sparse, &Sparse, &Budget) -> Result<Sparse>,
) -> Result<eccad_poly> {
    let (a, b) = (get(a)?, get(b)?);
    Ok(eccad_poly(common([&a.0, &b.0].into_iter())?.clone(), operation(&a.1, &b.1, budget)?))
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
    give_handle(poly, || {
        let (ring, text) = (&get(ring)?.0, io::decode(string(text)?.as_bytes())?);
        Ok(eccad_poly(
            ring.clone(),
            get_options(options)?.run(|budget| io::read_polynomial(&text, &ring.names, false, budget))?,
        ))
    })
}

/// Makes the polynomial that is one variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_variable(
    ring: *const eccad_ring,
    variable: usize,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || {
        get(ring).and_then(|ring| {
            Ok(eccad_poly(ring.0.clone(), Sparse::variable(below("variable", variable, ring.0.names.len())?)))
        })
    })
}

/// Makes a constant. `ECCAD_BAD_INPUT` if the value is irrational.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_constant(
    ring: *const eccad_ring,
    value: *const eccad_number,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || {
        from_terms(ring, 1, vec![0; get(ring)?.0.names.len()].as_ptr(), |_| get(value)?.rational().cloned())
    })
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
    give_handle(poly, || {
        from_terms(ring, count, exponents, |index| get(array(coefficients, count)?[index])?.rational().cloned())
    })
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
    give_handle(poly, || {
        from_terms(ring, count, exponents, |index| {
            Ok(num_bigint::BigInt::from(array(coefficients, count)?[index]).into())
        })
    })
}

/// Makes the sum of one or more polynomials, in time that is about linear in their terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_sum(
    parts: *const *const eccad_poly,
    count: usize,
    sum: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(sum, || {
        let parts = get_all(parts, count)?;
        let ring = common(parts.iter().map(|part| &part.0))?.clone();
        Ok(eccad_poly(ring, Sparse::sum(parts.iter().map(|part| part.1.clone()).collect(), &Budget::unlimited())?))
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
    give_handle(difference, || binary(a, b, &Budget::unlimited(), Sparse::sub))
}

/// Makes `a * b`. `ECCAD_BAD_INPUT` if the product is past a limit on size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_mul(
    a: *const eccad_poly,
    b: *const eccad_poly,
    options: *const eccad_options,
    product: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(product, || get_options(options)?.run(|budget| binary(a, b, budget, Sparse::mul)))
}

/// Makes `base ^ exponent`. `ECCAD_BAD_INPUT` if the power is past a limit on size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_pow(
    base: *const eccad_poly,
    exponent: u32,
    options: *const eccad_options,
    power: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(power, || {
        get(base).and_then(|base| {
            Ok(eccad_poly(base.0.clone(), get_options(options)?.run(|budget| base.1.pow(exponent.into(), budget))?))
        })
    })
}

/// Makes the same polynomial in another ring, matching variables by name. `ECCAD_BAD_INPUT` if one that occurs is missing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_to_ring(
    poly: *const eccad_poly,
    ring: *const eccad_ring,
    result: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(result, || {
        let (eccad_poly(from, poly), to) = (get(poly)?, &get(ring)?.0);
        Ok(eccad_poly(to.clone(), poly.try_renamed(|variable| by_name(from, to, variable))?))
    })
}

/// Frees a polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_free(poly: *mut eccad_poly) {
    free(poly);
}

/// A new handle to the polynomial's ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_ring(poly: *const eccad_poly, ring: *mut *mut eccad_ring) -> eccad_status {
    give_handle(ring, || Ok(get(poly)?.0.clone().into()))
}

/// The number of terms; 0 for the zero polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_poly_term_count(poly: *const eccad_poly, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(poly)?.1.terms().len()))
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
        let eccad_poly(ring, poly) = get(poly)?;
        let ((monomial, value), mut row) =
            (&poly.terms()[below("term", index, poly.terms().len())?], vec![0; ring.names.len()]);
        monomial.iter().for_each(|&(variable, exponent)| row[variable as usize] = exponent);
        put_array(exponents, capacity, &row)?;
        eccad_number::quotient(value, poly.denominator())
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
    give_text(text, || {
        get_options(options)?.run(|budget| {
            Writer::new(&get(poly)?.0.names, syntax_of(syntax)?).checked_polynomial(&get(poly)?.1, budget)
        })
    })
}
