//! The quantifiers of infix text, with their bounds.

use super::lexer::Kind;
use super::parser::Parser;
use super::pitfalls;
use crate::error::Result;
use crate::formula::{Connective, Expr, Quantifier, Quantity};
use crate::poly::Sparse;

/// As they stand in `exists[...]`, beside a number.
pub const QUANTITIES: [(&str, Quantity); 3] =
    [("infinite", Quantity::Infinite), ("cofinite", Quantity::Cofinite), ("connected", Quantity::Connected)];

const UNCLEAR_BOUND: &str = "it is unclear whether this bounds the variables before it; bound each, or write `in R`";

struct Binding {
    variable: usize,
    offset: usize,
    /// How often the variable had been read when its scope began.
    earlier_reads: usize,
}

impl Parser<'_> {
    pub fn quantified(&mut self, quantifier: Quantifier) -> Result<Expr> {
        // In `forall x > 0. F` the dot is no part of the number.
        self.lexer.dot_needs_digit = true;
        let offset = self.advance()?.offset;
        if self.is_in_root {
            return self.fail(offset, "expected a polynomial, found a quantifier");
        }
        let quantity = if quantifier == Quantifier::Exists { self.quantity()? } else { None };
        let (bindings, bounds) = self.binding()?;
        self.lexer.dot_needs_digit = self.is_qepcad;
        // After a dot or colon the scope runs as far as it can; otherwise it is the next bracket or quantifier.
        let is_wide = self.take(Kind::Colon)? || self.take(Kind::Stop)?;
        if !is_wide && !matches!(self.token.kind, Kind::Open(')' | ']' | '}') | Kind::Quantifier(_) | Kind::Not) {
            return self.expected("`.`, `:` or a bracket after the quantified variables");
        }
        let body = self.nested(if is_wide { Self::commas } else { Self::literal })?;
        let variables = self.end_scope(bindings, is_wide);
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

    fn binds(&mut self, variable: usize, offset: usize) -> Binding {
        let uses = &mut self.uses[variable];
        (uses.is_bound, uses.open_scopes) = (true, uses.open_scopes + 1);
        Binding { variable, offset, earlier_reads: uses.reads }
    }

    fn end_scope(&mut self, bindings: Vec<Binding>, is_wide: bool) -> Vec<usize> {
        for &Binding { variable, offset, earlier_reads } in &bindings {
            let uses = &mut self.uses[variable];
            uses.open_scopes -= 1;
            uses.has_left_narrow_scope = !is_wide;
            if uses.reads == earlier_reads {
                let name = self.name_of(variable);
                let doubt = format!("{name} is bound here, but does not occur; in a product, write `*` beside it");
                self.doubts.note(offset, doubt);
            }
        }
        bindings.into_iter().map(|binding| binding.variable).collect()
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
    fn binding(&mut self) -> Result<(Vec<Binding>, Vec<Expr>)> {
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
                kind => kind.is_factor() || matches!(kind, Kind::Minus | Kind::Infinity),
            };
            if is_bound && follows_bare_name {
                return self.fail(offset, UNCLEAR_BOUND);
            }
            if is_bound {
                let was_in_bound = std::mem::replace(&mut self.is_in_bound, true);
                let (variable, bound) = self.bounded_variable()?;
                self.is_in_bound = was_in_bound;
                variables.push(self.binds(variable, offset));
                bounds.push(bound);
                continue;
            }
            let variable = self.variable_to_bind()?;
            variables.push(self.binds(variable, offset));
            let is_in_list = std::mem::replace(&mut follows_bare_name, self.token.kind != Kind::In);
            if !self.take(Kind::In)? || self.take(Kind::Reals)? {
                continue;
            }
            if is_in_list && matches!(self.token.kind, Kind::Open(_)) {
                return self.fail(offset, UNCLEAR_BOUND);
            }
            let is_member = self.member_of_set(&Sparse::variable(variable).into());
            bounds.push(self.at(offset, is_member)?);
        }
        Ok((variables, bounds))
    }

    fn variable_to_bind(&mut self) -> Result<usize> {
        let was_in_bound = std::mem::replace(&mut self.is_in_bound, true);
        let variable = self.variable();
        self.is_in_bound = was_in_bound;
        variable
    }

    /// `x > 0`, `0 < x` or `a < x < b`.
    fn bounded_variable(&mut self) -> Result<(usize, Expr)> {
        let (offset, start) = (self.token.offset, self.position());
        let first = self.extended(Self::side)?;
        let (sides, bound) = self.relations(first, start)?;
        let variable = match &sides[..] {
            [number, second] if number.as_term().is_none_or(|term| term.as_constant().is_some()) => Some(second),
            [variable, _] | [_, variable, _] => Some(variable),
            _ => None,
        };
        let variable = variable.and_then(|side| side.as_term()?.as_variable());
        let cause =
            "expected a variable with bounds, such as `x > 0` or `a < x < b`; other conditions go after the `:`";
        variable.map_or_else(|| self.fail(offset, cause), |variable| Ok((variable, bound)))
    }
}

/// From decimal digits. No polynomial has as many roots as the greatest count, so that stands for all beyond it.
pub fn exactly(digits: &str) -> Option<Quantity> {
    let is_whole = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_whole.then(|| Quantity::Exactly(digits.parse().unwrap_or(u64::MAX)))
}
