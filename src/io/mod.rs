//! Readers, writers and plots.

mod components;
mod decode;
mod doubtful_names;
mod doubts;
mod infix;
mod infix_quantifiers;
mod infix_sets;
mod infix_terms;
mod json;
mod lexer;
mod number;
mod pitfalls;
mod plot;
mod product;
mod qepcad;
#[cfg(test)]
mod round_trips;
pub mod saved;
pub mod smtlib;
mod summary;
#[cfg(test)]
mod tests;
mod write;
mod write_terms;

pub use components::Shape;
pub use decode::decode;
pub use doubts::Doubts;
pub use infix::{ReadTerm, read_polynomial, read_term};
pub use json::{write_json, write_optimum_json};
pub use number::read_number;
pub use plot::write_svg;
pub use summary::{write_bounds, write_summary};
pub use write::{Syntax, Writer, write_number};

use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::Expr;
use crate::limits::{MAX_NESTING, MAX_VARIABLES};

/// A formula as read from text.
pub struct Problem {
    pub names: Vec<String>,
    /// Whether the text states the order of the variables.
    pub is_ordered: bool,
    pub formula: Expr,
    /// In the free variables.
    pub assumption: Option<Expr>,
    pub doubts: Doubts,
}

/// The variables that a text may use.
#[derive(Clone, Copy)]
pub enum Names<'a> {
    Only(&'a [String]),
    /// These, and any others.
    AtLeast(&'a [String]),
}

/// Reads decoded text, whose format is told from the content.
pub fn read(text: &str, names: Names, budget: &Budget) -> Result<Problem> {
    if smtlib::is_script(text) {
        return smtlib::read_assertions(text, names, budget);
    }
    if qepcad::is_input(text) {
        return qepcad::read(text, names, budget);
    }
    match infix::read_formula(text, names, budget) {
        Err(error) if error.kind() == ErrorKind::BadInput && smtlib::is_term(text) => {
            smtlib::read_term(text, names, budget)
        }
        outcome => outcome,
    }
}

/// A line and a column of the input, each from 0.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Place {
    line: usize,
    column: usize,
}

impl Place {
    /// Passes one byte of UTF-8.
    fn advance(&mut self, byte: u8) {
        let starts_character = byte & 0xc0 != 0x80;
        if byte == b'\n' {
            *self = Self { line: self.line + 1, column: 0 };
        } else if starts_character {
            self.column += 1;
        }
    }

    /// Puts the place of a byte offset, in a text that starts here, before the message of an input error.
    fn locate(mut self, error: Error, text: &str, offset: usize) -> Error {
        if error.kind() != ErrorKind::BadInput || error.place().is_some() {
            return error;
        }
        text[..offset].bytes().for_each(|byte| self.advance(byte));
        error.at(self.line + 1, self.column + 1)
    }
}

fn locate(error: Error, text: &str, offset: usize) -> Error {
    Place::default().locate(error, text, offset)
}

fn fail<T>(text: &str, offset: usize, cause: impl Into<String>) -> Result<T> {
    Err(locate(Error::input(cause), text, offset))
}

fn too_deep<T>(text: &str, offset: usize) -> Result<T> {
    Err(locate(Error::too_large("the input", MAX_NESTING, "levels of nesting"), text, offset))
}

/// A piece of the input, short and printable enough for a message.
fn quote(piece: &str) -> String {
    let shown: String = piece
        .chars()
        .take(40)
        .flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] })
        .collect();
    format!("`{shown}{}`", if piece.chars().nth(40).is_some() { "..." } else { "" })
}

pub fn check_variable_count(count: usize) -> Result<()> {
    if count > MAX_VARIABLES {
        return Err(Error::too_large("the number of variables", MAX_VARIABLES, ""));
    }
    Ok(())
}
