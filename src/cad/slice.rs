//! Decomposing over an interval of the lowest variable only, from its lower end up, until the work allowed is done.

use std::ops::RangeInclusive;

use crate::arith::Rational;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::Store;
use crate::real::{Coordinate, Place, Point, Stack};

/// What is left of a slice is cut into at most this many intervals.
const MAX_REST: u64 = 16;
/// Every part repeats the start-up, so its allowance is stretched to this many times that.
const WORK_PER_START_UP: u64 = 4;
/// A caller who asks for tiny parts still gets them.
const MAX_STRETCH: u64 = 1000;
/// While one sweep has the whole line, other workers have nothing to do. So it spends only this fraction.
const FIRST_SHARE: u64 = 8;
/// A sweep whose end looks near goes on, until it has spent this many times its allowance.
const MAX_OVERRUN: u64 = 2;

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
    /// From when the first cell is done.
    pace: Option<Pace>,
}

/// Tells the work that later parts will repeat from the rest. They can reuse derived polynomials, but not systems.
struct Pace {
    /// All work when the first cell was done, and the share of derived polynomials and of systems in it.
    first_work: u64,
    first_derivations: u64,
    first_ideals: u64,
    /// The work on systems in the next half of an allowance.
    warm_up: u64,
    is_warming_up: bool,
}

impl Pace {
    fn new(store: &Store, budget: &Budget) -> Self {
        let (first_derivations, first_ideals) = (store.derivation_work(), store.ideal_work());
        Self { first_work: budget.work(), first_derivations, first_ideals, warm_up: 0, is_warming_up: true }
    }

    /// The allowance as it is stretched, and the work that counts against it.
    fn measure(&mut self, allowance: u64, store: &Store, budget: &Budget) -> (u64, u64) {
        let since_first = budget.work() - self.first_work;
        if self.is_warming_up {
            self.warm_up = store.ideal_work() - self.first_ideals;
            self.is_warming_up = since_first < allowance / 2;
        }
        let start_up = self.first_work.saturating_sub(self.first_derivations) + self.warm_up;
        let worth_start_up = start_up.saturating_mul(WORK_PER_START_UP).min(allowance.saturating_mul(MAX_STRETCH));
        (allowance.max(worth_start_up).max(1), since_first.saturating_sub(self.warm_up))
    }
}

impl<'a> Sweep<'a> {
    pub fn new(slice: &'a Slice) -> Self {
        Self { slice, pace: None }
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
        let pace = self.pace.get_or_insert_with(|| Pace::new(point.store, budget));
        let (allowance, spent) = pace.measure(allowance, point.store, budget);
        let is_alone = self.slice.low.is_none() && self.slice.high.is_none();
        let enough = if is_alone { allowance / FIRST_SHARE } else { allowance };
        let reached = (next - 1) / 2 * 2;
        if reached <= first || spent < enough {
            return Ok(None);
        }
        let (sectors_done, sectors_left) = ((reached - first).div_ceil(2), (last - reached) / 2);
        let allowances_left = (spent / sectors_done as u64).saturating_mul(sectors_left as u64) / allowance;
        if allowances_left == 0 && spent / allowance < MAX_OVERRUN {
            return Ok(None);
        }
        let count = (allowances_left.clamp(2, MAX_REST) as usize).min(sectors_left);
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
