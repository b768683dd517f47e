use num_bigint::BigInt;

use super::*;
use crate::arith::{Random, Rational};
use crate::budget::Budget;
use crate::poly::tests::{cases, random_poly, swinnerton_dyer};
use crate::poly::{Id, Poly, Store, subresultant};

fn stack_of(ids: impl Iterator<Item = Id>, point: &mut Point) -> Stack {
    let (mut stack, level) = (Stack::default(), point.len());
    let polys: Vec<Id> = ids.filter(|&id| point.store.level(id) == level).collect();
    stack.insert(&polys, point, &Budget::unlimited()).unwrap();
    stack
}

/// The number of distinct real roots, by Sturm's theorem.
fn sturm_count(poly: &Poly) -> usize {
    let budget = Budget::unlimited();
    let mut chain = vec![poly.clone(), poly.derivative(0, &budget).unwrap()];
    while let [.., a, b] = &chain[..]
        && b.degree() > 0
    {
        let remainder = a.pseudo_remainder(b, 2 * a.degree(), &budget).unwrap();
        chain.push(remainder.without_integer_content(&budget).unwrap().negated());
    }
    chain.retain(|poly| !poly.is_zero());
    let changes = |at: i8| {
        chain
            .chunk_by(|a, b| {
                a.leading_sign() * at.pow(a.degree() as u32) == b.leading_sign() * at.pow(b.degree() as u32)
            })
            .count()
    };
    changes(-1) - changes(1)
}

/// Irreducible as a rule, with clusters of real and complex roots, and clusters within those.
fn clustered(random: &mut Random) -> Poly {
    let (budget, mut poly) = (Budget::unlimited(), Poly::constant(1));
    let denominator = BigInt::from(1 + random.below(3)) << 400u32;
    let mut numerator = BigInt::from(random.within(9)) << 398u32;
    for _ in 0..2 + random.below(3) {
        numerator += BigInt::from(random.within(3)) << [0, 0, 150, 300, 360, 399][random.below(6) as usize];
        let linear = Poly::univariate(0, [-&numerator, denominator.clone()]);
        poly = poly.mul(&linear, &budget).unwrap();
    }
    let nudge = Poly::constant(BigInt::from(2 * random.within(2) + 1) << (100 * random.below(4)));
    poly.add_product(&nudge, &Poly::constant(1), &budget).unwrap();
    poly
}

/// Over `a = sqrt(2)`, the roots of `x^9 - 2 (2^bits a x - 1)^2` are among those of its norm, as are those over `-a`.
#[test]
fn clusters_over_an_algebraic_point_are_roots_of_the_norm() {
    let budget = Budget::unlimited();
    for mut random in cases(6) {
        let (store, scale) = (Store::default(), BigInt::from(1 + random.below(99)) << (20 + random.below(60)));
        let line = Poly::new(1, vec![Poly::constant(-1), Poly::univariate(0, [0.into(), scale])]);
        let mut poly = Poly::univariate(1, (0..10).map(|i| u8::from(i == 9).into()));
        poly.add_product(&line.mul(&line, &budget).unwrap(), &Poly::constant(-2), &budget).unwrap();
        let minimal = |level| Poly::univariate(level, [(-2).into(), 0.into(), 1.into()]);
        let mut point = Point::new(&store);
        let bases = stack_of(store.factor(&minimal(0), &budget).unwrap().ids(), &mut point);
        let norm = subresultant(&poly.swapped(0, 1, &budget).unwrap(), &minimal(1), 0, &budget).unwrap();
        let norm_above = Poly::univariate(1, norm.as_univariate().unwrap());
        let mut count = 0;
        for base in bases.sections {
            point.push(base.at);
            let own = stack_of(store.factor(&poly, &budget).unwrap().ids(), &mut point).sections.len();
            let both = [&poly, &norm_above].map(|poly| store.factor(poly, &budget).unwrap());
            let joined = stack_of(both.iter().flat_map(|product| product.ids()), &mut point);
            assert_eq!(joined.sections.iter().filter(|section| section.members.len() == 2).count(), own);
            count += own;
            point.pop();
        }
        assert_eq!((count, sturm_count(&norm)), (4, 4));
    }
}

#[test]
fn a_cluster_costs_far_less_than_a_bisection_for_each_bit() {
    let (budget, store) = (Budget::unlimited(), Store::default());
    let low_terms = [BigInt::from(-2), BigInt::from(4) << 460, BigInt::from(-2) << 920];
    let poly = Poly::univariate(0, low_terms.into_iter().chain((3..66).map(|i| u8::from(i == 65).into())));
    let id = store.factor(&poly, &budget).unwrap().ids().next().unwrap();
    assert_eq!(Point::new(&store).fibre(id, &budget).unwrap().0.len(), 3);
    // Two roots agree to 14,950 bits, and bisecting that far costs over 3 * 10^10.
    assert!(budget.work() < 3_000_000_000, "{}", budget.work());
}

#[test]
fn isolation_finds_as_many_roots_as_sturm_and_signs_change_at_each() {
    let budget = Budget::unlimited();
    let mignotte = Poly::univariate(
        0,
        [-2i64, 4_000_000, -2_000_000_000_000].into_iter().chain([0; 17]).chain([1]).map(Into::into),
    );
    let random = cases(300).map(|mut random| {
        let bits = [3, 40, 1500][random.below(3) as usize];
        random_poly(&mut random, 1, if bits > 100 { 6 } else { 16 }, bits)
    });
    for poly in random
        .chain(cases(60).map(|mut random| clustered(&mut random)))
        .chain([mignotte, swinnerton_dyer(&[2, 3, 5, 7, 11])])
    {
        let store = Store::default();
        let (mut point, product) = (Point::new(&store), store.factor(&poly, &budget).unwrap());
        let mut stack = stack_of(product.ids(), &mut point);
        let count = stack.sections.len();
        assert_eq!(count, sturm_count(&poly));
        for position in 0..count {
            let member = stack.sections[position].members[0];
            let [below, above] = [position, position + 1].map(|sector| {
                let sample =
                    stack.sample(sector.checked_sub(1), Some(sector).filter(|&i| i < count), &mut point, &budget);
                point.push(sample.unwrap());
                let value =
                    store.poly(member.poly).specialise(&[point.rational(0, &budget).unwrap()], &budget).unwrap();
                point.pop();
                value.leading_sign()
            });
            assert_eq!(below * above, -1);
        }
    }
}

/// A point whose coordinates are roots of random polynomials, with those polynomials.
fn random_tower<'s>(random: &mut Random, store: &'s Store, depth: usize) -> (Point<'s>, Vec<Id>) {
    let (mut point, mut ids) = (Point::new(store), Vec::new());
    while point.len() < depth {
        let poly = random_poly(random, point.len() + 1, 2, 2);
        let stack = stack_of(store.factor(&poly, &Budget::unlimited()).unwrap().ids(), &mut point);
        if !stack.sections.is_empty() {
            let section = &stack.sections[random.below(stack.sections.len() as u64) as usize];
            point.push(section.at.clone());
            ids.push(section.members[0].poly);
        }
    }
    (point, ids)
}

#[test]
fn members_of_the_ideal_vanish_and_near_misses_do_not() {
    let budget = Budget::unlimited();
    for mut random in cases(200) {
        let (store, depth) = (Store::default(), 1 + random.below(4) as usize);
        let (mut point, ids) = random_tower(&mut random, &store, depth);
        let mut member = Poly::ZERO;
        for id in ids {
            member.add_product(store.poly(id), &random_poly(&mut random, depth, 1, 3), &budget).unwrap();
        }
        assert!(point.is_zero(&member, &budget).unwrap());
        let mut near = Poly::constant(-1);
        near.add_product(&member, &Poly::constant(BigInt::from(1) << 200), &budget).unwrap();
        assert_eq!(point.product_sign(store.factor(&near, &budget).unwrap(), &budget).unwrap(), -1);
    }
}

#[test]
fn minimal_polynomials_vanish_and_agree_with_rounding() {
    let budget = Budget::unlimited();
    for mut random in cases(200) {
        let (store, level) = (Store::default(), random.below(3) as usize);
        let (mut point, _) = random_tower(&mut random, &store, level + 1);
        let number = point.number(level, &budget).unwrap();
        assert_eq!(number.rounded(&budget).unwrap(), point.rounded(level, &budget).unwrap());
        if let Number::Irrational(minimal, _) = &number {
            assert!(point.is_zero(&Poly::univariate(level, minimal.clone()), &budget).unwrap());
            let (low, high) = number.interval(300, &budget).unwrap();
            let sign_at = |x: Rational| {
                Poly::univariate(0, minimal.clone()).specialise(&[Some(x)], &budget).unwrap().leading_sign()
            };
            assert_eq!(sign_at(low) * sign_at(high), -1);
        }
    }
}

#[test]
fn polynomials_that_agree_over_a_point_have_the_same_sections() {
    let budget = Budget::unlimited();
    for mut random in cases(200) {
        let (store, depth) = (Store::default(), 1 + random.below(2) as usize);
        let (mut point, ids) = random_tower(&mut random, &store, depth);
        let [a, b] = [0; 2].map(|_| random_poly(&mut random, depth + 1, 2, 2));
        let plain = a.mul(&a, &budget).unwrap().mul(&b, &budget).unwrap();
        let mut disguised = plain.clone();
        disguised.add_product(store.poly(ids[depth - 1]), &random_poly(&mut random, depth + 1, 2, 2), &budget).unwrap();
        let [plain, disguised] = [plain, disguised].map(|poly| store.factor(&poly, &budget).unwrap());
        if plain.ids().any(|id| {
            if store.level(id) < depth {
                point.vanishes(id, &budget).unwrap()
            } else {
                point.degree(id, &budget).unwrap().is_none()
            }
        }) {
            continue;
        }
        let mut both: Vec<Id> = plain.ids().chain(disguised.ids()).collect();
        store.sort(&mut both);
        for section in stack_of(both.into_iter(), &mut point).sections {
            let order = |product: &crate::poly::Product| -> u32 {
                let power = |id: Id| product.factors.iter().find(|factor| factor.0 == id).map_or(0, |factor| factor.1);
                section.members.iter().map(|member| member.multiplicity * power(member.poly)).sum()
            };
            assert_eq!(order(plain), order(disguised));
        }
    }
}
