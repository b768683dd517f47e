//! Places in a text, and the messages that name them.

use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_NESTING;

/// A line and a column of the input, each from 0.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Place {
    line: usize,
    column: usize,
}

impl Place {
    /// Passes one byte of UTF-8.
    pub fn advance(&mut self, byte: u8) {
        let starts_character = byte & 0xc0 != 0x80;
        if byte == b'\n' {
            *self = Self { line: self.line + 1, column: 0 };
        } else if starts_character {
            self.column += 1;
        }
    }

    /// Puts the place of a byte offset, in a text that starts here, before the message of an input error.
    pub fn locate(mut self, error: Error, text: &str, offset: usize) -> Error {
        if error.kind() != ErrorKind::BadInput || error.place().is_some() {
            return error;
        }
        text[..offset].bytes().for_each(|byte| self.advance(byte));
        error.at(self.line + 1, self.column + 1)
    }
}

pub fn locate(error: Error, text: &str, offset: usize) -> Error {
    Place::default().locate(error, text, offset)
}

pub fn fail<T>(text: &str, offset: usize, cause: impl Into<String>) -> Result<T> {
    Err(locate(Error::input(cause), text, offset))
}

pub fn too_deep<T>(text: &str, offset: usize) -> Result<T> {
    Err(locate(Error::too_large("the input", MAX_NESTING, "levels of nesting"), text, offset))
}

/// A piece of the input, short and printable enough for a message.
pub fn quote(piece: &str) -> String {
    let shown: String = piece
        .chars()
        .take(40)
        .flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] })
        .collect();
    format!("`{shown}{}`", if piece.chars().nth(40).is_some() { "..." } else { "" })
}
