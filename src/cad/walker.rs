//! Samples on demand. The tree keeps none: a sample follows from the cell's bounds, and neighbours share most of it.

use super::{CellId, Fibres, Tree};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Store;
use crate::real::{Coordinate, Point};

/// Between samples a walker keeps what it has derived, up to this much more than the decomposition's own polynomials.
const KEPT_BYTES: usize = 1 << 20;

/// The latest sample, and the roots found over each prefix of it.
#[derive(Default)]
pub struct Walker {
    cells: Vec<CellId>,
    coordinates: Vec<Coordinate>,
    roots: Vec<Fibres>,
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
            roots.resize_with(level + 1, Fibres::default);
            let coordinate = roots[level].sample(tree.bounds(cell), &mut point, budget)?;
            point.push(coordinate);
        }
        let result = job(&mut point)?;
        let coordinates = point.into_coordinates();
        let is_small = layer.bytes() <= KEPT_BYTES + store.polynomial_bytes();
        *self = Self { cells: path, coordinates, roots, layer: is_small.then_some(layer) };
        Ok(result)
    }
}
