//! The connectives and relations of infix text.

use super::lexer::Kind;
use super::parser::{INFINITY_IN_TERM, Parsed, Parser, Position, Side, Value};
use super::sets::Extended;
use crate::error::Result;
use crate::formula::{Connective, Expr, Signs, Term};
use crate::poly::Sparse;

impl<'t> Parser<'t> {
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

    pub fn polynomial(&mut self) -> Result<Sparse> {
        let offset = self.token.offset;
        self.lone_term()?
            .into_polynomial()
            .or_else(|_| self.fail(offset, "expected a polynomial, with constant divisors and whole exponents"))
    }
}
