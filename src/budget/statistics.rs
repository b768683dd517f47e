//! A record of the passes and engines that calls have run.

use std::fmt;
use std::sync::{Arc, Mutex};

use super::lock::locked;

/// What one pass or engine has done, summed over its runs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Such as `substitution` or `covering`. The names may change as the methods do.
    pub name: &'static str,
    /// An engine answers a problem, while a pass turns it into simpler ones.
    pub is_engine: bool,
    /// How often it ran.
    pub runs: u64,
    /// How often the engine gave the answer, or the pass changed the problem.
    pub successes: u64,
    /// In about multiplications of words. With several threads it can differ a little from run to run.
    pub work: u64,
    /// For an engine that decomposes: the variables, lowest first, of its dearest success, or else of its dearest run.
    pub order: Vec<String>,
}

/// One more run, or several, of a step.
#[derive(Clone, Default)]
pub(crate) struct Note {
    pub name: &'static str,
    pub is_engine: bool,
    pub runs: u64,
    pub is_success: bool,
    pub work: u64,
    /// Variables by their numbers.
    pub order: Vec<usize>,
}

struct Entry {
    step: Step,
    /// The success and the work of the note that the order is from.
    weight: (bool, u64),
}

/// Collects the steps of every call whose options hold it, also of one that a limit stops. Clones share the record.
///
/// ```
/// let (mut options, statistics) = (eccad::Options::default(), eccad::Statistics::default());
/// options.statistics(Some(&statistics));
/// eccad::Formula::parse("exists y: x^2 + y^2 < 1", &options)?.eliminate(&options)?;
/// let winner = statistics.steps().into_iter().find(|step| step.is_engine && step.successes > 0).unwrap();
/// assert_eq!(winner.order, ["x", "y"]);
/// # Ok::<(), eccad::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Statistics(Arc<Mutex<Vec<Entry>>>);

impl Statistics {
    /// The passes and then the engines, each in the order of their first runs.
    pub fn steps(&self) -> Vec<Step> {
        let mut steps: Vec<Step> = locked(&self.0).iter().map(|entry| entry.step.clone()).collect();
        steps.sort_by_key(|step| step.is_engine);
        steps
    }

    /// Forgets all steps so far.
    pub fn clear(&self) {
        locked(&self.0).clear();
    }

    /// Variables past the `names` are auxiliary, and are left out.
    pub(super) fn add(&self, note: &Note, names: &[String]) {
        let Note { name, is_engine, runs, is_success, work, ref order } = *note;
        let mut entries = locked(&self.0);
        let position = entries.iter().position(|entry| entry.step.name == name).unwrap_or_else(|| {
            let step = Step { name, is_engine, runs: 0, successes: 0, work: 0, order: Vec::new() };
            entries.push(Entry { step, weight: (false, 0) });
            entries.len() - 1
        });
        let Entry { step, weight } = &mut entries[position];
        step.runs += runs;
        step.successes += u64::from(is_success);
        step.work = step.work.saturating_add(work);
        if (is_success, work) > *weight {
            *weight = (is_success, work);
            step.order = order.iter().filter_map(|&variable| names.get(variable).cloned()).collect();
        }
    }
}

/// A name may be any text, so an unusual one is quoted, lest it pass for two names, a new line or a terminal's command.
fn shown(name: &str) -> String {
    let is_plain = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '\''));
    if is_plain { name.to_owned() } else { format!("{name:?}") }
}

/// A table for people to read, with a line for each step.
impl fmt::Display for Statistics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.steps();
        for (is_engine, kind, success) in [(false, "pass", "changed"), (true, "engine", "won")] {
            let last = if is_engine { "  order" } else { "" };
            writeln!(out, "{kind:<22}{:>8}{success:>9}{:>16}{last}", "runs", "work")?;
            for Step { name, runs, successes, work, order, .. } in steps.iter().filter(|s| s.is_engine == is_engine) {
                let order = order.iter().map(|name| shown(name)).collect::<Vec<_>>().join(", ");
                let line = format!("  {name:<20}{runs:>8}{successes:>9}{work:>16}  {order}");
                writeln!(out, "{}", line.trim_end())?;
            }
        }
        Ok(())
    }
}
