//! Equations that the local method derives in advance, so that it sees a conjunction fail at the lowest level it can.
//!
//! An iterated resultant has spurious factors. Every complex component of the zeros of `k` equations has codimension at
//! most `k` (Krull). If eliminating `k - 1` variables has finite fibres, each component becomes a hypersurface, whose
//! polynomial divides every resultant reached that way. So only the factors that two routes share need be kept.

use std::collections::BTreeSet;

use crate::budget::Budget;
use crate::cad::constraints::{self, Constraint, level};

use crate::cad::{Matrix, Origins};
use crate::error::Result;
use crate::formula::{Connective, Signs};
use crate::poly::{Poly, Store};

/// Resultants are taken among this many cheapest equations of a level.
const MAX_PER_LEVEL: usize = 8;
const MAX_EQUATIONS: usize = 1000;

/// Where an equation came from: the stated ones, and the levels that were eliminated from them.
#[derive(Clone, Default, PartialEq)]
struct Route {
    sources: BTreeSet<usize>,
    eliminated: BTreeSet<usize>,
}

impl Route {
    fn joined(&self, other: &Self, level: usize) -> Self {
        let mut eliminated = &self.eliminated | &other.eliminated;
        eliminated.insert(level);
        Self { sources: &self.sources | &other.sources, eliminated }
    }

    fn is_tight(&self) -> bool {
        self.sources.len() == self.eliminated.len() + 1
    }
}

#[derive(Clone)]
struct Equation {
    factors: Constraint,
    route: Route,
    /// Only serves to open a second route. Projection would not meet it, so as a hint it would add cells.
    is_detour: bool,
}

struct Propagation<'a> {
    known: Vec<Equation>,
    fuel: u64,
    store: &'a Store,
    origins: &'a Origins,
}

/// Gives each conjunction such equations, and each disjunction the same for its inequations. `fuel` is for each resultant.
pub fn add_hints(matrix: &mut Matrix, fuel: u64, origins: &Origins, budget: &Budget) -> Result<()> {
    for join in 0..matrix.subformulas.len() {
        let relation = if matrix.connective(join) == Connective::And { Signs::EQUAL } else { Signs::UNEQUAL };
        let equations = matrix.equations_of(join).map(|(_, factors)| factors);
        let stated = |(factors, source)| Equation {
            factors,
            route: Route { sources: [source].into(), ..Route::default() },
            is_detour: false,
        };
        let known: Vec<_> = equations.zip(0..MAX_EQUATIONS).map(stated).collect();
        if known.len() > 1 {
            for hint in (Propagation { known, fuel, store: matrix.store, origins }).run(budget)? {
                matrix.add_hint(join, &hint, relation);
            }
        }
    }
    matrix.arrange();
    Ok(())
}

impl Propagation<'_> {
    fn run(mut self, budget: &Budget) -> Result<Vec<Constraint>> {
        let mut hints = Vec::new();
        let top = self.known.iter().filter_map(|entry| level(&entry.factors, self.store)).max().unwrap_or(0);
        for current in (0..=top).rev() {
            budget.spend(20 * self.known.len())?;
            let mut own: Vec<_> =
                self.known.iter().filter(|entry| level(&entry.factors, self.store) == Some(current)).cloned().collect();
            own.sort_by_cached_key(|entry| {
                (entry.is_detour, constraints::cost(&entry.factors, self.store), entry.route.sources.len())
            });
            own.dedup_by(|later, earlier| later.factors == earlier.factors);
            own.truncate(MAX_PER_LEVEL);
            let derived = own.iter().filter(|entry| !entry.is_detour && !entry.route.eliminated.is_empty());
            hints.extend(derived.map(|entry| entry.factors.clone()));
            if current > 0 {
                self.eliminate(&own, current, budget)?;
            }
            if self.known.iter().any(|entry| entry.factors.is_empty()) {
                return Ok(vec![Constraint::new()]);
            }
        }
        Ok(hints)
    }

    /// Takes the cheapest equation's resultants with the others, and those that open a second route.
    fn eliminate(&mut self, own: &[Equation], current: usize, budget: &Budget) -> Result<()> {
        let first_new = self.known.len();
        let mut twice_reached = Vec::new();
        for (a, b) in (0..own.len()).flat_map(|a| (a + 1..own.len()).map(move |b| (a, b))) {
            let is_detour = a > 0 || own[b].is_detour;
            let route = own[a].route.joined(&own[b].route, current);
            let earlier = (first_new..self.known.len()).find(|&index| self.known[index].route == route);
            let can_prune = route.is_tight() && self.has_finite_fibres(&route);
            let is_useful = match earlier {
                Some(index) => can_prune && self.known[index].factors.len() > 1 && !twice_reached.contains(&index),
                None => !is_detour || (can_prune && current > 1),
            };
            if !is_useful {
                continue;
            }
            let Some(Some(factors)) = budget.attempt(self.fuel, || {
                constraints::resultant(&own[a].factors, &own[b].factors, self.store, self.origins, budget)
            })?
            else {
                continue;
            };
            match earlier {
                Some(index) => {
                    self.known[index].factors.retain(|id| factors.contains(id));
                    twice_reached.push(index);
                }
                None => self.known.push(Equation { factors, route, is_detour }),
            }
        }
        Ok(())
    }

    /// Whether the sources imply, for each eliminated variable, an equation in it that no complex point nullifies.
    fn has_finite_fibres(&self, route: &Route) -> bool {
        let store = self.store;
        let is_finite_in = |constraint: &Constraint, variable: usize| {
            !constraint.is_empty()
                && constraint.iter().all(|&id| {
                    store.level(id) == variable && store.poly(id).coefficients().iter().any(Poly::is_nonzero_constant)
                })
        };
        let implied = || self.known.iter().filter(|entry| entry.route.sources.is_subset(&route.sources));
        route.eliminated.iter().all(|&variable| implied().any(|entry| is_finite_in(&entry.factors, variable)))
    }
}
