//! Sections as boundaries, and where they lie over a point.

use std::cmp::Ordering;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::Id;
use crate::real::{Coordinate, Member, Place, Point, Roots, Stack};

/// A section: a polynomial's real root of this number, counted from 1 upwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wall {
    pub poly: Id,
    pub root: u32,
}

impl From<Member> for Wall {
    fn from(member: Member) -> Self {
        Self { poly: member.poly, root: member.index }
    }
}

/// A cell's extent in its last variable. `None` is unbounded.
#[derive(Clone, Copy, Debug)]
pub enum Bounds {
    Section(Wall),
    Sector(Option<Wall>, Option<Wall>),
}

impl Bounds {
    /// Those of a cell in a stack with these walls. Cells are numbered from 0, so sectors are even.
    pub fn of(cell: usize, walls: &[Wall]) -> Self {
        match walls.get(cell / 2) {
            Some(&wall) if cell % 2 == 1 => Self::Section(wall),
            high => Self::Sector(walls.get((cell / 2).wrapping_sub(1)).copied(), high.copied()),
        }
    }

    /// The lower and the upper wall, which for a section are one.
    pub fn ends(self) -> [Option<Wall>; 2] {
        match self {
            Self::Section(wall) => [Some(wall); 2],
            Self::Sector(low, high) => [low, high],
        }
    }
}

impl Wall {
    /// How a coordinate over the point compares with the wall.
    pub fn compare(self, coordinate: &mut Coordinate, point: &mut Point, budget: &Budget) -> Result<Ordering> {
        let mut stack = Stack::default();
        stack.insert(&[self.poly], point, budget)?;
        let cell = match stack.locate(coordinate, point, budget)? {
            Place::Sector(below) => 2 * below,
            Place::Section(position) => 2 * position + 1,
        };
        Ok(cell.cmp(&(2 * self.root as usize - 1)))
    }
}

/// The roots of some polynomials over one point. A nullified one has `None`.
#[derive(Clone, Default)]
pub struct Fibres(FxHashMap<Id, Option<Roots>>);

fn missing<T>() -> Result<T> {
    Err(Error::internal("a section is missing over a sample"))
}

impl Fibres {
    pub fn roots(&mut self, id: Id, point: &mut Point, budget: &Budget) -> Result<Option<&mut Roots>> {
        let roots = match self.0.entry(id) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                slot.insert(point.fibre(id, budget).map(|(roots, sign)| (sign != 0).then_some(roots))?)
            }
        };
        Ok(roots.as_mut())
    }

    pub fn root(&mut self, wall: Wall, point: &mut Point, budget: &Budget) -> Result<Coordinate> {
        let root = self.roots(wall.poly, point, budget)?.and_then(|roots| roots.get(wall.root as usize - 1));
        root.cloned().map_or_else(missing, Ok)
    }

    /// The last coordinate of a cell's sample.
    pub fn sample(&mut self, bounds: Bounds, point: &mut Point, budget: &Budget) -> Result<Coordinate> {
        match bounds {
            Bounds::Section(wall) => self.root(wall, point, budget),
            Bounds::Sector(low, high) => {
                let mut low = low.map(|wall| self.root(wall, point, budget)).transpose()?;
                let mut high = high.map(|wall| self.root(wall, point, budget)).transpose()?;
                point.sample(low.as_mut(), high.as_mut(), budget)
            }
        }
    }

    /// How the last coordinate of a longer point compares with a wall whose roots have been found.
    pub fn compare_last(&mut self, wall: Wall, point: &mut Point, budget: &Budget) -> Result<Ordering> {
        match self.0.get_mut(&wall.poly) {
            Some(Some(roots)) if wall.root as usize <= roots.len() => {
                point.compare_last(wall.poly, roots, wall.root as usize - 1, budget)
            }
            _ => missing(),
        }
    }
}
