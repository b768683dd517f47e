//! Resultants, discriminants and principal subresultant coefficients.

use num_bigint::BigInt;
use num_traits::Signed;

use super::Poly;
use super::grid::{Grid, Plan, parameters};
use super::modular::Modular;
use crate::arith::{Crt, Field, Random, large_fields};
use crate::budget::Budget;
use crate::error::Result;

/// Principal subresultant coefficient `j` in the main variable, which the polynomials share. Index 0 gives the
/// resultant, and `j` must be below both degrees.
pub fn subresultant(f: &Poly, g: &Poly, j: usize, budget: &Budget) -> Result<Poly> {
    if f.degree() < g.degree() {
        let swapped = subresultant(g, f, j, budget)?;
        return Ok(if (f.degree() - j) * (g.degree() - j) % 2 == 1 { swapped.negated() } else { swapped });
    }
    Determinant { f, g, j, over_leading: false }.compute(budget)
}

/// `subresultant(f, f', j)` divided by the leading coefficient. Index 0 gives the discriminant, up to sign.
pub fn discriminant(f: &Poly, j: usize, budget: &Budget) -> Result<Poly> {
    if f.degree() <= j + 1 {
        return Ok(Poly::constant(f.degree()));
    }
    let derivative = f.derivative(f.variable().unwrap_or(0), budget)?;
    Determinant { f, g: &derivative, j, over_leading: true }.compute(budget)
}

/// A minor of the Sylvester matrix, with `deg f >= deg g > j`.
pub(super) struct Determinant<'a> {
    pub f: &'a Poly,
    pub g: &'a Poly,
    pub j: usize,
    pub over_leading: bool,
}

/// What the modular method needs to know of the answer beforehand.
pub(super) struct Shape {
    parameters: Vec<usize>,
    degrees: Vec<usize>,
    total_degree: usize,
    primes: usize,
}

impl Determinant<'_> {
    fn compute(&self, budget: &Budget) -> Result<Poly> {
        let (m, n) = (self.f.degree(), self.g.degree());
        let terms = self.f.term_count() + self.g.term_count();
        if n == 1 && (m <= 3 || terms < 40) || m <= 3 && terms < 16 {
            return self.by_remainders(budget);
        }
        let shape = self.shape();
        let points = Grid::size(&shape.degrees, shape.total_degree);
        let per_point = 150 + 3 * m * n + 3 * shape.degrees.iter().sum::<usize>() / 2 + 2 * shape.primes;
        let modular_work = points * (shape.primes * per_point) as f64;
        // The work of remainders depends on a sparsity that is hard to predict, so it gets a share to try with.
        if (shape.parameters.len() >= 3 || n - self.j <= 2)
            && let Some(result) = budget.attempt((modular_work / 2.0) as u64, || self.by_remainders(budget))?
        {
            return Ok(result);
        }
        self.by_interpolation(&shape, budget)
    }

    /// The subresultant remainder sequence (Brown and Traub 1971), which suits low degrees and sparse input.
    pub fn by_remainders(&self, budget: &Budget) -> Result<Poly> {
        let variable = self.f.variable();
        let (mut a, mut b) = (self.f.copy(budget)?, self.g.copy(budget)?);
        let (mut leading, mut principal, mut negative) = (Poly::constant(1), Poly::constant(1), false);
        let result = loop {
            let (m, n) = (a.degree(), if b.variable() == variable { b.degree() } else { 0 });
            if b.is_zero() || n < self.j {
                return Ok(Poly::ZERO);
            }
            let next_leading = if n == 0 { &b } else { b.leading() };
            let next_principal = match m - n {
                0 => principal.copy(budget)?,
                gap => next_leading.pow(gap, budget)?.divide(&principal.pow(gap - 1, budget)?, budget)?,
            };
            if n == self.j {
                break if negative { next_principal.negated() } else { next_principal };
            }
            negative ^= (m - self.j) * (n - self.j) % 2 == 1;
            let divisor = leading.mul(&principal.pow(m - n, budget)?, budget)?;
            let remainder = a.pseudo_remainder(&b, m - n + 1, budget)?.divide(&divisor, budget)?;
            (leading, principal) = (next_leading.copy(budget)?, next_principal);
            (a, b) = (b, remainder);
        };
        if self.over_leading { result.divide(self.f.leading(), budget) } else { Ok(result) }
    }

    /// Collins' method: images modulo primes and at the points of a grid, as many as rigorous bounds call for.
    pub fn by_interpolation(&self, shape: &Shape, budget: &Budget) -> Result<Poly> {
        let grid = Grid::new(shape.degrees.clone(), shape.total_degree, budget)?;
        budget.reserve(grid.len(), 16 * shape.primes)?;
        let plans = Plan::pair(self.f, self.g, &shape.parameters, budget)?;
        let (mut crt, mut fields, mut missing) = (Crt::default(), large_fields(), shape.primes);
        while missing > 0 {
            let batch: Vec<Field> = fields.by_ref().take(missing.min(256)).collect();
            let image = |index: usize, budget: &Budget| {
                self.image(&grid, &plans, shape, Modular { field: batch[index], budget })
            };
            let images = if grid.len() * self.f.degree() > 2000 {
                budget.map(batch.len(), image)?
            } else {
                (0..batch.len()).map(|index| image(index, budget)).collect::<Result<_>>()?
            };
            for (field, image) in batch.iter().zip(images) {
                if let Some(image) = image {
                    crt.push(*field, image, budget)?;
                    missing -= 1;
                }
            }
        }
        grid.polynomial(&shape.parameters, crt.integers(budget)?.into_iter(), budget)
    }

    /// `None` if a leading coefficient vanishes on the grid.
    fn image(&self, grid: &Grid, plans: &[Plan; 2], shape: &Shape, ring: Modular) -> Result<Option<Vec<u64>>> {
        let (field, mut random) = (ring.field, Random::new(ring.field.prime));
        let origin: Vec<u64> = shape.parameters.iter().map(|_| random.below(field.prime)).collect();
        let (mut values, mut denominators) = (Vec::with_capacity(grid.len()), Vec::with_capacity(grid.len()));
        let complete = grid.evaluate([&plans[0], &plans[1]], &origin, ring, |[a, b]| {
            let leading = a[a.len() - 1];
            if leading == 0 || b[b.len() - 1] == 0 {
                return Ok(false);
            }
            let (numerator, denominator) = ring.subresultant(a, b, self.j)?;
            values.push(numerator);
            denominators.push(if self.over_leading { field.mul(denominator, leading) } else { denominator });
            Ok(true)
        })?;
        if !complete {
            return Ok(None);
        }
        field.invert_all(&mut denominators);
        values.iter_mut().zip(denominators).for_each(|(value, inverse)| *value = field.mul(*value, inverse));
        grid.interpolate(&mut values, &origin, ring)?;
        Ok(Some(values))
    }

    pub fn shape(&self) -> Shape {
        let parameters = parameters(self.f, self.g, self.f.variable().unwrap_or(0));
        let degrees = [self.f, self.g].map(|poly| poly.coefficients().iter().map(Poly::degrees).collect::<Vec<_>>());
        let degree_in = |v: usize| self.degree_bound(|side, i, _| degrees[side][i].get(v).copied().unwrap_or(0));
        // Goldstein and Graham (1974): Hadamard's bound, with each entry replaced by the sum of its coefficients.
        let row_bits = |poly: &Poly| {
            let square = |entry: &Poly| {
                let mut sum = BigInt::ZERO;
                entry.for_each_integer(&mut |value| sum += value.abs());
                // Rounding up keeps the bound, and the square cheap.
                let shift = sum.bits().saturating_sub(64);
                ((sum >> shift) + u8::from(shift > 0)).pow(2) << (2 * shift)
            };
            poly.coefficients().iter().map(square).sum::<BigInt>().bits() as usize
        };
        let bits = (row_bits(self.f) * (self.g.degree() - self.j) + row_bits(self.g) * (self.f.degree() - self.j)) / 2;
        Shape {
            degrees: parameters.iter().map(|&v| degree_in(v)).collect(),
            total_degree: self.degree_bound(|_, _, coefficient| coefficient.total_degree()),
            parameters,
            primes: (bits + 3).div_ceil(57),
        }
    }

    /// Bounds a degree of the determinant, given that degree of each coefficient. For any slope `s`, if coefficient
    /// `i` of a row has degree at most `c - s * i`, the slopes add up to the same amount in every product of entries.
    fn degree_bound(&self, degree_of: impl Fn(usize, usize, &Poly) -> usize) -> usize {
        const SIXTHS: [i128; 10] = [0, 6, 3, 2, 12, 18, 4, -3, -6, -12];
        let degrees = [0, 1].map(|side| {
            let coefficients = [self.f, self.g][side].coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
            coefficients.map(|(i, c)| (i as i128, degree_of(side, i, c) as i128)).collect::<Vec<_>>()
        });
        let (j, f_rows, g_rows) =
            (self.j as i128, (self.g.degree() - self.j) as i128, (self.f.degree() - self.j) as i128);
        let bound = |slope: i128| {
            let [f, g] =
                [0, 1].map(|side| degrees[side].iter().map(|(i, degree)| 6 * degree + slope * i).max().unwrap_or(0));
            (f_rows * f + g_rows * g - slope * (f_rows * g_rows + j * (f_rows + g_rows))).div_euclid(6)
        };
        let leading = degrees[0].last().filter(|_| self.over_leading).map_or(0, |entry| entry.1);
        (SIXTHS.into_iter().map(bound).min().unwrap_or(0) - leading).max(0) as usize
    }
}
