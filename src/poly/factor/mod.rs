//! Factorisation over the integers.

mod capelli;
mod cyclotomic;
mod finite_field;
mod hensel;
mod lattice;
mod padic;
mod pattern;
mod recombine;
#[cfg(test)]
mod tests;
mod univariate;

use num_bigint::BigInt;

use super::modular::Modular;
use super::{Poly, gcd};
use crate::arith::{Random, Rational, large_fields};
use crate::budget::{Budget, deep};
use crate::error::Result;

/// The distinct irreducible factors of positive degree, each with a positive leading sign, and their multiplicities.
pub fn factor(poly: &Poly, budget: &Budget) -> Result<Vec<(Poly, u32)>> {
    if poly.variable().is_none() {
        return Ok(Vec::new());
    }
    let mut factors = Vec::new();
    let rest = without_variables(poly.copy(budget)?.without_integer_content(budget)?, &mut factors, budget)?;
    split(rest, &mut factors, budget)?;
    let mut factors: Vec<(Poly, u32)> = factors.into_iter().map(|(factor, power)| (factor.positive(), power)).collect();
    factors.sort_unstable();
    Ok(factors)
}

/// Takes out the factors that are single variables.
fn without_variables(mut poly: Poly, factors: &mut Vec<(Poly, u32)>, budget: &Budget) -> Result<Poly> {
    let mut common: Option<super::Monomial> = None;
    poly.try_for_each_term(|monomial, _| {
        let common = common.get_or_insert_with(|| monomial.clone());
        common.retain(|(variable, least)| {
            // Monomials list their variables downwards.
            let position = monomial.binary_search_by(|&(own, _)| (*variable).cmp(&own));
            *least = position.map_or(0, |position| monomial[position].1.min(*least));
            *least > 0
        });
        budget.spend(5 + 10 * common.len())
    })?;
    if let Some(common) = common.filter(|common| !common.is_empty()) {
        let variable = |index: u32| Poly::univariate(index as usize, [BigInt::ZERO, 1.into()]);
        factors.extend(common.iter().map(|&(index, power)| (variable(index), power)));
        poly = poly.divide(&Poly::from_terms(vec![(common, 1.into())], budget)?, budget)?;
    }
    Ok(poly)
}

/// Factors a polynomial with no integer content, in whichever main variable makes that cheapest.
fn split(poly: Poly, factors: &mut Vec<(Poly, u32)>, budget: &Budget) -> Result<()> {
    let Some(main) = poly.variable() else { return Ok(()) };
    let chosen = cheapest_variable(&poly);
    let poly = if chosen == main { poly } else { poly.swapped(chosen, main, budget)? };
    let first = factors.len();
    let content = if poly.is_univariate() { Poly::constant(1) } else { poly.content(budget)? };
    let primitive = if content.is_one() { poly } else { poly.divide(&content, budget)? };
    deep(|| split(content, factors, budget))?;
    split_primitive(primitive, factors, budget)?;
    for (factor, _) in factors[first..].iter_mut().filter(|_| chosen != main) {
        *factor = factor.swapped(chosen, main, budget)?;
    }
    Ok(())
}

/// Low degree makes images cheap, and a simple leading coefficient keeps Hensel lifting small.
fn cheapest_variable(poly: &Poly) -> usize {
    let (degrees, main) = (poly.degrees(), poly.variable().unwrap_or(0));
    if poly.degree() == 1 || poly.is_univariate() {
        return main;
    }
    let mut leading_degrees = vec![0; degrees.len()];
    poly.for_each_term(&mut |monomial, _| {
        let total: u32 = monomial.iter().map(|power| power.1).sum();
        for &(variable, exponent) in monomial.iter().filter(|power| power.1 as usize == degrees[power.0 as usize]) {
            leading_degrees[variable as usize] = leading_degrees[variable as usize].max((total - exponent) as usize);
        }
    });
    let cost = |&v: &usize| if degrees[v] == 1 { 0 } else { degrees[v] + 2 * leading_degrees[v] };
    (0..=main).rev().filter(|&v| degrees[v] > 0).min_by_key(cost).unwrap_or(main)
}

fn split_primitive(mut poly: Poly, factors: &mut Vec<(Poly, u32)>, budget: &Budget) -> Result<()> {
    let main = poly.variable().unwrap_or(0);
    // The product of the factors of multiplicity `power` or more (Musser's squarefree decomposition).
    let mut current = poly.copy(budget)?;
    if poly.degree() > 1 {
        poly = gcd(&poly, &poly.derivative(main, budget)?, budget)?;
        current = current.divide(&poly, budget)?;
    } else {
        poly = Poly::constant(1);
    }
    let mut power = 0;
    while current.variable().is_some() {
        power += 1;
        let next = gcd(&current, &poly, budget)?;
        poly = poly.divide(&next, budget)?;
        let part = current.divide(&next, budget)?;
        factors.extend(split_squarefree(part, budget)?.into_iter().map(|factor| (factor, power)));
        current = next;
    }
    Ok(())
}

/// Factors a primitive squarefree polynomial by lifting the factors of a univariate image.
fn split_squarefree(mut poly: Poly, budget: &Budget) -> Result<Vec<Poly>> {
    let Some(main) = poly.variable() else { return Ok(Vec::new()) };
    let (mut found, mut random) = (Vec::new(), Random::new(0));
    // Each factor of the image that divides no true factor's image alone calls for another point. By Hilbert's
    // irreducibility theorem most points have none.
    let mut round = 0;
    while poly.degree() > 1 {
        if let Some(integers) = poly.as_univariate() {
            found
                .extend(univariate::factor(integers, budget)?.into_iter().map(|factor| Poly::univariate(main, factor)));
            return Ok(found);
        }
        let (point, mut images) = best_image(&poly, &mut round, &mut random, budget)?;
        while images.len() > 1 {
            let image = images.swap_remove(0);
            let Some((factor, cofactor)) = hensel::lift(&poly, &point, &image, budget)? else {
                images.clear();
                break;
            };
            found.push(factor);
            poly = cofactor;
        }
        if images.len() == 1 {
            break;
        }
    }
    found.push(poly);
    Ok(found)
}

/// Of two points where the image keeps its degree and is squarefree, the one with fewer factors, and those factors.
fn best_image(
    poly: &Poly,
    round: &mut u64,
    random: &mut Random,
    budget: &Budget,
) -> Result<(Vec<i64>, Vec<Vec<BigInt>>)> {
    let degrees = poly.degrees();
    let mut first: Option<(Vec<i64>, Vec<Vec<BigInt>>)> = None;
    for field in large_fields() {
        *round += 1;
        // Zeros keep the shifted polynomial sparse.
        let mut coordinate = |degree: usize| match degree {
            0 => 0,
            _ if degrees.len() > 4 && *round < 20 && random.below(*round + 1) == 0 => 0,
            _ => random.within(1 + *round * (1 + *round / 4)),
        };
        let point: Vec<i64> = degrees[..degrees.len() - 1].iter().map(|&degree| coordinate(degree)).collect();
        let values: Vec<Option<Rational>> = point.iter().map(|&value| Some(BigInt::from(value).into())).collect();
        let image =
            poly.specialise(&values, budget)?.without_integer_content(budget)?.as_univariate().unwrap_or_default();
        let ring = Modular { field, budget };
        let reduced = ring.image(&image);
        if reduced.len() <= poly.degree() || !ring.is_squarefree(&reduced)? {
            continue;
        }
        let factors = univariate::factor(image, budget)?;
        match first {
            Some(first) if first.1.len() <= factors.len() => return Ok(first),
            None if factors.len() > 1 => first = Some((point, factors)),
            _ => return Ok((point, factors)),
        }
    }
    Err(crate::error::Error::internal("out of primes"))
}
