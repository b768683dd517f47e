//! The tokens of infix and QEPCAD text.

use num_bigint::BigInt;

use super::decode::is_blank;
use super::{fail, quote};
use crate::arith::integer;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Quantifier, Signs};
use crate::limits::MAX_COEFFICIENT_BITS;
use crate::poly::{Monomial, Sparse};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number,
    Name,
    QuotedName,
    Superscript,
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Relation(Signs),
    Truth(bool),
    Not,
    Join(Connective),
    Implies,
    ImpliedBy,
    Iff,
    Quantifier(Quantifier),
    In,
    /// The real numbers, after `in`.
    Reals,
    Open(char),
    Close(char),
    Comma,
    Colon,
    Stop,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub offset: usize,
}

/// A symbol comes before any that it starts with.
const SYMBOLS: &[(&[&str], Kind)] = &[
    (&["<==>", "<=>", "<->", "⇔", "↔", "⟺"], Kind::Iff),
    (&["==>", "=>", "->", "⇒", "→", "⟹"], Kind::Implies),
    (&["<==", "⇐", "←", "⟸"], Kind::ImpliedBy),
    (&["!=", "/=", "<>", "~=", "≠"], Kind::Relation(Signs::UNEQUAL)),
    (&["<=", "=<", "≤", "⩽", "≦"], Kind::Relation(Signs::AT_MOST)),
    (&[">=", "≥", "⩾", "≧"], Kind::Relation(Signs::AT_LEAST)),
    (&["==", "="], Kind::Relation(Signs::EQUAL)),
    (&["<"], Kind::Relation(Signs::LESS)),
    (&[">"], Kind::Relation(Signs::GREATER)),
    (&["/\\", "&&", "&", "∧"], Kind::Join(Connective::And)),
    (&["\\/", "||", "|", "∨"], Kind::Join(Connective::Or)),
    (&["~", "!", "¬"], Kind::Not),
    (&["**", "^"], Kind::Power),
    (&["*", "·", "×", "⋅", "∗"], Kind::Times),
    (&["/", "÷", "⁄", "∕"], Kind::Over),
    (&["+"], Kind::Plus),
    (&["-", "−", "–", "‐", "‑"], Kind::Minus),
    (&["∃"], Kind::Quantifier(Quantifier::Exists)),
    (&["∀"], Kind::Quantifier(Quantifier::Forall)),
    (&["∈"], Kind::In),
    (&["("], Kind::Open(')')),
    (&["["], Kind::Open(']')),
    (&["{"], Kind::Open('}')),
    (&[")"], Kind::Close(')')),
    (&["]"], Kind::Close(']')),
    (&["}"], Kind::Close('}')),
    (&[","], Kind::Comma),
    (&[":"], Kind::Colon),
    (&[".", ";"], Kind::Stop),
];

const KEYWORDS: &[(&str, Kind)] = &[
    ("and", Kind::Join(Connective::And)),
    ("or", Kind::Join(Connective::Or)),
    ("not", Kind::Not),
    ("implies", Kind::Implies),
    ("iff", Kind::Iff),
    ("in", Kind::In),
    ("true", Kind::Truth(true)),
    ("false", Kind::Truth(false)),
    ("exists", Kind::Quantifier(Quantifier::Exists)),
    ("forall", Kind::Quantifier(Quantifier::Forall)),
];

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(super) fn superscript_digit(c: char) -> Option<usize> {
    SUPERSCRIPTS.iter().position(|&digit| digit == c)
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

fn keyword(word: &str) -> Option<Kind> {
    KEYWORDS.iter().find(|entry| entry.0.eq_ignore_ascii_case(word)).map(|entry| entry.1)
}

/// Whether a name can be written without bars.
pub(super) fn is_plain(name: &str) -> bool {
    name.starts_with(starts_name)
        && name.chars().all(continues_name)
        && keyword(name).is_none()
        && !name.starts_with("_root_")
}

/// Whether a name between bars would more likely be meant as an absolute value.
pub(super) fn looks_like_a_term(name: &str) -> bool {
    let is_operator = |c: char| "+-−*/^()²³".contains(c);
    let is_simple = is_plain(name.trim()) || name.starts_with(|c: char| c.is_ascii_digit());
    name.chars().all(|c| continues_name(c) || is_operator(c) || " .".contains(c))
        && (is_simple || name.contains(is_operator))
}

impl Token<'_> {
    /// A backslash between bars makes the next character part of the name.
    pub fn name(&self) -> String {
        if self.kind != Kind::QuotedName {
            return self.text.to_owned();
        }
        let mut chars = self.text[1..self.text.len() - 1].chars();
        std::iter::from_fn(|| chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) })).collect()
    }

    pub fn describe(&self) -> String {
        if self.kind == Kind::End { "the end of the input".into() } else { quote(self.text) }
    }
}

/// An exact decimal, with an optional exponent.
pub(super) fn number(text: &str, budget: &Budget) -> Result<Sparse> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let shift = exponent.parse::<i32>().map_or(i64::MAX, |exponent| i64::from(exponent) - fraction.len() as i64);
    if shift.unsigned_abs().max(digits.len() as u64) > MAX_COEFFICIENT_BITS * 3 / 10 {
        return Err(Error::too_large("a number", MAX_COEFFICIENT_BITS, "bits"));
    }
    let value = integer::from_decimal(&[whole, fraction].concat(), budget)?;
    // A few characters, such as `1e300000`, make a number that takes about one product of its length to expand.
    let power = BigInt::from(10).pow(shift.unsigned_abs() as u32);
    budget.spend(integer::long_product_work(&power, &power) / 2)?;
    let (above, below) = if shift < 0 { (value, power) } else { (integer::product(&value, &power, budget)?, 1.into()) };
    Sparse::new(vec![(Monomial::new(), above)], below, budget)
}

#[derive(Clone)]
pub(super) struct Lexer<'t> {
    pub text: &'t str,
    offset: usize,
    is_qepcad: bool,
    previous: Kind,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, offset: usize, is_qepcad: bool) -> Self {
        Self { text, offset, is_qepcad, previous: Kind::End }
    }

    /// The offset after blanks and comments.
    pub fn skip_blanks(&mut self) -> Result<usize> {
        loop {
            let rest = self.text[self.offset..].trim_start_matches(is_blank);
            self.offset = self.text.len() - rest.len();
            if rest
                .strip_prefix("//")
                .is_some_and(|after| after.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit()))
            {
                return fail(
                    self.text,
                    self.offset,
                    "`//` before a number is ambiguous; write `/` to divide or `#` for a comment",
                );
            } else if rest.starts_with('#') || rest.starts_with("//") {
                self.offset += rest.find('\n').unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let Some(end) = comment.find("*/") else {
                    return fail(self.text, self.offset, "this comment is never closed");
                };
                self.offset += end + 4;
            } else {
                return Ok(self.offset);
            }
        }
    }

    pub fn next(&mut self) -> Result<Token<'t>> {
        // After an operand a bar means `or`; elsewhere it opens a name.
        let after_operand = matches!(
            self.previous,
            Kind::Number | Kind::Name | Kind::QuotedName | Kind::Superscript | Kind::Truth(_) | Kind::Close(_)
        );
        let before = self.offset;
        let offset = self.skip_blanks()?;
        let rest = &self.text[offset..];
        let run = |from: usize, test: &dyn Fn(char) -> bool| {
            rest[from..].find(|c| !test(c)).map_or(rest.len(), |end| from + end)
        };
        let digit_at = |index: usize| rest.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some(c) if c.is_ascii_digit() || (c == '.' && digit_at(1) && !(after_operand && before == offset)) => {
                let mut end = run(0, &|c| c.is_ascii_digit());
                // In QEPCAD input a full stop after a number ends the formula.
                if rest[end..].starts_with('.') && (digit_at(end + 1) || !self.is_qepcad) {
                    end = run(end + 1, &|c| c.is_ascii_digit());
                }
                if !self.is_qepcad && rest[end..].starts_with(['e', 'E']) {
                    let digits = end + 1 + usize::from(rest[end + 1..].starts_with(['+', '-']));
                    end = if digit_at(digits) { run(digits, &|c| c.is_ascii_digit()) } else { end };
                }
                (Kind::Number, end)
            }
            Some(c) if superscript_digit(c).is_some() => {
                (Kind::Superscript, run(0, &|c| superscript_digit(c).is_some()))
            }
            Some(c) if starts_name(c) => {
                let end = run(0, &continues_name);
                let is_reals =
                    self.previous == Kind::In && ["R", "ℝ", "Real", "Reals", "real", "reals"].contains(&&rest[..end]);
                (if is_reals { Kind::Reals } else { keyword(&rest[..end]).unwrap_or(Kind::Name) }, end)
            }
            Some('|') if !after_operand => {
                let mut escaped = false;
                let end = rest[1..].find(|c| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = c == '\\';
                        c == '|'
                    }
                });
                let Some(end) = end else {
                    return fail(self.text, offset, "this `|` opens a name that is never closed");
                };
                (Kind::QuotedName, end + 2)
            }
            Some('\u{fffd}') => {
                return fail(self.text, offset, super::decode::NOT_UNICODE);
            }
            Some(c) => {
                let mut symbols =
                    SYMBOLS.iter().flat_map(|(spellings, kind)| spellings.iter().map(move |symbol| (*kind, *symbol)));
                let Some((kind, symbol)) =
                    symbols.find(|(_, symbol)| symbol.as_bytes()[0] == rest.as_bytes()[0] && rest.starts_with(symbol))
                else {
                    return fail(self.text, offset, format!("unexpected character {}", quote(&c.to_string())));
                };
                (kind, symbol.len())
            }
        };
        self.offset += length;
        self.previous = kind;
        Ok(Token { kind, text: &rest[..length], offset })
    }
}
