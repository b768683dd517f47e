//! Balls of hardware doubles.
//!
//! The bounds allow each operation an error of a whole unit in the last place, and an absolute error far above the
//! subnormal range. So they hold under any rounding mode or flush-to-zero setting that the host has chosen. Overflow
//! gives an infinite or NaN radius, from which no sign is ever read.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Ball, Sign, integer};

const ULP: f64 = f64::EPSILON;
/// Covers the rounding of the few operations that compute a radius.
const GROW: f64 = 1.0 + 16.0 * ULP;
const TINY: f64 = power_of_two(-450);

/// `2^exponent` for exponents of normal doubles.
pub const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The `e` with `2^e <= |value| < 2^(e + 1)`, for a normal double.
fn exponent_of(value: f64) -> i64 {
    (value.to_bits() >> 52 & 0x7ff) as i64 - 1023
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Float {
    pub middle: f64,
    pub radius: f64,
}

impl Float {
    const UNKNOWN: Self = Self { middle: 0.0, radius: f64::INFINITY };

    pub const fn exact(middle: f64) -> Self {
        Self { middle, radius: 0.0 }
    }

    /// A rounded result whose operands contribute `error`.
    #[inline]
    fn rounded(middle: f64, error: f64) -> Self {
        // Directed rounding can overflow to the largest double, so anything near it counts as overflow.
        Self {
            middle,
            radius: (error + middle.abs() * ULP) * GROW + if middle.abs() < 1e300 { TINY } else { f64::NAN },
        }
    }

    #[inline]
    pub fn average(&self, other: &Self) -> Self {
        Self::rounded(0.5 * (self.middle + other.middle), 0.5 * (self.radius + other.radius))
    }

    /// The ball must be positive.
    pub fn sqrt(&self) -> Self {
        let root = self.middle.sqrt();
        Self::rounded(root, self.radius / root)
    }
}

impl Ball for Float {
    type End = f64;

    #[inline]
    fn small(value: i32) -> Self {
        Self::exact(value.into())
    }

    #[inline]
    fn integer(value: &BigInt, _: u64) -> Self {
        let (top, shift) = integer::leading_bits(value.magnitude(), 53);
        let top = if value.is_negative() { -(top as i64) } else { top as i64 } as f64;
        match shift {
            0 => Self::exact(top),
            1..900 => Self { middle: top * power_of_two(shift as i64), radius: power_of_two(shift as i64) },
            _ => Self::UNKNOWN,
        }
    }

    #[inline]
    fn between(low: &f64, high: &f64, _: u64) -> Self {
        if low == high { Self::exact(*low) } else { Self::rounded(0.5 * low + 0.5 * high, 0.5 * (high - low)) }
    }

    #[inline]
    fn ends(&self) -> (f64, f64) {
        if self.radius < 1e300 && self.middle.abs() < 1e300 {
            let reach = Self::rounded(self.middle, self.radius).radius;
            (self.middle - reach, self.middle + reach)
        } else {
            (f64::NEG_INFINITY, f64::INFINITY)
        }
    }

    #[inline]
    fn add(&self, other: &Self) -> Self {
        Self::rounded(self.middle + other.middle, self.radius + other.radius)
    }

    #[inline]
    fn neg(&self) -> Self {
        Self { middle: -self.middle, radius: self.radius }
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        let error = self.radius * (other.middle.abs() + other.radius) + self.middle.abs() * other.radius;
        Self::rounded(self.middle * other.middle, error)
    }

    #[inline]
    fn inverse(&self) -> Option<Self> {
        let size = self.middle.abs();
        (size > 2.0 * self.radius && size > TINY && size < 1.0 / TINY)
            .then(|| Self::rounded(1.0 / self.middle, self.radius / (size * (size - self.radius))))
    }

    #[inline]
    fn scaled(&self, exponent: i64) -> Self {
        if exponent.abs() < 900 { self.mul(&Self::exact(power_of_two(exponent))) } else { Self::UNKNOWN }
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.middle == 0.0 && self.radius == 0.0
    }

    #[inline]
    fn sign(&self) -> Option<Sign> {
        (self.middle.abs() > self.radius && self.radius < 1e300).then_some(if self.middle > 0.0 { 1 } else { -1 })
    }

    fn magnitude_above(&self) -> Option<i64> {
        let size = (self.middle.abs() + self.radius) * GROW + TINY;
        (size < 1e300).then(|| exponent_of(size) + 1)
    }

    fn magnitude_below(&self) -> Option<i64> {
        let size = (self.middle.abs() - self.radius) / GROW;
        (size > TINY && size < 1e300).then(|| exponent_of(size))
    }

    fn is_accurate(&self) -> bool {
        self.middle.abs() > self.radius * power_of_two(30)
    }

    fn work(_: u64) -> usize {
        5
    }
}
