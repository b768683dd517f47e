//! Decompositions of a cylinder as the local method finds them, and the merging of their cells.

use std::sync::Arc;

use crate::budget::{Budget, deep};
use crate::cad::{Tree, Wall};
use crate::error::Result;

/// The truth of the formula on the cylinder over a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Constant(bool),
    Varying(Arc<Layer>),
    /// Not asked for: an assumption fails there, or only open cells are wanted.
    Ignored,
}

/// A stack: sectors and sections in turn, with the outcome over each.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Layer {
    pub walls: Vec<Wall>,
    pub cells: Vec<Outcome>,
}

impl Layer {
    /// Adds a section and the sector above it. They join the sector below if all three have one description, whose
    /// walls `is_continuous` across the section. Tells whether the wall stays.
    pub fn extend(&mut self, wall: Wall, section: &Outcome, sector: &Outcome, is_continuous: bool) -> bool {
        let stays = !(is_continuous && section == sector && self.cells.last() == Some(sector));
        if stays {
            self.walls.push(wall);
            self.cells.extend([section.clone(), sector.clone()]);
        }
        stays
    }

    pub fn into_outcome(self) -> Outcome {
        match self.cells[..] {
            [Outcome::Constant(truth)] => Outcome::Constant(truth),
            [Outcome::Ignored] => Outcome::Ignored,
            _ => Outcome::Varying(Arc::new(self)),
        }
    }
}

impl Outcome {
    pub fn constant(&self) -> Option<bool> {
        if let Self::Constant(truth) = self { Some(*truth) } else { None }
    }

    pub fn to_tree(&self, dimension: usize, budget: &Budget) -> Result<Tree> {
        let mut tree = Tree::new(dimension, self.constant());
        self.append(0, &mut tree, budget)?;
        tree.finish(budget)
    }

    fn append(&self, level: usize, tree: &mut Tree, budget: &Budget) -> Result<()> {
        let Self::Varying(layer) = self else { return tree.push_cylinder(level, self.constant(), budget) };
        budget.add_cells(layer.cells.len())?;
        for (cell, outcome) in layer.cells.iter().enumerate() {
            tree.push(level, (cell % 2 == 1).then(|| layer.walls[cell / 2]), outcome.constant(), budget)?;
            deep(|| outcome.append(level + 1, tree, budget))?;
        }
        Ok(())
    }
}
