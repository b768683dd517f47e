//! Bernstein coefficients of a polynomial on an interval, known up to a rigorous error.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::arith::{Ball, Big, Float, Sign};
use crate::budget::Budget;
use crate::error::Result;

pub trait Bernstein<B>: Sized {
    /// The coefficients on `[0, 2^exponent]`. Monomial coefficient `j` is `reduced[j]` times a binomial coefficient
    /// that is below `2^binomial_bits[j]`.
    fn new(reduced: &[B], binomial_bits: &[i64], exponent: i64, precision: u64, budget: &Budget) -> Result<Self>;
    fn sign(&self, index: usize) -> Option<Sign>;
    /// De Casteljau's subdivision: keeps the right half and returns the left.
    fn split(&mut self, budget: &Budget) -> Result<Self>;
}

impl Bernstein<Float> for Vec<Float> {
    fn new(reduced: &[Float], _: &[i64], exponent: i64, _: u64, budget: &Budget) -> Result<Self> {
        let mut row: Self = reduced.iter().zip(0..).map(|(c, j)| c.scaled(exponent * j)).collect();
        budget.spend(3 * row.len() * row.len())?;
        for start in 1..row.len() {
            (start..row.len()).rev().for_each(|i| row[i] = row[i].add(&row[i - 1]));
        }
        Ok(row)
    }

    fn sign(&self, index: usize) -> Option<Sign> {
        self[index].sign()
    }

    fn split(&mut self, budget: &Budget) -> Result<Self> {
        budget.spend(3 * self.len() * self.len())?;
        let mut left = Vec::with_capacity(self.len());
        for end in (0..self.len()).rev() {
            left.push(self[0]);
            (0..end).for_each(|i| self[i] = self[i].average(&self[i + 1]));
        }
        Ok(left)
    }
}

/// Fixed-point numbers in two's complement, `width` words each, with a spare top bit. Each is off by less than
/// `2^64`, its lowest word: the start is off by less than `2^62`, and a subdivision adds at most the degree.
pub struct FixedPoint {
    words: Vec<u64>,
    width: usize,
}

#[inline]
fn add_words(sum: &mut [u64], other: &[u64]) {
    let mut carry = 0;
    for (x, &y) in sum.iter_mut().zip(other) {
        let total = u128::from(*x) + u128::from(y) + carry;
        (*x, carry) = (total as u64, total >> 64);
    }
}

#[inline]
fn average_words(sum: &mut [u64], other: &[u64]) {
    let mut total = u128::from(sum[0]) + u128::from(other[0]);
    let other = &other[..sum.len()];
    for i in 1..sum.len() {
        let previous = total as u64;
        total = u128::from(sum[i]) + u128::from(other[i]) + (total >> 64);
        sum[i - 1] = previous >> 1 | (total as u64) << 63;
    }
    sum[sum.len() - 1] = (total as i64 >> 1) as u64;
}

fn write_words(value: &BigInt, words: &mut [u64]) {
    let (flip, size) = if value.is_negative() { (u64::MAX, value + 1u8) } else { (0, value.clone()) };
    let digits = size.iter_u64_digits().chain(std::iter::repeat(0));
    words.iter_mut().zip(digits).for_each(|(word, digit)| *word = digit ^ flip);
}

impl FixedPoint {
    /// Drops the `low` lowest words of each number, and the top words that none needs.
    fn narrowed(mut self, low: usize) -> Self {
        let is_spare = |number: &[u64], top: usize| {
            (number[top] == 0 || number[top] == u64::MAX) && (number[top] ^ number[top - 1]) >> 61 == 0
        };
        let mut end = self.width;
        while end > low + 2 && self.words.chunks(self.width).all(|number| is_spare(number, end - 1)) {
            end -= 1;
        }
        if end - low < self.width {
            self.words = self.words.chunks(self.width).flat_map(|number| &number[low..end]).copied().collect();
            self.width = end - low;
        }
        self
    }
}

impl Bernstein<Big> for FixedPoint {
    fn new(reduced: &[Big], binomial_bits: &[i64], exponent: i64, precision: u64, budget: &Budget) -> Result<Self> {
        let count = reduced.len();
        // Every number of Pascal's scheme is a sum of the reduced coefficients, weighted by at most their binomials.
        let weighted = |size: fn(&Big) -> Option<i64>| {
            let terms = reduced
                .iter()
                .zip(binomial_bits)
                .zip(0..)
                .filter_map(|((c, bits), j)| Some(size(c)? + bits + exponent * j));
            terms.max().map(|bits| bits + i64::from(count.ilog2()) + 1)
        };
        let top = weighted(Big::magnitude_above).unwrap_or(0);
        let error = weighted(Big::radius_magnitude).unwrap_or(i64::MIN).max(top - precision as i64).min(top);
        // Truncating to the unit costs less than 2^count units, and `error` stands at bit 60 of word `low`.
        let low = count.div_ceil(64);
        let unit = error - 64 * low as i64 - 60;
        let width = (((top - unit) as usize + 4).div_ceil(64)).max(low + 2);
        budget.reserve(count, 16 * width)?;
        let mut words = vec![0; count * width];
        for ((coefficient, number), j) in reduced.iter().zip(words.chunks_mut(width)).zip(0..) {
            write_words(&coefficient.middle().floor(unit - exponent * j).mantissa, number);
        }
        for start in 1..count {
            budget.spend((count - start) * (width + 2))?;
            for i in (start..count).rev() {
                let (below, here) = words.split_at_mut(i * width);
                add_words(&mut here[..width], &below[(i - 1) * width..]);
            }
        }
        Ok(Self { words, width }.narrowed(low))
    }

    fn sign(&self, index: usize) -> Option<Sign> {
        let upper = &self.words[index * self.width + 1..(index + 1) * self.width];
        let (fill, sign) = if (upper[upper.len() - 1] as i64) < 0 { (u64::MAX, -1) } else { (0, 1) };
        upper.iter().any(|&word| word != fill).then_some(sign)
    }

    fn split(&mut self, budget: &Budget) -> Result<Self> {
        let (width, mut words) = (self.width, std::mem::take(&mut self.words));
        let mut left = Vec::with_capacity(words.len());
        for end in (0..words.len() / width).rev() {
            budget.spend(end * (2 * width + 2))?;
            left.extend_from_slice(&words[..width]);
            for i in 0..end {
                let (here, above) = words[i * width..].split_at_mut(width);
                average_words(here, above);
            }
        }
        *self = Self { words, width }.narrowed(0);
        Ok(Self { words: left, width }.narrowed(0))
    }
}
