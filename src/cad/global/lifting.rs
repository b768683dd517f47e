//! Lifting by a global plan.

use super::column::Column;
use super::plan::{Input, Plan};
use crate::budget::{Budget, Grain, Phase, deep};
use crate::cad::evaluation::Evaluation;
use crate::cad::slice::{Cuts, Slice, Sweep};
use crate::cad::{Matrix, Origins, Tree};
use crate::error::{Error, ErrorKind, Result};
use crate::poly::Id;
use crate::real::Point;

/// Threads share out the cells of this many lowest levels.
const SHARED_LEVELS: usize = 3;

/// What to do about a polynomial that vanishes on a whole line.
#[derive(Clone, Copy)]
pub enum OnNullification<'a> {
    /// Take its Lazard evaluation.
    Evaluate,
    /// End as not well-oriented. The function writes the polynomial for the message.
    Fail(&'a (dyn Fn(Id) -> String + Sync)),
}

/// What a cell passes on to those above it.
#[derive(Clone, Copy)]
struct Base {
    /// Whether every constraint so far vanishes.
    is_admissible: bool,
    truth: Option<bool>,
}

#[derive(Clone)]
struct Worker<'s> {
    point: Point<'s>,
    evaluation: Evaluation,
    /// The index of the current cell.
    index: Vec<usize>,
    /// Spare allocations, one for each level.
    columns: Vec<Column>,
}

struct Lifter<'a> {
    plan: &'a Plan,
    matrix: &'a Matrix<'a>,
    origins: &'a Origins,
    on_nullification: OnNullification<'a>,
}

pub fn lift(input: Input, plan: &Plan, on_nullification: OnNullification, budget: &Budget) -> Result<(Tree, Cuts)> {
    budget.enter(Phase::Lifting);
    let Input { matrix, dimension, origins, slice } = input;
    let columns = vec![Column::default(); dimension];
    let mut worker =
        Worker { point: Point::new(matrix.store), evaluation: Evaluation::default(), index: Vec::new(), columns };
    let truth = matrix.truth(&mut worker.point, &mut worker.evaluation, budget)?;
    let mut tree = Tree::new(dimension, truth);
    let (lifter, base) = (Lifter { plan, matrix, origins, on_nullification }, Base { is_admissible: true, truth });
    let mut cuts = Cuts::new();
    if let Some(slice) = slice {
        cuts = lifter.sweep(slice, base, &mut worker, &mut tree, budget)?;
    } else if dimension > 0 {
        lifter.stack(base, &mut worker, &mut tree, budget)?;
    }
    Ok((tree.finish(budget)?, cuts))
}

impl<'a> Lifter<'a> {
    /// The cells of the line over the worker's point.
    #[inline]
    fn column(&self, base: Base, worker: &mut Worker<'a>, budget: &Budget) -> Result<Column> {
        let level = worker.point.len();
        let mut column = std::mem::take(&mut worker.columns[level]);
        column.rebuild(&self.plan.levels[level].lifting, &mut worker.point, budget)?;
        match self.on_nullification {
            OnNullification::Fail(describe) => self.check_orientation(&column, base, describe, worker, budget)?,
            // At the top only signs matter, and a nullified polynomial has its sign.
            OnNullification::Evaluate if level + 1 == self.plan.levels.len() => {}
            OnNullification::Evaluate => column.add_lazard_sections(&mut worker.point, self.origins, budget)?,
        }
        Ok(column)
    }

    /// Like [`Lifter::stack`] at the lowest level, over a slice.
    fn sweep(
        &self,
        slice: &Slice,
        base: Base,
        worker: &mut Worker<'a>,
        tree: &mut Tree,
        budget: &Budget,
    ) -> Result<Cuts> {
        let (mut column, mut sweep) = (self.column(base, worker, budget)?, Sweep::new(slice));
        let (wanted, mut cuts) = (sweep.cells(&mut column.stack, &mut worker.point, budget)?, None);
        for cell in 0..column.len() {
            if cuts.is_none() && wanted.contains(&cell) {
                cuts = sweep.stop(cell, &mut column.stack, &mut worker.point, budget)?;
            }
            budget.add_cells(1)?;
            if cuts.is_none() && wanted.contains(&cell) {
                self.cell(cell, &mut column, base, worker, tree, budget)?;
            } else {
                tree.push(0, column.wall(cell), Some(false), budget)?;
                tree.push_cylinder(1, Some(false), budget)?;
            }
        }
        Ok(cuts.unwrap_or_default())
    }

    /// Appends to the tree the cells above the worker's point.
    fn stack(&self, base: Base, worker: &mut Worker<'a>, tree: &mut Tree, budget: &Budget) -> Result<()> {
        let (level, dimension) = (worker.point.len(), self.plan.levels.len());
        let mut column = self.column(base, worker, budget)?;
        budget.add_cells(column.len())?;
        // Branches have to be copied into the tree, so they are made only when another thread can take some.
        if budget.has_spare_thread() && level < SHARED_LEVELS && (level + 2 < dimension || level == 0) {
            let (count, grain) = (column.len(), if level == 0 { Grain::Coarse } else { Grain::Unknown });
            let branches =
                budget.map_with(count, grain, &mut (worker.clone(), column), |(worker, column), cell, budget| {
                    let mut branch = Tree::new(dimension, None);
                    self.cell(cell, column, base, worker, &mut branch, budget).map(|()| branch)
                })?;
            return tree.graft(branches, level, budget);
        }
        (0..column.len()).try_for_each(|cell| self.cell(cell, &mut column, base, worker, tree, budget))?;
        worker.columns[level] = column;
        Ok(())
    }

    #[inline]
    fn cell(
        &self,
        cell: usize,
        column: &mut Column,
        base: Base,
        worker: &mut Worker<'a>,
        tree: &mut Tree,
        budget: &Budget,
    ) -> Result<()> {
        let level = worker.point.len();
        let is_top = level + 1 == self.plan.levels.len();
        let constraint = &self.plan.levels[level].constraint;
        let is_admissible = base.is_admissible && constraint.as_ref().is_none_or(|ids| column.is_section_of(cell, ids));
        let is_lifted = !is_top && (is_admissible || self.plan.lifts_false_cells);
        let mut truth = if is_admissible { base.truth } else { Some(false) };
        if truth.is_some() && !is_lifted {
            tree.push(level, column.wall(cell), truth, budget)?;
            return if is_top { Ok(()) } else { tree.push_cylinder(level + 1, truth, budget) };
        }
        column.enter(cell, !is_top || constraint.is_some(), &mut worker.point, budget)?;
        if truth.is_none() {
            truth = self.matrix.truth(&mut worker.point, &mut worker.evaluation, budget)?;
        }
        tree.push(level, column.wall(cell), truth, budget)?;
        if !is_top {
            worker.index.push(cell + 1);
            deep(|| self.stack(Base { is_admissible, truth }, worker, tree, budget))?;
            worker.index.pop();
        }
        worker.point.pop();
        Ok(())
    }

    fn check_orientation(
        &self,
        column: &Column,
        base: Base,
        describe: &dyn Fn(Id) -> String,
        worker: &mut Worker,
        budget: &Budget,
    ) -> Result<()> {
        let mut nullified = column.nullified().next();
        let has_positive_dimension = worker.index.iter().any(|index| index % 2 == 1);
        if base.is_admissible && has_positive_dimension {
            for &id in &self.plan.levels[worker.point.len()].watched {
                if nullified.is_none() && worker.point.degree(id, budget)?.is_none() {
                    nullified = Some(id);
                }
            }
        }
        let Some(id) = nullified else { return Ok(()) };
        let index: Vec<String> = worker.index.iter().map(usize::to_string).collect();
        let message =
            format!("not well-oriented: {} vanishes identically over cell ({})", describe(id), index.join(", "));
        Err(Error::new(ErrorKind::NotWellOriented, message))
    }
}
