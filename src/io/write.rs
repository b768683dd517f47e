//! Writing polynomials, formulas and numbers as text that the readers take back.

use std::borrow::Cow;
use std::fmt::Write;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::decode::UNDECODED;
use super::{lexer, pitfalls, quote, smtlib};
use crate::arith::Rational;
use crate::budget::{Budget, deep};
use crate::error::{Error, Resource, Result};
use crate::formula::{Connective, Expr, Node, Quantifier, Signs};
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
}

impl<'a> Writer<'a> {
    pub fn new(names: &'a [String], syntax: Syntax) -> Self {
        Self { names, syntax, stands_alone: false }
    }

    pub fn name(&self, variable: usize) -> Cow<'a, str> {
        let name = self.names[variable].as_str();
        match self.syntax {
            Syntax::SmtLib => smtlib_name(name),
            Syntax::Qepcad if pitfalls::is_doubtful_factor(name) => format!("({name})").into(),
            _ if lexer::is_plain(name) => name.into(),
            _ => {
                let mark = if self.stands_alone && lexer::looks_like_a_term(name) { "\\" } else { "" };
                format!("|{mark}{}|", name.replace('\\', "\\\\").replace('|', "\\|")).into()
            }
        }
    }

    fn check_name(&self, variable: usize) -> Result<()> {
        let name = &self.names[variable];
        // Reading turns every line end into `\n`, and takes NUL for a sign of UTF-16.
        let (is_writable, syntax, rule) = match self.syntax {
            Syntax::Infix => (!name.contains(['\r', '\0']), "infix", "hold no carriage return or NUL"),
            Syntax::SmtLib => (
                !name.contains(['|', '\\', '\r']) && !name.contains(UNDECODED),
                "SMT-LIB",
                "hold no bar, backslash, carriage return, NUL or U+FFFD",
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
        check_length(powers.map(|power| repeats(power.1) * (self.names[power.0 as usize].len() + 1)).sum())?;
        self.write_polynomial(poly, budget)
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
        for (monomial, coefficient) in poly.terms() {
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
        Self { stands_alone: true, ..*self }.append(formula, false, &mut text, budget)?;
        Ok(text)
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
            Node::Atom(poly, signs) => {
                let relations = [
                    (Signs::LESS, "<"),
                    (Signs::AT_MOST, "<="),
                    (Signs::EQUAL, "="),
                    (Signs::AT_LEAST, ">="),
                    (Signs::GREATER, ">"),
                ];
                let relation = relations
                    .iter()
                    .find(|entry| entry.0 == *signs)
                    .map_or(pick("!=", "distinct", "/="), |entry| entry.1);
                let poly = self.checked_polynomial(poly, budget)?;
                let _ =
                    if is_prefix { write!(text, "({relation} {poly} 0)") } else { write!(text, "{poly} {relation} 0") };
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
                *text += open;
                for (index, operand) in formula.operands(*connective).into_iter().enumerate() {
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

fn check_length(bytes: usize) -> Result<()> {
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
    let poly = Sparse::from_dense(&Poly::univariate(0, poly.clone()), &[0]);
    Ok(format!("root({}, {index})", Writer::new(&["x".into()], Syntax::Infix).polynomial(&poly)))
}
