//! Simplification that carries what atoms say into the formulas beside them (after Dolzmann and Sturm 1997).
//!
//! An atom is only ever simplified by assumptions that stay, so no two are dropped for each other's sake.

use std::collections::BTreeMap;

use super::context::Context;
use super::factored::{Factored, Factors};
use crate::budget::deep;
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::{Id, Poly, Product};
use crate::thresholds::MAX_FACTORED_ROUNDS;

impl Context<'_> {
    /// A formula that is equivalent wherever the assumptions hold.
    pub fn simplify(&mut self, formula: &Factored) -> Result<Factored> {
        let mut formula = formula.clone();
        for _ in 0..MAX_FACTORED_ROUNDS {
            let (simpler, is_settled) = match &formula {
                Factored::Atom(factors, signs) => {
                    let simpler = self.simplify_atom(factors, *signs)?;
                    let is_settled = simpler == formula;
                    (simpler, is_settled)
                }
                Factored::Join(connective, operands) => deep(|| self.simplify_join(*connective, operands))?,
            };
            formula = simpler;
            if is_settled || formula.as_constant().is_some() {
                break;
            }
        }
        Ok(formula)
    }

    fn simplify_atom(&mut self, factors: &Factors, signs: Signs) -> Result<Factored> {
        let algebra = self.algebra;
        algebra.budget.spend(300)?;
        if let Some(truth) = signs.decided_by(self.assumed_of(factors)) {
            return Ok(Factored::constant(truth));
        }
        // A factor of known sign leaves the product, and one that cannot change sign counts as a square.
        let (mut rest, mut possible) = (Product { sign: 1, factors: Vec::new() }, Signs::GREATER);
        for &id in factors {
            if let Some(poly) = self.with_values(id)? {
                let product = algebra.store.factor(&poly, algebra.budget)?;
                rest.factors.extend(&product.factors);
                (rest.sign, possible) = (rest.sign * product.sign, Signs::ALL);
                continue;
            }
            let own = self.possible(id)?;
            possible = possible.times(own);
            match own {
                Signs::NONE | Signs::EQUAL => return Ok(Factored::constant(signs.contains(0))),
                Signs::GREATER | Signs::LESS => {}
                Signs::AT_LEAST | Signs::AT_MOST => rest.factors.push((id, 2)),
                _ => {
                    rest.factors.push((id, 1));
                    continue;
                }
            }
            rest.sign *= if own.contains(-1) { -1 } else { 1 };
        }
        let possible = possible.and(self.assumed_of(factors));
        if let Some(truth) = signs.decided_by(possible) {
            return Ok(Factored::constant(truth));
        }
        if let ([id], Signs::EQUAL | Signs::UNEQUAL) = (&factors[..], signs)
            && let Some(zero) = self.zero_by_terms(*id)?
        {
            return Ok(if signs == Signs::EQUAL { zero } else { zero.negated()? });
        }
        let signs = match (signs.and(possible), signs.complement().and(possible)) {
            (Signs::EQUAL, _) => Signs::EQUAL,
            (_, Signs::EQUAL) => Signs::UNEQUAL,
            _ => signs,
        };
        Ok(Factored::of_product(&rest, signs))
    }

    /// A sum of terms of one sign vanishes where each of them does.
    fn zero_by_terms(&mut self, id: Id) -> Result<Option<Factored>> {
        let (store, poly) = (self.algebra.store, self.algebra.store.poly(id));
        if store.rank(id).terms == 1 || !matches!(self.by_terms(poly)?, Signs::AT_LEAST | Signs::AT_MOST) {
            return Ok(None);
        }
        let variable = |level: u32| store.intern(Poly::univariate(level as usize, [0.into(), 1.into()]));
        let mut zeros = Vec::new();
        poly.for_each_term(&mut |monomial, _| {
            zeros.push(Factored::relation(monomial.iter().map(|&(level, _)| variable(level)).collect(), Signs::EQUAL));
        });
        Ok(Some(Factored::all(zeros)))
    }

    /// Also tells whether another round would find nothing new.
    fn simplify_join(&mut self, connective: Connective, operands: &[Factored]) -> Result<(Factored, bool)> {
        let mark = self.mark();
        let result = self.simplify_operands(connective, operands)?;
        self.forget(mark);
        Ok(result)
    }

    fn simplify_operands(&mut self, connective: Connective, operands: &[Factored]) -> Result<(Factored, bool)> {
        let algebra = self.algebra;
        // The rest of a disjunction matters only where its atoms are false.
        let assumed = |signs: Signs| if connective == Connective::And { signs } else { signs.complement() };
        let (mut atoms, mut joins): (Vec<Factored>, Vec<Factored>) =
            operands.iter().cloned().partition(|operand| matches!(operand, Factored::Atom(..)));
        let is_equation = |atom: &Factored| matches!(atom, Factored::Atom(_, signs) if assumed(*signs) == Signs::EQUAL);
        let is_univariate =
            |atom: &Factored| atom.atoms().all(|(factors, _)| algebra.store.poly(factors[0]).is_univariate());
        // What says most about the others goes first.
        atoms.sort_by_cached_key(|atom| {
            (!(is_equation(atom) && is_univariate(atom)), algebra.size(atom), !is_equation(atom))
        });

        let (mut kept, mut is_settled) = (BTreeMap::<Factors, Signs>::new(), true);
        for atom in atoms {
            let simpler = self.simplify(&atom)?;
            is_settled &= simpler == atom || simpler.as_constant().is_some();
            if simpler.as_constant() == Some(connective.decisive()) {
                return Ok((simpler, true));
            }
            for part in simpler.operands(connective) {
                let Factored::Atom(factors, signs) = part else {
                    joins.push(part.clone());
                    continue;
                };
                self.assume(factors, assumed(*signs))?;
                let all = kept.entry(factors.clone()).or_insert(Signs::ALL);
                is_settled &= *all == Signs::ALL;
                *all = all.and(assumed(*signs));
            }
        }
        let mut simplified = Vec::new();
        for (factors, signs) in &kept {
            if !self.is_implied(factors, *signs, &kept)? {
                simplified.push(Factored::relation(factors.clone(), assumed(*signs)));
            }
        }
        for join in joins {
            let simpler = self.simplify(&join)?;
            if simpler.as_constant() == Some(connective.decisive()) {
                return Ok((simpler, true));
            }
            is_settled &= simpler.operands(connective).iter().all(|part| matches!(part, Factored::Join(..)));
            simplified.push(simpler);
        }
        Ok((Factored::join(connective, simplified), is_settled))
    }

    /// Whether an assumption follows from a tighter bound, or from a product that is not zero. Neither is dropped for it.
    fn is_implied(&mut self, factors: &Factors, signs: Signs, kept: &BTreeMap<Factors, Signs>) -> Result<bool> {
        let [id] = factors[..] else { return Ok(false) };
        self.algebra.budget.spend(if signs == Signs::UNEQUAL { 5 * kept.len() } else { 0 })?;
        let is_in_product =
            |(other, own): (&Factors, &Signs)| other.len() > 1 && other.contains(&id) && !own.contains(0);
        let others = self.by_other_bounds(id)?;
        Ok((signs == Signs::UNEQUAL && kept.iter().any(is_in_product))
            || (others != Signs::NONE && signs.decided_by(others) == Some(true)))
    }
}
