//! The search.
//!
//! It picks a sample, finds the outcome over it together with the polynomials that the outcome depends on, and widens
//! the sample to the piece of line on which those keep their signs. Then it picks a sample that is not yet covered.

use super::covering::{Covering, Gap, Piece, Share};
use super::finding::{Finding, Support};
use super::layer::{Layer, Outcome};
use super::oracle::Oracle;
use super::projection::Projector;
use crate::budget::{Budget, Grain, deep};
use crate::cad::Origins;
use crate::error::{Error, Result};
use crate::formula::Quantifier;
use crate::poly::Store;
use crate::real::{Coordinate, Member, Needs, Place, Point};

/// Whether the caller will use the needs of an outcome. Over a cell that is a single point, nothing has to be projected.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Wanted {
    pub if_true: bool,
    /// If the outcome is false, or varies.
    pub otherwise: bool,
}

impl Wanted {
    pub fn given(self, truth: Option<bool>) -> bool {
        if truth == Some(true) { self.if_true } else { self.otherwise }
    }

    /// The extent of a piece in an open gap comes from its needs, unless the piece ends the search.
    fn in_open_gap(self, decisive: Option<bool>) -> Self {
        Self { if_true: self.if_true || decisive != Some(true), otherwise: self.otherwise || decisive != Some(false) }
    }
}

#[derive(Clone)]
pub(super) struct Worker<'s, M> {
    pub projector: Projector<'s>,
    memory: M,
}

impl<'s, M> Worker<'s, M> {
    pub fn point(&mut self) -> &mut Point<'s> {
        &mut self.projector.point
    }
}

/// A place to explore.
pub(super) enum Probe {
    /// By its lasting number.
    Section(u32),
    /// In an open gap.
    Sample(Coordinate),
}

pub struct Search<'a, O> {
    pub oracle: &'a O,
    pub store: &'a Store,
    /// For each level; `None` for a free variable. Those come first.
    pub quantifiers: &'a [Option<Quantifier>],
    pub origins: &'a Origins,
    /// Whether the sections of free variables are ignored.
    pub is_open: bool,
}

impl<'a, O: Oracle> Search<'a, O> {
    pub fn run(&self, point: Point<'a>, budget: &Budget) -> Result<Finding> {
        let (finding, _) = self.explore(Wanted::default(), &mut self.worker(point), budget)?;
        Ok(finding)
    }

    pub(super) fn worker(&self, point: Point<'a>) -> Worker<'a, O::Memory> {
        Worker { projector: Projector::new(point, self.oracle.systems(), self.origins), memory: O::Memory::default() }
    }

    /// The finding holds over every connected submanifold through the point on which the needs are met.
    pub(super) fn explore(
        &self,
        wanted: Wanted,
        worker: &mut Worker<'a, O::Memory>,
        budget: &Budget,
    ) -> Result<(Finding, Needs)> {
        let Some(outcome) = self.settled(worker, budget)? else {
            return deep(|| self.cover(wanted, worker, budget));
        };
        let mut needs = Needs::new();
        if wanted.given(outcome.constant()) {
            needs = self.oracle.explain(&mut worker.projector.point, &mut worker.memory, self.origins, budget)?;
        }
        Ok((Finding::settled(outcome), needs))
    }

    /// The outcome over the point, if it needs no further coordinate.
    pub(super) fn settled(&self, worker: &mut Worker<'a, O::Memory>, budget: &Budget) -> Result<Option<Outcome>> {
        self.oracle.outcome(&mut worker.projector.point, &mut worker.memory, budget)
    }

    /// Covers the line over the point, or as much of it as decides a quantifier.
    fn cover(&self, wanted: Wanted, worker: &mut Worker<'a, O::Memory>, budget: &Budget) -> Result<(Finding, Needs)> {
        let level = worker.point().len();
        let quantifier =
            *self.quantifiers.get(level).ok_or_else(|| Error::internal("the truth is unknown at a full point"))?;
        let decisive = quantifier.map(Quantifier::decisive);
        let decides = |finding: &Finding| decisive.is_some() && finding.outcome.constant() == decisive;
        let grain = if level < 2 { Grain::Coarse } else { Grain::Unknown };
        let mut covering = Covering::default();
        loop {
            let probes = self.probes(&mut covering, wanted, decisive, worker.point(), budget)?;
            if probes.is_empty() {
                return self.assemble(&covering, wanted, worker, budget);
            }
            // All gaps of a round are looked at, whatever the number of threads, so the result does not depend on it.
            let mut results = budget.map_with(probes.len(), grain, worker, |worker, index, budget| {
                self.probe(&probes[index], &covering, wanted, decisive, worker, budget)
            })?;
            // A quantifier has one probe in each round.
            let (first_finding, _) = &results[0];
            let is_decided = decides(first_finding);
            if is_decided && !wanted.given(decisive) {
                return Ok((results.swap_remove(0).0, Needs::new()));
            }
            add_pieces(&mut covering, probes, results, worker.point(), budget)?;
            if let Some(piece) = covering.pieces.last().filter(|_| is_decided) {
                let share = Share { piece, cells: covering.cells(piece) };
                let wall = |position| self.wall(&covering, position, &[piece]);
                let needs = worker.projector.project(&covering, &[share], wall, budget)?;
                return Ok((piece.finding.clone(), needs));
            }
        }
    }

    /// A free variable needs every gap looked at. A quantifier may be decided by any one, so it takes the easiest.
    fn probes(
        &self,
        covering: &mut Covering,
        wanted: Wanted,
        decisive: Option<bool>,
        point: &mut Point,
        budget: &Budget,
    ) -> Result<Vec<Probe>> {
        budget.spend(200 + 30 * covering.pieces.len())?;
        let mut gaps = covering.gaps();
        if decisive.is_some() {
            let difficulty = |gap: &Gap| match gap {
                Gap::Section(position) => Some(self.store.rank(self.wall(covering, *position, &[]).poly)),
                Gap::Between(..) => None,
            };
            gaps = gaps.into_iter().min_by_key(difficulty).into_iter().collect();
        }
        budget.add_cells(gaps.len())?;
        let probes = gaps.into_iter().map(|gap| probe_in(gap, covering, point, budget)).collect::<Result<Vec<_>>>()?;
        // An open gap asks for needs that a section of the same line would do without. At the top there are none to spare.
        if wanted.in_open_gap(decisive) == wanted || point.len() + 1 == self.quantifiers.len() {
            return Ok(probes);
        }
        probes.into_iter().map(|probe| self.as_section(probe, covering, point, budget)).collect()
    }

    /// A sample that lands on the root of an equation is explored as that section.
    pub(super) fn as_section(
        &self,
        probe: Probe,
        covering: &mut Covering,
        point: &mut Point,
        budget: &Budget,
    ) -> Result<Probe> {
        let Probe::Sample(sample) = probe else { return Ok(probe) };

        let (level, mut vanishing) = (point.len(), None);
        point.push(sample);
        for id in self.oracle.equation_factors(level, budget)? {
            if vanishing.is_none() && point.vanishes(id, budget)? && point.degree(id, budget)?.is_some() {
                vanishing = Some(id);
            }
        }
        let mut sample = point.pop();
        let Some(id) = vanishing else { return Ok(Probe::Sample(sample)) };
        covering.insert([id].into_iter(), point, budget)?;
        match covering.stack.locate(&mut sample, point, budget)? {
            Place::Section(position) => Ok(Probe::Section(covering.stack.sections[position].number)),
            Place::Sector(_) => Err(Error::internal("a sample is on no section of its zero")),
        }
    }

    pub(super) fn probe(
        &self,
        probe: &Probe,
        covering: &Covering,
        mut wanted: Wanted,
        decisive: Option<bool>,
        worker: &mut Worker<'a, O::Memory>,
        budget: &Budget,
    ) -> Result<(Finding, Support)> {
        let skips_sections = self.is_open && decisive.is_none();
        match probe {
            Probe::Section(_) if skips_sections => return Ok((Finding::settled(Outcome::Ignored), Support::default())),
            Probe::Section(number) => covering.stack.enter(covering.position(*number), worker.point()),
            Probe::Sample(sample) => {
                worker.point().push(sample.clone());
                wanted = wanted.in_open_gap(decisive);
            }
        }
        let (mut finding, needs) = self.explore(wanted, worker, budget)?;
        let support = worker.projector.support(needs, budget)?;
        let coordinate = worker.point().pop();
        if let Some(id) = support.vanishing.filter(|_| skips_sections) {
            let support = Support { own: vec![id], vanishing: Some(id), ..Support::default() };
            return Ok((Finding::settled(Outcome::Ignored), support));
        }
        if decisive.is_some() && finding.outcome.constant() == decisive {
            finding.witness.push(coordinate);
        }
        Ok((finding, support))
    }

    /// The simplest description of a section, by a polynomial that the pieces need anyway if there is one.
    pub(super) fn wall(&self, covering: &Covering, position: usize, pieces: &[&Piece]) -> Member {
        let members = &covering.stack.sections[position].members;
        let cost = |member: &&Member| {
            let is_needed = pieces.iter().any(|piece| piece.support.has(member.poly));
            (!is_needed, self.store.rank(member.poly))
        };
        *members.iter().min_by_key(cost).unwrap_or(&members[0])
    }

    /// Turns a complete covering into a stack, merges what can be merged, and projects.
    pub(super) fn assemble(
        &self,
        covering: &Covering,
        wanted: Wanted,
        worker: &mut Worker<'a, O::Memory>,
        budget: &Budget,
    ) -> Result<(Finding, Needs)> {
        let shares = covering.partition();
        let owner = |cell: usize| shares[shares.partition_point(|share| *share.cells.end() < cell)].piece;
        let wall = |position: usize| {
            let cell = 2 * position + 1;
            self.wall(covering, position, &[owner(cell - 1), owner(cell), owner(cell + 1)])
        };
        let mut layer = Layer { walls: Vec::new(), cells: vec![owner(0).finding.outcome.clone()] };
        let mut is_regular = shares.iter().all(|share| share.piece.finding.is_regular);
        let first_cells = shares.iter().map(|share| *share.cells.start());
        for cell in first_cells.filter(|cell| cell % 2 == 1) {
            let (member, section, sector) = (wall(cell / 2), owner(cell), owner(cell + 1));
            // A piece that is open in this variable is valid on both sides of the section.
            let is_continuous = section.finding.is_regular || !section.is_section();
            let stays = layer.extend(member.into(), &section.finding.outcome, &sector.finding.outcome, is_continuous);
            if stays && is_regular {
                is_regular = is_regular_wall(covering, cell / 2, member, worker.point(), budget)?;
            }
        }
        let outcome = layer.into_outcome();
        let mut needs = Needs::new();
        if wanted.given(outcome.constant()) {
            needs = worker.projector.project(covering, &shares, wall, budget)?;
        }
        Ok((Finding { outcome, is_regular, witness: Vec::new() }, needs))
    }
}

pub(super) fn probe_in(gap: Gap, covering: &mut Covering, point: &mut Point, budget: &Budget) -> Result<Probe> {
    match gap {
        Gap::Between(low, high) => covering.stack.sample(low, high, point, budget).map(Probe::Sample),
        Gap::Section(position) => Ok(Probe::Section(covering.stack.sections[position].number)),
    }
}

/// Widens each probe of a round to a piece.
pub(super) fn add_pieces(
    covering: &mut Covering,
    probes: Vec<Probe>,
    results: Vec<(Finding, Support)>,
    point: &mut Point,
    budget: &Budget,
) -> Result<()> {
    let in_open_gaps = probes.iter().zip(&results).filter(|(probe, _)| matches!(probe, Probe::Sample(_)));
    let bounding = in_open_gaps.flat_map(|(_, (_, support))| support.bounding());
    covering.insert(bounding.copied(), point, budget)?;
    for (probe, (finding, support)) in probes.into_iter().zip(results) {
        match probe {
            Probe::Sample(sample) => covering.add_around(sample, finding, support, point, budget)?,
            Probe::Section(number) => covering.add_section(number, finding, support),
        }
    }
    Ok(())
}

/// Whether the implicit function theorem continues the wall, with the same index, around the point.
fn is_regular_wall(
    covering: &Covering,
    position: usize,
    wall: Member,
    point: &mut Point,
    budget: &Budget,
) -> Result<bool> {
    let has_full_degree = point.degree(wall.poly, budget)? == Some(point.store.poly(wall.poly).degree());
    let members = covering.stack.sections[..=position].iter().flat_map(|section| &section.members);
    let are_simple = members.filter(|root| root.poly == wall.poly).all(|root| root.multiplicity == 1);
    Ok(has_full_degree && are_simple)
}
