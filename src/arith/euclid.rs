//! The gcd of integers: Lehmer's algorithm, and for long ones Schönhage's half-gcd.
//!
//! Every step multiplies the pair by a matrix of determinant 1 or -1, so it keeps the gcd however it was chosen. Leading
//! bits only guide the choice.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::integer::{division_work, leading_bits, product, product_work, window, words};
use crate::budget::Budget;
use crate::error::Result;

/// Shorter pairs are left to Lehmer's algorithm.
const LONG_BITS: u64 = 12_000;
/// Fewer bits than this are removed without recursion.
const FEW_BITS: u64 = 1500;
/// A half-gcd stops this far above half the length, so that the bits which it has not seen cannot undo its work.
const MARGIN_BITS: u64 = 64;

/// A column vector.
type Pair = [BigInt; 2];

/// The non-negative gcd.
pub fn gcd(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    let (a, b) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    if b.is_zero() {
        return Ok(a.abs());
    }
    if b.bits() > LONG_BITS {
        return long_gcd(a, b, budget);
    }
    budget.spend(product_work(a, b))?;
    let mut pair = [b.abs(), (a % b).abs()];
    loop {
        if let (Some(x), Some(y)) = (pair[0].to_u128(), pair[1].to_u128()) {
            return Ok(if x >> 64 == 0 { (x as u64).gcd(&(y as u64)).into() } else { x.gcd(&y).into() });
        }
        if pair[1].is_zero() {
            return Ok(std::mem::take(&mut pair[0]));
        }
        lehmer_step(&mut pair, &mut [], budget)?;
    }
}

/// Neither may be zero. Powers of two are set aside first, so that a dyadic fraction takes linear time.
fn long_gcd(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    budget.spend(4 * (words(a) + words(b)))?;
    let twos = [a, b].map(|value| value.trailing_zeros().unwrap_or(0));
    let mut pair = [a.abs() >> twos[0], b.abs() >> twos[1]];
    normalise(&mut pair, &mut []);
    while pair[1].bits() > LONG_BITS {
        let target = pair[0].bits() / 2;
        shorten(&mut pair, target, &mut [], budget)?;
        if !pair[1].is_zero() {
            lehmer_step(&mut pair, &mut [], budget)?;
        }
    }
    Ok(gcd(&pair[0], &pair[1], budget)? << twos[0].min(twos[1]))
}

/// Takes steps until the smaller of the pair has at most `target` bits, which is at least half those of the larger.
/// Here and below, whatever is done to the pair is also done to each of the `followers`.
fn shorten(pair: &mut Pair, target: u64, followers: &mut [Pair], budget: &Budget) -> Result<()> {
    let most_at_once = pair[0].bits() / 4;
    while pair[1].bits() > target {
        let removed = (pair[0].bits() - target).min(most_at_once);
        if removed > FEW_BITS {
            shorten_by_leading_part(pair, removed, followers, budget)?;
        }
        if pair[1].bits() > target {
            lehmer_step(pair, followers, budget)?;
        }
    }
    Ok(())
}

/// The steps that halve the leading `2 * removed` bits take about `removed` bits off the whole.
fn shorten_by_leading_part(pair: &mut Pair, removed: u64, followers: &mut [Pair], budget: &Budget) -> Result<()> {
    let shift = pair[0].bits() - 2 * removed;
    let mut high = [&pair[0] >> shift, &pair[1] >> shift];
    let low = [0, 1].map(|row| &pair[row] - (&high[row] << shift));
    let mut columns = [[BigInt::one(), BigInt::ZERO], [BigInt::ZERO, BigInt::one()]];
    shorten(&mut high, removed + MARGIN_BITS, &mut columns, budget)?;
    let low = transformed(&columns, &low, budget)?;
    *pair = [0, 1].map(|row| (&high[row] << shift) + &low[row]);
    for follower in followers.iter_mut() {
        *follower = transformed(&columns, follower, budget)?;
    }
    normalise(pair, followers);
    Ok(())
}

/// The product of a matrix and a vector.
fn transformed(columns: &[Pair; 2], vector: &Pair, budget: &Budget) -> Result<Pair> {
    let entry = |row: usize| -> Result<BigInt> {
        Ok(product(&columns[0][row], &vector[0], budget)? + product(&columns[1][row], &vector[1], budget)?)
    };
    Ok([entry(0)?, entry(1)?])
}

/// Makes the pair non-negative, with the larger first.
fn normalise(pair: &mut Pair, followers: &mut [Pair]) {
    let is_negative = [pair[0].is_negative(), pair[1].is_negative()];
    let is_reversed = pair[0].magnitude() < pair[1].magnitude();
    for vector in followers.iter_mut().chain([pair]) {
        for row in (0..2).filter(|&row| is_negative[row]) {
            vector[row] = -std::mem::take(&mut vector[row]);
        }
        if is_reversed {
            vector.swap(0, 1);
        }
    }
}

/// As many steps of Euclid's algorithm as the leading words settle, and at least one (Knuth, TAOCP 4.5.2, Algorithm L).
fn lehmer_step(pair: &mut Pair, followers: &mut [Pair], budget: &Budget) -> Result<()> {
    let (top, shift) = leading_bits(pair[0].magnitude(), 61);
    let (mut x, mut y) = (top as i64, window(pair[1].magnitude(), shift) as i64);
    let (mut p, mut q, mut r, mut s) = (1i64, 0i64, 0i64, 1i64);
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
        (x, y) = (y, x - quotient * y);
    }
    if q == 0 {
        return division_step(pair, followers, budget);
    }
    for vector in followers.iter_mut().chain([pair]) {
        let [a, b] = std::mem::take(vector);
        budget.spend(500 + 8 * words(&a))?;
        *vector = [&a * p + &b * q, a * r + b * s];
    }
    Ok(())
}

fn division_step(pair: &mut Pair, followers: &mut [Pair], budget: &Budget) -> Result<()> {
    budget.spend(500 + division_work(&pair[0], &pair[1]))?;
    let (quotient, remainder) = pair[0].div_rem(&pair[1]);
    *pair = [std::mem::take(&mut pair[1]), remainder];
    for follower in followers {
        let [a, b] = std::mem::take(follower);
        let rest = a - product(&quotient, &b, budget)?;
        *follower = [b, rest];
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Random;
    use crate::poly::tests::cases;

    fn long_integer(random: &mut Random, bits: u64) -> BigInt {
        let bytes: Vec<u8> = (0..bits / 8).map(|_| random.below(256) as u8).collect();
        BigInt::from_signed_bytes_le(&bytes)
    }

    /// The two ends of a continued fraction are coprime, and its quotients are the steps that the algorithm meets.
    #[test]
    fn long_pairs_give_the_factor_that_was_put_in() {
        for mut random in cases(12) {
            let (mut a, mut b) = (BigInt::one(), BigInt::ZERO);
            let (bits, rarity) = (LONG_BITS + random.below(60_000), 1 + random.below(3000));
            while a.bits() < bits {
                let size = if random.below(rarity) == 0 { random.below(20_000) } else { random.below(24) };
                (a, b) = (&a * (long_integer(&mut random, size).abs() + 1u8) + b, a);
            }
            let size = random.below(20_000);
            let common = (long_integer(&mut random, size).abs() + 1u8) << random.below(200);
            assert_eq!(gcd(&(a * &common), &(-b * &common), &Budget::unlimited()).unwrap(), common);
        }
    }

    #[test]
    fn work_grows_slower_than_the_square_of_the_length() {
        let (mut random, budget) = (Random::new(1), Budget::unlimited());
        let [a, b] = [0; 2].map(|_| long_integer(&mut random, 1 << 19));
        // Lehmer's algorithm alone takes 600 million.
        assert!(budget.attempt(200_000_000, || gcd(&a, &b, &budget)).unwrap().is_some());
        let power_of_two = BigInt::one() << (1 << 19);
        assert!(budget.attempt(200_000, || gcd(&a, &power_of_two, &budget)).unwrap().is_some());
    }
}
