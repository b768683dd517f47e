//! The public Rust interface. These files are one binary, since each binary links the whole library.

mod building;
mod cells;
mod language;
mod misread;
mod paper;
mod saved;
mod unsat_core;
