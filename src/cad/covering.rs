//! Covering the line over one sample with pieces, each of which has one outcome.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::local::Finding;
use super::local_projection::Support;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::Id;
use crate::real::{Coordinate, Place, Point, Stack};

/// By the lasting numbers of sections. `None` is unbounded.
#[derive(Clone, Copy)]
enum Extent {
    Section(u32),
    Between(Option<u32>, Option<u32>),
}

pub(super) struct Piece {
    extent: Extent,
    pub finding: Finding,
    pub support: Support,
}

impl Piece {
    pub fn is_section(&self) -> bool {
        matches!(self.extent, Extent::Section(_))
    }
}

/// A place that no piece covers yet.
pub(super) enum Gap {
    Section(usize),
    /// Between the sections at these positions.
    Between(Option<usize>, Option<usize>),
}

/// Cells of the stack are numbered from 0, so that section `i` is cell `2 * i + 1`.
#[derive(Default)]
pub(super) struct Covering {
    pub stack: Stack,
    pub pieces: Vec<Piece>,
    inserted: FxHashSet<Id>,
    /// The position of each section, by its number.
    positions: Vec<usize>,
}

impl Covering {
    pub fn insert(&mut self, polys: impl Iterator<Item = Id>, point: &mut Point, budget: &Budget) -> Result<()> {
        let new: Vec<Id> = polys.filter(|&id| self.inserted.insert(id)).collect();
        self.stack.insert(&new, point, budget)?;
        self.positions.resize(self.stack.sections.len(), 0);
        self.stack
            .sections
            .iter()
            .enumerate()
            .for_each(|(position, section)| self.positions[section.number as usize] = position);
        Ok(())
    }

    pub fn add_section(&mut self, number: u32, finding: Finding, support: Support) {
        self.pieces.push(Piece { extent: Extent::Section(number), finding, support });
    }

    /// Adds the widest piece around a sample on which no polynomial of the support vanishes, or else its section. The
    /// support's [`Support::bounding`] polynomials must be in the stack.
    pub fn add_around(
        &mut self,
        mut sample: Coordinate,
        finding: Finding,
        support: Support,
        point: &mut Point,
        budget: &Budget,
    ) -> Result<()> {
        let place = self.stack.locate(&mut sample, point, budget)?;
        let bounds = |section: &&crate::real::Section| section.members.iter().any(|member| support.has(member.poly));
        let extent = match place {
            Place::Section(position) if support.vanishing.is_some() => {
                Extent::Section(self.stack.sections[position].number)
            }
            Place::Sector(_) if support.vanishing.is_some() => {
                return Err(Error::internal("a sample is on no section of its zero"));
            }
            Place::Section(position) | Place::Sector(position) => {
                let (below, above) = self.stack.sections.split_at(position);
                Extent::Between(
                    below.iter().rfind(bounds).map(|s| s.number),
                    above.iter().find(bounds).map(|s| s.number),
                )
            }
        };
        self.pieces.push(Piece { extent, finding, support });
        Ok(())
    }

    pub fn cells(&self, piece: &Piece) -> RangeInclusive<usize> {
        let cell = |number: u32| 2 * self.positions[number as usize] + 1;
        match piece.extent {
            Extent::Section(number) => cell(number)..=cell(number),
            Extent::Between(low, high) => {
                low.map_or(0, |low| cell(low) + 1)..=high.map_or(2 * self.positions.len(), |high| cell(high) - 1)
            }
        }
    }

    /// The pieces by their first cell, each with its last.
    fn sorted(&self) -> Vec<(usize, usize, &Piece)> {
        let mut sorted: Vec<_> =
            self.pieces.iter().map(|piece| (*self.cells(piece).start(), *self.cells(piece).end(), piece)).collect();
        sorted.sort_by_key(|entry| entry.0);
        sorted
    }

    /// The open gaps, or once there are none, the sections that are left. Sections are dearer to lift, and many turn
    /// out to be covered by a neighbour.
    pub fn gaps(&self) -> Vec<Gap> {
        let (count, mut next, mut gaps) = (self.positions.len(), 0, Vec::new());
        for (start, end) in self.sorted().iter().map(|entry| (entry.0, entry.1)).chain([(2 * count + 1, 0)]) {
            if start == next + 1 && next % 2 == 1 {
                gaps.push(Gap::Section(next / 2));
            } else if start > next {
                gaps.push(Gap::Between(
                    next.checked_sub(1).map(|cell| cell / 2),
                    Some((start - 1) / 2).filter(|&high| high < count),
                ));
            }
            next = next.max(end + 1);
        }
        if gaps.iter().any(|gap| matches!(gap, Gap::Between(..))) {
            gaps.retain(|gap| matches!(gap, Gap::Between(..)));
        }
        gaps
    }

    /// The fewest pieces that cover the line, in order, each with the cells that it is the first to cover.
    pub fn partition(&self) -> Vec<(&Piece, RangeInclusive<usize>)> {
        let (mut rest, mut next, mut chosen) = (self.sorted().into_iter().peekable(), 0, Vec::new());
        while let Some((_, end, piece)) =
            std::iter::from_fn(|| rest.next_if(|entry| entry.0 <= next)).min_by_key(|entry| !entry.1)
        {
            if end >= next {
                chosen.push((piece, next..=end));
                next = end + 1;
            }
        }
        chosen
    }
}
