//! Univariate polynomials over a prime field, as vectors of elements: constant term first, no zero at the end.

use crate::arith::Field;
use crate::budget::Budget;
use crate::error::Result;

pub fn trim<T: num_traits::Zero>(poly: &mut Vec<T>) {
    while poly.last().is_some_and(T::is_zero) {
        poly.pop();
    }
}

/// The ring of such polynomials, with the budget that its quadratic loops spend from.
#[derive(Clone, Copy)]
pub struct Modular<'a> {
    pub field: Field,
    pub budget: &'a Budget,
}

impl Modular<'_> {
    pub fn image(self, poly: &[num_bigint::BigInt]) -> Vec<u64> {
        let mut image = poly.iter().map(|value| self.field.image(value)).collect();
        trim(&mut image);
        image
    }

    pub fn scale(self, poly: &mut [u64], factor: u64) {
        poly.iter_mut().for_each(|c| *c = self.field.mul(*c, factor));
    }

    pub fn monic(self, mut poly: Vec<u64>) -> Vec<u64> {
        let inverse = poly.last().map_or(0, |&leading| self.field.inverse(leading));
        self.scale(&mut poly, inverse);
        poly
    }

    pub fn derivative(self, poly: &[u64]) -> Vec<u64> {
        let field = self.field;
        let mut derivative = (1..poly.len()).map(|i| field.mul(poly[i], field.element(i as u64))).collect();
        trim(&mut derivative);
        derivative
    }

    pub fn add(self, to: &mut Vec<u64>, other: &[u64]) {
        to.resize(to.len().max(other.len()), 0);
        to.iter_mut().zip(other).for_each(|(a, &b)| *a = self.field.add(*a, b));
        trim(to);
    }

    pub fn subtract(self, from: &mut Vec<u64>, other: &[u64]) {
        from.resize(from.len().max(other.len()), 0);
        from.iter_mut().zip(other).for_each(|(a, &b)| *a = self.field.sub(*a, b));
        trim(from);
    }

    /// Coefficient `index` of `a * b`.
    #[inline]
    fn convolution(self, a: &[u64], b: &[u64], index: usize) -> u64 {
        let (first, end) = ((index + 1).saturating_sub(b.len()), a.len().min(index + 1));
        self.field.dot_reversed(&a[first..end], &b[index + 1 - end..=index - first])
    }

    /// Runs `step` on each index, and spends `work` for each in batches.
    #[inline]
    fn batched(self, count: usize, work: usize, mut step: impl FnMut(usize)) -> Result<()> {
        for start in (0..count).step_by(64) {
            let end = count.min(start + 64);
            self.budget.spend((end - start) * (work + 5))?;
            (start..end).for_each(&mut step);
        }
        Ok(())
    }

    pub fn subtract_product(self, from: &mut Vec<u64>, a: &[u64], b: &[u64]) -> Result<()> {
        if !a.is_empty() && !b.is_empty() {
            let length = a.len() + b.len() - 1;
            from.resize(from.len().max(length), 0);
            let step = |i: usize| from[i] = self.field.sub(from[i], self.convolution(a, b, i));
            self.batched(length, a.len().min(b.len()) / 2, step)?;
            trim(from);
        }
        Ok(())
    }

    pub fn mul(self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let length = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
        let mut product = Vec::with_capacity(length);
        self.batched(length, a.len().min(b.len()) / 2, |i| product.push(self.convolution(a, b, i)))?;
        Ok(product)
    }

    /// Leaves the remainder by a monic divisor of degree `n` in `poly[..n]`, and the quotient after it.
    fn divide_in_place(self, poly: &mut [u64], divisor: &[u64]) -> Result<()> {
        let (n, length) = (divisor.len() - 1, poly.len());
        if length <= n || n == 0 {
            return Ok(());
        }
        self.batched(length, n.min(length - n), |step| {
            let index = length - 1 - step;
            // Quotient coefficient k is stored at k + n, and meets divisor coefficient index - k.
            let (first, end) = ((index + 1).max(n), length.min(index + n + 1));
            if first < end {
                let known =
                    self.field.dot_reversed(&poly[first..end], &divisor[index + n + 1 - end..=index + n - first]);
                poly[index] = self.field.sub(poly[index], known);
            }
        })
    }

    /// The quotient and remainder by a monic divisor.
    pub fn divide(self, mut poly: Vec<u64>, divisor: &[u64]) -> Result<(Vec<u64>, Vec<u64>)> {
        self.divide_in_place(&mut poly, divisor)?;
        let quotient = poly.split_off(poly.len().min(divisor.len() - 1));
        trim(&mut poly);
        Ok((quotient, poly))
    }

    /// The remainder by a monic divisor.
    pub fn remainder(self, mut poly: Vec<u64>, divisor: &[u64]) -> Result<Vec<u64>> {
        self.divide_in_place(&mut poly, divisor)?;
        poly.truncate(divisor.len() - 1);
        trim(&mut poly);
        Ok(poly)
    }

    pub fn mul_mod(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Result<Vec<u64>> {
        self.remainder(self.mul(a, b)?, modulus)
    }

    pub fn pow_mod(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Result<Vec<u64>> {
        (0..64 - exponent.leading_zeros()).rev().try_fold(vec![self.field.one], |power, bit| {
            let square = self.mul_mod(&power, &power, modulus)?;
            if exponent >> bit & 1 == 1 { self.mul_mod(&square, base, modulus) } else { Ok(square) }
        })
    }

    /// Replaces `a` by its remainder by `b`, times a non-zero scalar, and returns the scalar. Short quotients need no
    /// inversion this way.
    fn scaled_remainder(self, a: &mut Vec<u64>, b: &[u64]) -> Result<u64> {
        let (field, n) = (self.field, b.len() - 1);
        let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
        self.budget.spend(30 + 5 * a.len())?;
        let scalar = if a.len() == n + 2 && n > 0 {
            let square = field.mul(b[n], b[n]);
            let high = field.neg(field.mul(a[n + 1], b[n]));
            let low = field.sub(field.mul(a[n + 1], b[n - 1]), field.mul(a[n], b[n]));
            let mut previous = 0;
            for (x, &y) in a.iter_mut().zip(&b[..n]) {
                *x = field.reduce(wide(*x, square) + wide(y, low) + wide(previous, high));
                previous = y;
            }
            square
        } else if a.len() <= n + 8 {
            let mut scalar = field.one;
            while a.len() > n {
                let (top, shift) = (field.neg(a[a.len() - 1]), a.len() - 1 - n);
                a.pop();
                self.scale(&mut a[..shift], b[n]);
                a[shift..].iter_mut().zip(b).for_each(|(x, &y)| *x = field.reduce(wide(*x, b[n]) + wide(y, top)));
                scalar = field.mul(scalar, b[n]);
            }
            scalar
        } else {
            self.divide_in_place(a, &self.monic(b.to_vec()))?;
            field.one
        };
        a.truncate(n);
        trim(a);
        Ok(scalar)
    }

    /// A gcd, not yet monic.
    pub fn any_gcd(self, mut a: Vec<u64>, mut b: Vec<u64>) -> Result<Vec<u64>> {
        while !b.is_empty() {
            self.scaled_remainder(&mut a, &b)?;
            std::mem::swap(&mut a, &mut b);
        }
        Ok(a)
    }

    pub fn gcd(self, a: Vec<u64>, b: Vec<u64>) -> Result<Vec<u64>> {
        let gcd = self.any_gcd(a, b)?;
        Ok(if gcd.len() == 1 { vec![self.field.one] } else { self.monic(gcd) })
    }

    pub fn is_squarefree(self, poly: &[u64]) -> Result<bool> {
        Ok(self.any_gcd(poly.to_vec(), self.derivative(poly))?.len() == 1)
    }

    /// The inverse of `a` modulo a monic polynomial, if they are coprime.
    pub fn inverse_mod(self, a: &[u64], modulus: &[u64]) -> Result<Option<Vec<u64>>> {
        let (mut previous, mut current) = (modulus.to_vec(), self.remainder(a.to_vec(), modulus)?);
        let (mut previous_factor, mut factor) = (Vec::new(), vec![self.field.one]);
        while let Some(&leading) = current.last() {
            let inverse = self.field.inverse(leading);
            self.scale(&mut current, inverse);
            self.scale(&mut factor, inverse);
            let (quotient, remainder) = self.divide(previous, &current)?;
            self.subtract_product(&mut previous_factor, &quotient, &factor)?;
            (previous, current, previous_factor, factor) = (current, remainder, factor, previous_factor);
        }
        Ok((previous.len() == 1).then_some(previous_factor))
    }

    /// The monic polynomial whose roots have these sums of powers, from the zeroth to its degree (Newton's identities).
    pub fn with_power_sums(self, sums: &[u64]) -> Result<Vec<u64>> {
        let field = self.field;
        self.budget.spend(200 + sums.len() * (10 + sums.len() / 2))?;
        let mut inverses: Vec<u64> = (1..sums.len() as u64).map(|k| field.element(k)).collect();
        field.invert_all(&mut inverses);
        let mut descending = vec![field.one];
        for (k, inverse) in (1..).zip(inverses) {
            descending.push(field.neg(field.mul(field.dot_reversed(&descending, &sums[1..=k]), inverse)));
        }
        descending.reverse();
        Ok(descending)
    }

    /// The monic polynomial of the shortest linear recurrence of a sequence (Berlekamp and Massey).
    pub fn recurrence(self, sequence: &[u64]) -> Result<Vec<u64>> {
        let field = self.field;
        // Both run from the highest coefficient down. `previous` is the last shorter one, which failed `gap` terms ago.
        let (mut current, mut previous) = (vec![field.one], vec![field.one]);
        let (mut gap, mut previous_error) = (0, field.one);
        for index in 0..sequence.len() {
            self.budget.spend(30 + 4 * current.len())?;
            gap += 1;
            let degree = current.len() - 1;
            let error = field.dot_reversed(&current, &sequence[index - degree..=index]);
            if error == 0 {
                continue;
            }
            let mut next = current.clone();
            next.resize(next.len().max(previous.len() + gap), 0);
            self.scale(&mut next[..gap], previous_error);
            let (factor, terms) = (u128::from(field.neg(error)), previous.iter().chain(std::iter::repeat(&0)));
            for (x, &y) in next[gap..].iter_mut().zip(terms) {
                *x = field.reduce(u128::from(*x) * u128::from(previous_error) + factor * u128::from(y));
            }
            if 2 * degree <= index {
                (previous, previous_error, gap) = (current, error, 0);
            }
            current = next;
        }
        current.reverse();
        Ok(self.monic(current))
    }

    /// Principal subresultant coefficient `j` as a numerator and a denominator, for `deg a >= deg b >= j`. Both
    /// polynomials are used up.
    pub fn subresultant<'v>(self, mut a: &'v mut Vec<u64>, mut b: &'v mut Vec<u64>, j: usize) -> Result<(u64, u64)> {
        let field = self.field;
        let (mut numerator, mut denominator) = (field.one, field.one);
        // The scalars so far; each divides the result once for every degree that is still to be lost.
        let mut scalars = field.one;
        loop {
            let (m, n) = (a.len() - 1, b.len() - 1);
            if n == j {
                return Ok((field.mul(numerator, field.pow(b[n], (m - n) as u64)), denominator));
            }
            scalars = field.mul(scalars, self.scaled_remainder(a, b)?);
            if a.len() <= j {
                return Ok((0, field.one));
            }
            let r = a.len() - 1;
            numerator = field.mul(numerator, field.pow(b[n], (m - r) as u64));
            if (m - j) * (n - j) % 2 == 1 {
                numerator = field.neg(numerator);
            }
            denominator = field.mul(denominator, field.pow(scalars, (n - r) as u64));
            std::mem::swap(&mut a, &mut b);
        }
    }
}
