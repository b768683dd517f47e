//! Factoring a monic squarefree polynomial over a prime field (Cantor and Zassenhaus).

use crate::arith::Random;
use crate::error::Result;
use crate::poly::modular::{Modular, trim};

/// About the number of products in a power to a large prime.
const PRODUCTS_PER_POWER: usize = 90;

/// The polynomial split by the degrees of its irreducible factors.
pub struct DistinctDegrees<'a> {
    pub ring: Modular<'a>,
    /// Each degree that occurs, with the product of the factors of that degree.
    parts: Vec<(usize, Vec<u64>)>,
    /// Left out where a few powers cost less.
    frobenius: Option<Frobenius>,
}

/// The matrix of `a -> a^p` modulo the polynomial, one row for each coefficient of the result.
struct Frobenius {
    modulus: Vec<u64>,
    rows: Vec<u64>,
}

impl Frobenius {
    fn new(modulus: Vec<u64>, ring: Modular) -> Result<Self> {
        let (degree, one) = (modulus.len() - 1, ring.field.one);
        ring.budget.reserve(degree.saturating_mul(degree), 8)?;
        let step = ring.pow_mod(&[0, one], ring.field.prime, &modulus)?;
        let (mut rows, mut power) = (vec![0; degree * degree], vec![one]);
        for column in 0..degree {
            if column > 0 {
                power = ring.mul_mod(&power, &step, &modulus)?;
            }
            power.iter().enumerate().for_each(|(row, &c)| rows[row * degree + column] = c);
        }
        Ok(Self { modulus, rows })
    }

    fn apply(&self, poly: &[u64], ring: Modular) -> Result<Vec<u64>> {
        let entry = |row: &[u64]| ring.budget.spend(5 + poly.len()).map(|()| ring.field.dot(&row[..poly.len()], poly));
        let mut image = self.rows.chunks(self.modulus.len() - 1).map(entry).collect::<Result<_>>()?;
        trim(&mut image);
        Ok(image)
    }
}

/// `poly^p`, up to a multiple of a divisor of the polynomial that is being factored.
fn to_the_prime(poly: &[u64], divisor: &[u64], frobenius: Option<&Frobenius>, ring: Modular) -> Result<Vec<u64>> {
    match frobenius {
        Some(matrix) => matrix.apply(poly, ring),
        None => ring.pow_mod(poly, ring.field.prime, divisor),
    }
}

impl<'a> DistinctDegrees<'a> {
    /// Factors of a degree above `most` stay together, and count as one.
    pub fn new(poly: Vec<u64>, most: usize, ring: Modular<'a>) -> Result<Self> {
        let needs_matrix = most * PRODUCTS_PER_POWER >= poly.len();
        let frobenius = if needs_matrix { Some(Frobenius::new(poly.clone(), ring)?) } else { None };
        let x = [0, ring.field.one];
        let (mut rest, mut power, mut degree, mut parts) = (poly, x.to_vec(), 0, Vec::new());
        while 2 * (degree + 1) < rest.len() && degree < most {
            degree += 1;
            power = to_the_prime(&power, &rest, frobenius.as_ref(), ring)?;
            let mut difference = power.clone();
            ring.subtract(&mut difference, &x);
            let part = ring.gcd(difference, rest.clone())?;
            if part.len() > 1 {
                rest = ring.divide(rest, &part)?.0;
                parts.push((degree, part));
            }
        }
        if rest.len() > 1 {
            parts.push((rest.len() - 1, rest));
        }
        Ok(Self { ring, parts, frobenius })
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    pub fn factors(self) -> Result<Vec<Vec<u64>>> {
        let (ring, mut random) = (self.ring, Random::new(0));
        let (mut pending, mut factors) = (self.parts, Vec::new());
        while let Some((degree, part)) = pending.pop() {
            if part.len() == degree + 1 {
                factors.push(part);
                continue;
            }
            // The trace of a random element is a random scalar modulo each factor, and half of those are squares.
            let mut conjugate: Vec<u64> = (1..part.len()).map(|_| random.below(ring.field.prime)).collect();
            let mut trace = Vec::new();
            for index in 0..degree {
                if index > 0 {
                    conjugate = to_the_prime(&conjugate, &part, self.frobenius.as_ref(), ring)?;
                }
                ring.subtract(&mut trace, &conjugate);
            }
            let mut character = ring.pow_mod(&ring.remainder(trace, &part)?, ring.field.prime / 2, &part)?;
            ring.subtract(&mut character, &[ring.field.one]);
            let half = ring.gcd(character, part.clone())?;
            let other = ring.divide(part, &half)?.0;
            pending.extend([half, other].into_iter().filter(|piece| piece.len() > 1).map(|piece| (degree, piece)));
        }
        Ok(factors)
    }
}
