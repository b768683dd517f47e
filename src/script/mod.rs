//! The SMT-LIB interpreter. It answers the questions of a script by the jobs that `api/` calls too.
//!
//! An `Interpreter` answers each command, and a `Dialogue` writes the responses and says what follows a failure.

mod check;
mod cores;
mod dialogue;
mod elimination;
mod interpreter;
mod objectives;
#[cfg(test)]
mod tests;

pub use dialogue::{Conditions, Dialogue};
