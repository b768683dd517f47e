//! A decomposition as a whole.

use std::ffi::{c_int, c_void};

use super::boundary::{array, below, choose, free, get, get_all, get_options, give, give_handle, put, put_handle};
use super::cell::{eccad_cell, encode};
use super::jobs::{eccad_constraints, eccad_write_callback, write_to};
use super::number::eccad_number;
use super::options::{METHODS, eccad_options};
use super::poly::eccad_poly;
use super::ring::eccad_ring;
use super::status::eccad_status;
use crate::api::Decomposition;
use crate::cad::{CellId, Origin};
use crate::error::{Error, Result};
use crate::poly::Id;

/// A decomposition of `R^n`, with those that it induces of each `R^k`. A level is a position in its variable order,
/// from 0 for the lowest variable.
pub struct eccad_cad(pub Decomposition);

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

/// What `eccad_cad_write` writes, as the command `eccad cells` does.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_report {
    ECCAD_REPORT_SUMMARY = 0,
    ECCAD_REPORT_SUMMARY_WITH_FACTORS = 1,
    ECCAD_REPORT_JSON = 2,
    ECCAD_REPORT_JSON_TRUE_CELLS = 3,
}

impl eccad_cad {
    pub fn poly(&self, id: Id) -> eccad_poly {
        eccad_poly(self.0.ring.clone(), self.0.cad.polynomial(id))
    }

    fn factors(&self, level: usize) -> Result<&[(Id, Origin)]> {
        let cad = &self.0.cad;
        let start = |level: usize| cad.factors.partition_point(|factor| cad.store.level(factor.0) < level);
        Ok(&cad.factors[start(below("level", level, cad.variables.len())?)..start(level + 1)])
    }

    fn count(&self, k: usize) -> Result<usize> {
        Ok(self.0.cad.tree.count(below("the dimension", k, self.0.cad.variables.len() + 1)?))
    }
}

/// Frees a decomposition.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_free(cad: *mut eccad_cad) {
    free(cad);
}

/// A new handle to the ring of its polynomials.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_ring(cad: *const eccad_cad, ring: *mut *mut eccad_ring) -> eccad_status {
    give_handle(ring, || Ok(get(cad)?.0.ring.clone().into()))
}

/// The `eccad_method` that was used, which is never `ECCAD_METHOD_AUTO`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_method(cad: *const eccad_cad, method: *mut c_int) -> eccad_status {
    give(method, || get(cad).map(|cad| METHODS.iter().position(|&own| own == cad.0.method()).unwrap_or(0) as c_int))
}

/// The number of levels, `n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_level_count(cad: *const eccad_cad, count: *mut usize) -> eccad_status {
    give(count, || Ok(get(cad)?.0.cad.variables.len()))
}

/// The ring's variable at a level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_variable(cad: *const eccad_cad, level: usize, variable: *mut usize) -> eccad_status {
    give(variable, || {
        get(cad).map(|cad| &cad.0.cad.variables).and_then(|all| Ok(all[below("level", level, all.len())?]))
    })
}

/// The number of cells of `R^k`, for `k` from 0 to `n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_cell_count(cad: *const eccad_cad, k: usize, count: *mut usize) -> eccad_status {
    give(count, || get(cad)?.count(k))
}

/// A cell of `R^k` by its position, from 0, in the order of the indices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_cell(
    cad: *const eccad_cad,
    k: usize,
    position: usize,
    cell: *mut eccad_cell,
) -> eccad_status {
    give(cell, || Ok(encode(cad, CellId { dimension: k, number: below("cell", position, get(cad)?.count(k)?)? })))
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
    give(cell, || {
        let (dimension, all) = (get(cad)?.0.cad.variables.len(), get(cad)?.0.true_cells());
        Ok(encode(cad, CellId { dimension, number: all[below("true cell", position, all.len())?] as usize }))
    })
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
        get(cad)?.count(count)?;
        let (owner, point) = (&get(cad)?.0, get_all(coordinates, count)?.iter().map(|x| &x.0).collect::<Vec<_>>());
        owner.answer(&*get_options(options)?, |budget| owner.cad.locate(&point, budget)).map(|found| encode(cad, found))
    })
}

/// The number of projection factors whose main variable is at a level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_factor_count(
    cad: *const eccad_cad,
    level: usize,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get(cad)?.factors(level)?.len()))
}

/// One projection factor as a new polynomial, its `eccad_origin`, and as new polynomials the factors that it came from:
/// none for the input or an elimination, two for a resultant, and otherwise one. A parent that there is not becomes NULL. `origin`,
/// `parent` and `other_parent` may be NULL.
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
    [parent, other_parent].into_iter().for_each(|out| put_handle(out, None));
    give_handle(factor, || {
        let (cad, all) = (get(cad)?, get(cad)?.factors(level)?);
        let (id, source) = all[below("factor", index, all.len())?];
        let (kind, first, second) = match source {
            Origin::Input => (eccad_origin::ECCAD_ORIGIN_INPUT, None, None),
            Origin::Elimination => (eccad_origin::ECCAD_ORIGIN_ELIMINATION, None, None),
            Origin::Coefficient(of) => (eccad_origin::ECCAD_ORIGIN_COEFFICIENT, Some(of), None),
            Origin::Discriminant(of) => (eccad_origin::ECCAD_ORIGIN_DISCRIMINANT, Some(of), None),
            Origin::Resultant(a, b) => (eccad_origin::ECCAD_ORIGIN_RESULTANT, Some(a), Some(b)),
            Origin::Derivative(of) => (eccad_origin::ECCAD_ORIGIN_DERIVATIVE, Some(of), None),
        };
        put(origin, kind as c_int);
        put_handle(parent, first.map(|id| cad.poly(id)));
        put_handle(other_parent, second.map(|id| cad.poly(id)));
        Ok(cad.poly(id))
    })
}

/// A new list of the constraints that were declared, or that `ECCAD_METHOD_EC` designated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_constraints(
    cad: *const eccad_cad,
    constraints: *mut *mut eccad_constraints,
) -> eccad_status {
    give_handle(constraints, || {
        get(cad).and_then(|cad| Ok(eccad_constraints(cad.0.ring.clone(), cad.0.cad.constraint_polynomials()?)))
    })
}

/// The value of an `eccad_statistic`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_statistic(cad: *const eccad_cad, statistic: c_int, value: *mut u64) -> eccad_status {
    give(value, || {
        let Decomposition { cad, elapsed, .. } = &get(cad)?.0;
        let ranks = cad.factors.iter().map(|factor| cad.store.rank(factor.0));
        let figures = [
            elapsed.as_micros() as u64,
            (1..=cad.variables.len()).map(|k| cad.tree.count(k) as u64).sum(),
            cad.factors.len() as u64,
            ranks.clone().map(|rank| rank.total_degree.into()).max().unwrap_or(0),
            ranks.map(|rank| rank.bits.into()).max().unwrap_or(0),
        ];
        choose("eccad_statistic", statistic, &figures)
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
    write_to(write, data, |out| {
        match choose("eccad_report", report, &[(false, false), (false, true), (true, false), (true, true)])? {
            (false, with_factors) => get(cad)?.0.write_summary(with_factors, &*get_options(options)?, out),
            (true, only_true) => get(cad)?.0.write_json(only_true, &*get_options(options)?, out),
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
    write_to(write, data, |out| {
        let ranges = |ends: &[f64]| Ok::<_, Error>([(ends[0], ends[1]), (ends[2], ends[3])]);
        let window = (!window.is_null()).then(|| ranges(array(window, 4)?)).transpose()?;
        get(cad)?.0.write_svg(window, &*get_options(options)?, out)
    })
}
