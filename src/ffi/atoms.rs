//! The atoms beyond polynomial ones, and assumptions.

use std::ffi::c_int;

use super::boundary::{RELATIONS, choose, get_options, give, give_handle, put, put_handle, relation_number, require};
use super::handles::{eccad_expression, eccad_formula, eccad_options, get};
use super::status::{eccad_status, guard};
use crate::api::{Formula, Kind, Quantity};

/// What a formula of `ECCAD_KIND_ATOM` is. Later versions may add more.
#[repr(C)]
pub enum eccad_atom {
    /// For `eccad_formula_atom` or `eccad_formula_sides`. The answers of `eccad_eliminate` have no others.
    ECCAD_ATOM_POLY = 0,
    /// For `eccad_formula_sides`.
    ECCAD_ATOM_EXPRESSIONS = 1,
    /// For `eccad_formula_counted`.
    ECCAD_ATOM_COUNT = 2,
}

/// What a counting quantifier says of the values at which its body holds.
#[repr(C)]
pub enum eccad_quantity {
    ECCAD_EXACTLY = 0,
    ECCAD_INFINITE = 1,
    /// All but finitely many.
    ECCAD_COFINITE = 2,
    /// The empty set is connected too.
    ECCAD_CONNECTED = 3,
}

/// Makes the atom that compares two expressions by an `eccad_relation`. It is false where either is undefined.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_compare_expressions(
    left: *const eccad_expression,
    relation: c_int,
    right: *const eccad_expression,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || {
        let relation = choose("eccad_relation", relation, &RELATIONS)?;
        Formula::comparison(&get(left)?.0, relation, &get(right)?.0).map(eccad_formula)
    })
}

/// Makes "the values of this variable at which `body` holds have an `eccad_quantity`". Only `ECCAD_EXACTLY` reads
/// `number`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_count(
    quantity: c_int,
    number: u64,
    variable: usize,
    body: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || {
        let quantities = [Quantity::Exactly(number), Quantity::Infinite, Quantity::Cofinite, Quantity::Connected];
        get(body)?.0.counted(choose("eccad_quantity", quantity, &quantities)?, variable).map(eccad_formula)
    })
}

/// The `eccad_atom` of a formula. `ECCAD_BAD_INPUT` unless its kind is `ECCAD_KIND_ATOM`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_atom_kind(formula: *const eccad_formula, atom: *mut c_int) -> eccad_status {
    give(atom, || {
        Ok(match get(formula)?.0.atom_kind()? {
            Kind::Comparison => eccad_atom::ECCAD_ATOM_EXPRESSIONS,
            Kind::Counted => eccad_atom::ECCAD_ATOM_COUNT,
            _ => eccad_atom::ECCAD_ATOM_POLY,
        } as c_int)
    })
}

/// A comparison as its `eccad_relation` and two new expressions. `relation` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_sides(
    formula: *const eccad_formula,
    relation: *mut c_int,
    left: *mut *mut eccad_expression,
    right: *mut *mut eccad_expression,
) -> eccad_status {
    put_handle(left, None);
    put_handle(right, None);
    guard(|| {
        require(left).and(require(right))?;
        let (left_side, found, right_side) = get(formula)?.0.sides()?;
        put(relation, relation_number(found));
        put_handle(left, Some(eccad_expression(left_side)));
        put_handle(right, Some(eccad_expression(right_side)));
        Ok(())
    })
}

/// A counting quantifier as the arguments of `eccad_formula_count`. All outputs but the new body may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_counted(
    formula: *const eccad_formula,
    quantity: *mut c_int,
    number: *mut u64,
    variable: *mut usize,
    body: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(body, || {
        let (found, bound, inside) = get(formula)?.0.as_counted()?;
        let (kind, count) = match found {
            Quantity::Exactly(count) => (eccad_quantity::ECCAD_EXACTLY, count),
            Quantity::Infinite => (eccad_quantity::ECCAD_INFINITE, 0),
            Quantity::Cofinite => (eccad_quantity::ECCAD_COFINITE, 0),
            Quantity::Connected => (eccad_quantity::ECCAD_CONNECTED, 0),
        };
        put(quantity, kind as c_int);
        put(number, count);
        put(variable, bound);
        Ok(eccad_formula(inside))
    })
}

/// Makes the same formula with one more assumption. `eccad_eliminate` and `eccad_reduce` then need be right only where
/// that holds, `eccad_evaluate` ignores it, and every other job conjoins it. Formulas made from this one keep it.
/// `ECCAD_BAD_INPUT` if it names a variable that only occurs bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_assume(
    formula: *const eccad_formula,
    assumption: *const eccad_formula,
    options: *const eccad_options,
    result: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(result, || get(formula)?.0.assume(&get(assumption)?.0, &*get_options(options)?).map(eccad_formula))
}

/// A new formula: all that is assumed, by that function or by QEPCAD input. The text of a formula does not show it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_assumption(
    formula: *const eccad_formula,
    assumption: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(assumption, || Ok(eccad_formula(get(formula)?.0.assumption())))
}
