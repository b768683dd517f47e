//! Cyclotomic factors. They split into many modulo every prime, and are common in polynomials with short coefficients.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::budget::Budget;
use crate::error::Result;

/// No order below 223,092,870 is this many times its totient.
const ORDER_PER_DEGREE: usize = 6;

/// The cyclotomic polynomials that divide this one. None are sought if its coefficients are long.
pub fn divisors(poly: &[BigInt], budget: &Budget) -> Result<Vec<Vec<BigInt>>> {
    let Some(short) = poly.iter().map(BigInt::to_i32).collect::<Option<Vec<i32>>>() else { return Ok(Vec::new()) };
    let (degree, mut found) = (poly.len() - 1, Vec::new());
    for (order, &totient) in totients(ORDER_PER_DEGREE * degree, budget)?.iter().enumerate().skip(1) {
        if totient <= degree && vanishes_at_root_of_unity(&short, order, budget)? {
            found.push(cyclotomic(order, totient, budget)?);
        }
    }
    Ok(found)
}

/// Euler's function, below `end`.
fn totients(end: usize, budget: &Budget) -> Result<Vec<usize>> {
    budget.spend(20 * end)?;
    let mut totients: Vec<usize> = (0..end).collect();
    for prime in 2..end {
        if totients[prime] == prime {
            (prime..end).step_by(prime).for_each(|multiple| totients[multiple] -= totients[multiple] / prime);
        }
    }
    Ok(totients)
}

/// Ascending, each once.
pub fn prime_divisors(mut number: usize) -> Vec<usize> {
    let (mut primes, mut trial) = (Vec::new(), 2);
    while trial * trial <= number {
        if number.is_multiple_of(trial) {
            primes.push(trial);
        }
        while number.is_multiple_of(trial) {
            number /= trial;
        }
        trial += 1;
    }
    primes.extend((number > 1).then_some(number));
    primes
}

/// By Möbius inversion, the cyclotomic polynomial of this order is the product of `(x^step - 1)^±1` over these steps,
/// with the minus where the flag is set.
fn binomials(order: usize, primes: &[usize]) -> Vec<(usize, bool)> {
    let mut all = vec![(order, false)];
    for prime in primes {
        all.extend(all.clone().into_iter().map(|(step, is_inverted)| (step / prime, !is_inverted)));
    }
    all
}

/// The product of `1 - x^(order / p)` over the primes `p` of the order vanishes at just those roots of `x^order - 1` that
/// are not primitive. So the test is whether its product with the polynomial is zero modulo `x^order - 1`.
fn vanishes_at_root_of_unity(poly: &[i32], order: usize, budget: &Budget) -> Result<bool> {
    let mut terms = vec![(0, 1)];
    for prime in prime_divisors(order) {
        terms.extend(terms.clone().into_iter().map(|(exponent, sign)| (exponent + order / prime, -sign)));
    }
    let folded = |residue: usize| poly.iter().skip(residue).step_by(order).map(|&c| i64::from(c)).sum::<i64>();
    for exponent in 0..order {
        budget.spend(200 + terms.len() * (10 + poly.len() / order))?;
        let term = |&(shift, sign): &(usize, i64)| sign * folded((exponent + order - shift % order) % order);
        if terms.iter().map(term).sum::<i64>() != 0 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Up to its sign, as a power series that is cut off at its degree.
fn cyclotomic(order: usize, degree: usize, budget: &Budget) -> Result<Vec<BigInt>> {
    let mut series = vec![BigInt::ZERO; degree + 1];
    series[0] = 1.into();
    for (step, is_inverted) in binomials(order, &prime_divisors(order)) {
        budget.spend(30 * degree)?;
        if is_inverted {
            (step..=degree).for_each(|i| series[i] = &series[i] + &series[i - step]);
        } else {
            (step..=degree).rev().for_each(|i| series[i] = &series[i] - &series[i - step]);
        }
    }
    Ok(series)
}
