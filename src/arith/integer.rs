//! What `num-bigint` lacks: a fast gcd that answers to the budget, and cheap measures of size.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Sign;
use crate::budget::Budget;
use crate::error::Result;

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

/// `(top, shift)` with `top <= |value| / 2^shift < top + 1`, where `top` has at most `bits <= 64` bits.
#[inline]
pub fn leading_bits(value: &BigUint, bits: u64) -> (u64, u64) {
    let shift = value.bits().saturating_sub(bits);
    (window(value, shift), shift)
}

/// The 64 bits from position `shift` upwards.
#[inline]
fn window(value: &BigUint, shift: u64) -> u64 {
    let mut digits = value.iter_u64_digits();
    let low = digits.nth((shift / 64) as usize).unwrap_or(0);
    ((u128::from(digits.next().unwrap_or(0)) << 64 | u128::from(low)) >> (shift % 64)) as u64
}

/// The non-negative gcd, by Lehmer's algorithm (Knuth, TAOCP 4.5.2, Algorithm L).
pub fn gcd(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    let (a, b) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    if b.is_zero() {
        return Ok(a.abs());
    }
    budget.spend(product_work(a, b))?;
    let (mut a, mut b) = (b.abs(), (a % b).abs());
    loop {
        if let (Some(x), Some(y)) = (a.to_u128(), b.to_u128()) {
            return Ok(if x >> 64 == 0 { (x as u64).gcd(&(y as u64)).into() } else { x.gcd(&y).into() });
        }
        if b.is_zero() {
            return Ok(a);
        }
        budget.spend(500 + 8 * words(&a))?;
        let (top, shift) = leading_bits(a.magnitude(), 61);
        let (mut x, mut y) = (top as i64, window(b.magnitude(), shift) as i64);
        let (mut p, mut q, mut r, mut s) = (1i64, 0i64, 0i64, 1i64);
        while y + r != 0 && y + s != 0 {
            let quotient = (x + p) / (y + r);
            if quotient != (x + q) / (y + s) {
                break;
            }
            (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
            (x, y) = (y, x - quotient * y);
        }
        (a, b) = if q == 0 { (b.clone(), a % b) } else { (&a * p + &b * q, a * r + b * s) };
    }
}

/// The representative of `value` modulo `modulus` that is nearest to zero.
pub fn symmetric_remainder(value: &BigInt, modulus: &BigInt) -> BigInt {
    let remainder = value.mod_floor(modulus);
    if &remainder << 1u8 > *modulus { remainder - modulus } else { remainder }
}
