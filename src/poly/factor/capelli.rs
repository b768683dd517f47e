//! Polynomials in a power of the variable.
//!
//! Let `h` be irreducible, with a root `a`. By Capelli's theorem, `h(x^m)` is irreducible unless `a` is a `p`-th power in
//! `Q(a)` for a prime `p` that divides `m`, or 4 divides `m` and `a` is -4 times a fourth power. So if it splits, then
//! `h(x^p)` or `h(x^4)` already does.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::cyclotomic::prime_divisors;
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

/// If `h(x^stride)` splits, so does `h(x^step)` for one of these.
pub fn steps(stride: usize) -> impl Iterator<Item = usize> {
    prime_divisors(stride).into_iter().chain(stride.is_multiple_of(4).then_some(4))
}

/// Whether `irreducible(x^step)` can be shown not to split, for one of the [`steps`].
pub fn stays_irreducible(irreducible: &[BigInt], step: usize, budget: &Budget) -> Result<bool> {
    match step {
        // If `a` is -4 times a fourth power, then `-a` is a square.
        4 => root_is_no_power(&reflected(irreducible), 2, budget),
        prime => root_is_no_power(irreducible, prime, budget),
    }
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
