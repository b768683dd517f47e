//! Quantifier elimination: by decomposition, with the cheap steps and other orders as its rivals.

use std::sync::Arc;

use super::cheap::{Elimination, Reach};
use super::describe::describe;
use super::problem::Problem;
use super::slabs::Slabs;
use super::strategy::{self, Rival, Terms};
use super::{Order, solve};
use crate::budget::{Budget, with_variables};
use crate::error::Result;
use crate::formula::{Expr, Prenex};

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
    let prenex = prepared(formula, groups.len(), budget)?;
    if prenex.free.is_empty() {
        let model = solve(formula, groups.len(), &|variable| groups[variable], budget)?;
        return Ok(Expr::constant(model.is_some()));
    }
    let problem = Arc::new(Problem::new(prenex, groups, budget)?);
    let (formula, own_problem, groups) = (formula.clone(), problem.clone(), groups.clone());
    let rivals = move |budget: &Budget| {
        // The cheap steps choose their own substitutions.
        let mut prenex = Prenex::new(&formula, groups.len(), budget)?;
        strategy::propagate(&mut prenex, budget)?;
        let prenex = Arc::new(prenex);
        let mut rivals =
            vec![cheap_rival(6, Reach::All, &prenex, &groups), cheap_rival(3, Reach::Gentle, &prenex, &groups)];
        rivals.extend(other_orders(&own_problem, &groups, budget)?);
        Ok(rivals)
    };
    let answer = with_variables(problem.prenex.blocks.len(), || {
        strategy::race(|| by_decomposition(&problem, budget), rivals, SHORTER_WINS, budget)
    })?;
    if problem.order.len() > problem.prenex.free.len() {
        return Ok(answer);
    }
    // With no quantifier left, the input as simplified so far is an answer too.
    let plain = problem.prenex.circuit.to_expr()?;
    Ok(if plain.has_fewer_atoms(atoms(&answer)) { plain } else { answer })
}

/// Simplified, and with only the free variables that still occur.
fn prepared(formula: &Expr, count: usize, budget: &Budget) -> Result<Prenex> {
    let mut prenex = Prenex::new(formula, count, budget)?;
    prenex.simplify(budget)?;
    let live = prenex.live_variables();
    prenex.free.retain(|variable| live.binary_search(variable).is_ok());
    Ok(prenex)
}

fn other_orders(problem: &Problem, groups: &Order, budget: &Budget) -> Result<Vec<Rival<Expr>>> {
    let rival = |other: Problem| Rival::other_order(move |budget| by_decomposition(&other, budget));
    Ok(problem.variants(groups, budget)?.into_iter().map(rival).collect())
}

fn cheap_rival(share: u64, reach: Reach, prenex: &Arc<Prenex>, groups: &Order) -> Rival<Expr> {
    let (prenex, groups, mut elimination) = (prenex.clone(), groups.clone(), Elimination::new(reach));
    Rival::new(share, move |_, budget| by_cheap_steps(&mut elimination, &prenex, &groups, budget))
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
        let problem = Arc::new(Problem::new(prepared(part, groups.len(), budget)?, &groups, budget)?);
        let (own_problem, groups) = (problem.clone(), groups.clone());
        let rivals = move |budget: &Budget| other_orders(&own_problem, &groups, budget);
        strategy::race(|| by_decomposition(&problem, budget), rivals, Terms::FIRST_WINS, budget)
    };
    elimination.run(prenex, &fallback, budget)
}

fn by_decomposition(problem: &Problem, budget: &Budget) -> Result<Expr> {
    let free = &problem.order[..problem.prenex.free.len()];
    let matrix = problem.matrix(budget)?;
    let mut suggested = matrix.factors(&problem.origins);
    suggested.retain(|&id| problem.store.level(id) < free.len());
    let outcome = problem.search(matrix, budget)?;
    let (own_outcome, variables, store) = (outcome.clone(), free.to_vec(), problem.store.shared());
    let rivals = move |budget: &Budget| {
        let slabs = Slabs::new(&own_outcome, &variables, &store, budget)?;
        Ok(Vec::from_iter(slabs.map(|mut slabs| Rival::new(1, move |_, budget| slabs.describe(budget).map(Some)))))
    };
    let terms = Terms { head_start: WHOLE_FUEL, ..SHORTER_WINS };
    strategy::race(|| describe(&outcome, suggested, free, &problem.store, budget), rivals, terms, budget)
}
