//! Finding where a formula turns true along its one free variable.
//!
//! Only the gaps before the first true piece are explored. If the formula stays true from there on, those before the last
//! false piece are left out too.

use super::covering::{Covering, Gap, Piece};
use super::oracle::Oracle;
use super::search::{Search, Wanted, add_pieces, probe_in};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::Signs;
use crate::real::{Coordinate, Point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Least,
    Greatest,
}

pub enum Extremum {
    Infeasible,
    Unbounded,
    Approached(Coordinate),
    /// With a witness, highest variable first, whose last coordinate is the value.
    Attained(Vec<Coordinate>),
}

impl Direction {
    /// The signs of an objective minus a bound that it keeps.
    pub fn keeping_signs(self) -> Signs {
        if self == Self::Least { Signs::AT_MOST } else { Signs::AT_LEAST }
    }

    pub fn opposite(self) -> Self {
        if self == Self::Least { Self::Greatest } else { Self::Least }
    }

    /// Orders the cells of a stack, best first.
    fn distance(self, cell: usize) -> isize {
        if self == Self::Least { cell as isize } else { -(cell as isize) }
    }

    fn best_cell(self, piece: &Piece, covering: &Covering) -> usize {
        let cells = covering.cells(piece);
        if self == Self::Least { *cells.start() } else { *cells.end() }
    }
}

impl<'a, O: Oracle> Search<'a, O> {
    /// Every variable but the lowest must be quantified.
    pub(super) fn extremum(
        &self,
        direction: Direction,
        is_monotone: bool,
        base: Point<'a>,
        budget: &Budget,
    ) -> Result<Extremum> {
        let (mut worker, mut covering) = (self.worker(base), Covering::default());
        loop {
            budget.spend(200 + 30 * covering.pieces.len())?;
            let with_truth =
                |truth| covering.pieces.iter().filter(move |piece| piece.finding.outcome.constant() == Some(truth));
            let distance = |piece: &Piece| direction.distance(direction.best_cell(piece, &covering));
            let best = with_truth(true).min_by_key(|piece| distance(piece));
            let last_false = with_truth(false).map(distance).max().filter(|_| is_monotone);
            let open = last_false.unwrap_or(isize::MIN)..best.map_or(isize::MAX, distance);
            let better_gaps =
                covering.all_gaps().into_iter().filter(|gap| open.contains(&direction.distance(gap.cell())));
            // Sections are dearer to lift, and many turn out to be covered by a neighbour.
            let turn = |gap: &Gap| (matches!(gap, Gap::Section(_)), direction.distance(gap.cell()));
            let Some(gap) = better_gaps.min_by_key(turn) else {
                return Ok(best.map_or(Extremum::Infeasible, |piece| end_of(piece, &covering, direction)));
            };
            budget.add_cells(1)?;
            let probe = probe_in(gap, &mut covering, worker.point(), budget)?;
            let result = self.probe(&probe, &covering, Wanted::default(), None, &mut worker, budget)?;
            add_pieces(&mut covering, vec![probe], vec![result], worker.point(), budget)?;
        }
    }
}

/// Everything beyond the piece is false.
fn end_of(piece: &Piece, covering: &Covering, direction: Direction) -> Extremum {
    let (cell, sections) = (direction.best_cell(piece, covering), &covering.stack.sections);
    if piece.is_section() {
        return Extremum::Attained([&piece.finding.witness[..], &[sections[cell / 2].at.clone()]].concat());
    }
    let position = if direction == Direction::Least { (cell / 2).wrapping_sub(1) } else { cell / 2 };
    sections.get(position).map_or(Extremum::Unbounded, |section| Extremum::Approached(section.at.clone()))
}
