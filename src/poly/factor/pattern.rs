//! The degrees of the factors modulo a prime below 256, which often prove a polynomial irreducible.
//!
//! Residues are 16-bit lanes and every loop adds a multiple of one row to another, which compilers vectorise.

use num_bigint::BigInt;

use crate::arith::{Field, integer};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::modular::trim;

#[derive(Clone, Copy)]
struct Lanes<'a> {
    prime: u16,
    /// `2^16 / prime`, rounded down.
    reciprocal: u16,
    /// The negated inverse of each residue.
    cancellers: &'a [u16; 256],
    budget: &'a Budget,
}

impl Lanes<'_> {
    #[inline(always)]
    fn reduce(self, value: u16) -> u16 {
        let rest = value - ((u32::from(value) * u32::from(self.reciprocal)) >> 16) as u16 * self.prime;
        rest.min(rest.wrapping_sub(self.prime))
    }

    /// How many multiples of rows can be added to reduced lanes before they overflow.
    fn headroom(self) -> usize {
        usize::from((u16::MAX - self.prime) / (self.prime - 1).pow(2))
    }

    #[inline(always)]
    fn reduce_all(self, row: &mut [u16]) {
        row.iter_mut().for_each(|x| *x = self.reduce(*x));
    }

    #[inline(always)]
    fn add_multiple(row: &mut [u16], factor: u16, other: &[u16]) {
        row.iter_mut().zip(other).for_each(|(x, &y)| *x = x.wrapping_add(factor.wrapping_mul(y)));
    }

    /// Leaves the remainder in `poly`, and reports each coefficient of the negated quotient from the top down.
    #[inline(always)]
    fn divide(self, poly: &mut Vec<u16>, divisor: &[u16], mut quotient: impl FnMut(u16)) -> Result<()> {
        let (degree, headroom, mut used) = (divisor.len() - 1, self.headroom(), 0);
        let canceller = self.cancellers[usize::from(divisor[degree])];
        for shift in (0..poly.len().saturating_sub(degree)).rev() {
            let factor = self.reduce(self.reduce(poly[shift + degree]) * canceller);
            quotient(factor);
            if used == headroom {
                self.reduce_all(&mut poly[shift..shift + degree]);
                used = 0;
            }
            Self::add_multiple(&mut poly[shift..shift + degree], factor, divisor);
            used += 1;
            self.budget.spend(20 + degree / 4)?;
        }
        poly.truncate(degree);
        self.reduce_all(poly);
        trim(poly);
        Ok(())
    }

    #[inline(always)]
    fn gcd(self, mut a: Vec<u16>, mut b: Vec<u16>) -> Result<Vec<u16>> {
        trim(&mut b);
        while !b.is_empty() {
            self.divide(&mut a, &b, drop)?;
            std::mem::swap(&mut a, &mut b);
        }
        Ok(a)
    }

    /// Distinct-degree factorisation, as far as factors of degree `most`.
    #[inline(always)]
    fn degrees(self, poly: Vec<u16>, most: usize) -> Result<Option<Vec<usize>>> {
        let (n, prime) = (poly.len() - 1, usize::from(self.prime));
        let derivative = (1..=n).map(|i| self.reduce(poly[i] * (i % prime) as u16)).collect();
        if poly[n] == 0 || self.gcd(poly.clone(), derivative)?.len() > 1 {
            return Ok(None);
        }
        // Row i is x^(i * prime), so a combination of rows is a polynomial's power to the prime.
        self.budget.reserve(n.saturating_mul(n), 2)?;
        let (mut rows, mut row) = (vec![0; n * n], vec![1]);
        for index in 0..n {
            rows[index * n..][..row.len()].copy_from_slice(&row);
            row.splice(0..0, std::iter::repeat_n(0, prime));
            self.divide(&mut row, &poly, drop)?;
        }
        let (mut rest, mut power, mut degree, mut degrees) = (poly, vec![0, 1], 0, Vec::new());
        while 2 * (degree + 1) < rest.len() && degree < most {
            let mut next = vec![0; n];
            for (factors, rows) in power.chunks(self.headroom()).zip(rows.chunks(n.saturating_mul(self.headroom()))) {
                self.budget.spend(factors.len() * (5 + n / 4))?;
                factors
                    .iter()
                    .zip(rows.chunks(n))
                    .for_each(|(&factor, row)| Self::add_multiple(&mut next, factor, row));
                self.reduce_all(&mut next);
            }
            (power, degree) = (next.clone(), degree + 1);
            next[1] = self.reduce(next[1] + self.prime - 1);
            let part = self.gcd(rest.clone(), next)?;
            if part.len() > 1 {
                degrees.extend(std::iter::repeat_n(degree, (part.len() - 1) / degree));
                let mut quotient = Vec::new();
                self.divide(&mut rest, &part, |coefficient| quotient.push(coefficient))?;
                rest = quotient.into_iter().rev().collect();
            }
        }
        degrees.extend((rest.len() > 1).then_some(rest.len() - 1));
        Ok(Some(degrees))
    }
}

/// The degrees of the irreducible factors of a polynomial of degree 2 or more, except that those above `most` may count
/// as one. `None` if the prime lowers the degree or repeats a factor.
pub fn degrees(poly: &[BigInt], field: Field, most: usize, budget: &Budget) -> Result<Option<Vec<usize>>> {
    budget.spend(8 * poly.iter().map(integer::words).sum::<usize>())?;
    let (prime, image) = (field.prime as u16, poly.iter().map(|c| field.residue(field.image(c)) as u16).collect());
    let mut cancellers = [prime - 1; 256];
    for residue in 2..prime {
        let of_remainder = prime - cancellers[usize::from(prime % residue)];
        cancellers[usize::from(residue)] = prime / residue * of_remainder % prime;
    }
    let lanes = Lanes { prime, reciprocal: ((1 << 16) / field.prime) as u16, cancellers: &cancellers, budget };
    crate::arith::vectorised(
        #[inline(always)]
        || lanes.degrees(image, most),
    )
}
