//! *Deputies*: other polynomials that vanish on a section, for the points at which its own is nullified.
//!
//! A cell is a connected analytic manifold, so what vanishes on an open part of it vanishes on all.

use super::Cells;
use crate::budget::Budget;
use crate::cad::{Bounds, CellId, Fibres, Wall};
use crate::error::Result;
use crate::poly::{Id, Poly, subresultant};
use crate::real::Point;

impl Cells<'_> {
    /// A polynomial of the section's level that vanishes on it, and is not nullified at the point: its own, another factor,
    /// or what is left of its own once lower sections are eliminated.
    pub(super) fn deputy(&self, section: CellId, own: Id, point: &mut Point, budget: &Budget) -> Result<Option<Id>> {
        if point.degree(own, budget)?.is_some() {
            return Ok(Some(own));
        }
        for &(id, _) in
            self.factors.iter().filter(|&&(id, _)| id != own && self.store.level(id) + 1 == section.dimension)
        {
            if self.vanishing.get_or_compute(&(section, id), budget, || self.vanishes_on(section, id, budget))?
                && point.degree(id, budget)?.is_some()
            {
                return Ok(Some(id));
            }
        }
        let mut id = own;
        for lower in self.sections(section).skip(1) {
            match self.eliminants.get_or_compute(&(section, id, lower.poly), budget, || {
                self.eliminant(section, id, lower.poly, budget)
            })? {
                Some(eliminant) if point.degree(eliminant, budget)?.is_some() => return Ok(Some(eliminant)),
                Some(eliminant) => id = eliminant,
                None => break,
            }
        }
        Ok(None)
    }

    /// The walls that a cell lies on, from the top down.
    fn sections(&self, cell: CellId) -> impl Iterator<Item = Wall> {
        let wall = |cell| if let Bounds::Section(wall) = self.tree.bounds(cell) { Some(wall) } else { None };
        self.tree.path(cell).into_iter().rev().filter_map(wall)
    }

    fn sample(&self, cell: CellId, budget: &Budget) -> Result<Point<'_>> {
        let mut point = Point::new(&self.store);
        for cell in self.tree.path(cell) {
            let coordinate = Fibres::default().sample(self.tree.bounds(cell), &mut point, budget)?;
            point.push(coordinate);
        }
        Ok(point)
    }

    /// Whether pseudo-division by the cell's walls shows it. Their leading coefficients must not vanish at the sample.
    fn vanishes_on(&self, cell: CellId, id: Id, budget: &Budget) -> Result<bool> {
        let (mut sample, mut divisors) = (self.sample(cell, budget)?, Vec::new());
        if !sample.may_vanish(self.store.poly(id), budget)? {
            return Ok(false);
        }
        for Wall { poly, .. } in self.sections(cell) {
            divisors.extend((sample.degree(poly, budget)? == Some(self.store.poly(poly).degree())).then_some(poly));
        }
        self.reduces_to_zero.get_or_compute(&(id, divisors.clone()), budget, || {
            let mut rest = self.store.poly(id).copy(budget)?;
            for &divisor in &divisors {
                let (degree, divisor) = (rest.degree_in(self.store.level(divisor)), self.store.poly(divisor));
                if degree >= divisor.degree() {
                    rest = rest.pseudo_remainder(divisor, degree + 1 - divisor.degree(), budget)?;
                    rest = if rest.is_zero() { rest } else { rest.without_integer_content(budget)? };
                }
            }
            Ok(rest.is_zero())
        })
    }

    /// The factor of a resultant that vanishes on the cell, if the sample tells which and it is of the cell's level.
    fn eliminant(&self, cell: CellId, id: Id, lower: Id, budget: &Budget) -> Result<Option<Id>> {
        let (poly, wall) = (self.store.poly(id), self.store.poly(lower));
        if poly.degree_in(self.store.level(lower)) == 0 {
            return Ok(Some(id));
        }
        let factors = self.resultants.get_or_compute(&(id, lower), budget, || {
            let swapped = |poly: &Poly| poly.swapped(self.store.level(lower), self.store.level(id), budget);
            let resultant = swapped(&subresultant(&swapped(poly)?, &swapped(wall)?, 0, budget)?)?;
            Ok(self.store.factor(&resultant, budget)?.ids().collect())
        })?;
        let (mut sample, mut candidates) = (self.sample(cell, budget)?, Vec::new());
        for factor in factors {
            candidates.extend(sample.may_vanish(self.store.poly(factor), budget)?.then_some(factor));
        }
        Ok(candidates.pop().filter(|&only| candidates.is_empty() && self.store.level(only) + 1 == cell.dimension))
    }
}
