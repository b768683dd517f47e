//! Factoring a primitive squarefree polynomial in one variable. Coefficients run from the constant term up.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::finite_field::DistinctDegrees;
use super::{padic, recombine};
use crate::arith::{Field, integer, large_fields, small_fields};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::modular::Modular;

pub fn factor(poly: Vec<BigInt>, budget: &Budget) -> Result<Vec<Vec<BigInt>>> {
    let degree = poly.len() - 1;
    match &poly[..] {
        [_, _] => return Ok(vec![poly]),
        [c, rest @ ..] if c.is_zero() => {
            let mut factors = factor(rest.to_vec(), budget)?;
            factors.push(vec![BigInt::ZERO, BigInt::one()]);
            return Ok(factors);
        }
        [c, b, a] if poly.iter().all(|value| value.bits() < 1 << 14) => {
            return Ok(quadratic(a, b, c, budget)?.unwrap_or_else(|| vec![poly]));
        }
        _ => {}
    }
    // A factor's degree is a sum of degrees of factors modulo every prime, which often leaves only the whole.
    let mut possible = vec![true; degree + 1];
    let patterns = 5 + degree.ilog2() as usize;
    let mut stalled = 0;
    for image in images(&poly, small_fields().take(200), budget).take(patterns) {
        let before = possible.clone();
        if !restrict(&mut possible, &image?) {
            return Ok(vec![poly.clone()]);
        }
        stalled = if before == possible { stalled + 1 } else { 0 };
        if stalled == 3 {
            break;
        }
    }
    let image = images(&poly, large_fields(), budget).next().ok_or_else(|| Error::internal("out of primes"))??;
    if !restrict(&mut possible, &image) {
        return Ok(vec![poly]);
    }
    let ring = image.ring;
    let factors = image.factors()?;
    // Mignotte: a factor, scaled to the whole leading coefficient, is below 2^degree times the norm.
    let mut bits = poly.iter().map(BigInt::bits).max().unwrap_or(0) as usize + degree + degree.ilog2() as usize + 2;
    loop {
        let lifted = padic::lift(&poly, &factors, bits.div_ceil(57), ring)?;
        if let Some(factors) = recombine::recombine(&poly, &lifted, &possible, budget)? {
            return Ok(factors);
        }
        bits *= 2;
    }
}

fn quadratic(a: &BigInt, b: &BigInt, c: &BigInt, budget: &Budget) -> Result<Option<Vec<Vec<BigInt>>>> {
    let discriminant: BigInt = b * b - a * c * 4;
    budget.spend(30 * integer::product_work(a, c))?;
    let root = discriminant.abs().sqrt();
    if &root * &root != discriminant {
        return Ok(None);
    }
    let linear = |constant: BigInt| {
        let common = integer::gcd(&constant, &(a * 2), budget)?;
        Ok(vec![constant / &common, a * 2 / common])
    };
    [b + &root, b - &root].into_iter().map(linear).collect::<Result<_>>().map(Some)
}

/// The splittings modulo those primes that keep the degree and squarefreeness.
fn images<'a>(
    poly: &[BigInt],
    fields: impl Iterator<Item = Field>,
    budget: &'a Budget,
) -> impl Iterator<Item = Result<DistinctDegrees<'a>>> {
    let split = move |field| {
        let ring = Modular { field, budget };
        budget.spend(8 * poly.iter().map(integer::words).sum::<usize>())?;
        let image = ring.image(poly);
        let is_good = image.len() == poly.len() && ring.is_squarefree(&image)?;
        is_good.then(|| DistinctDegrees::new(ring.monic(image), ring)).transpose()
    };
    fields.map(split).filter_map(Result::transpose)
}

/// Keeps the degrees that the image allows, and tells whether a proper factor is still possible.
fn restrict(possible: &mut [bool], image: &DistinctDegrees) -> bool {
    let mut sums = vec![false; possible.len()];
    sums[0] = true;
    for degree in image.degrees() {
        (degree..sums.len()).rev().for_each(|total| sums[total] |= sums[total - degree]);
    }
    possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
    possible[1..possible.len() - 1].contains(&true)
}
