//! Property tests of the algebra, and the generators that other tests share.

use num_bigint::BigInt;

use super::resultant::Determinant;
use super::*;
use crate::arith::Random;
use crate::budget::{Allowance, Budget};

/// One generator for each case. `ECCAD_TEST_SCALE` multiplies the number of cases.
pub fn cases(count: u64) -> impl Iterator<Item = Random> {
    let scale = std::env::var("ECCAD_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).map(Random::new)
}

/// Biased towards small values and powers of two.
pub fn random_integer(random: &mut Random, bits: u64) -> BigInt {
    let bits = random.below(bits) + 1;
    let size = match random.below(5) {
        0 => BigInt::from(random.below(3)),
        1 => (BigInt::from(1) << bits) + random.within(1),
        _ => {
            (0..bits.div_ceil(64)).fold(BigInt::ZERO, |sum, _| (sum << 64) + random.word())
                >> (bits.next_multiple_of(64) - bits)
        }
    };
    if random.below(2) == 0 { -size } else { size }
}

/// A polynomial whose main variable is `variables - 1`.
pub fn random_poly(random: &mut Random, variables: usize, degree: u64, bits: u64) -> Poly {
    loop {
        let mut terms = Vec::new();
        for _ in 0..2 + random.below(3 * degree) {
            let powers =
                (0..variables as u32).rev().map(|v| (v, (random.below(degree + 1) * random.below(3).min(1)) as u32));
            terms.push((powers.filter(|power| power.1 > 0).collect(), random_integer(random, bits)));
        }
        let (budget, levels) = (Budget::unlimited(), Vec::from_iter(0..variables));
        let poly = Sparse::new(terms, 1.into(), &budget).unwrap().to_dense(&levels, &budget).unwrap();
        if poly.variable() == Some(variables - 1) {
            return poly;
        }
    }
}

fn product<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Poly {
    polys.into_iter().fold(Poly::constant(1), |all, one| all.mul(one, &Budget::unlimited()).unwrap())
}

/// Expansion along the first row.
fn determinant(rows: &[Vec<Poly>]) -> Poly {
    let Some((first, rest)) = rows.split_first() else { return Poly::constant(1) };
    let mut sum = Poly::ZERO;
    for (column, entry) in first.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
        let minor =
            determinant(&rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect::<Vec<_>>());
        sum.add_product(entry, &if column % 2 == 1 { minor.negated() } else { minor }, &Budget::unlimited()).unwrap();
    }
    sum
}

#[test]
fn subresultants_agree_by_interpolation_remainders_and_definition() {
    let budget = Budget::unlimited();
    for mut random in cases(300) {
        let variables = 1 + random.below(3) as usize;
        let mut pair = [0; 2].map(|_| random_poly(&mut random, variables, 7 - variables as u64, 70));
        pair.sort_by_key(Poly::degree);
        let [g, f] = &pair;
        let j = random.below(g.degree() as u64) as usize;
        let minor = Determinant { f, g, j, over_leading: false };
        let value = minor.by_remainders(&budget).unwrap();
        assert_eq!(minor.by_interpolation(&minor.shape(), &budget).unwrap(), value);
        let size = f.degree() + g.degree() - 2 * j;
        let row = |poly: &Poly, shift: usize| {
            let entries = std::iter::repeat_n(Poly::ZERO, shift).chain(poly.coefficients().iter().rev().cloned());
            entries.chain(std::iter::repeat(Poly::ZERO)).take(size).collect::<Vec<_>>()
        };
        let rows = (0..g.degree() - j).map(|shift| row(f, shift)).chain((0..f.degree() - j).map(|shift| row(g, shift)));
        assert!(size > 7 || determinant(&rows.collect::<Vec<_>>()) == value);
        if f.degree() > j + 1 {
            let derivative = f.derivative(variables - 1, &budget).unwrap();
            let scaled = product([&discriminant(f, j, &budget).unwrap(), f.leading()]);
            assert_eq!(scaled, subresultant(f, &derivative, j, &budget).unwrap());
        }
    }
}

#[test]
fn a_gcd_that_takes_batches_of_primes_is_found_on_any_number_of_threads() {
    for mut random in cases(3) {
        let [a, b, common] = [0; 3].map(|_| {
            let long = |_| (0..20).fold(BigInt::from(random.within(1000)), |high, _| (high << 64) + random.word());
            Poly::univariate(0, (0..150).map(long).collect::<Vec<_>>())
        });
        let (f, g) = (product([&a, &common]), product([&b, &common]));
        for extra_threads in [0, 3] {
            let budget = Budget::new(&Allowance { extra_threads, ..Allowance::default() });
            let expected = product([&gcd(&a, &b, &budget).unwrap(), &common]).positive();
            assert_eq!(gcd(&f, &g, &budget).unwrap(), expected);
        }
    }
}

#[test]
fn the_gcd_finds_a_planted_factor_and_leaves_coprime_cofactors() {
    let budget = Budget::unlimited();
    for mut random in cases(300) {
        let variables = 1 + random.below(5);
        let [a, b, common] = [0; 3].map(|_| {
            let variables = variables - random.below(variables) * random.below(2);
            random_poly(&mut random, variables as usize, 3 - variables / 4, 80)
        });
        let (f, g) = (product([&a, &common]), product([&b, &common]));
        let found = gcd(&f, &g, &budget).unwrap();
        assert_eq!(found, product([&gcd(&a, &b, &budget).unwrap(), &common]).positive());
        let [f, g] = [f, g].map(|poly| poly.divide(&found, &budget).unwrap());
        assert!(
            f.variable() != g.variable() || f.degree() == 0 || !subresultant(&f, &g, 0, &budget).unwrap().is_zero()
        );
    }
}

fn factors_with_repeats(poly: &Poly) -> Vec<Poly> {
    let factors = factor(poly, &Budget::unlimited()).unwrap();
    factors.into_iter().flat_map(|(factor, power)| std::iter::repeat_n(factor, power as usize)).collect()
}

#[test]
fn the_factors_of_a_product_are_the_factors_of_its_parts() {
    for mut random in cases(300) {
        let variables = 1 + random.below(4);
        let mut parts = Vec::new();
        for _ in 0..2 + random.below(5 - variables) {
            let (own, bits) =
                (variables - random.below(variables) * random.below(2), [3, 90][random.below(2) as usize]);
            parts.push(random_poly(&mut random, own as usize, [12, 4, 2, 2][variables as usize - 1], bits));
        }
        parts.extend((random.below(4) == 0).then(|| parts[0].clone()));
        let mut expected: Vec<Poly> = parts.iter().flat_map(factors_with_repeats).collect();
        expected.sort();
        let whole = product(&parts);
        assert_eq!(factors_with_repeats(&whole), expected);
        assert_eq!(product(&expected), whole.without_integer_content(&Budget::unlimited()).unwrap().positive());
    }
}

/// The product of `x ± sqrt(p) ± sqrt(q) ...`, which has many factors modulo every prime.
pub fn swinnerton_dyer(primes: &[i32]) -> Poly {
    let budget = Budget::unlimited();
    let x = Poly::univariate(0, [0.into(), 1.into()]);
    primes.iter().fold(x.clone(), |poly, &prime| {
        let (difference, mut shifted) = (Poly::new(1, vec![x.clone(), Poly::constant(1)]), Poly::ZERO);
        for (exponent, c) in poly.coefficients().iter().enumerate() {
            shifted.add_product(c, &difference.pow(exponent, &budget).unwrap(), &budget).unwrap();
        }
        subresultant(&shifted, &Poly::univariate(1, [(-prime).into(), 0.into(), 1.into()]), 0, &budget).unwrap()
    })
}

#[test]
fn recombination_copes_with_many_modular_factors() {
    let large = swinnerton_dyer(&[2, 3, 5, 7, 11, 13]);
    assert_eq!(factors_with_repeats(&large), [large]);
    let mut parts = [&[2, 3, 5, 7, 11][..], &[2, 3, 5, 13], &[3, 7, 17]].map(swinnerton_dyer);
    parts.sort();
    assert_eq!(factors_with_repeats(&product(&parts)), parts);
    let cyclotomic = Poly::univariate(0, (0..=120).map(|i| (i32::from(i == 120) - i32::from(i == 0)).into()));
    assert_eq!(factors_with_repeats(&cyclotomic).len(), 16);
    let linear: Vec<Poly> = (1..30).map(|i| Poly::univariate(0, [i.into(), 1.into()])).collect();
    assert_eq!(factors_with_repeats(&product(&linear)), linear);
}

#[test]
fn division_modulo_primes_finds_a_planted_quotient_and_no_other() {
    let budget = Budget::unlimited();
    let hidden: BigInt = crate::arith::large_fields().take(3).map(|field| field.prime).product();
    for mut random in cases(100) {
        let variables = 1 + random.below(3) as usize;
        let [divisor, quotient] = [0; 2].map(|_| random_poly(&mut random, variables, 5, 200));
        let divide =
            |dividend: &Poly, divisor: &Poly| super::division::Division { dividend, divisor }.quotient(&budget);
        let mut dividend = product([&divisor, &quotient]);
        assert_eq!(divide(&dividend, &divisor).unwrap(), Some(quotient.clone()));
        let double = product([&divisor, &Poly::constant(2)]);
        assert_eq!(divide(&dividend, &double).unwrap(), quotient.try_divide(&Poly::constant(2), &budget).unwrap());
        dividend.add_product(&Poly::Constant(hidden.clone()), &Poly::constant(1), &budget).unwrap();
        assert_eq!(divide(&dividend, &divisor).unwrap(), None);
    }
}
