//! Lifting by a global plan.

use super::matrix::Evaluation;
use super::projection::Plan;
use super::{Column, Matrix, Origins, Tree};
use crate::budget::{Budget, Grain, deep};
use crate::error::{Error, ErrorKind, Result};
use crate::poly::Id;
use crate::real::Point;

/// Threads share out the cells of this many lowest levels.
const SHARED_LEVELS: usize = 3;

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
    describe: &'a (dyn Fn(Id) -> String + Sync),
}

/// `describe` writes a polynomial for an error message.
pub fn lift(
    plan: &Plan,
    matrix: &Matrix,
    origins: &Origins,
    describe: &(dyn Fn(Id) -> String + Sync),
    budget: &Budget,
) -> Result<Tree> {
    let dimension = plan.levels.len();
    let columns = vec![Column::default(); dimension];
    let mut worker =
        Worker { point: Point::new(matrix.store), evaluation: Evaluation::default(), index: Vec::new(), columns };
    let truth = matrix.truth(&mut worker.point, &mut worker.evaluation, budget)?;
    let mut tree = Tree::new(dimension, truth);
    if dimension > 0 {
        Lifter { plan, matrix, origins, describe }.stack(
            Base { is_admissible: true, truth },
            &mut worker,
            &mut tree,
            budget,
        )?;
    }
    tree.finish(budget)
}

impl<'a> Lifter<'a> {
    /// Appends to the tree the cells above the worker's point.
    fn stack(&self, base: Base, worker: &mut Worker<'a>, tree: &mut Tree, budget: &Budget) -> Result<()> {
        let (level, dimension) = (worker.point.len(), self.plan.levels.len());
        let mut column = std::mem::take(&mut worker.columns[level]);
        column.rebuild(&self.plan.levels[level].lifting, &mut worker.point, budget)?;
        if !self.plan.is_lazard {
            self.check_orientation(&column, base, worker, budget)?;
        } else if level + 1 < dimension {
            // At the top only signs matter, and a nullified polynomial has its sign.
            column.add_lazard_sections(&mut worker.point, self.origins, budget)?;
        }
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
        let (is_top, constraint) = (level + 1 == self.plan.levels.len(), &self.plan.levels[level].constraint);
        let is_on = |ids: &Vec<Id>| {
            cell % 2 == 1 && column.stack.sections[cell / 2].members.iter().any(|member| ids.contains(&member.poly))
        };
        let is_admissible = base.is_admissible && constraint.as_ref().is_none_or(is_on);
        let mut truth = if is_admissible { base.truth } else { Some(false) };
        if truth.is_some() && (is_top || !(is_admissible || self.plan.lifts_false_cells)) {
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

    fn check_orientation(&self, column: &Column, base: Base, worker: &mut Worker, budget: &Budget) -> Result<()> {
        let mut nullified = column.nullified().next();
        if base.is_admissible && worker.index.iter().any(|index| index % 2 == 1) {
            for &id in &self.plan.levels[worker.point.len()].watched {
                if nullified.is_none() && worker.point.degree(id, budget)?.is_none() {
                    nullified = Some(id);
                }
            }
        }
        let Some(id) = nullified else { return Ok(()) };
        let index: Vec<String> = worker.index.iter().map(usize::to_string).collect();
        let message =
            format!("not well-oriented: {} vanishes identically over cell ({})", (self.describe)(id), index.join(", "));
        Err(Error::new(ErrorKind::NotWellOriented, message))
    }
}
