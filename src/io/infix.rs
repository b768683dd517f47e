//! The reader for infix formulas and polynomials, which also reads the body of QEPCAD input.
//!
//! A bracket may hold a term or a formula, so each level of precedence returns either, and operators check their
//! operands.

use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashMap;

use super::lexer::{self, Kind, Lexer, Token};
use super::{Names, Problem, check_variable_count, fail, locate, quote};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Connective, Expr, Signs};
use crate::limits::MAX_NESTING;
use crate::poly::Sparse;

const FUNCTIONS: [&str; 19] = [
    "sin", "cos", "tan", "cot", "exp", "log", "ln", "sqrt", "cbrt", "abs", "min", "max", "floor", "ceil", "sinh",
    "cosh", "tanh", "atan", "arctan",
];

enum Value {
    Term(Sparse),
    Formula(Expr),
}

/// A value and the offset where it starts.
type Parsed = (Value, usize);

pub(super) struct Parser<'t> {
    lexer: Lexer<'t>,
    pub token: Token<'t>,
    previous_end: usize,
    variables: FxHashMap<String, usize>,
    /// Whether the variables were given, not gathered from the text.
    has_given_names: bool,
    is_qepcad: bool,
    depth: usize,
    budget: &'t Budget,
}

pub(super) fn read_formula(text: &str, names: Names, budget: &Budget) -> Result<Problem> {
    let has_given_names = matches!(names, Names::Only(_));
    let names = match names {
        Names::Only(names) => names.to_vec(),
        Names::AtLeast(given) => all_names(text, given, budget)?,
    };
    let mut parser = Parser { has_given_names, ..Parser::new(text, 0, &names, false, budget)? };
    let formula = parser.list()?;
    parser.finish()?;
    Ok(Problem { names, is_ordered: false, formula })
}

/// With `allows_equation`, `f = g` stands for `f - g`.
pub fn read_polynomial(text: &str, names: &[String], allows_equation: bool, budget: &Budget) -> Result<Sparse> {
    let mut parser = Parser::new(text, 0, names, false, budget)?;
    let parsed = parser.sum()?;
    let mut poly = parser.term(parsed)?;
    if allows_equation && parser.take(Kind::Relation(Signs::EQUAL))? {
        poly = poly.sub(&parser.sum().and_then(|parsed| parser.term(parsed))?, budget)?;
    }
    parser.finish()?;
    Ok(poly)
}

/// In alphabetical order, with `x2` before `x10`.
fn all_names(text: &str, given: &[String], budget: &Budget) -> Result<Vec<String>> {
    let (mut lexer, mut names) =
        (Lexer::new(text, 0, false), given.iter().cloned().collect::<rustc_hash::FxHashSet<_>>());
    // The parser reports errors, in the order in which they come.
    while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End) {
        budget.spend(100)?;
        if matches!(token.kind, Kind::Name | Kind::QuotedName) && names.insert(token.name()) {
            check_variable_count(names.len()).map_err(|error| locate(error, text, token.offset))?;
        }
    }
    let mut names: Vec<String> = names.into_iter().collect();
    names.sort_by_cached_key(|name| {
        (name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned(), name.len(), name.clone())
    });
    Ok(names)
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str, offset: usize, names: &[String], is_qepcad: bool, budget: &'t Budget) -> Result<Self> {
        let mut lexer = Lexer::new(text, offset, is_qepcad);
        let (token, variables) = (lexer.next()?, names.iter().cloned().zip(0..).collect());
        Ok(Self { lexer, token, previous_end: offset, variables, has_given_names: true, is_qepcad, depth: 0, budget })
    }

    pub fn advance(&mut self) -> Result<Token<'t>> {
        self.budget.spend(200)?;
        self.previous_end = self.token.offset + self.token.text.len();
        let next = self.lexer.next()?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn take(&mut self, kind: Kind) -> Result<bool> {
        if self.token.kind == kind { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn fail<T>(&self, offset: usize, cause: impl Into<String>) -> Result<T> {
        fail(self.lexer.text, offset, cause)
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        self.fail(self.token.offset, format!("expected {what}, found {}", self.token.describe()))
    }

    fn at<T>(&self, offset: usize, result: Result<T>) -> Result<T> {
        result.map_err(|error| locate(error, self.lexer.text, offset))
    }

    fn finish(&mut self) -> Result<()> {
        self.take(Kind::Stop)?;
        if self.token.kind == Kind::End { Ok(()) } else { self.expected("an operator or the end of the input") }
    }

    fn term(&self, (value, offset): Parsed) -> Result<Sparse> {
        let Value::Term(term) = value else { return self.fail(offset, "expected a polynomial, found a formula") };
        Ok(term)
    }

    fn formula(&self, (value, offset): Parsed) -> Result<Expr> {
        let Value::Formula(formula) = value else {
            return self.fail(offset, "expected a formula, found a polynomial with no relation such as `= 0` or `> 0`");
        };
        Ok(formula)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return self
                .fail(self.token.offset, format!("the input exceeds the limit of {MAX_NESTING} levels of nesting"));
        }
        let parsed = deep(|| parse(self));
        self.depth -= 1;
        parsed
    }

    /// Formulas with commas between them all hold.
    pub fn list(&mut self) -> Result<Expr> {
        let (mut formulas, offset) = (Vec::new(), self.token.offset);
        while formulas.is_empty() || self.take(Kind::Comma)? {
            let parsed = self.implication()?;
            if matches!(parsed.0, Value::Term(_)) && !matches!(self.token.kind, Kind::End | Kind::Stop | Kind::Comma) {
                return self.expected("an operator");
            }
            formulas.push(self.formula(parsed)?);
        }
        self.at(offset, Expr::join(Connective::And, formulas))
    }

    /// The three arrows share a level and group to the right, as in QEPCAD. Elsewhere `iff` binds least.
    fn implication(&mut self) -> Result<Parsed> {
        let left = self.arrows()?;
        if !self.take(Kind::Iff)? {
            return Ok(left);
        }
        let (offset, left, right) = (left.1, self.formula(left)?, self.nested(Self::implication)?);
        Ok((Value::Formula(self.at(offset, left.iff(&self.formula(right)?))?), offset))
    }

    fn arrows(&mut self) -> Result<Parsed> {
        let left = self.joined(Connective::Or)?;
        let (arrow, offset) = (self.token.kind, left.1);
        if !matches!(arrow, Kind::Implies | Kind::ImpliedBy) {
            return Ok(left);
        }
        if self.token.text == "=>" && matches!(left.0, Value::Term(_)) {
            return self.fail(self.token.offset, "`=>` means implication; for at least, write `>=`");
        }
        self.advance()?;
        let (left, right) =
            (self.formula(left)?, self.nested(if self.is_qepcad { Self::implication } else { Self::arrows })?);
        let right = self.formula(right)?;
        Ok((
            Value::Formula(
                self.at(offset, if arrow == Kind::Implies { left.implies(&right) } else { right.implies(&left) })?,
            ),
            offset,
        ))
    }

    fn joined(&mut self, connective: Connective) -> Result<Parsed> {
        let operand = |parser: &mut Self| {
            if connective == Connective::Or { parser.joined(Connective::And) } else { parser.literal() }
        };
        let first = operand(self)?;
        if self.token.kind != Kind::Join(connective) {
            return Ok(first);
        }
        let (offset, mut operands) = (first.1, vec![self.formula(first)?]);
        while self.take(Kind::Join(connective))? {
            let next = operand(self)?;
            operands.push(self.formula(next)?);
        }
        Ok((Value::Formula(self.at(offset, Expr::join(connective, operands))?), offset))
    }

    fn literal(&mut self) -> Result<Parsed> {
        let offset = self.token.offset;
        let formula = match self.token.kind {
            Kind::Not => {
                self.advance()?;
                let inner = self.nested(Self::literal)?;
                self.formula(inner)?.negation()
            }
            Kind::Quantifier(quantifier) => {
                self.advance()?;
                let mut variables = vec![self.variable()?];
                while self.take(Kind::Comma)? || self.token.kind == Kind::Name {
                    variables.push(self.variable()?);
                }
                // After a dot or colon the scope runs as far as it can; otherwise it is the next bracket or quantifier.
                let is_wide = self.take(Kind::Colon)? || self.take(Kind::Stop)?;
                if !is_wide && !matches!(self.token.kind, Kind::Open(_) | Kind::Quantifier(_) | Kind::Not) {
                    return self.expected("`.`, `:` or a bracket after the quantified variables");
                }
                let body = self.nested(if is_wide { Self::implication } else { Self::literal })?;
                self.formula(body)?.quantified(quantifier, variables)
            }
            _ => return self.comparison(),
        };
        Ok((Value::Formula(self.at(offset, formula)?), offset))
    }

    fn comparison(&mut self) -> Result<Parsed> {
        let first = self.sum()?;
        if !matches!(self.token.kind, Kind::Relation(_)) {
            return Ok(first);
        }
        let (offset, mut left, mut atoms) = (first.1, self.term(first)?, Vec::new());
        let mut middle = self.token.offset;
        while let Kind::Relation(signs) = self.token.kind {
            let relation = self.advance()?.offset;
            if self.lexer.text[std::mem::replace(&mut middle, relation)..relation].contains('\n') {
                return self.fail(relation, "a chain of relations must stay on one line; put `and` between formulas");
            }
            let right = self.sum().and_then(|parsed| self.term(parsed))?;
            atoms.push(Expr::atom(self.at(relation, left.sub(&right, self.budget))?, signs));
            left = right;
        }
        Ok((Value::Formula(self.at(offset, Expr::join(Connective::And, atoms))?), offset))
    }

    fn sum(&mut self) -> Result<Parsed> {
        let first = self.product()?;
        if !matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            return Ok(first);
        }
        let (offset, mut parts) = (first.1, vec![self.term(first)?]);
        while matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            let is_minus = self.advance()?.kind == Kind::Minus;
            let part = self.product().and_then(|parsed| self.term(parsed))?;
            parts.push(if is_minus { part.negated() } else { part });
        }
        Ok((Value::Term(self.at(offset, Sparse::sum(parts, self.budget))?), offset))
    }

    fn product(&mut self) -> Result<Parsed> {
        let mut product = self.signed()?;
        loop {
            let (operator, start) = (self.token, product.1);
            match operator.kind {
                Kind::Times | Kind::Over => drop(self.advance()?),
                Kind::Number | Kind::Name | Kind::Open(_) => self.check_juxtaposition(&product)?,
                _ => return Ok(product),
            }
            let (left, right) = (self.term(product)?, self.signed().and_then(|parsed| self.term(parsed))?);
            let value = if operator.kind == Kind::Over {
                left.divided(&right, self.budget)
            } else {
                left.mul(&right, self.budget)
            };
            product = (Value::Term(self.at(operator.offset, value)?), start);
        }
    }

    /// Refuses the implicit products that are more likely a missing connective or a number in groups of digits.
    fn check_juxtaposition(&self, left: &Parsed) -> Result<()> {
        let gap = &self.lexer.text[self.previous_end..self.token.offset];
        let is_doubtful = self.token.kind == Kind::Number
            || gap.contains('\n')
            || (&self.lexer.text[left.1..self.previous_end] == "0" && !gap.is_empty());
        if matches!(left.0, Value::Formula(_)) || (is_doubtful && !self.is_qepcad) {
            return self.expected("an operator such as `*` or `and`");
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<Parsed> {
        if !matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            return self.power();
        }
        let sign = self.advance()?;
        let term = self.nested(Self::signed).and_then(|parsed| self.term(parsed))?;
        Ok((Value::Term(if sign.kind == Kind::Minus { term.negated() } else { term }), sign.offset))
    }

    fn power(&mut self) -> Result<Parsed> {
        let base = self.primary()?;
        let (operator, offset) = (self.token, base.1);
        let exponent = match operator.kind {
            Kind::Superscript => {
                let digits = self.advance()?.text.chars().filter_map(lexer::superscript_digit);
                digits.fold(0u64, |value, digit| value.saturating_mul(10).saturating_add(digit as u64))
            }
            Kind::Power => {
                self.advance()?;
                let start = self.token.offset;
                let value = self.nested(Self::signed).and_then(|parsed| self.term(parsed))?.as_constant();
                let Some(natural) =
                    value.filter(|value| value.denominator.is_one()).and_then(|value| value.numerator.to_biguint())
                else {
                    return self.fail(start, "an exponent must be a whole number that is not negative");
                };
                natural.to_u64().unwrap_or(u64::MAX - u64::from(!natural.bit(0)))
            }
            _ => return Ok(base),
        };
        Ok((Value::Term(self.at(operator.offset, self.term(base)?.pow(exponent, self.budget))?), offset))
    }

    fn primary(&mut self) -> Result<Parsed> {
        let token = self.token;
        let value = match token.kind {
            Kind::Number => {
                if let Some(letter) = token.text.matches(['e', 'E']).find(|letter| self.variables.contains_key(*letter))
                {
                    return self.fail(
                        token.offset,
                        format!(
                            "{} is ambiguous beside a variable `{letter}`; write `*10^n` or `*{letter}`",
                            quote(token.text)
                        ),
                    );
                }
                self.advance()?;
                Value::Term(self.at(token.offset, lexer::number(token.text, self.budget))?)
            }
            Kind::Name | Kind::QuotedName => {
                let is_call = FUNCTIONS.iter().any(|name| name.eq_ignore_ascii_case(token.text))
                    && matches!(self.lexer.clone().next()?.kind, Kind::Open(_) | Kind::Name | Kind::Number);
                if is_call || token.text.starts_with("_root_") {
                    return self
                        .fail(token.offset, format!("{} is not supported: only polynomials are", quote(token.text)));
                }
                Value::Term(Sparse::variable(self.variable()?))
            }
            Kind::Truth(truth) => self.advance().map(|_| Value::Formula(Expr::constant(truth)))?,
            Kind::Open(closing) => {
                self.advance()?;
                let (value, _) = self.nested(Self::implication)?;
                if !self.take(Kind::Close(closing))? {
                    return self.expected(&format!("`{closing}`"));
                }
                value
            }
            _ => return self.expected("a number, a variable or a bracket"),
        };
        Ok((value, token.offset))
    }

    pub fn variable(&mut self) -> Result<usize> {
        let token = self.token;
        if !matches!(token.kind, Kind::Name | Kind::QuotedName) {
            return self.expected("a variable");
        }
        let name = token.name();
        let is_known_literally = !lexer::is_plain(&name) && self.variables.contains_key(&name) && self.has_given_names;
        if token.kind == Kind::QuotedName
            && lexer::looks_like_a_term(&token.text[1..token.text.len() - 1])
            && !is_known_literally
        {
            return self.fail(
                token.offset,
                format!("absolute values such as {} are not supported; use two inequalities", quote(token.text)),
            );
        }
        let Some(&variable) = self.variables.get(&name) else {
            return self.fail(token.offset, format!("unknown variable {}", quote(&name)));
        };
        self.advance().map(|_| variable)
    }
}
