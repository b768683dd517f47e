//! Greatest common divisors and contents.

use super::Poly;
use super::grid::{Grid, Plan, parameters};
use super::modular::Modular;
use crate::arith::{Crt, Field, Random, large_fields};
use crate::budget::{Budget, deep};
use crate::error::{Error, Result};

/// Images that take less work are found one at a time.
const WORTH_SHARING: f64 = 200_000.0;

/// The gcd over the integers, with a positive leading sign.
pub fn gcd(f: &Poly, g: &Poly, budget: &Budget) -> Result<Poly> {
    let (f, g) = if (f.variable(), f.degree()) < (g.variable(), g.degree()) { (g, f) } else { (f, g) };
    match g {
        _ if g.is_zero() || f == g => Ok(f.copy(budget)?.positive()),
        _ if f.is_zero() => Ok(g.copy(budget)?.positive()),
        Poly::Constant(value) => Ok(Poly::Constant(f.integer_content(value.clone(), budget)?)),
        Poly::Dense(..) if f.variable() > g.variable() => gcd_of_all(f.coefficients().iter().chain([g]), budget),
        Poly::Dense(main, _) => deep(|| Pair::new(f, g, *main, budget)?.gcd(budget)),
    }
}

fn gcd_of_all<'a>(polys: impl Iterator<Item = &'a Poly>, budget: &Budget) -> Result<Poly> {
    let mut polys: Vec<&Poly> = polys.filter(|poly| !poly.is_zero()).collect();
    polys.sort_by_cached_key(|poly| (poly.term_count(), poly.variable()));
    let mut common = Poly::ZERO;
    for poly in polys {
        if common.variable().is_none() || poly.try_divide(&common, budget)?.is_none() {
            common = gcd(&common, poly, budget)?;
        }
    }
    Ok(common)
}

impl Poly {
    /// The gcd of the coefficients in the main variable.
    pub fn content(&self, budget: &Budget) -> Result<Self> {
        gcd_of_all(self.coefficients().iter(), budget)
    }

    pub fn primitive_part(&self, budget: &Budget) -> Result<Self> {
        Ok(self.divide(&self.content(budget)?, budget)?.positive())
    }
}

/// Two polynomials with the same main variable, `g` of no higher degree than `f`.
struct Pair<'a> {
    f: &'a Poly,
    g: &'a Poly,
    main: usize,
    parameters: Vec<usize>,
    plans: [Plan<'a>; 2],
}

impl<'a> Pair<'a> {
    fn new(f: &'a Poly, g: &'a Poly, main: usize, budget: &Budget) -> Result<Self> {
        let parameters = parameters(f, g, main);
        Ok(Self { f, g, main, plans: Plan::pair(f, g, &parameters, budget)?, parameters })
    }

    fn gcd(&self, budget: &Budget) -> Result<Poly> {
        let content = gcd_of_all(self.f.coefficients().iter().chain(self.g.coefficients()), budget)?;
        let mut fields = large_fields();
        let point = Grid::new(vec![0; self.parameters.len()], 0, budget)?;
        let (one, mut scale, mut tries) = (Poly::constant(1), None, 0);
        loop {
            let ring = Modular { field: fields.next().ok_or_else(|| Error::internal("out of primes"))?, budget };
            // An image at which the degrees hold has a gcd of at least the true degree.
            let unscaled = Plan::new(&one, &self.parameters, budget)?;
            let Some(image) = self.image(&point, &unscaled, None, ring)? else { continue };
            let degree = image.len() - 1;
            let candidate = match degree {
                0 => return Ok(content),
                _ if degree == self.g.degree() => Some(self.g.copy(budget)?),
                _ => {
                    if scale.is_none() {
                        scale = Some(gcd(self.f.leading(), self.g.leading(), budget)?);
                    }
                    tries += 1;
                    self.interpolate(degree, scale.as_ref().unwrap_or(&one), tries, &mut fields, budget)?
                }
            };
            // A common divisor of at least the true degree is the gcd.
            if let Some(candidate) = candidate.map(|multiple| multiple.primitive_part(budget)).transpose()?
                && self.g.try_divide(&candidate, budget)?.is_some()
                && self.f.try_divide(&candidate, budget)?.is_some()
                && candidate.degree() == degree
            {
                return candidate.mul(&content, budget);
            }
        }
    }

    /// Brown's dense method. Proposes the multiple of the gcd whose leading coefficient is `scale`.
    fn interpolate(
        &self,
        degree: usize,
        scale: &Poly,
        least_primes: usize,
        fields: &mut impl Iterator<Item = Field>,
        budget: &Budget,
    ) -> Result<Option<Poly>> {
        let axes = self.parameters.len();
        let scale = Plan::new(scale, &self.parameters, budget)?;
        let (f_degrees, g_degrees) = (self.f.degrees(), self.g.degrees());
        let mut bounds: Vec<usize> = self.parameters.iter().map(|&v| f_degrees[v].min(g_degrees[v])).collect();
        let total = self.f.total_degree().min(self.g.total_degree());
        for (axis, field) in (0..axes).filter(|_| axes > 1).zip(&mut *fields) {
            let ring = Modular { field, budget };
            let line = Grid::new((0..axes).map(|a| if a == axis { bounds[a] } else { 0 }).collect(), total, budget)?;
            let Some(image) = self.image(&line, &scale, Some(degree), ring)? else { return Ok(None) };
            bounds[axis] = image.chunks(line.len()).filter_map(|c| c.iter().rposition(|&x| x != 0)).max().unwrap_or(0);
        }
        let work = Grid::size(&bounds, total) * (200 + 3 * self.f.degree() * self.g.degree()) as f64;
        if axes > 3
            && let Some(multiple) = budget.attempt(work as u64, || self.by_remainders(budget))?
        {
            return Ok(Some(multiple));
        }
        let (grid, mut crt) = (Grid::new(bounds, total, budget)?, Crt::default());
        budget.reserve(grid.len(), 16 * (degree + 1))?;
        // Wrong bounds give images that never settle; no factor has coefficients as long as this.
        let most_bits = 2 * self.g.height_bits() as usize + 4 * g_degrees.iter().sum::<usize>() + 256;
        while crt.len() < most_bits / 57 + least_primes {
            // Batches stay small beside the primes so far, since the images after the last that is needed are wasted.
            let count = if work < WORTH_SHARING || crt.len() < 8 { 1 } else { 2 * (1 + crt.len() / 32) };
            let batch: Vec<Field> = fields.take(count).collect();
            let images = budget.map(count, |index, budget| {
                self.image(&grid, &scale, Some(degree), Modular { field: batch[index], budget })
            })?;
            for (field, image) in batch.into_iter().zip(images) {
                let Some(image) = image else { return Ok(None) };
                crt.push(field, image, budget)?;
            }
            if crt.len() >= least_primes && crt.has_settled() {
                let mut integers = crt.integers(budget)?.into_iter();
                let coefficient = |_| grid.polynomial(&self.parameters, integers.by_ref().take(grid.len()), budget);
                return Ok(Some(Poly::new(self.main, (0..=degree).map(coefficient).collect::<Result<_>>()?)));
            }
        }
        Ok(None)
    }

    /// The coefficients of `scale` times the monic gcd, each interpolated on the grid. `None` if a leading coefficient
    /// vanishes or the gcd has another degree than the expected one.
    fn image(&self, grid: &Grid, scale: &Plan, degree: Option<usize>, ring: Modular) -> Result<Option<Vec<u64>>> {
        let (field, mut random) = (ring.field, Random::new(ring.field.prime));
        let origin: Vec<u64> = self.parameters.iter().map(|_| random.below(field.prime)).collect();
        let (mut gcds, mut scales, mut leading) = (Vec::new(), Vec::new(), Vec::new());
        let complete = grid.evaluate([&self.plans[0], &self.plans[1], scale], &origin, ring, |[a, b, scale]| {
            if a.last() == Some(&0) || b.last() == Some(&0) {
                return Ok(false);
            }
            let common = ring.any_gcd(a.clone(), b.clone())?;
            scales.push(scale[0]);
            leading.extend(common.last());
            gcds.extend_from_slice(&common);
            Ok(degree.is_none_or(|degree| common.len() == degree + 1))
        })?;
        let Some(degree) = degree.filter(|_| complete) else { return Ok(complete.then_some(gcds)) };
        field.invert_all(&mut leading);
        let mut values = vec![0; gcds.len()];
        for (point, common) in gcds.chunks(degree + 1).enumerate() {
            let factor = field.mul(scales[point], leading[point]);
            common.iter().enumerate().for_each(|(i, &c)| values[i * grid.len() + point] = field.mul(c, factor));
        }
        grid.interpolate(&mut values, &origin, ring)?;
        Ok(Some(values))
    }

    /// The primitive remainder sequence, for sparse polynomials in many variables.
    fn by_remainders(&self, budget: &Budget) -> Result<Poly> {
        let (mut a, mut b) = (self.f.copy(budget)?, self.g.primitive_part(budget)?);
        loop {
            let remainder = a.pseudo_remainder(&b, a.degree() - b.degree() + 1, budget)?;
            if remainder.variable() != Some(self.main) {
                return Ok(if remainder.is_zero() { b } else { Poly::constant(1) });
            }
            (a, b) = (b, remainder.primitive_part(budget)?);
        }
    }
}
