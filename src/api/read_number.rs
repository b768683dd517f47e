//! Reading a real algebraic number.

use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Expr, Signs};
use crate::poly::Sparse;
use crate::query::{beside_number, lower, solve};
use crate::real::Number;
use crate::syntax::{Names, ReadTerm, read_term, smtlib};

/// Any term without variables, in infix or SMT-LIB.
pub fn read_number(text: &str, budget: &Budget) -> Result<Number> {
    let (equation, count) = match read_term(text, Names::Only(&[]), budget) {
        Ok(ReadTerm { term, doubts, .. }) => match doubts.report(text, None, budget).map(|()| term.as_constant())? {
            Some(value) => return Ok(Number::Rational(value)),
            None => (lower(&Expr::comparison(Sparse::variable(0).into(), Signs::EQUAL, term), 1, budget)?, 1),
        },
        Err(error) if error.kind() == ErrorKind::BadInput && smtlib::is_arithmetic(text) => {
            smtlib::read_value(text, budget)?
        }
        Err(error) => return Err(error),
    };
    let model = solve(&equation, count, &|_| 0, budget)?.ok_or_else(|| Error::input("the number is undefined"))?;
    let value = model.value(0, budget)?;
    // A quotient by zero has no one value in SMT-LIB.
    let is_another = equation.and(&beside_number(0, &value, Signs::UNEQUAL, budget)?)?;
    if count > 1 && solve(&is_another, count, &|_| 0, budget)?.is_some() {
        return Err(Error::input("division by zero"));
    }
    Ok(value)
}
