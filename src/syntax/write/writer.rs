//! The choice of a syntax, and how it spells names and polynomials.

use std::borrow::Cow;
use std::cmp::Reverse;

use num_traits::{One, Signed};
use rustc_hash::FxHashSet;

use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::{Error, Resource, Result};
use crate::limits::MAX_TEXT_BYTES;
use crate::poly::Sparse;
use crate::syntax::decode::UNDECODED;
use crate::syntax::infix::{is_doubtful_factor, lexer};
use crate::syntax::place::quote;
use crate::syntax::smtlib;

/// A notation for formulas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// `x^2 - 2*y > 0 and y != 0`
    #[default]
    Infix,
    /// An SMT-LIB 2 term.
    SmtLib,
    /// `x^2 - 2 y > 0 /\ y /= 0`
    Qepcad,
}

#[derive(Clone, Copy)]
pub struct Writer<'a> {
    names: &'a [String],
    pub(super) syntax: Syntax,
    /// Whether the reader will not know the names, so that one like `|x-1|` must be marked as no absolute value.
    stands_alone: bool,
    /// The name of the variable after the last.
    spare: &'a str,
    /// Whether terms go by total degree and then lowest variable first, but for a positive one that leads: `1 - x - y`.
    is_textbook: bool,
    /// In SMT-LIB, for each variable: whether it is a Boolean one, which is true where it is positive.
    pub(super) booleans: &'a [bool],
}

impl<'a> Writer<'a> {
    pub fn new(names: &'a [String], syntax: Syntax) -> Self {
        Self { names, syntax, stands_alone: false, spare: "", is_textbook: false, booleans: &[] }
    }

    pub fn with_booleans(self, booleans: &'a [bool]) -> Self {
        Self { booleans, ..self }
    }

    pub fn standing_alone(self) -> Self {
        Self { stands_alone: true, ..self }
    }

    /// With one more variable, and its number.
    pub(super) fn with_spare(self, spare: &'a str) -> (Self, usize) {
        (Self { spare, ..self }, self.names.len())
    }

    /// The stem, with a number if a variable has that name.
    pub fn unused_name(&self, stem: &str) -> String {
        let taken: FxHashSet<&String> = self.names.iter().filter(|name| name.starts_with(stem)).collect();
        let mut candidates = std::iter::once(stem.to_owned()).chain((1..).map(|number| format!("{stem}{number}")));
        candidates.find(|name| !taken.contains(name)).unwrap_or_default()
    }

    /// A spelling that no variable has, since in its ring a variable would prevail.
    pub(super) fn function(&self, name: &str) -> String {
        let spelling = |capitals: usize| -> String {
            name.chars()
                .enumerate()
                .map(|(i, c)| if capitals >> i & 1 == 1 { c.to_ascii_uppercase() } else { c })
                .collect()
        };
        (0..1 << name.len()).map(spelling).find(|own| !self.names.contains(own)).unwrap_or_else(|| name.into())
    }

    fn raw_name(&self, variable: usize) -> &'a str {
        self.names.get(variable).map_or(self.spare, String::as_str)
    }

    pub fn name(&self, variable: usize) -> Cow<'a, str> {
        let name = self.raw_name(variable);
        match self.syntax {
            Syntax::SmtLib => smtlib::write_name(name),
            Syntax::Qepcad if is_doubtful_factor(name) => format!("({name})").into(),
            _ if lexer::is_tarski(name) => name.into(),
            _ => {
                let is_blank = !name.is_empty() && name.trim().is_empty();
                let mark = if self.stands_alone && (lexer::looks_like_a_term(name) || is_blank) { "\\" } else { "" };
                format!("|{mark}{}|", name.replace('\\', "\\\\").replace('|', "\\|")).into()
            }
        }
    }

    pub(super) fn check_name(&self, variable: usize) -> Result<()> {
        let name = self.raw_name(variable);
        // Reading turns every line end into `\n`, and takes NUL for a sign of UTF-16.
        let (is_writable, syntax, rule) = match self.syntax {
            Syntax::Infix => (!name.contains(['\r', '\0']), "infix", "hold no carriage return or NUL"),
            Syntax::SmtLib => (
                !name.contains(['|', '\\', '\r']) && !name.contains(UNDECODED) && !matches!(name, "true" | "false"),
                "SMT-LIB",
                "hold no bar, backslash, carriage return, NUL or U+FFFD, and are not `true` or `false`",
            ),
            Syntax::Qepcad => (
                lexer::is_tarski(name) && name.bytes().all(|byte| byte.is_ascii_alphanumeric()),
                "QEPCAD",
                "are ASCII letters and digits, start with a letter and are no keyword",
            ),
        };
        if is_writable {
            return Ok(());
        }
        Err(Error::input(format!("the name {} cannot be written in {syntax} syntax, where names {rule}", quote(name))))
    }

    /// Refuses what the syntax cannot say or the limit on text cannot hold.
    pub fn checked_polynomial(&self, poly: &Sparse, budget: &Budget) -> Result<String> {
        poly.degrees().iter().try_for_each(|power| self.check_name(power.0))?;
        let repeats = |exponent: u32| if self.syntax == Syntax::SmtLib { exponent as usize } else { 1 };
        let powers = poly.terms().iter().flat_map(|term| &term.0);
        check_length(powers.map(|power| repeats(power.1) * (self.raw_name(power.0 as usize).len() + 1)).sum())?;
        self.write_polynomial(poly, budget)
    }

    pub(super) fn textbook_polynomial(&self, poly: &Sparse, budget: &Budget) -> Result<String> {
        Self { is_textbook: true, ..*self }.checked_polynomial(poly, budget)
    }

    pub fn polynomial(&self, poly: &Sparse) -> String {
        self.write_polynomial(poly, &Budget::unlimited()).unwrap_or_else(|error| error.to_string())
    }

    fn write_polynomial(&self, poly: &Sparse, budget: &Budget) -> Result<String> {
        if self.syntax == Syntax::SmtLib {
            return smtlib::write_polynomial(poly, |variable| self.name(variable).into_owned(), budget);
        }
        // QEPCAD divides only numbers, so there each coefficient is a fraction.
        let is_qepcad = self.syntax == Syntax::Qepcad;
        let mut text = String::new();
        let mut terms: Vec<_> = poly.terms().iter().collect();
        if self.is_textbook && !terms.is_empty() {
            budget.spend(300 * terms.len())?;
            terms.sort_by_cached_key(|(monomial, _)| {
                let powers: Vec<_> =
                    monomial.iter().rev().map(|&(variable, exponent)| (variable, Reverse(exponent))).collect();
                (Reverse(monomial.iter().map(|power| power.1).sum::<u32>()), powers)
            });
            let first_plus = terms.iter().position(|term| term.1.is_positive()).unwrap_or(0);
            terms[..=first_plus].rotate_right(1);
        }
        for (monomial, coefficient) in terms {
            budget.spend(500 + 20 * coefficient.bits() as usize)?;
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let size = if is_qepcad && !poly.denominator().is_one() {
                budget.spend(20 * poly.denominator().bits() as usize)?;
                Rational::new(&coefficient.abs(), poly.denominator(), budget)?.to_string()
            } else {
                coefficient.magnitude().to_string()
            };
            let number = (monomial.is_empty() || size != "1").then_some(size);
            let powers = monomial.iter().rev().map(|&(variable, exponent)| match exponent {
                1 => self.name(variable as usize).into_owned(),
                _ => format!("{}^{exponent}", self.name(variable as usize)),
            });
            text += &number.into_iter().chain(powers).collect::<Vec<_>>().join(if is_qepcad { " " } else { "*" });
            if is_qepcad {
                check_length(text.len())?;
            }
        }
        Ok(match poly.terms() {
            [] => "0".into(),
            _ if is_qepcad || poly.denominator().is_one() => text,
            [_] => format!("{text}/{}", poly.denominator()),
            _ => format!("({text})/{}", poly.denominator()),
        })
    }
}

pub(super) fn check_length(bytes: usize) -> Result<()> {
    if bytes > MAX_TEXT_BYTES {
        return Err(Error::limit(Resource::Size, format!("the text exceeds the limit of {MAX_TEXT_BYTES} bytes")));
    }
    Ok(())
}
