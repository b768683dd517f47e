//! The options of the standard, for `set-option` and `get-option`.

use super::commands::Response;
use super::sexpr::Sexpr;
use crate::error::Result;

#[derive(Clone, Copy)]
enum Values {
    Truth,
    Numeral,
    Channel,
    Symbol,
}

pub const PRINT_SUCCESS: &str = ":print-success";
pub const GLOBAL_DECLARATIONS: &str = ":global-declarations";
pub const PRODUCE_CORES: &str = ":produce-unsat-cores";
pub const PRODUCE_ASSUMPTIONS: &str = ":produce-unsat-assumptions";
pub const PRIORITY: &str = ":opt.priority";
const ANY: &[&str] = &[];
const ONLY_FALSE: &[&str] = &["false"];

/// Each with the kind of its values, its default, and the values that are supported. Models are kept whether or not
/// they are asked for, no answer depends on a seed, and no diagnostics are written at any verbosity.
const OPTIONS: [(&str, Values, &str, &[&str]); 15] = [
    (PRINT_SUCCESS, Values::Truth, "false", ANY),
    (GLOBAL_DECLARATIONS, Values::Truth, "false", ANY),
    (PRODUCE_CORES, Values::Truth, "false", ANY),
    (PRODUCE_ASSUMPTIONS, Values::Truth, "false", ANY),
    (PRIORITY, Values::Symbol, "lex", &["lex", "box"]),
    (":produce-models", Values::Truth, "false", ANY),
    (":random-seed", Values::Numeral, "0", ANY),
    (":verbosity", Values::Numeral, "0", ANY),
    (":diagnostic-output-channel", Values::Channel, "\"stderr\"", &["\"stderr\"", "\"stdout\""]),
    (":regular-output-channel", Values::Channel, "\"stdout\"", &["\"stdout\""]),
    (":reproducible-resource-limit", Values::Numeral, "0", &["0"]),
    (":interactive-mode", Values::Truth, "false", ONLY_FALSE),
    (":produce-assertions", Values::Truth, "false", ONLY_FALSE),
    (":produce-assignments", Values::Truth, "false", ONLY_FALSE),
    (":produce-proofs", Values::Truth, "false", ONLY_FALSE),
];

/// The values that have been set, in the order of [`OPTIONS`].
#[derive(Default)]
pub struct Settings([Option<String>; OPTIONS.len()]);

fn position(option: &str) -> Option<usize> {
    OPTIONS.iter().position(|(name, ..)| *name == option)
}

pub fn keyword(sexpr: &Sexpr) -> Result<&str> {
    if sexpr.text().starts_with(':') { Ok(sexpr.text()) } else { sexpr.expected("a keyword such as `:name`") }
}

impl Settings {
    pub fn get(&self, option: &str) -> Option<&str> {
        let index = position(option)?;
        let (_, _, default, _) = OPTIONS[index];
        Some(self.0[index].as_deref().unwrap_or(default))
    }

    pub fn is_on(&self, option: &str) -> bool {
        self.get(option) == Some("true")
    }

    pub fn set(&mut self, option: &Sexpr, value: Option<&Sexpr>) -> Result<Response> {
        let Some(index) = position(keyword(option)?) else { return Ok(Response::Unsupported) };
        let Some(value) = value else { return option.fail("this option needs a value") };
        let (_, values, _, supported) = OPTIONS[index];
        let text = value.text();
        match values {
            Values::Truth if !matches!(text, "true" | "false") => value.expected("`true` or `false`"),
            Values::Numeral if !text.bytes().all(|byte| byte.is_ascii_digit()) => value.expected("a whole number"),
            Values::Channel if !text.starts_with('"') => value.expected("a string"),
            _ if supported != ANY && !supported.contains(&text) => Ok(Response::Unsupported),
            _ => {
                self.0[index] = Some(text.to_owned());
                Ok(Response::Success)
            }
        }
    }
}
