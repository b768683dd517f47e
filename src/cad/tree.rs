//! The cells of a decomposition, and of those that it induces: one array for each level, in index order.

use std::ops::Range;

use super::{Bounds, Wall};
use crate::budget::Budget;
use crate::error::{Error, Resource, Result};
use crate::poly::Id;

/// A cell of the decomposition of `R^dimension`. `R^0` has one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CellId {
    pub dimension: usize,
    pub number: usize,
}

#[derive(Clone, Copy, PartialEq)]
struct Node {
    parent: u32,
    poly: Id,
    /// The root's number, 0 for a sector, above two bits for the truth values that occur in the cylinder.
    packed: u32,
}

fn truth_bits(truth: Option<bool>) -> u32 {
    truth.map_or(0, |truth| 1 << u32::from(truth))
}

pub struct Tree {
    /// By dimension, from 0.
    nodes: Vec<Vec<Node>>,
}

impl Tree {
    pub fn new(dimension: usize, truth: Option<bool>) -> Self {
        let mut nodes = vec![Vec::new(); dimension + 1];
        nodes[0].push(Node { parent: 0, poly: Id::default(), packed: truth_bits(truth) });
        Self { nodes }
    }

    fn make_room(nodes: &mut Vec<Node>, extra: usize, budget: &Budget) -> Result<()> {
        if nodes.len() + extra > u32::MAX as usize {
            return Err(Error::limit(Resource::Cells, "the limit of 2^32 cells in a level was reached"));
        }
        let extra = extra.max(nodes.len() / 4).max(8);
        budget.reserve(extra, size_of::<Node>())?;
        nodes
            .try_reserve_exact(extra)
            .map_err(|_| Error::limit(Resource::Memory, "the system has no memory for more cells"))
    }

    /// Adds a cell in variable `level` over the latest cell below.
    #[inline]
    pub fn push(&mut self, level: usize, wall: Option<Wall>, truth: Option<bool>, budget: &Budget) -> Result<()> {
        let (parent, nodes) = (self.nodes[level].len().saturating_sub(1) as u32, &mut self.nodes[level + 1]);
        if nodes.len() == nodes.capacity() {
            Self::make_room(nodes, 1, budget)?;
        }
        let Wall { poly, root } = wall.unwrap_or(Wall { poly: Id::default(), root: 0 });
        nodes.push(Node { parent, poly, packed: root << 2 | truth_bits(truth) });
        Ok(())
    }

    /// Extends the latest cell by whole lines, from variable `level` on.
    pub(super) fn push_cylinder(&mut self, level: usize, truth: Option<bool>, budget: &Budget) -> Result<()> {
        budget.add_cells(self.dimension() - level)?;
        (level..self.dimension()).try_for_each(|level| self.push(level, None, truth, budget))
    }

    /// Appends branches that were built apart, from variable `level` on.
    pub(super) fn graft(&mut self, branches: Vec<Self>, level: usize, budget: &Budget) -> Result<()> {
        for (dimension, nodes) in self.nodes.iter_mut().enumerate().skip(level + 1) {
            let extra: usize = branches.iter().map(|branch| branch.count(dimension)).sum();
            if nodes.len() + extra > nodes.capacity() {
                Self::make_room(nodes, extra, budget)?;
            }
        }
        let base = self.nodes[level].len().saturating_sub(1) as u32;
        for branch in branches {
            let mut offset = base;
            for (nodes, new) in self.nodes.iter_mut().zip(branch.nodes).skip(level + 1) {
                budget.spend(2 * new.len())?;
                let start = nodes.len() as u32;
                nodes.extend(new.into_iter().map(|node| Node { parent: node.parent + offset, ..node }));
                offset = start;
            }
        }
        Ok(())
    }

    /// A tree with one cell of the line, over which lie the cells that are over `cell` here.
    pub fn branch(&self, cell: usize, wall: Option<Wall>, rename: &impl Fn(Id) -> Id, budget: &Budget) -> Result<Self> {
        let (mut branch, mut below) = (Self::new(self.dimension(), None), cell..cell + 1);
        branch.push(0, wall, self.truth(CellId { dimension: 1, number: cell }), budget)?;
        for (nodes, copies) in self.nodes.iter().zip(&mut branch.nodes).skip(2) {
            let start = |number: usize| nodes.partition_point(|node| (node.parent as usize) < number);
            let above = start(below.start)..start(below.end);
            budget.spend(100 + 5 * above.len())?;
            budget.reserve(above.len(), size_of::<Node>())?;
            copies.extend(nodes[above.clone()].iter().map(|node| Node {
                parent: node.parent - below.start as u32,
                poly: if node.packed > 3 { rename(node.poly) } else { node.poly },
                packed: node.packed,
            }));
            below = above;
        }
        Ok(branch)
    }

    /// Like [`Tree::branch`], with one false cylinder.
    pub fn false_branch(dimension: usize, wall: Option<Wall>, budget: &Budget) -> Result<Self> {
        let mut branch = Self::new(dimension, None);
        branch.push(0, wall, Some(false), budget)?;
        branch.push_cylinder(1, Some(false), budget)?;
        Ok(branch)
    }

    /// Whether two branches have the same walls and truth values over their cell of the line.
    pub fn is_like(&self, other: &Self) -> bool {
        let base = CellId { dimension: 1, number: 0 };
        self.truth(base) == other.truth(base) && self.nodes[2..] == other.nodes[2..]
    }

    pub fn of_branches(dimension: usize, branches: Vec<Self>, budget: &Budget) -> Result<Self> {
        let mut tree = Self::new(dimension, None);
        tree.graft(branches, 0, budget)?;
        tree.finish(budget)
    }

    /// Tells each lower cell the truth values above it.
    pub fn finish(mut self, budget: &Budget) -> Result<Self> {
        for dimension in (1..self.nodes.len()).rev() {
            let (lower, upper) = self.nodes.split_at_mut(dimension);
            upper[0].shrink_to_fit();
            for nodes in upper[0].chunks(1 << 16) {
                budget.spend(2 * nodes.len())?;
                nodes.iter().for_each(|node| lower[dimension - 1][node.parent as usize].packed |= node.packed & 3);
            }
        }
        Ok(self)
    }

    pub fn dimension(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn count(&self, dimension: usize) -> usize {
        self.nodes[dimension].len()
    }

    /// The cells of the whole space.
    pub fn cells(&self) -> impl Iterator<Item = CellId> + use<> {
        let dimension = self.dimension();
        (0..self.count(dimension)).map(move |number| CellId { dimension, number })
    }

    pub fn true_cells(&self) -> impl Iterator<Item = CellId> {
        self.cells().filter(|&cell| self.truth(cell) == Some(true))
    }

    /// The truth on the whole cylinder over a cell; `None` if it varies.
    pub fn truth(&self, cell: CellId) -> Option<bool> {
        let bits = self.nodes[cell.dimension][cell.number].packed & 3;
        (bits != 3).then_some(bits == 2)
    }

    /// The cell that this one lies over. It must not be that of `R^0`.
    pub fn parent(&self, cell: CellId) -> CellId {
        CellId { dimension: cell.dimension - 1, number: self.nodes[cell.dimension][cell.number].parent as usize }
    }

    /// The numbers of the cells in the stack over a cell.
    pub fn children(&self, cell: CellId) -> Range<usize> {
        let nodes = self.nodes.get(cell.dimension + 1).map_or(&[][..], Vec::as_slice);
        let start = |number: usize| nodes.partition_point(|node| (node.parent as usize) < number);
        start(cell.number)..start(cell.number + 1)
    }

    /// The stack over a cell, from the bottom up.
    pub fn stack(&self, cell: CellId) -> Vec<CellId> {
        self.children(cell).map(|number| CellId { dimension: cell.dimension + 1, number }).collect()
    }

    /// Those of the sections in that stack.
    pub fn walls(&self, cell: CellId) -> Vec<Wall> {
        let sections = self.children(cell).skip(1).step_by(2).map(|number| self.nodes[cell.dimension + 1][number]);
        sections.map(|node| Wall { poly: node.poly, root: node.packed >> 2 }).collect()
    }

    /// The cell's projections to `R^1`, `R^2` and so on, ending with itself.
    pub fn path(&self, cell: CellId) -> Vec<CellId> {
        let downwards = std::iter::successors(Some(cell), |&cell| (cell.dimension > 0).then(|| self.parent(cell)));
        let mut path: Vec<CellId> = downwards.take(cell.dimension).collect();
        path.reverse();
        path
    }

    /// The last entry of the cell's index: its place in its stack, from 1.
    pub fn index(&self, cell: CellId) -> usize {
        cell.number - self.children(self.parent(cell)).start + 1
    }

    pub fn bounds(&self, cell: CellId) -> Bounds {
        let nodes = &self.nodes[cell.dimension];
        // Stacks begin and end with sectors, so a neighbouring section is of the same stack.
        let wall = |number: usize| {
            nodes
                .get(number)
                .filter(|node| node.packed > 3)
                .map(|node| Wall { poly: node.poly, root: node.packed >> 2 })
        };
        wall(cell.number)
            .map_or_else(|| Bounds::Sector(wall(cell.number.wrapping_sub(1)), wall(cell.number + 1)), Bounds::Section)
    }

    /// `None` for a sector.
    pub fn wall(&self, cell: CellId) -> Option<Wall> {
        if let Bounds::Section(wall) = self.bounds(cell) { Some(wall) } else { None }
    }

    /// The dimension of the cell as a set.
    pub fn cell_dimension(&self, mut cell: CellId) -> usize {
        let mut sectors = 0;
        while cell.dimension > 0 {
            sectors += usize::from(self.nodes[cell.dimension][cell.number].packed <= 3);
            cell = self.parent(cell);
        }
        sectors
    }
}
