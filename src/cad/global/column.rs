//! The cells over one sample, visited upwards, with the sign of each polynomial of the stack on each.

use smallvec::SmallVec;

use crate::arith::Sign;
use crate::budget::Budget;
use crate::cad::{Origin, Origins, Wall};
use crate::error::Result;
use crate::poly::Id;
use crate::real::{Coordinate, Point, Stack};

/// Cells are numbered from 0, so sectors are even.
#[derive(Clone, Default)]
pub struct Column {
    pub stack: Stack,
    /// The signs, by slot, in the sector above the first `passed` sections.
    signs: SmallVec<[Sign; 16]>,
    passed: usize,
}

impl Column {
    /// Starts afresh over the point, keeping its allocations.
    pub fn rebuild(&mut self, polys: &[Id], point: &mut Point, budget: &Budget) -> Result<()> {
        self.stack.sections.clear();
        self.stack.polys.clear();
        self.signs.clear();
        self.passed = 0;
        self.stack.insert(polys, point, budget)
    }

    pub fn nullified(&self) -> impl Iterator<Item = Id> {
        self.stack.polys.iter().filter(|entry| entry.1 == 0).map(|entry| entry.0)
    }

    /// Adds the roots of each nullified polynomial's Lazard evaluation (McCallum, Parusiński and Paunescu 2019).
    pub fn add_lazard_sections(&mut self, point: &mut Point, origins: &Origins, budget: &Budget) -> Result<()> {
        let (store, level) = (point.store, point.len());
        for nullified in self.nullified().collect::<Vec<_>>() {
            let derivative = point.lazard_derivative(store.poly(nullified), level, budget)?;
            for id in store.factor(&derivative, budget)?.ids().filter(|&id| store.level(id) == level) {
                if self.stack.polys.iter().all(|entry| entry.0 != id) {
                    origins.note(id, Origin::Derivative(nullified), store);
                    self.stack.insert(&[id], point, budget)?;
                }
            }
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        2 * self.stack.sections.len() + 1
    }

    /// Whether the cell is a section of one of these polynomials.
    #[inline]
    pub fn is_section_of(&self, cell: usize, polys: &[Id]) -> bool {
        cell % 2 == 1 && self.stack.sections[cell / 2].members.iter().any(|member| polys.contains(&member.poly))
    }

    /// A section's description, by the first polynomial that vanishes on it.
    #[inline]
    pub fn wall(&self, cell: usize) -> Option<Wall> {
        (cell % 2 == 1).then(|| self.stack.sections[cell / 2].members[0].into())
    }

    /// Extends the point into a cell, no lower than the last one entered, and tells it the signs there. Without
    /// `needs_sample` the new coordinate is a placeholder, good only for asking those signs.
    pub fn enter(&mut self, cell: usize, needs_sample: bool, point: &mut Point, budget: &Budget) -> Result<()> {
        let (position, count) = (cell / 2, self.stack.sections.len());
        self.signs.extend(self.stack.polys[self.signs.len()..].iter().map(|entry| entry.1));
        for member in self.stack.sections[self.passed..position].iter().flat_map(|section| &section.members) {
            self.signs[member.slot as usize] *= 1 - 2 * (member.multiplicity % 2) as Sign;
        }
        self.passed = position;
        let coordinate = match needs_sample {
            false => Coordinate::default(),
            true if cell % 2 == 1 => self.stack.sections[position].at.clone(),
            true => self.stack.sample(
                position.checked_sub(1),
                Some(position).filter(|&next| next < count),
                point,
                budget,
            )?,
        };
        point.push(coordinate);
        self.stack.polys.iter().zip(&self.signs).for_each(|(entry, &sign)| point.declare(entry.0, sign));
        if cell % 2 == 1 {
            self.stack.sections[position].members.iter().for_each(|member| point.declare(member.poly, 0));
        }
        budget.spend(4 * self.signs.len())
    }
}
