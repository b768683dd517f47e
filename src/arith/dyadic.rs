//! Exact numbers of the form `mantissa * 2^exponent`.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_traits::float::FloatCore;
use num_traits::{Signed, ToPrimitive, Zero};

use super::float::power_of_two;
use super::{Sign, integer};

#[derive(Clone, Debug, Default)]
pub struct Dyadic {
    pub mantissa: BigInt,
    pub exponent: i64,
}

impl Dyadic {
    pub fn new(mantissa: impl Into<BigInt>, exponent: i64) -> Self {
        Self { mantissa: mantissa.into(), exponent }
    }

    /// The value must be finite.
    pub fn from_f64(value: f64) -> Self {
        let (mantissa, exponent, sign) = value.integer_decode();
        if mantissa == 0 {
            return Self::default();
        }
        let zeros = mantissa.trailing_zeros();
        Self::new(i64::from(sign) * (mantissa >> zeros) as i64, i64::from(exponent) + i64::from(zeros))
    }

    pub fn sign(&self) -> Sign {
        integer::sign(&self.mantissa)
    }

    /// The least `e` with `|self| < 2^e`; very negative for zero.
    pub fn magnitude(&self) -> i64 {
        if self.mantissa.is_zero() { i64::MIN / 4 } else { self.exponent + self.mantissa.bits() as i64 }
    }

    /// The greatest multiple of `2^exponent` that is not above this number.
    pub fn floor(&self, exponent: i64) -> Self {
        let shift = self.exponent - exponent;
        Self::new(if shift >= 0 { &self.mantissa << shift } else { &self.mantissa >> -shift }, exponent)
    }

    pub fn ceil(&self, exponent: i64) -> Self {
        -&(-self).floor(exponent)
    }

    pub fn midpoint(&self, other: &Self) -> Self {
        let sum = self + other;
        Self::new(sum.mantissa, sum.exponent - 1)
    }

    /// The nearest multiple of `2^unit`; a tie goes to the even one.
    pub fn nearest(&self, unit: i64) -> Self {
        let Some(zeros) = self.mantissa.trailing_zeros().filter(|_| self.exponent < unit) else { return self.clone() };
        let is_tie = self.exponent + zeros as i64 == unit - 1;
        let mut nearest = (self + &Self::new(1, unit - 1)).floor(unit);
        if is_tie && nearest.mantissa.bit(0) {
            nearest.mantissa -= 1u8;
        }
        nearest
    }

    /// The nearest number of `bits` significant bits.
    pub fn rounded(&self, bits: u64) -> Self {
        self.nearest(self.magnitude() - bits as i64)
    }

    /// A double that is not above this number, and equal to it if it has 53 bits and a moderate size.
    pub fn f64_below(&self) -> f64 {
        let negative = self.mantissa.is_negative();
        match self.magnitude() {
            _ if self.mantissa.is_zero() => 0.0,
            901.. if negative => f64::NEG_INFINITY,
            901.. => power_of_two(900),
            ..-900 if negative => -power_of_two(-900),
            ..-900 => 0.0,
            magnitude => {
                self.floor(magnitude - 53).mantissa.to_i64().unwrap_or(0) as f64 * power_of_two(magnitude - 53)
            }
        }
    }

    pub fn f64_above(&self) -> f64 {
        -(-self).f64_below()
    }

    /// Rounded to 53 bits and then to the range of doubles, which may make it infinite.
    pub fn to_f64(&self) -> f64 {
        let Self { mantissa, exponent } = self.rounded(53);
        let exponent = exponent.clamp(-2000, 2000);
        mantissa.to_i64().unwrap_or(0) as f64 * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }

    /// The number in `[low, high]` with the smallest denominator, and of those the nearest to zero. `None` is unbounded.
    pub fn simplest(low: Option<&Self>, high: Option<&Self>) -> Self {
        match (low, high) {
            (Some(low), high) if low.sign() > 0 => {
                let Some(high) = high else { return low.ceil(0) };
                // The answer is on the coarsest grid that meets the interval; finer grids meet it too.
                let (mut meets, mut misses) = (low.exponent.min(0), 1);
                while misses - meets > 1 {
                    let middle = (meets + misses).div_euclid(2);
                    *(if low.ceil(middle) <= *high { &mut meets } else { &mut misses }) = middle;
                }
                low.ceil(meets)
            }
            (low, Some(high)) if high.sign() < 0 => -&Self::simplest(Some(&-high), low.map(|low| -low).as_ref()),
            _ => Self::default(),
        }
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        Dyadic::new(-&self.mantissa, self.exponent)
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        let (fine, coarse) = if self.exponent < other.exponent { (self, other) } else { (other, self) };
        Dyadic::new(coarse.floor(fine.exponent).mantissa + &fine.mantissa, fine.exponent)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        self.add(&other.neg())
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        (self - other).sign().cmp(&0)
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}
