//! Balls of any precision: `(middle ± radius) * 2^exponent`, in integers.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::mantissa::Mantissa;
use super::{Ball, Dyadic, Sign};

/// Bits of the middle that lie further than this below the radius are dropped.
const RADIUS_BITS: u64 = 30;

#[derive(Clone, Debug)]
pub struct Big {
    middle: Mantissa,
    /// Below `2^(RADIUS_BITS + 2)`.
    radius: u64,
    exponent: i64,
    /// Results keep as many bits as the more precise operand asks for.
    precision: u64,
}

fn bits(value: u64) -> u64 {
    u64::from(64 - value.leading_zeros())
}

/// At least `value * 2^shift`, which must fit.
fn shift_up(value: u64, shift: i64) -> u64 {
    match shift {
        _ if value == 0 => 0,
        0.. => value << shift,
        ..=-64 => 1,
        _ => (value >> -shift) + 1,
    }
}

/// At least `|middle| * radius / 2^shift`, which must fit.
fn cross_error(middle: &Mantissa, radius: u64, shift: u64) -> u64 {
    let (top, dropped) = middle.leading_bits();
    shift_up((top + u64::from(dropped > 0)) * radius, dropped as i64 - shift as i64)
}

impl Big {
    pub fn dyadic(value: &Dyadic, precision: u64) -> Self {
        let mut ball = Self::integer(&value.mantissa, precision);
        ball.exponent += value.exponent;
        ball
    }

    pub fn middle(&self) -> Dyadic {
        Dyadic::new(self.middle.to_integer(), self.exponent)
    }

    /// An `e` such that the radius is below `2^e`; `None` for an exact ball.
    pub fn radius_magnitude(&self) -> Option<i64> {
        (self.radius > 0).then(|| self.exponent + bits(self.radius) as i64)
    }

    fn top(&self) -> i64 {
        self.exponent + self.middle.bits().max(bits(self.radius)) as i64
    }

    /// The middle and radius in units of `2^exponent`. An inexact ball must not be asked for a much finer unit.
    fn in_units(&self, exponent: i64) -> (Mantissa, u64) {
        let shift = self.exponent - exponent;
        (self.middle.shifted(shift), shift_up(self.radius, shift) + u64::from(shift < 0))
    }

    /// The finest unit that is of use to this ball.
    fn finest_unit(&self) -> i64 {
        self.radius_magnitude().map_or(i64::MIN, |size| size - RADIUS_BITS as i64 + 1)
    }
}

impl Ball for Big {
    type End = Dyadic;

    fn small(value: i32) -> Self {
        Self { middle: Mantissa::small(value), radius: 0, exponent: 0, precision: 64 }
    }

    fn integer(value: &BigInt, precision: u64) -> Self {
        let shift = value.bits().saturating_sub(precision);
        Self { middle: Mantissa::of(value, shift), radius: u64::from(shift > 0), exponent: shift as i64, precision }
    }

    fn between(low: &Dyadic, high: &Dyadic, precision: u64) -> Self {
        let width = high - low;
        if width.sign() == 0 {
            return Self::dyadic(low, precision);
        }
        let exponent = (width.magnitude() - 20).max(low.magnitude().max(high.magnitude()) - precision as i64);
        let radius = width.floor(exponent + 1).mantissa.to_u64().unwrap_or(0) + 2;
        Self { middle: Mantissa::of(&low.midpoint(high).floor(exponent).mantissa, 0), radius, exponent, precision }
    }

    fn ends(&self) -> (Dyadic, Dyadic) {
        let middle = self.middle.to_integer();
        (Dyadic::new(&middle - self.radius, self.exponent), Dyadic::new(middle + self.radius, self.exponent))
    }

    fn add(&self, other: &Self) -> Self {
        let precision = self.precision.max(other.precision);
        if self.is_zero() || other.is_zero() {
            return Self { precision, ..if self.is_zero() { other } else { self }.clone() };
        }
        let exponent = (self.top().max(other.top()) - precision as i64)
            .max(self.exponent.min(other.exponent))
            .max(self.finest_unit().max(other.finest_unit()));
        let (near, far) = if self.exponent == exponent { (self, other) } else { (other, self) };
        let (middle, radius) = far.in_units(exponent);
        if near.exponent == exponent {
            return Self { middle: middle.add(&near.middle), radius: radius + near.radius, exponent, precision };
        }
        let (near_middle, near_radius) = near.in_units(exponent);
        Self { middle: middle.add(&near_middle), radius: radius + near_radius, exponent, precision }
    }

    fn neg(&self) -> Self {
        Self { middle: self.middle.negated(), ..*self }
    }

    fn mul(&self, other: &Self) -> Self {
        let precision = self.precision.max(other.precision);
        let error_bits =
            |a: &Self, b: &Self| if b.radius == 0 { 0 } else { (a.top() - a.exponent) as u64 + bits(b.radius) };
        let mut middle = self.middle.mul(&other.middle);
        let shift = (middle.bits().saturating_sub(precision))
            .max(error_bits(self, other).max(error_bits(other, self)).saturating_sub(RADIUS_BITS));
        middle.shift_right(shift);
        let radius = cross_error(&self.middle, other.radius, shift)
            + cross_error(&other.middle, self.radius, shift)
            + shift_up(self.radius * other.radius, -(shift as i64))
            + u64::from(shift > 0);
        Self { middle, radius, exponent: self.exponent + other.exponent + shift as i64, precision }
    }

    fn inverse(&self) -> Option<Self> {
        let length = self.middle.bits();
        if length <= bits(2 * self.radius) {
            return None;
        }
        let kept = if self.radius == 0 { self.precision } else { length - bits(self.radius) + 20 }.min(self.precision);
        // The radius is below half the middle, so 1/x moves by less than 2 * radius / middle^2.
        let radius = shift_up(self.radius, kept as i64 - length as i64 + 3) + 1;
        let middle = Mantissa::of(&((BigInt::one() << (length + kept)) / self.middle.to_integer()), 0);
        Some(Self { middle, radius, exponent: -self.exponent - (length + kept) as i64, precision: self.precision })
    }

    fn scaled(&self, exponent: i64) -> Self {
        Self { exponent: self.exponent + exponent, ..self.clone() }
    }

    fn is_zero(&self) -> bool {
        self.radius == 0 && self.middle.bits() == 0
    }

    fn sign(&self) -> Option<Sign> {
        self.middle.sign_beyond(self.radius)
    }

    fn magnitude_above(&self) -> Option<i64> {
        Some(if self.is_zero() { i64::from(i32::MIN) } else { self.top() + 1 })
    }

    fn magnitude_below(&self) -> Option<i64> {
        self.sign().map(|_| self.exponent + (self.middle.to_integer().abs() - self.radius).bits() as i64 - 1)
    }

    fn is_accurate(&self) -> bool {
        self.radius == 0 || self.middle.bits() > bits(self.radius) + 64 + self.precision / 4
    }

    fn work(precision: u64) -> usize {
        let words = (precision / 64) as usize;
        150 + words * words.min(200)
    }
}
