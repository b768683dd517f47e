//! The functions of SMT-LIB's core theory and of its real arithmetic.

use num_traits::{One, ToPrimitive};

use super::context::{Context, Global, Value};
use super::real_value::RealValue;
use super::sexpr::Sexpr;
use super::sorts::Sort;
use super::translate::{Translator, any_value};
use crate::arith::Rational;
use crate::error::{Error, Result};
use crate::formula::{Connective, Exponent, Expr, Operator, Signs};
use crate::poly::{Monomial, Poly, Sparse};
use crate::real::Number;
use crate::syntax::Names;
use crate::syntax::place::quote;
use crate::syntax::product::Monomials;

impl Translator<'_> {
    pub(super) fn operate(&mut self, name: &str, arguments: &[Sexpr]) -> Result<Value> {
        match (name, arguments) {
            ("ite", [condition, a, b]) => self.conditional(condition, a, b),
            ("not", [_]) | ("and" | "or", _) | ("=>" | "xor", [_, _, ..]) => {
                self.connective(name, arguments).map(Value::Bool)
            }
            ("=" | "distinct" | "<" | "<=" | ">" | ">=", [_, _, ..]) => self.relation(name, arguments).map(Value::Bool),
            ("+" | "-" | "*", [_, ..]) | ("/", [_, _, ..]) | ("abs" | "to_real", [_]) | ("^", [_, _]) => {
                if self.checks_only {
                    arguments.iter().try_for_each(|argument| self.real(argument).map(drop))?;
                    return Ok(any_value(Sort::Real));
                }
                self.arithmetic(name, arguments).map(Value::Real)
            }
            ("root-obj", [poly, index]) => self.root(poly, index).map(Value::Real),
            _ => Err(Error::input(format!("{} cannot take {} arguments", quote(name), arguments.len()))),
        }
    }

    fn conditional(&mut self, condition: &Sexpr, a: &Sexpr, b: &Sexpr) -> Result<Value> {
        let condition = self.formula(condition)?;
        match self.value(a)? {
            Value::Bool(a) => {
                let b = self.formula(b)?;
                condition.implies(&a)?.and(&condition.or(&b)?).map(Value::Bool)
            }
            Value::Real(a) => {
                let b = self.real(b)?;
                self.choose(&condition, &a, &b).map(Value::Real)
            }
        }
    }

    fn connective(&mut self, name: &str, arguments: &[Sexpr]) -> Result<Expr> {
        let operands = arguments.iter().map(|argument| self.formula(argument)).collect::<Result<Vec<_>>>()?;
        match (name, operands.split_last()) {
            ("not", Some((only, _))) => only.negation(),
            ("=>", Some((last, premises))) => Expr::join(Connective::And, premises.to_vec())?.implies(last),
            ("xor", Some((last, rest))) => {
                rest.iter().try_fold(last.clone(), |parity, operand| parity.iff(operand)?.negation())
            }
            _ => Expr::join(if name == "and" { Connective::And } else { Connective::Or }, operands),
        }
    }

    fn relation(&mut self, name: &str, arguments: &[Sexpr]) -> Result<Expr> {
        let signs = match name {
            "<" => Signs::LESS,
            "<=" => Signs::AT_MOST,
            ">" => Signs::GREATER,
            ">=" => Signs::AT_LEAST,
            "=" => Signs::EQUAL,
            _ => Signs::UNEQUAL,
        };
        let values = arguments.iter().map(|argument| self.value(argument)).collect::<Result<Vec<_>>>()?;
        let mut atoms = Vec::new();
        for (index, second) in values.iter().enumerate().skip(1) {
            // `distinct` is about all pairs, and the others about neighbours.
            let earliest = if signs == Signs::UNEQUAL { 0 } else { index - 1 };
            for first in &values[earliest..index] {
                atoms.push(match (first, second, signs) {
                    (Value::Real(a), Value::Real(b), _) => self.compare(a, b, signs)?,
                    (Value::Bool(a), Value::Bool(b), Signs::EQUAL) => a.iff(b)?,
                    (Value::Bool(a), Value::Bool(b), Signs::UNEQUAL) => a.iff(b)?.negation()?,
                    _ => return arguments[index].fail(format!("{} cannot compare these sorts", quote(name))),
                });
                self.budget.spend(200)?;
            }
        }
        Expr::join(Connective::And, atoms)
    }

    /// There is at least one argument.
    fn arithmetic(&mut self, name: &str, arguments: &[Sexpr]) -> Result<RealValue> {
        match (name, arguments) {
            ("-", [only]) => Ok(self.real(only)?.negated()),
            ("+" | "-", _) => self.sum(name, arguments),
            ("*", _) => self.product(arguments),
            ("^", [base, exponent]) => self.power(base, exponent),
            ("abs", [only]) => {
                let term = self.real(only)?;
                self.lower(&Operator::Abs, &[&term])
            }
            ("to_real", [only]) => self.real(only),
            _ => self.quotient(&arguments[0], &arguments[1..]),
        }
    }

    /// Nested sums are added in one go, since level by level would take quadratic time.
    fn sum(&mut self, name: &str, arguments: &[Sexpr]) -> Result<RealValue> {
        let (mut polynomials, mut others) = (Vec::new(), None);
        let mut pending: Vec<_> = summands(name, arguments, false).rev().collect();
        while let Some((sexpr, is_negated)) = pending.pop() {
            if let Some([head, inner @ ..]) = sexpr.items()
                && matches!(head.text(), "+" | "-")
                && inner.len() > 1
                && !matches!(self.global(head.text()), Some(Global::Function(_)))
            {
                pending.extend(summands(head.text(), inner, is_negated).rev());
                continue;
            }
            let term = self.real(sexpr)?;
            let term = if is_negated { term.negated() } else { term };
            match (term.as_polynomial(), &others) {
                (Some(poly), _) => polynomials.push(poly.clone()),
                (None, Some(sum)) => others = Some(self.lower(&Operator::Sum, &[sum, &term])?),
                (None, None) => others = Some(term),
            }
        }
        let polynomial = RealValue::polynomial(Sparse::sum(polynomials, self.budget)?);
        match others {
            Some(others) => self.lower(&Operator::Sum, &[&others, &polynomial]),
            None => Ok(polynomial),
        }
    }

    fn product(&mut self, arguments: &[Sexpr]) -> Result<RealValue> {
        let mut product = self.real(&arguments[0])?;
        let mut monomials = Monomials::default();
        for argument in &arguments[1..] {
            let factor = self.real(argument)?;
            // High powers go to `lower`, which keeps repeated squaring from growing without bound.
            let linear = factor.as_polynomial().filter(|poly| poly.total_degree() == 1);
            let is_set_aside = linear.is_some_and(|poly| monomials.take(poly));
            if !is_set_aside {
                product = self.lower(&Operator::Product, &[&product, &factor])?;
            }
        }
        if monomials.is_empty() {
            return Ok(product);
        }
        let monomial = RealValue::polynomial(monomials.product(self.budget)?);
        self.lower(&Operator::Product, &[&product, &monomial])
    }

    fn quotient(&mut self, dividend: &Sexpr, divisors: &[Sexpr]) -> Result<RealValue> {
        let before = self.quantified_uses;
        let mut quotient = self.real(dividend)?;
        for divisor in divisors {
            let is_quantified = self.quantified_uses > before && !self.binders.is_empty();
            let divisor = self.real(divisor)?;
            quotient = self.divide(&quotient, &divisor, is_quantified)?;
        }
        Ok(quotient)
    }

    fn power(&mut self, base: &Sexpr, exponent: &Sexpr) -> Result<RealValue> {
        let base = self.real(base)?;
        let Some(rational) = self.real(exponent)?.as_polynomial().and_then(Sparse::as_constant) else {
            return exponent.fail("an exponent must be a rational number");
        };
        let Some(exponent) = rational.numerator.to_u64().filter(|_| rational.denominator.is_one()) else {
            // The standard has no such power, so it means what it does in infix.
            return self.lower(&Operator::Power(Exponent::new(&rational)?), &[&base]);
        };
        if let Some(poly) = base.as_polynomial() {
            return poly.pow(exponent, self.budget).map(RealValue::polynomial);
        }
        self.whole_power(&base, exponent)
    }

    /// An algebraic number as models give it. The polynomial's variable has nothing to do with the script's.
    fn root(&mut self, poly: &Sexpr, index: &Sexpr) -> Result<RealValue> {
        let budget = self.budget;
        let mut own = Context::new(Names::AtLeast(&[]));
        let mut translator = Translator::new(&mut own, budget);
        translator.declares_on_sight = true;
        translator.depth = self.depth;
        let term = translator.real(poly)?;
        let is_univariate = own.variables.len() == 1 && own.variables[0].is_declared;
        let Some(univariate) = term.as_polynomial().filter(|poly| is_univariate && poly.total_degree() > 0) else {
            return poly.expected("a polynomial in one variable");
        };
        let Ok(position) = index.text().parse() else { return index.expected("the number of a root") };
        let Some(number) = Number::root_of(&univariate.to_dense(&[0], budget)?, position, budget)? else {
            return index.fail("the polynomial has no such real root; they count from 1");
        };
        let constant =
            |value: Rational| Sparse::new(vec![(Monomial::new(), value.numerator)], value.denominator, budget);
        let (low, high) = number.interval(0, budget)?;
        let Number::Irrational(minimal, _) = number else { return constant(low).map(RealValue::polynomial) };
        let variable = self.context.hidden_variable()?;
        let root = Sparse::variable(variable);
        self.context.definitions.extend([
            Expr::atom(Sparse::from_dense(&Poly::univariate(0, minimal), &[variable], budget)?, Signs::EQUAL),
            Expr::atom(root.sub(&constant(low)?, budget)?, Signs::GREATER),
            Expr::atom(root.sub(&constant(high)?, budget)?, Signs::LESS),
        ]);
        Ok(RealValue::polynomial(root))
    }
}

/// The operands of `+` or `-`, each with whether it is subtracted from the outermost sum.
fn summands<'s>(
    operator: &str,
    operands: &'s [Sexpr],
    is_negated: bool,
) -> impl DoubleEndedIterator<Item = (&'s Sexpr, bool)> + use<'s> {
    let is_difference = operator == "-";
    operands.iter().enumerate().map(move |(index, operand)| (operand, is_negated != (is_difference && index > 0)))
}
