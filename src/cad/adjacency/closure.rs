//! The closure, interior and boundary of a decomposition's set, by the truth values in each point's star.

use super::Cells;
use super::persistence::is_in_closure;
use super::star::{Star, Stars};
use crate::budget::{Budget, Phase};
use crate::cad::local::{Oracle, Search};
use crate::cad::{CellId, Origins, Outcome, Tree};
use crate::error::Result;

use crate::real::{Needs, Point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Closure,
    Interior,
    Boundary,
}

/// The walls of the result are in the store of `cells`.
pub fn topology(cells: &Cells, set: Topology, budget: &Budget) -> Result<Outcome> {
    let Cells { tree, store, .. } = cells;
    budget.enter(Phase::Lifting);
    let sought: &[bool] = match set {
        Topology::Closure => &[true],
        Topology::Interior => &[false],
        Topology::Boundary => &[true, false],
    };
    let (oracle, quantifiers) =
        (Touch { cells, tree, sought, is_negated: set == Topology::Interior }, vec![None; tree.dimension()]);
    let search =
        Search { oracle: &oracle, store, quantifiers: &quantifiers, origins: &Origins::default(), is_open: false };
    Ok(search.run(Point::new(store), budget)?.outcome)
}

/// Whether each of some truth values occurs as near to a point as one likes.
struct Touch<'a> {
    cells: &'a Cells<'a>,
    tree: &'a Tree,
    sought: &'a [bool],
    is_negated: bool,
}

#[derive(Clone, Default)]
struct Notes {
    stars: Stars,
    /// The doubtful cells that the latest outcome rests on.
    tested: Vec<CellId>,
}

impl Touch<'_> {
    /// `None` if that depends on the higher coordinates.
    fn occurs(
        &self,
        truth: bool,
        star: &Star,
        tested: &mut Vec<CellId>,
        point: &mut Point,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let has_only = |cell: CellId| self.tree.truth(cell) == Some(truth);
        let has_some = |cell: CellId| self.tree.truth(cell) != Some(!truth);
        if has_only(star.own) || star.neighbours.iter().any(|other| other.is_certain && has_only(other.cell)) {
            return Ok(Some(true));
        }
        let candidates: Vec<CellId> =
            star.neighbours.iter().map(|other| other.cell).filter(|&cell| has_some(cell)).collect();
        if point.len() < self.tree.dimension() {
            return Ok((candidates.is_empty() && !has_some(star.own)).then_some(false));
        }
        for &cell in &candidates {
            if is_in_closure(self.cells, cell, point, None, budget)?.0 {
                tested.push(cell);
                return Ok(Some(true));
            }
        }
        tested.extend(candidates);
        Ok(Some(false))
    }
}

impl Oracle for Touch<'_> {
    type Memory = Notes;

    fn outcome(&self, point: &mut Point, notes: &mut Notes, budget: &Budget) -> Result<Option<Outcome>> {
        let tree = self.tree;
        let interest = &|own, other| {
            self.sought.iter().any(|&truth| tree.truth(own) != Some(truth) && tree.truth(other) != Some(!truth))
        };
        let star = notes.stars.advance(tree, point, interest, budget)?;
        notes.tested.clear();
        let mut is_settled = true;
        for &truth in self.sought {
            match self.occurs(truth, star, &mut notes.tested, point, budget)? {
                Some(false) => return Ok(Some(Outcome::Constant(self.is_negated))),
                occurs => is_settled &= occurs.is_some(),
            }
        }
        if is_settled {
            return Ok(Some(Outcome::Constant(!self.is_negated)));
        }
        star.prepare(self.cells, point, interest, budget).map(|()| None)
    }

    fn explain(&self, point: &mut Point, notes: &mut Notes, _: &Origins, budget: &Budget) -> Result<Needs> {
        let mut needs = notes.stars.needs();
        for &cell in &notes.tested {
            needs.extend(is_in_closure(self.cells, cell, point, notes.stars.own(), budget)?.1);
        }
        Ok(needs)
    }
}
