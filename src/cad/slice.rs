//! Decomposing over an interval of the lowest variable only, from its lower end up, until the work allowed is done.

use std::ops::RangeInclusive;

use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::real::{Coordinate, Place, Point, Stack};

/// What is left of a slice is cut into at most this many intervals.
const MAX_REST: usize = 16;

/// The interval holds its lower end, and not its upper one. `None` is unbounded.
pub struct Slice {
    pub low: Option<Rational>,
    pub high: Option<Rational>,
    /// The work after which the rest may be left undone.
    pub allowance: Option<u64>,
}

/// Where a sweep stopped, and then where to cut the rest. They ascend inside the slice. With none, all of it is done.
pub type Cuts = Vec<Rational>;

/// One pass over a slice. It works in a stack of the lowest level, whose cells are numbered from 0.
pub(super) struct Sweep<'a> {
    slice: &'a Slice,
    /// The work that was spent before the first cell was done.
    start_up: Option<u64>,
}

impl<'a> Sweep<'a> {
    pub fn new(slice: &'a Slice) -> Self {
        Self { slice, start_up: None }
    }

    /// The cells that meet the slice. The last is a sector.
    pub fn cells(&self, stack: &mut Stack, point: &mut Point, budget: &Budget) -> Result<RangeInclusive<usize>> {
        let top = Place::Sector(stack.sections.len());
        let mut place = |end: &Option<Rational>| {
            end.clone().map(|end| stack.locate(&mut Coordinate::rational(end), point, budget)).transpose()
        };
        let first = match place(&self.slice.low)?.unwrap_or(Place::Sector(0)) {
            Place::Sector(below) => 2 * below,
            Place::Section(position) => 2 * position + 1,
        };
        let (Place::Sector(below) | Place::Section(below)) = place(&self.slice.high)?.unwrap_or(top);
        Ok(first..=2 * below)
    }

    /// A rational of the slice in one of those sectors.
    pub fn sample(&self, sector: usize, stack: &mut Stack, point: &mut Point, budget: &Budget) -> Result<Coordinate> {
        let (cells, position) = (self.cells(stack, point, budget)?, sector / 2);
        match (&self.slice.low, &self.slice.high) {
            (Some(low), _) if sector == *cells.start() => Ok(Coordinate::rational(low.clone())),
            (_, Some(high)) if sector == *cells.end() => {
                let below = position.checked_sub(1).map(|below| &mut stack.sections[below].at);
                point.sample(below, Some(&mut Coordinate::rational(high.clone())), budget)
            }
            _ => {
                let above = Some(position).filter(|&above| above < stack.sections.len());
                stack.sample(position.checked_sub(1), above, point, budget)
            }
        }
    }

    /// The cuts, if the sweep should stop now that the cells below `next` are done.
    ///
    /// It stops only in a later sector than it began in, so that sweeps which follow each other come to an end.
    pub fn stop(&mut self, next: usize, stack: &mut Stack, point: &mut Point, budget: &Budget) -> Result<Option<Cuts>> {
        let Some(allowance) = self.slice.allowance else { return Ok(None) };
        let (first, last) = self.cells(stack, point, budget)?.into_inner();
        if next == first {
            return Ok(None);
        }
        // Every part repeats the start-up, so it is not worth stopping before as much again is done.
        let start_up = *self.start_up.get_or_insert(budget.work());
        let reached = (next - 1) / 2 * 2;
        if reached <= first || budget.work() - start_up < allowance.max(start_up) {
            return Ok(None);
        }
        let (sectors_done, sectors_left) = ((reached - first).div_ceil(2), (last - reached) / 2);
        let count = sectors_left.div_ceil(sectors_done).clamp(2, MAX_REST).min(sectors_left);
        let mut cuts = Vec::new();
        for share in 0..count {
            let sample = self.sample(reached + 2 * (share * sectors_left / count), stack, point, budget)?;
            point.push(sample);
            cuts.push(point.rational(0, budget)?.ok_or_else(|| Error::internal("a sample is irrational"))?);
            point.pop();
        }
        Ok(Some(cuts))
    }
}
