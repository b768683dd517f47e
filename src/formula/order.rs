//! Choosing the order of the variables.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Block, Circuit, Goal, Signs};
use crate::arith::Random;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Poly, Sparse};
use crate::thresholds::MAX_SURVEY_WORK;

/// The level of each variable in an order. Sparse polynomials are written in variables, and dense ones in levels.
pub struct Levels(FxHashMap<usize, usize>);

impl Levels {
    /// `order` has the variables, lowest first.
    pub fn of(order: &[usize]) -> Self {
        Self(order.iter().copied().zip(0..).collect())
    }

    pub fn has_all_of(&self, poly: &Sparse) -> bool {
        poly.degrees().iter().all(|(variable, _)| self.0.contains_key(variable))
    }

    /// The numerator of a polynomial whose variables all have a level.
    pub fn dense(&self, poly: &Sparse, budget: &Budget) -> Result<Poly> {
        poly.to_dense_by(|variable| self.0[&variable], budget)
    }
}

/// Each picks the variable to project first, then the next, and so on.
#[derive(Clone, Copy, Debug)]
pub enum Heuristic {
    /// Uses up equations of low degree first, and follows the growth of the degrees as it does.
    Constraints,
    /// Brown (2004): lowest degree, then lowest total degree of its terms, then fewest terms.
    Brown,
    /// The lowest sum of degrees over the polynomials (del Río and England 2022).
    DegreeSum,
    /// As the variables were declared.
    Declared,
    Reversed,
    Shuffled(u64),
}

/// What the heuristics look at in a polynomial.
#[derive(Clone)]
struct Shape {
    /// Each variable, with its degree and the total degree of its leading coefficient.
    powers: Vec<(usize, f64, f64)>,
    total: f64,
    is_equation: bool,
}

impl Shape {
    fn power(&self, variable: usize) -> Option<(f64, f64)> {
        self.powers.iter().find(|power| power.0 == variable).map(|power| (power.1, power.2))
    }

    /// An estimate for the resultant.
    fn eliminate(&self, pivot: &Self, variable: usize) -> Self {
        let (Some((m, own_leading)), Some((n, leading))) = (self.power(variable), pivot.power(variable)) else {
            return self.clone();
        };
        let total = (n * self.total + m * pivot.total - m * n).max(1.0);
        let mut others: Vec<usize> =
            self.powers.iter().chain(&pivot.powers).map(|power| power.0).filter(|&v| v != variable).collect();
        others.sort_unstable();
        others.dedup();
        let power = |v: usize| {
            let [own, other] = [self, pivot].map(|shape| shape.power(v).unwrap_or((0.0, 0.0)));
            (v, (n * own.0 + m * other.0).min(total), own.1.max(other.1).max(leading).max(own_leading))
        };
        Self { powers: others.into_iter().map(power).collect(), total, is_equation: self.is_equation }
    }
}

struct Survey {
    shapes: Vec<Shape>,
    /// For each variable: its degree, the greatest total degree of a term with it, and the number of those terms.
    brown: FxHashMap<usize, [f64; 3]>,
}

impl Survey {
    fn new(circuit: &Circuit, budget: &Budget) -> Result<Self> {
        let (mut shapes, mut brown) = (Vec::new(), FxHashMap::<usize, [f64; 3]>::default());
        // Under a universal quantifier it is `!=` that marks a constraint.
        let equations = if matches!(circuit.operands(&circuit.root, super::Connective::And), [_]) {
            Signs::UNEQUAL
        } else {
            Signs::EQUAL
        };
        for (poly, signs) in circuit.live_atoms() {
            budget.spend(100)?;
            let mut powers: Vec<(usize, f64, f64)> =
                poly.degrees().into_iter().map(|(v, degree)| (v, degree.into(), 0.0)).collect();
            for (monomial, _) in poly.terms() {
                budget.spend(30 * monomial.len())?;
                let total = f64::from(monomial.iter().map(|power| power.1).sum::<u32>());
                for &(variable, exponent) in monomial {
                    let [degree, largest, count] = brown.entry(variable as usize).or_default();
                    (*degree, *largest, *count) = (degree.max(exponent.into()), largest.max(total), *count + 1.0);
                    let own = powers.partition_point(|power| power.0 < variable as usize);
                    if powers[own].1 == f64::from(exponent) {
                        powers[own].2 = powers[own].2.max(total - f64::from(exponent));
                    }
                }
            }
            shapes.push(Shape {
                powers,
                total: poly.total_degree().into(),
                is_equation: signs == Signs::EQUAL || signs == equations,
            });
        }
        Ok(Self { shapes, brown })
    }

    /// The equation that best eliminates a variable, and its cost.
    fn pivot(&self, variable: usize) -> Option<(usize, f64)> {
        let equations = self.shapes.iter().enumerate().filter(|(_, shape)| shape.is_equation);
        let costs = equations.filter_map(|(i, shape)| {
            shape.power(variable).map(|(degree, leading)| (i, degree + leading / 2.0 + shape.total / 4.0))
        });
        costs.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn cost(&self, heuristic: Heuristic, variable: usize) -> [f64; 4] {
        let [degree, total, terms] = self.brown.get(&variable).copied().unwrap_or_default();
        let sum = || self.shapes.iter().filter_map(|shape| shape.power(variable)).fold(0.0, |sum, power| sum + power.0);
        match heuristic {
            Heuristic::Constraints => {
                let after = |(pivot, _): (usize, f64)| {
                    let others = self.shapes.iter().enumerate().filter(|(i, _)| *i != pivot);
                    others.map(|(_, shape)| shape.eliminate(&self.shapes[pivot], variable).total).sum::<f64>()
                };
                let pivot = self.pivot(variable);
                [pivot.map_or(f64::MAX, |pivot| after(pivot) * (1.0 + pivot.1)), sum(), total, terms]
            }
            Heuristic::Brown => [degree, total, terms, 0.0],
            Heuristic::DegreeSum => [sum(), degree, total, terms],
            Heuristic::Declared => [0.0; 4],
            Heuristic::Reversed => [variable as f64; 4],
            Heuristic::Shuffled(seed) => [Random::new(seed << 16 | variable as u64).word() as f64; 4],
        }
    }

    fn project(&mut self, variable: usize) {
        if let Some((pivot, _)) = self.pivot(variable) {
            let pivot = self.shapes.swap_remove(pivot);
            self.shapes.iter_mut().for_each(|shape| *shape = shape.eliminate(&pivot, variable));
        }
    }
}

impl Goal {
    /// The free variables and then the bound ones that occur, lowest first.
    pub fn order(&self, heuristic: Heuristic, budget: &Budget) -> Result<Vec<usize>> {
        self.sorted([&self.free[..], &self.bound()].concat(), heuristic, budget)
    }

    /// Lowest first: by block, within that by precedence, and within that by the heuristic.
    pub fn sorted(&self, mut variables: Vec<usize>, heuristic: Heuristic, budget: &Budget) -> Result<Vec<usize>> {
        // The values that a caller reads come first, since a value is dearer to give the higher it lies.
        let rank = |v: usize| {
            let role = self.roles()[v];
            (role.block, role.block == Block::SOUGHT && v >= self.own, role.precedence)
        };
        budget.spend(100 * variables.len())?;
        variables.sort_by_key(|&v| (rank(v), self.roles()[v].source));
        if variables.len() < 2 {
            return Ok(variables);
        }
        let mut survey = Survey::new(&self.circuit, budget)?;
        let size = survey.shapes.iter().map(|shape| shape.powers.len()).sum::<usize>();
        let looks_at_all = matches!(heuristic, Heuristic::Constraints | Heuristic::DegreeSum);
        let is_too_large = size.saturating_mul(variables.len().pow(2)) > MAX_SURVEY_WORK;
        let heuristic = if looks_at_all && is_too_large { Heuristic::Brown } else { heuristic };
        if !matches!(heuristic, Heuristic::Constraints) {
            // These costs do not change as variables are projected. None is negative, so their bits have their order.
            variables.sort_by_cached_key(|&v| (rank(v), Reverse(survey.cost(heuristic, v).map(f64::to_bits))));
            return Ok(variables);
        }
        for end in (1..variables.len()).rev() {
            let last = rank(variables[end]);
            let first = variables.partition_point(|&v| rank(v) < last);
            let mut best = (end, [f64::INFINITY; 4]);
            for place in (first..=end).rev().filter(|_| first < end) {
                budget.spend(50 * survey.shapes.len())?;
                let cost = survey.cost(heuristic, variables[place]);
                best = if cost < best.1 { (place, cost) } else { best };
            }
            variables[best.0..=end].rotate_left(1);
            survey.project(variables[end]);
        }
        Ok(variables)
    }
}
