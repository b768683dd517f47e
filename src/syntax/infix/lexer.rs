//! The tokens of infix and QEPCAD text.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::arith::integer;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::formula::{Connective, Quantifier, Signs};
use crate::limits::MAX_COEFFICIENT_BITS;
use crate::poly::{Monomial, Sparse};
use crate::syntax::decode::{NOT_UNICODE, is_blank};
use crate::syntax::place::{fail, quote};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number,
    Name,
    QuotedName,
    Superscript,
    Plus,
    Minus,
    Times,
    Over,
    Power,
    /// A root sign, with its degree.
    Radical(u32),
    Relation(Signs),
    Truth(bool),
    Not,
    Join(Connective),
    Implies,
    ImpliedBy,
    Iff,
    Quantifier(Quantifier),
    In,
    NotIn,
    Infinity,
    /// The real numbers, after `in`.
    Reals,
    /// With the bracket that closes it. The bars of an absolute value count as brackets.
    Open(char),
    Close(char),
    Comma,
    Colon,
    Stop,
    End,
}

impl Kind {
    /// Whether it starts a factor that needs no `*` before it.
    pub fn is_factor(self) -> bool {
        matches!(self, Self::Number | Self::Name | Self::Open(_) | Self::Radical(_))
    }

    pub fn can_be_in_term(self) -> bool {
        let is_operator = matches!(self, Self::Plus | Self::Minus | Self::Times | Self::Over | Self::Power);
        self.is_factor()
            || is_operator
            || matches!(self, Self::QuotedName | Self::Superscript | Self::Close(_) | Self::Comma)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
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
    (&["\\/", "∨"], Kind::Join(Connective::Or)),
    (&["~", "!", "¬"], Kind::Not),
    (&["**", "^"], Kind::Power),
    (&["*", "·", "×", "⋅", "∗"], Kind::Times),
    (&["/", "÷", "⁄", "∕"], Kind::Over),
    (&["√"], Kind::Radical(2)),
    (&["∛"], Kind::Radical(3)),
    (&["+"], Kind::Plus),
    (&["-", "−", "–", "‐", "‑"], Kind::Minus),
    (&["∃"], Kind::Quantifier(Quantifier::Exists)),
    (&["∀"], Kind::Quantifier(Quantifier::Forall)),
    (&["∈"], Kind::In),
    (&["∉"], Kind::NotIn),
    (&["∞"], Kind::Infinity),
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

const REALS: [&str; 6] = ["R", "ℝ", "Real", "Reals", "real", "reals"];

const FUNCTIONS: [&str; 6] = ["sqrt", "cbrt", "abs", "min", "max", "root"];

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub fn superscript_digit(c: char) -> Option<usize> {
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

/// The function that a name spells, in any case.
pub fn function(name: &str) -> Option<&'static str> {
    FUNCTIONS.into_iter().find(|own| own.eq_ignore_ascii_case(name))
}

/// Whether a name can be written without bars.
pub fn is_tarski(name: &str) -> bool {
    name.starts_with(starts_name)
        && name.chars().all(continues_name)
        && keyword(name).is_none()
        && !name.starts_with("_root_")
}

/// Whether a name between bars would more likely be meant as an absolute value.
pub fn looks_like_a_term(name: &str) -> bool {
    let is_operator = |c: char| "+-−*/^()²³√∛".contains(c);
    let is_simple = is_tarski(name.trim()) || name.starts_with(|c: char| c.is_ascii_digit());
    let has_list = ["min(", "max(", "root("].iter().any(|call| name.contains(call));
    name.chars().all(|c| continues_name(c) || is_operator(c) || " .".contains(c) || (has_list && c == ','))
        && (is_simple || name.contains(is_operator))
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.offset + self.text.len()
    }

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
pub fn number(text: &str, budget: &Budget) -> Result<Sparse> {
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
pub struct Lexer<'t> {
    pub text: &'t str,
    offset: usize,
    pub is_qepcad: bool,
    /// Whether a dot after digits is part of the number only before another digit.
    pub dot_needs_digit: bool,
    /// Names that the caller has given. Between bars they are no absolute values.
    pub given: Option<&'t FxHashMap<String, usize>>,
    /// How many of the gaps between tokens so far hold a line end.
    pub line_breaks: usize,
    previous: Kind,
    /// Whether the present token is between the brackets of `exists[2]`.
    is_in_count: bool,
    /// The absolute values around the present token.
    open_bars: usize,
    /// No absolute value that starts before this offset is known to close. It keeps looking ahead linear.
    unclosed_until: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, offset: usize, is_qepcad: bool) -> Self {
        // In QEPCAD input a full stop after a number ends the formula.
        let dot_needs_digit = is_qepcad;
        Self {
            text,
            offset,
            is_qepcad,
            dot_needs_digit,
            given: None,
            line_breaks: 0,
            previous: Kind::End,
            is_in_count: false,
            open_bars: 0,
            unclosed_until: 0,
        }
    }

    /// The kind and length of a token that starts with a bar: `or`, a name, or an end of an absolute value.
    fn bar(&mut self, after_operand: bool) -> Result<(Kind, usize)> {
        let (rest, opening) = (&self.text[self.offset + 1..], (Kind::Open('|'), 1));
        if after_operand {
            return Ok(match rest.starts_with('|') {
                _ if self.open_bars > 0 => (Kind::Close('|'), 1),
                false if self.closes_around_term() => opening,
                is_double => (Kind::Join(Connective::Or), 1 + usize::from(is_double)),
            });
        }
        let mut escaped = false;
        let end = rest.find(|c| {
            !std::mem::replace(&mut escaped, false) && {
                escaped = c == '\\';
                c == '|'
            }
        });
        let Some(end) = end else { return fail(self.text, self.offset, "this `|` is never closed") };
        let inside = &rest[..end];
        let is_given = !is_tarski(inside) && self.given.is_some_and(|names| names.contains_key(inside));
        let is_term = match inside.trim() {
            // As in `||x| - 1|`.
            "" if self.open_bars > 0 => true,
            "" if self.offset < self.unclosed_until => false,
            "" => {
                let innermost = rest[end..].split('|').find(|piece| !piece.trim().is_empty()).unwrap_or("");
                self.closes_around_term() && looks_like_a_term(innermost)
            }
            _ => looks_like_a_term(inside),
        };
        Ok(if is_term && !is_given { opening } else { (Kind::QuotedName, end + 2) })
    }

    /// Whether the next bar, if it opened an absolute value, would be closed with nothing but a term between.
    fn closes_around_term(&mut self) -> bool {
        if self.offset < self.unclosed_until {
            return false;
        }
        let mut ahead = Self { offset: self.offset + 1, previous: Kind::Open('|'), open_bars: 1, ..self.clone() };
        while ahead.open_bars > 0 {
            if !ahead.next().is_ok_and(|token| token.kind.can_be_in_term()) {
                self.unclosed_until = ahead.offset;
                return false;
            }
        }
        true
    }

    fn word(&self, word: &str) -> Kind {
        // QEPCAD has no keywords, so any word in its list of variables is one of them.
        let is_listed = self.is_qepcad && self.given.is_none_or(|names| names.contains_key(word));
        match keyword(word) {
            _ if self.previous == Kind::In && REALS.contains(&word) => Kind::Reals,
            Some(kind) if !is_listed => kind,
            _ => Kind::Name,
        }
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
        let after_operand = matches!(
            self.previous,
            Kind::Number | Kind::Name | Kind::QuotedName | Kind::Superscript | Kind::Truth(_) | Kind::Close(_)
        );
        let before = self.offset;
        let offset = self.skip_blanks()?;
        self.line_breaks += usize::from(self.text[before..offset].contains('\n'));
        let rest = &self.text[offset..];
        let run = |from: usize, test: &dyn Fn(char) -> bool| {
            rest[from..].find(|c| !test(c)).map_or(rest.len(), |end| from + end)
        };
        let digit_at = |index: usize| rest.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some(c) if c.is_ascii_digit() || (c == '.' && digit_at(1) && !(after_operand && before == offset)) => {
                let mut end = run(0, &|c| c.is_ascii_digit());
                if rest[end..].starts_with('.') && (digit_at(end + 1) || !self.dot_needs_digit) {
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
                (self.word(&rest[..end]), end)
            }
            Some('|') => self.bar(after_operand)?,
            Some('±' | '∓') => {
                return fail(self.text, offset, "write the two signs as two cases, with `or` between");
            }
            Some('\u{fffd}') => {
                return fail(self.text, offset, NOT_UNICODE);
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
        self.open_bars = self.open_bars + usize::from(kind == Kind::Open('|')) - usize::from(kind == Kind::Close('|'));
        self.is_in_count |= kind == Kind::Open(']') && matches!(self.previous, Kind::Quantifier(_));
        // A count is no operand, so a bar after it starts a name.
        let ends_count = kind == Kind::Close(']') && std::mem::take(&mut self.is_in_count);
        self.previous = if ends_count { Kind::End } else { kind };
        Ok(Token { kind, text: &rest[..length], offset })
    }
}
