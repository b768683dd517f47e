//! Terms beyond polynomials.

use std::ffi::{c_char, c_int};

use super::boundary::{choose, get_all, get_options, give, give_handle, give_text, put_flags, string};
use super::handles::{eccad_expression, eccad_number, eccad_options, eccad_poly, eccad_ring, free, get};
use super::status::{eccad_status, guard};
use crate::api::{Expression, Operation};

/// The outermost part of an expression, with its operands. Later versions may add operations.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_operation {
    /// None; see `eccad_expression_from_poly` and `eccad_expression_poly`.
    ECCAD_OPERATION_POLY = 0,
    /// One or more.
    ECCAD_OPERATION_SUM = 1,
    /// One or more.
    ECCAD_OPERATION_PRODUCT = 2,
    /// Two. Undefined where the second is zero.
    ECCAD_OPERATION_QUOTIENT = 3,
    /// The base and a rational constant. A power that is not whole is undefined for a negative base, and a negative one
    /// for zero.
    ECCAD_OPERATION_POWER = 4,
    /// One. The real cube root.
    ECCAD_OPERATION_CBRT = 5,
    /// One.
    ECCAD_OPERATION_ABS = 6,
    /// One or more.
    ECCAD_OPERATION_MIN = 7,
    /// One or more.
    ECCAD_OPERATION_MAX = 8,
    /// The coefficients of a polynomial, constant term first; see `eccad_expression_root` and
    /// `eccad_expression_root_index`.
    ECCAD_OPERATION_ROOT = 9,
    /// Two. It is stored as a sum.
    ECCAD_OPERATION_DIFFERENCE = 10,
    /// One. It is stored as a power.
    ECCAD_OPERATION_SQRT = 11,
}

/// By their numbers in `eccad_operation`.
const OPERATIONS: [Operation; 12] = [
    Operation::Polynomial,
    Operation::Sum,
    Operation::Product,
    Operation::Quotient,
    Operation::Power,
    Operation::CubeRoot,
    Operation::Abs,
    Operation::Min,
    Operation::Max,
    Operation::Root,
    Operation::Difference,
    Operation::SquareRoot,
];

/// Reads infix text such as "sqrt(x)/(1 + abs(y))". Free the expression with `eccad_expression_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_parse(
    ring: *const eccad_ring,
    text: *const c_char,
    options: *const eccad_options,
    expression: *mut *mut eccad_expression,
) -> eccad_status {
    give_handle(expression, || {
        Expression::parse_in(&get(ring)?.0, string(text)?, &*get_options(options)?).map(eccad_expression)
    })
}

/// Like `eccad_expression_parse`, but the text's variables form a new ring, as they do for `eccad_formula_parse` without
/// one. `eccad_expression_ring` gives it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_parse_new_ring(
    text: *const c_char,
    options: *const eccad_options,
    expression: *mut *mut eccad_expression,
) -> eccad_status {
    give_handle(expression, || Expression::parse(string(text)?, &*get_options(options)?).map(eccad_expression))
}

/// Makes the expression that is a polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_from_poly(
    poly: *const eccad_poly,
    expression: *mut *mut eccad_expression,
) -> eccad_status {
    give_handle(expression, || Ok(eccad_expression(get(poly)?.0.clone().into())))
}

/// Makes a constant, which may be irrational: a radical for degree 2, and a root beyond that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_from_number(
    ring: *const eccad_ring,
    value: *const eccad_number,
    options: *const eccad_options,
    expression: *mut *mut eccad_expression,
) -> eccad_status {
    give_handle(expression, || {
        Expression::constant(&get(ring)?.0, &get(value)?.0, &*get_options(options)?).map(eccad_expression)
    })
}

/// Applies an `eccad_operation`. The operands are shared, and polynomials among them may be combined. The result is
/// undefined wherever an operand is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_apply(
    operation: c_int,
    operands: *const *const eccad_expression,
    count: usize,
    options: *const eccad_options,
    expression: *mut *mut eccad_expression,
) -> eccad_status {
    give_handle(expression, || {
        let operation = choose("eccad_operation", operation, &OPERATIONS)?;
        let operands = get_all(operands, count, |operand| &operand.0)?;
        Expression::apply(operation, &operands, &*get_options(options)?).map(eccad_expression)
    })
}

/// Makes a real root in one variable, by its number among the distinct ones, from 1 upwards. It is a function of the
/// other variables, and undefined where the polynomial vanishes identically or has fewer roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_root(
    poly: *const eccad_poly,
    variable: usize,
    index: usize,
    options: *const eccad_options,
    expression: *mut *mut eccad_expression,
) -> eccad_status {
    give_handle(expression, || {
        Expression::root(&get(poly)?.0, variable, index, &*get_options(options)?).map(eccad_expression)
    })
}

/// Frees an expression.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_free(expression: *mut eccad_expression) {
    free(expression);
}

/// A new handle to the expression's ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_ring(
    expression: *const eccad_expression,
    ring: *mut *mut eccad_ring,
) -> eccad_status {
    give_handle(ring, || Ok(eccad_ring(get(expression)?.0.ring.clone())))
}

/// Sets an entry for each variable of the ring: 1 if it occurs in the expression, and otherwise 0. `ECCAD_BAD_INPUT` if
/// `capacity` is below the number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_free_variables(
    expression: *const eccad_expression,
    options: *const eccad_options,
    is_free: *mut c_int,
    capacity: usize,
) -> eccad_status {
    guard(|| {
        let expression = &get(expression)?.0;
        put_flags(is_free, capacity, &expression.ring, &expression.free_variables(&*get_options(options)?)?)
    })
}

/// The outermost `eccad_operation`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_operation(
    expression: *const eccad_expression,
    operation: *mut c_int,
) -> eccad_status {
    give(operation, || {
        let found = get(expression)?.0.operation();
        Ok(OPERATIONS.iter().position(|&own| own == found).unwrap_or(0) as c_int)
    })
}

/// The number of operands.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_operand_count(
    expression: *const eccad_expression,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get(expression)?.0.operand_count()))
}

/// A new handle to one operand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_operand(
    expression: *const eccad_expression,
    index: usize,
    operand: *mut *mut eccad_expression,
) -> eccad_status {
    give_handle(operand, || get(expression)?.0.operand(index).map(eccad_expression))
}

/// A new polynomial. `ECCAD_BAD_INPUT` unless the operation is `ECCAD_OPERATION_POLY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_poly(
    expression: *const eccad_expression,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || get(expression)?.0.as_polynomial().map(eccad_poly))
}

/// The number of a root. `ECCAD_BAD_INPUT` unless the operation is `ECCAD_OPERATION_ROOT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_root_index(
    expression: *const eccad_expression,
    index: *mut usize,
) -> eccad_status {
    give(index, || get(expression)?.0.root_index())
}

/// New infix text. Free it with `eccad_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_expression_to_text(
    expression: *const eccad_expression,
    options: *const eccad_options,
    text: *mut *mut c_char,
) -> eccad_status {
    give_text(text, || get(expression)?.0.to_text(&*get_options(options)?))
}
