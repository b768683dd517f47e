//! What is known so far of which true cells are adjacent. They are numbered from 0, in the order of their indices.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::cad::{CellId, Tree};
use crate::error::Result;

/// The true cells over each cell.
pub struct Spans {
    /// By dimension: how many lie over the earlier cells. Each ends with their total.
    before: Vec<Vec<u32>>,
}

impl Spans {
    pub fn new(tree: &Tree, budget: &Budget) -> Result<Self> {
        let top = tree.dimension();
        let mut before = Vec::new();
        for dimension in (0..=top).rev() {
            budget.reserve(tree.count(dimension), size_of::<u32>())?;
            before.push(vec![0; tree.count(dimension) + 1]);
        }
        before.reverse();
        for mut cell in tree.true_cells() {
            budget.spend(5 * top)?;
            before[top][cell.number + 1] = 1;
            while cell.dimension > 0 {
                cell = tree.parent(cell);
                before[cell.dimension][cell.number + 1] += 1;
            }
        }
        for counts in &mut before {
            budget.spend(counts.len())?;
            (1..counts.len()).for_each(|number| counts[number] += counts[number - 1]);
        }
        Ok(Self { before })
    }

    pub fn of(&self, cell: CellId) -> Range<u32> {
        let counts = &self.before[cell.dimension];
        counts[cell.number]..counts[cell.number + 1]
    }
}

pub struct Links {
    /// A forest with a tree for each class of cells that are known to be connected.
    parents: Vec<u32>,
    /// A cell, and one whose closure it meets. `None` if only the classes are wanted.
    pairs: Option<FxHashSet<(u32, u32)>>,
}

impl Links {
    pub(super) fn new(count: u32, keeps_pairs: bool) -> Self {
        Self { parents: (0..count).collect(), pairs: keeps_pairs.then(FxHashSet::default) }
    }

    /// Its first cell.
    pub fn class(&mut self, mut cell: u32) -> u32 {
        while self.parents[cell as usize] != cell {
            let grandparent = self.parents[self.parents[cell as usize] as usize];
            self.parents[cell as usize] = grandparent;
            cell = grandparent;
        }
        cell
    }

    pub(super) fn add(&mut self, inner: u32, outer: u32) {
        let (first, second) = (self.class(inner), self.class(outer));
        self.parents[first.max(second) as usize] = first.min(second);
        if let Some(pairs) = &mut self.pairs {
            pairs.insert((inner, outer));
        }
    }

    /// Whether it could be news that one of these cells meets the closure of one of those.
    pub(super) fn is_open(&mut self, inner: Range<u32>, outer: Range<u32>) -> bool {
        if inner.is_empty() || outer.is_empty() {
            return false;
        }
        if let Some(pairs) = &self.pairs {
            return inner.len() > 1 || outer.len() > 1 || !pairs.contains(&(inner.start, outer.start));
        }
        let class = self.class(inner.start);
        [outer.start].into_iter().chain(inner).chain(outer).any(|cell| self.class(cell) != class)
    }

    /// Ascending.
    pub fn into_pairs(self) -> Vec<(u32, u32)> {
        let mut pairs = Vec::from_iter(self.pairs.unwrap_or_default());
        pairs.sort_unstable();
        pairs
    }
}
