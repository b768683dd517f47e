//! Places in a text that were read, but perhaps not as their writer meant.

use std::collections::BTreeMap;

use super::place::locate;
use crate::budget::Budget;
use crate::error::{Error, Result};

/// The first few are enough.
const MAX_WARNINGS: usize = 20;

/// By offset, with one for each place, however often that is read.
#[derive(Default)]
pub struct Doubts(BTreeMap<usize, String>);

impl Doubts {
    pub fn note(&mut self, offset: usize, doubt: impl Into<String>) {
        self.0.entry(offset).or_insert_with(|| doubt.into());
        if self.0.len() > MAX_WARNINGS {
            self.0.pop_last();
        }
    }

    pub fn and(mut self, others: Self) -> Self {
        others.0.into_iter().for_each(|(offset, doubt)| self.note(offset, doubt));
        self
    }

    /// Warns of each. `role` says which text it is, where a job has several.
    pub fn report(&self, text: &str, role: Option<&str>, budget: &Budget) -> Result<()> {
        for (&offset, doubt) in &self.0 {
            let mut warning = locate(Error::input(doubt), text, offset);
            if let Some(role) = role {
                warning = warning.suffixed(&format!("in the {role}"));
            }
            budget.warn(warning)?;
        }
        Ok(())
    }
}
