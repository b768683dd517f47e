//! Samples on demand. The tree keeps none: a sample follows from the cell's bounds, and neighbours share most of it.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Bounds, CellId, Tree, Wall};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::{Id, Store};
use crate::real::{Coordinate, Point, Roots};

/// Between samples a walker keeps what it has derived, up to this much more than the decomposition's own polynomials.
const KEPT_BYTES: usize = 1 << 20;

/// The latest sample, and the roots found over each prefix of it.
#[derive(Default)]
pub struct Walker {
    cells: Vec<CellId>,
    coordinates: Vec<Coordinate>,
    roots: Vec<FxHashMap<Id, Roots>>,
    /// Over the decomposition's store. The coordinates are roots of walls, so they name nothing in it.
    layer: Option<Store>,
}

impl Walker {
    /// Runs `job` at the sample of a cell. The store does not grow.
    pub fn at<T>(
        &mut self,
        cell: CellId,
        tree: &Tree,
        store: &Store,
        budget: &Budget,
        job: impl FnOnce(&mut Point) -> Result<T>,
    ) -> Result<T> {
        // A failure leaves the walker empty.
        let Self { cells, coordinates, mut roots, layer } = std::mem::take(self);
        let layer = layer.filter(|layer| layer.is_layer_over(store)).unwrap_or_else(|| store.layer());
        let (path, mut point) = (tree.path(cell), Point::new(&layer));
        let shared = path.iter().zip(&cells).take_while(|(a, b)| a == b).count();
        coordinates.into_iter().take(shared).for_each(|coordinate| point.push(coordinate));
        roots.truncate(shared + 1);
        for (level, &cell) in path.iter().enumerate().skip(shared) {
            budget.spend(500)?;
            roots.resize_with(level + 1, FxHashMap::default);
            let mut root = |wall: Wall| {
                let all = match roots[level].entry(wall.poly) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(slot) => slot.insert(point.fibre(wall.poly, budget)?.0),
                };
                let root = all.get(wall.root as usize - 1);
                root.cloned().ok_or_else(|| Error::internal("a section is missing over a sample"))
            };
            let coordinate = match tree.bounds(cell) {
                Bounds::Section(wall) => root(wall)?,
                Bounds::Sector(low, high) => {
                    let (mut low, mut high) = (low.map(&mut root).transpose()?, high.map(&mut root).transpose()?);
                    point.sample(low.as_mut(), high.as_mut(), budget)?
                }
            };
            point.push(coordinate);
        }
        let result = job(&mut point)?;
        let coordinates = point.into_coordinates();
        let is_small = layer.bytes() <= KEPT_BYTES + store.polynomial_bytes();
        *self = Self { cells: path, coordinates, roots, layer: is_small.then_some(layer) };
        Ok(result)
    }
}
