//! Questions to a finished decomposition. Each works in a layer over its store, which so stays as it is.

use std::cmp::Ordering;

use super::sign_conditions::{describe, in_sign_conditions};
use super::{Cad, Method};
use crate::arith::Sign;
use crate::budget::{Budget, deep};
use crate::cad::{Bounds, CellId, Layer, Origin, Outcome};
use crate::error::{Error, Result};
use crate::formula::{Expr, Levels};
use crate::poly::{Id, Rank, Sparse};
use crate::real::{Number, Point};

impl Cad {
    /// The cell that holds a point, given by level. A point with fewer coordinates gives a cell of lower dimension.
    pub fn locate(&self, coordinates: &[&Number], budget: &Budget) -> Result<CellId> {
        let store = self.store.layer();
        let (mut cell, mut point) = (CellId::default(), Point::new(&store));
        for value in coordinates {
            let (stack, mut coordinate) = (self.tree.children(cell), value.coordinate(&mut point, budget)?);
            let at = |offset: usize| CellId { dimension: cell.dimension + 1, number: stack.start + offset };
            // The cell is at an offset from `low` to `high`, and sections are at odd offsets.
            let (mut low, mut high) = (0, stack.len() - 1);
            while low < high {
                let middle = ((low + high) / 2 - 1) | 1;
                let wall = self.tree.wall(at(middle)).ok_or_else(|| Error::internal("a section has no wall"))?;
                (low, high) = match wall.compare(&mut coordinate, &mut point, budget)? {
                    Ordering::Less => (low, middle - 1),
                    Ordering::Equal => (middle, middle),
                    Ordering::Greater => (middle + 1, high),
                };
            }
            cell = at(low);
            point.push(coordinate);
        }
        Ok(cell)
    }

    /// The sign of a polynomial at the sample of a cell. With `on_whole_cell` it must be sure to have that sign throughout.
    pub fn sign(
        &self,
        poly: &Sparse,
        cell: CellId,
        sample: &mut Point,
        on_whole_cell: bool,
        budget: &Budget,
    ) -> Result<Sign> {
        let levels = Levels::of(&self.variables[..cell.dimension]);
        if !levels.has_all_of(poly) {
            return Err(Error::input("the polynomial has a variable that the cell does not"));
        }
        let poly = levels.dense(poly, budget)?;
        let must_be_invariant = on_whole_cell && self.tree.cell_dimension(cell) > 0;
        if !must_be_invariant && let Some(sign) = sample.plain_sign(&poly, budget)? {
            return Ok(sign);
        }
        let store = sample.store;
        let product = store.factor(&poly, budget)?;
        if must_be_invariant && !product.ids().all(|id| self.is_sign_invariant(store.rank(id))) {
            return Err(Error::input(
                "the polynomial need not have one sign on this cell; ask for its sign at the sample",
            ));
        }
        sample.product_sign(product, budget)
    }

    /// Whether the irreducible polynomial of this rank has one sign on each cell.
    fn is_sign_invariant(&self, rank: &Rank) -> bool {
        let Ok(place) = self.factors.binary_search_by_key(&rank, |factor| self.store.rank(factor.0)) else {
            return false;
        };
        // A derivative only cuts the stacks over which its polynomial is nullified, and nothing cuts the outside of a part.
        self.method == Method::Sign && self.part.is_none() && !matches!(self.factors[place].1, Origin::Derivative(_))
    }

    /// Whether a wall's polynomial has one degree on the cell below it, given whether that is its full one at the sample.
    /// Lazard's projection has the leading coefficient alone.
    pub fn keeps_degree(&self, id: Id, is_full: bool) -> bool {
        self.method != Method::Sign || (is_full && self.is_sign_invariant(self.store.rank(id)))
    }

    /// The tree over a cell as layers. `truth` tells where to stop, and with what value.
    pub fn outcome(&self, cell: CellId, truth: &impl Fn(CellId) -> Option<bool>, budget: &Budget) -> Result<Outcome> {
        budget.spend(100)?;
        if let Some(truth) = truth(cell) {
            return Ok(Outcome::Constant(truth));
        }
        let children = self.tree.stack(cell);
        let above = |place: usize| deep(|| self.outcome(children[place], truth, budget));
        let mut layer = Layer { walls: Vec::new(), cells: vec![above(0)?] };
        for (position, wall) in self.tree.walls(cell).into_iter().enumerate() {
            let (section, sector) = (above(2 * position + 1)?, above(2 * position + 2)?);
            layer.extend(wall, &section, &sector, section.constant().is_some());
        }
        Ok(layer.into_outcome())
    }

    /// Plain sign conditions that hold exactly on the true cells.
    pub fn formula(&self, budget: &Budget) -> Result<Expr> {
        let outcome = self.outcome(CellId::default(), &|cell| self.tree.truth(cell), budget)?;
        in_sign_conditions(&outcome, &self.factors, &self.variables, &self.store.layer(), budget)
    }

    /// Plain sign conditions that hold exactly on the cell.
    pub fn cell_formula(&self, cell: CellId, budget: &Budget) -> Result<Expr> {
        let outcome = self.tree.path(cell).into_iter().rev().fold(Outcome::Constant(true), |inside, cell| {
            let (walls, own) = match self.tree.bounds(cell) {
                Bounds::Section(wall) => (vec![wall], 1),
                Bounds::Sector(low, high) => (low.into_iter().chain(high).collect(), if low.is_some() { 2 } else { 0 }),
            };
            let mut cells = vec![Outcome::Constant(false); 2 * walls.len() + 1];
            cells[own] = inside;
            Layer { walls, cells }.into_outcome()
        });
        describe(&outcome, Vec::new(), &self.variables[..cell.dimension], &self.store.layer(), budget)
    }
}
