//! Names that `pop` can take back.

use rustc_hash::FxHashMap;

use super::sexpr::Sexpr;
use crate::error::Result;
use crate::syntax::place::quote;

/// Meanings of names, which are taken back in the reverse order of their declaration.
pub struct Scoped<T> {
    /// Each with its position among the names.
    meanings: FxHashMap<String, (usize, T)>,
    names: Vec<String>,
}

impl<T> Default for Scoped<T> {
    fn default() -> Self {
        Self { meanings: FxHashMap::default(), names: Vec::new() }
    }
}

impl<T> Scoped<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.get_before(name, usize::MAX)
    }

    pub fn get_before(&self, name: &str, horizon: usize) -> Option<&T> {
        self.meanings.get(name).filter(|(position, _)| *position < horizon).map(|(_, meaning)| meaning)
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn insert(&mut self, symbol: &Sexpr, meaning: T) -> Result<()> {
        let name = symbol.new_name()?;
        if self.meanings.contains_key(name) {
            return symbol.fail(format!("{} is already declared", quote(name)));
        }
        self.extend([(name.to_owned(), meaning)]);
        Ok(())
    }

    pub fn extend(&mut self, entries: impl IntoIterator<Item = (String, T)>) {
        for (name, meaning) in entries {
            self.meanings.insert(name.clone(), (self.names.len(), meaning));
            self.names.push(name);
        }
    }

    /// In the order of their declaration.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn split_off(&mut self, length: usize) -> Vec<(String, T)> {
        let entries = self.names.drain(length..).filter_map(|name| self.meanings.remove_entry(&name));
        entries.map(|(name, (_, meaning))| (name, meaning)).collect()
    }
}
