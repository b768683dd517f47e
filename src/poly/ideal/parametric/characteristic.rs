//! Characteristic polynomials of multiplication, by interpolation modulo primes to rigorous bounds.
//!
//! An operator is `N / D`, with the denominators of its columns in the diagonal matrix `D`. Its characteristic polynomial
//! is taken as `det(T D - N)`, and Hadamard's bound holds for that and for its cofactors.

use super::algebra::{Algebra, Element, Operator};
use crate::arith::{Crt, Field, Random, large_fields};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::grid::{Grid, Plan};
use crate::poly::ideal::equations::{Equations, norm_bits};
use crate::poly::modular::Modular;
use crate::poly::{Poly, gcd};

/// Polynomials in `T`, constant term first. The product and the sums run over the points `p` of a fibre.
pub struct Characteristic {
    /// A multiple of the product of `T - g(p)`, which vanishes only where a leading coefficient does.
    pub product: Vec<Poly>,
    pub weighted: Vec<Weighted>,
}

/// For a coordinate `x`: `scale` times the sum of `x(p) * product / (T - g(p))`.
pub struct Weighted {
    pub sum: Vec<Poly>,
    pub scale: Poly,
}

/// Bounds on a polynomial in the parameters.
#[derive(Clone)]
struct Size {
    degrees: Vec<usize>,
    /// May be negative for one entry, since it includes a share of the monomials' degrees, which cancel in a determinant.
    total_degree: isize,
    bits: f64,
}

impl Size {
    /// The largest entry of a column, for degrees, and their sum for bits.
    fn of_column(column: &Element, position: usize, algebra: &Algebra, parameters: &[usize]) -> Self {
        Self::of_entries(&column.numerators, &column.denominator, position, algebra, parameters)
    }

    fn of_entries(
        numerators: &[(usize, Poly)],
        denominator: &Poly,
        position: usize,
        algebra: &Algebra,
        parameters: &[usize],
    ) -> Self {
        let mut size = Self { degrees: vec![0; parameters.len()], total_degree: 0, bits: 0.0 };
        let entries = numerators.iter().map(|(row, entry)| (*row, entry));
        for (row, entry) in entries.chain([(position, denominator)]) {
            let own = entry.degrees();
            for (degree, &level) in size.degrees.iter_mut().zip(parameters) {
                *degree = own.get(level).copied().unwrap_or(0).max(*degree);
            }
            let shifted = (entry.total_degree() + algebra.degrees[row]) as isize - algebra.degrees[position] as isize;
            size.total_degree = size.total_degree.max(shifted);
            size.bits = size.bits.max(norm_bits(entry));
        }
        size.bits += f64::from((numerators.len() + 1).next_power_of_two().ilog2());
        size
    }

    fn times(self, other: Self) -> Self {
        let degrees = self.degrees.iter().zip(other.degrees).map(|(a, b)| a + b).collect();
        Self { degrees, total_degree: self.total_degree + other.total_degree, bits: self.bits + other.bits }
    }

    fn max(self, other: Self) -> Self {
        let degrees = self.degrees.iter().zip(other.degrees).map(|(&a, b)| a.max(b)).collect();
        Self { degrees, total_degree: self.total_degree.max(other.total_degree), bits: self.bits.max(other.bits) }
    }
}

/// A column at one point modulo a prime: the element that tells its rows, and its entries there.
type Column<'a> = (&'a Element, Vec<u64>);

struct Job<'a> {
    algebra: &'a Algebra,
    operator: &'a Operator,
    /// The variables whose weighted sums are wanted, each with its scale.
    weights: Vec<(usize, Poly)>,
    parameters: Vec<usize>,
}

fn entries(operator: &Operator) -> impl Iterator<Item = &Poly> {
    operator.iter().flat_map(|column| column.numerators.iter().map(|(_, entry)| entry).chain([&column.denominator]))
}

/// The linear form that takes `x` to `form(operator * x)`.
fn composed(form: &[u64], operator: &[Column], field: Field) -> Vec<u64> {
    let mut gathered = Vec::with_capacity(form.len());
    let value = |(column, values): &Column| {
        if values.len() == form.len() {
            return field.dot(values, form);
        }
        gathered.clear();
        gathered.extend(column.numerators.iter().map(|&(row, _)| form[row]));
        field.dot(values, &gathered)
    };
    operator.iter().map(value).collect()
}

/// The work at one point modulo one prime.
fn point_work(degree: usize) -> usize {
    (2 * degree).saturating_mul(degree).saturating_mul(degree + 20)
}

impl Algebra {
    /// About the work of the first coordinate's eliminant, and that of its discriminant. It only steers choices.
    pub fn eliminant_work(&self, equations: &Equations, budget: &Budget) -> Result<[f64; 2]> {
        let (size, degree) = (Job::new(self, &self.operators[0], &[], budget)?.size(), self.degree());
        let images = |degrees: &[usize], total: usize, bits: f64| Grid::size(degrees, total) * (bits / 57.0 + 1.0);
        let eliminant = images(&size.degrees, size.total_degree as usize, size.bits) * point_work(degree) as f64;

        // The eliminant loses the columns' denominators, and then obeys Bézout's bounds too.
        let total = (size.total_degree as usize + degree).min(equations.bezout_number() as usize);
        let bits = size.bits.min(equations.height_bits() as f64);
        // The discriminant is a form of about twice the degree in its coefficients.
        let degrees: Vec<usize> = size.degrees.iter().map(|own| own.saturating_mul(2 * degree)).collect();
        let discriminant = images(&degrees, total.saturating_mul(total), bits * (2 * degree) as f64);
        Ok([eliminant, discriminant * 3.0 * (degree as f64).powi(2)])
    }

    /// With the weighted sums of the given variables.
    pub fn characteristic(&self, operator: &Operator, weighted: &[usize], budget: &Budget) -> Result<Characteristic> {
        let job = Job::new(self, operator, weighted, budget)?;
        let size = job.size();
        let grid = Grid::new(size.degrees, size.total_degree as usize, budget)?;
        let (degree, mut missing) = (self.degree(), (size.bits as usize + 4).div_ceil(57));
        budget.reserve(grid.len().saturating_mul((degree + 1) * (weighted.len() + 1)), 16 * missing)?;
        // All entries are evaluated at once, as the coefficients of one polynomial in a spare variable.
        let all = self.operators.iter().chain([operator]).flat_map(entries);
        let scales = job.weights.iter().map(|(_, scale)| scale);
        let packed = Poly::new(self.levels[0], Poly::copy_all(all.chain(scales), budget)?);
        let plan = Plan::new(&packed, &job.parameters, budget)?;

        let (mut crt, mut fields) = (Crt::default(), large_fields());
        while missing > 0 {
            let batch: Vec<Field> = fields.by_ref().take(missing.min(64)).collect();
            let image =
                |index: usize, budget: &Budget| job.image(&grid, &plan, Modular { field: batch[index], budget });
            for (field, image) in batch.iter().zip(budget.map(batch.len(), image)?) {
                if let Some(image) = image {
                    crt.push(*field, image, budget)?;
                    missing -= 1;
                }
            }
        }
        let mut integers = crt.integers(budget)?.into_iter();
        let mut next = |count: usize| {
            let coefficient = |_| grid.polynomial(&job.parameters, integers.by_ref().take(grid.len()), budget);
            (0..count).map(coefficient).collect::<Result<Vec<Poly>>>()
        };
        let product = next(degree + 1)?;
        let weighted =
            job.weights.iter().map(|(_, scale)| Ok(Weighted { sum: next(degree)?, scale: scale.copy(budget)? }));
        Ok(Characteristic { product, weighted: weighted.collect::<Result<_>>()? })
    }
}

impl<'a> Job<'a> {
    fn new(algebra: &'a Algebra, operator: &'a Operator, weighted: &[usize], budget: &Budget) -> Result<Self> {
        let all = algebra.operators.iter().chain([operator]).flat_map(entries);
        let mut parameters: Vec<usize> = all.flat_map(Poly::variables).collect();
        parameters.sort_unstable();
        parameters.dedup();
        let mut weights = Vec::new();
        for &variable in weighted {
            let mut scale = Poly::constant(1);
            for column in &algebra.operators[variable] {
                let new = column.denominator.divide(&gcd(&scale, &column.denominator, budget)?, budget)?;
                scale = scale.mul(&new, budget)?;
            }
            weights.push((variable, scale));
        }
        Ok(Self { algebra, operator, weights, parameters })
    }

    /// A weighted sum adds up determinants in which one column is replaced by the scaled one of the coordinate's operator,
    /// times the old column's denominator.
    fn size(&self) -> Size {
        let columns = |operator: &'a Operator| {
            let sizes = operator.iter().enumerate();
            sizes.map(|(position, column)| Size::of_column(column, position, self.algebra, &self.parameters))
        };
        let one = Size { degrees: vec![0; self.parameters.len()], total_degree: 0, bits: 0.0 };
        let replacement = |(variable, scale): &(usize, Poly)| {
            let mut size = Size::of_entries(&[], scale, 0, self.algebra, &self.parameters);
            // Dividing the scale by a column's denominator can raise its norm, by Mahler's factor at most.
            size.bits += size.degrees.iter().sum::<usize>() as f64 + f64::from(self.algebra.degree().ilog2() + 1);
            columns(&self.algebra.operators[*variable]).fold(one.clone(), Size::max).times(size)
        };
        let largest = self.weights.iter().map(replacement).fold(one.clone(), Size::max);
        columns(self.operator).fold(largest, Size::times)
    }

    /// `None` if a denominator vanishes on the grid.
    fn image(&self, grid: &Grid, plan: &Plan, ring: Modular) -> Result<Option<Vec<u64>>> {
        let mut random = Random::new(ring.field.prime);
        let origin: Vec<u64> = self.parameters.iter().map(|_| random.below(ring.field.prime)).collect();
        let mut by_point: Vec<Vec<u64>> = Vec::new();
        let is_complete = grid.evaluate([plan], &origin, ring, |[entries]| {
            let values = self.values(entries, ring)?;
            Ok(values.map(|values| by_point.push(values)).is_some())
        })?;
        if !is_complete {
            return Ok(None);
        }
        let by_coefficient = (0..by_point[0].len()).flat_map(|index| by_point.iter().map(move |values| values[index]));
        let mut values: Vec<u64> = by_coefficient.collect();
        grid.interpolate(&mut values, &origin, ring)?;
        Ok(Some(values))
    }

    /// All coefficients at one point, from the traces of powers.
    fn values(&self, mut entries: &[u64], ring: Modular) -> Result<Option<Vec<u64>>> {
        let (field, degree) = (ring.field, self.algebra.degree());
        let (mut columns, mut inverses): (Vec<Column>, Vec<u64>) = (Vec::new(), Vec::new());
        for column in self.algebra.operators.iter().chain([self.operator]).flatten() {
            let (own, rest) = entries.split_at(column.numerators.len());
            columns.push((column, own.to_vec()));
            inverses.push(rest[0]);
            entries = &rest[1..];
        }
        if inverses.contains(&0) {
            return Ok(None);
        }
        let multiple = inverses[inverses.len() - degree..].iter().fold(field.one, |all, &one| field.mul(all, one));
        field.invert_all(&mut inverses);
        columns.iter_mut().zip(inverses).for_each(|((_, values), inverse)| ring.scale(values, inverse));
        let (variables, operator) = columns.split_at(columns.len() - degree);
        let variables: Vec<&[Column]> = variables.chunks(degree).collect();

        ring.budget.spend(point_work(degree))?;
        ring.budget.reserve(degree.saturating_mul(degree), size_of::<u64>())?;
        let times = |form: &[u64], variable: usize| Ok(composed(form, variables[variable], field));
        let mut form = self.algebra.trace_form([0, field.one], |a, b| field.add(*a, *b), times)?;
        let mut traces = vec![Vec::new(); 1 + self.weights.len()];
        for _ in 0..=degree {
            traces[0].push(form[0]);
            for (own, (variable, _)) in traces[1..].iter_mut().zip(&self.weights) {
                own.extend(composed(&form, &variables[*variable][..1], field));
            }
            form = composed(&form, operator, field);
        }
        let mut product = ring.with_power_sums(&traces[0])?;
        ring.scale(&mut product, multiple);
        let mut values = product.clone();
        for (traces, &scale) in traces[1..].iter().zip(entries) {
            values.extend((1..=degree).map(|start| field.mul(scale, field.dot(&product[start..], traces))));
        }
        Ok(Some(values))
    }
}
