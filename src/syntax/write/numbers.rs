//! Writing real algebraic numbers.

use super::writer::{Syntax, Writer};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Poly, Sparse};
use crate::real::Number;
use crate::syntax::smtlib;

/// `3/2` or `root(x^2 - 2, 2)`, and in SMT-LIB the forms that z3 uses.
pub fn write_number(number: &Number, syntax: Syntax, budget: &Budget) -> Result<String> {
    match number {
        _ if syntax == Syntax::SmtLib => smtlib::write_number(number, budget),
        Number::Rational(value) => Ok(value.to_string()),
        Number::Irrational(poly, _) => {
            let index = number.root_index(budget)?;
            let poly = Sparse::from_dense(&Poly::univariate(0, poly.clone()), &[0], budget)?;
            Ok(format!("root({}, {index})", Writer::new(&["x".into()], Syntax::Infix).polynomial(&poly)))
        }
    }
}
