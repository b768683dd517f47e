//! Factoring a primitive squarefree polynomial in one variable. Coefficients run from the constant term up.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::finite_field::DistinctDegrees;
use super::{capelli, cyclotomic, padic, pattern, recombine};
use crate::arith::{integer, large_fields, small_fields};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::poly::modular::Modular;

/// From this degree on, it pays to look for structure before the general method.
const HIGH_DEGREE: usize = 32;

pub fn factor(poly: Vec<BigInt>, budget: &Budget) -> Result<Vec<Vec<BigInt>>> {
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
    match (poly.len() > HIGH_DEGREE).then(|| capelli::stride(&poly)) {
        Some(stride @ 2..) => by_stride(&poly, stride, budget),
        _ => factor_at_full_degree(poly, budget),
    }
}

/// Factors a primitive squarefree polynomial in `x^stride` that has a constant term.
fn by_stride(poly: &[BigInt], stride: usize, budget: &Budget) -> Result<Vec<Vec<BigInt>>> {
    let deflated = poly.iter().step_by(stride).cloned().collect();
    // Irreducible polynomials, each with the power of x that is still to be put into it.
    let mut pending: Vec<_> = factor(deflated, budget)?.into_iter().map(|part| (part, stride)).collect();
    let mut factors = Vec::new();
    while let Some((irreducible, stride)) = pending.pop() {
        match first_split(&irreducible, stride, budget)? {
            Some((step, parts)) => pending.extend(parts.into_iter().map(|part| (part, stride / step))),
            None => factors.push(capelli::inflated(&irreducible, stride)),
        }
    }
    Ok(factors)
}

/// A divisor `step` of the stride for which `irreducible(x^step)` splits, and the factors of that.
fn first_split(irreducible: &[BigInt], stride: usize, budget: &Budget) -> Result<Option<(usize, Vec<Vec<BigInt>>)>> {
    for step in capelli::steps(stride) {
        if !capelli::stays_irreducible(irreducible, step, budget)? {
            let parts = factor_at_full_degree(capelli::inflated(irreducible, step), budget)?;
            if parts.len() > 1 {
                return Ok(Some((step, parts)));
            }
        }
    }
    Ok(None)
}

/// For a polynomial of degree 2 or more, with a constant term.
fn factor_at_full_degree(poly: Vec<BigInt>, budget: &Budget) -> Result<Vec<Vec<BigInt>>> {
    let mut factors = if poly.len() > HIGH_DEGREE { cyclotomic::divisors(&poly, budget)? } else { Vec::new() };
    if factors.is_empty() {
        return by_modular_factors(poly, budget);
    }
    if factors.iter().map(|factor| factor.len() - 1).sum::<usize>() < poly.len() - 1 {
        let mut rest = Poly::univariate(0, poly);
        for factor in &factors {
            rest = rest.divide(&Poly::univariate(0, factor.clone()), budget)?;
        }
        factors.extend(factor(rest.as_univariate().unwrap_or_default(), budget)?);
    }
    Ok(factors)
}

fn by_modular_factors(poly: Vec<BigInt>, budget: &Budget) -> Result<Vec<Vec<BigInt>>> {
    let degree = poly.len() - 1;
    // A factor's degree is a sum of degrees of factors modulo every prime, which often leaves only the whole. The larger
    // the polynomial, the more primes are worth trying before the costly general method.
    let (mut possible, mut stalled) = (vec![true; degree + 1], 0);
    for field in small_fields().take_while(|field| field.prime < 256 && degree > 1) {
        let most = highest_lesser_degree(&possible);
        let (before, Some(degrees)) = (possible.clone(), pattern::degrees(&poly, field, most, budget)?) else {
            continue;
        };
        if !restrict(&mut possible, degrees) {
            return Ok(vec![poly]);
        }
        stalled = if before == possible { stalled + 1 } else { 0 };
        if stalled == 3 + usize::from(degree > 100) * 2 {
            break;
        }
    }
    let image = first_good_image(&poly, highest_lesser_degree(&possible), budget)?;
    if !restrict(&mut possible, image.degrees()) {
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

/// The splitting modulo the first large prime that keeps the degree and squarefreeness.
fn first_good_image<'a>(poly: &[BigInt], most: usize, budget: &'a Budget) -> Result<DistinctDegrees<'a>> {
    for ring in large_fields().map(|field| Modular { field, budget }) {
        budget.spend(8 * poly.iter().map(integer::words).sum::<usize>())?;
        let image = ring.image(poly);
        if image.len() == poly.len() && ring.is_squarefree(&image)? {
            return DistinctDegrees::new(ring.monic(image), most, ring);
        }
    }
    Err(Error::internal("out of primes"))
}

/// Every factor but the largest has at most this degree, so modular factors above it all belong to the largest.
fn highest_lesser_degree(possible: &[bool]) -> usize {
    possible[..possible.len().div_ceil(2)].iter().rposition(|&is_possible| is_possible).unwrap_or(0)
}

/// Keeps the sums of the given degrees, and tells whether a proper factor is still possible.
fn restrict(possible: &mut [bool], degrees: impl IntoIterator<Item = usize>) -> bool {
    let mut sums = vec![false; possible.len()];
    sums[0] = true;
    for degree in degrees {
        (degree..sums.len()).rev().for_each(|total| sums[total] |= sums[total - degree]);
    }
    possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
    possible[1..possible.len() - 1].contains(&true)
}
