//! The state of the infix reader: its place in the text, and what it has seen of each variable.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexer, Token};
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Expr, Term};
use crate::limits::MAX_NESTING;
use crate::syntax::Doubts;
use crate::syntax::decode::{NOT_UNICODE, UNDECODED};
use crate::syntax::place::{fail, locate, quote, too_deep};

pub const INFINITY_IN_TERM: &str = "`∞` can only be a bound, as in `x < ∞` or `x in (0, ∞)`";

pub enum Value {
    Term(Term),
    Formula(Expr),
}

/// A value and the offset where it starts.
pub type Parsed = (Value, usize);

/// The lexer, its latest token and the one before.
pub type Position<'t> = (Lexer<'t>, Token<'t>, Token<'t>);

/// How the text so far has used a variable.
#[derive(Clone, Default)]
pub struct Uses {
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

/// What is known of the side of a relation that is being read.
#[derive(Default)]
pub struct Side {
    /// The variables that it is compared with, once the other sides have been read.
    pub compared: Option<Vec<usize>>,
    /// The offset of a root that needs them.
    pub open_root: Option<usize>,
    /// Whether a factor has followed a closing bar with no `*`.
    pub has_factor_after_bar: bool,
    /// The offset of a product that would be better read as the end of one formula and the start of the next.
    pub possible_break: Option<usize>,
}

impl Side {
    pub fn compared_with(variables: Vec<usize>) -> Self {
        Self { compared: Some(variables), ..Self::default() }
    }
}

pub struct Parser<'t> {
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
    pub lower_bound: Option<(Range<usize>, usize)>,
    /// Whether a quantifier's variables and bounds are being read.
    pub is_in_bound: bool,
    pub variables_read: usize,
    pub side: Side,
    pub is_in_root: bool,
    pub is_qepcad: bool,
    depth: usize,
    pub budget: &'t Budget,
}

pub fn numbered(names: &[String]) -> FxHashMap<String, usize> {
    names.iter().cloned().zip(0..).collect()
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
            return too_deep(self.lexer.text, self.token.offset);
        }
        let parsed = deep(|| parse(self));
        self.depth -= 1;
        parsed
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
        if name.contains(UNDECODED) && !self.has_given_names {
            return self.fail(token.offset, NOT_UNICODE);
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
