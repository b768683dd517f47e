//! The jobs: decomposing, solving, eliminating, optimising and listing constraints.

use std::ffi::c_int;

use super::boundary::{get_all, get_options, give, give_handle, put, put_array, put_handle, require};
use super::handles::{
    eccad_cad, eccad_constraints, eccad_expression, eccad_formula, eccad_number, eccad_options, eccad_poly, eccad_ring,
    eccad_witness, free, get,
};
use super::status::eccad_status;
use crate::api::{Decomposition, Expression, Formula, Optimum, Options, below, unsat_core};
use crate::error::{Error, Result};

/// Decomposes the space of the ring's variables, leaving out those that only occur bound. Free the result with
/// `eccad_cad_free`. `ECCAD_BAD_INPUT` for a faulty order or constraint; `ECCAD_NOT_WELL_ORIENTED` under
/// `ECCAD_METHOD_EC`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_decompose(
    formula: *const eccad_formula,
    options: *const eccad_options,
    cad: *mut *mut eccad_cad,
) -> eccad_status {
    give_handle(cad, || get(formula)?.0.decompose(&*get_options(options)?).map(eccad_cad))
}

/// Makes a decomposition on whose cells each polynomial has one sign, whatever method and constraints the options have.
/// Every cell is true. Free it with `eccad_cad_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_decompose_polys(
    ring: *const eccad_ring,
    polys: *const *const eccad_poly,
    count: usize,
    options: *const eccad_options,
    cad: *mut *mut eccad_cad,
) -> eccad_status {
    give_handle(cad, || {
        let polys = get_all(polys, count, |poly| &poly.0)?;
        Decomposition::for_signs(&get(ring)?.0, polys, &*get_options(options)?).map(eccad_cad)
    })
}

/// Makes an equivalent formula of plain sign conditions, in the same ring, where the eliminated variables are now
/// unused; `eccad_formula_to_ring` can drop them. One without quantifiers is simplified.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_eliminate(
    formula: *const eccad_formula,
    options: *const eccad_options,
    result: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(result, || get(formula)?.0.eliminate(&*get_options(options)?).map(eccad_formula))
}

/// Makes an equivalent formula in solved form, such as `-1 <= x <= 1 and -sqrt(1 - x^2) <= y <= sqrt(1 - x^2)`. It has only
/// AND, OR, and atoms with a variable on one side and an expression in the lower variables on the other. The order is the
/// ring's unless the options set one. If `open` is not 0, only the cells of full dimension are found: the result is right
/// up to a set of lower dimension, and gives the limits of a multiple integral.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_reduce(
    formula: *const eccad_formula,
    open: c_int,
    options: *const eccad_options,
    result: *mut *mut eccad_formula,
) -> eccad_status {
    let reduce = if open == 0 { Formula::reduce } else { Formula::reduce_open };
    give_handle(result, || reduce(&get(formula)?.0, &*get_options(options)?).map(eccad_formula))
}

/// How an objective behaves at its better end.
#[repr(C)]
pub enum eccad_optimum {
    /// There is a value, and a point that has it.
    ECCAD_ATTAINED = 0,
    /// There is a value, but no point has it.
    ECCAD_APPROACHED = 1,
    ECCAD_UNBOUNDED = 2,
    /// The formula holds nowhere that the objective is defined.
    ECCAD_INFEASIBLE = 3,
}

/// Finds the infimum of an objective over the points where it is defined and the formula holds, and sets `optimum` to an
/// `eccad_optimum`. Unless they are NULL, `value` and `point` get new handles, or NULL if there is no such thing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_minimize(
    formula: *const eccad_formula,
    objective: *const eccad_expression,
    options: *const eccad_options,
    optimum: *mut c_int,
    value: *mut *mut eccad_number,
    point: *mut *mut eccad_witness,
) -> eccad_status {
    optimise(Formula::minimize_expression, formula, objective, options, optimum, value, point)
}

/// Like `eccad_minimize`, for the supremum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_maximize(
    formula: *const eccad_formula,
    objective: *const eccad_expression,
    options: *const eccad_options,
    optimum: *mut c_int,
    value: *mut *mut eccad_number,
    point: *mut *mut eccad_witness,
) -> eccad_status {
    optimise(Formula::maximize_expression, formula, objective, options, optimum, value, point)
}

unsafe fn optimise(
    job: fn(&Formula, &Expression, &Options) -> Result<Optimum>,
    formula: *const eccad_formula,
    objective: *const eccad_expression,
    options: *const eccad_options,
    optimum: *mut c_int,
    value: *mut *mut eccad_number,
    point: *mut *mut eccad_witness,
) -> eccad_status {
    put_handle(value, None);
    put_handle(point, None);
    give(optimum, || {
        let (formula, objective) = (&get(formula)?.0, &get(objective)?.0);
        let found = job(formula, objective, &*get_options(options)?)?;
        put_handle(value, found.value().cloned().map(eccad_number::from));
        Ok(match found {
            Optimum::Attained(_, witness) => {
                put_handle(point, Some(eccad_witness(witness)));
                eccad_optimum::ECCAD_ATTAINED
            }
            Optimum::Approached(_) => eccad_optimum::ECCAD_APPROACHED,
            Optimum::Unbounded => eccad_optimum::ECCAD_UNBOUNDED,
            Optimum::Infeasible => eccad_optimum::ECCAD_INFEASIBLE,
        } as c_int)
    })
}

/// Sets `satisfiable` to 1 if the formula holds for some values of its free variables, and to 0 if not; for a closed
/// formula that is its truth. Unless `witness` is NULL it gets such values, or NULL. Free them with `eccad_witness_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_solve(
    formula: *const eccad_formula,
    options: *const eccad_options,
    satisfiable: *mut c_int,
    witness: *mut *mut eccad_witness,
) -> eccad_status {
    put_handle(witness, None);
    give(satisfiable, || {
        let found = get(formula)?.0.solve(&*get_options(options)?)?;
        let answer = found.is_some().into();
        put_handle(witness, found.map(eccad_witness));
        Ok(answer)
    })
}

/// Finds formulas that cannot hold together, but can once any of them is left out. Writes their indices, ascending, to
/// `core`, which must have room for `count`, and their number to `size`. That is 0 exactly if all the formulas can hold
/// together. Variables are matched by name, so the rings may differ. The limits cover the whole call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_unsat_core(
    formulas: *const *const eccad_formula,
    count: usize,
    options: *const eccad_options,
    core: *mut usize,
    size: *mut usize,
) -> eccad_status {
    give(size, || {
        let formulas = get_all(formulas, count, |formula| &formula.0)?;
        if count > 0 {
            require(core)?;
        }
        let indices = unsat_core(formulas, &*get_options(options)?)?.unwrap_or_default();
        put_array(core, count, &indices)?;
        Ok(indices.len())
    })
}

/// Sets `truth` to 1 if the formula holds at a point, and to 0 if not. `ECCAD_BAD_INPUT` unless there is a value for each
/// variable of the ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_evaluate(
    formula: *const eccad_formula,
    values: *const *const eccad_number,
    count: usize,
    options: *const eccad_options,
    truth: *mut c_int,
) -> eccad_status {
    give(truth, || {
        let formula = &get(formula)?.0;
        if count != formula.ring.len() {
            return Err(Error::input(format!("expected {} values, found {count}", formula.ring.len())));
        }
        Ok(formula.holds_at(&get_all(values, count, |value| &value.0)?, &*get_options(options)?)?.into())
    })
}

/// Lists the primitive constraints that the formula states or that resultants imply, from the lowest main variable up
/// and cheapest first. Any choice of one for each variable can be declared. Free the list with `eccad_constraints_free`.
/// `ECCAD_BAD_INPUT` if the formula has quantifiers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_find_constraints(
    formula: *const eccad_formula,
    options: *const eccad_options,
    constraints: *mut *mut eccad_constraints,
) -> eccad_status {
    give_handle(constraints, || get(formula)?.0.find_constraints(&*get_options(options)?).map(eccad_constraints))
}

/// The length of the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_constraints_count(
    constraints: *const eccad_constraints,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get(constraints)?.0.len()))
}

/// One entry: its main variable, unless `variable` is NULL, and a new polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_constraints_get(
    constraints: *const eccad_constraints,
    index: usize,
    variable: *mut usize,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || {
        let eccad_constraints(all) = get(constraints)?;
        let (main, poly) = &all[below("constraint", index, all.len())?];
        put(variable, *main);
        Ok(eccad_poly(poly.clone()))
    })
}

/// Frees a list of constraints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_constraints_free(constraints: *mut eccad_constraints) {
    free(constraints);
}
