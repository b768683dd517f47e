//! Letting rivals interrupt a job at counted intervals, so that the job itself never starts again.

use super::account::{Budget, Race, Rivals, Turn};
use super::stack::deep;
use crate::error::{Error, Resource, Result};

impl Budget {
    /// Runs `job`, and gives `None` if the rivals win. Until they retire the job has one thread, so that its work, and
    /// with that the winner, is the same at any number of threads. The rivals get the others. Races may nest.
    pub fn race<T>(&self, first_turn: u64, rivals: Rivals, job: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let (start, fuel, mut races) = (self.work.get(), self.fuel.get(), self.races.take());
        races.push(Race {
            rivals,
            start,
            next_turn: start.saturating_add(first_turn),
            fuel,
            used: 0,
            has_ended_job: false,
        });
        self.set_races(races);
        let outcome = job();
        let mut races = self.races.take();
        let (used, has_ended_job) = races.pop().map_or((0, false), |race| (race.used, race.has_ended_job));
        self.set_races(races);
        self.work.set(self.work.get().saturating_add(used));
        if has_ended_job { self.poll().map(|()| None) } else { outcome.map(Some) }
    }

    fn set_races(&self, races: Vec<Race>) {
        self.next_turn.set(races.iter().map(|race| race.next_turn).min().unwrap_or(u64::MAX));
        self.is_overtaken.set(races.iter().any(|race| race.has_ended_job));
        self.next_poll.set(0);
        self.races.set(races);
    }

    /// Gives rivals their turn if it is due, and fails once they have won.
    pub(super) fn take_turn(&self) -> Result<()> {
        while self.work.get() >= self.next_turn.get() && self.next_turn.get() < u64::MAX && !self.is_overtaken.get() {
            let mut races = self.races.take();
            let due = races.iter_mut().find(|race| race.next_turn <= self.work.get());
            let outcome = due.map_or(Ok(()), |race| self.turn_of(race));
            self.set_races(races);
            outcome?;
        }
        if self.is_overtaken.get() { Err(Error::limit(Resource::Time, "overtaken")) } else { Ok(()) }
    }

    fn turn_of(&self, race: &mut Race) -> Result<()> {
        race.next_turn = u64::MAX;
        match self.in_own_view(race.fuel, |view| (race.rivals)(self.work.get() - race.start, view))? {
            Turn::Again { used, next } => {
                race.used = race.used.saturating_add(used);
                race.has_ended_job = self.work.get().saturating_add(race.used) >= race.fuel;
                race.next_turn = race.start.saturating_add(next);
            }
            Turn::Won => race.has_ended_job = true,
            Turn::Retired => {}
        }
        Ok(())
    }

    /// The view counts its own work, so that the job's attempts do not feel it.
    fn in_own_view<T>(&self, fuel: u64, job: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        self.heap();
        let view = Self::view(self.shared.clone(), self.next_report.get());
        view.keeps_phase.set(true);
        // Inside an attempt there are no other threads.
        view.fuel.set(if fuel == u64::MAX { fuel } else { u64::MAX - 1 });
        let result = deep(|| job(&view));
        let _ = (view.cells(), view.heap());
        self.reported_memory.set(view.reported_memory.get());
        self.next_report.set(view.next_report.get());
        result
    }
}
