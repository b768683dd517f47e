//! Evaluation and interpolation over a prime field, on a grid of points.
//!
//! The grid has one point for each monomial within bounds on every degree and on the total degree. That set is closed
//! downwards, so Newton interpolation works on it one axis at a time.

use num_bigint::BigInt;
use num_traits::Zero;

use super::modular::Modular;
use super::{Monomial, Poly, ScaledMonomial};
use crate::budget::Budget;
use crate::error::Result;

/// The variables below `main` that occur in either polynomial, ascending.
pub fn parameters(f: &Poly, g: &Poly, main: usize) -> Vec<usize> {
    let (f, g) = (f.degrees(), g.degrees());
    (0..main).filter(|&v| f.get(v).max(g.get(v)) > Some(&0)).collect()
}

/// A polynomial laid out for substituting its parameters one at a time, lowest first.
pub struct Plan<'a> {
    integers: Vec<&'a BigInt>,
    stages: Vec<Stage>,
    /// The exponent of the main variable for each value that the last stage leaves.
    exponents: Vec<usize>,
    degree: usize,
}

/// Substituting one variable sums runs of terms that differ only in its exponent.
#[derive(Default)]
struct Stage {
    exponents: Vec<u32>,
    run_ends: Vec<usize>,
    degree: usize,
}

impl<'a> Plan<'a> {
    pub fn new(poly: &'a Poly, parameters: &[usize], budget: &Budget) -> Result<Self> {
        let (mut integers, mut monomials) = (Vec::new(), Vec::new());
        poly.try_for_each_term(|monomial, value| {
            integers.push(value);
            monomials.push(monomial.clone());
            budget.spend(10 + monomial.len())
        })?;
        let mut stages = Vec::new();
        for &variable in parameters {
            budget.spend(50 + 10 * monomials.len())?;
            let mut stage = Stage::default();
            for monomial in &mut monomials {
                let exponent = monomial.last().filter(|power| power.0 as usize == variable).map_or(0, |power| power.1);
                monomial.truncate(monomial.len() - usize::from(exponent > 0));
                stage.exponents.push(exponent);
                stage.degree = stage.degree.max(exponent as usize);
            }
            let ends = (1..=monomials.len()).filter(|&end| monomials.get(end) != monomials.get(end - 1));
            stage.run_ends = ends.collect();
            monomials.dedup();
            stages.push(stage);
        }
        let exponents: Vec<usize> = monomials.iter().map(|m| m.first().map_or(0, |power| power.1 as usize)).collect();
        Ok(Self { integers, stages, degree: exponents.last().copied().unwrap_or(0), exponents })
    }

    pub fn pair(f: &'a Poly, g: &'a Poly, parameters: &[usize], budget: &Budget) -> Result<[Self; 2]> {
        Ok([Self::new(f, parameters, budget)?, Self::new(g, parameters, budget)?])
    }

    /// One buffer of values for each stage, the first of them filled.
    fn buffers(&self, ring: Modular) -> Result<Vec<Vec<u64>>> {
        let mut buffers = vec![Vec::new(); self.stages.len() + 1];
        for value in &self.integers {
            ring.budget.spend(8 * crate::arith::integer::words(value))?;
            buffers[0].push(ring.field.image(value));
        }
        Ok(buffers)
    }

    fn substitute(&self, axis: usize, powers: &[u64], buffers: &mut [Vec<u64>], ring: Modular) -> Result<()> {
        let (stage, field) = (&self.stages[axis], ring.field);
        let (done, rest) = buffers.split_at_mut(axis + 1);
        let (values, sums) = (&done[axis], &mut rest[0]);
        sums.clear();
        let mut start = 0;
        for &end in &stage.run_ends {
            let (values, exponents) = (&values[start..end], &stage.exponents[start..end]);
            sums.push(values.chunks(64).zip(exponents.chunks(64)).fold(0, |total, (values, exponents)| {
                let products =
                    values.iter().zip(exponents).map(|(&v, &e)| u128::from(v) * u128::from(powers[e as usize]));
                field.add(total, field.reduce(products.sum()))
            }));
            start = end;
        }
        ring.budget.spend(20 + 2 * values.len())
    }
}

pub struct Grid {
    bounds: Vec<usize>,
    total: usize,
    /// The position of each point on each axis, with the points in lexicographic order.
    positions: Vec<u32>,
    /// For each axis, the point that follows each point along it, or 0.
    successors: Vec<Vec<u32>>,
    length: usize,
}

impl Grid {
    /// The number of points, roughly if it is huge.
    pub fn size(bounds: &[usize], total: usize) -> f64 {
        let total = total.min(bounds.iter().sum());
        if total > 10_000 || bounds.len() < 2 {
            return bounds.iter().map(|&bound| bound.min(total) as f64 + 1.0).product();
        }
        // ways[t]: the choices so far whose sum is at most t.
        let mut ways = vec![1.0f64; total + 1];
        for &bound in bounds {
            let mut window = 0.0;
            let slide = |t: usize| {
                window += ways[t] - if t > bound { ways[t - bound - 1] } else { 0.0 };
                window
            };
            ways = (0..=total).map(slide).collect();
        }
        if ways[total].is_nan() { f64::INFINITY } else { ways[total] }
    }

    pub fn new(bounds: Vec<usize>, total: usize, budget: &Budget) -> Result<Self> {
        let (axes, size) = (bounds.len(), Self::size(&bounds, total));
        budget.reserve(if size < 4e9 { size as usize } else { usize::MAX }, 24 + 8 * axes)?;
        let (mut positions, mut point, mut length) = (Vec::new(), vec![0u32; axes], 0);
        loop {
            budget.spend(10 * axes)?;
            positions.extend_from_slice(&point);
            length += 1;
            let sum_up_to = |axis: usize| point[..=axis].iter().sum::<u32>() as usize;
            let Some(axis) = (0..axes).rev().find(|&a| (point[a] as usize) < bounds[a] && sum_up_to(a) < total) else {
                break;
            };
            point[axis] += 1;
            point[axis + 1..].fill(0);
        }
        let mut successors = vec![vec![0; length]; axes];
        for (axis, successors) in successors.iter_mut().enumerate() {
            // A step along an axis keeps lexicographic order, so the points that have a successor and the points
            // that are one pair up in order.
            let at = |index: usize| &positions[index * axes..][..axes];
            let has_next =
                |&i: &usize| (at(i)[axis] as usize) < bounds[axis] && (at(i).iter().sum::<u32>() as usize) < total;
            for (from, to) in (0..length).filter(has_next).zip((0..length).filter(|&i| at(i)[axis] > 0)) {
                successors[from] = to as u32;
            }
            budget.spend(length * axes)?;
        }
        Ok(Self { bounds, total, positions, successors, length })
    }

    pub fn len(&self) -> usize {
        self.length
    }

    /// Calls `visit` with the univariate images of the plans at each point, until it returns `false`. Coordinate `a` of
    /// a point is `origin[a]` plus its position. Images keep their formal length, and may be used up.
    pub fn evaluate<const N: usize>(
        &self,
        plans: [&Plan; N],
        origin: &[u64],
        ring: Modular,
        mut visit: impl FnMut(&mut [Vec<u64>; N]) -> Result<bool>,
    ) -> Result<bool> {
        let (field, axes) = (ring.field, self.bounds.len());
        let mut buffers = plans.iter().map(|plan| plan.buffers(ring)).collect::<Result<Vec<_>>>()?;
        let (mut images, mut powers) = ([const { Vec::new() }; N], Vec::new());
        for index in 0..self.length {
            let point = &self.positions[index * axes..][..axes];
            for axis in point.iter().rposition(|&position| position > 0).unwrap_or(0)..axes {
                let value = field.add(origin[axis], field.element(point[axis].into()));
                powers.clear();
                powers.extend([field.one, value]);
                for exponent in 2..=plans.iter().map(|plan| plan.stages[axis].degree).max().unwrap_or(0) {
                    powers.push(field.mul(powers[exponent / 2], powers[exponent - exponent / 2]));
                }
                for (plan, buffers) in plans.iter().zip(&mut buffers) {
                    plan.substitute(axis, &powers, buffers, ring)?;
                }
            }
            for ((plan, buffers), image) in plans.iter().zip(&buffers).zip(&mut images) {
                image.clear();
                image.resize(plan.degree + 1, 0);
                plan.exponents.iter().zip(&buffers[axes]).for_each(|(&exponent, &value)| image[exponent] = value);
            }
            if !visit(&mut images)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Turns the values of polynomials at the points, one polynomial after another, into their coefficients.
    pub fn interpolate(&self, values: &mut [u64], origin: &[u64], ring: Modular) -> Result<()> {
        let field = ring.field;
        let longest = self.bounds.iter().copied().max().unwrap_or(0).min(self.total);
        let mut inverse_factorials = vec![field.one; longest + 1];
        for i in 1..=longest {
            inverse_factorials[i] = field.mul(inverse_factorials[i - 1], field.element(i as u64));
        }
        field.invert_all(&mut inverse_factorials);
        self.for_each_line(values, |_, line| {
            // Differences are written from the front, so the line is reversed to leave each in its place.
            line.reverse();
            for end in (1..line.len()).rev() {
                ring.budget.spend(end)?;
                (0..end).for_each(|i| line[i] = field.sub(line[i], line[i + 1]));
            }
            line.reverse();
            line.iter_mut().zip(&inverse_factorials).for_each(|(value, &scale)| *value = field.mul(*value, scale));
            Ok(())
        })?;
        self.for_each_line(values, |axis, line| {
            for start in (0..line.len() - 1).rev() {
                ring.budget.spend(2 * (line.len() - start))?;
                let node = field.add(origin[axis], field.element(start as u64));
                (start..line.len() - 1).for_each(|i| line[i] = field.sub(line[i], field.mul(node, line[i + 1])));
            }
            Ok(())
        })
    }

    fn for_each_line(&self, values: &mut [u64], mut change: impl FnMut(usize, &mut [u64]) -> Result<()>) -> Result<()> {
        let (mut line, axes) = (Vec::new(), self.bounds.len());
        for (axis, next) in self.successors.iter().enumerate() {
            for start in (0..self.length).filter(|&i| self.positions[i * axes + axis] == 0 && next[i] != 0) {
                let indices = std::iter::successors(Some(start), |&i| (next[i] != 0).then_some(next[i] as usize));
                for values in values.chunks_mut(self.length) {
                    line.clear();
                    line.extend(indices.clone().map(|i| values[i]));
                    change(axis, &mut line)?;
                    indices.clone().zip(&line).for_each(|(i, &value)| values[i] = value);
                }
            }
        }
        Ok(())
    }

    /// The polynomial in `parameters` with one coefficient for each point.
    pub fn polynomial(
        &self,
        parameters: &[usize],
        integers: impl Iterator<Item = BigInt>,
        budget: &Budget,
    ) -> Result<Poly> {
        let axes = parameters.len();
        let monomial = |index: usize| -> Monomial {
            let powers = parameters.iter().zip(&self.positions[index * axes..][..axes]).rev();
            powers
                .filter(|(_, exponent)| **exponent > 0)
                .map(|(&variable, &exponent)| (variable as u32, exponent))
                .collect()
        };
        let terms: Vec<ScaledMonomial> =
            integers.enumerate().filter(|(_, c)| !c.is_zero()).map(|(i, c)| (monomial(i), c)).collect();
        Poly::from_terms(terms, budget)
    }
}
