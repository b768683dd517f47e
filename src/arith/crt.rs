//! Chinese remaindering of many integers at once, by Garner's mixed-radix digits.

use num_bigint::BigInt;

use super::Field;
use crate::budget::Budget;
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
        images.iter_mut().for_each(|image| *image = field.residue(*image));
        for (&prime, digits) in self.primes.iter().zip(&self.digits) {
            budget.spend(3 * images.len())?;
            for (image, &digit) in images.iter_mut().zip(digits) {
                *image = field.sub(*image, field.mul(digit, weight));
            }
            weight = field.mul(weight, field.element(prime));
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

    /// The integers nearest to zero with the given images. Each must be well below half the product of the primes.
    pub fn integers(&self, budget: &Budget) -> Result<Vec<BigInt>> {
        let (Some(&prime), Some(top)) = (self.primes.last(), self.digits.last()) else { return Ok(Vec::new()) };
        budget.reserve(top.len(), 48 + 8 * self.primes.len())?;
        let mut integers = Vec::with_capacity(top.len());
        for (index, &digit) in top.iter().enumerate() {
            budget.spend(self.primes.len() * (20 + self.primes.len()))?;
            let mut value = BigInt::from(digit as i64 - if digit > prime / 2 { prime as i64 } else { 0 });
            for (&prime, digits) in self.primes.iter().zip(&self.digits).rev().skip(1) {
                value *= prime;
                value += digits[index];
            }
            integers.push(value);
        }
        Ok(integers)
    }
}
