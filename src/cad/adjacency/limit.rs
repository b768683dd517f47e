//! The limit of a wall at a point on the boundary of its base cell.
//!
//! The wall, and each of those that bound its base, must have a deputy at the point. Near the point the base is then
//! connected, so one sample inside it shows between which of the deputy's roots the wall stays.

use std::cmp::Ordering;

use super::Cells;
use crate::arith::{Dyadic, Rational};
use crate::budget::Budget;
use crate::cad::{Bounds, CellId, Fibres, Wall};
use crate::error::{Error, Result};
use crate::poly::{Id, Poly};
use crate::real::{Coordinate, Point};

#[derive(Clone, Copy)]
pub(super) enum Limit {
    /// With the polynomial, and how any number compares with the limit.
    Infinite(Id, Ordering),
    /// A root over the point itself.
    Finite(Wall),
    /// The wall has no deputy at the point, or was not asked for.
    Unknown,
}

/// The cell `base`, and the point's own cell beside it.
#[derive(Clone, Copy)]
pub(super) struct Approach<'a> {
    pub cells: &'a Cells<'a>,
    pub base: CellId,
    pub own: CellId,
}

impl Approach<'_> {
    pub fn limit(
        self,
        section: CellId,
        wall: Wall,
        point: &mut Point,
        fibres: &mut Fibres,
        budget: &Budget,
    ) -> Result<Limit> {
        let Some(poly) = self.cells.deputy(section, wall.poly, point, budget)? else { return Ok(Limit::Unknown) };
        let Some(roots) = fibres.roots(poly, point, budget)? else { return Ok(Limit::Unknown) };
        // At full degree no root runs off. Simple roots then go on as they are, by the implicit function theorem.
        if point.degree(poly, budget)? == Some(point.store.poly(poly).degree()) {
            if roots.len() == 1 {
                return Ok(Limit::Finite(Wall { poly, root: 1 }));
            }
            let lower = roots.get(..wall.root as usize).filter(|_| poly == wall.poly);
            if lower.is_some_and(|lower| lower.iter().all(|root| root.multiplicity() == 1)) {
                return Ok(Limit::Finite(wall));
            }
        }
        let mut separators = Vec::new();
        for position in 0..=roots.len() {
            let (below, above) = roots.split_at_mut(position);
            point.sample(below.last_mut(), above.first_mut(), budget).map(|sample| point.push(sample))?;
            let value = point.rational(point.len() - 1, budget)?;
            separators.push(value.ok_or_else(|| Error::internal("a sample is irrational"))?);
            point.pop();
        }
        let guards = separators.iter().map(|value| at_height(poly, value, point, budget));
        let mut near = self.sample(guards.collect::<Result<_>>()?, point, budget)?;
        let mut passed = 0;
        while let Some(value) = separators.get(passed)
            && wall.compare(&mut Coordinate::rational(value.clone()), &mut near, budget)?.is_lt()
        {
            passed += 1;
        }
        Ok(match passed {
            0 => Limit::Infinite(poly, Ordering::Greater),
            _ if passed == separators.len() => Limit::Infinite(poly, Ordering::Less),
            root => Limit::Finite(Wall { poly, root: root as u32 }),
        })
    }

    /// Those of a cell's lower and upper wall.
    fn deputies(self, cell: CellId, point: &mut Point, budget: &Budget) -> Result<[Option<Id>; 2]> {
        let bounds = self.cells.tree.bounds(cell);
        let step = usize::from(matches!(bounds, Bounds::Sector(..)));
        let mut deputy = |wall: Option<Wall>, number: usize| {
            let Some(wall) = wall else { return Ok(None) };
            let found = self.cells.deputy(CellId { number, ..cell }, wall.poly, point, budget)?;
            found.map(Some).ok_or_else(|| Error::internal("a wall has lost its deputy"))
        };
        let [low, high] = bounds.ends();
        Ok([deputy(low, cell.number.wrapping_sub(step))?, deputy(high, cell.number + step)?])
    }

    /// A point of the base that a path in it joins to the given one, with no zero of a guard on the way.
    fn sample<'s>(self, mut guards: Vec<Poly>, point: &mut Point<'s>, budget: &Budget) -> Result<Point<'s>> {
        let tree = self.cells.tree;
        let (path, own_path) = (tree.path(self.base), tree.path(self.own));
        let shared = path.iter().zip(&own_path).take_while(|(a, b)| a == b).count();
        // From the top down: an interval for each coordinate, and guards that keep the cell from leaving it.
        let (mut intervals, mut bits) = (Vec::new(), 1);
        for level in (shared..path.len()).rev() {
            bits = point.clear_radius(&guards, bits, budget)? + 1;
            let [lower_wall, upper_wall] =
                if level > shared { self.deputies(path[level], point, budget)? } else { [None; 2] };
            'narrow: loop {
                bits += 1;
                let (low, high) = point.around(level, bits, budget)?;
                guards.clear();
                for (wall, end) in [(lower_wall, &high), (upper_wall, &low)] {
                    let Some(poly) = wall else { continue };
                    let guard = at_height(poly, &end.into(), point, budget)?;
                    if point.is_zero(&guard, budget)? {
                        continue 'narrow;
                    }
                    guards.push(guard);
                }
                break intervals.push((low, high));
            }
        }
        let mut near = point.clone();
        (shared..path.len()).for_each(|_| drop(near.pop()));
        for (&cell, (low, high)) in path[shared..].iter().zip(intervals.iter().rev()) {
            let coordinate = sample_within(tree.bounds(cell), [low, high], &mut near, budget)?;
            near.push(coordinate);
        }
        Ok(near)
    }
}

/// The polynomial with a value for its main variable.
fn at_height(id: Id, value: &Rational, point: &Point, budget: &Budget) -> Result<Poly> {
    let mut values = vec![None; point.store.level(id)];
    values.push(Some(value.clone()));
    point.store.poly(id).specialise(&values, budget)
}

/// The cell must meet the interval over the point.
fn sample_within(bounds: Bounds, interval: [&Dyadic; 2], point: &mut Point, budget: &Budget) -> Result<Coordinate> {
    let mut fibres = Fibres::default();
    if let Bounds::Section(wall) = bounds {
        return fibres.root(wall, point, budget);
    }
    let mut ends = interval.map(|end| Coordinate::rational(end.into()));
    for ((end, wall), outside) in ends.iter_mut().zip(bounds.ends()).zip([Ordering::Less, Ordering::Greater]) {
        if let Some(wall) = wall
            && wall.compare(end, point, budget)? == outside
        {
            *end = fibres.root(wall, point, budget)?;
        }
    }
    let [low, high] = &mut ends;
    point.sample(Some(low), Some(high), budget)
}
