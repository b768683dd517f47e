//! Interval propagation: the atoms of a conjunction narrow a box, which may turn out empty or settle other atoms.

use rustc_hash::FxHashMap;

use super::interval::Interval;
use super::{Circuit, Connective, Gate, Signs};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{ScaledMonomial, Sparse};
use crate::thresholds::MAX_PROPAGATION_ROUNDS;

/// The work of one operation on intervals.
const OPERATION_WORK: usize = 400;

/// Holds every point at which some atoms all hold. A variable that is not listed is unbounded.
#[derive(Default)]
struct Region(FxHashMap<u32, Interval>);

/// For each position, the result of joining `start` with all the other items.
fn leaving_out_each(items: &[Interval], start: Interval, join: fn(&Interval, &Interval) -> Interval) -> Vec<Interval> {
    let mut results = vec![start];
    for item in &items[..items.len().saturating_sub(1)] {
        results.push(join(&results[results.len() - 1], item));
    }
    let mut later: Option<Interval> = None;
    for (result, item) in results.iter_mut().zip(items).rev() {
        later = Some(match later {
            Some(later) => {
                *result = join(result, &later);
                join(item, &later)
            }
            None => item.clone(),
        });
    }
    results
}

impl Region {
    /// `None` if the atoms contradict each other.
    fn of(atoms: &[(&Sparse, Signs)], budget: &Budget) -> Result<Option<Self>> {
        let mut region = Self::default();
        for _ in 0..MAX_PROPAGATION_ROUNDS {
            let mut is_narrower = false;
            for &(poly, signs) in atoms {
                let Some(has_changed) = region.narrow(poly, signs, budget)? else { return Ok(None) };
                is_narrower |= has_changed;
            }
            if !is_narrower {
                break;
            }
        }
        Ok(Some(region))
    }

    fn powers(&self, term: &ScaledMonomial) -> Vec<Interval> {
        let power =
            |&(variable, exponent): &(u32, u32)| self.0.get(&variable).unwrap_or(&Interval::ALL).power(exponent);
        term.0.iter().map(power).collect()
    }

    fn terms(&self, poly: &Sparse, budget: &Budget) -> Result<Vec<Interval>> {
        let enclose = |term: &ScaledMonomial| {
            budget.spend(2 * OPERATION_WORK * (1 + term.0.len()) + term.1.bits() as usize / 16)?;
            Ok(self.powers(term).iter().fold(Interval::integer(&term.1), |product, power| product.mul(power)))
        };
        poly.terms().iter().map(enclose).collect()
    }

    fn signs(terms: &[Interval]) -> Signs {
        terms.iter().fold(Interval::of_signs(Signs::EQUAL), |sum, term| sum.add(term)).signs()
    }

    /// Solves the atom for each term, and the term for each variable. Tells whether the box shrank, unless it is empty.
    fn narrow(&mut self, poly: &Sparse, signs: Signs, budget: &Budget) -> Result<Option<bool>> {
        let (terms, mut is_narrower) = (self.terms(poly, budget)?, false);
        if let Some(truth) = signs.decided_by(Self::signs(&terms)) {
            return Ok(truth.then_some(false));
        }
        let excesses = leaving_out_each(&terms, Interval::of_signs(signs).negated(), Interval::add);
        for (term, excess) in poly.terms().iter().zip(excesses).filter(|(_, excess)| !excess.is_all()) {
            let cofactors = leaving_out_each(&self.powers(term), Interval::integer(&term.1), Interval::mul);
            for (&(variable, exponent), cofactor) in term.0.iter().zip(cofactors) {
                budget.spend(OPERATION_WORK * (8 + 4 * exponent.min(100) as usize))?;
                let own = self.0.entry(variable).or_insert(Interval::ALL);
                is_narrower |= own.narrow(excess.negated().divided(&cofactor).root(exponent, own.signs()));
                if own.is_empty() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(is_narrower))
    }
}

impl Circuit {
    /// Replaces each join that its own atoms settle, and then the atoms further in that the root's atoms settle. Tells
    /// whether there were any.
    pub fn propagate(&mut self, budget: &Budget) -> Result<bool> {
        let (before, mut images) = (self.root, vec![0; self.root + 1]);
        for gate in self.live_gates() {
            images[gate] = match &self.gates[gate] {
                Gate::Atom(..) => gate,
                Gate::Join(connective, operands) => {
                    budget.spend(100 * operands.len())?;
                    let (connective, operands): (_, Vec<_>) =
                        (*connective, operands.iter().map(|&operand| images[operand]).collect());
                    let join = self.join(connective, &operands);
                    self.region(join, connective, budget)?.map_or(Self::constant(connective.decisive()), |_| join)
                }
            };
        }
        self.root = images[before];
        if let Gate::Join(connective, operands) = self.gates[self.root].clone()
            && let Some(region) = self.region(self.root, connective, budget)?
        {
            let mut kept: Vec<usize> = operands.iter().copied().filter(|&gate| self.as_atom(gate).is_some()).collect();
            self.map_atoms(budget, |circuit, poly, signs| {
                let decided = signs.decided_by(Region::signs(&region.terms(&circuit.polys[poly], budget)?));
                Ok(decided.map_or_else(|| circuit.relation(poly, signs), Self::constant))
            })?;
            kept.push(self.root);
            self.root = self.join(connective, &kept);
        }
        Ok(self.root != before)
    }

    /// Where no atom of a join decides it. Only there do its other operands matter.
    fn region(&self, join: usize, connective: Connective, budget: &Budget) -> Result<Option<Region>> {
        let atoms = self.operands(&join, connective).iter().filter_map(|&gate| self.as_atom(gate));
        Region::of(&atoms.map(|(poly, signs)| (poly, connective.assumed(signs))).collect::<Vec<_>>(), budget)
    }
}
