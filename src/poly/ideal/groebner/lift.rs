//! A certified Gröbner basis over the rationals (Arnold 2003).
//!
//! Let `J` be homogeneous and `G` have the leading monomials of polynomials of `J` modulo a prime. In each degree, `J` has
//! at least the dimension that it has modulo the prime, and so at least that of the leading ideal of `G`. If `G` is a
//! Gröbner basis and reduces `J` to zero, it follows that `G` generates `J`, however it was found.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::f4::{ModularBasis, Terms};
use super::layout::{Builder, Layout};
use super::monomials::{Mono, Monomials};
use super::pairs::{Generator, Pairs};
use super::trace::Images;
use super::{Primes, learn};
use crate::arith::{Crt, integer};
use crate::budget::Budget;
use crate::error::Result;

/// A Gröbner basis of the ideal, for an order that puts the variables from `split` on above all others. It is the reduced
/// basis of the homogenised polynomials, with 1 for the new variable.
pub fn rational_basis(polys: &[Terms], width: usize, split: usize, budget: &Budget) -> Result<Vec<Terms>> {
    let homogeneous: Vec<Terms> = polys.iter().map(homogenised).collect();
    let mut primes = Primes::new();
    // Unlucky primes are finitely many, and a record made with them need never settle. So each try gets more patience.
    let mut patience = 256;
    loop {
        let mut basis = learn(&homogeneous, || Monomials::new(width + 1, split + 1), &mut primes, budget)?;
        let leads: Vec<Mono> = basis.generators.iter().map(|generator| generator.lead).collect();
        let reduced = basis.reduced(&leads, budget)?;
        if let Some(lifted) = lift(&basis, &reduced, patience, &mut primes, budget)?
            && is_basis_of_inputs(&mut basis, &reduced, &lifted, budget)?
        {
            let affine = |(&monomial, value): (&Mono, BigInt)| (basis.table.exponents(monomial)[1..].to_vec(), value);
            let terms = |(&poly, values): (&usize, Vec<BigInt>)| {
                basis.supports[poly].iter().zip(values).filter(|(_, value)| !value.is_zero()).map(affine).collect()
            };
            return Ok(reduced.iter().zip(lifted).map(terms).collect());
        }
        patience *= 4;
    }
}

fn homogenised(poly: &Terms) -> Terms {
    let degree_of = |exponents: &[u32]| exponents.iter().sum::<u32>();
    let degree = poly.iter().map(|(exponents, _)| degree_of(exponents)).max().unwrap_or(0);
    let term = |(exponents, value): &(Vec<u32>, BigInt)| {
        ([&[degree - degree_of(exponents)], &exponents[..]].concat(), value.clone())
    };
    poly.iter().map(term).collect()
}

/// A guess at the integer coefficients of some polynomials, from at most about `patience` batches of primes.
fn lift(
    basis: &ModularBasis,
    polys: &[usize],
    patience: usize,
    primes: &mut Primes,
    budget: &Budget,
) -> Result<Option<Vec<Vec<BigInt>>>> {
    let mut crt = Crt::default();
    let add = |crt: &mut Crt, images: &Images| {
        images.lucky_lanes().try_for_each(|lane| {
            let coefficients = polys.iter().flat_map(|&poly| &images.polys[poly]);
            let elements = coefficients.map(|&residues| images.lanes.element(residues, lane));
            crt.push(images.lanes.fields[lane], elements.collect(), budget)
        })
    };
    add(&mut crt, &basis.images)?;
    let (mut lifted, mut start, mut batches) = (Vec::new(), 0, 1);
    while let Some(&poly) = polys.get(lifted.len()) {
        let end = start + basis.supports[poly].len();
        if let Some(fractions) = crt.fractions(start..end, budget)? {
            lifted.push(fractions.numerators);
            start = end;
            continue;
        }
        let more = 1 + batches / 3;
        let images = primes.map(more, budget, |lanes, budget| basis.follow(basis.stage_count(), lanes, budget))?;
        batches += more;
        if batches > patience || images.iter().all(|images| images.lucky_lanes().next().is_none()) {
            return Ok(None);
        }
        images.iter().try_for_each(|images| add(&mut crt, images))?;
    }
    Ok(Some(lifted))
}

/// Whether the lifted polynomials reduce the inputs and their own S-polynomials to zero, in exact arithmetic.
fn is_basis_of_inputs(
    basis: &mut ModularBasis,
    polys: &[usize],
    lifted: &[Vec<BigInt>],
    budget: &Budget,
) -> Result<bool> {
    let ModularBasis { table, supports, inputs, .. } = basis;
    let mut coefficients: Vec<&[BigInt]> = inputs.iter().map(Vec::as_slice).collect();
    coefficients.resize(supports.len(), &[]);
    let mut pairs = Pairs::default();
    for (&poly, values) in polys.iter().zip(lifted) {
        coefficients[poly] = values;
        pairs.add(Generator { poly, lead: supports[poly][0] }, table, budget)?;
    }
    let mut builder = Builder::new(table, supports, budget);
    (0..inputs.len()).try_for_each(|poly| builder.add_target(poly, supports[poly][0]))?;
    loop {
        if !reduces_to_zero(&builder.finish(&pairs.generators)?, &coefficients, budget)? {
            return Ok(false);
        }
        let lowest = pairs.take_lowest(table);
        if lowest.is_empty() {
            return Ok(true);
        }
        builder = Builder::new(table, supports, budget);
        builder.add_pairs(&lowest)?;
    }
}

fn reduces_to_zero(layout: &Layout, coefficients: &[&[BigInt]], budget: &Budget) -> Result<bool> {
    let mut pivots = vec![None; layout.monomials.len()];
    layout.reducers.iter().for_each(|row| pivots[row.columns[0] as usize] = Some(row));
    let verdicts = budget.map(layout.targets.len(), |index, budget| {
        let (target, mut dense) = (&layout.targets[index], vec![BigInt::ZERO; pivots.len()]);
        budget.spend(5 * dense.len())?;
        for (&column, value) in target.columns.iter().zip(coefficients[target.poly]) {
            dense[column as usize] = value.clone();
        }
        for column in 0..dense.len() {
            let entry = std::mem::take(&mut dense[column]);
            if entry.is_zero() {
                continue;
            }
            let Some(reducer) = pivots[column] else { return Ok(false) };
            let values = coefficients[reducer.poly];
            let factor = multiplier(entry, &values[0], &mut dense[column..], budget)?;
            for (&column, value) in reducer.columns.iter().zip(values).skip(1) {
                budget.spend(integer::product_work(&factor, value))?;
                dense[column as usize] -= &factor * value;
            }
        }
        Ok(true)
    })?;
    Ok(!verdicts.contains(&false))
}

/// `entry / lead`, after the entry and the rest of its row have been scaled as little as makes that whole.
fn multiplier(entry: BigInt, lead: &BigInt, rest: &mut [BigInt], budget: &Budget) -> Result<BigInt> {
    budget.spend(2 * integer::product_work(&entry, lead))?;
    let (quotient, remainder) = entry.div_rem(lead);
    if remainder.is_zero() {
        return Ok(quotient);
    }
    let common = integer::gcd(lead, &remainder, budget)?;
    let scale = lead / &common;
    for value in rest.iter_mut().filter(|value| !value.is_zero()) {
        budget.spend(integer::product_work(value, &scale))?;
        *value *= &scale;
    }
    Ok(entry / common)
}
