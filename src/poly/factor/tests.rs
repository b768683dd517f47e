//! The shortcuts for sparse polynomials, against the general method.

use num_bigint::BigInt;

use super::capelli::inflated;
use super::factor;
use crate::arith::Random;
use crate::budget::Budget;
use crate::poly::Poly;
use crate::poly::tests::{cases, random_poly};

fn sparse(terms: &[(usize, i64)]) -> Poly {
    let mut coefficients = vec![BigInt::ZERO; terms.iter().map(|term| term.0 + 1).max().unwrap()];
    terms.iter().for_each(|&(exponent, coefficient)| coefficients[exponent] += coefficient);
    Poly::univariate(0, coefficients)
}

/// A shift leaves no power of the variable and no root of unity, and maps factors to factors.
fn assert_factors_as_when_shifted(poly: &Poly) {
    let budget = Budget::unlimited();
    let shift = |poly: &Poly| poly.shifted(&[3], &budget).unwrap();
    let mut shifted: Vec<_> = factor(poly, &budget).unwrap().iter().map(|(f, power)| (shift(f), *power)).collect();
    shifted.sort();
    assert_eq!(shifted, factor(&shift(poly), &budget).unwrap());
}

fn degrees_of_factors(poly: &Poly) -> Vec<usize> {
    let budget = Budget::unlimited();
    let factors = factor(poly, &budget).unwrap();
    let product = factors.iter().fold(Poly::constant(1), |all, (one, _)| all.mul(one, &budget).unwrap());
    assert_eq!(&product, poly);
    let mut degrees: Vec<usize> = factors.iter().map(|(factor, _)| factor.degree()).collect();
    degrees.sort_unstable();
    degrees
}

/// Often with a root that is a power, or -4 times a fourth power.
fn inner_poly(random: &mut Random) -> Poly {
    let (base, exponent) = (1 + random.below(3) as i64, 1 + random.below(6) as u32);
    match random.below(6) {
        0 => sparse(&[(1, 1), (0, -base.pow(exponent))]),
        1 => sparse(&[(1, 5i64.pow(exponent)), (0, base.pow(exponent))]),
        2 => sparse(&[(1, 1), (0, 4 * base.pow(4))]),
        3 => sparse(&[(2, 1), (1, random.within(18)), (0, [1, -1][random.below(2) as usize])]),
        _ => random_poly(random, 1, 3, 3),
    }
}

#[test]
fn polynomials_in_a_power_factor_as_their_shifts_do() {
    for mut random in cases(150) {
        let mut inner = inner_poly(&mut random);
        if random.below(3) == 0 {
            inner = inner.mul(&inner_poly(&mut random), &Budget::unlimited()).unwrap();
        }
        let stride = (32 + random.below(24) as usize).div_ceil(inner.degree());
        assert_factors_as_when_shifted(&Poly::univariate(0, inflated(&inner.as_univariate().unwrap(), stride)));
    }
}

#[test]
fn polynomials_with_roots_of_unity_factor_as_their_shifts_do() {
    for mut random in cases(60) {
        let mut poly = sparse(&[(20 + random.below(15) as usize, 1), (random.below(20) as usize, 1), (0, -2)]);
        for _ in 0..1 + random.below(2) {
            let binomial = sparse(&[(1 + random.below(20) as usize, 1), (0, [1, -1][random.below(2) as usize])]);
            poly = poly.mul(&binomial, &Budget::unlimited()).unwrap();
        }
        assert_factors_as_when_shifted(&poly);
    }
}

/// By Selmer's theorem `x^n - x - 1` is irreducible.
#[test]
fn small_factors_are_found_beside_a_large_one() {
    let budget = Budget::unlimited();
    for mut random in cases(6) {
        let degree = 310 + random.below(30) as usize;
        let small = sparse(&[(2, 2), (0, -3 - 2 * random.below(20) as i64)]);
        let small = small.mul(&sparse(&[(1, 3), (0, 1 + 3 * random.within(9))]), &budget).unwrap();
        let whole = small.mul(&sparse(&[(degree, 1), (1, -1), (0, -1)]), &budget).unwrap();
        assert_eq!(degrees_of_factors(&whole), [1, 2, degree]);
    }
}

#[test]
fn sparse_polynomials_of_high_degree_have_the_factors_that_theory_gives() {
    assert_eq!(degrees_of_factors(&sparse(&[(2000, 1), (0, -2)])), [2000]);
    assert_eq!(degrees_of_factors(&sparse(&[(2000, 1), (0, -4)])), [1000, 1000]);
    assert_eq!(degrees_of_factors(&sparse(&[(2000, 1), (0, 4)])), [1000, 1000]);
    assert_eq!(degrees_of_factors(&sparse(&[(1001, 1), (0, -1)])), [1, 6, 10, 12, 60, 72, 120, 720]);
    assert_eq!(degrees_of_factors(&sparse(&[(1200, 1), (0, -1)])).len(), 30);
    assert_eq!(degrees_of_factors(&sparse(&[(200, 1), (1, 1), (0, 1)])), [2, 198]);
}

/// The first large prime is 1 modulo 46, so the shift has 46 linear factors there, and its lattice is hard on doubles.
#[test]
fn lattice_reduction_recovers_from_rounding() {
    let budget = Budget::unlimited();
    let shifted = sparse(&[(46, 1), (0, -1)]).shifted(&[3], &budget).unwrap();
    let factors = budget.attempt(1_000_000_000, || factor(&shifted, &budget)).unwrap();
    assert_eq!(factors.map(|factors| factors.len()), Some(4));
}
