//! One cell of a decomposition.

use std::ffi::{c_char, c_int};

use super::boundary::{
    below, choose, get, get_options, give, give_handle, give_text, put, put_array, put_handle, require,
};
use super::cad::eccad_cad;
use super::formula::eccad_formula;
use super::number::eccad_number;
use super::options::eccad_options;
use super::poly::eccad_poly;
use super::ring::common;
use super::status::{eccad_status, guard};
use crate::api::{Decomposition, Formula};
use crate::budget::Budget;
use crate::cad::{Bounds, CellId};
use crate::error::{Error, Result};
use crate::io;
use crate::real::Point;

/// Names a cell of some `R^k` within one decomposition. It is a plain value, with nothing to free, and differs from
/// run to run; 0 is no cell.
pub type eccad_cell = u64;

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

/// Bits 43 to 63 of a cell, which tell most decompositions apart.
fn owner_tag(cad: *const eccad_cad) -> u64 {
    (cad.addr() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 43 | 1
}

pub fn encode(cad: *const eccad_cad, cell: CellId) -> eccad_cell {
    owner_tag(cad) << 43 | (cell.dimension as u64) << 32 | cell.number as u64
}

unsafe fn decode<'a>(handle: *const eccad_cad, cell: eccad_cell) -> Result<(&'a Decomposition, CellId)> {
    let (cad, id) =
        (&get(handle)?.0, CellId { dimension: (cell >> 32 & 0x7ff) as usize, number: cell as u32 as usize });
    let exists = encode(handle, id) == cell
        && id.dimension <= cad.cad.tree.dimension()
        && id.number < cad.cad.tree.count(id.dimension);
    if exists { Ok((cad, id)) } else { Err(Error::input(format!("{cell} is no cell of this decomposition"))) }
}

/// The projection of a cell whose last variable is at a level.
unsafe fn decode_at<'a>(cad: *const eccad_cad, cell: eccad_cell, level: usize) -> Result<(&'a Decomposition, CellId)> {
    let (cad, cell) = decode(cad, cell)?;
    Ok((cad, cad.cad.tree.path(cell)[below("level", level, cell.dimension)?]))
}

/// Reads the coordinate at a level of the cell's sample.
unsafe fn sample<T>(
    cad: *const eccad_cad,
    cell: eccad_cell,
    level: usize,
    options: *const eccad_options,
    read: impl FnOnce(&mut Point, &Budget) -> Result<T>,
) -> Result<T> {
    let (cad, cell) = decode_at(cad, cell, level)?;
    cad.answer(&*get_options(options)?, |budget| cad.at_sample(cell, budget, |point| read(point, budget)))
}

unsafe fn sign(
    cad: *const eccad_cad,
    cell: eccad_cell,
    poly: *const eccad_poly,
    on_whole_cell: bool,
    options: *const eccad_options,
) -> Result<c_int> {
    let ((cad, cell), eccad_poly(ring, poly)) = (decode(cad, cell)?, get(poly)?);
    common([&cad.ring, ring].into_iter())?;
    cad.answer(&*get_options(options)?, |budget| {
        let product = cad.cad.factor_on(cell, poly, on_whole_cell, budget)?;
        Ok(cad.at_sample(cell, budget, |point| point.product_sign(product, budget))?.into())
    })
}

/// The number of the cell's levels: the `k` of the `R^k` that it is a cell of.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_level_count(
    cad: *const eccad_cad,
    cell: eccad_cell,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(decode(cad, cell)?.1.dimension))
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
    guard(|| {
        let (tree, cell) = decode(cad, cell).map(|(cad, cell)| (&cad.cad.tree, cell))?;
        put_array(index, capacity, &tree.path(cell).into_iter().map(|cell| tree.index(cell)).collect::<Vec<_>>())
    })
}

/// The cell's dimension as a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_dimension(
    cad: *const eccad_cad,
    cell: eccad_cell,
    dimension: *mut usize,
) -> eccad_status {
    give(dimension, || decode(cad, cell).map(|(cad, cell)| cad.cad.tree.cell_dimension(cell)))
}

/// The `eccad_truth` of the formula on the cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_truth(cad: *const eccad_cad, cell: eccad_cell, truth: *mut c_int) -> eccad_status {
    give(truth, || {
        Ok(match decode(cad, cell).map(|(cad, cell)| cad.cad.tree.truth(cell))? {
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
    give(parent, || match decode(cad, cell)? {
        (_, CellId { dimension: 0, .. }) => Err(Error::input("the cell of R^0 has no parent")),
        (owner, cell) => Ok(encode(cad, owner.cad.tree.parent(cell))),
    })
}

/// The number of cells in the stack over this one; 0 for a cell of `R^n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_child_count(
    cad: *const eccad_cad,
    cell: eccad_cell,
    count: *mut usize,
) -> eccad_status {
    give(count, || decode(cad, cell).map(|(cad, cell)| cad.cad.tree.children(cell).len()))
}

/// A cell of the stack over this one by its position, from 0 upwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_child(
    cad: *const eccad_cad,
    cell: eccad_cell,
    position: usize,
    child: *mut eccad_cell,
) -> eccad_status {
    give(child, || {
        let (owner, cell) = decode(cad, cell)?;
        let stack = owner.cad.tree.children(cell);
        Ok(encode(
            cad,
            CellId { dimension: cell.dimension + 1, number: stack.start + below("child", position, stack.len())? },
        ))
    })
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
        let (owner, (cad, cell)) = (get(cad)?, decode_at(cad, cell, level)?);
        let wall = match cad.cad.tree.bounds(cell) {
            Bounds::Section(wall) => choose("eccad_side", side, &[Some(wall); 2])?,
            Bounds::Sector(low, high) => choose("eccad_side", side, &[low, high])?,
        };
        put_handle(poly, wall.map(|wall| owner.poly(wall.poly)));
        put(root, wall.map_or(0, |wall| wall.root as usize));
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
    give_handle(coordinate, || {
        Ok(sample(cad, cell, level, options, |point, budget| point.number(level, budget))?.into())
    })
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
    give(coordinate, || Ok(sample(cad, cell, level, options, |point, budget| point.rounded(level, budget))?.to_f64()))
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
    give(sign, || self::sign(cad, cell, poly, false, options))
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
    give(sign, || self::sign(cad, cell, poly, true, options))
}

/// A new formula of plain sign conditions that holds exactly on the cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_to_formula(
    cad: *const eccad_cad,
    cell: eccad_cell,
    options: *const eccad_options,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || {
        let (cad, cell) = decode(cad, cell)?;
        let expr = cad.answer(&*get_options(options)?, |budget| cad.cad.cell_formula(cell, budget))?;
        Ok(eccad_formula(Formula { ring: cad.ring.clone(), expr }))
    })
}

/// New text for people, such as "-1 < x < 1, y = root(y^2 + x^2 - 1, 2)". Free it with `eccad_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cell_to_text(
    cad: *const eccad_cad,
    cell: eccad_cell,
    options: *const eccad_options,
    text: *mut *mut c_char,
) -> eccad_status {
    give_text(text, || {
        let (cad, cell) = decode(cad, cell)?;
        cad.answer(&*get_options(options)?, |budget| io::write_bounds(&cad.cad, cell, &cad.ring.names, budget))
    })
}
