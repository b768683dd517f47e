//! Writing names, polynomials and numbers in SMT-LIB.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::symbols::is_simple_symbol;
use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Sparse;
use crate::real::Number;

pub fn write_name(name: &str) -> Cow<'_, str> {
    if is_simple_symbol(name) { name.into() } else { format!("|{name}|").into() }
}

fn integer(value: &BigInt) -> String {
    if value.is_negative() { format!("(- {})", value.magnitude()) } else { value.to_string() }
}

pub fn write_polynomial(poly: &Sparse, name: impl Fn(usize) -> String, budget: &Budget) -> Result<String> {
    let apply = |operator: &str, mut operands: Vec<String>| match operands.len() {
        0 => "0".into(),
        1 => operands.remove(0),
        _ => format!("({operator} {})", operands.join(" ")),
    };
    let terms = poly.terms().iter().map(|(monomial, coefficient)| {
        budget.spend(500 + 20 * coefficient.bits() as usize)?;
        let number = (monomial.is_empty() || !coefficient.is_one()).then(|| integer(coefficient));
        let powers =
            monomial.iter().rev().flat_map(|&(v, exponent)| std::iter::repeat_n(name(v as usize), exponent as usize));
        Ok(apply("*", number.into_iter().chain(powers).collect()))
    });
    let denominator = (!poly.denominator().is_one()).then(|| poly.denominator().to_string());
    Ok(apply("/", [apply("+", terms.collect::<Result<_>>()?)].into_iter().chain(denominator).collect()))
}

/// In the forms that z3 uses.
pub fn write_number(number: &Number, budget: &Budget) -> Result<String> {
    let poly = match number {
        Number::Rational(Rational { numerator, denominator }) => {
            let size = if denominator.is_one() {
                format!("{}.0", numerator.magnitude())
            } else {
                format!("(/ {}.0 {denominator}.0)", numerator.magnitude())
            };
            return Ok(if numerator.is_negative() { format!("(- {size})") } else { size });
        }
        Number::Irrational(poly, _) => poly,
    };
    let index = number.root_index(budget)?;
    let terms = poly.iter().enumerate().rev().filter(|(_, c)| c.bits() > 0).map(|(exponent, c)| match exponent {
        0 => integer(c),
        _ => {
            let power = if exponent == 1 { "x".into() } else { format!("(^ x {exponent})") };
            if c.is_one() { power } else { format!("(* {} {power})", integer(c)) }
        }
    });
    Ok(format!("(root-obj (+ {}) {index})", terms.collect::<Vec<_>>().join(" ")))
}
