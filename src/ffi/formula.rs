//! Building and inspecting formulas.

use std::ffi::{c_char, c_int};

use super::boundary::{
    RELATIONS, array, choose, get_all, get_options, give, give_handle, give_text, put, put_flags, relation_number,
    string, syntax_of,
};
use super::handles::{eccad_formula, eccad_options, eccad_poly, eccad_ring, free, get};
use super::status::{eccad_status, guard};
use crate::api::{Formula, Kind, below};
use crate::error::Result;

/// How two polynomials compare.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_relation {
    ECCAD_EQ = 0,
    ECCAD_NE = 1,
    ECCAD_LT = 2,
    ECCAD_LE = 3,
    ECCAD_GT = 4,
    ECCAD_GE = 5,
}

/// A notation to write in. A formula in any of them reads back.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_syntax {
    ECCAD_SYNTAX_INFIX = 0,
    ECCAD_SYNTAX_SMTLIB = 1,
    ECCAD_SYNTAX_QEPCAD = 2,
}

/// The outermost part of a formula. Implication and equivalence are stored as NOT, AND and OR. No kind will be
/// added.
#[repr(C)]
pub enum eccad_kind {
    ECCAD_KIND_FALSE = 0,
    ECCAD_KIND_TRUE = 1,
    /// `eccad_formula_atom_kind` tells which.
    ECCAD_KIND_ATOM = 2,
    ECCAD_KIND_NOT = 3,
    ECCAD_KIND_AND = 4,
    ECCAD_KIND_OR = 5,
    ECCAD_KIND_EXISTS = 6,
    ECCAD_KIND_FORALL = 7,
}

unsafe fn parse(ring: *const eccad_ring, bytes: &[u8], options: *const eccad_options) -> Result<eccad_formula> {
    let options = get_options(options)?;
    if ring.is_null() {
        return Formula::parse(bytes, &options).map(eccad_formula);
    }
    Formula::parse_in(&get(ring)?.0, bytes, &options).map(eccad_formula)
}

/// Reads infix, QEPCAD or SMT-LIB text; the format is told from the content. With a NULL ring, the text's variables
/// form a new one, whose order only QEPCAD input fixes; SMT-LIB may add bound variables to it. A given ring must hold
/// every variable, and overrides the text's order. Free the formula with `eccad_formula_free`. `ECCAD_BAD_INPUT` names
/// the line, column and cause of a fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_parse(
    ring: *const eccad_ring,
    text: *const c_char,
    options: *const eccad_options,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || parse(ring, string(text)?.as_bytes(), options))
}

/// Like `eccad_formula_parse`, for the contents of a file in UTF-8, UTF-16 or UTF-32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_parse_bytes(
    ring: *const eccad_ring,
    bytes: *const c_char,
    length: usize,
    options: *const eccad_options,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || parse(ring, array(bytes.cast(), length)?, options))
}

/// Makes false if `truth` is 0, and true otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_constant(
    ring: *const eccad_ring,
    truth: c_int,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || Ok(eccad_formula(Formula::constant(&get(ring)?.0, truth != 0))))
}

/// Makes the atom that compares two polynomials by an `eccad_relation`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_compare(
    left: *const eccad_poly,
    relation: c_int,
    right: *const eccad_poly,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || {
        let relation = choose("eccad_relation", relation, &RELATIONS)?;
        let difference = get(left)?.0.brief_difference(&get(right)?.0)?;
        Ok(eccad_formula(Formula::atom(difference, relation)))
    })
}

/// Makes the atom that compares a polynomial with zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_compare_zero(
    poly: *const eccad_poly,
    relation: c_int,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || {
        let relation = choose("eccad_relation", relation, &RELATIONS)?;
        Ok(eccad_formula(Formula::atom(get(poly)?.0.clone(), relation)))
    })
}

/// Makes the negation. This and the next six share their operands, in constant time for each, and give
/// `ECCAD_BAD_INPUT` past the limit on nesting.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_not(
    operand: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get(operand)?.0.negation().map(eccad_formula))
}

/// Makes the conjunction of one or more formulas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_and(
    operands: *const *const eccad_formula,
    count: usize,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || Formula::conjunction(get_all(operands, count, |operand| &operand.0)?).map(eccad_formula))
}

/// Makes the disjunction of one or more formulas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_or(
    operands: *const *const eccad_formula,
    count: usize,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || Formula::disjunction(get_all(operands, count, |operand| &operand.0)?).map(eccad_formula))
}

/// Makes "if `a` then `b`".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_implies(
    a: *const eccad_formula,
    b: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get(a)?.0.implies(&get(b)?.0).map(eccad_formula))
}

/// Makes "`a` exactly if `b`".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_iff(
    a: *const eccad_formula,
    b: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get(a)?.0.iff(&get(b)?.0).map(eccad_formula))
}

/// Makes "there exist values of these variables for which `body` holds".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_exists(
    variables: *const usize,
    count: usize,
    body: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get(body)?.0.exists(array(variables, count)?).map(eccad_formula))
}

/// Makes "for all values of these variables `body` holds".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_forall(
    variables: *const usize,
    count: usize,
    body: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get(body)?.0.forall(array(variables, count)?).map(eccad_formula))
}

/// Makes the same formula in another ring, matching variables by name. `ECCAD_BAD_INPUT` if one that occurs is missing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_to_ring(
    formula: *const eccad_formula,
    ring: *const eccad_ring,
    options: *const eccad_options,
    result: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(result, || get(formula)?.0.to_ring(&get(ring)?.0, &*get_options(options)?).map(eccad_formula))
}

/// Sets an entry for each variable of the ring: 0 if it only occurs bound, and otherwise 1. Those with 1 span the space
/// that is decomposed. `ECCAD_BAD_INPUT` if `capacity` is below the number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_free_variables(
    formula: *const eccad_formula,
    options: *const eccad_options,
    is_free: *mut c_int,
    capacity: usize,
) -> eccad_status {
    guard(|| {
        let formula = &get(formula)?.0;
        put_flags(is_free, capacity, &formula.ring, &formula.free_variables(&*get_options(options)?)?)
    })
}

/// Frees a formula.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_free(formula: *mut eccad_formula) {
    free(formula);
}

/// A new handle to the formula's ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_ring(formula: *const eccad_formula, ring: *mut *mut eccad_ring) -> eccad_status {
    give_handle(ring, || Ok(eccad_ring(get(formula)?.0.ring.clone())))
}

/// The `eccad_kind` of the formula.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_kind(formula: *const eccad_formula, kind: *mut c_int) -> eccad_status {
    give(kind, || {
        Ok(match get(formula)?.0.kind() {
            Kind::False => eccad_kind::ECCAD_KIND_FALSE,
            Kind::True => eccad_kind::ECCAD_KIND_TRUE,
            Kind::Atom | Kind::Comparison | Kind::Counted => eccad_kind::ECCAD_KIND_ATOM,
            Kind::Not => eccad_kind::ECCAD_KIND_NOT,
            Kind::And => eccad_kind::ECCAD_KIND_AND,
            Kind::Or => eccad_kind::ECCAD_KIND_OR,
            Kind::Exists => eccad_kind::ECCAD_KIND_EXISTS,
            Kind::Forall => eccad_kind::ECCAD_KIND_FORALL,
        } as c_int)
    })
}

/// An atom as the `eccad_relation` in which a new polynomial stands to zero. `relation` may be NULL. `ECCAD_BAD_INPUT`
/// for any other kind, and for an atom that is not `ECCAD_ATOM_POLY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_atom(
    formula: *const eccad_formula,
    relation: *mut c_int,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || {
        let (polynomial, found) = get(formula)?.0.as_atom()?;
        put(relation, relation_number(found));
        Ok(eccad_poly(polynomial))
    })
}

/// The number of operands: 0 for a constant or an atom, 1 for a negation or a quantifier.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_operand_count(formula: *const eccad_formula, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(formula)?.0.operand_count()))
}

/// A new handle to one operand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_operand(
    formula: *const eccad_formula,
    index: usize,
    operand: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(operand, || get(formula)?.0.operand(index).map(eccad_formula))
}

/// The number of variables that a quantifier binds; 0 for any other kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_bound_count(formula: *const eccad_formula, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(formula)?.0.bound_variables().len()))
}

/// One of the variables that a quantifier binds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_bound(
    formula: *const eccad_formula,
    index: usize,
    variable: *mut usize,
) -> eccad_status {
    give(variable, || {
        let bound = get(formula)?.0.bound_variables();
        Ok(bound[below("bound variable", index, bound.len())?])
    })
}

/// New text in an `eccad_syntax`. Free it with `eccad_text_free`. `ECCAD_BAD_INPUT` if a name cannot be written in it,
/// or for a quantifier in QEPCAD syntax. Only infix has expressions and counting quantifiers, so the other syntaxes get an
/// equivalent formula without them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_to_text(
    formula: *const eccad_formula,
    syntax: c_int,
    options: *const eccad_options,
    text: *mut *mut c_char,
) -> eccad_status {
    give_text(text, || get(formula)?.0.to_text(syntax_of(syntax)?, &*get_options(options)?))
}
