//! Merging bound variables that only occur as their product.
//!
//! If `x` and `y` of one block have the same exponent in every term, the formula is one in `x y`. That takes every value
//! with `y = 1` too.

use rustc_hash::{FxHashMap, FxHashSet};

use super::WayBack;
use super::scaling::fix;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::{Block, Goal};

pub(super) fn apply(goal: &mut Goal, way_back: &mut WayBack, budget: &Budget) -> Result<bool> {
    // For each variable, the number of each term that has it, with its exponent there.
    let mut columns: FxHashMap<usize, Vec<(usize, u32)>> = FxHashMap::default();
    for (number, (monomial, _)) in goal.circuit.live_atoms().flat_map(|(poly, _)| poly.terms()).enumerate() {
        budget.spend(20 * monomial.len())?;
        for &(variable, exponent) in monomial.iter().filter(|power| goal.block(power.0 as usize) != Block::FREE) {
            columns.entry(variable as usize).or_default().push((number, exponent));
        }
    }
    let (mut repeated, mut seen) = (goal.bound(), FxHashSet::default());
    repeated.retain(|variable| !seen.insert((goal.block(*variable), &columns[variable])));
    if repeated.is_empty() {
        return Ok(false);
    }
    fix(&repeated, 1, goal, way_back, budget).map(|()| true)
}
