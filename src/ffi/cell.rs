//! One cell of a decomposition.

use std::ffi::{c_char, c_int};

use super::boundary::{
    choose, get_options, give, give_handle, give_interval, give_text, put, put_array, put_handle, require,
};
use super::handles::{
    eccad_cad, eccad_cell, eccad_formula, eccad_number, eccad_options, eccad_poly, get, get_cell, name_cell,
};
use super::status::{eccad_status, guard};
use crate::api::Bounds;
use crate::error::Error;

/// The truth of the formula on the cylinder over a cell. It never varies on a cell of `R^n`.
#[repr(C)]
pub enum eccad_truth {
    ECCAD_FALSE = 0,
    ECCAD_TRUE = 1,
    ECCAD_VARIES = 2,
}

/// An end of a cell in one variable.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_side {
    ECCAD_LOWER = 0,
    ECCAD_UPPER = 1,
}

/// The number of the cell's levels: the `k` of the `R^k` that it is a cell of.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_level_count(
    cad: *const eccad_cad,
    cell: eccad_cell,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get_cell(cad, cell)?.level_count()))
}

/// The cell's index: for each level its place in its stack, from 1. Odd entries are sectors and even ones sections.
/// `ECCAD_BAD_INPUT` if `capacity` is below the number of its levels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_index(
    cad: *const eccad_cad,
    cell: eccad_cell,
    index: *mut usize,
    capacity: usize,
) -> eccad_status {
    guard(|| put_array(index, capacity, &get_cell(cad, cell)?.index()))
}

/// The cell's dimension as a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_dimension(
    cad: *const eccad_cad,
    cell: eccad_cell,
    dimension: *mut usize,
) -> eccad_status {
    give(dimension, || Ok(get_cell(cad, cell)?.dimension()))
}

/// The `eccad_truth` of the formula on the cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_truth(cad: *const eccad_cad, cell: eccad_cell, truth: *mut c_int) -> eccad_status {
    give(truth, || {
        Ok(match get_cell(cad, cell)?.truth() {
            Some(false) => eccad_truth::ECCAD_FALSE,
            Some(true) => eccad_truth::ECCAD_TRUE,
            None => eccad_truth::ECCAD_VARIES,
        } as c_int)
    })
}

/// The cell that this one lies over. `ECCAD_BAD_INPUT` for the cell of `R^0`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_parent(
    cad: *const eccad_cad,
    cell: eccad_cell,
    parent: *mut eccad_cell,
) -> eccad_status {
    give(parent, || match get_cell(cad, cell)?.parent() {
        Some(parent) => Ok(name_cell(parent)),
        None => Err(Error::input("the cell of R^0 has no parent")),
    })
}

/// The number of cells in the stack over this one; 0 for a cell of `R^n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_child_count(
    cad: *const eccad_cad,
    cell: eccad_cell,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get_cell(cad, cell)?.children().len()))
}

/// A cell of the stack over this one by its position, from 0 upwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_child(
    cad: *const eccad_cad,
    cell: eccad_cell,
    position: usize,
    child: *mut eccad_cell,
) -> eccad_status {
    give(child, || Ok(name_cell(get_cell(cad, cell)?.child(position)?)))
}

/// The cell's bound at a level, on an `eccad_side`: a new polynomial, and which of its distinct real roots in that
/// level's variable, from 1 upwards. A section has the same bound on both sides; a sector lies strictly between its
/// bounds. An unbounded side gives NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_bound(
    cad: *const eccad_cad,
    cell: eccad_cell,
    level: usize,
    side: c_int,
    poly: *mut *mut eccad_poly,
    root: *mut usize,
) -> eccad_status {
    put_handle(poly, None);
    guard(|| {
        require(poly).and(require(root))?;
        let sides = match get_cell(cad, cell)?.bounds(level)? {
            Bounds::Section(section) => [Some(section); 2],
            Bounds::Sector(lower, upper) => [lower, upper],
        };
        let bound = choose("eccad_side", side, &sides)?;
        put_handle(poly, bound.map(|bound| eccad_poly(bound.polynomial())));
        put(root, bound.map_or(0, |bound| bound.index()));
        Ok(())
    })
}

/// A new number: the coordinate at a level of the cell's sample. It is rational in a sector. Samples are computed on
/// demand, fastest for cells in their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_sample(
    cad: *const eccad_cad,
    cell: eccad_cell,
    level: usize,
    options: *const eccad_options,
    coordinate: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(coordinate, || Ok(get_cell(cad, cell)?.sample(level)?.to_number(&*get_options(options)?)?.into()))
}

/// The same coordinate as the nearest double, without the cost of its minimal polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_sample_double(
    cad: *const eccad_cad,
    cell: eccad_cell,
    level: usize,
    options: *const eccad_options,
    coordinate: *mut f64,
) -> eccad_status {
    give(coordinate, || get_cell(cad, cell)?.sample(level)?.to_f64(&*get_options(options)?))
}

/// Two new rationals: the nearest multiples of `2^-bits` below and above the same coordinate, also without the cost of
/// its minimal polynomial. Both are the coordinate if it is such a multiple. `ECCAD_BAD_INPUT` for more than 2^20 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_sample_interval(
    cad: *const eccad_cad,
    cell: eccad_cell,
    level: usize,
    bits: u32,
    options: *const eccad_options,
    low: *mut *mut eccad_number,
    high: *mut *mut eccad_number,
) -> eccad_status {
    give_interval(low, high, || get_cell(cad, cell)?.sample(level)?.interval(bits, &*get_options(options)?))
}

/// The exact sign (-1, 0 or 1) of any polynomial at the cell's sample. `ECCAD_BAD_INPUT` if it has a variable that is not
/// at one of the cell's levels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_sample_sign(
    cad: *const eccad_cad,
    cell: eccad_cell,
    poly: *const eccad_poly,
    options: *const eccad_options,
    sign: *mut c_int,
) -> eccad_status {
    give(sign, || Ok(get_cell(cad, cell)?.sample_sign(&get(poly)?.0, &*get_options(options)?)?.into()))
}

/// The sign of a polynomial on the whole cell. `ECCAD_BAD_INPUT` unless it is certain to have one: the cell is a point,
/// or the method was `ECCAD_METHOD_SIGN` and the polynomial is a product of factors of the input or its projection.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_sign(
    cad: *const eccad_cad,
    cell: eccad_cell,
    poly: *const eccad_poly,
    options: *const eccad_options,
    sign: *mut c_int,
) -> eccad_status {
    give(sign, || Ok(get_cell(cad, cell)?.sign(&get(poly)?.0, &*get_options(options)?)?.into()))
}

/// A new formula of plain sign conditions that holds exactly on the cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_to_formula(
    cad: *const eccad_cad,
    cell: eccad_cell,
    options: *const eccad_options,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get_cell(cad, cell)?.to_formula(&*get_options(options)?).map(eccad_formula))
}

/// New infix text that reads back, such as "-1 < x < 1, y = sqrt(1 - x^2)". Free it with `eccad_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_to_text(
    cad: *const eccad_cad,
    cell: eccad_cell,
    options: *const eccad_options,
    text: *mut *mut c_char,
) -> eccad_status {
    give_text(text, || get_cell(cad, cell)?.to_text(&*get_options(options)?))
}

/// A new formula: the bounds of `eccad_cell_to_text`, in the form that `eccad_reduce` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_to_solved_form(
    cad: *const eccad_cad,
    cell: eccad_cell,
    options: *const eccad_options,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get_cell(cad, cell)?.to_solved_form(&*get_options(options)?).map(eccad_formula))
}
