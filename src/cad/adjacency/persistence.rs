//! Whether a cell meets a region for every small `e > 0`. This is the complete test, and the slow one.

use std::cmp::Ordering;

use super::Cells;
use crate::budget::{Budget, with_variables};
use crate::cad::evaluation::Evaluation;
use crate::cad::local::{Oracle, Search};
use crate::cad::{Bounds, CellId, Fibres, Matrix, Origin, Origins, Outcome, Tree, Wall};
use crate::error::Result;
use crate::formula::{Circuit, Quantifier, Signs};
use crate::poly::{Id, Monomial, Sparse, Store};
use crate::real::{Invariant, Needs, Point};

/// That the coordinates from level `first` on are those of a point of a cell, and that the region holds it.
struct Inside<'a> {
    first: usize,
    bounds: Vec<Bounds>,
    region: Matrix<'a>,
}

#[derive(Clone, Default)]
struct Notes {
    /// Over each prefix, from level `first` on.
    fibres: Vec<Fibres>,
    region: Evaluation,
    in_region: Option<bool>,
    /// The wall that the last coordinate is on the wrong side of.
    broken: Option<Wall>,
}

impl Oracle for Inside<'_> {
    type Memory = Notes;

    fn outcome(&self, point: &mut Point, notes: &mut Notes, budget: &Budget) -> Result<Option<Outcome>> {
        let known = point.len() - self.first;
        notes.fibres.truncate(known);
        (notes.in_region, notes.broken) = (self.region.truth(point, &mut notes.region, budget)?, None);
        if let Some(fibres) = notes.fibres.last_mut() {
            let sides = match self.bounds[known - 1] {
                Bounds::Section(wall) => [(Some(wall), Ordering::Equal), (None, Ordering::Equal)],
                Bounds::Sector(low, high) => [(low, Ordering::Greater), (high, Ordering::Less)],
            };
            for (wall, side) in sides {
                if let Some(wall) = wall.filter(|_| notes.in_region != Some(false))
                    && fibres.compare_last(wall, point, budget)? != side
                {
                    notes.broken = Some(wall);
                }
            }
        }
        let fails = notes.in_region == Some(false) || notes.broken.is_some();
        let Some(next) = self.bounds.get(known).filter(|_| !fails) else { return Ok(Some(Outcome::Constant(!fails))) };
        let mut fibres = Fibres::default();
        for wall in next.ends().into_iter().flatten() {
            fibres.roots(wall.poly, point, budget)?;
        }
        notes.fibres.push(fibres);
        Ok(None)
    }

    fn explain(&self, point: &mut Point, notes: &mut Notes, origins: &Origins, budget: &Budget) -> Result<Needs> {
        let mut needs = Needs::new();
        if notes.broken.is_none() {
            needs = self.region.explain(point, &mut notes.region, origins, budget)?;
        }
        if notes.in_region != Some(false) {
            // A wall is only known to be continuous over its own base.
            let kept = &self.bounds[..point.len() - self.first - usize::from(notes.broken.is_some())];
            let walls = kept.iter().flat_map(|bounds| bounds.ends()).chain([notes.broken]).flatten();
            needs.extend(walls.map(|wall| (wall.poly, Invariant::Sign)));
        }
        Ok(needs)
    }
}

/// Runs a search for a point of a cell in a region. The cell's variables start at level `first`.
fn with_search<T>(
    tree: &Tree,
    cell: CellId,
    region: &[(Sparse, Signs)],
    first: usize,
    store: &Store,
    budget: &Budget,
    job: impl for<'a> FnOnce(&Search<'a, Inside<'a>>) -> Result<T>,
) -> Result<T> {
    let levels = Vec::from_iter(0..first + cell.dimension);
    with_variables(levels.len(), || {
        let moved = |wall: Wall| -> Result<Wall> {
            let poly =
                Sparse::from_dense(store.poly(wall.poly), &levels[first..], budget)?.to_dense(&levels, budget)?;
            Ok(Wall { poly: store.intern(poly), ..wall })
        };
        let mut bounds = Vec::new();
        for cell in tree.path(cell) {
            bounds.push(match tree.bounds(cell) {
                Bounds::Section(wall) => Bounds::Section(moved(wall)?),
                Bounds::Sector(low, high) => Bounds::Sector(low.map(moved).transpose()?, high.map(moved).transpose()?),
            });
        }
        let mut circuit = Circuit::default();
        circuit.conjoin(region, budget)?;
        let oracle = Inside { first, bounds, region: Matrix::new(&circuit, &levels, store, budget)? };
        let quantifiers: Vec<_> = levels.iter().map(|&level| (level >= first).then_some(Quantifier::Exists)).collect();
        job(&Search { oracle: &oracle, store, quantifiers: &quantifiers, origins: &Origins::default(), is_open: false })
    })
}

/// If no point of the cell has the signs that the input and its walls have near this point, the needs that keep them.
fn parting_signs(cells: &Cells, cell: CellId, point: &mut Point, budget: &Budget) -> Result<Option<Needs>> {
    let Cells { tree, store, factors, meets, .. } = cells;
    let inputs = factors.iter().filter(|(_, origin)| matches!(origin, Origin::Input)).map(|&(id, _)| id);
    let walls = tree.path(cell).into_iter().flat_map(|cell| tree.bounds(cell).ends()).flatten();
    let mut polys: Vec<Id> = inputs.chain(walls.map(|wall| wall.poly)).collect();
    store.sort(&mut polys);
    let mut signs = polys.into_iter().map(|id| Ok((id, point.sign(id, budget)?))).collect::<Result<Vec<_>>>()?;
    signs.retain(|&(_, sign)| sign != 0);
    let has_them = meets.get_or_compute(&(cell, signs.clone()), budget, || {
        let levels = Vec::from_iter(0..cell.dimension);
        let atom = |&(id, sign)| Ok((Sparse::from_dense(store.poly(id), &levels, budget)?, Signs::of(sign)));
        let region = signs.iter().map(atom).collect::<Result<Vec<_>>>()?;
        let found =
            with_search(tree, cell, &region, 0, store, budget, |search| search.run(Point::new(search.store), budget))?;
        Ok(found.outcome.constant() == Some(true))
    })?;
    Ok((!has_them).then(|| signs.into_iter().map(|(id, _)| (id, Invariant::Sign)).collect()))
}

/// Whether the point is in the closure of a cell of the same space. Given the point's own cell, also what keeps that so
/// within it.
pub(super) fn is_in_closure(
    cells: &Cells,
    cell: CellId,
    point: &mut Point,
    within: Option<CellId>,
    budget: &Budget,
) -> Result<(bool, Needs)> {
    if let Some(needs) = parting_signs(cells, cell, point, budget)? {
        return Ok((false, needs));
    }
    // The variables are those of the point, then `e`, and then those of the cell.
    let tree = cells.tree;
    let (radius, mut region) = (Sparse::variable(point.len()), Vec::new());
    let (own_path, mut is_fixed) = (within.map(|own| tree.path(own)), Vec::new());
    for level in 0..point.len() {
        is_fixed.push(own_path.as_ref().is_none_or(|path| match tree.bounds(path[level]) {
            Bounds::Section(wall) => {
                point.store.poly(wall.poly).variables().iter().all(|&other| other == level || is_fixed[other])
            }
            Bounds::Sector(..) => false,
        }));
        // Projection is far cheaper with a number in place of a variable.
        let centre = match if is_fixed[level] { point.rational(level, budget)? } else { None } {
            Some(value) => Sparse::term(Monomial::new(), value)?,
            None => Sparse::variable(level),
        };
        let offset = Sparse::variable(point.len() + 1 + level).sub(&centre, budget)?;
        region.push((offset.sub(&radius, budget)?, Signs::LESS));
        region.push((offset.negated().sub(&radius, budget)?, Signs::LESS));
    }
    with_search(tree, cell, &region, point.len() + 1, &cells.store, budget, |search| {
        search.for_small(Point::from_coordinates(search.store, point.coordinates()), within.is_some(), budget)
    })
}

/// Whether a cell whose base is bounded is not so itself.
pub fn is_unbounded(tree: &Tree, cell: CellId, store: &Store, budget: &Budget) -> Result<bool> {
    let [Some(low), Some(high)] = tree.bounds(cell).ends() else { return Ok(true) };
    // The roots of a polynomial with a constant leading coefficient are bounded with its other coefficients (Cauchy).
    let is_monic = |wall: Wall| store.poly(wall.poly).leading().is_nonzero_constant();
    if (is_monic(low) && is_monic(high)) || tree.cell_dimension(tree.parent(cell)) == 0 {
        return Ok(false);
    }
    let scaled = Sparse::variable(0).mul(&Sparse::variable(cell.dimension), budget)?;
    let is_far = (scaled.pow(2, budget)?.sub(&Sparse::integer(1), budget)?, Signs::GREATER);
    with_search(tree, cell, &[is_far], 1, store, budget, |search| {
        Ok(search.for_small(Point::new(search.store), false, budget)?.0)
    })
}
