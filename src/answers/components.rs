//! The connected components of a decomposition's set, and the graph of its true cells. Those are numbered as `TrueCells`
//! lists them.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Cad, TrueCells};
use crate::budget::Budget;
use crate::cad::adjacency::{self, Cells, Extent, Spans, Topology};
use crate::cad::{CellId, Outcome};
use crate::error::Result;
use crate::poly::Store;

pub struct Component {
    /// Ascending.
    pub members: Vec<u32>,
    /// The first of its cells of greatest dimension.
    pub widest: CellId,
}

/// In the order of their first cells.
pub struct Partition {
    spans: Spans,
    /// The component of each true cell.
    labels: Vec<u32>,
    pub components: Vec<Component>,
}

impl Partition {
    pub fn new(cad: &Cad, true_cells: &TrueCells, budget: &Budget) -> Result<Self> {
        let (tree, spans) = (&cad.tree, Spans::new(&cad.tree, budget)?);
        let mut links = adjacency::link(&cad.cells(), &spans, Extent::Classes, budget)?;
        let (mut labels, mut components) = (Vec::new(), Vec::<Component>::new());
        for (cell, position) in true_cells.iter().zip(0..) {
            budget.spend(50 + 10 * tree.dimension())?;
            let label = labels.get(links.class(position) as usize).copied().unwrap_or(components.len() as u32);
            labels.push(label);
            let Some(component) = components.get_mut(label as usize) else {
                components.push(Component { members: vec![position], widest: cell });
                continue;
            };
            component.members.push(position);
            if tree.cell_dimension(cell) > tree.cell_dimension(component.widest) {
                component.widest = cell;
            }
        }
        Ok(Self { spans, labels, components })
    }

    /// `None` for a false cell. It must be one of the whole space.
    pub fn label(&self, cell: CellId) -> Option<usize> {
        self.spans.of(cell).next().map(|position| self.labels[position as usize] as usize)
    }

    /// Level by level, so that each test may take the base to be bounded, and the plain cases come first.
    pub fn is_bounded(&self, label: usize, cad: &Cad, true_cells: &TrueCells, budget: &Budget) -> Result<bool> {
        let (tree, store) = (&cad.tree, cad.store.layer());
        let (mut seen, mut cells) = (FxHashSet::default(), Vec::new());
        for &position in &self.components[label].members {
            budget.spend(100 * tree.dimension())?;
            cells.extend(tree.path(true_cells.get(position as usize)).into_iter().filter(|&cell| seen.insert(cell)));
        }
        cells.sort_by_key(|&cell| (!tree.bounds(cell).ends().contains(&None), cell.dimension));
        for cell in cells {
            if adjacency::is_unbounded(tree, cell, &store, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// True on one component, and false elsewhere.
    pub fn outcome(&self, label: usize, cad: &Cad, budget: &Budget) -> Result<Outcome> {
        let members = &self.components[label].members;
        let truth = |cell: CellId| {
            let span = self.spans.of(cell);
            let first = members.get(members.partition_point(|&member| member < span.start));
            let has_member = first.is_some_and(|first| span.contains(first));
            (!has_member || cad.tree.truth(cell) == Some(true)).then_some(has_member)
        };
        cad.outcome(CellId::default(), &truth, budget)
    }
}

impl Cad {
    fn cells(&self) -> Cells<'_> {
        Cells::new(&self.tree, &self.store, &self.factors)
    }

    /// With the store of its walls.
    pub fn topological_outcome(&self, set: Topology, budget: &Budget) -> Result<(Outcome, Store)> {
        let cells = self.cells();
        Ok((adjacency::topology(&cells, set, budget)?, cells.store))
    }
}

/// Which true cells meet the closure of which.
pub struct Graph {
    spans: Spans,
    /// A cell and one whose closure it meets, and the same pairs the other way round. Both ascend.
    upwards: Vec<(u32, u32)>,
    downwards: Vec<(u32, u32)>,
}

fn partners(pairs: &[(u32, u32)], cell: u32) -> &[(u32, u32)] {
    &pairs[pairs.partition_point(|pair| pair.0 < cell)..pairs.partition_point(|pair| pair.0 <= cell)]
}

impl Graph {
    pub fn new(cad: &Cad, budget: &Budget) -> Result<Self> {
        let spans = Spans::new(&cad.tree, budget)?;
        let upwards = adjacency::link(&cad.cells(), &spans, Extent::AllPairs, budget)?.into_pairs();
        budget.spend(100 * upwards.len())?;
        let mut downwards: Vec<_> = upwards.iter().map(|&(inner, outer)| (outer, inner)).collect();
        downwards.sort_unstable();
        Ok(Self { spans, upwards, downwards })
    }

    /// `None` for a false cell. It must be one of the whole space.
    pub fn position(&self, cell: CellId) -> Option<u32> {
        self.spans.of(cell).next()
    }

    /// The cells that meet its closure, or else those whose closure it meets, each after the cell itself.
    pub fn adjacent(&self, cell: u32, in_its_closure: bool) -> &[(u32, u32)] {
        partners(if in_its_closure { &self.downwards } else { &self.upwards }, cell)
    }

    /// A shortest one, with both ends.
    pub fn chain(&self, from: u32, to: u32, budget: &Budget) -> Result<Option<Vec<u32>>> {
        let mut next_towards_end = vec![None; self.spans.of(CellId::default()).len()];
        next_towards_end[to as usize] = Some(to);
        let mut pending = VecDeque::from([to]);
        while let Some(cell) = pending.pop_front() {
            for &(_, other) in self.adjacent(cell, true).iter().chain(self.adjacent(cell, false)) {
                budget.spend(20)?;
                if next_towards_end[other as usize].is_none() {
                    next_towards_end[other as usize] = Some(cell);
                    pending.push_back(other);
                }
            }
        }
        let onwards = |&cell: &u32| next_towards_end[cell as usize].filter(|_| cell != to);
        Ok(next_towards_end[from as usize].map(|_| std::iter::successors(Some(from), onwards).collect()))
    }
}
