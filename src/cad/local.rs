//! The local method: one search that decomposes free variables and decides quantified ones.
//!
//! It picks a sample, finds the outcome over it together with the polynomials that the outcome depends on, and widens
//! the sample to the piece of line on which those keep their signs. Then it picks a sample that is not yet covered.

use std::ops::RangeInclusive;

use super::covering::{Covering, Gap, Piece};
use super::local_projection::{Invariant, Needs, Projector, Support};
use super::matrix::Evaluation;
use super::{Layer, Matrix, Origins, Outcome};
use crate::budget::{Budget, Grain, deep};
use crate::error::{Error, Result};
use crate::formula::Quantifier;
use crate::real::{Coordinate, Member, Point};

/// What holds over a point.
#[derive(Clone)]
pub struct Finding {
    pub outcome: Outcome,
    /// Whether every wall in the outcome is a simple root above simple roots, of a polynomial at its full degree. Such a
    /// root function is continuous in a whole neighbourhood of its base.
    is_regular: bool,
    /// The values, highest first, that decided the quantifiers just above the point.
    pub witness: Vec<Coordinate>,
}

impl Finding {
    fn constant(truth: bool) -> Self {
        Self { outcome: Outcome::Constant(truth), is_regular: true, witness: Vec::new() }
    }
}

/// Whether the caller will use the needs, if the outcome is false and if it is true. Over a cell that is a single
/// point, nothing has to be projected at all.
type Wanted = [bool; 2];

#[derive(Clone)]
struct Worker<'s> {
    projector: Projector<'s>,
    evaluation: Evaluation,
}

/// A gap to look at, with a sample if it is open.
type Probe = (Gap, Option<Coordinate>);

pub struct Search<'a> {
    pub matrix: &'a Matrix<'a>,
    /// For each level; `None` for a free variable. Those come first.
    pub quantifiers: &'a [Option<Quantifier>],
    pub origins: &'a Origins,
}

impl<'a> Search<'a> {
    pub fn run(&self, point: Point<'a>, budget: &Budget) -> Result<Finding> {
        let mut worker = Worker { projector: Projector::new(point, self.origins), evaluation: Evaluation::default() };
        Ok(self.explore([false; 2], &mut worker, budget)?.0)
    }

    /// The finding holds over every connected submanifold through the point on which the needs are met.
    fn explore(&self, wanted: Wanted, worker: &mut Worker<'a>, budget: &Budget) -> Result<(Finding, Needs)> {
        let point = &mut worker.projector.point;
        let Some(truth) = self.matrix.truth(point, &mut worker.evaluation, budget)? else {
            return deep(|| self.cover(wanted, worker, budget));
        };
        let factors = if wanted[usize::from(truth)] {
            self.matrix.explain(point, &mut worker.evaluation, budget)?
        } else {
            Vec::new()
        };
        Ok((Finding::constant(truth), factors.into_iter().map(|id| (id, Invariant::Sign)).collect()))
    }

    fn cover(&self, wanted: Wanted, worker: &mut Worker<'a>, budget: &Budget) -> Result<(Finding, Needs)> {
        let level = worker.projector.point.len();
        let quantifier =
            *self.quantifiers.get(level).ok_or_else(|| Error::internal("the truth is unknown at a full point"))?;
        let decisive = quantifier.map(Quantifier::decisive);
        let mut covering = Covering::default();
        loop {
            let probes = self.probes(&mut covering, quantifier.is_none(), &mut worker.projector.point, budget)?;
            if probes.is_empty() {
                return self.assemble(&covering, wanted, worker, budget);
            }
            // All gaps of a round are looked at, whatever the number of threads, so the result does not depend on it.
            let grain = if level < 2 { Grain::Coarse } else { Grain::Unknown };
            let found = budget.map_with(probes.len(), grain, worker, |worker, index, budget| {
                self.probe(&probes[index], &covering, wanted, decisive, worker, budget)
            })?;
            if decisive.is_some_and(|truth| found[0].0.outcome.constant() == decisive && !wanted[usize::from(truth)]) {
                return Ok((found[0].0.clone(), Needs::new()));
            }
            let number = |gap: &Gap| {
                if let Gap::Section(position) = gap { covering.stack.sections[*position].number } else { 0 }
            };
            let numbers: Vec<u32> = probes.iter().map(|probe| number(&probe.0)).collect();
            let open = probes.iter().zip(&found).filter(|(probe, _)| probe.1.is_some());
            covering.insert(
                open.flat_map(|(_, found)| found.1.bounding()).copied(),
                &mut worker.projector.point,
                budget,
            )?;
            for (((_, sample), (finding, support)), number) in probes.into_iter().zip(found).zip(numbers) {
                match sample {
                    Some(sample) => {
                        covering.add_around(sample, finding, support, &mut worker.projector.point, budget)?
                    }
                    None => covering.add_section(number, finding, support),
                }
            }
            if let Some(piece) = covering
                .pieces
                .last()
                .filter(|piece| decisive.is_some() && piece.finding.outcome.constant() == decisive)
            {
                let wall = |position| self.wall(&covering, position, &[piece]);
                return Ok((
                    piece.finding.clone(),
                    worker.projector.project(&covering, &[(piece, covering.cells(piece))], wall, budget)?,
                ));
            }
        }
    }

    /// A free variable needs every gap looked at. A quantifier may be decided by any one, so it takes the easiest.
    fn probes(&self, covering: &mut Covering, all: bool, point: &mut Point, budget: &Budget) -> Result<Vec<Probe>> {
        budget.spend(200 + 30 * covering.pieces.len())?;
        let mut gaps = covering.gaps();
        if !all {
            let difficulty = |gap: &Gap| match gap {
                Gap::Section(position) => Some(self.matrix.store.rank(self.wall(covering, *position, &[]).poly)),
                Gap::Between(..) => None,
            };
            gaps = gaps.into_iter().min_by_key(difficulty).into_iter().collect();
        }
        budget.add_cells(gaps.len())?;
        let with_sample = |gap: Gap| match gap {
            Gap::Between(low, high) => Ok((gap, Some(covering.stack.sample(low, high, point, budget)?))),
            Gap::Section(_) => Ok((gap, None)),
        };
        gaps.into_iter().map(with_sample).collect()
    }

    fn probe(
        &self,
        probe: &Probe,
        covering: &Covering,
        wanted: Wanted,
        decisive: Option<bool>,
        worker: &mut Worker<'a>,
        budget: &Budget,
    ) -> Result<(Finding, Support)> {
        match probe {
            (Gap::Section(position), _) => covering.stack.enter(*position, &mut worker.projector.point),
            (_, sample) => worker.projector.point.push(sample.clone().unwrap_or_default()),
        }
        // The extent of a piece in an open gap comes from its needs, unless the piece ends the search.
        let wanted =
            [false, true].map(|truth| wanted[usize::from(truth)] || (probe.1.is_some() && decisive != Some(truth)));
        let (mut finding, needs) = self.explore(wanted, worker, budget)?;
        let support = worker.projector.support(needs, budget)?;
        let coordinate = worker.projector.point.pop();
        if decisive.is_some() && finding.outcome.constant() == decisive {
            finding.witness.push(coordinate);
        }
        Ok((finding, support))
    }

    /// The simplest description of a section, by a polynomial that the pieces need anyway if there is one.
    fn wall(&self, covering: &Covering, position: usize, pieces: &[&Piece]) -> Member {
        let members = &covering.stack.sections[position].members;
        let cost = |member: &&Member| {
            (!pieces.iter().any(|piece| piece.support.has(member.poly)), self.matrix.store.rank(member.poly))
        };
        *members.iter().min_by_key(cost).unwrap_or(&members[0])
    }

    /// Turns a complete covering into a stack, merges what can be merged, and projects.
    fn assemble(
        &self,
        covering: &Covering,
        wanted: Wanted,
        worker: &mut Worker<'a>,
        budget: &Budget,
    ) -> Result<(Finding, Needs)> {
        let pieces = covering.partition();
        let owner =
            |cell: usize| pieces[pieces.partition_point(|entry: &(_, RangeInclusive<usize>)| *entry.1.end() < cell)].0;
        let wall =
            |position: usize| self.wall(covering, position, &[0, 1, 2].map(|offset| owner(2 * position + offset)));
        let mut layer = Layer { walls: Vec::new(), cells: vec![pieces[0].0.finding.outcome.clone()] };
        let mut is_regular = pieces.iter().all(|entry| entry.0.finding.is_regular);
        for &cell in pieces.iter().map(|entry| entry.1.start()).filter(|&&cell| cell % 2 == 1) {
            let (member, section, sector) = (wall(cell / 2), owner(cell), owner(cell + 1));
            // A piece that is open in this variable is valid on both sides of the section.
            let is_continuous = section.finding.is_regular || !section.is_section();
            if layer.extend(member.into(), &section.finding.outcome, &sector.finding.outcome, is_continuous)
                && is_regular
            {
                let mut roots = covering.stack.sections[..=cell / 2].iter().flat_map(|section| &section.members);
                let degree = worker.projector.point.degree(member.poly, budget)?;
                is_regular = degree == Some(self.matrix.store.poly(member.poly).degree())
                    && roots.all(|root| root.poly != member.poly || root.multiplicity == 1);
            }
        }
        let outcome = layer.into_outcome();
        let is_wanted = wanted[usize::from(outcome.constant().unwrap_or(false))];
        let needs = if is_wanted { worker.projector.project(covering, &pieces, wall, budget)? } else { Needs::new() };
        Ok((Finding { outcome, is_regular, witness: Vec::new() }, needs))
    }
}
