//! Connected components, adjacency, and closures.

use std::ffi::{c_int, c_void};

use super::boundary::{choose, get_options, give, give_handle, put_array, window_of};
use super::handles::{
    eccad_adjacency, eccad_cad, eccad_cell, eccad_components, eccad_formula, eccad_number, eccad_options, find_cell,
    free, get, name_cell,
};
use super::output::{eccad_write_callback, write_to};
use super::status::eccad_status;
use crate::api::{Cell, Decomposition, Number};
use crate::error::Result;

/// A set that is made from the one on which a formula holds.
#[repr(C)]
#[allow(dead_code)]
pub enum eccad_topology {
    ECCAD_CLOSURE = 0,
    /// In the whole space.
    ECCAD_INTERIOR = 1,
    ECCAD_BOUNDARY = 2,
}

/// A new formula for an `eccad_topology`, in the form that `eccad_reduce` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_topology(
    cad: *const eccad_cad,
    topology: c_int,
    options: *const eccad_options,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || {
        let sets = [Decomposition::closure, Decomposition::interior, Decomposition::boundary];
        choose("eccad_topology", topology, &sets)?(&get(cad)?.0, &*get_options(options)?).map(eccad_formula)
    })
}

/// A new integer: the number of connected components of the set on which the formula holds. That can be far quicker than
/// `eccad_cad_components`, since it needs no decomposition of the whole space. The method and the constraints of the options
/// are not used. Free it with `eccad_number_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_count_components(
    formula: *const eccad_formula,
    options: *const eccad_options,
    count: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(count, || Ok(Number::from(get(formula)?.0.count_components(&*get_options(options)?)?).into()))
}

/// Finds the connected components of the set on which the formula holds. Free them with `eccad_components_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_components(
    cad: *const eccad_cad,
    options: *const eccad_options,
    components: *mut *mut eccad_components,
) -> eccad_status {
    give_handle(components, || get(cad)?.0.components(&*get_options(options)?).map(eccad_components))
}

/// Frees a list of components.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_components_free(components: *mut eccad_components) {
    free(components);
}

/// Their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_components_count(
    components: *const eccad_components,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get(components)?.0.iter().len()))
}

/// The index of the component that holds a cell of `R^n`, or `SIZE_MAX` if the cell is false. For a point, get its cell from
/// `eccad_cad_locate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_components_find(
    components: *const eccad_components,
    cell: eccad_cell,
    index: *mut usize,
) -> eccad_status {
    give(index, || {
        let all = &get(components)?.0;
        Ok(all.of(find_cell(&all.owner, cell)?)?.map_or(usize::MAX, |component| component.index()))
    })
}

/// The greatest dimension of one of a component's cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_component_dimension(
    components: *const eccad_components,
    index: usize,
    dimension: *mut usize,
) -> eccad_status {
    give(dimension, || Ok(get(components)?.0.get(index)?.dimension()))
}

/// The first of its cells of that dimension. The sample is an exact point of the component.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_component_representative(
    components: *const eccad_components,
    index: usize,
    cell: *mut eccad_cell,
) -> eccad_status {
    give(cell, || Ok(name_cell(get(components)?.0.get(index)?.representative())))
}

/// The number of its cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_component_cell_count(
    components: *const eccad_components,
    index: usize,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get(components)?.0.get(index)?.cells().len()))
}

/// One of its cells, in the order of their indices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_component_cell(
    components: *const eccad_components,
    index: usize,
    position: usize,
    cell: *mut eccad_cell,
) -> eccad_status {
    give(cell, || get(components)?.0.get(index)?.cell(position).map(name_cell))
}

/// Sets `bounded` to 1 if the component lies within some ball, and to 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_component_is_bounded(
    components: *const eccad_components,
    index: usize,
    options: *const eccad_options,
    bounded: *mut c_int,
) -> eccad_status {
    give(bounded, || get(components)?.0.get(index)?.is_bounded(&*get_options(options)?).map(c_int::from))
}

/// A new formula that holds exactly on the component, in the form that `eccad_reduce` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_component_to_solved_form(
    components: *const eccad_components,
    index: usize,
    options: *const eccad_options,
    formula: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(formula, || get(components)?.0.get(index)?.to_solved_form(&*get_options(options)?).map(eccad_formula))
}

/// Writes what the command `eccad components` does: a summary, or JSON if `json` is not 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_components_write(
    components: *const eccad_components,
    json: c_int,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    write_to(write, data, |out| {
        let (all, options) = (&get(components)?.0, get_options(options)?);
        if json == 0 { all.write_summary(&options, out) } else { all.write_json(&options, out) }
    })
}

/// Like `eccad_cad_plot`, with a colour for each component.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_components_plot(
    components: *const eccad_components,
    window: *const f64,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    write_to(write, data, |out| get(components)?.0.write_svg(window_of(window)?, &*get_options(options)?, out))
}

/// Finds every pair of adjacent true cells, which takes longer than the components do. Free the graph with
/// `eccad_adjacency_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_cad_adjacency(
    cad: *const eccad_cad,
    options: *const eccad_options,
    adjacency: *mut *mut eccad_adjacency,
) -> eccad_status {
    give_handle(adjacency, || get(cad)?.0.adjacency(&*get_options(options)?).map(eccad_adjacency))
}

/// Frees a graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_adjacency_free(adjacency: *mut eccad_adjacency) {
    free(adjacency);
}

/// Writes as many as fit, and gives the number of all.
unsafe fn put_cells(found: Vec<Cell>, cells: *mut eccad_cell, capacity: usize) -> Result<usize> {
    let names: Vec<eccad_cell> = found.iter().copied().take(capacity).map(name_cell).collect();
    put_array(cells, capacity, &names).map(|()| found.len())
}

/// The other true cells that meet the closure of a true cell, in the order of their indices. As many as fit go to `cells`,
/// which may be NULL if `capacity` is 0, and `count` gets the number of all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_adjacency_faces(
    adjacency: *const eccad_adjacency,
    cell: eccad_cell,
    cells: *mut eccad_cell,
    capacity: usize,
    count: *mut usize,
) -> eccad_status {
    give(count, || {
        let graph = &get(adjacency)?.0;
        put_cells(graph.faces(find_cell(&graph.owner, cell)?)?, cells, capacity)
    })
}

/// Likewise, those whose closure the cell meets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_adjacency_cofaces(
    adjacency: *const eccad_adjacency,
    cell: eccad_cell,
    cells: *mut eccad_cell,
    capacity: usize,
    count: *mut usize,
) -> eccad_status {
    give(count, || {
        let graph = &get(adjacency)?.0;
        put_cells(graph.cofaces(find_cell(&graph.owner, cell)?)?, cells, capacity)
    })
}

/// Likewise, a shortest chain of adjacent true cells from one cell of `R^n` to another, with both. `count` is 0 unless they
/// are in one component.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_adjacency_chain(
    adjacency: *const eccad_adjacency,
    from: eccad_cell,
    to: eccad_cell,
    options: *const eccad_options,
    cells: *mut eccad_cell,
    capacity: usize,
    count: *mut usize,
) -> eccad_status {
    give(count, || {
        let graph = &get(adjacency)?.0;
        let (from, to) = (find_cell(&graph.owner, from)?, find_cell(&graph.owner, to)?);
        put_cells(graph.chain(from, to, &*get_options(options)?)?.unwrap_or_default(), cells, capacity)
    })
}
