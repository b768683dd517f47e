//! Building and inspecting formulas.

use std::ffi::{c_char, c_int};

use super::boundary::{
    array, below, choose, free, get, get_all, get_options, give, give_handle, give_text, put, put_array, string,
};
use super::options::eccad_options;
use super::poly::eccad_poly;
use super::ring::{by_name, common, eccad_ring};
use super::status::{eccad_status, guard};
use crate::api::Formula;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Node, Quantifier, Signs};
use crate::io::Syntax;

/// A Boolean combination of polynomial relations, with quantifiers anywhere.
pub struct eccad_formula(pub Formula);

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

const RELATIONS: [Signs; 6] =
    [Signs::EQUAL, Signs::UNEQUAL, Signs::LESS, Signs::AT_MOST, Signs::GREATER, Signs::AT_LEAST];

/// A notation to write in. A formula in any of them reads back.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_syntax {
    ECCAD_SYNTAX_INFIX = 0,
    ECCAD_SYNTAX_SMTLIB = 1,
    ECCAD_SYNTAX_QEPCAD = 2,
}

pub fn syntax_of(syntax: c_int) -> Result<Syntax> {
    choose("eccad_syntax", syntax, &[Syntax::Infix, Syntax::SmtLib, Syntax::Qepcad])
}

/// The outermost part of a formula. Implication and equivalence are stored as NOT, AND and OR. No kind will be
/// added.
#[repr(C)]
pub enum eccad_kind {
    ECCAD_KIND_FALSE = 0,
    ECCAD_KIND_TRUE = 1,
    ECCAD_KIND_ATOM = 2,
    ECCAD_KIND_NOT = 3,
    ECCAD_KIND_AND = 4,
    ECCAD_KIND_OR = 5,
    ECCAD_KIND_EXISTS = 6,
    ECCAD_KIND_FORALL = 7,
}

unsafe fn build(
    operands: &[*const eccad_formula],
    make: impl FnOnce(Vec<Expr>) -> Result<Expr>,
) -> Result<eccad_formula> {
    let operands = get_all(operands.as_ptr(), operands.len())?;
    let ring = common(operands.iter().map(|operand| &operand.0.ring))?.clone();
    Ok(eccad_formula(Formula { ring, expr: make(operands.iter().map(|operand| operand.0.expr.clone()).collect())? }))
}

unsafe fn quantify(
    quantifier: Quantifier,
    variables: *const usize,
    count: usize,
    body: *const eccad_formula,
) -> Result<eccad_formula> {
    let size = get(body)?.0.ring.names.len();
    let variables =
        array(variables, count)?.iter().map(|&variable| below("variable", variable, size)).collect::<Result<_>>()?;
    build(&[body], |body| body[0].quantified(quantifier, variables))
}

unsafe fn parse(ring: *const eccad_ring, bytes: &[u8], options: *const eccad_options) -> Result<eccad_formula> {
    let options = get_options(options)?;
    if ring.is_null() { Formula::parse(bytes, &options) } else { Formula::parse_in(&get(ring)?.0, bytes, &options) }
        .map(eccad_formula)
}

fn operands(formula: &Formula) -> &[Expr] {
    match formula.expr.node() {
        Node::Not(inner) | Node::Quantified(_, _, inner) => std::slice::from_ref(inner),
        Node::Join(_, operands) => operands,
        Node::Constant(_) | Node::Atom(..) | Node::Unspecified => &[],
    }
}

fn bound(formula: &Formula) -> &[usize] {
    if let Node::Quantified(_, variables, _) = formula.expr.node() { variables } else { &[] }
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
    give_handle(formula, || Ok(eccad_formula(Formula { ring: get(ring)?.0.clone(), expr: Expr::constant(truth != 0) })))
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
        let (eccad_poly(ring, left), signs) = (get(left)?, choose("eccad_relation", relation, &RELATIONS)?);
        let ring = common([ring, &get(right)?.0].into_iter())?.clone();
        Ok(eccad_formula(Formula { ring, expr: Expr::atom(left.sub(&get(right)?.1, &Budget::unlimited())?, signs) }))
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
        let (eccad_poly(ring, poly), signs) = (get(poly)?, choose("eccad_relation", relation, &RELATIONS)?);
        Ok(eccad_formula(Formula { ring: ring.clone(), expr: Expr::atom(poly.clone(), signs) }))
    })
}

/// Makes the negation. This and the next six share their operands, in constant time for each, and give
/// `ECCAD_BAD_INPUT` past the limit on nesting.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_not(
    operand: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || build(&[operand], |operands| operands[0].negation()))
}

/// Makes the conjunction of one or more formulas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_and(
    operands: *const *const eccad_formula,
    count: usize,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || build(array(operands, count)?, |operands| Expr::join(Connective::And, operands)))
}

/// Makes the disjunction of one or more formulas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_or(
    operands: *const *const eccad_formula,
    count: usize,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || build(array(operands, count)?, |operands| Expr::join(Connective::Or, operands)))
}

/// Makes "if `a` then `b`".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_implies(
    a: *const eccad_formula,
    b: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || build(&[a, b], |operands| operands[0].implies(&operands[1])))
}

/// Makes "`a` exactly if `b`".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_iff(
    a: *const eccad_formula,
    b: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || build(&[a, b], |operands| operands[0].iff(&operands[1])))
}

/// Makes "there exist values of these variables for which `body` holds".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_exists(
    variables: *const usize,
    count: usize,
    body: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || quantify(Quantifier::Exists, variables, count, body))
}

/// Makes "for all values of these variables `body` holds".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_forall(
    variables: *const usize,
    count: usize,
    body: *const eccad_formula,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || quantify(Quantifier::Forall, variables, count, body))
}

/// Makes the same formula in another ring, matching variables by name. `ECCAD_BAD_INPUT` if one that occurs is missing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_to_ring(
    formula: *const eccad_formula,
    ring: *const eccad_ring,
    options: *const eccad_options,
    result: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(result, || {
        let (Formula { ring: from, expr }, to) = (&get(formula)?.0, &get(ring)?.0);
        let expr = get_options(options)?
            .run(|budget| expr.renamed(&|variable| by_name(from, to, variable), &mut Default::default(), budget))?;
        Ok(eccad_formula(Formula { ring: to.clone(), expr }))
    })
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
        let free = get_options(options)?.run(|budget| formula.free_variables(budget))?;
        put_array(
            is_free,
            capacity,
            &(0..formula.ring.names.len()).map(|variable| free.contains(&variable).into()).collect::<Vec<_>>(),
        )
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
    give_handle(ring, || Ok(get(formula)?.0.ring.clone().into()))
}

/// The `eccad_kind` of the formula.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_kind(formula: *const eccad_formula, kind: *mut c_int) -> eccad_status {
    give(kind, || {
        Ok(match get(formula)?.0.expr.node() {
            Node::Constant(false) => eccad_kind::ECCAD_KIND_FALSE,
            Node::Constant(true) | Node::Unspecified => eccad_kind::ECCAD_KIND_TRUE,
            Node::Atom(..) => eccad_kind::ECCAD_KIND_ATOM,
            Node::Not(_) => eccad_kind::ECCAD_KIND_NOT,
            Node::Join(Connective::And, _) => eccad_kind::ECCAD_KIND_AND,
            Node::Join(Connective::Or, _) => eccad_kind::ECCAD_KIND_OR,
            Node::Quantified(Quantifier::Exists, ..) => eccad_kind::ECCAD_KIND_EXISTS,
            Node::Quantified(Quantifier::Forall, ..) => eccad_kind::ECCAD_KIND_FORALL,
        } as c_int)
    })
}

/// An atom as the `eccad_relation` in which a new polynomial stands to zero. `relation` may be NULL. `ECCAD_BAD_INPUT`
/// for any other kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_atom(
    formula: *const eccad_formula,
    relation: *mut c_int,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || {
        let Formula { ring, expr } = &get(formula)?.0;
        let Node::Atom(poly, signs) = expr.node() else { return Err(Error::input("the formula is not an atom")) };
        put(relation, RELATIONS.iter().position(|own| own == signs).unwrap_or(0) as c_int);
        Ok(eccad_poly(ring.clone(), poly.clone()))
    })
}

/// The number of operands: 0 for a constant or an atom, 1 for a negation or a quantifier.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_operand_count(formula: *const eccad_formula, count: *mut usize) -> eccad_status {
    give(count, || Ok(operands(&get(formula)?.0).len()))
}

/// A new handle to one operand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_operand(
    formula: *const eccad_formula,
    index: usize,
    operand: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(operand, || {
        let (formula, all) = (&get(formula)?.0, operands(&get(formula)?.0));
        Ok(eccad_formula(Formula {
            ring: formula.ring.clone(),
            expr: all[below("operand", index, all.len())?].clone(),
        }))
    })
}

/// The number of variables that a quantifier binds; 0 for any other kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_bound_count(formula: *const eccad_formula, count: *mut usize) -> eccad_status {
    give(count, || Ok(bound(&get(formula)?.0).len()))
}

/// One of the variables that a quantifier binds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_bound(
    formula: *const eccad_formula,
    index: usize,
    variable: *mut usize,
) -> eccad_status {
    give(variable, || {
        get(formula)
            .map(|formula| bound(&formula.0))
            .and_then(|all| Ok(all[below("bound variable", index, all.len())?]))
    })
}

/// New text in an `eccad_syntax`. Free it with `eccad_text_free`. `ECCAD_BAD_INPUT` if a name cannot be written in it,
/// or for a quantifier in QEPCAD syntax.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_formula_to_text(
    formula: *const eccad_formula,
    syntax: c_int,
    options: *const eccad_options,
    text: *mut *mut c_char,
) -> eccad_status {
    give_text(text, || get(formula)?.0.to_text(syntax_of(syntax)?, &*get_options(options)?))
}
