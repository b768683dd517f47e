//! Describing the true cells of a decomposition by plain sign conditions (after Brown 1999).
//!
//! The cells are refined until they are sign-invariant for their own walls. If a true and a false cell then have the
//! same signs, derivatives are added: by Thom's lemma, enough of them tell any two cells of a stack apart.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::table::{Condition, Table};
use crate::arith::Sign;
use crate::budget::{Budget, Phase, deep};
use crate::cad::global::{Column, Plan, lazard};
use crate::cad::{Layer, Origins, Outcome};
use crate::error::{Error, Result};
use crate::formula::Expr;
use crate::poly::{Id, Sparse, Store};
use crate::real::Point;
use crate::thresholds::THOROUGH_REFINEMENT_FUEL;

/// A cell of the refinement, at any level. There can be many millions, so it owns no memory.
struct Cell {
    parent: Option<usize>,
    /// For a section, the simplest polynomial that vanishes on it without being nullified.
    wall: Option<Id>,
    /// Its neighbour below.
    previous: Option<usize>,
    /// Cells with the same signs at every level share a class.
    class: usize,
    /// `None` if it is lifted, or ignored.
    truth: Option<bool>,
}

/// The classes of cells, as a tree: each has the signs of one level's polynomials, above the class of those below.
#[derive(Default)]
struct Classes {
    signs: Vec<Sign>,
    /// Where each class has its signs.
    ranges: Vec<Range<usize>>,
    /// By the class below and a hash of the signs. Unlike a hash table, this never pauses to grow.
    numbers: BTreeMap<(Option<usize>, u64), usize>,
}

impl Classes {
    fn signs(&self, class: usize) -> &[Sign] {
        &self.signs[self.ranges[class].clone()]
    }

    fn find_or_add(&mut self, below: Option<usize>, signs: &[Sign]) -> usize {
        let mut hash = FxBuildHasher.hash_one(signs);
        loop {
            let class = *self.numbers.entry((below, hash)).or_insert(self.ranges.len());
            if class == self.ranges.len() {
                self.ranges.push(self.signs.len()..self.signs.len() + signs.len());
                self.signs.extend_from_slice(signs);
            }
            if self.signs(class) == signs {
                return class;
            }
            hash = hash.wrapping_add(1);
        }
    }
}

struct Refinement<'a> {
    plan: &'a Plan,
    is_thorough: bool,
    origins: &'a Origins,
    cells: Vec<Cell>,
    classes: Classes,
}

/// `suggested` polynomials may be used in the answer beside the walls.
pub fn describe(
    outcome: &Outcome,
    suggested: Vec<Id>,
    variables: &[usize],
    store: &Store,
    budget: &Budget,
) -> Result<Expr> {
    let layer = match outcome {
        Outcome::Constant(truth) => return Ok(Expr::constant(*truth)),
        Outcome::Ignored => return Ok(Expr::constant(false)),
        Outcome::Varying(layer) => layer,
    };
    budget.enter(Phase::Answering);
    let (mut polys, origins) = (walls(layer), Origins::default());
    polys.extend(suggested.into_iter().filter(|&id| store.poly(id).is_univariate()));
    let mut is_thorough = variables.len() > 1;
    loop {
        let plan = lazard::project(polys.clone(), variables.len(), store, &origins, budget)?;
        let refine = |is_thorough: bool| {
            let mut refinement = Refinement {
                plan: &plan,
                is_thorough,
                origins: &origins,
                cells: Vec::new(),
                classes: Classes::default(),
            };
            refinement.refine(layer, None, &mut Point::new(store), budget).map(|()| refinement)
        };
        let thorough = if is_thorough { budget.attempt(THOROUGH_REFINEMENT_FUEL, || refine(true))? } else { None };
        is_thorough = thorough.is_some();
        let refinement = thorough.map_or_else(|| refine(false), Ok)?;
        let missing = refinement.separating_polynomials(store, budget)?;
        if missing.is_empty() {
            let polys: Vec<Id> = plan.levels.iter().flat_map(|level| level.lifting.iter().copied()).collect();
            let condition = refinement.table(&polys, store, budget)?.shortest_condition(budget)?;
            return to_expr(&condition, &|column| Sparse::from_dense(store.poly(polys[column]), variables, budget));
        }
        polys.extend(missing);
    }
}

fn walls(top: &Layer) -> Vec<Id> {
    let (mut pending, mut seen, mut polys) = (vec![top], FxHashSet::default(), FxHashSet::default());
    while let Some(layer) = pending.pop() {
        polys.extend(layer.walls.iter().map(|wall| wall.poly));
        let above = layer
            .cells
            .iter()
            .filter_map(|cell| if let Outcome::Varying(layer) = cell { Some(&**layer) } else { None });
        pending.extend(above.filter(|&layer| seen.insert(std::ptr::from_ref(layer))));
    }
    polys.into_iter().collect()
}

fn to_expr(condition: &Condition, poly: &impl Fn(usize) -> Result<Sparse>) -> Result<Expr> {
    match condition {
        Condition::Atom(column, signs) => Ok(Expr::atom(poly(*column)?, *signs)),
        Condition::Join(connective, parts) => {
            Expr::join(*connective, parts.iter().map(|part| to_expr(part, poly)).collect::<Result<_>>()?)
        }
    }
}

impl Refinement<'_> {
    /// The layer's walls are among the sections, so its cells are known.
    fn refine(&mut self, layer: &Layer, parent: Option<usize>, point: &mut Point, budget: &Budget) -> Result<()> {
        let (level, mut column) = (point.len(), Column::default());
        let polys = &self.plan.levels[level].lifting;
        column.rebuild(polys, point, budget)?;
        if level + 1 < self.plan.levels.len() {
            column.add_lazard_sections(point, self.origins, budget)?;
        }
        budget.add_cells(column.len())?;
        let (mut passed, mut previous) = (0, None);
        for cell in 0..column.len() {
            let members = if cell % 2 == 1 { &column.stack.sections[cell / 2].members[..] } else { &[] };
            let is_wall =
                layer.walls.get(passed).is_some_and(|&wall| members.iter().any(|&member| wall == member.into()));
            let outcome = &layer.cells[2 * passed + usize::from(is_wall)];
            let wall = members.iter().map(|member| member.poly).min_by_key(|&id| point.store.rank(id));
            passed += usize::from(is_wall);
            let truth = outcome.constant().filter(|_| !self.is_thorough || level + 1 == self.plan.levels.len());
            let is_lifted = truth.is_none() && *outcome != Outcome::Ignored;
            column.enter(cell, is_lifted, point, budget)?;
            let signs: Vec<Sign> = polys.iter().map(|&id| point.sign(id, budget)).collect::<Result<_>>()?;
            budget.spend(400 + 20 * signs.len())?;
            let number = self.cells.len();
            let class = self.classes.find_or_add(parent.map(|parent| self.cells[parent].class), &signs);
            self.cells.push(Cell { parent, wall, previous: previous.replace(number), class, truth });
            if is_lifted {
                let whole = Layer { walls: Vec::new(), cells: vec![outcome.clone()] };
                let above = if let Outcome::Varying(above) = outcome { above } else { &whole };
                deep(|| self.refine(above, Some(number), point, budget))?;
            }
            point.pop();
        }
        if passed == layer.walls.len() { Ok(()) } else { Err(Error::internal("a wall is missing from its refinement")) }
    }

    fn ancestors(&self, cell: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(cell), |&cell| self.cells[cell].parent)
    }

    /// New polynomials for the pairs of cells that differ in truth but in no sign that is known on both.
    fn separating_polynomials(&self, store: &Store, budget: &Budget) -> Result<Vec<Id>> {
        let mut leaves = vec![[None; 2]; self.classes.ranges.len()];
        for (number, cell) in self.cells.iter().enumerate() {
            budget.spend(20)?;
            cell.truth.inspect(|&truth| leaves[cell.class][usize::from(truth)] = Some(number));
        }
        let mut new: Vec<Id> = Vec::new();
        for (leaf, truth) in self.cells.iter().enumerate().filter_map(|(number, cell)| Some((number, cell.truth?))) {
            budget.spend(100)?;
            let rival = |cell: usize| Some((cell, leaves[self.cells[cell].class][usize::from(!truth)]?));
            let Some((cell, rival)) = self.ancestors(leaf).find_map(rival) else { continue };
            let (a, b) = self
                .ancestors(cell)
                .zip(self.ancestors(rival))
                .take_while(|(a, b)| a != b)
                .last()
                .unwrap_or((cell, rival));
            let between = std::iter::successors(Some(a.max(b)), |&cell| self.cells[cell].previous)
                .take_while(|&cell| cell >= a.min(b));
            let walls = between.filter_map(|cell| self.cells[cell].wall);
            let simplest = walls
                .min_by_key(|&id| store.rank(id))
                .ok_or_else(|| Error::internal("no section lies between two cells"))?;
            new.extend(self.first_new_derivative(simplest, store, budget)?);
        }
        store.sort(&mut new);
        Ok(new)
    }

    fn first_new_derivative(&self, id: Id, store: &Store, budget: &Budget) -> Result<Vec<Id>> {
        let (level, mut poly) = (store.level(id), store.poly(id).copy(budget)?);
        while !poly.is_zero() {
            let factors = store.factor(&poly, budget)?.ids();
            let new: Vec<Id> = factors.filter(|id| !self.plan.levels[store.level(*id)].lifting.contains(id)).collect();
            if !new.is_empty() {
                return Ok(new);
            }
            poly = poly.derivative(level, budget)?;
        }
        Err(Error::internal("all derivatives fail to separate two cells"))
    }

    /// One row for each class of leaves.
    fn table(&self, polys: &[Id], store: &Store, budget: &Budget) -> Result<Table> {
        let (mut is_seen, mut rows) = (vec![false; self.classes.ranges.len()], Vec::new());
        for (number, cell) in self.cells.iter().enumerate() {
            budget.spend(20)?;
            if let Some(truth) = cell.truth.filter(|_| !std::mem::replace(&mut is_seen[cell.class], true)) {
                budget.spend(10 * polys.len())?;
                let mut path: Vec<&Cell> = self.ancestors(number).map(|cell| &self.cells[cell]).collect();
                path.reverse();
                rows.push((
                    path.iter().flat_map(|cell| self.classes.signs(cell.class).iter().copied()).collect(),
                    truth,
                ));
            }
        }
        let size = |&id: &Id| store.poly(id).term_count() + store.poly(id).total_degree();
        Table::new(rows, polys.iter().map(size).collect(), budget)
    }
}
