//! Conjugate points, as rational functions of one root (Rouillier's rational univariate representation, 1999).

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::arith::{Crt, Field, integer, large_fields};
use crate::budget::{Budget, Memo};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::poly::ideal::equations::norm_bits;
use crate::poly::modular::Modular;

/// The points whose coordinates are `numerators[i](t) / denominator(t)`, for the roots `t` of `eliminant`.
pub struct Component {
    /// Irreducible, with no content.
    pub eliminant: Vec<BigInt>,
    /// One for each of the levels.
    pub numerators: Vec<Vec<BigInt>>,
    /// A multiple of the eliminant's derivative.
    pub denominator: Vec<BigInt>,
    pub levels: Vec<usize>,
    /// Bounds the sum of the points' heights.
    pub(super) height_bits: u64,
    /// By level. There is at most one for each, so questions may add them to a finished decomposition.
    pub(super) minimal: Memo<usize, Arc<Poly>>,
}

fn norm(poly: &[BigInt]) -> BigInt {
    poly.iter().map(Signed::abs).sum()
}

/// A component modulo one prime.
struct Image<'a> {
    ring: Modular<'a>,
    /// Monic.
    eliminant: Vec<u64>,
    levels: &'a [usize],
    numerators: Vec<Vec<u64>>,
    /// The powers of the denominator so far, from the zeroth.
    powers: Vec<Vec<u64>>,
}

/// A polynomial in `t` over this power of the denominator.
struct Value {
    numerator: Vec<u64>,
    power: usize,
}

impl Image<'_> {
    fn raise(&mut self, value: &mut Value, power: usize) -> Result<()> {
        let extra = power - value.power;
        while self.powers.len() <= extra {
            self.powers.push(self.ring.mul(&self.powers[self.powers.len() - 1], &self.powers[1])?);
        }
        if extra > 0 {
            *value = Value { numerator: self.ring.mul(&value.numerator, &self.powers[extra])?, power };
        }
        Ok(())
    }

    /// Substitutes by Horner's rule. The power is the total degree.
    fn value(&mut self, poly: &Poly) -> Result<Value> {
        let (level, coefficients) = match poly {
            Poly::Constant(value) => {
                return Ok(Value { numerator: self.ring.image(std::slice::from_ref(value)), power: 0 });
            }
            Poly::Dense(level, coefficients) => (level, coefficients),
        };
        let variable = self.levels.partition_point(|own| own < level);
        let mut sum = self.value(poly.leading())?;
        for coefficient in coefficients.iter().rev().skip(1) {
            sum = Value { numerator: self.ring.mul(&sum.numerator, &self.numerators[variable])?, power: sum.power + 1 };
            if !coefficient.is_zero() {
                let mut term = self.value(coefficient)?;
                let power = sum.power.max(term.power);
                self.raise(&mut sum, power)?;
                self.raise(&mut term, power)?;
                self.ring.add(&mut sum.numerator, &term.numerator);
            }
        }
        Ok(sum)
    }

    /// The sums of the first `count` powers of the eliminant's roots.
    fn root_power_sums(&self, count: usize) -> Result<Vec<u64>> {
        // They are the coefficients of the derivative over the eliminant, at infinity.
        let shifted = [vec![0; count], self.ring.derivative(&self.eliminant)].concat();
        let (mut sums, _) = self.ring.divide(shifted, &self.eliminant)?;
        sums.reverse();
        Ok(sums)
    }

    /// Of one coordinate, from the traces of its powers, by baby and giant steps. `None` if the prime divides the
    /// denominator at some point.
    fn minimal_polynomial(&self, variable: usize) -> Result<Option<Vec<u64>>> {
        let (ring, modulus, degree) = (self.ring, &self.eliminant, self.eliminant.len() - 1);
        let Some(inverse) = ring.inverse_mod(&self.powers[1], modulus)? else { return Ok(None) };
        let coordinate = ring.mul_mod(&self.numerators[variable], &inverse, modulus)?;
        let (mut babies, mut stride) = (Vec::new(), vec![ring.field.one]);
        for _ in 0..=degree.isqrt() {
            let next = ring.mul_mod(&stride, &coordinate, modulus)?;
            babies.push(std::mem::replace(&mut stride, next));
        }
        let (root_sums, mut giant, mut traces) = (self.root_power_sums(2 * degree)?, vec![ring.field.one], Vec::new());
        while traces.len() <= degree {
            ring.budget.spend(degree * (degree + babies.len()))?;
            let weights: Vec<u64> = (0..degree).map(|shift| ring.field.dot(&giant, &root_sums[shift..])).collect();
            traces.extend(babies.iter().map(|baby| ring.field.dot(baby, &weights)));
            giant = ring.mul_mod(&giant, &stride, modulus)?;
        }
        let characteristic = ring.with_power_sums(&traces[..=degree])?;
        let repeated = ring.gcd(characteristic.clone(), ring.derivative(&characteristic))?;
        Ok(Some(ring.divide(characteristic, &repeated)?.0))
    }
}

impl Component {
    pub fn degree(&self) -> usize {
        self.eliminant.len() - 1
    }

    /// With only the coordinates that `is_used`. `None` if the prime lowers the eliminant's degree.
    fn image<'a>(&'a self, ring: Modular<'a>, is_used: impl Fn(usize) -> bool) -> Result<Option<Image<'a>>> {
        let image = |poly: &[BigInt]| {
            ring.budget.spend(poly.iter().map(|value| 5 + 6 * integer::words(value)).sum())?;
            Ok::<_, Error>(ring.image(poly))
        };
        let eliminant = image(&self.eliminant)?;
        if eliminant.len() < self.eliminant.len() {
            return Ok(None);
        }
        let coordinates = self.levels.iter().zip(&self.numerators);
        let numerators = coordinates.map(|(&level, poly)| if is_used(level) { image(poly) } else { Ok(Vec::new()) });
        Ok(Some(Image {
            ring,
            eliminant: ring.monic(eliminant),
            levels: &self.levels,
            numerators: numerators.collect::<Result<_>>()?,
            powers: vec![vec![ring.field.one], image(&self.denominator)?],
        }))
    }

    /// Whether polynomials in the component's levels all vanish at its points.
    ///
    /// Each, with the denominators cleared, must be the eliminant times a quotient. That identity is found modulo primes,
    /// and holds over the integers once their product outweighs both sides.
    pub fn satisfies(&self, polys: &[Poly], budget: &Budget) -> Result<bool> {
        let longest =
            self.numerators.iter().chain([&self.denominator]).map(|poly| norm(poly).bits()).max().unwrap_or(0);
        let value_bits = |poly: &Poly| norm_bits(poly) as u64 + 1 + longest * poly.total_degree() as u64;
        let mut open: Vec<(&Poly, Crt)> = polys.iter().map(|poly| (poly, Crt::default())).collect();
        let (mut fields, mut bits) = (large_fields(), 0);
        while let Some(needed) = open.iter().map(|(poly, _)| value_bits(poly) + 2).min() {
            // The first prime comes alone, since it almost always shows a polynomial that does not vanish.
            let count = if bits == 0 { 1 } else { needed.saturating_sub(bits).div_ceil(57).clamp(1, 64) };
            let batch: Vec<Field> = fields.by_ref().take(count as usize).collect();
            let open_polys: Vec<&Poly> = open.iter().map(|&(poly, _)| poly).collect();
            let divisions = budget.map(batch.len(), |index, budget| {
                self.divisions(&open_polys, Modular { field: batch[index], budget })
            })?;
            for (field, divisions) in batch.into_iter().zip(divisions).filter(|(_, own)| !own.is_empty()) {
                for ((_, crt), quotient) in open.iter_mut().zip(divisions) {
                    let Some(quotient) = quotient else { return Ok(false) };
                    crt.push(field, quotient, budget)?;
                }
                bits += 57;
            }
            for index in (0..open.len()).rev() {
                let (poly, crt) = &open[index];
                if value_bits(poly) + 2 <= bits && crt.norm_bits() + norm(&self.eliminant).bits() + 2 <= bits {
                    open.remove(index);
                }
            }
        }
        Ok(true)
    }

    /// Each polynomial's quotient, or `None` if there is a remainder. Empty for an unlucky prime.
    fn divisions(&self, polys: &[&Poly], ring: Modular) -> Result<Vec<Option<Vec<u64>>>> {
        let used: Vec<usize> = polys.iter().flat_map(|poly| poly.variables()).collect();
        let Some(mut image) = self.image(ring, |level| used.contains(&level))? else { return Ok(Vec::new()) };
        let inverse = ring.field.inverse(ring.field.image(&self.eliminant[self.degree()]));
        let divide = |poly: &&Poly| {
            let Value { numerator, power } = image.value(poly)?;
            let (mut quotient, remainder) = ring.divide(numerator, &image.eliminant)?;
            ring.scale(&mut quotient, inverse);
            quotient.resize(power * self.degree(), 0);
            Ok(remainder.is_empty().then_some(quotient))
        };
        polys.iter().map(divide).collect()
    }

    /// Of the coordinate at a level.
    pub fn minimal_polynomial(&self, level: usize, budget: &Budget) -> Result<Arc<Poly>> {
        self.minimal.get_or_compute(&level, budget, || self.lift_minimal_polynomial(level, budget).map(Arc::new))
    }

    /// The guess `q` vanishes at the coordinate `x` modulo each prime. If `q(x)` were not zero its height would be at least the logarithm
    /// of their product, and it is at most `deg(q) h(x) + log |q|`. No prime shows a higher degree than the true one.
    fn lift_minimal_polynomial(&self, level: usize, budget: &Budget) -> Result<Poly> {
        let variable = self.levels.partition_point(|&own| own < level);
        let coordinate_bits = self.height_bits.div_ceil(self.degree() as u64);
        let (mut crt, mut length, mut fields) = (Crt::default(), 0, large_fields());
        let mut guess: Option<Vec<BigInt>> = None;
        loop {
            let bits = 57 * crt.len() as u64;
            let needed = guess.as_ref().map(|guess| length as u64 * coordinate_bits + norm(guess).bits() + 1);
            if let Some(guess) = guess.as_ref().filter(|_| needed <= Some(bits)) {
                return Poly::univariate(level, guess.clone()).primitive_part(budget);
            }
            let count = needed.map_or(1 + crt.len() as u64 / 3, |needed| (needed - bits).div_ceil(57));
            let batch: Vec<Field> = fields.by_ref().take(count.min(1024) as usize).collect();
            let images = budget.map(batch.len(), |index, budget| {
                let image = self.image(Modular { field: batch[index], budget }, |own| own == level)?;
                image.map_or(Ok(None), |image| image.minimal_polynomial(variable))
            })?;
            for (field, image) in batch.into_iter().zip(images).filter_map(|(field, image)| Some((field, image?))) {
                if image.len() > length {
                    (crt, length) = (Crt::default(), image.len());
                }
                if image.len() == length {
                    crt.push(field, image, budget)?;
                }
            }
            if length > 0 {
                guess = crt.fractions(0..length, budget)?.map(|found| found.numerators);
            }
        }
    }
}
