//! Quantifier elimination: by decomposition, with the cheap steps and other orders as its rivals.

use std::sync::Arc;

use super::cheap::{Elimination, Reach};
use super::describe::describe;
use super::problem::Problem;
use super::slabs::Slabs;
use super::strategy::{self, Rival, Terms};
use super::{Order, solve};
use crate::budget::{Budget, with_variables};
use crate::cad::{Origin, Outcome};
use crate::error::Result;
use crate::formula::{Expr, Prenex};
use crate::poly::{Id, Store};

/// Decomposition gives short answers. When a rival has one, it may go on for this much work for each atom there.
const GRACE_PER_ATOM: u64 = 10_000_000;
/// A set is described as a whole for this long before slabs are tried too.
const WHOLE_FUEL: u64 = 1_000_000_000;
/// Longer answers count as equally long.
const MAX_COUNTED_ATOMS: usize = 1_000_000;

const SHORTER_WINS: Terms<Expr> = Terms {
    head_start: strategy::FIRST_FUEL,
    grace: |answer| GRACE_PER_ATOM * atoms(answer) as u64,
    is_better: |answer, other| answer.has_fewer_atoms(atoms(other)),
};

fn atoms(answer: &Expr) -> usize {
    answer.atoms().take(MAX_COUNTED_ATOMS).count()
}

/// An equivalent formula of plain sign conditions.
pub fn eliminate(formula: &Expr, groups: &Order, budget: &Budget) -> Result<Expr> {
    eliminate_assuming(formula, &Expr::constant(true), groups, budget)
}

/// One that is equivalent where the assumption holds, which is plain and has no quantifier.
pub fn eliminate_assuming(formula: &Expr, assumption: &Expr, groups: &Order, budget: &Budget) -> Result<Expr> {
    let prenex = prepared(formula, groups.len(), budget)?;
    if prenex.free.is_empty() {
        let model = solve(formula, groups.len(), &|variable| groups[variable], budget)?;
        return Ok(Expr::constant(model.is_some()));
    }
    // With no quantifier left, the input as simplified so far is an answer too.
    let is_answer = prenex.live_variables().len() == prenex.free.len();
    let simplified = if is_answer { Some(prenex.circuit.to_expr()?) } else { None };
    let problem = Arc::new(Problem::assuming(prenex, assumption, groups, budget)?);
    let (formula, own_problem, groups) = (formula.clone(), problem.clone(), groups.clone());
    let rivals = move |budget: &Budget| {
        // The cheap steps choose their own substitutions.
        let mut prenex = Prenex::new(&formula, groups.len(), budget)?;
        strategy::propagate(&mut prenex, budget)?;
        let prenex = Arc::new(prenex);
        let cheap_rival = |share, reach| {
            let (prenex, groups) = (prenex.clone(), groups.clone());
            let mut elimination = Elimination::new(reach).assuming(own_problem.assumption.as_ref());
            Rival::new(share, move |_, budget| by_cheap_steps(&mut elimination, &prenex, &groups, budget))
        };
        let mut rivals = vec![cheap_rival(6, Reach::All), cheap_rival(3, Reach::Gentle)];
        rivals.extend(own_problem.rivals(&groups, by_decomposition, budget)?);
        Ok(rivals)
    };
    let answer = with_variables(problem.prenex.blocks.len(), || {
        strategy::race(|| by_decomposition(&problem, budget), rivals, SHORTER_WINS, budget)
    })?;
    Ok(simplified.filter(|simplified| simplified.has_fewer_atoms(atoms(&answer))).unwrap_or(answer))
}

fn prepared(formula: &Expr, count: usize, budget: &Budget) -> Result<Prenex> {
    let mut prenex = Prenex::new(formula, count, budget)?;
    prenex.narrow(budget)?;
    Ok(prenex)
}

/// `None` if no step applies.
pub(super) fn by_cheap_steps(
    elimination: &mut Elimination,
    prenex: &Prenex,
    groups: &Order,
    budget: &Budget,
) -> Result<Option<Expr>> {
    // Bound variables come after the free ones, in any order.
    let group = |variable: usize| if prenex.blocks[variable] == 0 { groups[variable] } else { usize::MAX };
    let groups: Order = (0..prenex.blocks.len()).map(group).collect();
    let fallback = |part: &Expr, budget: &Budget| {
        Problem::new(prepared(part, groups.len(), budget)?, &groups, budget)?.in_any_order(
            &groups,
            by_decomposition,
            budget,
        )
    };
    elimination.run(prenex, &fallback, budget)
}

fn by_decomposition(problem: &Problem, budget: &Budget) -> Result<Expr> {
    problem.in_sign_conditions(&problem.search(problem.matrix(budget)?, budget)?, problem.prenex.free.len(), budget)
}

impl Problem {
    /// Describes an outcome over the lowest variables.
    pub(super) fn in_sign_conditions(&self, outcome: &Outcome, levels: usize, budget: &Budget) -> Result<Expr> {
        let factors = self.origins.sorted(levels, &self.store);
        in_sign_conditions(outcome, &factors, &self.order[..levels], &self.store, budget)
    }
}

pub(super) fn in_sign_conditions(
    outcome: &Outcome,
    factors: &[(Id, Origin)],
    free: &[usize],
    store: &Store,
    budget: &Budget,
) -> Result<Expr> {
    let suggested = factors.iter().filter(|(_, origin)| *origin == Origin::Input).map(|&(id, _)| id).collect();
    let (own_outcome, variables, own_store) = (outcome.clone(), free.to_vec(), store.shared());
    let rivals = move |budget: &Budget| {
        let slabs = Slabs::new(&own_outcome, &variables, &own_store, budget)?;
        Ok(Vec::from_iter(slabs.map(|mut slabs| Rival::new(1, move |_, budget| slabs.describe(budget).map(Some)))))
    };
    let terms = Terms { head_start: WHOLE_FUEL, ..SHORTER_WINS };
    strategy::race(|| describe(outcome, suggested, free, store, budget), rivals, terms, budget)
}
