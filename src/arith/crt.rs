//! Chinese remaindering of many integers at once, by Garner's mixed-radix digits.

use num_bigint::BigInt;

use super::Field;
use super::field::LAZY_PRODUCTS;
use crate::budget::{Budget, Grain};
use crate::error::Result;

#[derive(Default)]
pub struct Crt {
    primes: Vec<u64>,
    /// For each prime, one digit of each integer.
    digits: Vec<Vec<u64>>,
}

impl Crt {
    /// Adds the images of the integers in one more field.
    pub fn push(&mut self, field: Field, mut images: Vec<u64>, budget: &Budget) -> Result<()> {
        let mut weight = field.one;
        let mut sums = vec![0u128; images.len()];
        images.iter_mut().for_each(|image| *image = field.residue(*image));
        // Takes away what the earlier digits stand for.
        for (primes, digits) in self.primes.chunks(LAZY_PRODUCTS).zip(self.digits.chunks(LAZY_PRODUCTS)) {
            for (&prime, digits) in primes.iter().zip(digits) {
                budget.spend(5 + images.len())?;
                sums.iter_mut().zip(digits).for_each(|(sum, &digit)| *sum += u128::from(digit) * u128::from(weight));
                weight = field.mul(weight, field.element(prime));
            }
            for (image, sum) in images.iter_mut().zip(&mut sums) {
                *image = field.sub(*image, field.reduce(std::mem::take(sum)));
            }
        }
        let inverse = field.inverse(weight);
        images.iter_mut().for_each(|image| *image = field.mul(*image, inverse));
        self.primes.push(field.prime);
        self.digits.push(images);
        Ok(())
    }

    /// Whether every integer is far smaller than the product of the primes, and so probably final.
    pub fn has_settled(&self) -> bool {
        let (Some(&prime), Some(digits)) = (self.primes.last(), self.digits.last()) else { return false };
        digits.iter().all(|&digit| digit.min(prime - digit) < prime >> 12)
    }

    /// The number of primes.
    pub fn len(&self) -> usize {
        self.primes.len()
    }

    pub fn modulus(&self) -> BigInt {
        self.primes.iter().product()
    }

    /// The top digit stands for a negative number if it is above half its prime.
    fn signed(digit: u64, prime: u64) -> i64 {
        digit as i64 - if digit > prime / 2 { prime as i64 } else { 0 }
    }

    /// The integer nearest to zero with the images at a position, if it is well below half the product of the primes.
    /// Otherwise another with those images.
    pub fn integer(&self, position: usize, budget: &Budget) -> Result<BigInt> {
        budget.spend(self.primes.len() * (20 + self.primes.len()))?;
        let mut downwards = self.primes.iter().zip(&self.digits).rev();
        let mut value = BigInt::from(downwards.next().map_or(0, |(&prime, top)| Self::signed(top[position], prime)));
        for (&prime, digits) in downwards {
            value *= prime;
            value += digits[position];
        }
        Ok(value)
    }

    pub fn integers(&self, budget: &Budget) -> Result<Vec<BigInt>> {
        let count = self.digits.first().map_or(0, Vec::len);
        budget.reserve(count, 48 + 8 * self.primes.len())?;
        budget.map_with(count, Grain::Unknown, &mut (), |(), position, budget| self.integer(position, budget))
    }

    /// Bounds the bits of the sum of the sizes of the integers, without computing them.
    pub fn norm_bits(&self) -> u64 {
        let Some(top) = self.digits.last() else { return 0 };
        // Leading digits that are all zero, or all as large as they can be, only carry the sign.
        let is_filler = |index: usize| {
            let largest = self.primes[index] - 1;
            self.digits[index].iter().zip(top).all(|(&digit, &sign)| digit == if sign == 0 { 0 } else { largest })
        };
        let significant = self.len() - (0..self.len()).rev().take_while(|&index| is_filler(index)).count();
        self.primes[..significant].iter().product::<BigInt>().bits() + u64::from(top.len().next_power_of_two().ilog2())
    }
}
