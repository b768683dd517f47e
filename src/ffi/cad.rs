//! A decomposition as a whole.

use std::ffi::{c_int, c_void};

use super::boundary::{METHODS, choose, get_all, get_options, give, give_handle, put, put_handle, window_of};
use super::handles::{
    eccad_cad, eccad_cell, eccad_constraints, eccad_formula, eccad_number, eccad_options, eccad_poly, eccad_ring, free,
    get, name_cell,
};
use super::output::{eccad_write_callback, write_to};
use super::status::eccad_status;
use crate::api::{Decomposition, Origin, below};

/// What a projection factor is a factor of. Later versions may add origins.
#[repr(C)]
pub enum eccad_origin {
    /// An atom or a declared constraint.
    ECCAD_ORIGIN_INPUT = 0,
    ECCAD_ORIGIN_COEFFICIENT = 1,
    ECCAD_ORIGIN_DISCRIMINANT = 2,
    ECCAD_ORIGIN_RESULTANT = 3,
    /// A partial derivative of a polynomial that is nullified somewhere.
    ECCAD_ORIGIN_DERIVATIVE = 4,
    /// Any of these, of polynomials with a quantified variable.
    ECCAD_ORIGIN_ELIMINATION = 5,
    /// An eliminant of several equations, or the norm of a polynomial on their solutions.
    ECCAD_ORIGIN_IDEAL = 6,
}

/// A figure about a decomposition.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_statistic {
    /// Wall-clock time of the call that made it.
    ECCAD_STATISTIC_MICROSECONDS = 0,
    /// Cells of `R^1` to `R^n` together.
    ECCAD_STATISTIC_CELLS = 1,
    /// Projection factors of all levels together.
    ECCAD_STATISTIC_FACTORS = 2,
    /// The highest total degree of a projection factor.
    ECCAD_STATISTIC_MAX_DEGREE = 3,
    /// The bits of the longest coefficient of a projection factor.
    ECCAD_STATISTIC_MAX_BITS = 4,
}

/// By their numbers in `eccad_statistic`.
const STATISTICS: [fn(&Decomposition) -> u64; 5] = [
    |cad| cad.elapsed().as_micros() as u64,
    |cad| cad.counts().into_iter().map(|count| count as u64).sum(),
    |cad| cad.factor_count() as u64,
    |cad| cad.max_factor_degree().into(),
    |cad| cad.max_factor_bits(),
];

/// What `eccad_cad_write` writes, as the command `eccad cells` does.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum eccad_report {
    ECCAD_REPORT_SUMMARY = 0,
    ECCAD_REPORT_SUMMARY_WITH_FACTORS = 1,
    ECCAD_REPORT_JSON = 2,
    ECCAD_REPORT_JSON_TRUE_CELLS = 3,
}

/// Frees a decomposition.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_free(cad: *mut eccad_cad) {
    free(cad);
}

/// A new handle to the ring of its polynomials.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_ring(cad: *const eccad_cad, ring: *mut *mut eccad_ring) -> eccad_status {
    give_handle(ring, || Ok(eccad_ring(get(cad)?.0.ring.clone())))
}

/// The `eccad_method` that was used, which is never `ECCAD_METHOD_AUTO`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_method(cad: *const eccad_cad, method: *mut c_int) -> eccad_status {
    give(method, || {
        let used = get(cad)?.0.method();
        Ok(METHODS.iter().position(|&own| own == used).unwrap_or(0) as c_int)
    })
}

/// The number of levels, `n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_level_count(cad: *const eccad_cad, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(cad)?.0.order().len()))
}

/// The ring's variable at a level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_variable(cad: *const eccad_cad, level: usize, variable: *mut usize) -> eccad_status {
    give(variable, || {
        let order = get(cad)?.0.order();
        Ok(order[below("level", level, order.len())?])
    })
}

/// The number of cells of `R^k`, for `k` from 0 to `n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_cell_count(cad: *const eccad_cad, k: usize, count: *mut usize) -> eccad_status {
    give(count, || get(cad)?.0.count(k))
}

/// A cell of `R^k` by its position, from 0, in the order of the indices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_cell(
    cad: *const eccad_cad,
    k: usize,
    position: usize,
    cell: *mut eccad_cell,
) -> eccad_status {
    give(cell, || Ok(name_cell(get(cad)?.0.cell(k, position)?)))
}

/// The number of cells of `R^n` on which the formula holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_true_cell_count(cad: *const eccad_cad, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(cad)?.0.true_count()))
}

/// One of those cells by its position among them, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_true_cell(
    cad: *const eccad_cad,
    position: usize,
    cell: *mut eccad_cell,
) -> eccad_status {
    give(cell, || Ok(name_cell(get(cad)?.0.true_cell(position)?)))
}

/// The dimension of the set on which the formula holds, or -1 if it is empty. If it is 0, the solutions are finitely
/// many, and are the samples of the true cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_solution_dimension(cad: *const eccad_cad, dimension: *mut c_int) -> eccad_status {
    give(dimension, || Ok(get(cad)?.0.solution_dimension().map_or(-1, |dimension| dimension as c_int)))
}

/// The cell of `R^count` that holds a point, whose coordinates are given by level. `ECCAD_BAD_INPUT` if there are
/// more than `n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_locate(
    cad: *const eccad_cad,
    coordinates: *const *const eccad_number,
    count: usize,
    options: *const eccad_options,
    cell: *mut eccad_cell,
) -> eccad_status {
    give(cell, || {
        let decomposition = &get(cad)?.0;
        // A count that is too large must not be used to read the array.
        decomposition.count(count)?;
        let point = get_all(coordinates, count, |coordinate| &coordinate.0)?;
        Ok(name_cell(decomposition.locate(&point, &*get_options(options)?)?))
    })
}

/// Makes a formula of plain sign conditions that holds exactly on the true cells. If the decomposition's own formula has
/// quantifiers, this eliminates them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_to_formula(
    cad: *const eccad_cad,
    options: *const eccad_options,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get(cad)?.0.to_formula(&*get_options(options)?).map(eccad_formula))
}

/// The number of projection factors whose main variable is at a level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_factor_count(
    cad: *const eccad_cad,
    level: usize,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get(cad)?.0.factors(level)?.len()))
}

/// One projection factor as a new polynomial, its `eccad_origin`, and as new polynomials the factors that it came from:
/// none for the input, an elimination or an ideal, two for a resultant, and otherwise one. A parent that there is not becomes
/// NULL. `origin`, `parent` and `other_parent` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_factor(
    cad: *const eccad_cad,
    level: usize,
    index: usize,
    factor: *mut *mut eccad_poly,
    origin: *mut c_int,
    parent: *mut *mut eccad_poly,
    other_parent: *mut *mut eccad_poly,
) -> eccad_status {
    let parents = [parent, other_parent];
    parents.into_iter().for_each(|out| put_handle(out, None));
    give_handle(factor, || {
        let factor = get(cad)?.0.factor(level, index)?;
        let kind = match factor.origin() {
            Origin::Input => eccad_origin::ECCAD_ORIGIN_INPUT,
            Origin::Coefficient => eccad_origin::ECCAD_ORIGIN_COEFFICIENT,
            Origin::Discriminant => eccad_origin::ECCAD_ORIGIN_DISCRIMINANT,
            Origin::Resultant => eccad_origin::ECCAD_ORIGIN_RESULTANT,
            Origin::Derivative => eccad_origin::ECCAD_ORIGIN_DERIVATIVE,
            Origin::Ideal => eccad_origin::ECCAD_ORIGIN_IDEAL,
            Origin::Elimination => eccad_origin::ECCAD_ORIGIN_ELIMINATION,
        };
        put(origin, kind as c_int);
        for (which, out) in parents.into_iter().enumerate().filter(|(_, out)| !out.is_null()) {
            put_handle(out, factor.parent(which).map(eccad_poly));
        }
        Ok(eccad_poly(factor.polynomial()))
    })
}

/// A new list of the constraints that were declared, or that `ECCAD_METHOD_EC` designated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_constraints(
    cad: *const eccad_cad,
    constraints: *mut *mut eccad_constraints,
) -> eccad_status {
    give_handle(constraints, || Ok(eccad_constraints(get(cad)?.0.constraints().to_vec())))
}

/// The value of an `eccad_statistic`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_statistic(cad: *const eccad_cad, statistic: c_int, value: *mut u64) -> eccad_status {
    give(value, || {
        let cad = &get(cad)?.0;
        Ok(choose("eccad_statistic", statistic, &STATISTICS)?(cad))
    })
}

/// Writes an `eccad_report` piece by piece.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_write(
    cad: *const eccad_cad,
    report: c_int,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    use eccad_report::*;
    let reports =
        [ECCAD_REPORT_SUMMARY, ECCAD_REPORT_SUMMARY_WITH_FACTORS, ECCAD_REPORT_JSON, ECCAD_REPORT_JSON_TRUE_CELLS];
    write_to(write, data, |out| {
        let (decomposition, options) = (&get(cad)?.0, get_options(options)?);
        match choose("eccad_report", report, &reports)? {
            ECCAD_REPORT_SUMMARY => decomposition.write_summary(false, &options, out),
            ECCAD_REPORT_SUMMARY_WITH_FACTORS => decomposition.write_summary(true, &options, out),
            ECCAD_REPORT_JSON => decomposition.write_json(false, &options, out),
            ECCAD_REPORT_JSON_TRUE_CELLS => decomposition.write_json(true, &options, out),
        }
    })
}

/// Writes an SVG picture, with level 0 across. `window` is NULL to fit one, or four numbers: left, right, bottom and top.
/// `ECCAD_BAD_INPUT` unless there are one or two levels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_plot(
    cad: *const eccad_cad,
    window: *const f64,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    write_to(write, data, |out| get(cad)?.0.write_svg(window_of(window)?, &*get_options(options)?, out))
}
