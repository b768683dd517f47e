//! Finding the adjacent true cells, the cheapest ways first. Each later pass looks only at what is still open.

use std::sync::Mutex;

use rustc_hash::FxHashSet;

use super::Cells;
use super::links::{Links, Spans};
use super::persistence::is_in_closure;
use super::star::{Star, Stars};
use crate::budget::{Budget, Grain, Phase, deep, locked};
use crate::cad::local::{Oracle, Search};
use crate::cad::{Bounds, CellId, Origins, Outcome, Tree};
use crate::error::Result;

use crate::real::{Needs, Point};

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// Enough pairs to tell the connected components.
    Classes,
    AllPairs,
}

/// What a search does about a cell that may or may not have a point in its closure.
#[derive(Clone, Copy, PartialEq)]
enum Doubts {
    Noted,
    /// At the points that the search comes by.
    Tried,
    /// At all points.
    Settled,
}

struct Linker<'a> {
    cells: &'a Cells<'a>,
    tree: &'a Tree,
    spans: &'a Spans,
    links: Mutex<Links>,
    /// The pairs that a nullified wall has left open.
    doubts: Mutex<FxHashSet<(CellId, CellId)>>,
}

/// The result is exact, and so the same whichever thread finds what first.
pub fn link(cells: &Cells, spans: &Spans, extent: Extent, budget: &Budget) -> Result<Links> {
    let Cells { tree, store, .. } = cells;
    budget.enter(Phase::Lifting);
    let links = Links::new(spans.of(CellId::default()).end, extent == Extent::AllPairs);
    let linker = Linker { cells, tree, spans, links: Mutex::new(links), doubts: Mutex::default() };
    if tree.dimension() > 0 {
        linker.within_stacks(budget)?;
        linker.at_samples(&mut Star::default(), &mut Point::new(store), budget)?;
        linker.search(linker.open_sections(budget)?, Doubts::Noted, budget)?;
        let doubts = std::mem::take(&mut *locked(&linker.doubts));
        for treatment in [Doubts::Tried, Doubts::Settled] {
            let doubtful = doubts.iter().filter(|&&(own, other)| linker.matters(own, other)).map(|&(own, _)| own);
            linker.search(doubtful.collect(), treatment, budget)?;
        }
    }
    Ok(std::mem::replace(&mut *locked(&linker.links), Links::new(0, false)))
}

impl Linker<'_> {
    fn matters(&self, own: CellId, other: CellId) -> bool {
        locked(&self.links).is_open(self.spans.of(own), self.spans.of(other))
    }

    fn add(&self, own: CellId, other: CellId) {
        locked(&self.links).add(self.spans.of(own).start, self.spans.of(other).start);
    }

    /// The sectors below and above a section. A sector has none.
    fn beside(&self, cell: CellId) -> impl Iterator<Item = CellId> + use<> {
        let is_section = matches!(self.tree.bounds(cell), Bounds::Section(_));
        let numbers = is_section.then(|| [cell.number - 1, cell.number + 1]);
        numbers.into_iter().flatten().map(move |number| CellId { number, ..cell })
    }

    fn within_stacks(&self, budget: &Budget) -> Result<()> {
        for cell in self.tree.true_cells() {
            budget.spend(100)?;
            self.beside(cell)
                .filter(|&other| self.tree.truth(other) == Some(true))
                .for_each(|other| self.add(cell, other));
        }
        Ok(())
    }

    /// Of a point of the whole space.
    fn record(&self, star: &Star) {
        for neighbour in &star.neighbours {
            if neighbour.is_certain {
                self.add(star.own, neighbour.cell);
            } else {
                locked(&self.doubts).insert((star.own, neighbour.cell));
            }
        }
    }

    /// Looks at the stars of the samples over the point.
    fn at_samples(&self, star: &mut Star, point: &mut Point, budget: &Budget) -> Result<()> {
        let (tree, interest) = (self.tree, &|own, other| self.matters(own, other));
        if point.len() == tree.dimension() {
            self.record(star);
            return Ok(());
        }
        let has_own_pairs = point.len() + 1 < tree.dimension() && self.matters(star.own, star.own);
        if star.neighbours.is_empty() && !has_own_pairs {
            return Ok(());
        }
        star.prepare(self.cells, point, interest, budget)?;
        let children = tree.stack(star.own);
        let visit = |star: &mut Star, point: &mut Point, place: usize, budget: &Budget| {
            if self.spans.of(children[place]).is_empty() {
                return Ok(());
            }
            budget.add_cells(1)?;
            let sample = star.fibres.sample(Bounds::of(place, &star.walls), point, budget)?;
            point.push(sample);
            if let Bounds::Section(wall) = Bounds::of(place, &star.walls) {
                point.declare(wall.poly, 0);
            }
            let mut above = star.above(place, tree, point, interest, budget)?;
            deep(|| self.at_samples(&mut above, point, budget))?;
            point.pop();
            Ok(())
        };
        // Once the cells over a sector are one class, the first link to any of them settles them all.
        for parity in [0, 1] {
            let places = Vec::from_iter((parity..children.len()).step_by(2));
            if point.len() == 0 {
                budget.map_with(
                    places.len(),
                    Grain::Coarse,
                    &mut (star.clone(), point.clone()),
                    |(star, point), index, budget| visit(star, point, places[index], budget),
                )?;
            } else {
                places.into_iter().try_for_each(|place| visit(star, point, place, budget))?;
            }
        }
        Ok(())
    }

    /// The sections below the top level over which a true cell has more points than its sample, and may yet be linked.
    fn open_sections(&self, budget: &Budget) -> Result<Vec<CellId>> {
        let (mut seen, mut open) = (FxHashSet::default(), Vec::new());
        for mut cell in self.tree.true_cells().filter(|&cell| self.tree.cell_dimension(cell) > 0) {
            budget.spend(100)?;
            while cell.dimension > 1 && seen.insert(self.tree.parent(cell)) {
                cell = self.tree.parent(cell);
                open.extend(self.beside(cell).any(|other| self.matters(cell, other)).then_some(cell));
            }
        }
        Ok(open)
    }

    /// Looks at the star of every point over these cells.
    fn search(&self, targets: Vec<CellId>, doubts: Doubts, budget: &Budget) -> Result<()> {
        if targets.is_empty() {
            return Ok(());
        }
        budget.spend(200 * targets.len())?;
        let on_the_way = targets.iter().flat_map(|&cell| self.tree.path(cell)).chain([CellId::default()]).collect();
        let oracle = Sweep { linker: self, on_the_way, doubts };
        let (store, quantifiers) = (&self.cells.store, vec![None; self.tree.dimension()]);
        let search =
            Search { oracle: &oracle, store, quantifiers: &quantifiers, origins: &Origins::default(), is_open: false };
        search.run(Point::new(store), budget).map(drop)
    }
}

/// Has one outcome everywhere. Its needs make the search visit every star that matters, and it records what it sees.
struct Sweep<'a> {
    linker: &'a Linker<'a>,
    /// The cells to search, and those that they lie over.
    on_the_way: FxHashSet<CellId>,
    doubts: Doubts,
}

#[derive(Clone, Default)]
struct Notes {
    stars: Stars,
    /// The doubtful cells whose closure the latest point is not in.
    missed: Vec<CellId>,
}

impl Oracle for Sweep<'_> {
    type Memory = Notes;

    fn outcome(&self, point: &mut Point, notes: &mut Notes, budget: &Budget) -> Result<Option<Outcome>> {
        let (linker, tree) = (self.linker, self.linker.tree);
        let is_searched = |own: CellId| self.on_the_way.contains(&own);
        let interest = &|own, other| (self.doubts == Doubts::Noted || is_searched(own)) && linker.matters(own, other);
        let star = notes.stars.advance(tree, point, interest, budget)?;
        notes.missed.clear();
        if point.len() < tree.dimension() {
            if star.neighbours.is_empty() && !(is_searched(star.own) && linker.matters(star.own, CellId::default())) {
                return Ok(Some(Outcome::Ignored));
            }
            return star.prepare(linker.cells, point, interest, budget).map(|()| None);
        }
        linker.record(star);
        for neighbour in star.neighbours.iter().filter(|_| self.doubts != Doubts::Noted) {
            if !linker.matters(star.own, neighbour.cell) {
                continue;
            }
            if is_in_closure(linker.cells, neighbour.cell, point, None, budget)?.0 {
                linker.add(star.own, neighbour.cell);
            } else if self.doubts == Doubts::Settled {
                notes.missed.push(neighbour.cell);
            }
        }
        Ok(Some(Outcome::Ignored))
    }

    fn explain(&self, point: &mut Point, notes: &mut Notes, _: &Origins, budget: &Budget) -> Result<Needs> {
        let mut needs = notes.stars.needs();
        for &cell in &notes.missed {
            needs.extend(is_in_closure(self.linker.cells, cell, point, notes.stars.own(), budget)?.1);
        }
        Ok(needs)
    }
}
