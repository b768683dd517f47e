//! The critical pairs that are left, after the criteria of Gebauer and Möller (1988).

use super::monomials::{Mono, Monomials};
use crate::budget::Budget;
use crate::error::Result;

/// Polynomials are known here by their numbers and leading monomials.
#[derive(Clone, Copy)]
pub struct Generator {
    pub poly: usize,
    pub lead: Mono,
}

#[derive(Clone, Copy)]
pub struct Pair {
    pub generators: [Generator; 2],
    pub lcm: Mono,
}

#[derive(Default)]
pub struct Pairs {
    /// Those whose leading monomial is no multiple of a later one's.
    pub generators: Vec<Generator>,
    pending: Vec<Pair>,
}

impl Pairs {
    pub fn add(&mut self, new: Generator, table: &mut Monomials, budget: &Budget) -> Result<()> {
        let count = self.generators.len();
        budget.spend(10 * self.pending.len() + count * (100 + count))?;
        // A pair is needless if the new generator links its two in a chain of smaller pairs.
        self.pending.retain(|pair| {
            !table.divides(new.lead, pair.lcm)
                || pair.generators.iter().any(|old| table.lcm(old.lead, new.lead) == pair.lcm)
        });
        let with_new = |old: &Generator| Pair { generators: [*old, new], lcm: table.lcm(old.lead, new.lead) };
        let mut candidates: Vec<Pair> = self.generators.iter().map(with_new).collect();
        let is_coprime = |pair: &Pair| {
            table.degree(pair.lcm) == pair.generators.iter().map(|own| table.degree(own.lead)).sum::<u32>()
        };
        // Of the new pairs only those of minimal lcm count, and a coprime one stands for all that share its lcm.
        candidates.sort_by_key(|pair| (table.degree(pair.lcm), !is_coprime(pair)));
        let mut minimal: Vec<Pair> = Vec::new();
        for pair in candidates {
            if !minimal.iter().any(|other| table.divides(other.lcm, pair.lcm)) {
                minimal.push(pair);
            }
        }
        self.pending.extend(minimal.into_iter().filter(|pair| !is_coprime(pair)));
        self.generators.retain(|old| !table.divides(new.lead, old.lead));
        self.generators.push(new);
        Ok(())
    }

    /// Removes and returns the pairs of least degree.
    pub fn take_lowest(&mut self, table: &Monomials) -> Vec<Pair> {
        let lowest = self.pending.iter().map(|pair| table.degree(pair.lcm)).min();
        self.pending.extract_if(.., |pair| Some(table.degree(pair.lcm)) == lowest).collect()
    }

    /// The generators whose leading monomial is no multiple of another's, ascending.
    pub fn minimal(&self, table: &Monomials) -> Vec<Generator> {
        let is_multiple = |own: &Generator| {
            self.generators.iter().any(|other| other.poly != own.poly && table.divides(other.lead, own.lead))
        };
        let mut minimal: Vec<Generator> = self.generators.iter().filter(|own| !is_multiple(own)).copied().collect();
        minimal.sort_by(|a, b| table.compare(a.lead, b.lead));
        minimal
    }
}
