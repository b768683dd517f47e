//! Telling the language of a text from its content.

use super::{Names, ReadFormula, infix, qepcad, smtlib};
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};

/// Reads decoded text, whose format is told from the content.
pub fn read(text: &str, names: Names, budget: &Budget) -> Result<ReadFormula> {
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
