//! Gröbner bases: F4 modulo batches of primes, and their certified lift to the rationals.

mod f4;
mod layout;
mod lift;
mod monomials;
mod pairs;
pub mod staircase;
mod trace;

pub use f4::{ModularBasis, Terms};
pub use lift::rational_basis;
pub use monomials::{Mono, Monomials};
pub use trace::Images;

use crate::arith::lanes::{Lanes, batches};
use crate::budget::Budget;
use crate::error::{Error, Resource, Result};

/// The batches of primes that have not been used yet.
pub struct Primes(Box<dyn Iterator<Item = Lanes>>);

impl Primes {
    pub fn new() -> Self {
        Self(Box::new(batches()))
    }

    fn next(&mut self, budget: &Budget) -> Result<Lanes> {
        budget.spend(10_000)?;
        self.0.next().ok_or_else(|| Error::limit(Resource::Size, "the supply of primes is used up"))
    }

    /// `job` for each of the next `count` batches.
    pub fn map<T: Send>(
        &mut self,
        count: usize,
        budget: &Budget,
        job: impl Fn(Lanes, &Budget) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let batches = (0..count).map(|_| self.next(budget)).collect::<Result<Vec<_>>>()?;
        budget.map(count, |index, budget| job(batches[index], budget))
    }
}

/// A basis modulo the next primes that keep the input's leading monomials.
pub fn learn(
    polys: &[Terms],
    order: impl Fn() -> Monomials,
    primes: &mut Primes,
    budget: &Budget,
) -> Result<ModularBasis> {
    loop {
        if let Some(basis) = ModularBasis::new(polys, order(), primes.next(budget)?, budget)? {
            return Ok(basis);
        }
    }
}
