//! Exact division of large polynomials, modulo primes and at the points of a grid.

use super::Poly;
use super::grid::{Grid, Plan, parameters};
use super::modular::Modular;
use crate::arith::{Crt, Field, Random, large_fields};
use crate::budget::Budget;
use crate::error::Result;

/// Two polynomials with the same main variable.
pub(super) struct Division<'a> {
    pub dividend: &'a Poly,
    pub divisor: &'a Poly,
}

enum Image {
    Quotient(Vec<u64>),
    Remainder,
    /// A leading coefficient vanishes on the grid.
    Unlucky,
}

impl Division<'_> {
    fn parameters(&self) -> Vec<usize> {
        parameters(self.dividend, self.divisor, self.dividend.variable().unwrap_or(0))
    }

    fn degrees(&self, poly: &Poly) -> Vec<usize> {
        let degrees = poly.degrees();
        self.parameters().iter().map(|&variable| degrees[variable]).collect()
    }

    /// Whether long division would take longer.
    pub fn is_large(&self) -> bool {
        let (dividend, divisor) = (self.dividend, self.divisor);
        let (degree, steps) = (divisor.degree(), dividend.degree() - divisor.degree() + 1);
        if degree < 8 || steps < 8 {
            return false;
        }
        let words = |bits: u64| (bits / 57 + 1) as f64;
        let primes = words(dividend.height_bits());
        let quotient_terms = dividend.term_count() as f64 * (steps as f64 / dividend.degree() as f64).powi(2);
        let quotient_words = words(dividend.height_bits().saturating_sub(divisor.height_bits()));
        let products = divisor.term_count() as f64 * quotient_terms.max(steps as f64);
        let long_work = products * (50.0 + words(divisor.height_bits()) * quotient_words);
        let points = Grid::size(&self.degrees(dividend), dividend.total_degree());
        let line: usize = self.degrees(dividend).iter().sum();
        let per_point = (steps * (degree + 3 * line) + 2 * dividend.term_count()) as f64 + steps as f64 * primes;
        primes * (points * per_point + 5.0 * primes * dividend.term_count() as f64) < long_work
    }

    /// The quotient, if there is no remainder.
    ///
    /// The grid determines any polynomial of the dividend's degrees. So a quotient of low enough degrees that is right at
    /// every point is right modulo the prime, and over the integers once the primes outweigh both sides.
    pub fn quotient(&self, budget: &Budget) -> Result<Option<Poly>> {
        let (dividend, divisor, parameters) = (self.dividend, self.divisor, self.parameters());
        let grid = Grid::new(self.degrees(dividend), dividend.total_degree(), budget)?;
        let plans = Plan::pair(dividend, divisor, &parameters, budget)?;
        let (steps, height) = (dividend.degree() - divisor.degree() + 1, dividend.height_bits());
        budget.reserve(grid.len().saturating_mul(steps), 16 + height as usize / 4)?;
        // Mignotte's bound on a factor, and on the sum of its coefficients.
        let most_bits = height + divisor.height_bits() + 2 * dividend.degrees().iter().sum::<usize>() as u64 + 200;
        let (mut crt, mut fields) = (Crt::default(), large_fields());
        loop {
            let bits = 57 * crt.len() as u64;
            if bits > height + 2 && bits > crt.norm_bits() + divisor.height_bits() + 2 {
                break;
            } else if bits > most_bits {
                return Ok(None);
            }
            let count = if bits == 0 { 1 } else { ((height + 2).saturating_sub(bits) / 57 + 1).min(64) };
            let batch: Vec<Field> = fields.by_ref().take(count as usize).collect();
            let image =
                |index: usize, budget: &Budget| self.image(&grid, &plans, Modular { field: batch[index], budget });
            for (field, image) in batch.iter().zip(budget.map(batch.len(), image)?) {
                match image {
                    Image::Quotient(values) => crt.push(*field, values, budget)?,
                    Image::Remainder => return Ok(None),
                    Image::Unlucky => {}
                }
            }
        }
        let mut integers = crt.integers(budget)?.into_iter();
        let coefficient = |_| grid.polynomial(&parameters, integers.by_ref().take(grid.len()), budget);
        let quotient = Poly::new(dividend.variable().unwrap_or(0), (0..steps).map(coefficient).collect::<Result<_>>()?);
        let own = quotient.degrees();
        let sums = parameters.iter().zip(self.degrees(divisor)).map(|(&v, degree)| degree + own.get(v).unwrap_or(&0));
        let fits = sums.zip(self.degrees(dividend)).all(|(sum, degree)| sum <= degree)
            && quotient.total_degree() + divisor.total_degree() <= dividend.total_degree();
        Ok(fits.then_some(quotient))
    }

    fn image(&self, grid: &Grid, plans: &[Plan; 2], ring: Modular) -> Result<Image> {
        let (field, mut random) = (ring.field, Random::new(ring.field.prime));
        let origin: Vec<u64> = self.parameters().iter().map(|_| random.below(field.prime)).collect();
        let steps = self.dividend.degree() - self.divisor.degree() + 1;
        let (mut values, mut point, mut failure) = (vec![0; steps * grid.len()], 0, Image::Unlucky);
        let is_complete = grid.evaluate([&plans[0], &plans[1]], &origin, ring, |[dividend, divisor]| {
            let Some(inverse) = divisor.last().filter(|&&leading| leading != 0).map(|&lead| field.inverse(lead)) else {
                return Ok(false);
            };
            ring.scale(divisor, inverse);
            let (quotient, remainder) = ring.divide(std::mem::take(dividend), divisor)?;
            if !remainder.is_empty() {
                failure = Image::Remainder;
                return Ok(false);
            }
            for (exponent, &value) in quotient.iter().enumerate() {
                values[exponent * grid.len() + point] = field.mul(value, inverse);
            }
            point += 1;
            Ok(true)
        })?;
        if !is_complete {
            return Ok(failure);
        }
        grid.interpolate(&mut values, &origin, ring)?;
        Ok(Image::Quotient(values))
    }
}
