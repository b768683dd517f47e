//! The quantifiers of infix text, with their bounds.

use super::infix::Parser;
use super::lexer::Kind;
use super::pitfalls;
use crate::error::Result;
use crate::formula::{Connective, Expr, Quantifier, Quantity, Signs, Term};
use crate::poly::Sparse;

/// As they stand in `exists[...]`, beside a number.
pub(super) const QUANTITIES: [(&str, Quantity); 3] =
    [("infinite", Quantity::Infinite), ("cofinite", Quantity::Cofinite), ("connected", Quantity::Connected)];

const UNCLEAR_BOUND: &str = "it is unclear whether this bounds the variables before it; bound each, or write `in R`";

impl Parser<'_> {
    pub fn quantified(&mut self, quantifier: Quantifier) -> Result<Expr> {
        // In `forall x > 0. F` the dot is no part of the number.
        self.lexer.dot_needs_digit = true;
        let offset = self.advance()?.offset;
        let quantity = if quantifier == Quantifier::Exists { self.quantity()? } else { None };
        let (variables, bounds) = self.binding()?;
        self.lexer.dot_needs_digit = self.is_qepcad;
        // After a dot or colon the scope runs as far as it can; otherwise it is the next bracket or quantifier.
        let is_wide = self.take(Kind::Colon)? || self.take(Kind::Stop)?;
        if !is_wide && !matches!(self.token.kind, Kind::Open(')' | ']' | '}') | Kind::Quantifier(_) | Kind::Not) {
            return self.expected("`.`, `:` or a bracket after the quantified variables");
        }
        let body = self.nested(if is_wide { Self::commas } else { Self::literal })?;
        let (bounds, body) = (Expr::join(Connective::And, bounds)?, self.formula(body)?);
        let is_universal = quantifier == Quantifier::Forall || quantity == Some(Quantity::Cofinite);
        let body = if is_universal { bounds.implies(&body)? } else { bounds.and(&body)? };
        match (quantity, &variables[..]) {
            (None, _) => body.quantified(quantifier, variables),
            (Some(quantity), &[variable]) => body.counted(quantity, variable),
            // A set is one point if each of its projections is.
            (Some(Quantity::Exactly(1)), _) => {
                let projection = |&own: &usize| {
                    self.budget.spend(100 * variables.len())?;
                    let others = variables.iter().copied().filter(|&other| other != own).collect();
                    body.quantified(Quantifier::Exists, others)?.counted(Quantity::Exactly(1), own)
                };
                Expr::join(Connective::And, variables.iter().map(projection).collect::<Result<_>>()?)
            }
            _ => self.fail(offset, "this quantifier counts the values of one variable"),
        }
    }

    fn quantity(&mut self) -> Result<Option<Quantity>> {
        if self.token.text == "!" {
            return self.advance().map(|_| Some(Quantity::Exactly(1)));
        }
        if !self.take(Kind::Open(']'))? {
            return Ok(None);
        }
        let named = QUANTITIES.iter().find(|(word, _)| *word == self.token.text).map(|&(_, quantity)| quantity);
        let Some(quantity) = named.or_else(|| exactly(self.token.text)) else {
            return self.expected("a whole number, `infinite`, `cofinite` or `connected`");
        };
        self.advance()?;
        self.close(']').map(|()| Some(quantity))
    }

    /// The variables, and the bounds on them.
    fn binding(&mut self) -> Result<(Vec<usize>, Vec<Expr>)> {
        let (mut variables, mut bounds, mut follows_bare_name) = (Vec::new(), Vec::new(), false);
        while variables.is_empty() || self.take(Kind::Comma)? || (follows_bare_name && self.token.kind == Kind::Name) {
            let (offset, next) = (self.token.offset, self.peek()?.kind);
            if pitfalls::is_sort(self.token.text) && next == Kind::Name {
                return self.fail(offset, "only real variables are supported; write the name alone");
            }
            let is_bound = match self.token.kind {
                Kind::Name | Kind::QuotedName => {
                    matches!(
                        next,
                        Kind::Relation(_) | Kind::Plus | Kind::Minus | Kind::Times | Kind::Over | Kind::Power
                    )
                }
                kind => kind.is_factor() || kind == Kind::Minus,
            };
            if is_bound && follows_bare_name {
                return self.fail(offset, UNCLEAR_BOUND);
            }
            if is_bound {
                let (variable, bound) = self.bounded_variable()?;
                variables.push(variable);
                bounds.push(bound);
                continue;
            }
            let variable = self.variable()?;
            variables.push(variable);
            let is_in_list = std::mem::replace(&mut follows_bare_name, self.token.kind != Kind::In);
            if !self.take(Kind::In)? || self.take(Kind::Reals)? {
                continue;
            }
            let Kind::Open(closing @ (']' | ')')) = self.token.kind else {
                return self.fail(
                    self.token.offset,
                    "only real variables are supported; write `in R`, an interval or nothing",
                );
            };
            if is_in_list {
                return self.fail(offset, UNCLEAR_BOUND);
            }
            self.advance()?;
            bounds.push(self.interval(variable, closing == ']')?);
        }
        Ok((variables, bounds))
    }

    /// `x > 0`, `0 < x` or `a < x < b`.
    fn bounded_variable(&mut self) -> Result<(usize, Expr)> {
        let (offset, start) = (self.token.offset, self.position());
        let first = self.next_term(Self::sum)?;
        let (sides, bound) = self.relations(first, start)?;
        let variable = match &sides[..] {
            [number, second] if number.as_constant().is_some() => second.as_variable(),
            [variable, _] | [_, variable, _] => variable.as_variable(),
            _ => None,
        };
        let cause =
            "expected a variable with bounds, such as `x > 0` or `a < x < b`; other conditions go after the `:`";
        variable.map_or_else(|| self.fail(offset, cause), |variable| Ok((variable, bound)))
    }

    /// The bounds of a variable in an interval such as `[0, 1)`, after its opening bracket.
    fn interval(&mut self, variable: usize, includes_low: bool) -> Result<Expr> {
        let (low, offset) = (self.lone_term()?, self.token.offset);
        if !self.take(Kind::Comma)? {
            return self.expected("`,` in an interval");
        }
        let (high, includes_high) = (self.lone_term()?, self.take(Kind::Close(']'))?);
        if !includes_high {
            self.close(')')?;
        }
        let below = |low: &Term, is_included: bool, high: &Term| {
            self.at(
                offset,
                Expr::relation(low, if is_included { Signs::AT_MOST } else { Signs::LESS }, high, self.budget),
            )
        };
        let variable = Term::from(Sparse::variable(variable));
        below(&low, includes_low, &variable)?.and(&below(&variable, includes_high, &high)?)
    }
}

/// From decimal digits. No polynomial has as many roots as the greatest count, so that stands for all beyond it.
pub(super) fn exactly(digits: &str) -> Option<Quantity> {
    let is_whole = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_whole.then(|| Quantity::Exactly(digits.parse().unwrap_or(u64::MAX)))
}
