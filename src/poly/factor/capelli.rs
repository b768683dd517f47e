//! Polynomials in a power of the variable.
//!
//! Let `h` be irreducible, with a root `a`. By Capelli's theorem, `h(x^m)` is irreducible unless `a` is a `p`-th power in
//! `Q(a)` for a prime `p` that divides `m`, or 4 divides `m` and `a` is -4 times a fourth power. So if it splits, then
//! `h(x^p)` or `h(x^4)` already does.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::cyclotomic::prime_divisors;
use super::univariate;
use crate::arith::fields_with_roots_of_unity;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::modular::Modular;

/// A prime shows that a number is no power about every other time, or less often if the Galois group is small.
const PRIMES_TO_TRY: usize = 12;

/// The greatest `m` such that the polynomial is one in `x^m`.
pub fn stride(poly: &[BigInt]) -> usize {
    (0..poly.len()).filter(|&exponent| !poly[exponent].is_zero()).fold(0, |stride, exponent| stride.gcd(&exponent))
}

/// Factors a primitive squarefree polynomial in `x^stride` that has a constant term.
pub fn factor(poly: &[BigInt], stride: usize, budget: &Budget) -> Result<Vec<Vec<BigInt>>> {
    let deflated = poly.iter().step_by(stride).cloned().collect();
    // Irreducible polynomials, each with the power of x that is still to be put into it.
    let mut pending: Vec<_> = univariate::factor(deflated, budget)?.into_iter().map(|part| (part, stride)).collect();
    let mut factors = Vec::new();
    while let Some((irreducible, stride)) = pending.pop() {
        match first_split(&irreducible, stride, budget)? {
            Some((step, parts)) => pending.extend(parts.into_iter().map(|part| (part, stride / step))),
            None => factors.push(inflated(&irreducible, stride)),
        }
    }
    Ok(factors)
}

/// A divisor `step` of the stride for which `irreducible(x^step)` splits, and the factors of that.
fn first_split(irreducible: &[BigInt], stride: usize, budget: &Budget) -> Result<Option<(usize, Vec<Vec<BigInt>>)>> {
    for step in prime_divisors(stride).into_iter().chain(stride.is_multiple_of(4).then_some(4)) {
        let is_ruled_out = match step {
            // If `a` is -4 times a fourth power, then `-a` is a square.
            4 => root_is_no_power(&reflected(irreducible), 2, budget)?,
            prime => root_is_no_power(irreducible, prime, budget)?,
        };
        if !is_ruled_out {
            let parts = univariate::factor_at_full_degree(inflated(irreducible, step), budget)?;
            if parts.len() > 1 {
                return Ok(Some((step, parts)));
            }
        }
    }
    Ok(None)
}

/// Whether a root `a` can be shown to be no `exponent`-th power in `Q(a)`. By Hensel's lemma a simple root modulo `q`
/// embeds that field in the `q`-adic numbers, so it is enough that one such root is a unit and no power modulo `q`.
fn root_is_no_power(irreducible: &[BigInt], exponent: usize, budget: &Budget) -> Result<bool> {
    let exponent = exponent as u64;
    for field in fields_with_roots_of_unity(exponent).take(PRIMES_TO_TRY) {
        budget.spend(2000 + 8 * irreducible.iter().map(crate::arith::integer::words).sum::<usize>())?;
        let ring = Modular { field, budget };
        let image = ring.monic(ring.image(irreducible));
        if image.len() < irreducible.len() || !ring.is_squarefree(&image)? {
            continue;
        }
        // Euler's criterion: x^(q - 1) is 1 at the units of the field, and x^((q - 1) / exponent) at their powers.
        let mut zero_at_powers = ring.pow_mod(&[0, field.one], (field.prime - 1) / exponent, &image)?;
        let mut zero_at_units = ring.pow_mod(&zero_at_powers, exponent, &image)?;
        ring.subtract(&mut zero_at_powers, &[field.one]);
        ring.subtract(&mut zero_at_units, &[field.one]);
        let roots = ring.gcd(image, zero_at_units)?;
        if !ring.remainder(zero_at_powers, &roots)?.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// `poly(x^stride)`.
pub fn inflated(poly: &[BigInt], stride: usize) -> Vec<BigInt> {
    let mut spread = vec![BigInt::ZERO; (poly.len() - 1) * stride + 1];
    spread.iter_mut().step_by(stride).zip(poly).for_each(|(place, coefficient)| place.clone_from(coefficient));
    spread
}

/// `poly(-x)`.
fn reflected(poly: &[BigInt]) -> Vec<BigInt> {
    poly.iter().enumerate().map(|(exponent, c)| if exponent % 2 == 1 { -c } else { c.clone() }).collect()
}
