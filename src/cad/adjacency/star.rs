//! The *star* of a point: its own cell, and the others that have it in their closure. It grows a level at a time.

use std::cmp::Ordering;

use super::Cells;
use super::limit::{Approach, Limit};
use crate::budget::Budget;
use crate::cad::{Bounds, CellId, Fibres, Tree, Wall};
use crate::error::Result;
use crate::real::{Invariant, Needs, Point};

/// Whether a cell still matters beside a point's own one, which may be of a lower level.
pub(super) type Interest<'a> = &'a dyn Fn(CellId, CellId) -> bool;

#[derive(Clone)]
pub(super) struct Neighbour {
    pub cell: CellId,
    /// If not, one of its walls has no deputy at the point, which may or may not be in its closure.
    pub is_certain: bool,
    /// Of the walls over it, once the star is prepared.
    limits: Vec<Limit>,
}

#[derive(Clone, Default)]
pub(super) struct Star {
    pub own: CellId,
    /// Those of interest.
    pub neighbours: Vec<Neighbour>,
    /// What keeps the star as it is, beside the needs of the levels below.
    needs: Needs,
    /// Over the own cell, once the star is prepared.
    pub walls: Vec<Wall>,
    pub fibres: Fibres,
}

impl Star {
    /// Gets ready for points over this one.
    pub fn prepare(&mut self, cells: &Cells, point: &mut Point, interest: Interest, budget: &Budget) -> Result<()> {
        let tree = cells.tree;
        self.walls = tree.walls(self.own);
        for wall in &self.walls {
            self.fibres.roots(wall.poly, point, budget)?;
        }
        for neighbour in self.neighbours.iter_mut().filter(|neighbour| neighbour.is_certain) {
            let (approach, children) =
                (Approach { cells, base: neighbour.cell, own: self.own }, tree.stack(neighbour.cell));
            budget.spend(200 * children.len())?;
            let matters: Vec<bool> = children.iter().map(|&child| interest(self.own, child)).collect();
            for (position, wall) in tree.walls(neighbour.cell).into_iter().enumerate() {
                let is_needed = matters[2 * position..][..3].contains(&true);
                neighbour.limits.push(if is_needed {
                    approach.limit(children[2 * position + 1], wall, point, &mut self.fibres, budget)?
                } else {
                    Limit::Unknown
                });
            }
        }
        Ok(())
    }

    /// The place in the own stack of a point with one more coordinate.
    fn locate(&mut self, point: &mut Point, budget: &Budget) -> Result<usize> {
        let (mut low, mut high) = (0, self.walls.len());
        while low < high {
            let middle = (low + high) / 2;
            match self.fibres.compare_last(self.walls[middle], point, budget)? {
                Ordering::Less => high = middle,
                Ordering::Equal => return Ok(2 * middle + 1),
                Ordering::Greater => low = middle + 1,
            }
        }
        Ok(2 * low)
    }

    /// The star of a point with one more coordinate, which is at this place in the own stack.
    pub fn above(
        &mut self,
        place: usize,
        tree: &Tree,
        point: &mut Point,
        interest: Interest,
        budget: &Budget,
    ) -> Result<Self> {
        let child =
            |place: usize| CellId { dimension: self.own.dimension + 1, number: tree.children(self.own).start + place };
        let own_walls = Bounds::of(place, &self.walls).ends().into_iter().flatten();
        let mut star = Self {
            own: child(place),
            needs: own_walls.map(|wall| (wall.poly, Invariant::Sign)).collect(),
            ..Self::default()
        };
        if place % 2 == 1 {
            star.add(child(place - 1), true, interest);
            star.add(child(place + 1), true, interest);
        }
        for neighbour in self.neighbours.iter().filter(|neighbour| interest(child(place), neighbour.cell)) {
            let children = tree.stack(neighbour.cell);
            budget.spend(200 * children.len())?;
            let reached = star.reached(&neighbour.limits, children.len(), &mut self.fibres, point, budget)?;
            for place in reached {
                let is_known = |position: usize| !matches!(neighbour.limits.get(position), Some(Limit::Unknown));
                let is_certain = neighbour.is_certain && is_known(place.wrapping_sub(1) / 2) && is_known(place / 2);
                // A polynomial vanishes on the closure of its section.
                if let Bounds::Section(wall) = tree.bounds(children[place])
                    && !is_certain
                    && interest(star.own, children[place])
                    && !point.vanishes(wall.poly, budget)?
                {
                    star.needs.push((wall.poly, Invariant::Sign));
                    continue;
                }
                star.add(children[place], is_certain, interest);
            }
        }
        Ok(star)
    }

    fn add(&mut self, cell: CellId, is_certain: bool, interest: Interest) {
        if interest(self.own, cell) {
            self.neighbours.push(Neighbour { cell, is_certain, limits: Vec::new() });
        }
    }

    /// The places in a neighbour's stack that no known limit parts from the point.
    fn reached(
        &mut self,
        limits: &[Limit],
        places: usize,
        fibres: &mut Fibres,
        point: &mut Point,
        budget: &Budget,
    ) -> Result<std::ops::Range<usize>> {
        let (mut reached, mut nearest_below) = (0..places, None);
        for (position, &limit) in limits.iter().enumerate() {
            let (poly, order) = match limit {
                Limit::Unknown => continue,
                Limit::Infinite(poly, order) => (poly, order),
                Limit::Finite(wall) => (wall.poly, fibres.compare_last(wall, point, budget)?),
            };
            if order.is_gt() {
                (reached.start, nearest_below) = (2 * position + 2, Some(poly));
                continue;
            }
            // For this need the search makes a polynomial that vanishes delineable, so the point cannot change roots.
            self.needs.push((poly, Invariant::Order));
            if order.is_lt() {
                reached.end = 2 * position + 1;
                break;
            }
        }
        self.needs.extend(nearest_below.map(|poly| (poly, Invariant::Order)));
        Ok(reached)
    }
}

/// The stars of a point's prefixes, as the local search comes by them.
#[derive(Clone, Default)]
pub(super) struct Stars(Vec<Star>);

impl Stars {
    /// The star below the point must be prepared.
    pub fn advance(
        &mut self,
        tree: &Tree,
        point: &mut Point,
        interest: Interest,
        budget: &Budget,
    ) -> Result<&mut Star> {
        self.0.truncate(point.len());
        let star = match self.0.last_mut() {
            Some(below) => {
                below.locate(point, budget).and_then(|place| below.above(place, tree, point, interest, budget))?
            }
            None => Star::default(),
        };
        self.0.push(star);
        Ok(&mut self.0[point.len()])
    }

    /// The cell of the latest point.
    pub fn own(&self) -> Option<CellId> {
        self.0.last().map(|star| star.own)
    }

    pub fn needs(&self) -> Needs {
        self.0.iter().flat_map(|star| star.needs.iter().copied()).collect()
    }
}
