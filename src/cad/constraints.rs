//! Equational constraints: finding them in a formula, propagating them by resultants, and designating them.

use super::matrix::Kind;
use super::{Matrix, Origins};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::{Derived, Id, Rank, Store};
use crate::thresholds::OPTIONAL_RESULTANT_FUEL;

/// The distinct irreducible factors, by rank, of a polynomial that vanishes wherever the formula holds. With no factor,
/// the formula holds nowhere.
pub type Constraint = Vec<Id>;

/// A level passes on the resultants of only its cheapest few constraints, so their number cannot blow up.
const MAX_PER_LEVEL: usize = 8;

pub fn level(constraint: &[Id], store: &Store) -> Option<usize> {
    constraint.last().map(|&id| store.level(id))
}

/// Whether every factor has the main variable.
pub fn is_primitive(constraint: &[Id], store: &Store) -> bool {
    constraint.first().map(|&id| store.level(id)) == level(constraint, store)
}

/// Whether the zeros of the first are plainly among those of the second.
pub fn divides(a: &[Id], b: &[Id]) -> bool {
    a.iter().all(|id| b.contains(id))
}

/// Orders constraints by level, and then cheapest first.
pub(super) fn cost(constraint: &[Id], store: &Store) -> impl Ord + use<> {
    let ranks: Vec<Rank> = constraint.iter().map(|&id| *store.rank(id)).collect();
    let sum = |measure: fn(&Rank) -> u32| ranks.iter().map(measure).sum::<u32>();
    (level(constraint, store), sum(|rank| rank.degree), sum(|rank| rank.total_degree), sum(|rank| rank.terms), ranks)
}

/// Sorts by cost, and drops each constraint that another one implies.
fn tidy(constraints: &mut Vec<Constraint>, store: &Store) {
    constraints.sort_by_cached_key(|constraint| cost(constraint, store));
    let mut kept: Vec<Constraint> = Vec::new();
    for constraint in constraints.drain(..) {
        let rivals = kept.iter().rev().take_while(|other| level(other, store) == level(&constraint, store)).count();
        if rivals < 8 * MAX_PER_LEVEL && !kept.iter().any(|other| divides(other, &constraint)) {
            kept.push(constraint);
        }
    }
    *constraints = kept;
}

/// The constraints that the formula states, within `and` or in every clause of an `or`.
pub fn stated(matrix: &Matrix, budget: &Budget) -> Result<Vec<Constraint>> {
    let mut all: Vec<Vec<Constraint>> = Vec::new();
    for subformula in &matrix.subformulas {
        let mut own = match &subformula.kind {
            Kind::Atom(product, Signs::EQUAL) => vec![product.ids().collect()],
            Kind::Atom(..) | Kind::System(..) => Vec::new(),
            Kind::Join(Connective::And, operands) => {
                operands.iter().flat_map(|&operand| all[operand].clone()).collect()
            }
            Kind::Join(Connective::Or, operands) => {
                common(&operands.iter().map(|&operand| &all[operand][..]).collect::<Vec<_>>(), matrix.store)
            }
        };
        budget.spend(100 + 2000 * own.len())?;
        tidy(&mut own, matrix.store);
        all.push(own);
    }
    Ok(all.swap_remove(matrix.root))
}

/// One constraint from each clause multiply to a constraint of the disjunction.
fn common(clauses: &[&[Constraint]], store: &Store) -> Vec<Constraint> {
    let extend = |start: &Constraint| {
        let mut product = start.clone();
        for clause in clauses {
            let same_level = || clause.iter().find(|other| level(other, store) == level(start, store));
            if !clause.iter().any(|other| divides(other, &product)) {
                product.extend(same_level().or(clause.last()).filter(|_| product.len() < 8 * MAX_PER_LEVEL)?);
            }
        }
        store.sort(&mut product);
        Some(product)
    };
    clauses.first().map_or(vec![Vec::new()], |first| first.iter().filter_map(extend).collect())
}

/// The constraint that two of one level imply below it. Contents stay in: `z * y = 0` does not imply `z = 0`. With a
/// common factor the resultant is zero, which says nothing.
pub(super) fn resultant(
    a: &[Id],
    b: &[Id],
    store: &Store,
    origins: &Origins,
    budget: &Budget,
) -> Result<Option<Constraint>> {
    let is_top = |id: &&Id| Some(store.level(**id)) == level(a, store);
    if a.iter().filter(is_top).any(|id| b.contains(id)) {
        return Ok(None);
    }
    let pairs =
        a.iter().filter(is_top).flat_map(|&f| b.iter().filter(is_top).map(move |&g| Derived::resultant(f, g, 0)));
    let mut factors: Vec<Id> = a.iter().chain(b).filter(|id| !is_top(id)).copied().collect();
    factors.extend(origins.derive(&pairs.collect::<Vec<_>>(), store, budget)?.iter().flat_map(|product| product.ids()));
    store.sort(&mut factors);
    Ok(Some(factors))
}

/// Adds resultants from the top level down: of each level's `pivots` cheapest with the others, as far as `fuel` for
/// each allows. The result is sorted by level and cost.
fn propagate(
    mut constraints: Vec<Constraint>,
    pivots: usize,
    fuel: Option<u64>,
    store: &Store,
    origins: &Origins,
    budget: &Budget,
) -> Result<Vec<Constraint>> {
    tidy(&mut constraints, store);
    for current in (1..=constraints.last().and_then(|last| level(last, store)).unwrap_or(0)).rev() {
        let own: Vec<Constraint> =
            constraints.iter().filter(|c| level(c, store) == Some(current)).take(MAX_PER_LEVEL).cloned().collect();
        for (a, b) in (0..own.len().min(pivots)).flat_map(|a| (a + 1..own.len()).map(move |b| (a, b))) {
            let compute = || resultant(&own[a], &own[b], store, origins, budget);
            constraints.extend(match fuel {
                Some(fuel) => budget.attempt(fuel, compute)?.flatten(),
                None => compute()?,
            });
        }
        if own.len() > 1 {
            tidy(&mut constraints, store);
        }
    }
    Ok(constraints)
}

/// Every constraint that propagation reaches at moderate cost, primitive or not.
pub fn reachable(matrix: &Matrix, budget: &Budget) -> Result<Vec<Constraint>> {
    let (store, origins) = (matrix.store, Origins::default());
    let mut all =
        propagate(stated(matrix, budget)?, MAX_PER_LEVEL, Some(OPTIONAL_RESULTANT_FUEL), store, &origins, budget)?;
    all.extend(designated(matrix, &origins, budget)?);
    tidy(&mut all, store);
    Ok(all)
}

/// The cheapest primitive constraint of each level that has one. Its resultants are subformula of the projection anyway.
pub fn designated(matrix: &Matrix, origins: &Origins, budget: &Budget) -> Result<Vec<Constraint>> {
    let mut all = propagate(stated(matrix, budget)?, 1, None, matrix.store, origins, budget)?;
    all.retain(|constraint| is_primitive(constraint, matrix.store));
    all.dedup_by_key(|constraint| level(constraint, matrix.store));
    Ok(all)
}
