//! The reader for infix formulas and polynomials, which also reads the body of QEPCAD input.
//!
//! A bracket may hold a term or a formula, so each level of precedence returns either, and operators check their
//! operands.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubtful_names::{self, Newcomer};
use super::infix_sets::Extended;
use super::infix_terms::Side;
use super::lexer::{Kind, Lexer, Token};
use super::{Doubts, Names, Problem, check_variable_count, fail, locate, pitfalls, quote};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Connective, Expr, Signs, Term};
use crate::limits::MAX_NESTING;
use crate::poly::Sparse;

pub(super) const INFINITY_IN_TERM: &str = "`∞` can only be a bound, as in `x < ∞` or `x in (0, ∞)`";

pub(super) enum Value {
    Term(Term),
    Formula(Expr),
}

/// A value and the offset where it starts.
pub(super) type Parsed = (Value, usize);

/// The lexer, its latest token and the one before.
type Position<'t> = (Lexer<'t>, Token<'t>, Token<'t>);

/// How the text so far has used a variable.
#[derive(Clone, Default)]
pub(super) struct Uses {
    /// Other than as a root's own variable.
    pub reads: usize,
    /// Those of them that look like a function's name, and the offset of the first.
    pub applications: usize,
    pub first_application: Option<usize>,
    pub is_bound: bool,
    pub open_scopes: usize,
    /// Whether its latest quantifier covered only a bracket.
    pub has_left_narrow_scope: bool,
}

/// A term, with the names of its variables.
pub struct ReadTerm {
    pub term: Term,
    pub names: Vec<String>,
    pub doubts: Doubts,
    /// Those about names that were not given.
    pub doubts_of_names: Doubts,
}

pub(super) struct Parser<'t> {
    pub lexer: Lexer<'t>,
    pub token: Token<'t>,
    pub previous: Token<'t>,
    variables: &'t FxHashMap<String, usize>,
    names: Vec<&'t str>,
    /// Whether the variables were given, not gathered from the text.
    pub has_given_names: bool,
    /// Names that were not given but have stood in a root, which may be its own variable. They follow the others.
    strangers: FxHashMap<String, usize>,
    pub uses: Vec<Uses>,
    pub doubts: Doubts,
    /// The latest chain of relations, if it compared a number with a variable and a comma follows.
    lower_bound: Option<(Range<usize>, usize)>,
    /// Whether a quantifier's variables and bounds are being read.
    pub is_in_bound: bool,
    pub variables_read: usize,
    pub side: Side,
    pub is_in_root: bool,
    pub is_qepcad: bool,
    depth: usize,
    pub budget: &'t Budget,
}

pub(super) fn numbered(names: &[String]) -> FxHashMap<String, usize> {
    names.iter().cloned().zip(0..).collect()
}

pub(super) fn read_formula(text: &str, names: Names, budget: &Budget) -> Result<Problem> {
    let Whole { value, names, renaming, doubts, doubts_of_names } =
        read_whole(text, names, budget, |parser| parser.list())?;
    let formula = renaming.map_or(Ok(value.clone()), |images| value.renamed(&|v| Ok(images[v]), budget))?;
    Ok(Problem { names, is_ordered: false, formula, assumption: None, doubts: doubts.and(doubts_of_names) })
}

pub fn read_term(text: &str, names: Names, budget: &Budget) -> Result<ReadTerm> {
    let Whole { value: mut term, names, renaming, doubts, doubts_of_names } =
        read_whole(text, names, budget, |parser| parser.lone_term())?;
    if let Some(images) = renaming {
        term = term.renamed(&|variable| Ok(images[variable]), &mut FxHashMap::default(), budget)?;
    }
    Ok(ReadTerm { term, names, doubts, doubts_of_names })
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
    let Whole { value, doubts, .. } = read_whole(text, Names::Only(names), budget, parse)?;
    doubts.report(text, None, budget).map(|()| value)
}

struct Whole<T> {
    value: T,
    names: Vec<String>,
    /// Some names that were gathered may turn out to be functions or the like. This is then each variable's new number.
    renaming: Option<Vec<usize>>,
    doubts: Doubts,
    doubts_of_names: Doubts,
}

fn read_whole<T>(
    text: &str,
    names: Names,
    budget: &Budget,
    parse: impl FnOnce(&mut Parser) -> Result<T>,
) -> Result<Whole<T>> {
    let (Names::Only(given) | Names::AtLeast(given)) = names;
    let (mut all, mut newcomers, mut doubts_of_names) = (given.to_vec(), Vec::new(), Doubts::default());
    if matches!(names, Names::AtLeast(_)) {
        newcomers = new_names(text, given, &mut doubts_of_names, budget)?;
        all.extend(newcomers.iter().map(|newcomer| newcomer.name.clone()));
        // Alphabetical, with `x2` before `x10`.
        all.sort_by_cached_key(|name| {
            (name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned(), name.len(), name.clone())
        });
    }
    let variables = numbered(&all);
    let mut parser = Parser::new(Lexer::new(text, 0, false), &variables, matches!(names, Names::Only(_)), budget)?;
    let value = parse(&mut parser)?;
    parser.finish()?;
    let Parser { uses, doubts, .. } = parser;
    newcomers.retain(|newcomer| uses[variables[&newcomer.name]].reads > 0);
    for newcomer in &mut newcomers {
        let uses = &uses[variables[&newcomer.name]];
        newcomer.is_declared |= uses.is_bound;
        if let Some(offset) =
            uses.first_application.filter(|_| uses.applications + usize::from(uses.is_bound) == uses.reads)
        {
            let name = quote(&newcomer.name);
            doubts_of_names.note(offset, format!("{name} is a factor, and no function; for a product, write `*`"));
        }
    }
    let mut is_kept: Vec<bool> = uses.iter().map(|uses| uses.reads > 0).collect();
    given.iter().for_each(|name| is_kept[variables[name]] = true);
    let (mut names, mut images) = (Vec::new(), Vec::new());
    for (name, is_kept) in all.into_iter().zip(is_kept) {
        images.push(names.len());
        names.extend(is_kept.then_some(name));
    }
    if !newcomers.is_empty() {
        doubts_of_names = doubts_of_names.and(doubtful_names::doubts(&newcomers, &names, budget)?);
    }
    Ok(Whole { value, renaming: (names.len() < images.len()).then_some(images), names, doubts, doubts_of_names })
}

fn new_names(text: &str, given: &[String], doubts: &mut Doubts, budget: &Budget) -> Result<Vec<Newcomer>> {
    let (mut lexer, mut seen) = (Lexer::new(text, 0, false), given.iter().cloned().collect::<FxHashSet<_>>());
    let (mut newcomers, mut end_of_number) = (Vec::new(), None);
    // The parser reports errors, in the order in which they come.
    while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End) {
        budget.spend(100)?;
        if matches!(token.kind, Kind::Name | Kind::QuotedName) && seen.insert(token.name()) {
            let Token { offset, text: spelling, .. } = token;
            check_variable_count(seen.len()).map_err(|error| locate(error, text, offset))?;
            let is_quoted = token.kind == Kind::QuotedName;
            if is_quoted && pitfalls::resembles_term(&spelling[1..spelling.len() - 1]) {
                doubts.note(offset, format!("{} is one name; an absolute value is `abs(...)`", token.describe()));
            }
            let follows_number = end_of_number == Some(offset);
            newcomers.push(Newcomer { name: token.name(), offset, is_declared: is_quoted, follows_number });
        }
        end_of_number = (token.kind == Kind::Number).then(|| token.end());
    }
    Ok(newcomers)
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
        budget.spend(20 * variables.len())?;
        let mut names = vec![""; variables.len()];
        variables.iter().for_each(|(name, &variable)| names[variable] = name);
        Ok(Self {
            names,
            is_qepcad: lexer.is_qepcad,
            lexer,
            token,
            previous: token,
            variables,
            has_given_names,
            strangers: FxHashMap::default(),
            uses: vec![Uses::default(); variables.len()],
            doubts: Doubts::default(),
            lower_bound: None,
            is_in_bound: false,
            variables_read: 0,
            side: Side::default(),
            is_in_root: false,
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
        while self.token.kind == separator {
            let (before, comma) = (self.previous, self.token);
            self.advance()?;
            let is_between_digits =
                [before.kind, comma.kind, self.token.kind] == [Kind::Number, Kind::Comma, Kind::Number];
            if is_between_digits && before.end() + 1 == self.token.offset {
                self.doubts.note(comma.offset, "this comma means `and`; a number has a decimal point and no commas");
            }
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
        if let Some(infinity) = self.infinity()? {
            if !matches!(self.token.kind, Kind::Relation(_)) {
                return self.fail(offset, INFINITY_IN_TERM);
            }
            return Ok((Value::Formula(self.relations(infinity, start)?.1), offset));
        }
        // Until a relation follows, this may be a term in brackets, and so part of a side that has begun already.
        let first = self.sum()?;
        if let Value::Term(term) = &first.0
            && self.side.open_root.is_none()
            && let Some(is_member) = self.membership(term)?
        {
            self.side = Side::default();
            return Ok((Value::Formula(is_member), offset));
        }
        if !matches!(self.token.kind, Kind::Relation(_)) {
            return Ok(first);
        }
        let (_, formula) = self.relations(Extended::Finite(self.term(first)?), start)?;
        Ok((Value::Formula(formula), offset))
    }

    pub fn side(&mut self) -> Result<Term> {
        self.next_term(Self::sum)
    }

    /// The rest of a chain whose first side began at `start`, and all its sides.
    pub fn relations(&mut self, first: Extended, start: Position<'t>) -> Result<(Vec<Extended>, Expr)> {
        let (mut sides, mut relations, chain_offset) = (vec![first], Vec::new(), start.1.offset);
        let mut open = Vec::from_iter(std::mem::take(&mut self.side).open_root.map(|_| (0, start)));
        let line_breaks = self.lexer.line_breaks;
        while let Kind::Relation(signs) = self.token.kind {
            let offset = self.token.offset;
            if self.lexer.line_breaks > line_breaks {
                return self.fail(offset, "a chain of relations must stay on one line; put `and` between formulas");
            }
            self.advance()?;
            let start = self.position();
            sides.push(self.extended(Self::side)?);
            relations.push((signs, offset));
            let side = std::mem::take(&mut self.side);
            open.extend(side.open_root.map(|_| (relations.len(), start)));
            if let Some(gap) = side.possible_break.filter(|_| matches!(self.token.kind, Kind::Relation(_))) {
                self.doubts.note(
                    gap,
                    "this is a product inside one chain of relations; between formulas, write `and` or `or`",
                );
            }
        }
        self.skip_approximation()?;
        self.doubt_chain(&sides, &relations, chain_offset);
        let end = self.position();
        for (index, start) in open {
            let neighbours = [index.wrapping_sub(1), index + 1].into_iter().filter_map(|other| sides.get(other));
            self.side = Side::compared_with(neighbours.filter_map(|side| side.as_term()?.as_variable()).collect());
            (self.lexer, self.token, self.previous) = start;
            sides[index] = Extended::Finite(self.side()?);
        }
        ((self.lexer, self.token, self.previous), self.side) = (end, Side::default());
        let mut atoms = Vec::new();
        for (pair, (signs, offset)) in sides.windows(2).zip(relations) {
            atoms.push(self.at(offset, self.compare(&pair[0], signs, &pair[1]))?);
        }
        Ok((sides, Expr::join(Connective::And, atoms)?))
    }

    /// The chain began at `offset`, and has just ended.
    fn doubt_chain(&mut self, sides: &[Extended], relations: &[(Signs, usize)], offset: usize) {
        let variable = |side: &Extended| side.as_term()?.as_variable();
        let is_number = |side: &Extended| side.as_term().is_none_or(|term| term.as_constant().is_some());
        let is_order = |signs: Signs| signs.contains(1) != signs.contains(-1);
        let earlier = self.lower_bound.take();
        if let ([left, right], &[(signs, _)]) = (sides, relations)
            && is_order(signs)
        {
            if let Some((place, bounded)) = earlier
                && variable(left).is_some_and(|own| own != bounded && variable(right) != Some(bounded))
                && self.lexer.text.get(place.end..offset).is_some_and(|between| between.trim() == ",")
            {
                let doubt =
                    "each variable here has one bound; for two, write `0 < x < 1, 0 < y < 1`, and for one, `and`";
                self.doubts.note(place.start, doubt);
            }
            if is_number(left) && self.token.kind == Kind::Comma {
                self.lower_bound = variable(right).map(|bounded| (offset..self.token.offset, bounded));
            }
        }
        for pair in relations.windows(2) {
            let ((before, _), (after, offset)) = (pair[0], pair[1]);
            if before == Signs::UNEQUAL && after == Signs::UNEQUAL {
                self.doubts
                    .note(offset, "a chain of `!=` compares neighbours only; write each pair, with `and` between");
            } else if is_order(before) && is_order(after) && before.contains(1) != after.contains(1) {
                self.doubts.note(offset, "this chain of relations turns round; between formulas, write `and` or `or`");
            }
        }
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
        let Some(uses) = self.uses.get_mut(variable) else {
            return self.fail(offset, format!("unknown variable {}", self.name_of(variable)));
        };
        uses.reads += 1;
        if uses.open_scopes == 0 && !self.is_in_bound && std::mem::take(&mut uses.has_left_narrow_scope) {
            let doubt =
                "is free here, since its quantifier covers only the bracket after it; write `:` to reach further";
            self.doubts.note(offset, format!("{} {doubt}", self.name_of(variable)));
        }
        Ok(())
    }

    /// In quotes.
    pub fn name_of(&self, variable: usize) -> String {
        let stranger = || self.strangers.iter().find(|(_, own)| **own == variable).map_or("", |(name, _)| name);
        quote(self.names.get(variable).copied().unwrap_or_else(stranger))
    }

    /// Counts the variable just read as the name of a function.
    pub fn note_application(&mut self) {
        if let Some(&variable) = self.variables.get(self.previous.text) {
            self.uses[variable].applications += 1;
            self.uses[variable].first_application.get_or_insert(self.previous.offset);
        }
    }
}
