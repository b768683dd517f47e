//! What `num-bigint` lacks: a gcd and a decimal reader that are fast and answer to the budget, and measures of size.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::Sign;
pub use super::euclid::gcd;
use crate::budget::Budget;
use crate::error::{Error, Result};

#[inline]
pub fn sign(value: &BigInt) -> Sign {
    Sign::from(value.is_positive()) - Sign::from(value.is_negative())
}

#[inline]
pub fn words(value: &BigInt) -> usize {
    value.iter_u64_digits().len()
}

/// The work of multiplying two integers and adding the product to a third.
#[inline]
pub fn product_work(a: &BigInt, b: &BigInt) -> usize {
    30 + words(a) * words(b)
}

/// Like [`product_work`], allowing for the faster methods by which long integers are multiplied.
pub fn long_product_work(a: &BigInt, b: &BigInt) -> usize {
    work_by_words(words(a), words(b))
}

/// The work of dividing one integer by another.
pub fn division_work(dividend: &BigInt, divisor: &BigInt) -> usize {
    let quotient_words = words(dividend).saturating_sub(words(divisor)) + 1;
    4 * words(dividend) + 2 * work_by_words(quotient_words, words(divisor))
}

fn work_by_words(a: usize, b: usize) -> usize {
    let (short, long) = (a.min(b), a.max(b));
    30 + long * if short <= 128 { short } else { (128 * short).isqrt() }
}

pub fn product(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    budget.spend(long_product_work(a, b))?;
    Ok(a * b)
}

/// The divisor must not be zero.
pub fn quotient(dividend: &BigInt, divisor: &BigInt, budget: &Budget) -> Result<BigInt> {
    budget.spend(division_work(dividend, divisor))?;
    Ok(dividend / divisor)
}

/// Reads ASCII digits by halves, since `num-bigint` takes quadratic time and cannot be stopped.
pub fn from_decimal(digits: &str, budget: &Budget) -> Result<BigInt> {
    const BLOCK: usize = 1216;
    let mut blocks = Vec::new();
    for block in digits.as_bytes().rchunks(BLOCK) {
        budget.spend(10 * block.len())?;
        blocks.push(BigInt::parse_bytes(block, 10).ok_or_else(|| Error::input("expected a number"))?);
    }
    // Each round joins neighbours, so the base in which the blocks are digits is squared.
    let mut base = BigInt::ZERO;
    while blocks.len() > 1 {
        base = if base.is_zero() { BigInt::from(10).pow(BLOCK as u32) } else { product(&base, &base, budget)? };
        let join = |pair: &[BigInt]| match pair {
            [low, high] => Ok(product(high, &base, budget)? + low),
            _ => Ok(pair[0].clone()),
        };
        blocks = blocks.chunks(2).map(join).collect::<Result<_>>()?;
    }
    blocks.pop().ok_or_else(|| Error::input("expected a number"))
}

/// `(top, shift)` with `top <= |value| / 2^shift < top + 1`, where `top` has at most `bits <= 64` bits.
#[inline]
pub fn leading_bits(value: &BigUint, bits: u64) -> (u64, u64) {
    let shift = value.bits().saturating_sub(bits);
    (window(value, shift), shift)
}

/// The 64 bits from position `shift` upwards.
#[inline]
pub(super) fn window(value: &BigUint, shift: u64) -> u64 {
    let mut digits = value.iter_u64_digits();
    let low = digits.nth((shift / 64) as usize).unwrap_or(0);
    ((u128::from(digits.next().unwrap_or(0)) << 64 | u128::from(low)) >> (shift % 64)) as u64
}

/// The representative of `value` modulo `modulus` that is nearest to zero.
pub fn symmetric_remainder(value: &BigInt, modulus: &BigInt) -> BigInt {
    let remainder = value.mod_floor(modulus);
    if &remainder << 1u8 > *modulus { remainder - modulus } else { remainder }
}
