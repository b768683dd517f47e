//! Faugère's F4 (1999) modulo one batch of primes, recorded for the next.

use num_bigint::BigInt;

use super::layout::{Builder, Layout, Row};
use super::monomials::{Mono, Monomials};
use super::pairs::{Generator, Pairs};
use super::trace::{Accumulator, Images, Stage, Step};
use crate::arith::lanes::Lanes;
use crate::budget::Budget;
use crate::error::{Error, Resource, Result};

/// No monomial of a matrix has a higher degree than its pairs, so below this no exponent overflows.
const MAX_DEGREE: u32 = 1 << 30;

/// A polynomial as exponents and coefficients, in any order. It is not zero.
pub type Terms = Vec<(Vec<u32>, BigInt)>;

/// A Gröbner basis modulo the lucky primes of a batch.
pub struct ModularBasis {
    pub table: Monomials,
    /// The monomials of each polynomial on the way, descending. The inputs come first.
    pub supports: Vec<Vec<Mono>>,
    pub inputs: Vec<Vec<BigInt>>,
    /// Minimal, and ascending.
    pub generators: Vec<Generator>,
    pub images: Images,
    stages: Vec<Stage>,
}

/// A matrix that is being reduced.
struct Recorder<'a> {
    stage: Stage,
    monomials: Vec<Mono>,
    /// For each column: its pivot among the reducers, or after them among the steps' results.
    pivots: Vec<Option<usize>>,
    /// The polynomial of the first step.
    first_poly: usize,
    accumulator: Accumulator,
    basis: &'a mut ModularBasis,
}

impl<'a> Recorder<'a> {
    /// Also returns the layout's targets.
    fn new(layout: Layout, basis: &'a mut ModularBasis) -> (Self, Vec<Row>) {
        let Layout { monomials, reducers, targets } = layout;
        let (width, first_poly) = (monomials.len(), basis.supports.len());
        let mut pivots = vec![None; width];
        reducers.iter().enumerate().for_each(|(index, row)| pivots[row.columns[0] as usize] = Some(index));
        let stage = Stage { width, reducers, steps: Vec::new() };
        (Self { stage, monomials, pivots, first_poly, accumulator: Accumulator::new(width), basis }, targets)
    }

    /// The row that results, unless it is zero.
    fn reduce(&mut self, row: Row, keeps_lead: bool, budget: &Budget) -> Result<Option<Row>> {
        let Stage { reducers, steps, .. } = &self.stage;
        let pivot = |column: usize| {
            self.pivots[column].map(|index| match index.checked_sub(reducers.len()) {
                None => (reducers[index].poly, &reducers[index].columns[..]),
                Some(step) => (self.first_poly + step, &steps[step].result[..]),
            })
        };
        self.accumulator.reduce(&row, keeps_lead, pivot, &self.basis.images, budget)?;
        let columns = self.accumulator.columns();
        let Some(&lead) = columns.first() else { return Ok(None) };
        self.basis.images.push_result(&self.accumulator, &columns);
        self.basis.supports.push(columns.iter().map(|&column| self.monomials[column as usize]).collect());
        let poly = self.first_poly + steps.len();
        self.pivots[lead as usize] = Some(reducers.len() + steps.len());
        self.stage.steps.push(Step { row, keeps_lead, result: columns.clone() });
        Ok(Some(Row { poly, columns }))
    }

    /// Reduces the later terms of each row, from the least row up. Returns their polynomials in that order.
    fn reduce_tails(mut self, mut rows: Vec<Row>, budget: &Budget) -> Result<Vec<usize>> {
        rows.sort_by_key(|row| std::cmp::Reverse(row.columns[0]));
        let mut polys = Vec::new();
        for row in rows {
            polys.extend(self.reduce(row, true, budget)?.map(|row| row.poly));
        }
        if !self.stage.steps.is_empty() {
            self.basis.stages.push(self.stage);
        }
        Ok(polys)
    }
}

impl ModularBasis {
    /// `None` if every prime divides a leading coefficient of the input.
    pub fn new(polys: &[Terms], mut table: Monomials, lanes: Lanes, budget: &Budget) -> Result<Option<Self>> {
        let (mut supports, mut inputs) = (Vec::<Vec<Mono>>::new(), Vec::new());
        for poly in polys {
            budget.spend(300 * poly.len())?;
            let mut terms: Vec<_> = poly.iter().map(|(exponents, value)| (table.intern(exponents), value)).collect();
            terms.sort_by(|a, b| table.compare(b.0, a.0));
            supports.push(terms.iter().map(|&(monomial, _)| monomial).collect());
            inputs.push(terms.iter().map(|&(_, value)| value.clone()).collect());
        }
        let images = Images::new(lanes, &inputs, budget)?;
        if images.lucky_lanes().next().is_none() {
            return Ok(None);
        }
        let mut basis = Self { table, supports, inputs, generators: Vec::new(), images, stages: Vec::new() };
        let (mut pairs, mut new) = (Pairs::default(), Vec::from_iter(0..polys.len()));
        loop {
            // A later generator then makes an earlier multiple of it redundant.
            new.sort_by(|&a, &b| basis.table.compare(basis.supports[b][0], basis.supports[a][0]));
            for poly in new {
                pairs.add(Generator { poly, lead: basis.supports[poly][0] }, &mut basis.table, budget)?;
            }
            let lowest = pairs.take_lowest(&basis.table);
            let has_one = pairs.generators.iter().any(|generator| basis.table.degree(generator.lead) == 0);
            if lowest.is_empty() || has_one {
                basis.generators = pairs.minimal(&basis.table);
                return Ok(Some(basis));
            }
            if basis.table.degree(lowest[0].lcm) > MAX_DEGREE {
                return Err(Error::limit(Resource::Size, "the degree of a Gröbner basis is too high"));
            }
            let mut builder = Builder::new(&mut basis.table, &basis.supports, budget);
            builder.add_pairs(&lowest)?;
            let layout = builder.finish(&pairs.generators)?;
            new = basis.new_polynomials(layout, budget)?;
        }
    }

    /// The rows of the reduced echelon form that start in a column without a reducer.
    fn new_polynomials(&mut self, layout: Layout, budget: &Budget) -> Result<Vec<usize>> {
        let (mut recorder, mut targets) = Recorder::new(layout, self);
        targets.sort_by_key(|row| (std::cmp::Reverse(row.columns[0]), row.columns.len()));
        let mut rows = Vec::new();
        for target in targets {
            rows.extend(recorder.reduce(target, false, budget)?);
        }
        recorder.reduce_tails(rows, budget)
    }

    /// For each of some distinct multiples of leading monomials, ascending: itself minus its normal form.
    pub fn reduced(&mut self, monomials: &[Mono], budget: &Budget) -> Result<Vec<usize>> {
        let mut builder = Builder::new(&mut self.table, &self.supports, budget);
        for &monomial in monomials {
            if let Some(poly) = builder.divisor(monomial, &self.generators) {
                builder.add_target(poly, monomial)?;
            }
        }
        let layout = builder.finish(&self.generators)?;
        let (recorder, targets) = Recorder::new(layout, self);
        recorder.reduce_tails(targets, budget)
    }

    pub fn leads(&self) -> Vec<Vec<u32>> {
        self.generators.iter().map(|generator| self.table.exponents(generator.lead).to_vec()).collect()
    }

    /// The number of matrices so far.
    pub fn stage_count(&self) -> usize {
        self.stages.len()
    }

    /// The polynomials of the first `stages` matrices, modulo other primes.
    pub fn follow(&self, stages: usize, lanes: Lanes, budget: &Budget) -> Result<Images> {
        let mut images = Images::new(lanes, &self.inputs, budget)?;
        self.stages[..stages].iter().try_for_each(|stage| images.follow(stage, budget))?;
        Ok(images)
    }
}
