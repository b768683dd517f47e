//! The one place that chooses among strategies and variable orders.
//!
//! Every choice goes by counted work, and each strategy has a store of its own. So the winner is the same in every run,
//! and at any number of threads.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::budget::{Budget, Turn, locked};
use crate::cad::Origins;
use crate::cad::local::Question;
use crate::error::{Error, ErrorKind, Resource, Result};
use crate::formula::{Heuristic, Prenex};

/// The work allowed for each resultant that the local method takes of equations in advance.
const HINT_FUEL: u64 = 200_000_000;
/// What the favourite does before any other way is looked at. Small problems end within it.
pub(super) const FIRST_FUEL: u64 = 30_000_000;
const PROPAGATION_FUEL: u64 = 20_000_000;
/// Each round has this many times the work of the last.
const GROWTH: u64 = 3;
/// In each round, finding systems gets this many times the work of resultants.
const IDEAL_SHARE: u64 = 8;
const IDEAL_ROUNDS: u32 = 6;
const LAST_ORDER_ROUND: u64 = 1_000_000_000;
/// With an answer in hand, the work so far grows by at most this factor in the hope of a better one.
const MAX_GRACE: u64 = 12;

/// The favourite order, and then its rivals.
pub(super) const HEURISTICS: [Heuristic; 5] =
    [Heuristic::Constraints, Heuristic::Brown, Heuristic::DegreeSum, Heuristic::Declared, Heuristic::Reversed];

/// Interval propagation, if it is quick. Tells whether it changed the formula, which stays equivalent in any case.
pub(super) fn propagate(prenex: &mut Prenex, budget: &Budget) -> Result<bool> {
    Ok(budget.attempt(PROPAGATION_FUEL, || prenex.circuit.propagate(budget))? == Some(true))
}

/// Resultants and the search for systems take turns, with growing fuel, until one of them has succeeded. `job` is told the
/// fuel for hints.
pub(super) fn resultants_or_ideals<T>(
    question: Question,
    job: impl Fn(Question, u64, &Origins) -> Result<T>,
    origins: &Origins,
    budget: &Budget,
) -> Result<T> {
    if budget.uses_ideals() == Some(false) || !question.has_equations_to_solve(budget)? {
        return job(question, HINT_FUEL, origins);
    }
    for round in 0..IDEAL_ROUNDS {
        let (fuel, own_origins) = (FIRST_FUEL << (2 * round), Origins::default());
        if budget.uses_ideals().is_none()
            && let Some(result) = budget.attempt(fuel, || job(question.clone(), HINT_FUEL, &own_origins))?
        {
            origins.absorb(own_origins, question.matrix.store);
            return Ok(result);
        }
        let (mut solved, own_origins) = (question.clone(), Origins::default());
        let progress = solved.solve_equations(IDEAL_SHARE * fuel, &own_origins, budget)?;
        if !progress.is_short_of_fuel || (progress.has_system && round > 0) {
            origins.absorb(own_origins, question.matrix.store);
            return job(solved, HINT_FUEL, origins);
        }
    }
    job(question, HINT_FUEL, origins)
}

/// Starts a strategy afresh, and is told its fuel. `None` says that it does not apply.
type Try<T> = Box<dyn FnMut(u64, &Budget) -> Result<Option<T>> + Send>;

pub(super) struct Rival<T> {
    /// Its part of each round's work, against those of the others.
    share: u64,
    /// It leaves before a round of more work than this.
    last_round: u64,
    /// Whether enough fuel makes it succeed on any input. Once all such have failed, the others are not waited for.
    is_complete: bool,
    run: Mutex<Try<T>>,
}

impl<T> Rival<T> {
    pub fn new(share: u64, run: impl FnMut(u64, &Budget) -> Result<Option<T>> + Send + 'static) -> Self {
        Self { share, last_round: u64::MAX, is_complete: false, run: Mutex::new(Box::new(run)) }
    }

    #[cfg(test)]
    pub fn alone(&self, fuel: u64, budget: &Budget) -> Option<T> {
        budget.attempt(fuel, || locked(&self.run)(fuel, budget)).unwrap().flatten()
    }

    pub fn complete(self) -> Self {
        Self { is_complete: true, ..self }
    }

    /// The favourite's own method in another order. A long decomposition gains more from threads than from those.
    pub fn other_order(mut run: impl FnMut(&Budget) -> Result<T> + Send + 'static) -> Self {
        Self { last_round: LAST_ORDER_ROUND, ..Self::new(1, move |_, budget| run(budget).map(Some)) }
    }
}

enum Round<T> {
    Won(T),
    /// With the limit that made a rival leave, if one did.
    Open(Option<Error>),
}

/// Shares out some work, on several threads if there are any. The first rival in the list to finish wins, and those that
/// do not apply leave.
fn round<T: Send>(rivals: &mut Vec<Rival<T>>, work: u64, budget: &Budget) -> Result<Round<T>> {
    let unit = work / rivals.iter().map(|rival| rival.share).sum::<u64>().max(1);
    let winner = AtomicUsize::new(usize::MAX);
    let outcomes = budget.map(rivals.len(), |index, budget| {
        let (fuel, mut run) = (unit * rivals[index].share, locked(&rivals[index].run));
        if winner.load(Relaxed) < index {
            return Ok(Ok(None));
        }
        let start = budget.work();
        let outcome = match budget.apart(fuel, || run(fuel, budget)) {
            // With fuel left it was stopped by memory, and so it leaves.
            Ok(None) if rivals[index].is_complete && budget.work() - start < fuel => Ok(Some(None)),
            outcome => outcome,
        };
        if matches!(outcome, Ok(Some(Some(_)))) {
            winner.fetch_min(index, Relaxed);
        }
        // A failure counts only if no earlier rival wins, as on one thread.
        Ok(outcome)
    })?;
    let (mut staying, mut obstacle) = (Vec::new(), None);
    for (rival, outcome) in rivals.drain(..).zip(outcomes) {
        match outcome {
            Ok(Some(Some(result))) => return Ok(Round::Won(result)),
            Ok(None) if work.saturating_mul(GROWTH) <= rival.last_round => staying.push(rival),
            Ok(_) => {}
            // A rival's own formulas and cells may pass a limit that another's do not.
            Err(error) if matches!(error.resource(), Some(Resource::Size | Resource::Cells)) => obstacle = Some(error),
            Err(error) => return Err(error),
        }
    }
    *rivals = staying;
    Ok(Round::Open(obstacle))
}

/// Rounds of growing work among equals, for a job whose time no heuristic foresees. Each share starts with `fuel`.
pub(super) fn take_turns<T: Send>(mut rivals: Vec<Rival<T>>, mut fuel: u64, budget: &Budget) -> Result<T> {
    let mut failure = Error::limit(Resource::Memory, "no variable order fits in the limits");
    while rivals.iter().any(|rival| rival.is_complete)
        && let Some(work) = rivals.iter().map(|rival| rival.share).sum::<u64>().checked_mul(fuel)
    {
        match round(&mut rivals, work, budget)? {
            Round::Won(result) => return Ok(result),
            Round::Open(obstacle) => failure = obstacle.unwrap_or(failure),
        }
        fuel = fuel.saturating_mul(GROWTH);
    }
    Err(failure)
}

/// How a favourite meets its rivals.
pub(super) struct Terms<T> {
    /// The favourite's work before the rivals start.
    pub head_start: u64,
    /// The work that the favourite may reach once a rival has this result, in the hope of a better one.
    pub grace: fn(&T) -> u64,
    /// Whether the first result is better than the second.
    pub is_better: fn(&T, &T) -> bool,
}

impl<T> Terms<T> {
    pub const FIRST_WINS: Self = Self { head_start: FIRST_FUEL, grace: |_| 0, is_better: |_, _| false };
}

/// Runs the favourite without a break in its work. Each time that has tripled, the rivals get a third as much, so
/// that together they add at most half to it.
pub(super) fn race<T: Send + 'static>(
    favourite: impl FnOnce() -> Result<T>,
    rivals: impl FnOnce(&Budget) -> Result<Vec<Rival<T>>> + 'static,
    terms: Terms<T>,
    budget: &Budget,
) -> Result<T> {
    let result = Rc::new(RefCell::new(None));
    let (slot, mut make_rivals, mut rivals) = (result.clone(), Some(rivals), Vec::new());
    let turn = move |work: u64, budget: &Budget| {
        if let Some(make) = make_rivals.take() {
            rivals = make(budget)?;
        }
        let (mut slot, used) = (slot.borrow_mut(), work / 3);
        if slot.is_some() {
            return Ok(Turn::Won);
        }
        if let Round::Won(result) = round(&mut rivals, used, budget)? {
            *slot = Some(result);
        }
        Ok(match slot.as_ref().map(terms.grace) {
            Some(grace) if grace <= work => Turn::Won,
            Some(grace) => Turn::Again { used, next: grace.min(work.saturating_mul(MAX_GRACE)) },
            None if rivals.is_empty() => Turn::Retired,
            None => Turn::Again { used, next: work.saturating_mul(GROWTH) },
        })
    };
    match (budget.race(terms.head_start, Box::new(turn), favourite), result.take()) {
        (Ok(Some(own)), Some(other)) if (terms.is_better)(&other, &own) => Ok(other),
        (Ok(Some(own)), _) => Ok(own),
        (Ok(None), Some(other)) => Ok(other),
        // A limit that ends the grace does not take the answer away.
        (Err(error), Some(other)) if error.kind() == ErrorKind::Limit => Ok(other),
        (Err(error), _) => Err(error),
        (Ok(None), None) => Err(Error::internal("a race has no winner")),
    }
}
