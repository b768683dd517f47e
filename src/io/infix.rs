//! The reader for infix formulas and polynomials, which also reads the body of QEPCAD input.
//!
//! A bracket may hold a term or a formula, so each level of precedence returns either, and operators check their
//! operands.

use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashMap;

use super::lexer::{self, Kind, Lexer, Token};
use super::product::Monomials;
use super::{Names, Problem, check_variable_count, fail, locate, pitfalls, quote};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Connective, Expr, Signs};
use crate::limits::MAX_NESTING;
use crate::poly::Sparse;

enum Value {
    Term(Sparse),
    Formula(Expr),
}

/// A value and the offset where it starts.
type Parsed = (Value, usize);

pub(super) struct Parser<'t> {
    lexer: Lexer<'t>,
    pub token: Token<'t>,
    previous: Token<'t>,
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
        Ok(Self { lexer, token, previous: token, variables, has_given_names: true, is_qepcad, depth: 0, budget })
    }

    pub fn advance(&mut self) -> Result<Token<'t>> {
        self.budget.spend(200)?;
        self.previous = std::mem::replace(&mut self.token, self.lexer.next()?);
        Ok(self.previous)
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
            return super::too_deep(self.lexer.text, self.token.offset);
        }
        let parsed = deep(|| parse(self));
        self.depth -= 1;
        parsed
    }

    /// A whole formula.
    pub fn list(&mut self) -> Result<Expr> {
        let parsed = self.commas()?;
        if matches!(parsed.0, Value::Term(_)) && !matches!(self.token.kind, Kind::End | Kind::Stop) {
            return self.expected("an operator");
        }
        self.formula(parsed)
    }

    /// Formulas with commas between them all hold.
    fn commas(&mut self) -> Result<Parsed> {
        self.chain(Kind::Comma, Connective::And, Self::implication)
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
        let operand = if connective == Connective::Or {
            |parser: &mut Self| parser.joined(Connective::And)
        } else {
            Self::literal
        };
        self.chain(Kind::Join(connective), connective, operand)
    }

    fn chain(
        &mut self,
        separator: Kind,
        connective: Connective,
        operand: fn(&mut Self) -> Result<Parsed>,
    ) -> Result<Parsed> {
        let first = operand(self)?;
        if self.token.kind != separator {
            return Ok(first);
        }
        let (offset, mut operands) = (first.1, vec![self.formula(first)?]);
        while self.take(separator)? {
            let next = operand(self)?;
            operands.push(self.formula(next)?);
        }
        Ok((Value::Formula(self.at(offset, Expr::join(connective, operands))?), offset))
    }

    fn bound_variables(&mut self) -> Result<Vec<usize>> {
        let mut variables = Vec::new();
        while variables.is_empty() || self.take(Kind::Comma)? || self.token.kind == Kind::Name {
            if pitfalls::is_sort(self.token.text) && self.lexer.clone().next()?.kind == Kind::Name {
                return self.fail(self.token.offset, "only real variables are supported; write the name alone");
            }
            variables.push(self.variable()?);
        }
        if self.take(Kind::In)? && !self.take(Kind::Reals)? {
            return self.fail(self.token.offset, "only real variables are supported; write `in R` or nothing");
        }
        Ok(variables)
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
                let variables = self.bound_variables()?;
                // After a dot or colon the scope runs as far as it can; otherwise it is the next bracket or quantifier.
                let is_wide = self.take(Kind::Colon)? || self.take(Kind::Stop)?;
                if !is_wide && !matches!(self.token.kind, Kind::Open(_) | Kind::Quantifier(_) | Kind::Not) {
                    return self.expected("`.`, `:` or a bracket after the quantified variables");
                }
                let body = self.nested(if is_wide { Self::commas } else { Self::literal })?;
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
        let (start, mut monomials) = (product.1, Monomials::default());
        loop {
            let operator = self.token;
            match operator.kind {
                Kind::Times | Kind::Over => drop(self.advance()?),
                Kind::Number | Kind::Name | Kind::Open(_) => self.check_juxtaposition(&product)?,
                _ => break,
            }
            let (left, right) = (self.term(product)?, self.signed().and_then(|parsed| self.term(parsed))?);
            let value = match operator.kind {
                Kind::Over => left.divided(&right, self.budget),
                _ if monomials.take(&right) => Ok(left),
                _ => left.mul(&right, self.budget),
            };
            product = (Value::Term(self.at(operator.offset, value)?), start);
        }
        if monomials.is_empty() {
            return Ok(product);
        }
        let rest = self.term(product)?;
        let value = monomials.product(self.budget).and_then(|monomial| rest.mul(&monomial, self.budget));
        Ok((Value::Term(self.at(start, value)?), start))
    }

    fn check_juxtaposition(&self, left: &Parsed) -> Result<()> {
        if matches!(left.0, Value::Formula(_)) {
            return self.expected("an operator such as `and`");
        }
        let cause = pitfalls::of_product(self.lexer.text, self.previous, self.token, self.has_given_names)
            .filter(|_| !self.is_qepcad);
        cause.map_or(Ok(()), |(offset, cause)| self.fail(offset, cause))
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
                if natural.is_one() && self.token.kind == Kind::Over && !self.is_qepcad {
                    return self
                        .fail(start, "an exponent must be a whole number; for a root, name it and state its equation");
                }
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
                if token.text.starts_with("_root_") {
                    return self.fail(token.offset, "`_root_` is not supported: only polynomials are");
                }
                Value::Term(Sparse::variable(self.variable()?))
            }
            Kind::Truth(truth) => self.advance().map(|_| Value::Formula(Expr::constant(truth)))?,
            Kind::Open(closing) => {
                self.advance()?;
                let (value, _) = self.nested(Self::commas)?;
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
        if name.contains(super::decode::UNDECODED) && !self.has_given_names {
            return self.fail(token.offset, super::decode::NOT_UNICODE);
        }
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
