//! The roots of several polynomials over one point, in order, with equal roots joined.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::coordinate::Coordinate;
use super::fibre::Roots;
use super::point::Point;
use super::{out_of_precision, precisions};
use crate::arith::Sign;
use crate::budget::{Budget, Grain};
use crate::error::Result;
use crate::poly::Id;

/// A root of one polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub poly: Id,
    /// The polynomial's number, in the order of insertion.
    pub slot: u32,
    /// Among its distinct real roots, from 1.
    pub index: u32,
    pub multiplicity: u32,
}

#[derive(Clone, Debug)]
pub struct Section {
    pub at: Coordinate,
    pub members: SmallVec<[Member; 2]>,
    /// Sections are numbered as they appear, and keep their number when others come in below them.
    pub number: u32,
}

/// Where a coordinate lies in a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Above this many sections, and below the others.
    Sector(usize),
    /// On the section at this position.
    Section(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Stack {
    pub sections: Vec<Section>,
    /// By slot, with the sign below all sections: zero if the polynomial is nullified.
    pub polys: Vec<(Id, Sign)>,
}

impl Stack {
    /// Adds the roots of polynomials in the next variable, which must be new to the stack.
    pub fn insert(&mut self, polys: &[Id], point: &mut Point, budget: &Budget) -> Result<()> {
        let is_large = |&poly: &Id| point.store.poly(poly).degree() > 32;
        if budget.is_threaded() && polys.iter().any(is_large) {
            let fibres =
                budget.map_with(polys.len(), Grain::Coarse, point, |point, i, budget| point.fibre(polys[i], budget))?;
            return polys.iter().zip(fibres).try_for_each(|(&poly, fibre)| self.merge(poly, fibre, point, budget));
        }
        polys.iter().try_for_each(|&poly| self.merge(poly, point.fibre(poly, budget)?, point, budget))
    }

    fn merge(
        &mut self,
        poly: Id,
        (mut roots, mut sign): (Roots, Sign),
        point: &mut Point,
        budget: &Budget,
    ) -> Result<()> {
        let slot = self.polys.len();
        let (mut start, mut places) = (0, SmallVec::<[Place; 4]>::new());
        // The last section at which the polynomial was tested, and whether it vanishes there.
        let mut tested = (usize::MAX, false);
        for index in 0..roots.len() {
            let place = search(start, self.sections.len(), |position| {
                let at = &mut self.sections[position].at;
                if let Some(order) = clear_order(at, &mut roots[index]) {
                    return Ok(order);
                }
                if tested.0 != position {
                    tested = (position, self.vanishes_on(position, poly, point, budget)?);
                }
                point.compare_with_root(&mut self.sections[position].at, &mut roots, index, tested.1, budget)
            })?;
            start = match place {
                Place::Sector(position) => position,
                Place::Section(position) => position + 1,
            };
            places.push(place);
        }
        budget.spend(100 + roots.len() * self.sections.len() / 2)?;
        for (index, place) in places.into_iter().enumerate().rev() {
            let at = roots.pop().unwrap_or_default();
            let member = Member { poly, slot: slot as u32, index: index as u32 + 1, multiplicity: at.multiplicity() };
            sign = if member.multiplicity % 2 == 1 { -sign } else { sign };
            match place {
                Place::Sector(position) => {
                    let number = self.sections.len() as u32;
                    self.sections.insert(position, Section { at, members: smallvec::smallvec![member], number });
                }
                Place::Section(position) => {
                    let section = &mut self.sections[position];
                    // Exact work above the section is cheapest with the defining polynomial of lowest degree.
                    if at.root.map(|root| root.degree) < section.at.root.map(|root| root.degree) {
                        section.at = at;
                    }
                    section.members.push(member);
                }
            }
        }
        self.polys.push((poly, sign));
        Ok(())
    }

    fn vanishes_on(&mut self, position: usize, poly: Id, point: &mut Point, budget: &Budget) -> Result<bool> {
        let section = &mut self.sections[position];
        point.push(std::mem::take(&mut section.at));
        let vanishes = point.vanishes(poly, budget)?;
        section.at = point.pop();
        Ok(vanishes)
    }

    /// Extends the point onto a section, with the zeros that are known there.
    pub fn enter(&self, position: usize, point: &mut Point) {
        point.push(self.sections[position].at.clone());
        self.sections[position].members.iter().for_each(|member| point.declare(member.poly, 0));
    }

    /// A rational between the sections at two positions; `None` is unbounded.
    pub fn sample(
        &mut self,
        low: Option<usize>,
        high: Option<usize>,
        point: &mut Point,
        budget: &Budget,
    ) -> Result<Coordinate> {
        let split = high.unwrap_or(self.sections.len());
        let (below, above) = self.sections.split_at_mut(split);
        point.sample(
            low.map(|position| &mut below[position].at),
            above.first_mut().map(|section| &mut section.at),
            budget,
        )
    }

    /// Places a coordinate over the point.
    pub fn locate(&mut self, coordinate: &mut Coordinate, point: &mut Point, budget: &Budget) -> Result<Place> {
        search(0, self.sections.len(), |position| {
            let at = &mut self.sections[position].at;
            if let Some(order) = clear_order(at, coordinate) {
                return Ok(order);
            }
            let member = self.sections[position].members[0];
            point.push(std::mem::take(coordinate));
            let vanishes = point.vanishes(member.poly, budget)?;
            *coordinate = point.pop();
            let has_poly = |section: &Section| section.members.iter().any(|other| other.poly == member.poly);
            let index = self.sections[..position].iter().filter(|section| has_poly(section)).count();
            let mut roots: Vec<Coordinate> =
                self.sections.iter().filter(|section| has_poly(section)).map(|section| section.at.clone()).collect();
            Ok(point.compare_with_root(coordinate, &mut roots, index, vanishes, budget)?.reverse())
        })
    }
}

/// Binary search among the positions from `start` to `end`, given how the section at each compares with the target.
#[inline]
fn search(mut start: usize, mut end: usize, mut compare: impl FnMut(usize) -> Result<Ordering>) -> Result<Place> {
    while start < end {
        let middle = (start + end) / 2;
        match compare(middle)? {
            Ordering::Less => start = middle + 1,
            Ordering::Greater => end = middle,
            Ordering::Equal => return Ok(Place::Section(middle)),
        }
    }
    Ok(Place::Sector(start))
}

#[inline]
fn clear_order(a: &mut Coordinate, b: &mut Coordinate) -> Option<Ordering> {
    if a.is_clearly_below(b) { Some(Ordering::Less) } else { b.is_clearly_below(a).then_some(Ordering::Greater) }
}

impl Point<'_> {
    /// Compares the last coordinate with one of a polynomial's roots over the others.
    pub fn compare_last(
        &mut self,
        id: Id,
        roots: &mut [Coordinate],
        index: usize,
        budget: &Budget,
    ) -> Result<Ordering> {
        let last = self.len() - 1;
        if let Some(order) = clear_order(&mut self.coordinates[last], &mut roots[index]) {
            return Ok(order);
        }
        let is_root = self.vanishes(id, budget)?;
        self.compare_with_root(&mut self.coordinates[last].clone(), roots, index, is_root, budget)
    }

    /// Compares `x` with `roots[index]`, given whether `x` is among the roots at all.
    fn compare_with_root(
        &mut self,
        x: &mut Coordinate,
        roots: &mut [Coordinate],
        index: usize,
        is_root: bool,
        budget: &Budget,
    ) -> Result<Ordering> {
        for precision in precisions(64) {
            if let Some(order) = clear_order(x, &mut roots[index]) {
                return Ok(order);
            }
            let mut is_only_candidate = is_root;
            for neighbour in [index.wrapping_sub(1), index + 1].into_iter().filter(|_| is_root) {
                if let Some(other) = roots.get_mut(neighbour)
                    && clear_order(other, x) != Some(neighbour.cmp(&index))
                {
                    is_only_candidate = false;
                    self.refine(other, precision, budget)?;
                }
            }
            if is_only_candidate {
                return Ok(Ordering::Equal);
            }
            self.refine(x, precision, budget)?;
            self.refine(&mut roots[index], precision, budget)?;
        }
        out_of_precision()
    }
}
