//! Symbolic preprocessing: the rows and columns of a matrix in which some multiples of polynomials can be reduced.

use super::monomials::{Mono, Monomials};
use super::pairs::{Generator, Pair};
use crate::budget::Budget;
use crate::error::Result;

/// A polynomial times a monomial: its coefficients, in these columns.
#[derive(Clone)]
pub struct Row {
    pub poly: usize,
    /// Ascending.
    pub columns: Vec<u32>,
}

pub struct Layout {
    /// The monomial of each column, descending.
    pub monomials: Vec<Mono>,
    /// One for each column whose monomial is a multiple of a leading one. It starts there.
    pub reducers: Vec<Row>,
    /// The rows to reduce.
    pub targets: Vec<Row>,
}

/// Collects rows. Until the end, their columns are monomials.
pub struct Builder<'a> {
    table: &'a mut Monomials,
    /// The monomials of each polynomial, descending.
    supports: &'a [Vec<Mono>],
    layout: Layout,
    /// By monomial.
    states: Vec<State>,
    budget: &'a Budget,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Absent,
    Present,
    HasReducer,
}

impl<'a> Builder<'a> {
    pub fn new(table: &'a mut Monomials, supports: &'a [Vec<Mono>], budget: &'a Budget) -> Self {
        let layout = Layout { monomials: Vec::new(), reducers: Vec::new(), targets: Vec::new() };
        Self { table, supports, layout, states: Vec::new(), budget }
    }

    /// The multiple of a polynomial that has this leading monomial.
    fn row(&mut self, poly: usize, lead: Mono) -> Result<Row> {
        let support = &self.supports[poly];
        self.budget.spend(100 + support.len() * (10 + self.table.width()))?;
        let factor = self.table.quotient(lead, support[0]);
        let columns: Vec<Mono> = support.iter().map(|&monomial| self.table.product(monomial, factor)).collect();
        self.states.resize(self.table.len(), State::Absent);
        for &monomial in &columns {
            if self.states[monomial as usize] == State::Absent {
                self.states[monomial as usize] = State::Present;
                self.layout.monomials.push(monomial);
            }
        }
        Ok(Row { poly, columns })
    }

    pub fn add_target(&mut self, poly: usize, lead: Mono) -> Result<()> {
        let row = self.row(poly, lead)?;
        self.layout.targets.push(row);
        Ok(())
    }

    fn add_reducer(&mut self, poly: usize, lead: Mono) -> Result<()> {
        let row = self.row(poly, lead)?;
        self.layout.reducers.push(row);
        self.states[lead as usize] = State::HasReducer;
        Ok(())
    }

    /// Of the multiples that share an lcm, the shortest reduces the others to their S-polynomials.
    pub fn add_pairs(&mut self, pairs: &[Pair]) -> Result<()> {
        let sides = pairs.iter().flat_map(|pair| pair.generators.map(|generator| (pair.lcm, generator.poly)));
        let mut sides: Vec<(Mono, usize)> = sides.collect();
        sides.sort_by_key(|&(lcm, poly)| (lcm, self.supports[poly].len(), poly));
        sides.dedup();
        for group in sides.chunk_by(|a, b| a.0 == b.0) {
            let (lcm, shortest) = group[0];
            self.add_reducer(shortest, lcm)?;
            group[1..].iter().try_for_each(|&(_, poly)| self.add_target(poly, lcm))?;
        }
        Ok(())
    }

    /// The generator that reduces a monomial best. Later ones have been reduced further.
    pub fn divisor(&self, monomial: Mono, generators: &[Generator]) -> Option<usize> {
        generators.iter().rfind(|generator| self.table.divides(generator.lead, monomial)).map(|found| found.poly)
    }

    pub fn finish(mut self, generators: &[Generator]) -> Result<Layout> {
        let mut next = 0;
        while let Some(&monomial) = self.layout.monomials.get(next) {
            next += 1;
            self.budget.spend(100 + generators.len())?;
            if self.states[monomial as usize] == State::Present
                && let Some(poly) = self.divisor(monomial, generators)
            {
                self.add_reducer(poly, monomial)?;
            }
        }
        let mut layout = self.layout;
        layout.monomials.sort_unstable_by(|&a, &b| self.table.compare(b, a));
        let mut column_of = vec![0; self.table.len()];
        layout.monomials.iter().zip(0..).for_each(|(&monomial, column)| column_of[monomial as usize] = column);
        for row in layout.reducers.iter_mut().chain(&mut layout.targets) {
            self.budget.spend(row.columns.len())?;
            row.columns.iter_mut().for_each(|entry| *entry = column_of[*entry as usize]);
        }
        Ok(layout)
    }
}
