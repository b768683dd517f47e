//! Monomials, each held once, and their order.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::arith::Random;

/// A monomial's number in its table.
pub type Mono = u32;

/// The order is by total degree, then by the degree in the variables from `split` on, and then reverse lexicographic,
/// in those variables first. Variable 0 is the least.
pub struct Monomials {
    width: usize,
    split: usize,
    exponents: Vec<u32>,
    summaries: Vec<Summary>,
    /// A hash is the sum of the exponents with these weights, so it adds up over a product.
    weights: Vec<u64>,
    by_hash: FxHashMap<u64, Mono>,
    scratch: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Summary {
    hash: u64,
    /// A divisor's bits are among those of its multiple.
    mask: u64,
    degree: u32,
    upper_degree: u32,
}

impl Monomials {
    pub fn new(width: usize, split: usize) -> Self {
        let mut random = Random::new(0);
        Self {
            width,
            split,
            exponents: Vec::new(),
            summaries: Vec::new(),
            weights: (0..width).map(|_| random.word()).collect(),
            by_hash: FxHashMap::default(),
            scratch: vec![0; width],
        }
    }

    pub fn len(&self) -> usize {
        self.summaries.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn exponents(&self, monomial: Mono) -> &[u32] {
        &self.exponents[monomial as usize * self.width..][..self.width]
    }

    pub fn degree(&self, monomial: Mono) -> u32 {
        self.summaries[monomial as usize].degree
    }

    pub fn intern(&mut self, exponents: &[u32]) -> Mono {
        self.scratch.copy_from_slice(exponents);
        self.intern_scratch(self.hash_of_scratch())
    }

    fn hash_of_scratch(&self) -> u64 {
        let terms = self.scratch.iter().zip(&self.weights).map(|(&e, weight)| weight.wrapping_mul(e.into()));
        terms.fold(0, u64::wrapping_add)
    }

    #[inline]
    fn intern_scratch(&mut self, hash: u64) -> Mono {
        // Monomials that collide take the following keys.
        let mut key = hash;
        while let Some(&known) = self.by_hash.get(&key) {
            if self.exponents(known).iter().eq(&self.scratch) {
                return known;
            }
            key = key.wrapping_add(1);
        }
        let bits_each = (64 / self.width).clamp(1, 8);
        let mut mask = 0;
        for (variable, &exponent) in self.scratch.iter().enumerate() {
            mask |= ((1 << (exponent as usize).min(bits_each)) - 1) << (variable * bits_each % 64);
        }
        let (degree, upper_degree) = (self.scratch.iter().sum(), self.scratch[self.split..].iter().sum());
        let new = self.len() as Mono;
        self.summaries.push(Summary { hash, mask, degree, upper_degree });
        self.exponents.extend_from_slice(&self.scratch);
        self.by_hash.insert(key, new);
        new
    }

    #[inline]
    fn combine(&mut self, a: Mono, b: Mono, operation: impl Fn(u32, u32) -> u32) {
        let of = |monomial: Mono| &self.exponents[monomial as usize * self.width..][..self.width];
        for ((result, &x), &y) in self.scratch.iter_mut().zip(of(a)).zip(of(b)) {
            *result = operation(x, y);
        }
    }

    #[inline]
    pub fn product(&mut self, a: Mono, b: Mono) -> Mono {
        self.combine(a, b, |x, y| x + y);
        self.intern_scratch(self.summaries[a as usize].hash.wrapping_add(self.summaries[b as usize].hash))
    }

    pub fn quotient(&mut self, multiple: Mono, divisor: Mono) -> Mono {
        self.combine(multiple, divisor, |x, y| x - y);
        self.intern_scratch(self.hash_of_scratch())
    }

    pub fn lcm(&mut self, a: Mono, b: Mono) -> Mono {
        self.combine(a, b, u32::max);
        self.intern_scratch(self.hash_of_scratch())
    }

    #[inline]
    pub fn divides(&self, divisor: Mono, multiple: Mono) -> bool {
        self.summaries[divisor as usize].mask & !self.summaries[multiple as usize].mask == 0
            && self.exponents(divisor).iter().zip(self.exponents(multiple)).all(|(x, y)| x <= y)
    }

    pub fn compare(&self, a: Mono, b: Mono) -> Ordering {
        let degrees = |summary: Summary| (summary.degree, summary.upper_degree);
        let ((a_lower, a_upper), (b_lower, b_upper)) =
            (self.exponents(a).split_at(self.split), self.exponents(b).split_at(self.split));
        degrees(self.summaries[a as usize])
            .cmp(&degrees(self.summaries[b as usize]))
            .then_with(|| b_upper.cmp(a_upper))
            .then_with(|| b_lower.cmp(a_lower))
    }
}
