//! Writing polynomials, formulas and numbers as text that the readers take back.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::fmt::Write;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use rustc_hash::FxHashSet;

use super::decode::UNDECODED;
use super::infix_quantifiers::QUANTITIES;
use super::write_terms::is_chain;
use super::{lexer, pitfalls, quote, smtlib};
use crate::arith::Rational;
use crate::budget::{Budget, deep};
use crate::error::{Error, Resource, Result};
use crate::formula::{Connective, Expr, Node, Quantifier, Quantity, Signs};
use crate::limits::MAX_TEXT_BYTES;
use crate::poly::{Poly, Sparse};
use crate::real::Number;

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
    syntax: Syntax,
    /// Whether the reader will not know the names, so that one like `|x-1|` must be marked as no absolute value.
    stands_alone: bool,
    /// The name of the variable after the last.
    spare: &'a str,
    /// Whether terms go by total degree and then lowest variable first, but for a positive one that leads: `1 - x - y`.
    is_textbook: bool,
    /// In SMT-LIB, for each variable: whether it is a Boolean one, which is true where it is positive.
    booleans: &'a [bool],
}

impl<'a> Writer<'a> {
    pub fn new(names: &'a [String], syntax: Syntax) -> Self {
        Self { names, syntax, stands_alone: false, spare: "", is_textbook: false, booleans: &[] }
    }

    pub fn with_booleans(self, booleans: &'a [bool]) -> Self {
        Self { booleans, ..self }
    }

    pub(super) fn standing_alone(self) -> Self {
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
            Syntax::SmtLib => smtlib_name(name),
            Syntax::Qepcad if pitfalls::is_doubtful_factor(name) => format!("({name})").into(),
            _ if lexer::is_plain(name) => name.into(),
            _ => {
                let is_blank = !name.is_empty() && name.trim().is_empty();
                let mark = if self.stands_alone && (lexer::looks_like_a_term(name) || is_blank) { "\\" } else { "" };
                format!("|{mark}{}|", name.replace('\\', "\\\\").replace('|', "\\|")).into()
            }
        }
    }

    fn check_name(&self, variable: usize) -> Result<()> {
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
                lexer::is_plain(name) && name.bytes().all(|byte| byte.is_ascii_alphanumeric()),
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
            return self.smtlib_polynomial(poly, budget);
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

    fn smtlib_polynomial(&self, poly: &Sparse, budget: &Budget) -> Result<String> {
        let apply = |operator: &str, mut operands: Vec<String>| match operands.len() {
            0 => "0".into(),
            1 => operands.remove(0),
            _ => format!("({operator} {})", operands.join(" ")),
        };
        let terms = poly.terms().iter().map(|(monomial, coefficient)| {
            budget.spend(500 + 20 * coefficient.bits() as usize)?;
            let number = (monomial.is_empty() || !coefficient.is_one()).then(|| smtlib_integer(coefficient));
            let powers = monomial
                .iter()
                .rev()
                .flat_map(|&(v, exponent)| std::iter::repeat_n(self.name(v as usize).into_owned(), exponent as usize));
            Ok(apply("*", number.into_iter().chain(powers).collect()))
        });
        let denominator = (!poly.denominator().is_one()).then(|| poly.denominator().to_string());
        Ok(apply("/", [apply("+", terms.collect::<Result<_>>()?)].into_iter().chain(denominator).collect()))
    }

    pub fn formula(&self, formula: &Expr, budget: &Budget) -> Result<String> {
        let mut text = String::new();
        self.standing_alone().append(formula, false, &mut text, budget)?;
        Ok(text)
    }

    fn relation(&self, signs: Signs) -> &'static str {
        match signs {
            Signs::LESS => "<",
            Signs::AT_MOST => "<=",
            Signs::EQUAL => "=",
            Signs::AT_LEAST => ">=",
            Signs::GREATER => ">",
            _ => ["!=", "distinct", "/="][self.syntax as usize],
        }
    }

    fn append_atom(&self, poly: &Sparse, signs: Signs, text: &mut String, budget: &Budget) -> Result<()> {
        let variable = poly.terms().first().and_then(|term| term.0.first()).map_or(0, |power| power.0 as usize);
        let (relation, poly) = (self.relation(signs), self.checked_polynomial(poly, budget)?);
        let _ = match (signs.contains(1), signs.contains(-1)) {
            _ if self.syntax != Syntax::SmtLib => write!(text, "{poly} {relation} 0"),
            _ if self.booleans.get(variable) != Some(&true) => write!(text, "({relation} {poly} 0)"),
            (true, false) => write!(text, "{poly}"),
            (false, true) => write!(text, "(not {poly})"),
            (truth, _) => write!(text, "{truth}"),
        };
        Ok(())
    }

    /// From its relation on.
    fn append_right_side(&self, comparison: &Expr, text: &mut String, budget: &Budget) -> Result<()> {
        let Node::Comparison(left, signs, right) = comparison.node() else { return Ok(()) };
        let _ = write!(text, " {} ", self.relation(*signs));
        self.append_side(right, Some(left), text, budget)
    }

    fn append(&self, formula: &Expr, is_operand: bool, text: &mut String, budget: &Budget) -> Result<()> {
        check_length(text.len())?;
        budget.spend(100)?;
        let pick = |infix, smtlib, qepcad| [infix, smtlib, qepcad][self.syntax as usize];
        let is_prefix = self.syntax == Syntax::SmtLib;
        let (open, close) =
            if is_operand || is_prefix { (pick("(", "(", "[ "), pick(")", ")", " ]")) } else { ("", "") };
        match formula.node() {
            // QEPCAD prints `TRUE` and `FALSE` as answers, but cannot read them.
            Node::Constant(true) | Node::Unspecified => {
                *text += pick("true", "true", if is_operand { "0 = 0" } else { "TRUE" });
            }
            Node::Constant(false) => *text += pick("false", "false", if is_operand { "0 /= 0" } else { "FALSE" }),
            Node::Atom(poly, signs) => self.append_atom(poly, *signs, text, budget)?,
            Node::Comparison(..) | Node::Counted(..) if self.syntax != Syntax::Infix => {
                return Err(Error::internal("only infix can say what is not plain"));
            }
            Node::Comparison(left, _, right) => {
                self.append_side(left, Some(right), text, budget)?;
                self.append_right_side(formula, text, budget)?;
            }
            Node::Counted(quantity, variable, body) => {
                self.check_name(*variable)?;
                let word = QUANTITIES.iter().find(|(_, own)| own == quantity).map_or("", |(word, _)| word);
                let _ = match quantity {
                    Quantity::Exactly(1) => write!(text, "{open}exists!"),
                    Quantity::Exactly(count) => write!(text, "{open}exists[{count}]"),
                    _ => write!(text, "{open}exists[{word}]"),
                };
                let _ = write!(text, " {}: ", self.name(*variable));
                deep(|| self.append(body, false, text, budget))?;
                *text += close;
            }
            Node::Not(inner) => {
                // In QEPCAD a negation takes up all of its brackets.
                *text += pick("not (", "(not ", if is_operand { "[ ~[ " } else { "~[ " });
                deep(|| self.append(inner, false, text, budget))?;
                *text += pick(")", ")", if is_operand { " ] ]" } else { " ]" });
            }
            Node::Join(connective, _) => {
                let word = if *connective == Connective::And {
                    pick(" and ", "and ", " /\\ ")
                } else {
                    pick(" or ", "or ", " \\/ ")
                };
                let operands = formula.operands(*connective);
                let continues = |index: usize| {
                    *connective == Connective::And && index > 0 && is_chain(operands[index - 1], operands[index])
                };
                let (open, close) = if operands.len() == 2 && continues(1) { ("", "") } else { (open, close) };
                *text += open;
                for (index, operand) in operands.iter().enumerate() {
                    if continues(index) {
                        self.append_right_side(operand, text, budget)?;
                        continue;
                    }
                    *text += if (index == 0) == is_prefix { word } else { pick("", " ", "") };
                    deep(|| self.append(operand, true, text, budget))?;
                }
                *text += close;
            }
            Node::Quantified(..) if self.syntax == Syntax::Qepcad => {
                return Err(Error::input("a formula with quantifiers cannot be written as a QEPCAD formula"));
            }
            Node::Quantified(quantifier, variables, body) => {
                variables.iter().try_for_each(|&variable| self.check_name(variable))?;
                let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                let names: Vec<_> = variables.iter().map(|&variable| self.name(variable)).collect();
                let _ = if is_prefix {
                    write!(text, "({word} (({} Real)) ", names.join(" Real) ("))
                } else {
                    write!(text, "{open}{word} {}: ", names.join(", "))
                };
                deep(|| self.append(body, false, text, budget))?;
                *text += close;
            }
        }
        Ok(())
    }
}

pub(super) fn check_length(bytes: usize) -> Result<()> {
    if bytes > MAX_TEXT_BYTES {
        return Err(Error::limit(Resource::Size, format!("the text exceeds the limit of {MAX_TEXT_BYTES} bytes")));
    }
    Ok(())
}

pub(super) fn smtlib_name(name: &str) -> Cow<'_, str> {
    if smtlib::is_simple_symbol(name) { name.into() } else { format!("|{name}|").into() }
}

fn smtlib_integer(value: &BigInt) -> String {
    if value.is_negative() { format!("(- {})", value.magnitude()) } else { value.to_string() }
}

/// `3/2` or `root(x^2 - 2, 2)`, and in SMT-LIB the forms that z3 uses.
pub fn write_number(number: &Number, syntax: Syntax, budget: &Budget) -> Result<String> {
    let poly = match number {
        Number::Rational(Rational { numerator, denominator }) if syntax == Syntax::SmtLib => {
            let size = if denominator.is_one() {
                format!("{}.0", numerator.magnitude())
            } else {
                format!("(/ {}.0 {denominator}.0)", numerator.magnitude())
            };
            return Ok(if numerator.is_negative() { format!("(- {size})") } else { size });
        }
        Number::Rational(value) => return Ok(value.to_string()),
        Number::Irrational(poly, _) => poly,
    };
    let index = number.root_index(budget)?;
    if syntax == Syntax::SmtLib {
        let terms = poly.iter().enumerate().rev().filter(|(_, c)| c.bits() > 0).map(|(exponent, c)| match exponent {
            0 => smtlib_integer(c),
            _ => {
                let power = if exponent == 1 { "x".into() } else { format!("(^ x {exponent})") };
                if c.is_one() { power } else { format!("(* {} {power})", smtlib_integer(c)) }
            }
        });
        return Ok(format!("(root-obj (+ {}) {index})", terms.collect::<Vec<_>>().join(" ")));
    }
    let poly = Sparse::from_dense(&Poly::univariate(0, poly.clone()), &[0], budget)?;
    Ok(format!("root({}, {index})", Writer::new(&["x".into()], Syntax::Infix).polynomial(&poly)))
}
