//! Row reduction modulo a batch of primes, and the record of it that other primes follow (Traverso 1988).
//!
//! A record leaves out the rows that reduced to zero. So following it proves that its polynomials lie in the ideal modulo
//! the new primes, with the same leading monomials, but not that they are a Gröbner basis there.

use std::array::from_fn;

use num_bigint::BigInt;

use super::layout::Row;
use crate::arith::lanes::{LANES, LAZY_PRODUCTS, Lanes, Residues, Sums, add_product};
use crate::arith::{integer, vectorised};
use crate::budget::Budget;
use crate::error::Result;

/// Monic polynomials modulo a batch of primes. Their monomials are kept apart, as they are the same for every batch.
pub struct Images {
    pub lanes: Lanes,
    pub polys: Vec<Vec<Residues>>,
    /// Whether a prime has given the same monomials as the others.
    pub is_lucky: [bool; LANES],
}

/// The reduction of one row, whose result is the next polynomial and the reducer of its first column.
pub struct Step {
    pub row: Row,
    /// Whether only the later terms are reduced.
    pub keeps_lead: bool,
    /// The columns of the result.
    pub result: Vec<u32>,
}

/// One matrix.
pub struct Stage {
    pub width: usize,
    pub reducers: Vec<Row>,
    pub steps: Vec<Step>,
}

/// A column and its entry.
type Entry = (u32, Residues);

/// A polynomial and its columns.
pub type Pivot<'a> = Option<(usize, &'a [u32])>;

/// A dense row, which is zero between reductions.
pub struct Accumulator {
    sums: Vec<Sums>,
    /// What the latest reduction left.
    entries: Vec<Entry>,
}

impl Accumulator {
    pub fn new(width: usize) -> Self {
        Self { sums: vec![[0; LANES]; width], entries: Vec::new() }
    }

    /// The columns of the latest result.
    pub fn columns(&self) -> Vec<u32> {
        self.entries.iter().map(|&(column, _)| column).collect()
    }

    /// Clears every column that has a pivot.
    pub fn reduce<'p>(
        &mut self,
        row: &Row,
        keeps_lead: bool,
        pivot: impl Fn(usize) -> Pivot<'p>,
        images: &Images,
        budget: &Budget,
    ) -> Result<()> {
        let work = vectorised(
            #[inline(always)]
            || self.eliminate(row, keeps_lead, pivot, images),
        );
        budget.spend(work)
    }

    /// Returns the work done.
    #[inline(always)]
    fn eliminate<'p>(
        &mut self,
        row: &Row,
        keeps_lead: bool,
        pivot: impl Fn(usize) -> Pivot<'p>,
        images: &Images,
    ) -> usize {
        let (lanes, sums) = (&images.lanes, &mut self.sums[..]);
        let lucky_bits = images.is_lucky.map(|is_lucky| if is_lucky { u32::MAX } else { 0 });
        for (&column, &coefficient) in row.columns.iter().zip(&images.polys[row.poly]) {
            sums[column as usize] = lanes.widen(coefficient);
        }
        self.entries.clear();
        let first = row.columns[0] as usize;
        let (mut work, mut products) = (sums.len() - first, 1);
        for column in first..sums.len() {
            if sums[column] == [0; LANES] {
                continue;
            }
            let reduced = lanes.reduce(std::mem::take(&mut sums[column]));
            let value: Residues = from_fn(|lane| reduced[lane] & lucky_bits[lane]);
            if value == [0; LANES] {
                continue;
            }
            let Some((poly, columns)) = pivot(column).filter(|_| column > first || !keeps_lead) else {
                self.entries.push((column as u32, value));
                continue;
            };
            if products == LAZY_PRODUCTS {
                sums[column..].iter_mut().for_each(|sum| *sum = lanes.fold(*sum));
                products = 0;
            }
            let factor = lanes.neg(value);
            for (&column, &coefficient) in columns[1..].iter().zip(&images.polys[poly][1..]) {
                add_product(&mut sums[column as usize], factor, coefficient);
            }
            products += 1;
            work += 20 + columns.len();
        }
        work
    }
}

impl Images {
    pub fn new(lanes: Lanes, inputs: &[Vec<BigInt>], budget: &Budget) -> Result<Self> {
        let mut images = Self { lanes, polys: Vec::new(), is_lucky: [true; LANES] };
        for input in inputs {
            budget.spend(input.iter().map(|value| 50 + 20 * integer::words(value)).sum())?;
            images.push_monic(input.iter().map(|value| lanes.image(value)).collect());
        }
        Ok(images)
    }

    pub fn lucky_lanes(&self) -> impl Iterator<Item = usize> {
        (0..LANES).filter(|&lane| self.is_lucky[lane])
    }

    fn push_monic(&mut self, mut poly: Vec<Residues>) {
        let (lanes, lead) = (self.lanes, poly[0]);
        self.is_lucky = from_fn(|lane| self.is_lucky[lane] && lead[lane] != 0);
        if lead != lanes.one {
            vectorised(
                #[inline(always)]
                || {
                    let inverse = lanes.inverse(lead);
                    poly.iter_mut().for_each(|coefficient| *coefficient = lanes.mul(*coefficient, inverse));
                },
            );
        }
        self.polys.push(poly);
    }

    /// Adds the accumulator's result as a polynomial with these columns. A prime with a term elsewhere is unlucky.
    pub fn push_result(&mut self, accumulator: &Accumulator, columns: &[u32]) {
        let (mut poly, mut position) = (vec![[0; LANES]; columns.len()], 0);
        for &(column, value) in &accumulator.entries {
            position += columns[position..].iter().take_while(|&&own| own < column).count();
            if columns.get(position) == Some(&column) {
                poly[position] = value;
            } else {
                self.is_lucky = from_fn(|lane| self.is_lucky[lane] && value[lane] == 0);
            }
        }
        self.push_monic(poly);
    }

    pub fn follow(&mut self, stage: &Stage, budget: &Budget) -> Result<()> {
        budget.spend(3 * stage.width)?;
        let (mut accumulator, mut pivots) = (Accumulator::new(stage.width), vec![None; stage.width]);
        for row in &stage.reducers {
            pivots[row.columns[0] as usize] = Some((row.poly, &row.columns[..]));
        }
        for step in &stage.steps {
            accumulator.reduce(&step.row, step.keeps_lead, |column| pivots[column], self, budget)?;
            pivots[step.result[0] as usize] = Some((self.polys.len(), &step.result[..]));
            self.push_result(&accumulator, &step.result);
        }
        Ok(())
    }
}
