//! An index of the cells on which the formula holds, so that no later question has to pass over all cells.

use crate::budget::Budget;
use crate::cad::{Bounds, CellId, Tree};
use crate::error::Result;

/// Up to 64 neighbouring cells, of which some are true.
struct Block {
    first_cell: u32,
    /// The number of true cells in earlier blocks.
    true_before: u32,
    /// A bit for each cell.
    truths: u64,
}

pub struct TrueCells {
    levels: usize,
    blocks: Vec<Block>,
    pub count: usize,
    /// The greatest dimension of one of them.
    pub dimension: Option<usize>,
}

impl TrueCells {
    pub fn of(tree: &Tree, budget: &Budget) -> Result<Self> {
        let levels = tree.dimension();
        let mut index = Self { levels, blocks: Vec::new(), count: 0, dimension: None };
        for cell in tree.true_cells() {
            budget.spend(10)?;
            let (first_cell, bit) = ((cell.number / 64 * 64) as u32, 1 << (cell.number % 64));
            match index.blocks.last_mut() {
                Some(block) if block.first_cell == first_cell => block.truths |= bit,
                _ => index.blocks.push(Block { first_cell, true_before: index.count as u32, truths: bit }),
            }
            index.count += 1;
        }
        index.dimension = index.greatest_dimension(tree, budget)?;
        Ok(index)
    }

    /// In the order of their indices.
    pub fn iter(&self) -> impl Iterator<Item = CellId> {
        self.blocks.iter().flat_map(|block| self.cells_of(block))
    }

    /// One of them by its position, which must be below the count.
    pub fn get(&self, position: usize) -> CellId {
        let block = &self.blocks[self.blocks.partition_point(|block| block.true_before as usize <= position) - 1];
        self.cells_of(block).nth(position - block.true_before as usize).unwrap_or_default()
    }

    fn cells_of(&self, block: &Block) -> impl Iterator<Item = CellId> {
        let mut truths = block.truths;
        std::iter::from_fn(move || {
            let offset = (truths != 0).then(|| truths.trailing_zeros())?;
            truths &= truths - 1;
            Some(CellId { dimension: self.levels, number: (block.first_cell + offset) as usize })
        })
    }

    fn greatest_dimension(&self, tree: &Tree, budget: &Budget) -> Result<Option<usize>> {
        if self.levels == 0 {
            return Ok((self.count > 0).then_some(0));
        }
        // The cells of a stack share their base, and its dimension.
        let (mut greatest, mut base, mut base_dimension) = (None, None, 0);
        for cell in self.iter() {
            budget.spend(10)?;
            let parent = tree.parent(cell);
            if base.replace(parent) != Some(parent) {
                budget.spend(5 * self.levels)?;
                base_dimension = tree.cell_dimension(parent);
            }
            let is_sector = matches!(tree.bounds(cell), Bounds::Sector(..));
            greatest = greatest.max(Some(base_dimension + usize::from(is_sector)));
            if greatest == Some(self.levels) {
                break;
            }
        }
        Ok(greatest)
    }
}
