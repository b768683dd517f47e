//! The C API. `include/eccad.h` is generated from this module, and its first comment states the conventions.
//!
//! It stands on `api/` alone. `float_state`, `status`, `handles`, `boundary` and `output` each use only those before them,
//! and the files of functions use those five and never each other.
//!
//! Every function has one safety contract: each pointer is NULL or valid for the use that its documentation states.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn, non_camel_case_types, clippy::upper_case_acronyms)]

mod atoms;
mod boundary;
mod cad;
mod cell;
mod components;
mod expression;
mod float_state;
mod formula;
mod handles;
mod jobs;
mod number;
mod options;
mod output;
mod poly;
mod ring;
mod saving;
mod session;
mod sharing;
mod statistics;
mod status;
mod witness;
