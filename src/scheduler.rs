//! The one scheduler, which shares work out among a favourite and its rivals.
//!
//! Every choice goes by counted work, and each rival has a store of its own. So the winner is the same in every run, and
//! at any number of threads.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::budget::{Budget, Note, Turn, locked};
use crate::error::{Error, ErrorKind, Resource, Result};
use crate::thresholds::{
    FIRST_TRY_FUEL, HEAD_START, INDEPENDENT_FUELS, MAX_GRACE, ORDER_SHARE, POOL_DIVISOR, ROUND_GROWTH,
};

/// What came of one try of a rival.
pub enum Try<T> {
    Done(T),
    /// More fuel may help.
    OutOfFuel,
    NotApplicable,
}

impl<T> Try<T> {
    pub fn if_applicable(result: Option<T>) -> Self {
        result.map_or(Self::NotApplicable, Self::Done)
    }

    pub fn and_then<U>(self, next: impl FnOnce(T) -> Result<Try<U>>) -> Result<Try<U>> {
        match self {
            Self::Done(result) => next(result),
            Self::OutOfFuel => Ok(Try::OutOfFuel),
            Self::NotApplicable => Ok(Try::NotApplicable),
        }
    }
}

/// A rival's part of each round.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Share {
    /// Of a pool, against the shares of the others in it.
    Pooled(u64),
    /// Of the work that a favourite which stays has done so far.
    Percent(u64),
}

/// Starts an engine again, and is told its fuel. It may keep what earlier tries have found.
pub type Run<T> = Box<dyn FnMut(u64, &Budget) -> Result<Try<T>> + Send>;

pub struct Rival<T> {
    pub share: Share,
    /// It leaves before a round whose pool has more work than this.
    pub last_round: u64,
    /// Whether enough fuel makes it succeed on any input. Once all such have failed, the others are not waited for.
    pub is_complete: bool,
    /// What it has done so far.
    pub note: Note,
    run: Mutex<Run<T>>,
}

impl<T> Rival<T> {
    pub fn new(name: &'static str, share: Share, run: Run<T>) -> Self {
        let note = Note { name, is_engine: true, ..Note::default() };
        Self { share, last_round: u64::MAX, is_complete: false, note, run: Mutex::new(run) }
    }

    pub fn attempt(&self, fuel: u64, budget: &Budget) -> Result<Try<T>> {
        let start = budget.work();
        let outcome = budget.unrecorded(|| budget.apart(fuel, || locked(&self.run)(fuel, budget)))?;
        // With fuel left it was stopped by memory.
        let is_stuck = self.is_complete && budget.work() - start < fuel;
        Ok(outcome.unwrap_or(if is_stuck { Try::NotApplicable } else { Try::OutOfFuel }))
    }
}

/// How a favourite meets its rivals.
pub enum Terms<T> {
    /// It has a short first try, and after that the rivals are equals. This suits a search whose time no heuristic foresees.
    Leaves,
    /// It never starts again, and the rivals interrupt it.
    Stays {
        /// Its work before they start.
        head_start: u64,
        /// The work that it may reach once a rival has this result, in the hope of a better one.
        grace: fn(&T) -> u64,
        /// Whether the first result is better than the second.
        is_better: fn(&T, &T) -> bool,
    },
}

impl<T> Terms<T> {
    pub const FIRST_WINS: Self = Self::Stays { head_start: HEAD_START, grace: |_| 0, is_better: |_, _| false };
}

/// Made only when they are needed, which small problems never are.
pub type Rivals<T> = Box<dyn FnOnce(&Budget) -> Result<Vec<Rival<T>>>>;

/// The rivals of one run.
struct Field<T> {
    unmade: Option<Rivals<T>>,
    rivals: Vec<Rival<T>>,
    /// Of those that have left, and last of the winner.
    notes: Vec<Note>,
    result: Option<T>,
    /// The limit that last made a rival leave.
    obstacle: Option<Error>,
}

/// The result of the favourite or of a rival. The favourite names itself and its order in the note.
pub fn schedule<T: Send + 'static>(
    favourite: impl FnOnce(&mut Note) -> Result<T>,
    rivals: Rivals<T>,
    terms: Terms<T>,
    budget: &Budget,
) -> Result<T> {
    let field = Field { unmade: Some(rivals), rivals: Vec::new(), notes: Vec::new(), result: None, obstacle: None };
    let field = Rc::new(RefCell::new(field));
    let mut note = Note::default();
    let measured_favourite = || {
        let start = budget.work_with_helpers();
        let result = favourite(&mut note);
        (note.runs, note.work) = (1, budget.work_with_helpers() - start);
        result
    };
    let own = match terms {
        Terms::Leaves => match budget.attempt(FIRST_TRY_FUEL, measured_favourite) {
            Ok(None) => field.borrow_mut().play_out(budget).map(|()| None),
            own => own,
        },
        Terms::Stays { head_start, grace, .. } => {
            let field = field.clone();
            let turn = move |work: u64, budget: &Budget| field.borrow_mut().interrupt(work, grace, budget);
            budget.race(head_start, Box::new(turn), measured_favourite)
        }
    };
    let Field { rivals, notes, result: other, .. } = &mut *field.borrow_mut();
    let is_better = |other: &T, own: &T| matches!(terms, Terms::Stays { is_better, .. } if is_better(other, own));
    let (result, is_own) = match (own, other.take()) {
        (Ok(Some(own)), Some(other)) if is_better(&other, &own) => (Ok(other), false),
        (Ok(Some(own)), _) => (Ok(own), true),
        (Ok(None), Some(other)) => (Ok(other), false),
        // A limit that ends the grace does not take the answer away.
        (Err(error), Some(other)) if error.kind() == ErrorKind::Limit => (Ok(other), false),
        (Err(error), _) => (Err(error), false),
        (Ok(None), None) => (Err(Error::internal("a race has no winner")), false),
    };
    budget.record(&Note { is_success: is_own, ..note });
    for note in notes.iter().chain(rivals.iter().map(|rival| &rival.note)).filter(|note| note.runs > 0) {
        budget.record(&Note { is_success: note.is_success && !is_own, ..note.clone() });
    }
    result
}

impl<T: Send> Field<T> {
    fn make_rivals(&mut self, budget: &Budget) -> Result<()> {
        if let Some(make) = self.unmade.take() {
            self.rivals = make(budget)?;
        }
        Ok(())
    }

    fn pooled_shares(&self) -> u64 {
        self.rivals.iter().map(|rival| if let Share::Pooled(share) = rival.share { share } else { 0 }).sum()
    }

    /// Rounds of growing work, until one has a winner.
    fn play_out(&mut self, budget: &Budget) -> Result<()> {
        self.make_rivals(budget)?;
        let mut unit = FIRST_TRY_FUEL / ORDER_SHARE;
        while self.rivals.iter().any(|rival| rival.is_complete)
            && let Some(pool) = self.pooled_shares().checked_mul(unit)
        {
            self.round(pool, 0, budget)?;
            if self.result.is_some() {
                return Ok(());
            }
            unit = unit.saturating_mul(ROUND_GROWTH);
        }
        Err(self
            .obstacle
            .take()
            .unwrap_or_else(|| Error::limit(Resource::Memory, "no variable order fits in the limits")))
    }

    /// One round, after the favourite has done this much work.
    fn interrupt(&mut self, work: u64, grace: fn(&T) -> u64, budget: &Budget) -> Result<Turn> {
        self.make_rivals(budget)?;
        if self.result.is_some() {
            return Ok(Turn::Won);
        }
        let used = self.round(work / POOL_DIVISOR, work, budget)?;
        Ok(match self.result.as_ref().map(grace) {
            Some(grace) if grace <= work => Turn::Won,
            Some(grace) => Turn::Again { used, next: grace.min(work.saturating_mul(MAX_GRACE)) },
            None if self.rivals.is_empty() => Turn::Retired,
            None => Turn::Again { used, next: work.saturating_mul(ROUND_GROWTH) },
        })
    }

    /// Gives each rival a try, on several threads if there are any. The first in the list to finish wins, and those that
    /// do not apply leave. Returns the work that they did.
    fn round(&mut self, pool: u64, favourite_work: u64, budget: &Budget) -> Result<u64> {
        let (unit, rivals) = (pool / self.pooled_shares().max(1), std::mem::take(&mut self.rivals));
        let winner = AtomicUsize::new(usize::MAX);
        let tries = budget.map(rivals.len(), |index, budget| {
            let fuel = match rivals[index].share {
                Share::Pooled(share) => unit * share,
                Share::Percent(percent) => favourite_work / 100 * percent,
            };
            let start = budget.work();
            let outcome =
                if winner.load(Relaxed) < index { Ok(Try::OutOfFuel) } else { rivals[index].attempt(fuel, budget) };
            if matches!(outcome, Ok(Try::Done(_))) {
                winner.fetch_min(index, Relaxed);
            }
            // A failure counts only if no earlier rival wins, as on one thread.
            Ok((outcome, budget.work() - start))
        })?;
        let (mut used, mut failure) = (0u64, None);
        for (mut rival, (outcome, work)) in rivals.into_iter().zip(tries) {
            if self.result.is_some() || failure.is_some() {
                self.rivals.push(rival);
                continue;
            }
            used = used.saturating_add(work);
            rival.note.runs += 1;
            rival.note.work = rival.note.work.saturating_add(work);
            match outcome {
                Ok(Try::OutOfFuel) if pool.saturating_mul(ROUND_GROWTH) <= rival.last_round => {
                    self.rivals.push(rival);
                    continue;
                }
                Ok(Try::OutOfFuel | Try::NotApplicable) => {}
                Ok(Try::Done(result)) => (self.result, rival.note.is_success) = (Some(result), true),
                // A rival's own formulas and cells may pass a limit that another's do not.
                Err(error) if matches!(error.resource(), Some(Resource::Size | Resource::Cells)) => {
                    self.obstacle = Some(error)
                }
                Err(error) => failure = Some(error),
            }
            self.notes.push(rival.note);
        }
        failure.map_or(Ok(used), Err)
    }
}

/// The results of independent problems.
pub enum Results<T> {
    /// One that settles the whole.
    Decisive(T),
    All(Vec<T>),
}

/// Solves problems that are numbered from easy to hard. Several hard ones take turns, so that none hides a decisive one.
pub fn solve_each<T>(
    count: usize,
    solve: impl Fn(usize) -> Result<T>,
    is_decisive: impl Fn(&T) -> bool,
    budget: &Budget,
) -> Result<Results<T>> {
    let (mut results, mut open): (Vec<Option<T>>, usize) = ((0..count).map(|_| None).collect(), count);
    for fuel in INDEPENDENT_FUELS.map(Some).into_iter().chain([None]) {
        for (number, slot) in results.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            let result = match fuel.filter(|_| open > 1) {
                Some(fuel) => budget.attempt(fuel, || solve(number))?,
                None => Some(solve(number)?),
            };
            match result {
                Some(result) if is_decisive(&result) => return Ok(Results::Decisive(result)),
                Some(result) => (*slot, open) = (Some(result), open - 1),
                None => {}
            }
        }
    }
    Ok(Results::All(results.into_iter().flatten().collect()))
}
