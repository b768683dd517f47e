//! Solved forms: the true cells as one nested formula, in which each variable is bounded by terms in those before it.

use rustc_hash::FxHashMap;

use super::Order;
use super::lowering::Lowering;
use super::solve::solve;
use crate::answers::solved::{Descent, between};
use crate::answers::{Cad, Partition};
use crate::budget::{Budget, Phase, deep, with_variables};
use crate::cad::adjacency::Topology;
use crate::cad::{Bounds, Layer, Outcome};
use crate::error::{ErrorKind, Result};
use crate::formula::{Connective, Expr, Goal, Signs, Term};
use crate::jobs::{Reduce, Shape, Solver};
use crate::poly::{Sparse, Store};
use crate::portfolio::Portfolio;
use crate::thresholds::{ALL_JOINS_FUEL, JOIN_FUEL};

/// The solved form of a Tarski formula, right where the assumption holds. If `is_open`, only the cells of full dimension
/// are found.
pub fn reduce(formula: &Expr, assumption: &Expr, precedence: &Order, is_open: bool, budget: &Budget) -> Result<Expr> {
    let mut goal = Goal::new(formula, precedence, budget)?;
    if is_open {
        goal.open(budget)?;
    }
    goal.narrow();
    if !goal.free.is_empty() || is_open {
        goal.assume(assumption, budget)?;
    }
    written(&Portfolio::run(&Reduce, goal, budget)?, budget)
}

fn written(shape: &Shape, budget: &Budget) -> Result<Expr> {
    match shape {
        Shape::Cells(outcome, store, variables) => {
            with_variables(variables.len(), || solved_form(outcome, store, variables, None, budget))
        }
        Shape::Join(connective, shapes) => {
            let parts = shapes.iter().map(|shape| deep(|| written(shape, budget))).collect::<Result<Vec<_>>>()?;
            let decisive = parts.iter().find(|part| part.as_constant() == Some(connective.decisive()));
            decisive.cloned().map_or_else(|| Expr::join(*connective, parts.clone()), Ok)
        }
    }
}

impl Partition {
    pub fn solved_form(&self, label: usize, cad: &Cad, budget: &Budget) -> Result<Expr> {
        solved_form(&self.outcome(label, cad, budget)?, &cad.store.layer(), &cad.variables, Some(cad), budget)
    }
}

impl Cad {
    /// In solved form.
    pub fn topology(&self, set: Topology, budget: &Budget) -> Result<Expr> {
        let (outcome, store) = self.topological_outcome(set, budget)?;
        solved_form(&outcome, &store, &self.variables, None, budget)
    }
}

/// `cad` is the decomposition that the walls are from, unless they are straight from the local method.
fn solved_form(
    outcome: &Outcome,
    store: &Store,
    variables: &[usize],
    cad: Option<&Cad>,
    budget: &Budget,
) -> Result<Expr> {
    budget.enter(Phase::Answering);
    let count = variables.iter().max().map_or(0, |highest| highest + 1);
    let mut writer = Writer {
        descent: Descent::new(store, variables, cad),
        unknowns: variables.iter().map(|&variable| Sparse::variable(variable).into()).collect(),
        constants: [false, true].map(Expr::constant),
        comparisons: FxHashMap::default(),
        joins: FxHashMap::default(),
        path: Vec::new(),
        lowering: Lowering::new(count, budget),
        count,
        levels: variables.iter().copied().zip(0..).collect(),
        fuel: ALL_JOINS_FUEL,
        budget,
    };
    Ok(budget.in_same_phase(|| budget.unrecorded(|| writer.formula(outcome)))?.unwrap_or_else(|| Expr::constant(false)))
}

/// Equal formulas are one object, so their addresses compare them.
struct Writer<'a> {
    descent: Descent<'a>,
    /// The variable of each level, and the level of each variable.
    unknowns: Vec<Term>,
    levels: FxHashMap<usize, usize>,
    /// One more than the highest number of a variable.
    count: usize,
    constants: [Expr; 2],
    comparisons: FxHashMap<(usize, Signs, usize), Expr>,
    joins: FxHashMap<(Connective, Vec<usize>), Expr>,
    /// The bounds of the present cell.
    path: Vec<Expr>,
    lowering: Lowering<'a>,
    /// What is left for joining.
    fuel: u64,
    budget: &'a Budget,
}

/// The formula for the higher variables over one cell; `None` if any will do.
type Above = Option<Expr>;

fn is_same(a: &Above, b: &Above) -> bool {
    a.as_ref().map(Expr::address) == b.as_ref().map(Expr::address)
}

impl Writer<'_> {
    fn formula(&mut self, outcome: &Outcome) -> Result<Above> {
        let layer = match outcome {
            Outcome::Constant(truth) => return Ok(Some(self.constants[usize::from(*truth)].clone())),
            Outcome::Ignored => return Ok(None),
            Outcome::Varying(layer) => layer,
        };
        let terms = layer.walls.iter().map(|&wall| self.descent.term(wall, self.budget)).collect::<Result<Vec<_>>>()?;
        let mut above = Vec::new();
        for cell in 0..layer.cells.len() {
            above.push(self.above(layer, cell, &terms)?);
        }
        for section in (1..above.len()).step_by(2) {
            self.join_section(section, &mut above, &terms)?;
        }
        self.fill_ignored(&mut above);
        above.into_iter().collect::<Option<Vec<_>>>().map(|above| self.stack(&above, &terms)).transpose()
    }

    fn above(&mut self, layer: &Layer, cell: usize, terms: &[Term]) -> Result<Above> {
        self.budget.spend(500)?;
        if !matches!(layer.cells[cell], Outcome::Varying(_)) {
            return self.formula(&layer.cells[cell]);
        }
        let range = self.range(cell, cell, terms)?;
        self.path.push(range);
        self.descent.enter(Bounds::of(cell, &layer.walls), self.budget)?;
        let formula = deep(|| self.formula(&layer.cells[cell]));
        self.descent.leave();
        self.path.pop();
        formula
    }

    /// Gives a section the formula of a neighbour, if the solver shows that to be right there.
    fn join_section(&mut self, section: usize, above: &mut [Above], terms: &[Term]) -> Result<()> {
        let Some(own) = above[section].clone().filter(|own| own.as_constant() != Some(false)) else { return Ok(()) };
        let (lower, upper) = (above[section - 1].clone(), above[section + 1].clone());
        if is_same(&lower, &above[section]) || is_same(&upper, &above[section]) {
            return Ok(());
        }
        let other = if is_same(&lower, &upper) { None } else { upper };
        for neighbour in [lower, other].into_iter().flatten().filter(|formula| formula.as_constant().is_none()) {
            let differs = [self.range(section, section, terms)?, own.iff(&neighbour)?.negation()?];
            if self.is_refuted(&Expr::join(Connective::And, [&self.path[..], &differs].concat())?)? {
                above[section] = Some(neighbour);
                break;
            }
        }
        Ok(())
    }

    fn is_refuted(&mut self, formula: &Expr) -> Result<bool> {
        let Self { lowering, levels, count, budget, fuel, .. } = self;
        let start = budget.work();
        let search = || {
            let formula = lowering.lower(formula, &Expr::constant(true))?;
            solve(&formula, *count, &|variable| levels.get(&variable).copied().unwrap_or(0), budget)
        };
        let found = if *fuel > 0 { budget.attempt(JOIN_FUEL, search) } else { Ok(None) };
        *fuel = fuel.saturating_sub(budget.work() - start);
        match found {
            // The question may pass a limit on size that the answer does not.
            Err(error) if error.kind() == ErrorKind::BadInput => Ok(false),
            found => Ok(matches!(found?, Some(None))),
        }
    }

    /// Ignored cells take the formula beside them if that saves a bound, and are false otherwise.
    fn fill_ignored(&self, above: &mut [Above]) {
        let mut start = 0;
        while start < above.len() {
            let end = (start..above.len()).find(|&cell| above[cell].is_some()).unwrap_or(above.len());
            let (lower, upper) = (above.get(start.wrapping_sub(1)).cloned(), above.get(end).cloned());
            let filling = match (lower, upper) {
                (Some(lower), Some(upper)) if !is_same(&lower, &upper) => Some(self.constants[0].clone()),
                (lower, upper) => lower.or(upper).flatten(),
            };
            above[start..end].fill(filling);
            start = end + 1;
        }
    }

    /// Neighbours with one formula make a range. Ranges with one formula share it, and all share the bounds that they end in.
    fn stack(&mut self, above: &[Expr], terms: &[Term]) -> Result<Expr> {
        let (mut groups, mut first) = (Vec::<(&Expr, Vec<Expr>)>::new(), 0);
        for run in above.chunk_by(|a, b| a.address() == b.address()) {
            self.budget.spend(500 + groups.len())?;
            if run[0].as_constant() != Some(false) {
                let range = self.range(first, first + run.len() - 1, terms)?;
                match groups.iter_mut().find(|(formula, _)| formula.address() == run[0].address()) {
                    Some((_, ranges)) => ranges.push(range),
                    None => groups.push((&run[0], vec![range])),
                }
            }
            first += run.len();
        }
        let mut conjuncts: Vec<_> = groups.iter().map(|(formula, _)| formula.operands(Connective::And)).collect();
        let mut shared = Vec::new();
        while let Some(&last) = conjuncts.first().and_then(|first| first.last())
            && conjuncts.iter().all(|own| own.last().is_some_and(|own| own.address() == last.address()))
        {
            conjuncts.iter_mut().for_each(|own| own.truncate(own.len() - 1));
            shared.insert(0, last.clone());
        }
        let mut cases = Vec::new();
        for ((_, ranges), own) in groups.into_iter().zip(conjuncts) {
            let ranges = self.join(Connective::Or, ranges)?;
            cases.push(self.join(Connective::And, [ranges].into_iter().chain(own.into_iter().cloned()).collect())?);
        }
        shared.insert(0, self.join(Connective::Or, cases)?);
        self.join(Connective::And, shared)
    }

    /// The cells from `first` to `last` of a stack.
    fn range(&mut self, first: usize, last: usize, terms: &[Term]) -> Result<Expr> {
        let low = first.checked_sub(1).map(|before| (&terms[before / 2], first % 2 == 1));
        let high = terms.get(last / 2).map(|term| (term, last % 2 == 1));
        let mut conditions = Vec::new();
        for (left, signs, right) in between(low, &self.unknowns[self.descent.level()], high) {
            let known = self.comparisons.entry((left.address(), signs, right.address()));
            conditions.push(known.or_insert_with(|| Expr::comparison(left.clone(), signs, right.clone())).clone());
        }
        self.join(Connective::And, conditions)
    }

    fn join(&mut self, connective: Connective, operands: Vec<Expr>) -> Result<Expr> {
        let flat: Vec<&Expr> = operands.iter().flat_map(|operand| operand.operands(connective)).collect();
        self.budget.spend(100 * flat.len())?;
        let joined = Expr::join(connective, flat.into_iter().cloned().collect())?;
        if let Some(truth) = joined.as_constant() {
            return Ok(self.constants[usize::from(truth)].clone());
        }
        let key = (connective, joined.operands(connective).into_iter().map(Expr::address).collect());
        Ok(self.joins.entry(key).or_insert(joined).clone())
    }
}
