//! Deciding a formula for all small positive values of one variable.

use super::oracle::Oracle;
use super::search::{Search, Wanted};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Id, Poly};
use crate::real::{Needs, Place, Point, Stack};

impl<'a, O: Oracle> Search<'a, O> {
    /// The variable comes right after the point, and all later ones are quantified. A formula that is false at some value
    /// must be false below it. Gives the truth, and with `wants_needs` what keeps it.
    pub fn for_small(&self, base: Point<'a>, wants_needs: bool, budget: &Budget) -> Result<(bool, Needs)> {
        let origin = self.store.intern(Poly::univariate(base.len(), [0.into(), 1.into()]));
        let (mut worker, mut stack) = (self.worker(base), Stack::default());
        stack.insert(&[origin], worker.point(), budget)?;
        let zero = |stack: &Stack| stack.sections.iter().position(|section| section.number == 0).unwrap_or(0);
        loop {
            budget.add_cells(1)?;
            let next = Some(zero(&stack) + 1).filter(|&position| position < stack.sections.len());
            let sample = stack.sample(Some(zero(&stack)), next, worker.point(), budget)?;
            worker.point().push(sample);
            let (finding, needs) =
                self.explore(Wanted { if_true: true, otherwise: wants_needs }, &mut worker, budget)?;
            let truth = finding.outcome.constant() == Some(true);
            let mut support = worker.projector.support(needs, budget)?;
            let mut sample = worker.point().pop();
            let is_new = |id: &&Id| stack.polys.iter().all(|(own, _)| own != *id);
            let new: Vec<Id> = support.own.iter().filter(is_new).copied().collect();
            stack.insert(&new, worker.point(), budget)?;
            if stack.locate(&mut sample, worker.point(), budget)? == Place::Sector(zero(&stack) + 1) {
                for id in support.own.into_iter().filter(|_| wants_needs) {
                    worker.projector.keep_lowest_term(id, &mut support.lower, budget)?;
                }
                return Ok((truth, support.lower));
            }
        }
    }
}
