//! Searching the cases of the steps, depth first, for one that can be met.

use rustc_hash::FxHashSet;

use super::blocks::{by_block, groups};
use super::context::Context;
use super::factored::{Algebra, Factored};
use super::steps::Reach;
use crate::budget::{Budget, deep};
use crate::error::Result;
use crate::formula::{Connective, Expr, Goal};
use crate::poly::Store;
use crate::scheduler::Try;

/// Decides a formula in the input's variables by the local method, and gives the order of the variables that did.
pub type Decide<'a> = &'a dyn Fn(&Expr, &Budget) -> Result<Option<Vec<usize>>>;

/// A way to a solution. In this order of the variables, every value that meets the guide so far can be extended.
pub struct Route {
    /// Implies the input.
    pub guide: Expr,
    pub order: Vec<usize>,
}

/// One way of searching. A try that ran out of fuel leaves its factors and refuted cases for the next.
pub struct Cases {
    reach: Reach,
    store: Store,
    refuted: FxHashSet<Factored>,
}

struct Run<'a> {
    reach: Reach,
    order: &'a [usize],
    refuted: &'a mut FxHashSet<Factored>,
    decide: Decide<'a>,
    /// The formulas on the way to a solution, and the levels, lowest first.
    guide: Vec<Factored>,
    levels: Vec<usize>,
}

impl Cases {
    pub fn new(reach: Reach) -> Self {
        Self { reach, store: Store::default(), refuted: FxHashSet::default() }
    }

    /// All variables count as existential. `None` says that there is no solution.
    pub fn search(&mut self, goal: &Goal, decide: Decide, budget: &Budget) -> Result<Try<Option<Route>>> {
        let (algebra, order) = (Algebra { store: &self.store, budget }, by_block(goal));
        let Some(formula) = algebra.read(&goal.circuit, &order)? else { return Ok(Try::NotApplicable) };
        let (mut context, all) = (Context::new(algebra), Vec::from_iter(0..order.len()));
        let formula = context.simplify(&formula)?;
        let is_one_group = formula.operands(Connective::Or).len() == 1 && groups(algebra, &formula, &all)?.1.len() == 1;
        if is_one_group && context.take_best(&formula, &all, self.reach)?.is_none() {
            return Ok(Try::NotApplicable);
        }
        let (guide, levels) = (Vec::new(), Vec::new());
        let mut run = Run { reach: self.reach, order: &order, refuted: &mut self.refuted, decide, guide, levels };
        if !run.can_meet(&mut context, &formula)? {
            return Ok(Try::Done(None));
        }

        let guide = run.guide.iter().map(|formula| algebra.write(formula, &order)).collect::<Result<_>>()?;
        let order = run.levels.iter().map(|&level| order[level]).collect();
        Ok(Try::Done(Some(Route { guide: Expr::join(Connective::And, guide)?, order })))
    }
}

impl Run<'_> {
    /// On success, the guide and the levels have gained what leads to a solution of the formula.
    fn can_meet(&mut self, context: &mut Context, formula: &Factored) -> Result<bool> {
        let simpler = context.simplify(formula)?;
        let (variables, lengths) = (context.algebra.variables(formula)?, (self.guide.len(), self.levels.len()));
        let mut is_met = simpler.as_constant() != Some(false);
        let (_, groups) = groups(context.algebra, &simpler, &variables)?;
        for group in groups {
            let linked = Factored::all(group.conjuncts);
            is_met = is_met
                && !self.refuted.contains(&linked)
                && deep(|| self.can_meet_group(context, &linked, &group.variables))?;
            if !is_met {
                self.refuted.insert(linked);
                break;
            }
        }
        if is_met {
            self.guide.push(simpler);
        } else {
            self.guide.truncate(lengths.0);
            self.levels.truncate(lengths.1);
        }
        Ok(is_met)
    }

    fn can_meet_group(&mut self, context: &mut Context, formula: &Factored, variables: &[usize]) -> Result<bool> {
        let (mut cases, mut last) = (None, None);
        if let Factored::Join(Connective::Or, operands) = formula {
            cases = Some(operands.to_vec());
        } else if variables.len() > 1
            && let Some(taken) = context.take_best(formula, variables, self.reach)?
        {
            (cases, last) = (Some(taken.cases), taken.variable);
        }
        let Some(mut cases) = cases else {
            let order = (self.decide)(&context.algebra.write(formula, self.order)?, context.algebra.budget)?;
            let level_of = |variable: &usize| variables.iter().find(|&&level| self.order[level] == *variable);
            let mut levels: Vec<usize> = order.iter().flatten().filter_map(level_of).copied().collect();
            levels.extend(variables.iter().filter(|variable| !levels.contains(variable)).collect::<Vec<_>>());
            self.levels.extend(levels);
            return Ok(order.is_some());
        };
        cases.sort_by_cached_key(|case| context.algebra.size(case));
        for case in cases {
            let start = self.levels.len();
            if self.can_meet(context, &case)? {
                // Variables that the case lost may take any value, but must do so before the eliminated one.
                let mut missing: Vec<usize> = variables.to_vec();
                missing.retain(|variable| !self.levels[start..].contains(variable));
                missing.sort_by_key(|&variable| Some(variable) == last);
                self.levels.extend(missing);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
