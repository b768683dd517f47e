//! The algebra of systems, against resultants and against planted solutions.

use num_bigint::BigInt;

use super::groebner::{rational_basis, staircase};
use super::*;
use crate::arith::Random;
use crate::arith::lanes::batches;
use crate::budget::Budget;
use crate::poly::tests::{cases, random_poly};
use crate::poly::{Poly, Store, factor, subresultant};
use crate::testing::sparse;

fn dense(text: &str) -> Poly {
    sparse(text).to_dense(&[0, 1, 2, 3, 4], &Budget::unlimited()).unwrap()
}

fn equations(texts: &[&str]) -> Equations {
    Equations::new(texts.iter().map(|text| dense(text)).collect())
}

fn points(equations: &Equations) -> Option<Points> {
    let budget = Budget::unlimited();
    let super::Sketched::Simple(sketch) = Sketch::of(equations, true, &budget).unwrap() else { return None };
    sketch.certify(&budget).unwrap()
}

fn count(points: &Points) -> usize {
    points.components.iter().map(Component::degree).sum()
}

/// The number of solutions with multiplicities, from the certified basis.
fn degree(equations: &Equations) -> usize {
    let (width, budget) = (equations.levels.len(), Budget::unlimited());
    let basis = rational_basis(&equations.terms(), width, 0, &budget).unwrap();
    let leads: Vec<Vec<u32>> = basis.iter().map(|poly| poly[0].0.clone()).collect();
    staircase::standard_monomials(&leads, width, &budget).unwrap().len()
}

fn distinct_factors(poly: &Poly) -> Vec<Poly> {
    factor(poly, &Budget::unlimited()).unwrap().into_iter().map(|(factor, _)| factor).collect()
}

/// With a constant leading coefficient.
fn random_monic(random: &mut Random, variables: usize) -> Poly {
    let mut coefficients = random_poly(random, variables, 2, 12).coefficients().to_vec();
    coefficients.push(Poly::constant(1 + random.below(5)));
    Poly::new(variables - 1, coefficients)
}

#[test]
fn the_dimension_is_that_of_the_largest_component() {
    for (texts, dimension) in [
        (&["a b", "a c"][..], Some(2)),
        (&["a^2 + b^2 + c^2 - 1", "a b - c"], Some(1)),
        (&["a^2 - 2", "b^2 - a", "c - a b"], Some(0)),
        (&["a b - 1", "a c", "c - 1"], None),
    ] {
        assert_eq!(equations(texts).probable_dimension(&Budget::unlimited()).unwrap(), dimension, "{texts:?}");
    }
}

#[test]
fn the_eliminant_of_two_curves_has_the_factors_of_their_resultant() {
    let (budget, mut solved) = (Budget::unlimited(), 0);
    for mut random in cases(60) {
        let system = Equations::new(vec![random_monic(&mut random, 2), random_poly(&mut random, 2, 3, 40)]);
        let resultant = subresultant(&system.polys[0], &system.polys[1], 0, &budget).unwrap();
        if resultant.is_zero() || system.levels.len() < 2 {
            continue;
        }
        assert_eq!(degree(&system), resultant.degree());
        let Some(points) = points(&system) else { continue };
        let minimal =
            points.components.iter().map(|component| Poly::clone(&component.minimal_polynomial(0, &budget).unwrap()));
        let mut minimal: Vec<Poly> = minimal.collect();
        minimal.sort();
        minimal.dedup();
        assert_eq!((count(&points), minimal), (resultant.degree(), distinct_factors(&resultant)));
        solved += 1;
    }
    assert!(solved > 15);
}

#[test]
fn a_coordinate_that_does_not_separate_is_no_obstacle() {
    let cyclic = equations(&[
        "a + b + c + d + e",
        "a b + b c + c d + d e + e a",
        "a b c + b c d + c d e + d e a + e a b",
        "a b c d + b c d e + c d e a + d e a b + e a b c",
        "a b c d e - 1",
    ]);
    let points = points(&cyclic).unwrap();
    assert_eq!((count(&points), degree(&cyclic), points.are_read_off_lowest), (70, 70, false));
}

#[test]
fn a_component_satisfies_members_of_its_ideal_and_no_near_miss() {
    let (system, budget) =
        (equations(&["a^2 + b^2 + c - 7", "a b - c^2 + 1", "a c + b^2 - b - 3"]), Budget::unlimited());
    let [component] = &points(&system).unwrap().components[..] else { panic!("the solutions are conjugate") };
    // No prime that the test begins with can tell this from zero.
    let hidden: BigInt = crate::arith::large_fields().take(6).map(|field| field.prime).product();
    for mut random in cases(10) {
        let mut member = Poly::ZERO;
        for equation in system.polys.iter() {
            member.add_product(equation, &random_poly(&mut random, 3, 2, 30), &budget).unwrap();
        }
        assert!(component.satisfies(std::slice::from_ref(&member), &budget).unwrap());
        member.add_product(&Poly::Constant(hidden.clone()), &dense("b"), &budget).unwrap();
        assert!(!component.satisfies(&[member], &budget).unwrap());
    }
}

/// The product of the primes of the first batches.
fn first_primes(count: usize) -> BigInt {
    batches().take(count).flat_map(|lanes| lanes.fields).map(|field| field.prime).product()
}

#[test]
fn unlucky_primes_lose_no_solution() {
    let one_prime = BigInt::from(batches().next().unwrap().fields[0].prime);
    for unlucky in [one_prime, first_primes(1), first_primes(3), first_primes(12)] {
        for (first, second, solutions) in [
            // Modulo the primes: a solution goes to infinity, all do, two coincide, and the curves do.
            ("(a + b) (a - 2) - 1", "(a + b) ((P + 1) a + b) - a - 3", 3),
            ("a + b - 1", "(P + 1) a + b - 2", 1),
            ("a^2 - P^2", "b - a - 1", 2),
            ("a b - 1", "a b - 1 + P (a - 2)", 1),
            // The only trace of the second solution is in a remainder that is zero modulo the primes.
            ("(a - 1) (a + b)", "(b - 1) ((P + 1) a + b - 1)", 4),
        ] {
            let system = equations(&[
                &first.replace('P', &format!("({unlucky})")),
                &second.replace('P', &format!("({unlucky})")),
            ]);
            assert_eq!(degree(&system), solutions, "{second}");
            assert!(points(&system).is_none_or(|points| count(&points) == solutions), "{second}");
        }
    }
}

#[test]
fn the_height_bound_is_above_the_heights_of_solutions() {
    // The solution is (1000, 10^6, 10^12, 10^24), whose height has 80 bits.
    let system = equations(&["a - 1000", "b - a^2", "c - b^2", "d - c^2"]);
    assert!((80..120).contains(&system.height_bits()));
}

#[test]
fn the_norm_on_one_equation_is_the_resultant() {
    let budget = Budget::unlimited();
    for mut random in cases(40) {
        let variables = 2 + random.below(2) as usize;
        let [f, g] = [0; 2].map(|_| random_poly(&mut random, variables, 3, 40));
        let (system, store) = (Equations::new(vec![f.clone()]), Store::default());
        let found = System::parametric(&system, system.levels.len() - 1, &store, &budget).unwrap();
        let Some(System::Parametric(parametric)) = found else { panic!("one equation covers its base") };
        let resultant = subresultant(&f, &g, 0, &budget).unwrap();
        let off_boundary = |poly: &Poly| {
            let factors = distinct_factors(poly).into_iter();
            factors.filter(|factor| f.leading().try_divide(factor, &budget).unwrap().is_none()).collect::<Vec<_>>()
        };
        let norm = parametric.norm(&g, &store, &budget).unwrap();
        assert_eq!(norm.coefficients[0].is_zero(), resultant.is_zero());
        assert_eq!(off_boundary(&norm.coefficients[0]), off_boundary(&resultant));
    }
}

#[test]
fn the_eliminant_and_the_linear_wall_of_a_curve_lie_in_its_ideal() {
    let (budget, store) = (Budget::unlimited(), Store::default());
    let curve = equations(&["a c^2 + b^2 - 3 b c - 7", "c^2 + 5 a b - b^2 + c - a^2"]);
    let Some(System::Parametric(parametric)) = System::parametric(&curve, 1, &store, &budget).unwrap() else {
        panic!("no system")
    };
    let resultant = subresultant(&curve.polys[0], &curve.polys[1], 0, &budget).unwrap();
    assert_eq!(parametric.eliminant(0, &store, &budget).unwrap().poly.clone().positive(), resultant.clone().positive());
    let wall = store.poly(parametric.linear_wall([0, 1, 1], &store, &budget).unwrap());
    for equation in curve.polys.iter() {
        let substituted = subresultant(equation, wall, 0, &budget).unwrap();
        assert!(substituted.try_divide(&resultant, &budget).unwrap().is_some());
    }
}

#[test]
fn a_basis_stops_before_its_exponents_overflow() {
    let binomial = |lead: [u32; 3], tail: [u32; 3]| vec![(lead.to_vec(), 1.into()), (tail.to_vec(), BigInt::from(-1))];
    let polys = [binomial([1, 1 << 29, 0], [1, 0, 0]), binomial([1, 0, 1 << 29], [0, 1, 0])];
    let error = rational_basis(&polys, 3, 0, &Budget::unlimited()).unwrap_err();
    assert_eq!(error.resource(), Some(crate::error::Resource::Size));
}
