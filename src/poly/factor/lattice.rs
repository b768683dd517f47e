//! The knapsack lattice of van Hoeij's method.
//!
//! It always holds a short vector for each true factor: `scale` times the factor's 0-1 vector, followed by one entry
//! of size at most `count` for each column fed. Doubles only steer the reduction, whose steps are exact; a vector is
//! dropped only when ball arithmetic shows that no short vector needs it.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use crate::arith::{Ball, Big, Float};
use crate::budget::Budget;
use crate::error::Result;

/// With sound data each pass over a row gains ten bits or more, and a row has 64.
const MAX_REPEATS: usize = 8;

#[derive(Clone)]
pub struct Lattice {
    rows: Vec<Vec<i64>>,
    count: usize,
    scale: i64,
}

impl Lattice {
    pub fn new(count: usize) -> Self {
        let scale = count.isqrt() as i64;
        Self {
            rows: (0..count).map(|i| (0..count).map(|j| scale * i64::from(i == j)).collect()).collect(),
            count,
            scale,
        }
    }

    /// Adds the condition that the group's entries of `column`, each rounded down by less than 1, sum to within 1 of a
    /// multiple of `modulus`. Tells whether that was news.
    pub fn feed(&mut self, column: &[i64], modulus: i64, budget: &Budget) -> Result<bool> {
        let entry = |row: &Vec<i64>| {
            let sum: i128 = row.iter().zip(column).map(|(&a, &b)| i128::from(a / self.scale) * i128::from(b)).sum();
            (sum + i128::from(modulus / 2)).rem_euclid(modulus.into()) as i64 - modulus / 2
        };
        let entries: Vec<i64> = self.rows.iter().map(entry).collect();
        if entries.iter().all(|entry| entry.abs() < modulus >> 16) {
            return Ok(false);
        }
        let mut next = self.clone();
        next.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        let mut wrap = vec![0; next.rows[0].len()];
        wrap[next.rows[0].len() - 1] = modulus;
        next.rows.insert(0, wrap);
        if next.reduce(budget)?.is_none() {
            return Ok(false);
        }
        let kept = match next.needed_rows::<Float>(53, budget)? {
            Some(kept) => Some(kept),
            None => next.needed_rows::<Big>(128 + 4 * next.rows.len() as u64, budget)?,
        };
        next.rows.truncate(kept.unwrap_or(next.rows.len()));
        *self = next;
        Ok(true)
    }

    /// The groups of factors on which every row is constant, if there are as many groups as rows or fewer.
    pub fn partition(&self) -> Option<Vec<Vec<usize>>> {
        let mut groups: BTreeMap<Vec<i64>, Vec<usize>> = BTreeMap::new();
        for index in 0..self.count {
            groups.entry(self.rows.iter().map(|row| row[index]).collect()).or_default().push(index);
        }
        (groups.len() <= self.rows.len()).then(|| groups.into_values().collect())
    }

    /// LLL reduction after Schnorr and Euchner. `None` if doubles or words do not suffice.
    fn reduce(&mut self, budget: &Budget) -> Result<Option<()>> {
        let (n, rows) = (self.rows.len(), &mut self.rows);
        let (mut mu, mut norms, mut products) = (vec![vec![0.0; n]; n], vec![0.0; n], vec![0.0; n]);
        let mut floats: Vec<Vec<f64>> = rows.iter().map(|row| row.iter().map(|&x| x as f64).collect()).collect();
        let (mut k, mut repeats, mut restarts) = (0, 0, 0);
        for _ in 0..2000 * n * n {
            if k == n {
                return Ok(Some(()));
            }
            budget.spend(2 * k * rows[0].len())?;
            for j in 0..k {
                products[j] = dot(&floats[k], &floats[j]) - dot(&mu[j][..j], &products[..j]);
                mu[k][j] = products[j] / norms[j];
            }
            let mut largest = 0.0f64;
            for j in (0..k).rev() {
                if mu[k][j].abs() > 0.51 {
                    let quotient = mu[k][j].round();
                    let ((done, rest), (mu_done, mu_rest)) = (rows.split_at_mut(k), mu.split_at_mut(k));
                    for (x, &y) in rest[0].iter_mut().zip(&done[j]) {
                        let Ok(next) = i64::try_from(i128::from(*x) - i128::from(quotient as i64) * i128::from(y))
                        else {
                            return Ok(None);
                        };
                        *x = next;
                    }
                    mu_rest[0].iter_mut().zip(&mu_done[j][..j]).for_each(|(x, y)| *x -= quotient * y);
                    mu_rest[0][j] -= quotient;
                    largest = largest.max(quotient.abs());
                }
            }
            if largest > 0.0 {
                floats[k].iter_mut().zip(&rows[k]).for_each(|(float, &x)| *float = x as f64);
                if largest > 1000.0 {
                    repeats += 1;
                    // Errors in what is known of the rows above can keep this one swinging. Computing that afresh ends it.
                    if repeats > MAX_REPEATS {
                        (k, repeats, restarts) = (0, 0, restarts + 1);
                    }
                    if restarts > n {
                        return Ok(None);
                    }
                    continue;
                }
            }
            repeats = 0;
            // Moves the row down for as long as Lovász's condition fails, with what is left of its norm at each place.
            products[0] = dot(&floats[k], &floats[k]);
            (0..k).for_each(|j| products[j + 1] = products[j] - mu[k][j] * mu[k][j] * norms[j]);
            let place = (1..=k).rev().find(|&i| products[i - 1] >= 0.9 * norms[i - 1]).unwrap_or(0);
            norms[place] = products[place].max(products[0] * 1e-15);
            rows[place..=k].rotate_right(1);
            floats[place..=k].rotate_right(1);
            mu[place..=k].rotate_right(1);
            k = place + 1;
        }
        Ok(None)
    }

    /// The number of leading rows that span all short vectors: a vector that involves a last row is at least as long as
    /// that row's Gram-Schmidt vector. `None` if the precision is too low to find those.
    fn needed_rows<B: Ball>(&self, precision: u64, budget: &Budget) -> Result<Option<usize>> {
        let integer = |value: BigInt| B::integer(&value, precision);
        let (count, columns) = (BigInt::from(self.count), self.rows[0].len() - self.count);
        let bound = integer(&count * self.scale * self.scale + (&count + 1u8).pow(2) * columns);
        let (mut mu, mut inverses, mut needed): (Vec<Vec<B>>, Vec<B>, usize) = (Vec::new(), Vec::new(), 0);
        for (k, row) in self.rows.iter().enumerate() {
            budget.spend(k * (k * B::work(precision) + row.len()))?;
            let mut products: Vec<B> = Vec::new();
            for (j, other) in self.rows[..=k].iter().enumerate() {
                let mut terms = row.iter().zip(other).map(|(&a, &b)| i128::from(a) * i128::from(b));
                let Some(gram) = terms.try_fold(0, i128::checked_add) else { return Ok(None) };
                if j == k {
                    mu.push(products.iter().zip(&inverses).map(|(product, inverse)| product.mul(inverse)).collect());
                }
                let product = products.iter().zip(&mu[j]).fold(integer(gram.into()), |sum, (a, b)| sum.sub(&a.mul(b)));
                products.push(product);
            }
            let Some(inverse) = products[k].inverse() else { return Ok(None) };
            inverses.push(inverse);
            if products[k].sub(&bound).sign() != Some(1) {
                needed = k + 1;
            }
        }
        Ok(Some(needed))
    }
}

/// Sums in four lanes, which the compiler may not do by itself.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (x, y) in a_blocks.iter().zip(b_blocks) {
        (0..4).for_each(|lane| lanes[lane] += x[lane] * y[lane]);
    }
    lanes.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum::<f64>()
}
