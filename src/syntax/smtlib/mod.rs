//! SMT-LIB 2 over real arithmetic.
//!
//! A `Scanner` cuts bytes into commands. An `AssertionStack` executes those that declare and assert, on its `Context`,
//! and hands each `Question` to its caller. A `Translator` turns terms into formulas.

mod commands;
mod context;
mod operators;
mod read;
mod real_value;
mod scanner;
mod scoped;
pub mod settings;
mod sexpr;
mod sorts;
mod stack;
mod symbols;
mod terms;
mod translate;
mod write;

pub use commands::{Question, Response, Step, adds_to_context, asks_for_core, asks_for_values, eliminates, is_check};
pub use context::{Context, Global, Labelled, Objective, Value, is_true};
pub use read::{read_assertions, read_term, read_value};
pub use real_value::RealValue;
pub use scanner::Scanner;
pub use sexpr::{Sexpr, Source};
pub use sorts::Sort;
pub use stack::AssertionStack;
pub use symbols::{begins_script, first_word, is_arithmetic, is_script, is_term};
pub use translate::Translator;
pub use write::{write_name, write_number, write_polynomial};
