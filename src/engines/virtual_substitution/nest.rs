//! Shortening a formula by the laws of Boolean algebra: what several operands share is written once.

use std::collections::BTreeMap;

use super::context::Context;
use super::factored::Factored;
use crate::budget::deep;
use crate::error::Result;
use crate::formula::Connective;

impl Context<'_> {
    /// Nests and simplifies in turn, for as long as that saves atoms.
    pub fn shorten(&mut self, formula: &Factored) -> Result<Factored> {
        let mut formula = self.simplify(formula)?;
        loop {
            let nested = self.nest(&formula)?;
            let shorter = self.simplify(&nested)?;
            if self.algebra.size(&shorter) >= self.algebra.size(&formula) {
                return Ok(formula);
            }
            formula = shorter;
        }
    }

    fn nest(&self, formula: &Factored) -> Result<Factored> {
        let Factored::Join(connective, operands) = formula else { return Ok(formula.clone()) };
        let mut operands = operands.iter().map(|operand| deep(|| self.nest(operand))).collect::<Result<Vec<_>>>()?;
        let (inner, mut done) = (connective.dual(), Vec::new());
        while let Some(shared) = self.most_shared(&operands, inner)? {
            let without = |operand: Factored| {
                Factored::join(inner, operand.operands(inner).iter().filter(|p| **p != shared).cloned())
            };
            let rests = operands.extract_if(.., |operand| operand.operands(inner).contains(&shared)).map(without);
            let rest = Factored::join(*connective, rests);
            done.push(Factored::join(inner, [deep(|| self.nest(&rest))?, shared]));
        }
        Ok(Factored::join(*connective, done.into_iter().chain(operands)))
    }

    /// The part whose writing once saves the most atoms, if any is shared.
    fn most_shared(&self, operands: &[Factored], inner: Connective) -> Result<Option<Factored>> {
        let mut repeats: BTreeMap<&Factored, usize> = BTreeMap::new();
        for part in operands.iter().flat_map(|operand| operand.operands(inner)) {
            self.algebra.budget.spend(300)?;
            repeats.entry(part).and_modify(|count| *count += 1).or_insert(0);
        }
        let shared = repeats.into_iter().filter(|&(_, count)| count > 0);
        Ok(shared.max_by_key(|(part, count)| count * part.atoms().count()).map(|(part, _)| part.clone()))
    }
}
