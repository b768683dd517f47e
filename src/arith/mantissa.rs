//! The integers inside balls. Most have a few words, and `num-bigint` would spend longer allocating than computing.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;
use smallvec::{SmallVec, smallvec};

use super::Sign;

/// Longer operands go to `num-bigint`, for its faster multiplication.
const SCHOOLBOOK_WORDS: usize = 64;

type Words = SmallVec<[u64; 10]>;

/// Shifts to the right round towards zero.
#[derive(Clone, Debug, Default)]
pub struct Mantissa {
    is_negative: bool,
    /// Lowest first, with no zero at the end.
    words: Words,
}

impl Mantissa {
    #[inline]
    fn new(is_negative: bool, mut words: Words) -> Self {
        let length = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        words.truncate(length);
        Self { is_negative, words }
    }

    pub fn small(value: i32) -> Self {
        Self::new(value < 0, smallvec![value.unsigned_abs().into()])
    }

    /// `value / 2^shift`.
    #[inline]
    pub fn of(value: &BigInt, shift: u64) -> Self {
        let mut digits = value.iter_u64_digits();
        if let Some(last_dropped) = (shift / 64).checked_sub(1) {
            digits.nth(last_dropped as usize);
        }
        let mut mantissa = Self { is_negative: value.is_negative(), words: digits.collect() };
        mantissa.shift_right(shift % 64);
        mantissa
    }

    fn magnitude(&self) -> BigUint {
        BigUint::new(self.words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
    }

    pub fn to_integer(&self) -> BigInt {
        let size = BigInt::from(self.magnitude());
        if self.is_negative { -size } else { size }
    }

    #[inline]
    pub fn bits(&self) -> u64 {
        self.words.last().map_or(0, |top| 64 * self.words.len() as u64 - u64::from(top.leading_zeros()))
    }

    /// The sign, if the size is above the bound.
    #[inline]
    pub fn sign_beyond(&self, bound: u64) -> Option<Sign> {
        let is_beyond = self.words.len() > 1 || self.words.first().is_some_and(|&word| word > bound);
        is_beyond.then_some(if self.is_negative { -1 } else { 1 })
    }

    /// `(top, shift)` with `top <= |self| / 2^shift < top + 1`, where `top` has at most 31 bits.
    #[inline]
    pub fn leading_bits(&self) -> (u64, u64) {
        let shift = self.bits().saturating_sub(31);
        let word = |index: u64| u128::from(self.words.get(index as usize).copied().unwrap_or(0));
        (((word(shift / 64 + 1) << 64 | word(shift / 64)) >> (shift % 64)) as u64, shift)
    }

    pub fn negated(&self) -> Self {
        Self { is_negative: !self.is_negative, words: Words::from_slice(&self.words) }
    }

    #[inline]
    pub fn shift_right(&mut self, shift: u64) {
        let (words, bits) = (&mut self.words[..], shift % 64);
        let dropped = ((shift / 64) as usize).min(words.len());
        let mut length = words.len() - dropped;
        for index in 0..length {
            let high = u128::from(words.get(index + dropped + 1).copied().unwrap_or(0));
            words[index] = ((high << 64 | u128::from(words[index + dropped])) >> bits) as u64;
        }
        if length > 0 && words[length - 1] == 0 {
            length -= 1;
        }
        self.words.truncate(length);
    }

    /// Times `2^shift`.
    #[inline]
    pub fn shifted(&self, shift: i64) -> Self {
        let Ok(shift) = u64::try_from(shift) else {
            let mut result = Self { is_negative: self.is_negative, words: Words::from_slice(&self.words) };
            result.shift_right(shift.unsigned_abs());
            return result;
        };
        let (zeros, mut carry) = ((shift / 64) as usize, 0);
        let mut words: Words = smallvec![0; zeros + self.words.len() + 1];
        for (result, &word) in words[zeros..].iter_mut().zip(self.words.iter().chain(&[0])) {
            let moved = u128::from(word) << (shift % 64);
            (*result, carry) = (moved as u64 | carry, (moved >> 64) as u64);
        }
        Self::new(self.is_negative, words)
    }

    #[inline]
    pub fn add(mut self, other: &Self) -> Self {
        let is_sum = self.is_negative == other.is_negative;
        let is_smaller = !is_sum && compare(&self.words, &other.words).is_lt();
        self.words.resize(self.words.len().max(other.words.len()), 0);
        let others = other.words.iter().copied().chain(std::iter::repeat(0));
        let mut carry = 0i128;
        for (word, other) in self.words.iter_mut().zip(others) {
            let (own, other) = (i128::from(*word), i128::from(other));
            carry += match (is_sum, is_smaller) {
                (true, _) => own + other,
                (false, false) => own - other,
                (false, true) => other - own,
            };
            (*word, carry) = (carry as u64, carry >> 64);
        }
        if carry > 0 {
            self.words.push(1);
        }
        Self::new(self.is_negative != is_smaller, self.words)
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        let (a, b, is_negative) = (&self.words[..], &other.words[..], self.is_negative != other.is_negative);
        if a.len().min(b.len()) > SCHOOLBOOK_WORDS {
            return Self::new(is_negative, (self.magnitude() * other.magnitude()).iter_u64_digits().collect());
        }
        let mut words: Words = smallvec![0; a.len() + b.len()];
        let product = &mut words[..];
        for (start, &x) in a.iter().enumerate() {
            let mut carry = 0;
            for (word, &y) in product[start..].iter_mut().zip(b) {
                let sum = u128::from(x) * u128::from(y) + u128::from(*word) + u128::from(carry);
                (*word, carry) = (sum as u64, (sum >> 64) as u64);
            }
            product[start + b.len()] = carry;
        }
        Self::new(is_negative, words)
    }
}

fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}
