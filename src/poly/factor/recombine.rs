//! Grouping p-adic factors into the factors over the integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::lattice::Lattice;
use super::padic::Lifted;
use crate::arith::integer::{product_work, symmetric_remainder};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::Poly;

/// Up to this many p-adic factors, trying every subset is quicker than lattice reduction.
const FEW_FACTORS: usize = 9;
/// The lattice is fed this many bits at a time, which doubles can reduce.
const WINDOW_BITS: u64 = 36;

/// `None` asks for a higher precision. `possible[d]` tells whether a factor can have degree `d`.
pub fn recombine(
    poly: &[BigInt],
    lifted: &Lifted,
    possible: &[bool],
    budget: &Budget,
) -> Result<Option<Vec<Vec<BigInt>>>> {
    let whole = Poly::univariate(0, poly.to_vec());
    let factors = if lifted.factors.len() <= FEW_FACTORS {
        Some(by_subsets(whole, lifted, possible, budget)?)
    } else {
        by_knapsack(poly, &whole, lifted, budget)?
    };
    Ok(factors.map(|factors| factors.iter().filter_map(Poly::as_univariate).collect()))
}

/// The true factor that a group of p-adic factors forms, if it is one, and its cofactor.
fn try_group(poly: &Poly, lifted: &Lifted, group: &[usize], budget: &Budget) -> Result<Option<(Poly, Poly)>> {
    let (Some(leading), Some(constant)) = (poly.leading().as_constant(), poly.coefficients()[0].as_constant()) else {
        return Ok(None);
    };
    budget.spend(3 * (group.len() + 1) * product_work(&lifted.modulus, &lifted.modulus))?;
    let reduce = |value: &BigInt| symmetric_remainder(value, &lifted.modulus);
    let trailing = group.iter().fold(leading.clone(), |product, &i| reduce(&(product * &lifted.factors[i][0])));
    if trailing.is_zero() || !(leading * constant).is_multiple_of(&trailing) {
        return Ok(None);
    }
    let mut factor = Poly::constant(leading.clone());
    for &index in group {
        let product = factor.mul(&Poly::univariate(0, lifted.factors[index].clone()), budget)?;
        factor = Poly::univariate(0, product.coefficients().iter().filter_map(Poly::as_constant).map(reduce));
    }
    let factor = factor.without_integer_content(budget)?;
    Ok(poly.try_divide(&factor, budget)?.map(|cofactor| (factor, cofactor)))
}

/// Zassenhaus: subsets by growing size, so that each factor found is irreducible.
fn by_subsets(mut rest: Poly, lifted: &Lifted, possible: &[bool], budget: &Budget) -> Result<Vec<Poly>> {
    let (count, mut found) = (lifted.factors.len(), Vec::new());
    let mut subsets: Vec<u32> = (1..1 << count).collect();
    subsets.sort_by_key(|subset| subset.count_ones());
    let mut unused = (1u32 << count) - 1;
    for subset in subsets {
        if 2 * subset.count_ones() > unused.count_ones() {
            break;
        }
        let members = (0..count).filter(|i| subset >> i & 1 == 1);
        if subset & !unused == 0
            && possible[members.clone().map(|i| lifted.factors[i].len() - 1).sum::<usize>()]
            && let Some((factor, cofactor)) = try_group(&rest, lifted, &members.collect::<Vec<_>>(), budget)?
        {
            found.push(factor);
            (rest, unused) = (cofactor, unused & !subset);
        }
    }
    found.push(rest);
    Ok(found)
}

/// Van Hoeij's method on the coefficients of `f * g' / g`. These add up over a group, and for a true factor they are
/// at most the degree times the sum of the coefficients of `f`.
fn by_knapsack(poly: &[BigInt], whole: &Poly, lifted: &Lifted, budget: &Budget) -> Result<Option<Vec<Poly>>> {
    let (degree, modulus) = (poly.len() - 1, &lifted.modulus);
    let bound_bits = whole.height_bits() + 2 * u64::from(degree.ilog2() + 1);
    let windows = (modulus.bits() - 1).saturating_sub(bound_bits) / WINDOW_BITS;
    let mut lattice = Lattice::new(lifted.factors.len());
    let mut power_sums: Vec<Vec<BigInt>> = lifted.factors.iter().map(|g| vec![BigInt::from(g.len() - 1)]).collect();
    for t in 1..degree {
        let mut coefficients = Vec::new();
        for (g, sums) in lifted.factors.iter().zip(&mut power_sums) {
            budget.spend(2 * t * product_work(modulus, modulus))?;
            // Newton's identities give the power sums of the roots of g, which are the series of g' / g.
            let top = g.len() - 1;
            let earlier: BigInt = (1..t.min(top + 1)).map(|i| &g[top - i] * &sums[t - i]).sum();
            sums.push((-earlier - if t <= top { &g[top - t] * t } else { BigInt::ZERO }).mod_floor(modulus));
            coefficients.push((0..=t).map(|i| &poly[degree - i] * &sums[t - i]).sum::<BigInt>().mod_floor(modulus));
        }
        for _ in 0..windows.min(4) {
            let next_window = |value: &mut BigInt| {
                let (window, rest) = (&*value << WINDOW_BITS).div_mod_floor(modulus);
                *value = rest;
                window.to_i64().unwrap_or(0)
            };
            let column: Vec<i64> = coefficients.iter_mut().map(next_window).collect();
            if !lattice.feed(&column, 1 << WINDOW_BITS, budget)? {
                break;
            }
            if let Some(groups) = lattice.partition()
                && let Some(factors) = try_groups(whole, lifted, groups, budget)?
            {
                return Ok(Some(factors));
            }
        }
    }
    lattice.partition().map_or(Ok(None), |groups| try_groups(whole, lifted, groups, budget))
}

/// The lattice holds every true factor, so there are no more of those than groups: groups that all divide are
/// irreducible.
fn try_groups(
    whole: &Poly,
    lifted: &Lifted,
    mut groups: Vec<Vec<usize>>,
    budget: &Budget,
) -> Result<Option<Vec<Poly>>> {
    groups.sort_by_key(|group| group.iter().map(|&i| lifted.factors[i].len() - 1).sum::<usize>());
    let (mut rest, mut found) = (whole.copy(budget)?, Vec::new());
    for group in &groups[..groups.len() - 1] {
        let Some((factor, cofactor)) = try_group(&rest, lifted, group, budget)? else { return Ok(None) };
        found.push(factor);
        rest = cofactor;
    }
    found.push(rest);
    Ok(Some(found))
}
