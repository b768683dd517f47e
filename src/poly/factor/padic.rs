//! Lifting a factorisation from a prime to a power of it, one word-size digit at a time.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use crate::arith::integer;
use crate::error::{Error, Result};
use crate::poly::modular::{Modular, trim};

/// A monic polynomial modulo a power of the prime: one vector of plain residues for each digit.
type Digits = Vec<Vec<u64>>;

/// Monic factors whose product is a multiple of the polynomial, modulo `modulus`.
pub struct Lifted {
    pub modulus: BigInt,
    pub factors: Vec<Vec<BigInt>>,
}

pub fn lift(poly: &[BigInt], factors: &[Vec<u64>], digits: usize, ring: Modular) -> Result<Lifted> {
    let (prime, leading) = (BigInt::from(ring.field.prime), &poly[poly.len() - 1]);
    ring.budget.reserve(poly.len(), 32 * digits)?;
    let modulus = prime.pow(digits as u32);
    let mut inverse = BigInt::from(ring.field.residue(ring.field.inverse(ring.field.image(leading))));
    let mut reached = prime.clone();
    while reached < modulus {
        ring.budget.spend(3 * integer::product_work(&reached, &modulus))?;
        reached = (&reached * &reached).min(modulus.clone());
        inverse = (&inverse * (BigInt::one() * 2u8 - leading * &inverse)).mod_floor(&reached);
    }
    let mut target = vec![Vec::new(); digits];
    for coefficient in poly {
        let mut rest = (coefficient * &inverse).mod_floor(&modulus);
        for digit in &mut target {
            ring.budget.spend(30 * digits)?;
            let (quotient, remainder) = rest.div_rem(&prime);
            digit.push(remainder.to_u64().unwrap_or(0));
            rest = quotient;
        }
    }
    let mut lifted = Vec::new();
    lift_all(target, factors, ring, &mut lifted)?;
    let integers = |factor: Digits| {
        let value = |i: usize| factor.iter().rev().fold(BigInt::ZERO, |sum, digit| sum * ring.field.prime + digit[i]);
        (0..factor[0].len()).map(|i| ring.budget.spend(digits * digits).map(|()| value(i))).collect()
    };
    Ok(Lifted { factors: lifted.into_iter().map(integers).collect::<Result<_>>()?, modulus })
}

fn lift_all(target: Digits, factors: &[Vec<u64>], ring: Modular, lifted: &mut Vec<Digits>) -> Result<()> {
    if factors.len() == 1 {
        lifted.push(target);
        return Ok(());
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let product = |factors: &[Vec<u64>]| factors.iter().try_fold(vec![ring.field.one], |all, one| ring.mul(&all, one));
    let (g, h) = lift_pair(&target, &product(left)?, &product(right)?, ring)?;
    lift_all(g, left, ring, lifted)?;
    lift_all(h, right, ring, lifted)
}

fn lift_pair(target: &Digits, g0: &[u64], h0: &[u64], ring: Modular) -> Result<(Digits, Digits)> {
    let (field, prime) = (ring.field, i128::from(ring.field.prime));
    let inverse = ring.inverse_mod(h0, g0)?.ok_or_else(|| Error::internal("modular factors are not coprime"))?;
    let plain =
        |poly: &[u64], length: usize| (0..length).map(|i| poly.get(i).map_or(0, |&c| field.residue(c))).collect();
    let (mut g, mut h): (Digits, Digits) = (vec![plain(g0, g0.len())], vec![plain(h0, h0.len())]);
    // Coefficient i of (target - g * h) / prime^n is `error[i] + prime * carry[i]`, but for products of higher digits.
    let (mut error, mut carry) = (vec![0i128; target[0].len()], vec![0i128; target[0].len()]);
    let subtract_product = |error: &mut [i128], carry: &mut [i128], a: &[u64], b: &[u64]| {
        for (index, (error, carry)) in error.iter_mut().zip(carry).enumerate() {
            let (first, end) = ((index + 1).saturating_sub(b.len()), a.len().min(index + 1));
            ring.budget.spend(5 + end - first)?;
            for (a, b) in a[first..end].chunks(512).zip(b[index + 1 - end..=index - first].rchunks(512)) {
                *error -=
                    a.iter().zip(b.iter().rev()).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum::<u128>() as i128;
                if *error < -(1 << 125) {
                    (*carry, *error) = (*carry + *error / prime, *error % prime);
                }
            }
        }
        Ok::<(), Error>(())
    };
    for (n, digit) in target.iter().enumerate() {
        error.iter_mut().zip(digit).for_each(|(error, &digit)| *error += i128::from(digit));
        for i in 1..n {
            subtract_product(&mut error, &mut carry, &g[i], &h[n - i])?;
        }
        if n > 0 {
            let mut rest: Vec<u64> = error.iter().map(|e| field.element(e.rem_euclid(prime) as u64)).collect();
            trim(&mut rest);
            let sigma = ring.mul_mod(&ring.remainder(rest.clone(), g0)?, &inverse, g0)?;
            ring.subtract_product(&mut rest, &sigma, h0)?;
            g.push(plain(&sigma, g0.len()));
            h.push(plain(&ring.divide(rest, g0)?.0, h0.len()));
            subtract_product(&mut error, &mut carry, &g[n], &h[0])?;
        }
        subtract_product(&mut error, &mut carry, &g[0], &h[n])?;
        error.iter_mut().zip(&mut carry).for_each(|(error, carry)| *error = *error / prime + std::mem::take(carry));
    }
    Ok((g, h))
}
