//! Guessing rationals from their images modulo many primes. The caller must certify the guess.

use std::ops::Range;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::Crt;
use super::integer::{product_work, symmetric_remainder, words};
use crate::budget::Budget;
use crate::error::Result;

/// A guess is this many bits shorter than chance would make it.
const MARGIN_BITS: u64 = 26;

/// A vector of rationals over their least common denominator.
pub struct Fractions {
    pub numerators: Vec<BigInt>,
    /// Positive.
    pub denominator: BigInt,
}

impl Crt {
    /// Short rationals with the images at these positions.
    pub fn fractions(&self, positions: Range<usize>, budget: &Budget) -> Result<Option<Fractions>> {
        let modulus = self.modulus();
        let mut found = Fractions { numerators: Vec::new(), denominator: BigInt::one() };
        for position in positions {
            budget.spend(3 * product_work(&found.denominator, &modulus))?;
            let scaled = self.integer(position, budget)? * &found.denominator;
            let mut numerator = symmetric_remainder(&scaled, &modulus);
            if numerator.bits() + MARGIN_BITS > modulus.bits() {
                let Some((above, below)) = shortest_fraction(&numerator, &modulus, budget)? else { return Ok(None) };
                for value in found.numerators.iter_mut().chain([&mut found.denominator]) {
                    budget.spend(product_work(value, &below))?;
                    *value *= &below;
                }
                numerator = above;
            }
            found.numerators.push(numerator);
            if found.denominator.bits() + MARGIN_BITS > modulus.bits() {
                return Ok(None);
            }
        }
        Ok(Some(found))
    }
}

/// The numerator and positive denominator that stand before the first large quotient of Euclid's algorithm (Monagan 2004).
fn shortest_fraction(residue: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<Option<(BigInt, BigInt)>> {
    let (mut previous, mut remainder) = (modulus.clone(), residue.mod_floor(modulus));
    let (mut previous_factor, mut factor) = (BigInt::ZERO, BigInt::one());
    while !remainder.is_zero() {
        if remainder.bits() + MARGIN_BITS < previous.bits() {
            return Ok(Some((remainder * factor.signum(), factor.abs())));
        }
        budget.spend(150 + 5 * words(modulus))?;
        let (quotient, rest) = previous.div_rem(&remainder);
        previous = std::mem::replace(&mut remainder, rest);
        previous_factor -= quotient * &factor;
        std::mem::swap(&mut previous_factor, &mut factor);
    }
    Ok(None)
}
