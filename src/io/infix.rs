//! The reader for infix formulas and polynomials, which also reads the body of QEPCAD input.
//!
//! A bracket may hold a term or a formula, so each level of precedence returns either, and operators check their
//! operands.

use rustc_hash::{FxHashMap, FxHashSet};

use super::infix_terms::Side;
use super::lexer::{Kind, Lexer, Token};
use super::{MAX_WARNINGS, Names, Problem, check_variable_count, fail, locate, pitfalls, quote, warn};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Connective, Expr, Signs, Term};
use crate::limits::MAX_NESTING;
use crate::poly::Sparse;

pub(super) enum Value {
    Term(Term),
    Formula(Expr),
}

/// A value and the offset where it starts.
pub(super) type Parsed = (Value, usize);

/// The lexer, its latest token and the one before.
type Position<'t> = (Lexer<'t>, Token<'t>, Token<'t>);

pub(super) struct Parser<'t> {
    pub lexer: Lexer<'t>,
    pub token: Token<'t>,
    pub previous: Token<'t>,
    variables: &'t FxHashMap<String, usize>,
    /// Whether the variables were given, not gathered from the text.
    pub has_given_names: bool,
    /// Names that were not given but have stood in a root, which may be its own variable. They follow the others.
    strangers: FxHashMap<String, usize>,
    /// Whether each variable has occurred other than as a root's own.
    is_used: Vec<bool>,
    pub variables_read: usize,
    pub side: Side,
    pub is_in_root: bool,
    pub has_warned_of_root: bool,
    pub is_qepcad: bool,
    depth: usize,
    pub budget: &'t Budget,
}

pub(super) fn numbered(names: &[String]) -> FxHashMap<String, usize> {
    names.iter().cloned().zip(0..).collect()
}

pub(super) fn read_formula(text: &str, names: Names, budget: &Budget) -> Result<Problem> {
    let (formula, names, renaming) = read_whole(text, names, budget, |parser| parser.list())?;
    let formula = renaming.map_or(Ok(formula.clone()), |images| formula.renamed(&|v| Ok(images[v]), budget))?;
    Ok(Problem { names, is_ordered: false, formula, assumption: None })
}

/// With the names of its variables.
pub fn read_term(text: &str, names: Names, budget: &Budget) -> Result<(Term, Vec<String>)> {
    let (term, names, renaming) = read_whole(text, names, budget, |parser| parser.lone_term())?;
    let Some(images) = renaming else { return Ok((term, names)) };
    Ok((term.renamed(&|variable| Ok(images[variable]), &mut FxHashMap::default(), budget)?, names))
}

/// With `allows_equation`, `f = g` stands for `f - g`.
pub fn read_polynomial(text: &str, names: &[String], allows_equation: bool, budget: &Budget) -> Result<Sparse> {
    let parse = |parser: &mut Parser| {
        let poly = parser.polynomial()?;
        if allows_equation && parser.take(Kind::Relation(Signs::EQUAL))? {
            poly.sub(&parser.polynomial()?, budget)
        } else {
            Ok(poly)
        }
    };
    Ok(read_whole(text, Names::Only(names), budget, parse)?.0)
}

/// The new number of each variable.
type Renaming = Option<Vec<usize>>;

/// Gives the names too. Some that were gathered may turn out to be functions or the like, and the rest are then renamed.
fn read_whole<T>(
    text: &str,
    names: Names,
    budget: &Budget,
    parse: impl FnOnce(&mut Parser) -> Result<T>,
) -> Result<(T, Vec<String>, Renaming)> {
    let (all, given) = match names {
        Names::Only(given) => (given.to_vec(), given),
        Names::AtLeast(given) => (all_names(text, given, budget)?, given),
    };
    let variables = numbered(&all);
    let mut parser = Parser::new(Lexer::new(text, 0, false), &variables, matches!(names, Names::Only(_)), budget)?;
    let value = parse(&mut parser)?;
    parser.finish()?;
    let mut is_kept = parser.is_used;
    given.iter().for_each(|name| is_kept[variables[name]] = true);
    if !is_kept.contains(&false) {
        return Ok((value, all, None));
    }
    let (mut kept, mut images) = (Vec::new(), Vec::new());
    for (name, is_kept) in all.into_iter().zip(is_kept) {
        images.push(kept.len());
        kept.extend(is_kept.then_some(name));
    }
    Ok((value, kept, Some(images)))
}

/// In alphabetical order, with `x2` before `x10`.
fn all_names(text: &str, given: &[String], budget: &Budget) -> Result<Vec<String>> {
    let (mut lexer, mut names) = (Lexer::new(text, 0, false), given.iter().cloned().collect::<FxHashSet<_>>());
    let mut warnings = 0..MAX_WARNINGS;
    // The parser reports errors, in the order in which they come.
    while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End) {
        budget.spend(100)?;
        if matches!(token.kind, Kind::Name | Kind::QuotedName) && names.insert(token.name()) {
            check_variable_count(names.len()).map_err(|error| locate(error, text, token.offset))?;
            if token.kind == Kind::QuotedName
                && pitfalls::resembles_term(&token.text[1..token.text.len() - 1])
                && warnings.next().is_some()
            {
                warn(
                    text,
                    token.offset,
                    &format!("{} is one name; an absolute value is `abs(...)`", token.describe()),
                    budget,
                );
            }
        }
    }
    let mut names: Vec<String> = names.into_iter().collect();
    names.sort_by_cached_key(|name| {
        (name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned(), name.len(), name.clone())
    });
    Ok(names)
}

impl<'t> Parser<'t> {
    pub fn new(
        mut lexer: Lexer<'t>,
        variables: &'t FxHashMap<String, usize>,
        has_given_names: bool,
        budget: &'t Budget,
    ) -> Result<Self> {
        lexer.given = has_given_names.then_some(variables);
        let token = lexer.next()?;
        Ok(Self {
            is_qepcad: lexer.is_qepcad,
            lexer,
            token,
            previous: token,
            variables,
            has_given_names,
            strangers: FxHashMap::default(),
            is_used: vec![false; variables.len()],
            variables_read: 0,
            side: Side::default(),
            is_in_root: false,
            has_warned_of_root: false,
            depth: 0,
            budget,
        })
    }

    /// The token after the present one.
    pub fn peek(&self) -> Result<Token<'t>> {
        self.lexer.clone().next()
    }

    pub fn position(&self) -> Position<'t> {
        (self.lexer.clone(), self.token, self.previous)
    }

    pub fn advance(&mut self) -> Result<Token<'t>> {
        self.budget.spend(200)?;
        self.previous = std::mem::replace(&mut self.token, self.lexer.next()?);
        Ok(self.previous)
    }

    pub fn take(&mut self, kind: Kind) -> Result<bool> {
        if self.token.kind == kind { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn fail<T>(&self, offset: usize, cause: impl Into<String>) -> Result<T> {
        fail(self.lexer.text, offset, cause)
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        self.fail(self.token.offset, format!("expected {what}, found {}", self.token.describe()))
    }

    pub fn at<T>(&self, offset: usize, result: Result<T>) -> Result<T> {
        result.map_err(|error| locate(error, self.lexer.text, offset))
    }

    pub fn finish(&mut self) -> Result<()> {
        self.take(Kind::Stop)?;
        if self.token.kind == Kind::End { Ok(()) } else { self.expected("an operator or the end of the input") }
    }

    pub fn term(&self, (value, offset): Parsed) -> Result<Term> {
        let Value::Term(term) = value else { return self.fail(offset, "expected a term, found a formula") };
        Ok(term)
    }

    pub fn formula(&self, (value, offset): Parsed) -> Result<Expr> {
        let Value::Formula(formula) = value else {
            return self.fail(offset, "expected a formula, found a term with no relation such as `= 0` or `> 0`");
        };
        Ok(formula)
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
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
    pub fn commas(&mut self) -> Result<Parsed> {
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

    pub fn literal(&mut self) -> Result<Parsed> {
        let offset = self.token.offset;
        let formula = match self.token.kind {
            Kind::Not => {
                self.advance()?;
                let inner = self.nested(Self::literal)?;
                self.formula(inner)?.negation()
            }
            Kind::Quantifier(quantifier) => self.quantified(quantifier),
            _ => return self.comparison(),
        };
        Ok((Value::Formula(self.at(offset, formula)?), offset))
    }

    fn comparison(&mut self) -> Result<Parsed> {
        let (start, offset) = (self.position(), self.token.offset);
        // Until a relation follows, this may be a term in brackets, and so part of a side that has begun already.
        let first = self.sum()?;
        if !matches!(self.token.kind, Kind::Relation(_)) {
            return Ok(first);
        }
        let (_, formula) = self.relations(self.term(first)?, start)?;
        Ok((Value::Formula(formula), offset))
    }

    /// The rest of a chain whose first side began at `start`, and all its sides.
    pub fn relations(&mut self, first: Term, start: Position<'t>) -> Result<(Vec<Term>, Expr)> {
        let (mut sides, mut relations) = (vec![first], Vec::new());
        let mut open = Vec::from_iter(std::mem::take(&mut self.side).open_root.map(|_| (0, start)));
        let line_breaks = self.lexer.line_breaks;
        while let Kind::Relation(signs) = self.token.kind {
            let offset = self.token.offset;
            if self.lexer.line_breaks > line_breaks {
                return self.fail(offset, "a chain of relations must stay on one line; put `and` between formulas");
            }
            self.advance()?;
            let start = self.position();
            sides.push(self.next_term(Self::sum)?);
            relations.push((signs, offset));
            open.extend(std::mem::take(&mut self.side).open_root.map(|_| (relations.len(), start)));
        }
        self.skip_approximation()?;
        let end = self.position();
        for (index, start) in open {
            let neighbours = [index.wrapping_sub(1), index + 1].into_iter().filter_map(|other| sides.get(other));
            self.side = Side::compared_with(neighbours.filter_map(Term::as_variable).collect());
            (self.lexer, self.token, self.previous) = start;
            sides[index] = self.next_term(Self::sum)?;
        }
        ((self.lexer, self.token, self.previous), self.side) = (end, Side::default());
        let mut atoms = Vec::new();
        for (pair, (signs, offset)) in sides.windows(2).zip(relations) {
            atoms.push(self.at(offset, Expr::relation(&pair[0], signs, &pair[1], self.budget))?);
        }
        Ok((sides, Expr::join(Connective::And, atoms)?))
    }

    /// An irrational value is printed with one after it, as in `x = sqrt(2) ~ 1.414`.
    fn skip_approximation(&mut self) -> Result<()> {
        if self.token.text != "~" || self.is_qepcad {
            return Ok(());
        }
        self.advance()?;
        self.take(Kind::Minus)?;
        if self.take(Kind::Number)? { Ok(()) } else { self.expected("a decimal number after `~`") }
    }

    /// One that is compared with nothing.
    pub fn lone_term(&mut self) -> Result<Term> {
        let term = self.next_term(Self::sum)?;
        self.skip_approximation()?;
        self.side.open_root.map_or(Ok(term), |offset| self.unclear_root(offset))
    }

    fn polynomial(&mut self) -> Result<Sparse> {
        let offset = self.token.offset;
        self.lone_term()?
            .into_polynomial()
            .or_else(|_| self.fail(offset, "expected a polynomial, with constant divisors and whole exponents"))
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.variables.contains_key(name)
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
        let next = self.variables.len() + self.strangers.len();
        let variable =
            self.variables.get(&name).copied().unwrap_or_else(|| *self.strangers.entry(name).or_insert(next));
        if !self.is_in_root {
            self.note_use(variable, token.offset)?;
        }
        self.variables_read += 1;
        self.advance().map(|_| variable)
    }

    pub fn note_use(&mut self, variable: usize, offset: usize) -> Result<()> {
        let Some(is_used) = self.is_used.get_mut(variable) else {
            let name = self.strangers.iter().find(|(_, own)| **own == variable).map_or("", |(name, _)| name);
            return self.fail(offset, format!("unknown variable {}", quote(name)));
        };
        *is_used = true;
        Ok(())
    }
}
