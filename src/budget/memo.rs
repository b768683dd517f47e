//! A table of results that threads share, so that each is computed once.

use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::account::Budget;
use super::lock::locked;
use crate::error::Result;

/// `None` marks a value that some thread is computing.
pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, Option<V>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

/// Publishes the value, or frees the key for another try after an error or a panic.
struct Claim<'a, K: Hash + Eq + Clone, V>(&'a Memo<K, V>, &'a K, Option<V>);

impl<K: Hash + Eq + Clone, V> Drop for Claim<'_, K, V> {
    fn drop(&mut self) {
        match self.2.take() {
            Some(value) => locked(&self.0.0).insert(self.1.clone(), Some(value)),
            None => locked(&self.0.0).remove(self.1),
        };
    }
}

impl<K: Hash + Eq + Clone, V: Clone> Memo<K, V> {
    pub fn get(&self, key: &K) -> Option<V> {
        locked(&self.0).get(key).cloned().flatten()
    }

    pub fn get_or_compute(&self, key: &K, budget: &Budget, compute: impl FnOnce() -> Result<V>) -> Result<V> {
        let known = budget.wait_until(|| match locked(&self.0).entry(key.clone()) {
            Entry::Occupied(entry) => entry.get().clone().map(Some),
            Entry::Vacant(entry) => Some(entry.insert(None).clone()),
        })?;
        if let Some(value) = known {
            return Ok(value);
        }
        let mut claim = Claim(self, key, None);
        Ok(claim.2.insert(compute()?).clone())
    }

    /// Those with finished values, in no fixed order.
    pub fn keys(&self) -> Vec<K> {
        locked(&self.0).iter().filter(|(_, value)| value.is_some()).map(|(key, _)| key.clone()).collect()
    }

    /// Forgets every finished value once there are more than `most`.
    pub fn trim(&self, most: usize) {
        let mut table = locked(&self.0);
        if table.len() > most {
            table.retain(|_, value| value.is_none());
        }
    }
}
