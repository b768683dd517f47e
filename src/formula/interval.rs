//! Intervals whose ends may be open or infinite. Every operation is exact or rounds outwards.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::Signs;
use crate::arith::{Dyadic, Sign};

const BITS: i64 = 64;
/// Ends further than this many binary places from 1 are rounded to zero or infinity, so that numbers stay small.
const MAX_MAGNITUDE: i64 = 2000;
/// Roots of higher degree are not taken.
const MAX_ROOT: u32 = 64;

#[derive(Clone, Debug)]
enum End {
    Infinite(Sign),
    At { value: Dyadic, is_open: bool },
}

impl End {
    fn sign(&self) -> Sign {
        match self {
            Self::Infinite(sign) => *sign,
            Self::At { value, .. } => value.sign(),
        }
    }

    fn zero(is_open: bool) -> Self {
        Self::At { value: Dyadic::default(), is_open }
    }

    fn is_open(&self) -> bool {
        !matches!(self, Self::At { is_open: false, .. })
    }

    fn negated(&self) -> Self {
        match self {
            Self::Infinite(sign) => Self::Infinite(-sign),
            Self::At { value, is_open } => Self::At { value: -value, is_open: *is_open },
        }
    }

    fn compare_values(&self, other: &Self) -> Ordering {
        let side = |end: &Self| if let Self::Infinite(sign) = end { *sign } else { 0 };
        match (self, other) {
            (Self::At { value: a, .. }, Self::At { value: b, .. }) => a.cmp(b),
            _ => side(self).cmp(&side(other)),
        }
    }

    /// Of two upper ends, the greater admits more.
    fn compare_as_upper(&self, other: &Self) -> Ordering {
        self.compare_values(other).then(other.is_open().cmp(&self.is_open()))
    }

    /// An upper end that admits no less, and is short.
    fn rounded_up(self) -> Self {
        let Self::At { value, is_open } = &self else { return self };
        let value = match (value.sign(), value.magnitude()) {
            (0, _) => Dyadic::default(),
            (1, size) if size > MAX_MAGNITUDE => return Self::Infinite(1),
            (_, size) if size > MAX_MAGNITUDE => Dyadic::new(-1, MAX_MAGNITUDE),
            (_, size) if size < -MAX_MAGNITUDE => value.ceil(-MAX_MAGNITUDE),
            (_, size) => value.ceil(value.exponent.max(size - BITS)),
        };
        Self::At { value, is_open: *is_open }
    }

    /// Zero times infinity counts as zero. The other corners of a product supply the infinity.
    fn times(&self, other: &Self) -> Self {
        let is_exactly_zero = |end: &Self| end.sign() == 0 && !end.is_open();
        match (self, other, self.sign() * other.sign()) {
            (_, _, 0) => Self::zero(!is_exactly_zero(self) && !is_exactly_zero(other)),
            (Self::At { value: a, .. }, Self::At { value: b, .. }, _) => Self::At {
                value: Dyadic::new(&a.mantissa * &b.mantissa, a.exponent + b.exponent),
                is_open: self.is_open() || other.is_open(),
            },
            (_, _, sign) => Self::Infinite(sign),
        }
    }

    /// An upper end for the power that keeps the sign: `x |x|^(exponent - 1)`.
    fn signed_power_up(&self, exponent: u32) -> Self {
        if exponent == 1 {
            return self.clone();
        }
        let times = |a: &Self, b: &Self| {
            let size = a.times(b);
            (if self.sign() < 0 { size.negated() } else { size }).rounded_up()
        };
        let half = self.signed_power_up(exponent / 2);
        let square = times(&half, &half);
        if exponent % 2 == 1 { times(&square, self) } else { square }
    }

    /// An upper end for the inverse of that power.
    fn signed_root_up(&self, degree: u32) -> Self {
        let Self::At { value, is_open } = self else { return self.clone() };
        let exponent = value.exponent.div_euclid(degree.into()) - BITS;
        let scaled = value.floor(exponent * i64::from(degree)).mantissa;
        let towards_zero = BigInt::from_biguint(scaled.sign(), scaled.magnitude().nth_root(degree));
        let is_below = value.sign() > 0 && towards_zero.pow(degree) != scaled;
        Self::At { value: Dyadic::new(towards_zero + u8::from(is_below), exponent), is_open: *is_open }.rounded_up()
    }

    /// An upper end for `1 / x`, from the lower end of an interval without zero.
    fn reciprocal_up(&self) -> Self {
        match self {
            Self::Infinite(_) => Self::zero(true),
            Self::At { .. } if self.sign() == 0 => Self::Infinite(1),
            Self::At { value, is_open } => {
                let shift = value.mantissa.bits() as i64 + BITS;
                let quotient = num_integer::Integer::div_ceil(&(BigInt::from(1) << shift), &value.mantissa);
                Self::At { value: Dyadic::new(quotient, -shift - value.exponent), is_open: *is_open }.rounded_up()
            }
        }
    }
}

/// Both ends are kept as upper ends, so that each rule is written once.
#[derive(Clone, Debug)]
pub struct Interval {
    /// Of the negated interval.
    minus_low: End,
    high: End,
}

impl Interval {
    pub const ALL: Self = Self { minus_low: End::Infinite(1), high: End::Infinite(1) };

    pub fn integer(value: &BigInt) -> Self {
        let end = End::At { value: Dyadic::new(value.clone(), 0), is_open: false };
        Self { minus_low: end.negated().rounded_up(), high: end.rounded_up() }
    }

    /// The least interval with all numbers of these signs.
    pub fn of_signs(signs: Signs) -> Self {
        let end = |side: Sign| if signs.contains(side) { End::Infinite(1) } else { End::zero(!signs.contains(0)) };
        Self { minus_low: end(-1), high: end(1) }
    }

    /// For an interval that is not empty.
    pub fn signs(&self) -> Signs {
        let reaches_zero = |end: &End| end.compare_as_upper(&End::zero(false)).is_ge();
        let only = |holds: bool, signs: Signs| if holds { signs } else { Signs::NONE };
        only(self.minus_low.sign() > 0, Signs::LESS)
            .or(only(self.high.sign() > 0, Signs::GREATER))
            .or(only(reaches_zero(&self.minus_low) && reaches_zero(&self.high), Signs::EQUAL))
    }

    pub fn is_empty(&self) -> bool {
        let order = self.minus_low.negated().compare_values(&self.high);
        order.is_gt() || (order.is_eq() && (self.minus_low.is_open() || self.high.is_open()))
    }

    pub fn is_all(&self) -> bool {
        matches!(self, Self { minus_low: End::Infinite(_), high: End::Infinite(_) })
    }

    /// Intersects, and tells whether that took anything away.
    pub fn narrow(&mut self, other: Self) -> bool {
        let mut is_narrower = false;
        for (own, other) in [(&mut self.minus_low, other.minus_low), (&mut self.high, other.high)] {
            if other.compare_as_upper(own).is_lt() {
                (*own, is_narrower) = (other, true);
            }
        }
        is_narrower
    }

    pub fn negated(&self) -> Self {
        Self { minus_low: self.high.clone(), high: self.minus_low.clone() }
    }

    pub fn add(&self, other: &Self) -> Self {
        let sum = |a: &End, b: &End| match (a, b) {
            (End::At { value: x, .. }, End::At { value: y, .. }) => {
                End::At { value: x + y, is_open: a.is_open() || b.is_open() }.rounded_up()
            }
            _ => End::Infinite(1),
        };
        Self { minus_low: sum(&self.minus_low, &other.minus_low), high: sum(&self.high, &other.high) }
    }

    pub fn mul(&self, other: &Self) -> Self {
        let (low, other_low) = (self.minus_low.negated(), other.minus_low.negated());
        let corners =
            [low.times(&other_low), low.times(&other.high), self.high.times(&other_low), self.high.times(&other.high)];
        let greatest =
            |ends: [End; 4]| ends.into_iter().max_by(End::compare_as_upper).map_or(End::Infinite(1), End::rounded_up);
        Self { minus_low: greatest(corners.each_ref().map(End::negated)), high: greatest(corners) }
    }

    pub fn power(&self, exponent: u32) -> Self {
        let base = if exponent % 2 == 1 { self.clone() } else { self.absolute() };
        Self { minus_low: base.minus_low.signed_power_up(exponent), high: base.high.signed_power_up(exponent) }
    }

    fn absolute(&self) -> Self {
        match self.signs() {
            signs if !signs.contains(-1) => self.clone(),
            signs if !signs.contains(1) => self.negated(),
            _ => {
                let high = std::cmp::max_by(&self.minus_low, &self.high, |a, b| a.compare_as_upper(b)).clone();
                Self { minus_low: End::zero(false), high }
            }
        }
    }

    /// Holds each `x` for which some `y` in the divisor puts `x y` in this interval.
    pub fn divided(&self, divisor: &Self) -> Self {
        match divisor.signs() {
            Signs::GREATER => {
                let minus_low = divisor.high.negated().reciprocal_up();
                self.mul(&Self { minus_low, high: divisor.minus_low.negated().reciprocal_up() })
            }
            Signs::LESS => self.negated().divided(&divisor.negated()),
            _ => Self::ALL,
        }
    }

    /// Holds each number of the given signs whose power is in this interval.
    pub fn root(&self, degree: u32, signs: Signs) -> Self {
        if degree == 1 || degree > MAX_ROOT {
            return if degree == 1 { self.clone() } else { Self::ALL };
        }
        let mut root =
            Self { minus_low: self.minus_low.signed_root_up(degree), high: self.high.signed_root_up(degree) };
        if degree % 2 == 1 {
            return root;
        }
        root.narrow(Self::of_signs(Signs::AT_LEAST));
        match (signs.contains(-1), signs.contains(1)) {
            (false, _) => root,
            (true, false) => root.negated(),
            (true, true) => Self { minus_low: root.high.clone(), high: root.high },
        }
    }
}
