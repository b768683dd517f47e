//! Rigorous enclosures of real numbers, as a midpoint and a radius.

use num_bigint::BigInt;

use super::Sign;

/// Every operation gives a ball that holds all results of numbers from its operands.
pub trait Ball: Clone {
    /// The exact numbers that bound a ball.
    type End: Clone + PartialOrd;

    fn small(value: i32) -> Self;
    fn integer(value: &BigInt, precision: u64) -> Self;
    fn between(low: &Self::End, high: &Self::End, precision: u64) -> Self;
    fn ends(&self) -> (Self::End, Self::End);

    fn add(&self, other: &Self) -> Self;
    fn neg(&self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// `None` if the ball is too near zero.
    fn inverse(&self) -> Option<Self>;
    /// Times `2^exponent`.
    fn scaled(&self, exponent: i64) -> Self;

    /// Whether zero is its only member.
    fn is_zero(&self) -> bool;
    /// The sign, if the ball does not hold zero.
    fn sign(&self) -> Option<Sign>;
    /// An `e` such that every member is below `2^e` in size; `None` after overflow.
    fn magnitude_above(&self) -> Option<i64>;
    /// An `e` such that every member is at least `2^e` in size.
    fn magnitude_below(&self) -> Option<i64>;
    /// Whether enough leading bits are right that a later ball around zero probably means zero.
    fn is_accurate(&self) -> bool;
    /// The work of one operation.
    fn work(precision: u64) -> usize;

    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// The value of the polynomial with these coefficients, constant term first.
    #[inline]
    fn horner(&self, coefficients: &[Self]) -> Self {
        let Some((last, rest)) = coefficients.split_last() else { return Self::small(0) };
        rest.iter().rev().fold(last.clone(), |sum, coefficient| sum.mul(self).add(coefficient))
    }
}
