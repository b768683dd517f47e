//! Multivariate Hensel lifting of one factor, modulo word-size primes.
//!
//! With the point moved to the origin, the parts of total degree 1, 2, ... in the parameters follow in turn from a
//! linear equation. Both factors are given the whole leading coefficient, so that the solution is unique and integral.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use crate::arith::{Crt, Rational, large_fields};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::modular::Modular;
use crate::poly::sparse::monomial_product;
use crate::poly::{Monomial, Poly, ScaledMonomial};

/// The terms of one total degree in the parameters, each with a polynomial in the main variable.
type Layer = Vec<(Monomial, Vec<u64>)>;

/// The factor whose value at the point is a multiple of `image`, and its cofactor, if there is such a factor.
pub fn lift(poly: &Poly, point: &[i64], image: &[BigInt], budget: &Budget) -> Result<Option<(Poly, Poly)>> {
    let main = point.len();
    let shifted = poly.shifted(point, budget)?;
    let (leading, target) = (shifted.leading(), shifted.mul(shifted.leading(), budget)?);
    let origin = vec![Some(Rational::from(BigInt::ZERO)); main];
    let degree = image.len() - 1;
    // Mignotte's bound for a factor of the target; past it, images that have not settled never will.
    let most_bits = target.height_bits() as usize + 2 * target.degrees().iter().sum::<usize>() + 200;
    let mut images: Vec<(Modular, Vec<Layer>)> = Vec::new();
    for field in large_fields() {
        let ring = Modular { field, budget };
        let start = leading.specialise(&origin, budget)?.as_constant().map_or(0, |value| field.image(value));
        if start == 0 {
            continue;
        }
        let factor = ring.monic(ring.image(image));
        let target = layers(&target, main, ring)?;
        let cofactor = ring.monic(ring.divide(target[0][0].1.clone(), &factor)?.0);
        let Some(inverse) = ring.inverse_mod(&cofactor, &factor)? else { continue };
        let lifting = Lifting { ring, factor, cofactor, inverse, start };
        let Some(lifted) = lifting.run(target, &layers(leading, main, ring)?)? else { return Ok(None) };
        images.push((ring, lifted));
        if let Some(terms) = combine(&images, main, degree, budget)? {
            let back: Vec<i64> = point.iter().map(|offset| -offset).collect();
            let factor = Poly::from_terms(terms, budget)?.shifted(&back, budget)?.primitive_part(budget)?;
            if let Some(cofactor) = poly.try_divide(&factor, budget)? {
                return Ok(Some((factor, cofactor)));
            }
        }
        if images.len() * 57 > most_bits {
            break;
        }
    }
    Ok(None)
}

fn layers(poly: &Poly, main: usize, ring: Modular) -> Result<Vec<Layer>> {
    let mut columns: BTreeMap<Monomial, Vec<u64>> = BTreeMap::new();
    for (exponent, coefficient) in poly.coefficients_in(main).iter().enumerate() {
        ring.budget.spend(200 * coefficient.term_count())?;
        coefficient.for_each_term(&mut |monomial, value| {
            let image = ring.field.image(value);
            if image != 0 {
                let column = columns.entry(monomial.clone()).or_default();
                column.resize(exponent, 0);
                column.push(image);
            }
        });
    }
    let mut layers: Vec<Layer> = Vec::new();
    for (monomial, column) in columns {
        let degree = monomial.iter().map(|power| power.1 as usize).sum::<usize>();
        layers.resize(layers.len().max(degree + 1), Layer::new());
        layers[degree].push((monomial, column));
    }
    Ok(layers)
}

/// The factorisation at the origin.
struct Lifting<'a> {
    ring: Modular<'a>,
    /// Monic.
    factor: Vec<u64>,
    /// Monic.
    cofactor: Vec<u64>,
    /// Of the cofactor, modulo the factor.
    inverse: Vec<u64>,
    /// The leading coefficient at the origin.
    start: u64,
}

impl Lifting<'_> {
    /// The layers of the factor, unless the lifted series are no polynomials.
    fn run(&self, target: Vec<Layer>, leading: &[Layer]) -> Result<Option<Vec<Layer>>> {
        let (ring, total) = (self.ring, target.len() - 1);
        let scaled = |poly: &[u64], by: u64| poly.iter().map(|&c| ring.field.mul(c, by)).collect::<Vec<u64>>();
        let [mut g, mut h] =
            [&self.factor, &self.cofactor].map(|poly| vec![vec![(Monomial::new(), scaled(poly, self.start))]]);
        let (mut g_degree, mut h_degree, inverse_start) = (0, 0, ring.field.inverse(self.start));
        for (degree, layer) in target.into_iter().enumerate().skip(1) {
            let mut errors: FxHashMap<Monomial, Vec<u64>> = layer.into_iter().collect();
            for (left, right) in (1..degree).map(|i| (&g[i], &h[degree - i])) {
                for ((a, x), (b, y)) in left.iter().flat_map(|term| right.iter().map(move |other| (term, other))) {
                    ring.budget.spend(50)?;
                    ring.subtract_product(errors.entry(monomial_product(a, b)).or_default(), x, y)?;
                }
            }
            let imposed: FxHashMap<&Monomial, u64> =
                leading.get(degree).into_iter().flatten().map(|(m, c)| (m, c[0])).collect();
            let (mut g_layer, mut h_layer) = (Layer::new(), Layer::new());
            for (monomial, error) in errors.into_iter().filter(|(_, error)| !error.is_empty()) {
                // Solve sigma * cofactor + tau * factor = error / start, with the top coefficient of sigma given.
                let mut error = scaled(&error, inverse_start);
                let mut sigma =
                    ring.mul_mod(&ring.remainder(error.clone(), &self.factor)?, &self.inverse, &self.factor)?;
                if let Some(&top) = imposed.get(&monomial) {
                    ring.subtract(&mut sigma, &scaled(&self.factor, ring.field.neg(top)));
                }
                ring.subtract_product(&mut error, &sigma, &self.cofactor)?;
                let tau = ring.divide(error, &self.factor)?.0;
                g_layer.extend((!sigma.is_empty()).then(|| (monomial.clone(), sigma)));
                h_layer.extend((!tau.is_empty()).then_some((monomial, tau)));
            }
            g_degree = if g_layer.is_empty() { g_degree } else { degree };
            h_degree = if h_layer.is_empty() { h_degree } else { degree };
            if g_degree + h_degree > total {
                return Ok(None);
            }
            g.push(g_layer);
            h.push(h_layer);
        }
        Ok(Some(g))
    }
}

/// The integer terms with the given images, once these have settled.
fn combine(
    images: &[(Modular, Vec<Layer>)],
    main: usize,
    degree: usize,
    budget: &Budget,
) -> Result<Option<Vec<ScaledMonomial>>> {
    // Each try starts afresh, so tries come at widening intervals.
    if images.len() > 4 && !images.len().is_multiple_of(images.len().next_power_of_two() / 4) {
        return Ok(None);
    }
    let mut slots: BTreeMap<&Monomial, usize> = BTreeMap::new();
    for (monomial, _) in images.iter().flat_map(|(_, layers)| layers.iter().flatten()) {
        let next = slots.len() * (degree + 1);
        slots.entry(monomial).or_insert(next);
    }
    let mut crt = Crt::default();
    for (ring, layers) in images {
        let mut values = vec![0; slots.len() * (degree + 1)];
        for (monomial, column) in layers.iter().flatten() {
            values[slots[monomial]..][..column.len()].copy_from_slice(column);
        }
        crt.push(ring.field, values, budget)?;
    }
    if !crt.has_settled() {
        return Ok(None);
    }
    let (mut integers, mut terms) = (crt.integers(budget)?, Vec::new());
    for (monomial, slot) in slots {
        for (exponent, value) in
            integers[slot..=slot + degree].iter_mut().enumerate().filter(|(_, value)| !value.is_zero())
        {
            let power = (exponent > 0).then_some((main as u32, exponent as u32));
            terms.push((power.into_iter().chain(monomial.iter().copied()).collect(), std::mem::take(value)));
        }
    }
    Ok(Some(terms))
}
