//! Turning C arguments into checked Rust values, and results into owned handles.

use std::borrow::Cow;
use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr;

use super::handles::{Handle, eccad_number, eccad_options, get, new_handle};
use super::status::{eccad_status, guard};
use crate::api::{Interval, Method, Number, Options, Relation, Ring, Syntax};
use crate::error::{Error, Result};

/// By their numbers in `eccad_method`.
pub const METHODS: [Method; 4] = [Method::Auto, Method::Ec, Method::Sign, Method::Local];

/// By their numbers in `eccad_relation`.
pub const RELATIONS: [Relation; 6] =
    [Relation::Equal, Relation::Unequal, Relation::Less, Relation::AtMost, Relation::Greater, Relation::AtLeast];

pub fn relation_number(relation: Relation) -> c_int {
    RELATIONS.iter().position(|&own| own == relation).unwrap_or(0) as c_int
}

/// The value that `inner` finds in each of an array of handles.
pub unsafe fn get_all<'a, T: Handle + 'a, V>(
    handles: *const *const T,
    count: usize,
    inner: fn(&T) -> &V,
) -> Result<Vec<&'a V>> {
    array(handles, count)?.iter().map(|&handle| get(handle).map(inner)).collect()
}

pub unsafe fn get_options<'a>(options: *const eccad_options) -> Result<Cow<'a, Options>> {
    Ok(if options.is_null() { Cow::Owned(Options::default()) } else { Cow::Borrowed(&get(options)?.0) })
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

/// Checks an integer that stands for the member of an enumeration that is numbered from 0.
pub fn choose<T: Copy>(what: &str, value: c_int, members: &[T]) -> Result<T> {
    let member = usize::try_from(value).ok().and_then(|index| members.get(index));
    member.copied().ok_or_else(|| Error::input(format!("{value} is no {what}")))
}

pub fn syntax_of(syntax: c_int) -> Result<Syntax> {
    choose("eccad_syntax", syntax, &[Syntax::Infix, Syntax::SmtLib, Syntax::Qepcad])
}

pub unsafe fn window_of(window: *const f64) -> Result<Option<[(f64, f64); 2]>> {
    Ok(match *array(window, if window.is_null() { 0 } else { 4 })? {
        [left, right, bottom, top] => Some([(left, right), (bottom, top)]),
        _ => None,
    })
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
    for (index, &value) in values.iter().enumerate() {
        require(out)?;
        out.add(index).write(value);
    }
    Ok(())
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

/// A call whose outputs are the two ends of an interval, with NULL for one that it lacks.
pub unsafe fn give_ends(
    low: *mut *mut eccad_number,
    high: *mut *mut eccad_number,
    compute: impl FnOnce() -> Result<Interval>,
) -> eccad_status {
    put_handle(low, None);
    put_handle(high, None);
    guard(|| {
        require(low).and(require(high))?;
        let interval = compute()?;
        put_handle(low, interval.low.map(Into::into));
        put_handle(high, interval.high.map(Into::into));
        Ok(())
    })
}

/// The same for an interval that has both.
pub unsafe fn give_interval(
    low: *mut *mut eccad_number,
    high: *mut *mut eccad_number,
    compute: impl FnOnce() -> Result<(Number, Number)>,
) -> eccad_status {
    give_ends(low, high, || compute().map(|(low, high)| Interval { low: Some(low), high: Some(high) }))
}

/// A call whose output is new text.
pub unsafe fn give_text(out: *mut *mut c_char, compute: impl FnOnce() -> Result<String>) -> eccad_status {
    give_pointer(out, || {
        CString::new(compute()?).map(CString::into_raw).map_err(|_| Error::input("the text would hold a NUL character"))
    })
}

/// An entry for each variable of the ring: 1 for these, and 0 for the others.
pub unsafe fn put_flags(out: *mut c_int, capacity: usize, ring: &Ring, variables: &[usize]) -> Result<()> {
    let mut flags = vec![0; ring.len()];
    variables.iter().for_each(|&variable| flags[variable] = 1);
    put_array(out, capacity, &flags)
}
