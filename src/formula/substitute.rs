//! Removing quantified variables that a linear equation fixes.
//!
//! `exists x. x = t and F(x)` is `F(t)`, and so is `forall x. x != t or F(x)`, provided that `t` has no variable bound
//! further in than `x`.

use super::{Connective, Prenex, Quantifier, Signs};
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::poly::Sparse;

/// A substitution that may give an atom more terms than this is left to projection.
const MAX_GROWTH: f64 = 2000.0;

struct Solved {
    variable: usize,
    value: Sparse,
    equation: usize,
}

impl Prenex {
    /// Simplifies and substitutes for as long as it can. Wanted variables keep their equations.
    pub fn simplify(&mut self, budget: &Budget) -> Result<()> {
        let mut definitions = Vec::new();
        loop {
            self.circuit.simplify(budget)?;
            let Some(solved) = self.best_substitution(budget)? else { break };
            let outcome = self.circuit.map_atoms(budget, |circuit, poly, signs| {
                circuit.atom(&circuit.polys[poly].substituted(solved.variable, &solved.value, budget)?, signs, budget)
            });
            match outcome {
                // The input was within the limits on size, and can do without this.
                Err(error) if error.kind() == ErrorKind::BadInput => break,
                outcome => outcome?,
            }
            if solved.variable < self.wanted {
                definitions.push(self.circuit.relation(solved.equation, Signs::EQUAL));
                self.defined.insert(0, solved.variable);
            }
        }
        definitions.push(self.circuit.root);
        self.circuit.root = self.circuit.join(Connective::And, &definitions);
        Ok(())
    }

    fn best_substitution(&self, budget: &Budget) -> Result<Option<Solved>> {
        let mut degrees = vec![0; self.blocks.len()];
        for (variable, degree) in self.circuit.live_atoms().flat_map(|atom| atom.0.degrees()) {
            degrees[variable] = degrees[variable].max(degree);
        }
        let mut best: Option<((u32, usize), usize, usize)> = None;
        for (connective, relation, quantifier) in
            [(Connective::And, Signs::EQUAL, Quantifier::Exists), (Connective::Or, Signs::UNEQUAL, Quantifier::Forall)]
        {
            for (equation, _) in self.circuit.top_atoms(connective).filter(|atom| atom.1 == relation) {
                let poly = &self.circuit.polys[equation];
                let (own, terms) = (poly.degrees(), poly.terms());
                budget.spend(20 * terms.len() * own.len())?;
                // A wanted variable is defined last among the wanted, so its value must not need any other.
                let depth = |variable: usize| (self.blocks[variable], variable >= self.wanted);
                let innermost = own.iter().map(|power| depth(power.0)).max();
                for &(variable, _) in own.iter().filter(|power| power.1 == 1 && Some(depth(power.0)) == innermost) {
                    let mut uses = terms.iter().filter(|term| term.0.iter().any(|power| power.0 as usize == variable));
                    let growth = (terms.len() as f64 - 1.0).powf(degrees[variable].into());
                    let cost =
                        ((poly.total_degree() - 1) * degrees[variable], terms.len() * degrees[variable] as usize);
                    if self.quantifier(variable) == Some(quantifier)
                        && uses.all(|term| term.0.len() == 1)
                        && growth <= MAX_GROWTH
                        && best.is_none_or(|best| cost < best.0)
                    {
                        best = Some((cost, variable, equation));
                    }
                }
            }
        }
        let Some((_, variable, equation)) = best else { return Ok(None) };
        let coefficients = self.circuit.polys[equation].coefficients_in(variable, budget)?;
        Ok(Some(Solved { variable, value: coefficients[0].divided(&coefficients[1], budget)?.negated(), equation }))
    }
}
