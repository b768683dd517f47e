//! Infinite bounds, and the sets that may follow `in`.

use super::lexer::Kind;
use super::parser::Parser;
use crate::arith::Sign;
use crate::error::Result;
use crate::formula::{Connective, Expr, Signs, Term};

/// One side of a relation, or one end of an interval.
pub enum Extended {
    Finite(Term),
    Infinite(Sign),
}

impl Extended {
    pub fn as_term(&self) -> Option<&Term> {
        if let Self::Finite(term) = self { Some(term) } else { None }
    }
}

impl Parser<'_> {
    /// Takes `∞`, with any sign before it.
    pub fn infinity(&mut self) -> Result<Option<Extended>> {
        let sign = if self.token.kind == Kind::Minus { -1 } else { 1 };
        if matches!(self.token.kind, Kind::Plus | Kind::Minus) && self.peek()?.kind == Kind::Infinity {
            self.advance()?;
        }
        Ok(self.take(Kind::Infinity)?.then_some(Extended::Infinite(sign)))
    }

    pub fn extended(&mut self, finite: fn(&mut Self) -> Result<Term>) -> Result<Extended> {
        self.infinity()?.map_or_else(|| finite(self).map(Extended::Finite), Ok)
    }

    pub fn compare(&self, left: &Extended, signs: Signs, right: &Extended) -> Result<Expr> {
        let (term, difference) = match (left, right) {
            (Extended::Finite(left), Extended::Finite(right)) => {
                return Expr::relation(left, signs, right, self.budget);
            }
            (Extended::Infinite(left), Extended::Infinite(right)) => {
                return Ok(Expr::constant(signs.contains((left - right).signum())));
            }
            (Extended::Finite(term), Extended::Infinite(sign)) => (term, -sign),
            (Extended::Infinite(sign), Extended::Finite(term)) => (term, *sign),
        };
        if signs.contains(difference) { self.is_defined(term) } else { Ok(Expr::constant(false)) }
    }

    fn is_defined(&self, term: &Term) -> Result<Expr> {
        Expr::relation(term, Signs::EQUAL, term, self.budget)
    }

    /// Reads `in` or `not in` and a set, if they come next.
    pub fn membership(&mut self, term: &Term) -> Result<Option<Expr>> {
        let is_denied =
            self.token.kind == Kind::NotIn || (self.token.kind == Kind::Not && self.peek()?.kind == Kind::In);
        if !is_denied && self.token.kind != Kind::In {
            return Ok(None);
        }
        self.take(Kind::Not)?;
        let offset = self.advance()?.offset;
        let is_member = self.member_of_set(term);
        let is_member = self.at(offset, is_member)?;
        Ok(Some(if is_denied { is_member.negation()? } else { is_member }))
    }

    /// The reals, an interval such as `[0, 1)`, or a list such as `{1, 2}`.
    pub fn member_of_set(&mut self, term: &Term) -> Result<Expr> {
        let opening = self.advance()?;
        match opening.kind {
            Kind::Reals => self.is_defined(term),
            Kind::Open(closing @ (']' | ')')) => self.member_of_interval(term, closing == ']'),
            Kind::Open('}') => {
                let mut cases = Vec::new();
                while cases.is_empty() || self.take(Kind::Comma)? {
                    cases.push(Expr::relation(term, Signs::EQUAL, &self.lone_term()?, self.budget)?);
                }
                self.close('}')?;
                Expr::join(Connective::Or, cases)
            }
            _ => self.fail(opening.offset, "only real variables are supported; write `in R`, an interval or nothing"),
        }
    }

    fn member_of_interval(&mut self, term: &Term, includes_low: bool) -> Result<Expr> {
        let low = self.extended(Self::lone_term)?;
        if !self.take(Kind::Comma)? {
            return self.expected("`,` in an interval");
        }
        let (high, includes_high) = (self.extended(Self::lone_term)?, self.take(Kind::Close(']'))?);
        if !includes_high {
            self.close(')')?;
        }
        let below = |is_included: bool| if is_included { Signs::AT_MOST } else { Signs::LESS };
        let term = Extended::Finite(term.clone());
        self.compare(&low, below(includes_low), &term)?.and(&self.compare(&term, below(includes_high), &high)?)
    }
}
