//! Describing a set slab by slab. Each is refined for its own walls only, which is far less work than refining all for
//! all, and gives a longer answer.

use super::describe::describe;
use crate::budget::{Budget, deep};
use crate::cad::{Layer, Outcome, Wall};
use crate::error::Result;
use crate::formula::{Connective, Expr};
use crate::poly::Store;

const FALSE: Outcome = Outcome::Constant(false);

/// A try that ran out of fuel leaves the slabs that it has described for the next.
pub struct Slabs {
    /// The walls are copied here, because the decomposition's own store is in use by a job that is only paused.
    store: Store,
    variables: Vec<usize>,
    pending: Vec<Outcome>,
    described: Vec<Expr>,
}

/// The layer with other outcomes over its cells, and without the walls that have false on and beside them.
fn with_cells(layer: &Layer, cell: impl Fn(usize) -> Outcome) -> Outcome {
    let mut part = Layer { walls: Vec::new(), cells: vec![cell(0)] };
    for (position, &wall) in layer.walls.iter().enumerate() {
        let (section, sector) = (cell(2 * position + 1), cell(2 * position + 2));
        if [&part.cells[part.cells.len() - 1], &section, &sector] != [&FALSE; 3] {
            part.walls.push(wall);
            part.cells.extend([section, sector]);
        }
    }
    part.into_outcome()
}

/// Outcomes whose true cells are together those of this one. They part at the lowest level where several cells vary.
fn split(outcome: &Outcome, budget: &Budget) -> Result<Vec<Outcome>> {
    let Outcome::Varying(layer) = outcome else { return Ok(vec![outcome.clone()]) };
    let varying: Vec<usize> = (0..layer.cells.len()).filter(|&cell| layer.cells[cell].constant().is_none()).collect();
    let mut slabs = vec![with_cells(layer, |cell| Outcome::Constant(layer.cells[cell].constant() == Some(true)))];
    if let [only] = varying[..] {
        for part in deep(|| split(&layer.cells[only], budget))? {
            budget.spend(50 * layer.cells.len())?;
            slabs.push(with_cells(layer, |cell| if cell == only { part.clone() } else { FALSE }));
        }
    } else {
        // A section mostly has the walls of the sector below it, and so goes with that.
        for pair in varying.chunk_by(|a, b| a / 2 == b / 2) {
            budget.spend(50 * layer.cells.len())?;
            slabs.push(with_cells(layer, |cell| if pair.contains(&cell) { layer.cells[cell].clone() } else { FALSE }));
        }
    }
    slabs.retain(|slab| *slab != FALSE);
    Ok(slabs)
}

fn copied(outcome: &Outcome, from: &Store, to: &Store, budget: &Budget) -> Result<Outcome> {
    let Outcome::Varying(layer) = outcome else { return Ok(Outcome::Constant(outcome.constant() == Some(true))) };
    let copies = to.copy(&layer.walls.iter().map(|wall| wall.poly).collect::<Vec<_>>(), from, budget)?;
    let walls = layer.walls.iter().map(|wall| Wall { poly: copies[&wall.poly], ..*wall }).collect();
    let cells = layer.cells.iter().map(|cell| deep(|| copied(cell, from, to, budget))).collect::<Result<_>>()?;
    Ok(Layer { walls, cells }.into_outcome())
}

impl Slabs {
    /// `None` if the set is one slab.
    pub fn new(outcome: &Outcome, variables: &[usize], from: &Store, budget: &Budget) -> Result<Option<Self>> {
        let store = Store::default();
        let mut pending = split(&copied(outcome, from, &store, budget)?, budget)?;
        pending.reverse();
        Ok((pending.len() > 1).then(|| Self { store, variables: variables.to_vec(), pending, described: Vec::new() }))
    }

    pub fn describe(&mut self, budget: &Budget) -> Result<Expr> {
        while let Some(slab) = self.pending.last() {
            self.described.push(describe(slab, Vec::new(), &self.variables, &self.store, budget)?);
            self.pending.pop();
        }
        Expr::join(Connective::Or, self.described.clone())
    }
}
