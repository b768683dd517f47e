//! Cutting a stream of UTF-8 into commands. Each byte is looked at once, and only the current command is kept.

use super::sexpr::Source;
use crate::error::{Error, Result};
use crate::limits::MAX_TEXT_BYTES;
use crate::syntax::decode::is_blank;
use crate::syntax::place::Place;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// Ends files from DOS.
const END_OF_FILE: u8 = 0x1a;

#[derive(Clone, Copy, Default, PartialEq)]
enum Mode {
    #[default]
    Plain,
    Comment,
    /// Until this byte comes again. A doubled `"` closes a string and opens another, which comes to the same.
    Quoted(u8),
}

#[derive(Default)]
pub struct Scanner {
    mode: Mode,
    open_brackets: usize,
    follows_return: bool,
    /// Of the next byte.
    place: Place,
    /// Of the current command, or of stray text between commands.
    start: Option<Place>,
    text: Vec<u8>,
    /// The current command has been refused for its length, and the rest of it is being skipped.
    is_too_long: bool,
}

impl Scanner {
    /// Takes bytes off the front until a command is complete. Stray text counts as a command, for the parser to refuse.
    pub fn next(&mut self, bytes: &mut &[u8]) -> Option<Result<Source>> {
        while let Some((&byte, rest)) = bytes.split_first() {
            let is_outside = self.mode == Mode::Plain && self.open_brackets == 0;
            if is_outside && self.start.is_some() && (is_space(byte) || b"();".contains(&byte)) {
                match self.finish() {
                    None => continue,
                    stray => return stray,
                }
            }
            *bytes = rest;
            let is_second_half = self.follows_return && byte == b'\n';
            self.follows_return = byte == b'\r';
            if is_second_half {
                continue;
            }
            if let Some(command) = self.step(if byte == b'\r' { b'\n' } else { byte }) {
                return Some(command);
            }
        }
        None
    }

    fn step(&mut self, byte: u8) -> Option<Result<Source>> {
        let is_plain = self.mode == Mode::Plain;
        if is_plain && self.start.is_none() && !is_space(byte) && byte != b';' {
            self.start = Some(self.place);
        }
        self.place.advance(byte);
        match (self.mode, byte) {
            (Mode::Plain, b'(') => self.open_brackets += 1,
            (Mode::Plain, b')') => self.open_brackets = self.open_brackets.saturating_sub(1),
            (Mode::Plain, b';') => self.mode = Mode::Comment,
            (Mode::Plain, b'"' | b'|') => self.mode = Mode::Quoted(byte),
            (Mode::Comment, b'\n') => self.mode = Mode::Plain,
            (Mode::Quoted(quote), _) if byte == quote => self.mode = Mode::Plain,
            _ => {}
        }
        let start = self.start?;
        if !self.is_too_long {
            self.text.push(byte);
        }
        if is_plain && byte == b')' && self.open_brackets == 0 {
            return self.finish();
        }
        if self.text.len() >= MAX_TEXT_BYTES {
            self.text = Vec::new();
            self.is_too_long = true;
            return Some(Err(start.locate(Error::too_large("the command", MAX_TEXT_BYTES, "bytes"), "", 0)));
        }
        None
    }

    /// Ends the current command, complete or not, and gives it unless it is blank.
    pub fn finish(&mut self) -> Option<Result<Source>> {
        self.mode = Mode::Plain;
        self.open_brackets = 0;
        self.is_too_long = false;
        let start = self.start.take()?;
        let bytes = std::mem::take(&mut self.text);
        if start == Place::default() && bytes == BYTE_ORDER_MARK {
            self.place = start;
        }
        let text = String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into());
        (!text.chars().all(is_blank)).then_some(Ok(Source { text, start }))
    }

    pub fn place(&self) -> Place {
        self.place
    }
}

fn is_space(byte: u8) -> bool {
    byte.is_ascii() && (is_blank(byte.into()) || byte == END_OF_FILE)
}
