//! What the leading monomials of a Gröbner basis tell: the dimension of the ideal, and its degree if that is 0.

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::error::Result;

pub fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(x, y)| x <= y)
}

/// The most variables in which there is no leading monomial alone. `None` for the whole ring.
pub fn dimension(leads: &[Vec<u32>], width: usize, budget: &Budget) -> Result<Option<usize>> {
    for codimension in 0..=width {
        if can_meet_all(leads, &mut vec![false; width], codimension, budget)? {
            return Ok(Some(width - codimension));
        }
    }
    Ok(None)
}

/// Whether `more` further variables can be chosen so that every monomial has a chosen one.
fn can_meet_all(leads: &[Vec<u32>], chosen: &mut [bool], more: usize, budget: &Budget) -> Result<bool> {
    budget.spend(leads.len() * chosen.len())?;
    let variables = |lead: &&Vec<u32>| lead.iter().filter(|&&exponent| exponent > 0).count();
    let missed = leads.iter().filter(|lead| !lead.iter().zip(&*chosen).any(|(&exponent, &is)| is && exponent > 0));
    let Some(lead) = missed.min_by_key(variables) else { return Ok(true) };
    for variable in (0..lead.len()).filter(|&variable| more > 0 && lead[variable] > 0) {
        chosen[variable] = true;
        if can_meet_all(leads, chosen, more - 1, budget)? {
            return Ok(true);
        }
        chosen[variable] = false;
    }
    Ok(false)
}

/// The monomials that no leading one divides, by degree. They must be finitely many.
pub fn standard_monomials(leads: &[Vec<u32>], width: usize, budget: &Budget) -> Result<Vec<Vec<u32>>> {
    let is_standard = |monomial: &[u32]| !leads.iter().any(|lead| divides(lead, monomial));
    let mut found: Vec<Vec<u32>> = Vec::from_iter(Some(vec![0; width]).filter(|one| is_standard(one)));
    let (mut seen, mut next) = (FxHashSet::default(), 0);
    while next < found.len() {
        budget.spend(width * (100 + 2 * leads.len()))?;
        for variable in 0..width {
            let mut multiple = found[next].clone();
            multiple[variable] += 1;
            if is_standard(&multiple) && seen.insert(multiple.clone()) {
                found.push(multiple);
            }
        }
        next += 1;
    }
    Ok(found)
}
