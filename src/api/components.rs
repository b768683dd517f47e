//! The shape of a decomposition's set.

use std::io::Write;

use super::{Cell, Decomposition, Formula, Options, below};
use crate::cad::adjacency::Topology;
use crate::error::{Error, Result};
use crate::query::{Graph, Partition};
use crate::report::{self, Shape};

/// The connected components of the set on which a formula holds, in the order of their first cells.
///
/// ```
/// let options = eccad::Options::default();
/// let curve = eccad::Formula::parse("y^2 = x^3 - x", &options)?.decompose(&options)?;
/// let components = curve.components(&options)?;
/// assert_eq!(components.iter().len(), 2);
/// assert!(components.iter().any(|oval| oval.is_bounded(&options).unwrap()));
/// # Ok::<(), eccad::Error>(())
/// ```
pub struct Components {
    pub(crate) owner: Decomposition,
    partition: Partition,
}

/// One connected component.
#[derive(Clone, Copy)]
pub struct Component<'a> {
    all: &'a Components,
    index: usize,
}

/// Which true cells of a decomposition meet the closure of which. Of two cells, at most one meets that of the other.
pub struct Adjacency {
    pub(crate) owner: Decomposition,
    graph: Graph,
}

impl Decomposition {
    /// Finds the connected components of the set on which the formula holds.
    pub fn components(&self, options: &Options) -> Result<Components> {
        let partition = self.answer(options, |budget| Partition::new(&self.cad, &self.true_cells, budget))?;
        Ok(Components { owner: self.clone(), partition })
    }

    /// Finds every pair of adjacent true cells, which takes longer than the components do.
    pub fn adjacency(&self, options: &Options) -> Result<Adjacency> {
        Ok(Adjacency { owner: self.clone(), graph: self.answer(options, |budget| Graph::new(&self.cad, budget))? })
    }

    /// The closure of the set on which the formula holds, in solved form.
    pub fn closure(&self, options: &Options) -> Result<Formula> {
        self.topology(Topology::Closure, options)
    }

    /// Its interior in the whole space, in solved form.
    pub fn interior(&self, options: &Options) -> Result<Formula> {
        self.topology(Topology::Interior, options)
    }

    /// Its closure without its interior, in solved form.
    pub fn boundary(&self, options: &Options) -> Result<Formula> {
        self.topology(Topology::Boundary, options)
    }

    fn topology(&self, set: Topology, options: &Options) -> Result<Formula> {
        Ok(Formula::new(&self.ring, self.answer(options, |budget| self.cad.topology(set, budget))?))
    }

    fn check_top_cell(&self, cell: Cell) -> Result<()> {
        if cell.owner.identity() != self.identity() || cell.level_count() != self.order().len() {
            return Err(Error::input("expected a cell of the whole space, in the same decomposition"));
        }
        Ok(())
    }
}

impl Components {
    /// All of them.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Component<'_>> {
        (0..self.partition.components.len()).map(|index| Component { all: self, index })
    }

    /// The one that holds a cell of the whole space; `None` if the cell is false. For a point, see
    /// [`Decomposition::locate`].
    pub fn of(&self, cell: Cell) -> Result<Option<Component<'_>>> {
        self.owner.check_top_cell(cell)?;
        Ok(self.partition.label(cell.id).map(|index| Component { all: self, index }))
    }

    /// Writes each one's dimension, whether it is bounded, a point and its solved form, for people to read.
    pub fn write_summary(&self, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.owner.answer(options, |budget| self.shape().write_summary(out, budget))
    }

    /// Writes the same as JSON, with the indices of the cells.
    pub fn write_json(&self, options: &Options, out: &mut dyn Write) -> Result<()> {
        self.owner.answer(options, |budget| self.shape().write_json(out, budget))
    }

    /// Like [`Decomposition::write_svg`], with a colour for each component.
    pub fn write_svg(&self, window: Option<[(f64, f64); 2]>, options: &Options, out: &mut dyn Write) -> Result<()> {
        let Decomposition { cad, ring, .. } = &self.owner;
        self.owner
            .answer(options, |budget| report::write_svg(cad, Some(&self.partition), &ring.names, window, out, budget))
    }

    pub(crate) fn get(&self, index: usize) -> Result<Component<'_>> {
        Ok(Component { all: self, index: below("component", index, self.partition.components.len())? })
    }

    fn shape(&self) -> Shape<'_> {
        let Decomposition { cad, true_cells, ring, .. } = &self.owner;
        Shape { cad, true_cells, partition: &self.partition, names: &ring.names }
    }
}

impl<'a> Component<'a> {
    /// Its place among the components, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The greatest dimension of one of its cells.
    pub fn dimension(&self) -> usize {
        self.representative().dimension()
    }

    /// The first of its cells of that dimension. The sample is an exact point of the component.
    pub fn representative(&self) -> Cell<'a> {
        Cell { owner: &self.all.owner, id: self.all.partition.components[self.index].widest }
    }

    /// Its cells, in the order of their indices.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell<'a>> + use<'a> {
        let Components { owner, partition } = self.all;
        partition.components[self.index].members.iter().map(|&position| owner.nth_true_cell(position))
    }

    /// Whether it lies within some ball.
    pub fn is_bounded(&self, options: &Options) -> Result<bool> {
        let Components { owner, partition } = self.all;
        owner.answer(options, |budget| partition.is_bounded(self.index, &owner.cad, &owner.true_cells, budget))
    }

    /// A formula in solved form that holds exactly on it.
    pub fn to_solved_form(&self, options: &Options) -> Result<Formula> {
        let Components { owner, partition } = self.all;
        Ok(Formula::new(
            &owner.ring,
            owner.answer(options, |budget| partition.solved_form(self.index, &owner.cad, budget))?,
        ))
    }

    pub(crate) fn cell(&self, position: usize) -> Result<Cell<'a>> {
        let members = &self.all.partition.components[self.index].members;
        Ok(self.all.owner.nth_true_cell(members[below("cell", position, members.len())?]))
    }
}

impl Adjacency {
    /// The other true cells that meet the closure of a true cell, in the order of their indices.
    pub fn faces(&self, cell: Cell) -> Result<Vec<Cell<'_>>> {
        self.adjacent(cell, true)
    }

    /// Those whose closure it meets.
    pub fn cofaces(&self, cell: Cell) -> Result<Vec<Cell<'_>>> {
        self.adjacent(cell, false)
    }

    /// A shortest chain of adjacent true cells from one cell to another, with both. `None` unless they are in one
    /// component.
    pub fn chain(&self, from: Cell, to: Cell, options: &Options) -> Result<Option<Vec<Cell<'_>>>> {
        let Some((from, to)) = self.position(from)?.zip(self.position(to)?) else { return Ok(None) };
        let chain = self.owner.answer(options, |budget| self.graph.chain(from, to, budget))?;
        Ok(chain.map(|positions| positions.into_iter().map(|position| self.owner.nth_true_cell(position)).collect()))
    }

    fn position(&self, cell: Cell) -> Result<Option<u32>> {
        self.owner.check_top_cell(cell)?;
        Ok(self.graph.position(cell.id))
    }

    fn adjacent(&self, cell: Cell, in_its_closure: bool) -> Result<Vec<Cell<'_>>> {
        let position = self.position(cell)?.ok_or_else(|| Error::input("expected a true cell, found a false one"))?;
        Ok(self
            .graph
            .adjacent(position, in_its_closure)
            .iter()
            .map(|&(_, other)| self.owner.nth_true_cell(other))
            .collect())
    }
}
