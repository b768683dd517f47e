//! The types that C sees only behind a pointer, and how they are made, told apart and freed.

use std::ffi::CString;
use std::sync::{Mutex, OnceLock};

use crate::api::{
    Adjacency, Cancel, Cell, Components, Decomposition, Expression, Formula, Number, Options, Polynomial, Ring,
    Session, Statistics, Step, Witness,
};
use crate::error::{Error, Result};

/// A list of variable names. A variable is its index in the list. Handles belong together if their rings
/// have the same list.
pub struct eccad_ring(pub Ring);

/// An integer, a rational or a real algebraic number.
pub struct eccad_number(pub Number, pub OnceLock<Limbs>);

/// Those of the numerator and the denominator, once they have been lent.
type Limbs = [Vec<u64>; 2];

impl From<Number> for eccad_number {
    fn from(number: Number) -> Self {
        Self(number, OnceLock::new())
    }
}

/// A polynomial with rational coefficients in the variables of a ring.
pub struct eccad_poly(pub Polynomial);

/// A real function of the variables of a ring, made with quotients, powers, absolute values, minima, maxima and roots.
/// It may be undefined in places.
pub struct eccad_expression(pub Expression);

/// A Boolean combination of relations, with quantifiers anywhere.
pub struct eccad_formula(pub Formula);

/// Choices and limits for calls. A call does not change its options, so threads may share them while no setter runs.
pub struct eccad_options(pub Options);

/// A flag that stops every call whose options hold it.
pub struct eccad_cancel(pub Cancel);

/// A record of the passes and engines that calls have run, which grows with every call whose options hold it.
pub struct eccad_statistics(pub Statistics);

/// What statistics held at one moment: the passes and then the engines, each in the order of their first runs.
pub struct eccad_steps(pub Vec<LentStep>);

/// A step, with its names as C borrows them.
pub struct LentStep {
    pub step: Step,
    pub name: CString,
    pub order: Vec<CString>,
}

/// A decomposition of `R^n`, with those that it induces of each `R^k`. A level is a position in its variable order,
/// from 0 for the lowest variable.
pub struct eccad_cad(pub Decomposition);

/// The connected components of a decomposition's set, indexed from 0 in the order of their first cells. Its cells are those
/// of the decomposition.
pub struct eccad_components(pub Components);

/// Which true cells of a decomposition meet the closure of which. Of two cells, at most one meets that of the other.
pub struct eccad_adjacency(pub Adjacency);

/// Exact values at which a formula holds.
pub struct eccad_witness(pub Witness);

/// A list of equational constraints, each with its main variable.
pub struct eccad_constraints(pub Vec<(usize, Polynomial)>);

/// An SMT-LIB 2 script that arrives in pieces, as from a driver that waits for each reply. It serves one call at a
/// time: another, from a callback or a second thread, gets `ECCAD_BAD_INPUT`.
pub struct eccad_session(pub Mutex<Session>);

pub trait Handle {
    /// Tells a live handle of this type from one of another.
    const TAG: u32;
    const NAME: &str;
}

#[repr(C)]
struct Tagged<T> {
    tag: u32,
    value: T,
}

macro_rules! handles {
    ($($name:ident = $tag:literal),*) => {$(
        impl Handle for $name {
            const TAG: u32 = 0xecca_d000 + $tag;
            const NAME: &str = stringify!($name);
        }
    )*};
}

handles!(
    eccad_ring = 1,
    eccad_number = 2,
    eccad_poly = 3,
    eccad_formula = 4,
    eccad_options = 5,
    eccad_cancel = 6,
    eccad_cad = 7,
    eccad_witness = 8,
    eccad_constraints = 9,
    eccad_session = 10,
    eccad_expression = 11,
    eccad_components = 12,
    eccad_adjacency = 13,
    eccad_statistics = 14,
    eccad_steps = 15
);

unsafe fn is_live<T: Handle>(handle: *const T) -> bool {
    !handle.is_null() && handle.cast::<u32>().read() == T::TAG
}

/// The value behind a handle, with no allocation if there is none.
pub unsafe fn peek<'a, T: Handle>(handle: *const T) -> Option<&'a T> {
    is_live(handle).then(|| &(*handle.cast::<Tagged<T>>()).value)
}

pub unsafe fn get<'a, T: Handle>(handle: *const T) -> Result<&'a T> {
    let found = if handle.is_null() { "NULL" } else { "a handle of another type" };
    peek(handle).ok_or_else(|| Error::input(format!("expected an {}, found {found}", T::NAME)))
}

pub unsafe fn get_mut<'a, T: Handle>(handle: *mut T) -> Result<&'a mut T> {
    get(handle)?;
    Ok(&mut (*handle.cast::<Tagged<T>>()).value)
}

pub fn new_handle<T: Handle>(value: T) -> *mut T {
    Box::into_raw(Box::new(Tagged { tag: T::TAG, value })).cast()
}

pub unsafe fn free<T: Handle>(handle: *mut T) {
    if is_live(handle) {
        drop(Box::from_raw(handle.cast::<Tagged<T>>()));
    }
}

/// Names a cell of some `R^k` within one decomposition. It is a plain value, with nothing to free, and differs from
/// run to run; 0 is no cell.
pub type eccad_cell = u64;

/// The value of the cell of `R^0`. It is scattered by the address, so that a cell of another decomposition is all but
/// certain to be out of range.
fn first_cell(cad: &Decomposition) -> eccad_cell {
    let scattered = (cad.identity() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (1 << 62) + (scattered >> 2)
}

pub fn name_cell(cell: Cell) -> eccad_cell {
    first_cell(cell.owner) + ((cell.level_count() as u64) << 32) + cell.position() as u64
}

pub fn find_cell(cad: &Decomposition, cell: eccad_cell) -> Result<Cell<'_>> {
    let offset = cell.wrapping_sub(first_cell(cad));
    let (level_count, position) = ((offset >> 32) as usize, offset as u32 as usize);
    cad.cell(level_count, position).map_err(|_| Error::input(format!("{cell} is no cell of this decomposition")))
}

pub unsafe fn get_cell<'a>(cad: *const eccad_cad, cell: eccad_cell) -> Result<Cell<'a>> {
    find_cell(&get(cad)?.0, cell)
}
