//! Narrowing a bracket. Approximations choose where to look; only certain signs move an end.

use num_bigint::BigInt;
use num_traits::Zero;

use super::bracket::Bracket;
use crate::arith::{Ball, Big, Dyadic, Float, Sign};
use crate::budget::Budget;
use crate::error::Result;

/// As narrow as doubles allow, by Newton's method guarded with bisection.
pub fn in_doubles(poly: &[Float], (low, high): (f64, f64), rising: bool) -> (f64, f64) {
    let (mut left, mut right, mut last_step) = (low, high, high - low);
    let (mut x, mut slope) = (0.5 * (low + high), 0.0);
    for _ in 0..100 {
        let mut value = 0.0;
        slope = 0.0;
        for coefficient in poly.iter().rev() {
            (value, slope) = (value * x + coefficient.middle, slope * x + value);
        }
        *(if (value > 0.0) == rising { &mut right } else { &mut left }) = x;
        let newton = x - value / slope;
        let converges = newton >= left && newton <= right && 2.0 * (newton - x).abs() <= last_step;
        let next = if converges { newton } else { 0.5 * (left + right) };
        (last_step, x) = ((next - x).abs(), next);
        if last_step <= x.abs() * if converges { 1e-10 } else { 1e-15 } {
            break;
        }
    }
    let value = Float::exact(x).horner(poly);
    let mut reach = 1.5 * (value.middle.abs() + value.radius) / slope.abs() + x.abs() * f64::EPSILON;
    let above: Sign = if rising { 1 } else { -1 };
    while reach < high - low && reach > 0.0 {
        let (left, right) = ((x - reach).max(low), (x + reach).min(high));
        let has_sign = |at: f64, sign| Float::exact(at).horner(poly).sign() == Some(sign);
        if (left == low || has_sign(left, -above)) && (right == high || has_sign(right, above)) {
            return (left, right);
        }
        reach *= 8.0;
    }
    (low, high)
}

/// Abbott's quadratic interval refinement, down to a width of `2^target`. Tells whether the precision sufficed.
pub fn to_width(poly: &[Big], bracket: &mut Bracket, target: i64, precision: u64, budget: &Budget) -> Result<bool> {
    let value_at = |x: &Dyadic| sparse_horner(poly, &Big::dyadic(x, precision), precision, budget);
    let width = |bracket: &Bracket| (&bracket.high - &bracket.low).magnitude();
    if width(bracket) <= target {
        return Ok(true);
    }
    let mut values = [value_at(&bracket.low)?.middle(), value_at(&bracket.high)?.middle()];
    // The secant is trusted to this many bits of the bracket. Three leave room to step around an exact hit.
    let mut trust = (3 * (bracket.low.magnitude().max(bracket.high.magnitude()) - width(bracket)) / 4).max(3);
    while width(bracket) > target {
        let unit = (width(bracket) - trust).max(target - 2);
        let (step, guess) = (Dyadic::new(1, unit), secant(bracket, &values, unit));
        let mut learnt = false;
        for x in [guess.clone(), &guess - &step, &guess + &step] {
            if bracket.low < x && x < bracket.high {
                let value = value_at(&x)?;
                let Some(sign) = value.sign() else { continue };
                let is_above = (sign > 0) == bracket.rising;
                *(if is_above { &mut bracket.high } else { &mut bracket.low }) = x;
                (values[usize::from(is_above)], learnt) = (value.middle(), true);
            }
        }
        if !learnt {
            return Ok(false);
        }
        trust = if width(bracket) <= unit + 2 { 2 * trust } else { (trust / 2).max(3) };
    }
    Ok(true)
}

/// Horner's rule that crosses a run of zero coefficients with one power of `x`, found by squaring.
fn sparse_horner(poly: &[Big], x: &Big, precision: u64, budget: &Budget) -> Result<Big> {
    let (mut sum, mut gap) = (Big::small(0), 0_usize);
    for (degree, coefficient) in poly.iter().enumerate().rev() {
        gap += 1;
        if degree > 0 && coefficient.is_zero() {
            continue;
        }
        budget.spend(2 * Big::work(precision))?;
        let mut square = x.clone();
        while gap > 1 {
            budget.spend(2 * Big::work(precision))?;
            if gap % 2 == 1 {
                sum = sum.mul(&square);
            }
            (square, gap) = (square.mul(&square), gap / 2);
        }
        (sum, gap) = (sum.mul(&square).add(coefficient), 0);
    }
    Ok(sum)
}

/// A multiple of `2^unit` near the zero of the secant, and inside the bracket, which is at least four units wide.
fn secant(bracket: &Bracket, [at_low, at_high]: &[Dyadic; 2], unit: i64) -> Dyadic {
    let (first, last) = (bracket.low.floor(unit).mantissa + 1u8, bracket.high.ceil(unit).mantissa - 1u8);
    let steps: BigInt = &last - &first + 2u8;
    let drop = at_low - at_high;
    let scale = drop.magnitude() - steps.bits() as i64 - 8;
    let offset = if drop.mantissa.is_zero() || at_low.sign() * at_high.sign() > 0 || steps.bits() < 5 {
        steps / 2u8
    } else {
        (steps * at_low.floor(scale).mantissa * 2u8 / drop.floor(scale).mantissa + 1u8) / 2u8
    };
    Dyadic::new((offset + &first - 1u8).clamp(first.clone(), last.max(first)), unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_zero_coefficients_encloses_the_exact_value() {
        let precision = 128;
        // Each bit of the pattern says whether a coefficient is present, so every run of zeros up to ten occurs.
        for pattern in 0..1024 {
            let coefficients: Vec<i32> = (0..10).map(|degree| (pattern >> degree & 1) * (2 * degree - 9)).collect();
            let exact = coefficients.iter().rev().fold(0, |sum, coefficient| sum * -3 + coefficient);
            let poly: Vec<Big> = coefficients.into_iter().map(Big::small).collect();
            let x = Big::integer(&BigInt::from(-3), precision);
            let error = sparse_horner(&poly, &x, precision, &Budget::unlimited()).unwrap().sub(&Big::small(exact));
            assert!(error.sign().is_none() && error.magnitude_above() < Some(-60), "pattern {pattern}");
        }
    }
}
