//! The values of terms, and comparisons between them.

use super::{Lowering, TermNumber};
use crate::budget::deep;
use crate::error::Result;
use crate::formula::{Connective, Expr, Operator, Piecewise, Signs, Term};
use crate::poly::Sparse;

/// An inequality is split into at most this many for the sake of its `abs`, `min` and `max`.
const MAX_SPLITS: usize = 64;
/// Sums may share their parts, so a comparison looks into only so many.
const MAX_OPENED: usize = 256;

/// A term times a constant that is not zero.
#[derive(Clone)]
pub(super) struct Summand {
    pub scale: Sparse,
    pub term: Term,
}

impl Summand {
    fn of(sign: i32, term: &Term) -> Self {
        Self { scale: Sparse::integer(sign), term: term.clone() }
    }

    pub fn is_positive(&self) -> bool {
        self.scale.terms().iter().all(|(_, value)| num_traits::Signed::is_positive(value))
    }

    /// The summands of which this is the greatest (`true`) or the least.
    fn choices(&self) -> Option<(bool, Vec<Self>)> {
        let scaled = |scale: &Sparse, term: &Term| Self { scale: scale.clone(), term: term.clone() };
        let mut choices: Vec<Self> = self.term.operands().iter().map(|term| scaled(&self.scale, term)).collect();
        match self.term.operator() {
            Operator::Abs => choices.push(scaled(&self.scale.clone().negated(), &self.term.operands()[0])),
            Operator::Min | Operator::Max => {}
            _ => return None,
        }
        Some(((*self.term.operator() != Operator::Min) == self.is_positive(), choices))
    }
}

impl Lowering<'_> {
    pub(super) fn comparison(&mut self, left: &Term, signs: Signs, right: &Term) -> Result<Expr> {
        let compared = self.sum_has_signs(vec![Summand::of(1, left), Summand::of(-1, right)], signs, MAX_SPLITS)?;
        self.without_lone_radicals(&compared)
    }

    /// The sum as a polynomial and the other summands, with sums and constant factors opened.
    fn opened(&self, mut pending: Vec<Summand>) -> Result<(Sparse, Vec<Summand>)> {
        let (mut polys, mut others, mut steps) = (Vec::new(), Vec::new(), 0..MAX_OPENED);
        let is_scale = |poly: &Sparse| poly.as_constant().is_some() && !poly.terms().is_empty();
        while let Some(Summand { scale, term }) = pending.pop() {
            self.budget.spend(200)?;
            match (term.operator(), term.split_factor()) {
                (Operator::Polynomial(poly), _) => polys.push(poly.mul(&scale, self.budget)?),
                (Operator::Sum, _) if steps.next().is_some() => {
                    pending.extend(
                        term.operands().iter().map(|part| Summand { scale: scale.clone(), term: part.clone() }),
                    );
                }
                (_, (Some(factor), Some(rest))) if is_scale(factor) => {
                    pending.push(Summand { scale: scale.mul(factor, self.budget)?, term: rest.clone() });
                }
                _ => others.push(Summand { scale, term }),
            }
        }
        Ok((Sparse::sum(polys, self.budget)?, others))
    }

    /// `room` is the number of inequalities that this may still be split into.
    fn sum_has_signs(&mut self, summands: Vec<Summand>, signs: Signs, room: usize) -> Result<Expr> {
        let (poly, mut others) = self.opened(summands)?;
        if let [only] = &others[..]
            && matches!(only.term.operator(), Operator::Root(_))
        {
            return self.root_has_signs(only, &poly, signs);
        }
        let counts: Vec<usize> = others.iter().filter_map(Summand::choices).map(|(_, choices)| choices.len()).collect();
        let ways = counts.iter().fold(1usize, |ways, &count| ways.saturating_mul(count));
        let is_inequality = signs.contains(-1) != signs.contains(1);
        let fits = ways <= room || (counts.len() == 1 && room == MAX_SPLITS);
        let extreme = others.iter().enumerate().find_map(|(position, summand)| Some((position, summand.choices()?)));
        others.push(Summand::of(1, &poly.into()));
        if let Some((position, (is_greatest, choices))) = extreme.filter(|_| is_inequality && fits) {
            // Unlike cases, this brings in no polynomial for where the choices are equal.
            let (extreme, room) = (others.remove(position).term, room / choices.len().max(2));
            let mut parts = Vec::new();
            for choice in choices {
                parts.push(deep(|| self.sum_has_signs([&others[..], &[choice]].concat(), signs, room))?);
            }
            if is_greatest != signs.contains(1) {
                return Expr::join(Connective::And, parts);
            }
            let mut conditions = vec![Expr::join(Connective::Or, parts)?];
            for operand in extreme.operands().iter().filter(|_| *extreme.operator() != Operator::Abs) {
                conditions.push(self.value(operand)?.domain);
            }
            return Expr::join(Connective::And, conditions);
        }
        let mut values = Vec::new();
        for Summand { scale, term } in others {
            values.push(self.value(&term)?.multiply(&scale.into(), self)?);
        }
        Piecewise::sum(&values, self)?.has_signs(signs)
    }

    pub(super) fn number(&mut self, term: &Term) -> Result<TermNumber> {
        if let Some(&(number, _)) = self.numbered.get(&term.address()) {
            return Ok(number);
        }
        self.budget.spend(300 + 50 * term.as_polynomial().map_or(0, |poly| poly.terms().len()))?;
        let operands = term.operands().iter().map(|operand| deep(|| self.number(operand))).collect::<Result<_>>()?;
        let next = self.numbers.len();
        let number = *self.numbers.entry((term.operator().clone(), operands)).or_insert(next);
        self.numbered.insert(term.address(), (number, term.clone()));
        Ok(number)
    }

    fn value(&mut self, term: &Term) -> Result<Piecewise> {
        let number = self.number(term)?;
        if let Some(known) = self.values.get(&number) {
            return Ok(known.clone());
        }
        let value = match term.operator() {
            Operator::Root(_) => self.root_value(term)?,
            operator => {
                let operands = term.operands().iter().map(|operand| deep(|| self.value(operand)));
                let operands = operands.collect::<Result<Vec<_>>>()?;
                let radical = |lowering: &mut Self, degree| lowering.radical(&term.operands()[0], &operands[0], degree);
                Piecewise::apply(operator, &operands, self, radical)?
            }
        };
        self.values.insert(number, value.clone());
        Ok(value)
    }
}
