//! Covering the line over one sample with pieces, each of which has one outcome.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::Outcome;
use super::finding::{Finding, Support};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::Id;
use crate::real::{Coordinate, Place, Point, Section, Stack};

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

/// The cells that a piece answers for.
pub(super) struct Share<'a> {
    pub piece: &'a Piece,
    pub cells: RangeInclusive<usize>,
}

/// A place that no piece covers yet.
pub(super) enum Gap {
    Section(usize),
    /// Between the sections at these positions.
    Between(Option<usize>, Option<usize>),
}

impl Gap {
    /// A cell of the stack that lies in it.
    pub fn cell(&self) -> usize {
        match *self {
            Self::Section(position) => 2 * position + 1,
            Self::Between(low, _) => low.map_or(0, |position| 2 * position + 2),
        }
    }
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
        for (position, section) in self.stack.sections.iter().enumerate() {
            self.positions[section.number as usize] = position;
        }
        Ok(())
    }

    pub fn position(&self, number: u32) -> usize {
        self.positions[number as usize]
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
        let bounds = |section: &&Section| section.members.iter().any(|member| support.has(member.poly));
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
        let cell = |number: u32| 2 * self.position(number) + 1;
        match piece.extent {
            Extent::Section(number) => cell(number)..=cell(number),
            Extent::Between(low, high) => {
                let first = low.map_or(0, |low| cell(low) + 1);
                let last = high.map_or(2 * self.positions.len(), |high| cell(high) - 1);
                first..=last
            }
        }
    }

    /// The pieces with all their cells, by the first.
    fn sorted(&self) -> Vec<Share<'_>> {
        let mut sorted: Vec<_> = self.pieces.iter().map(|piece| Share { piece, cells: self.cells(piece) }).collect();
        sorted.sort_by_key(|share| *share.cells.start());
        sorted
    }

    /// The open gaps, or once there are none, the sections that are left. Sections are dearer to lift, and many turn
    /// out to be covered by a neighbour.
    pub fn gaps(&self) -> Vec<Gap> {
        let mut gaps = self.all_gaps();
        if gaps.iter().any(|gap| matches!(gap, Gap::Between(..))) {
            gaps.retain(|gap| matches!(gap, Gap::Between(..)));
        }
        gaps
    }

    /// From the bottom up.
    pub fn all_gaps(&self) -> Vec<Gap> {
        let sections = self.positions.len();
        let past_the_end = 2 * sections + 1;
        let covered = self.sorted().into_iter().map(|share| share.cells.into_inner());
        let (mut next, mut gaps) = (0, Vec::new());
        for (first, last) in covered.chain([(past_the_end, past_the_end)]) {
            if first == next + 1 && next % 2 == 1 {
                gaps.push(Gap::Section(next / 2));
            } else if first > next {
                let low = next.checked_sub(1).map(|cell| cell / 2);
                let high = Some((first - 1) / 2).filter(|&position| position < sections);
                gaps.push(Gap::Between(low, high));
            }
            next = next.max(last + 1);
        }
        gaps
    }

    /// The lowest cell in no piece, from this one up, which may be past the end.
    pub fn next_uncovered(&self, from: usize) -> usize {
        let pass = |next: usize, share: &Share| if share.cells.contains(&next) { share.cells.end() + 1 } else { next };
        self.sorted().iter().fold(from, pass)
    }

    /// Closes the gaps unexplored.
    pub fn fill_with_false(&mut self) {
        // An open gap may leave the sections at its ends.
        for _ in 0..2 {
            for gap in self.all_gaps() {
                let number = |position: usize| self.stack.sections[position].number;
                let extent = match gap {
                    Gap::Section(position) => Extent::Section(number(position)),
                    Gap::Between(low, high) => Extent::Between(low.map(number), high.map(number)),
                };
                let finding = Finding::settled(Outcome::Constant(false));
                self.pieces.push(Piece { extent, finding, support: Support::default() });
            }
        }
    }

    /// The fewest pieces that cover the line, in order, each with the cells that it is the first to cover.
    pub fn partition(&self) -> Vec<Share<'_>> {
        let mut rest = self.sorted().into_iter().peekable();
        let (mut next, mut chosen) = (0, Vec::new());
        loop {
            let begun = std::iter::from_fn(|| rest.next_if(|share| *share.cells.start() <= next));
            let Some(furthest) = begun.min_by_key(|share| Reverse(*share.cells.end())) else { return chosen };
            let last = *furthest.cells.end();
            if last >= next {
                chosen.push(Share { piece: furthest.piece, cells: next..=last });
                next = last + 1;
            }
        }
    }
}
