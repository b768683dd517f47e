//! Covering a slice of the lowest variable's line, from its lower end up.

use super::Outcome;
use super::covering::Covering;
use super::oracle::Oracle;
use super::search::{Probe, Search, Wanted, add_pieces};
use crate::budget::Budget;
use crate::cad::slice::{Cuts, Slice, Sweep};
use crate::error::Result;
use crate::real::Point;

impl<'a, O: Oracle> Search<'a, O> {
    /// The outcome is right over each of its cells that meets the slice below the first cut. The lowest variable is free.
    pub(super) fn sweep(&self, slice: &Slice, base: Point<'a>, budget: &Budget) -> Result<(Outcome, Cuts)> {
        let (mut worker, mut covering, mut sweep) = (self.worker(base), Covering::default(), Sweep::new(slice));
        if let Some(outcome) = self.settled(&mut worker, budget)? {
            return Ok((outcome, Cuts::new()));
        }
        let cuts = loop {
            budget.spend(200 + 30 * covering.pieces.len())?;
            let cells = sweep.cells(&mut covering.stack, worker.point(), budget)?;
            let next = covering.next_uncovered(*cells.start());
            if next > *cells.end() {
                break Cuts::new();
            }
            if let Some(cuts) = sweep.stop(next, &mut covering.stack, worker.point(), budget)? {
                break cuts;
            }
            // Sections are dearer to lift, and many turn out to be covered by the sector above.
            let sector = next.next_multiple_of(2);
            let probe = if covering.next_uncovered(sector) == sector {
                Probe::Sample(sweep.sample(sector, &mut covering.stack, worker.point(), budget)?)
            } else {
                Probe::Section(covering.stack.sections[next / 2].number)
            };
            budget.add_cells(1)?;
            let result = self.probe(&probe, &covering, Wanted::default(), None, &mut worker, budget)?;
            add_pieces(&mut covering, vec![probe], vec![result], worker.point(), budget)?;
        };
        covering.fill_with_false();
        let (finding, _) = self.assemble(&covering, Wanted::default(), &mut worker, budget)?;
        Ok((finding.outcome, cuts))
    }
}
