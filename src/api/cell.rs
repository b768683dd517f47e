//! One cell of a decomposition.

use std::fmt;

use super::{Decomposition, Number, Options, Polynomial, below};
use crate::budget::Budget;
use crate::cad::{self, CellId, Tree, Wall};
use crate::error::Result;
use crate::query::CellConditions;
use crate::real::Point;
use crate::report;

/// A cell of some `R^k`. A level is a position in the decomposition's variable order, from 0.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub(crate) owner: &'a Decomposition,
    pub(super) id: CellId,
}

/// A cell's extent in the variable of one level.
#[derive(Clone, Copy)]
pub enum Bounds<'a> {
    /// The variable equals this root.
    Section(Root<'a>),
    /// The variable lies strictly between these roots, the lower one first. `None` is unbounded.
    Sector(Option<Root<'a>>, Option<Root<'a>>),
}

/// A real root of a polynomial in the variable of one level, as a function of the lower variables.
#[derive(Clone, Copy)]
pub struct Root<'a> {
    owner: &'a Decomposition,
    wall: Wall,
}

impl Decomposition {
    /// The cells of the whole space, in the order of their indices.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell<'_>> {
        let dimension = self.cad.tree.dimension();
        (0..self.cad.tree.count(dimension)).map(move |number| Cell { owner: self, id: CellId { dimension, number } })
    }

    /// Those of them on which the formula holds.
    pub fn true_cells(&self) -> impl Iterator<Item = Cell<'_>> {
        self.true_cells.iter().map(|id| Cell { owner: self, id })
    }

    /// The one cell of `R^0`, from which [`Cell::children`] leads to all others.
    pub fn root(&self) -> Cell<'_> {
        Cell { owner: self, id: CellId::default() }
    }

    /// A cell of `R^k`, by its [position](Cell::position).
    pub fn cell(&self, k: usize, position: usize) -> Result<Cell<'_>> {
        let number = below("cell", position, self.count(k)?)?;
        Ok(Cell { owner: self, id: CellId { dimension: k, number } })
    }

    /// One of [`Decomposition::true_cells`], by its place among them, from 0.
    pub fn true_cell(&self, position: usize) -> Result<Cell<'_>> {
        Ok(Cell { owner: self, id: self.true_cells.get(below("true cell", position, self.true_count())?) })
    }

    pub(super) fn nth_true_cell(&self, position: u32) -> Cell<'_> {
        Cell { owner: self, id: self.true_cells.get(position as usize) }
    }

    /// The cell that holds a point, whose coordinates are in the order of [`Decomposition::variables`]. With only the first
    /// `k` of them, it is a cell of `R^k`.
    pub fn locate(&self, point: &[&Number], options: &Options) -> Result<Cell<'_>> {
        self.count(point.len())?;
        let coordinates: Vec<_> = point.iter().map(|number| &number.exact).collect();
        Ok(Cell { owner: self, id: self.answer(options, |budget| self.cad.locate(&coordinates, budget))? })
    }
}

impl Root<'_> {
    /// A copy of the polynomial. It is irreducible, and nowhere nullified over the cell below.
    pub fn polynomial(&self) -> Polynomial {
        self.owner.polynomial(self.wall.poly)
    }

    /// Which of its distinct real roots this is, from 1 upwards.
    pub fn index(&self) -> usize {
        self.wall.root as usize
    }
}

impl<'a> Cell<'a> {
    /// The `k` of the `R^k` that it is a cell of.
    pub fn level_count(&self) -> usize {
        self.id.dimension
    }

    /// For each level its place in its stack, from 1. Odd entries are sectors and even ones sections.
    pub fn index(&self) -> Vec<usize> {
        self.tree().path(self.id).into_iter().map(|cell| self.tree().index(cell)).collect()
    }

    /// Its dimension as a set.
    pub fn dimension(&self) -> usize {
        self.tree().cell_dimension(self.id)
    }

    /// The truth of the formula on the cylinder over it; `None` if that varies, which it never does on a cell of `R^n`.
    pub fn truth(&self) -> Option<bool> {
        self.tree().truth(self.id)
    }

    /// The cell that it lies over; `None` for the cell of `R^0`.
    pub fn parent(&self) -> Option<Self> {
        (self.id.dimension > 0).then(|| Self { id: self.tree().parent(self.id), ..*self })
    }

    /// The stack over it, from the bottom up. A cell of `R^n` has none.
    pub fn children(&self) -> impl ExactSizeIterator<Item = Self> + use<'a> {
        let (owner, dimension) = (self.owner, self.id.dimension + 1);
        self.tree().children(self.id).map(move |number| Self { owner, id: CellId { dimension, number } })
    }

    /// Its extent at one of its levels.
    pub fn bounds(&self, level: usize) -> Result<Bounds<'a>> {
        let root = |wall| Root { owner: self.owner, wall };
        Ok(match self.tree().bounds(self.projection(level)?.id) {
            cad::Bounds::Section(wall) => Bounds::Section(root(wall)),
            cad::Bounds::Sector(low, high) => Bounds::Sector(low.map(root), high.map(root)),
        })
    }

    /// Its bounds, such as `-1 < x < 1, y = sqrt(1 - x^2)`, as infix text that reads back.
    pub fn to_text(&self, options: &Options) -> Result<String> {
        let Decomposition { cad, ring, .. } = self.owner;
        let store = cad.store.layer();
        self.owner.answer(options, |budget| {
            report::write_bounds(&mut CellConditions::new(cad, &store), self.id, &ring.names, budget)
        })
    }

    /// Its place among the cells of its `R^k`, from 0.
    pub fn position(&self) -> usize {
        self.id.number
    }

    pub(crate) fn child(&self, position: usize) -> Result<Self> {
        let stack = self.tree().children(self.id);
        let number = stack.start + below("child", position, stack.len())?;
        Ok(Self { id: CellId { dimension: self.id.dimension + 1, number }, ..*self })
    }

    pub(super) fn at_sample<T>(
        &self,
        options: &Options,
        job: impl FnOnce(&mut Point, &Budget) -> Result<T>,
    ) -> Result<T> {
        self.owner.answer(options, |budget| self.owner.at_sample(self.id, budget, |point| job(point, budget)))
    }

    /// The cell below, or itself, whose last variable is at a level.
    pub(super) fn projection(&self, level: usize) -> Result<Self> {
        below("level", level, self.id.dimension)?;
        let mut id = self.id;
        while id.dimension > level + 1 {
            id = self.tree().parent(id);
        }
        Ok(Self { id, ..*self })
    }

    fn tree(&self) -> &'a Tree {
        &self.owner.cad.tree
    }
}

impl PartialEq for Cell<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.owner.identity() == other.owner.identity() && self.id == other.id
    }
}

impl Eq for Cell<'_> {}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Cell{:?}", self.index())
    }
}
