//! Turning C arguments into checked Rust values, and results into owned handles.

use std::borrow::Cow;
use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr;

use super::options::eccad_options;
use super::status::{eccad_status, guard};
use crate::api::Options;
use crate::error::{Error, Result};

/// A type that C sees only behind a pointer.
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
    ($($module:ident::$name:ident = $tag:literal),*) => {$(
        impl Handle for super::$module::$name {
            const TAG: u32 = 0xecca_d000 + $tag;
            const NAME: &str = stringify!($name);
        }
    )*};
}

handles!(
    ring::eccad_ring = 1,
    number::eccad_number = 2,
    poly::eccad_poly = 3,
    formula::eccad_formula = 4,
    options::eccad_options = 5,
    options::eccad_cancel = 6,
    cad::eccad_cad = 7,
    jobs::eccad_witness = 8,
    jobs::eccad_constraints = 9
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

pub unsafe fn get_all<'a, T: Handle>(handles: *const *const T, count: usize) -> Result<Vec<&'a T>> {
    array(handles, count)?.iter().map(|&handle| get(handle)).collect()
}

pub unsafe fn get_options<'a>(options: *const eccad_options) -> Result<Cow<'a, Options>> {
    Ok(if options.is_null() { Cow::Owned(Options::default()) } else { Cow::Borrowed(&get(options)?.0) })
}

pub fn new_handle<T: Handle>(value: T) -> *mut T {
    Box::into_raw(Box::new(Tagged { tag: T::TAG, value })).cast()
}

pub unsafe fn free<T: Handle>(handle: *mut T) {
    if is_live(handle) {
        drop(Box::from_raw(handle.cast::<Tagged<T>>()));
    }
}

pub unsafe fn array<'a, T>(start: *const T, count: usize) -> Result<&'a [T]> {
    match count {
        0 => Ok(&[]),
        _ if start.is_null() => Err(Error::input(format!("expected an array of {count} items, found NULL"))),
        _ if count > isize::MAX as usize / size_of::<T>() => Err(Error::input(format!("no array has {count} items"))),
        _ => Ok(std::slice::from_raw_parts(start, count)),
    }
}

pub unsafe fn string<'a>(text: *const c_char) -> Result<&'a str> {
    if text.is_null() {
        return Err(Error::input("expected text, found NULL"));
    }
    CStr::from_ptr(text).to_str().map_err(|error| Error::input(format!("the text is not UTF-8: {error}")))
}

/// Checks an index or a size.
pub fn below(what: &str, index: usize, count: usize) -> Result<usize> {
    if index < count {
        Ok(index)
    } else {
        Err(Error::input(format!("{what} {index} is out of range: it must be below {count}")))
    }
}

/// Checks an integer that stands for the member of an enumeration that is numbered from 0.
pub fn choose<T: Copy>(what: &str, value: c_int, members: &[T]) -> Result<T> {
    let member = usize::try_from(value).ok().and_then(|index| members.get(index));
    member.copied().ok_or_else(|| Error::input(format!("{value} is no {what}")))
}

pub fn require<T>(out: *mut T) -> Result<()> {
    if out.is_null() { Err(Error::input("expected a place for the output, found NULL")) } else { Ok(()) }
}

/// Writes an output that the caller may leave out.
pub unsafe fn put<T>(out: *mut T, value: T) {
    if !out.is_null() {
        out.write(value);
    }
}

pub unsafe fn put_handle<T: Handle>(out: *mut *mut T, value: Option<T>) {
    if !out.is_null() {
        out.write(value.map_or(ptr::null_mut(), new_handle));
    }
}

pub unsafe fn put_array<T: Copy>(out: *mut T, capacity: usize, values: &[T]) -> Result<()> {
    if capacity < values.len() {
        return Err(Error::input(format!("the array holds {capacity} items, and {} are needed", values.len())));
    }
    values.iter().enumerate().try_for_each(|(index, &value)| require(out).map(|()| out.add(index).write(value)))
}

/// A call with one plain output.
pub unsafe fn give<T>(out: *mut T, compute: impl FnOnce() -> Result<T>) -> eccad_status {
    guard(|| require(out).and_then(|()| compute()).map(|value| out.write(value)))
}

/// The output is written last, since it may lie in an array of inputs.
unsafe fn give_pointer<T>(out: *mut *mut T, compute: impl FnOnce() -> Result<*mut T>) -> eccad_status {
    let status = give(out, compute);
    if !matches!(status, eccad_status::ECCAD_OK) {
        put(out, ptr::null_mut());
    }
    status
}

/// A call whose output is a new handle.
pub unsafe fn give_handle<T: Handle>(out: *mut *mut T, compute: impl FnOnce() -> Result<T>) -> eccad_status {
    give_pointer(out, || compute().map(new_handle))
}

/// A call whose output is new text.
pub unsafe fn give_text(out: *mut *mut c_char, compute: impl FnOnce() -> Result<String>) -> eccad_status {
    give_pointer(out, || {
        CString::new(compute()?).map(CString::into_raw).map_err(|_| Error::input("the text would hold a NUL character"))
    })
}
