//! Guessing a solution in floating point, by damped least squares (Levenberg 1944, Marquardt 1963).
//!
//! A guess decides nothing. It becomes extra conditions, under which the exact search has little left to do. Only the
//! operations that IEEE 754 rounds correctly are used, so it is the same on every machine.

use crate::thresholds::MAX_DESCENT_STEPS;
use std::sync::Arc;

use super::covering::{Equations, Instance};
use crate::answers::{Model, Tower};
use crate::arith::{Dyadic, Random, Rational};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Circuit, Connective, Gate, Goal, Signs};
use crate::poly::{Monomial, Sparse};

/// An inequality is asked to hold by this much, so that it survives rounding.
const MARGIN: f64 = 1.0 / 1024.0;
/// A sum of squares below this counts as a solution.
const TOLERANCE: f64 = 1e-16;
/// Values are rounded to this binary place, and those that equations fix are sought within the wider one.
const ROUNDING_PLACE: i64 = -20;
const SEARCH_PLACE: i64 = -10;

/// Searches near guesses until the fuel runs out. It can only find a witness, never rule one out. Every variable of the
/// goal must be sought.
pub fn search(goal: &Goal, random: &mut Random, fuel: u64, budget: &Budget) -> Result<Model> {
    let landscape = Landscape::new(&goal.circuit, goal.circuit.variables(), budget)?;
    loop {
        let Some(guess) = landscape.guess(random, budget)? else { continue };
        let mut near = goal.clone();
        near.circuit.conjoin(&guess.conditions, budget)?;
        let order = [guess.fixed, guess.sought].concat();
        let instance = Instance::new(Arc::new(near), &Tower::default(), order, Equations::Resultants(0));
        if let Some(Some(model)) = budget.attempt(fuel / 2, || instance.witness(budget))? {
            return Ok(model);
        }
    }
}

/// The sum of the squares by which atoms miss their relations. A disjunction counts its best operand.
struct Landscape<'a> {
    circuit: &'a Circuit,
    /// The live ones, ascending.
    gates: Vec<usize>,
    /// The variable of each unknown, ascending.
    variables: Vec<usize>,
    /// In the unknowns, with coefficients of at most 1. Dead ones are empty.
    polys: Vec<Vec<(Monomial, f64)>>,
    /// The work of evaluating them all.
    work: usize,
}

/// An atom that counts at a point.
struct Row {
    poly: usize,
    miss: f64,
    is_equation: bool,
}

struct Guess {
    /// To be conjoined: a value for each variable that is `fixed`, and narrow bounds for the others.
    conditions: Vec<(Sparse, Signs)>,
    fixed: Vec<usize>,
    sought: Vec<usize>,
}

fn power(base: f64, exponent: u32) -> f64 {
    match exponent {
        0 => 1.0,
        1 => base,
        _ => power(base * base, exponent / 2) * power(base, exponent % 2),
    }
}

fn miss(value: f64, signs: Signs) -> f64 {
    match (signs.contains(-1), signs.contains(1)) {
        (false, false) => value,
        (true, true) => value - MARGIN.max(value.abs()).copysign(value),
        (false, true) => (value - MARGIN).min(0.0),
        (true, false) => (value + MARGIN).max(0.0),
    }
}

fn sum_of_squares(rows: &[Row]) -> f64 {
    rows.iter().map(|row| row.miss * row.miss).sum()
}

/// Solves a positive definite system by Cholesky's method. Only the lower triangle is read.
fn solve_symmetric(mut matrix: Vec<Vec<f64>>, mut right: Vec<f64>) -> Vec<f64> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    for i in 0..right.len() {
        for j in 0..=i {
            let rest = matrix[i][j] - dot(&matrix[i][..j], &matrix[j][..j]);
            matrix[i][j] = if i == j { rest.sqrt() } else { rest / matrix[j][j] };
        }
        right[i] = (right[i] - dot(&matrix[i][..i], &right[..i])) / matrix[i][i];
    }
    for i in (0..right.len()).rev() {
        right[i] /= matrix[i][i];
        (0..i).for_each(|j| right[j] -= matrix[i][j] * right[i]);
    }
    right
}

impl<'a> Landscape<'a> {
    /// `variables` are those that the circuit depends on, ascending.
    fn new(circuit: &'a Circuit, variables: Vec<usize>, budget: &Budget) -> Result<Self> {
        let (gates, mut polys, mut work) = (circuit.live_gates(), vec![Vec::new(); circuit.polys.len()], 0);
        for &gate in &gates {
            work += 20;
            let Gate::Atom(number, _) = circuit.gates[gate] else { continue };
            let poly = &circuit.polys[number];
            budget.spend(200 * poly.terms().len())?;
            let unknown = |variable: u32| variables.partition_point(|&own| own < variable as usize) as u32;
            let scale = 1 - poly.height_bits() as i64;
            let terms = poly.terms().iter().map(|(monomial, coefficient)| {
                let monomial: Monomial = monomial.iter().map(|&(v, exponent)| (unknown(v), exponent)).collect();
                work += 3 + 3 * monomial.len().pow(2);
                (monomial, Dyadic::new(coefficient.clone(), scale).to_f64())
            });
            polys[number] = terms.collect();
        }
        Ok(Self { circuit, gates, variables, polys, work })
    }

    fn value(&self, poly: usize, at: &[f64]) -> f64 {
        let term = |(monomial, coefficient): &(Monomial, f64)| {
            monomial.iter().fold(*coefficient, |product, &(unknown, e)| product * power(at[unknown as usize], e))
        };
        self.polys[poly].iter().map(term).sum()
    }

    fn gradient(&self, poly: usize, at: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; at.len()];
        for (monomial, coefficient) in &self.polys[poly] {
            for &(lowered, exponent) in monomial {
                let factors = monomial.iter().map(|&(own, e)| power(at[own as usize], e - u32::from(own == lowered)));
                gradient[lowered as usize] += coefficient * f64::from(exponent) * factors.product::<f64>();
            }
        }
        gradient
    }

    /// The equations, and the inequalities that are missed.
    fn rows(&self, at: &[f64], budget: &Budget) -> Result<Vec<Row>> {
        budget.spend(2 * self.work)?;
        let Circuit { gates, root, .. } = self.circuit;
        let mut costs = vec![0.0; root + 1];
        for &gate in &self.gates {
            costs[gate] = match &gates[gate] {
                Gate::Atom(poly, signs) => power(miss(self.value(*poly, at), *signs), 2),
                Gate::Join(Connective::And, operands) => operands.iter().map(|&operand| costs[operand]).sum(),
                Gate::Join(Connective::Or, operands) => operands.iter().map(|&i| costs[i]).fold(f64::MAX, f64::min),
            };
        }
        let (mut counts, mut rows) = (vec![false; root + 1], Vec::new());
        counts[*root] = true;
        for &gate in self.gates.iter().rev() {
            match &gates[gate] {
                _ if !counts[gate] => {}
                &Gate::Atom(poly, signs) if signs == Signs::EQUAL || costs[gate] != 0.0 => {
                    rows.push(Row {
                        poly,
                        miss: miss(self.value(poly, at), signs),
                        is_equation: signs == Signs::EQUAL,
                    });
                }
                Gate::Atom(..) => {}
                Gate::Join(Connective::And, operands) => operands.iter().for_each(|&operand| counts[operand] = true),
                Gate::Join(Connective::Or, operands) => {
                    let best = operands.iter().min_by(|&&a, &&b| costs[a].abs().total_cmp(&costs[b].abs()));
                    best.inspect(|&&best| counts[best] = true);
                }
            }
        }
        Ok(rows)
    }

    /// Where the rows, taken as linear, are best met without going far.
    fn step(&self, at: &[f64], rows: &[Row], damping: f64, budget: &Budget) -> Result<Vec<f64>> {
        let size = at.len();
        budget.spend(size.pow(3) / 6 + size * (size + 2 * rows.len()))?;
        let (mut matrix, mut right) = (vec![vec![0.0; size]; size], vec![0.0; size]);
        for row in rows {
            let mut gradient: Vec<(usize, f64)> = self.gradient(row.poly, at).into_iter().enumerate().collect();
            gradient.retain(|&(_, slope)| slope != 0.0);
            budget.spend(gradient.len().pow(2))?;
            for &(i, slope) in &gradient {
                right[i] += slope * row.miss;
                gradient.iter().for_each(|&(j, other)| matrix[i][j] += slope * other);
            }
        }
        (0..size).for_each(|i| matrix[i][i] += damping);
        Ok(at.iter().zip(solve_symmetric(matrix, right)).map(|(value, change)| value - change).collect())
    }

    /// One descent from a random point.
    fn guess(&self, random: &mut Random, budget: &Budget) -> Result<Option<Guess>> {
        let spread = [1.0, 1.0, 4.0, 30.0][random.below(4) as usize];
        let mut at: Vec<f64> = self.variables.iter().map(|_| random.within(1000) as f64 / 1000.0 * spread).collect();
        let (mut rows, mut damping, mut earlier) = (self.rows(&at, budget)?, 1.0, f64::INFINITY);
        for number in 1..=MAX_DESCENT_STEPS {
            let cost = sum_of_squares(&rows);
            if cost < TOLERANCE {
                return self.conditions(&at, &rows, budget).map(Some);
            }
            // Ten steps that gain less than a tenth mean a local minimum.
            if number % 10 == 0 && cost > 0.9 * std::mem::replace(&mut earlier, cost) {
                break;
            }
            let next = self.step(&at, &rows, damping, budget)?;
            let next_rows = self.rows(&next, budget)?;
            if sum_of_squares(&next_rows) < cost && next.iter().all(|value| value.is_finite()) {
                (at, rows, damping) = (next, next_rows, (damping / 3.0).max(1e-12));
            } else {
                damping *= 4.0;
            }
        }
        Ok(None)
    }

    /// Gaussian elimination on the equations' gradients picks an unknown for each to fix.
    fn pivots(&self, at: &[f64], rows: &[Row], budget: &Budget) -> Result<Vec<usize>> {
        let mut pivots: Vec<(usize, Vec<f64>)> = Vec::new();
        for row in rows.iter().filter(|row| row.is_equation) {
            budget.spend(at.len() * (pivots.len() + 2))?;
            let mut gradient = self.gradient(row.poly, at);
            for (unknown, earlier) in &pivots {
                let multiple = gradient[*unknown] / earlier[*unknown];
                gradient.iter_mut().zip(earlier).for_each(|(own, other)| *own -= multiple * other);
            }
            let steepest = (0..at.len()).max_by(|&a, &b| gradient[a].abs().total_cmp(&gradient[b].abs()));
            pivots.extend(steepest.filter(|&i| gradient[i].abs() > MARGIN).map(|unknown| (unknown, gradient)));
        }
        Ok(pivots.into_iter().map(|(unknown, _)| unknown).collect())
    }

    fn conditions(&self, at: &[f64], rows: &[Row], budget: &Budget) -> Result<Guess> {
        let (pivots, reach) = (self.pivots(at, rows, budget)?, Dyadic::new(1, SEARCH_PLACE));
        let sought = pivots.iter().map(|&unknown| self.variables[unknown]).collect();
        let mut guess = Guess { conditions: Vec::new(), fixed: Vec::new(), sought };
        for (unknown, &variable) in self.variables.iter().enumerate() {
            let value = Dyadic::from_f64(at[unknown]).nearest(ROUNDING_PLACE);
            let bounds = if pivots.contains(&unknown) {
                vec![(&value - &reach, Signs::GREATER), (&value + &reach, Signs::LESS)]
            } else {
                guess.fixed.push(variable);
                vec![(value, Signs::EQUAL)]
            };
            for (bound, signs) in bounds {
                let bound = Sparse::term(Monomial::new(), Rational::from(&bound))?;
                guess.conditions.push((Sparse::variable(variable).sub(&bound, budget)?, signs));
            }
        }
        Ok(guess)
    }
}
