//! The frame around the body: magic bytes, version, length and checksum.

use std::io::{Read, Write};

use twox_hash::XxHash3_128;

use super::format::{CHECKSUM_BYTES, HEADER_BYTES, MAGIC, Saved, VERSION, damaged};
use super::{read, write};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::query::Cad;

/// Limits are looked at between pieces of this size.
const PIECE_BYTES: usize = 1 << 16;

/// Whether bytes begin as a saved decomposition does, as far as they go.
pub fn is_saved(start: &[u8]) -> bool {
    let before_line_end = &MAGIC[..6];
    !start.is_empty() && start.iter().zip(before_line_end).all(|(own, expected)| own == expected)
}

pub fn save(cad: &Cad, names: &[String], is_ordered: bool, out: &mut dyn Write, budget: &Budget) -> Result<()> {
    write_framed(&write::body(cad, names, is_ordered, budget)?, out, budget)
}

pub fn write_framed(body: &[u8], out: &mut dyn Write, budget: &Budget) -> Result<()> {
    out.write_all(&[&MAGIC[..], &VERSION.to_le_bytes(), &(body.len() as u64).to_le_bytes()].concat())?;
    for piece in body.chunks(PIECE_BYTES) {
        budget.spend(piece.len())?;
        out.write_all(piece)?;
    }
    Ok(out.write_all(&XxHash3_128::oneshot(body).to_le_bytes())?)
}

/// Reads to the end of the input.
pub fn load(input: &mut dyn Read, budget: &Budget) -> Result<Saved> {
    let header = read_at_most(HEADER_BYTES as u64, input, budget)?;
    if !is_saved(&header) {
        return Err(Error::input("the input is no saved decomposition"));
    }
    let cut_short = |length: usize| Error::input(format!("the saved decomposition is cut short at byte {length}"));
    if header.len() < HEADER_BYTES {
        return Err(cut_short(header.len()));
    }
    if !header.starts_with(MAGIC) {
        return Err(damaged("its line ends have been changed"));
    }
    let little_endian = |bytes: &[u8]| bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte));
    let (version, length) = (little_endian(&header[8..12]), little_endian(&header[12..]));
    if version > VERSION.into() {
        let cause = format!("has format version {version}, and this eccad reads up to {VERSION}");
        return Err(Error::input(format!("the saved decomposition {cause}: it is newer, or damaged")));
    }
    if version == 0 {
        return Err(damaged("there is no format version 0"));
    }
    let body = read_at_most(length, input, budget)?;
    let trailer = read_at_most(CHECKSUM_BYTES as u64 + 1, input, budget)?;
    if trailer.len() < CHECKSUM_BYTES {
        return Err(cut_short(HEADER_BYTES + body.len() + trailer.len()));
    }
    if trailer[..CHECKSUM_BYTES] != XxHash3_128::oneshot(&body).to_le_bytes() {
        return Err(damaged("its checksum does not match"));
    }
    if trailer.len() > CHECKSUM_BYTES {
        return Err(damaged("more bytes follow its end"));
    }
    read::body(&body, budget)
}

/// Memory grows with the bytes that come, never with a length that is only claimed.
fn read_at_most(length: u64, input: &mut dyn Read, budget: &Budget) -> Result<Vec<u8>> {
    let (mut bytes, mut rest) = (Vec::new(), input.take(length));
    loop {
        if bytes.capacity() - bytes.len() < PIECE_BYTES {
            budget.reserve(bytes.len(), 1)?;
        }
        let piece = (&mut rest).take(PIECE_BYTES as u64).read_to_end(&mut bytes);
        match piece.map_err(|error| unreadable("the saved decomposition", &error))? {
            0 => return Ok(bytes),
            count => budget.spend(count)?,
        }
    }
}

pub fn unreadable(what: &str, error: &std::io::Error) -> Error {
    Error::new(ErrorKind::File, format!("cannot read {what}: {error}"))
}
