//! Systems of equations, decomposed by ideals and by resultants.

use super::{Cad, Method};
use crate::api::{Formula, Options};
use crate::arith::Random;
use crate::budget::Budget;
use crate::cad::Origin;
use crate::engines::covering::{Equations, Instance};
use crate::error::ErrorKind;
use crate::poly::tests::cases;
use crate::syntax::Syntax;
use crate::testing::{NAMES, assert_describes, compile, decompose, ordered};

fn by_ideals(uses_ideals: bool, options: &Options) -> Options {
    let mut options = options.clone();
    options.method(Method::Local).use_ideals(uses_ideals);
    options
}

/// The dimension and the Euler characteristic with compact supports, which no decomposition changes.
fn invariants(cad: &Cad) -> (Option<usize>, i32) {
    let dimensions: Vec<usize> = cad.tree.true_cells().map(|cell| cad.tree.cell_dimension(cell)).collect();
    let signs = dimensions.iter().map(|dimension| if dimension % 2 == 0 { 1 } else { -1 });
    (dimensions.iter().copied().max(), signs.sum())
}

fn has_used_ideals(cad: &Cad) -> bool {
    cad.factors.iter().any(|&(_, origin)| origin == Origin::Ideal)
}

/// Checks the truth at points, and the invariants against resultants and against the reversed order. Tells whether the
/// ideals were used.
fn check(text: &str, variables: usize) -> bool {
    let options = ordered(variables);
    let new = decompose(text, &by_ideals(true, &options));
    assert_describes(&new.cad, text);
    let mut reversed = Options::default();
    reversed.order(NAMES[..variables].iter().rev().map(|&name| vec![name.into()]).collect());
    for mut other in [by_ideals(false, &options), by_ideals(true, &reversed)] {
        match Formula::parse(text, &other).unwrap().decompose(other.cell_limit(Some(5000))) {
            Err(error) if error.kind() == ErrorKind::Limit => {}
            other => assert_eq!(invariants(&other.unwrap().cad), invariants(&new.cad), "{text}"),
        }
    }
    let (mut goal, budget) = (compile(text), Budget::unlimited());
    goal.seek(0..NAMES.len());
    let witness = Instance::of(goal, Equations::SystemsFirst, &budget).unwrap().witness(&budget).unwrap();
    assert_eq!(witness.is_some(), new.solution_dimension().is_some(), "{text}");
    has_used_ideals(&new.cad)
}

/// Vanishes at the planted point.
fn linear(random: &mut Random, point: &[i64]) -> String {
    let main = random.below(point.len() as u64) as usize;
    let mut terms = vec![format!("({} - ({}))", NAMES[main], point[main])];
    for (name, value) in NAMES.iter().zip(point).filter(|(name, _)| **name != NAMES[main]) {
        terms.push(format!("({}) ({name} - ({value}))", random.within(1) * random.below(3) as i64));
    }
    format!("({})", terms.join(" + "))
}

/// Squares give multiple points, and shared factors components of several dimensions.
fn planted_system(random: &mut Random, variables: usize, equations: usize) -> String {
    let point: Vec<i64> = (0..variables).map(|_| random.within(1)).collect();
    let shared = linear(random, &point);
    let mut atoms = Vec::new();
    for _ in 0..equations {
        let [f, g, h] = [0; 3].map(|_| linear(random, &point));
        atoms.push(match random.below(6) {
            0 => format!("{f}^2 = {g}^2 + {h}"),
            1 => format!("{f}^2 = {g} {shared}"),
            2 => format!("{shared} ({f} + 1) = 0"),
            3 => format!("{f} ({g} + 2) = {h}"),
            4 => format!("({f} - 1) ({g} + 1) = {h} - 1"),
            _ => format!("{f} = {g}^2"),
        });
    }
    let relation = ["<", "<=", "!=", ">="][random.below(4) as usize];
    format!("{} and {} {relation} 0", atoms.join(" and "), linear(random, &point))
}

#[test]
fn planted_systems_agree_with_resultants_and_under_another_order() {
    let mut used = 0;
    for mut random in cases(60) {
        let (variables, equations) = [(2, 2), (3, 2), (3, 2), (3, 3), (3, 3), (3, 4)][random.below(6) as usize];
        used += usize::from(check(&planted_system(&mut random, variables, equations), variables));
    }
    assert!(used > 30);
}

#[test]
fn degenerate_systems_agree_with_resultants() {
    for (variables, text) in [
        // A node of the projection with real points over it, and one with complex points.
        (3, "b = c^3 - c and a = c^2 - 1 and c + a > 0"),
        (3, "b = c^3 + c and a = c^2 + 1"),
        // A cusp of the curve, and one of its projection alone.
        (3, "b^2 = a^3 and c = a + b and c != 0"),
        (3, "a = c^2 and b = c^3 and b + c <= 0"),
        // Two sheets over one plane curve, and a curve that is double throughout.
        (3, "a^2 + b^2 = 1 + c^2 and c^2 = a + b + 1 and b c < 0"),
        (3, "(b - a)^2 + c = a and (b - a)^2 - c = -a and b + c >= 1"),
        // An asymptote, a vertical line, and an isolated point beside a curve.
        (3, "a c = b and a b + c = 2 and b + c > 0"),
        (3, "a (b - c) = 0 and a c + b^2 = 1 + a"),
        (3, "(b - a) (a - 1) + c (c - 2) = 0 and (b - a) (b - 3) = 0 and c (b - 3) = 0 and c (a - 1) = 0"),
        // An inequality that vanishes on one component.
        (3, "(b + c - a) (b - c) = 0 and b^2 + 2 c^2 = a + 2 and (b + c - a) (c - 1) >= 0"),
        // Multiple points, and points that share coordinates.
        (3, "a^2 + b + c = 1 and a + b^2 + c = 1 and a + b + c^2 = 1"),
        (3, "a^2 + b^2 + c^2 = 6 and a b + b c + a c = -1 and a b c = -2 and a + c != b"),
        // A surface with a pinch point, and equations in every clause.
        (4, "c = a d and d^2 = b + c - a d and d + c > 0"),
        (3, "a^2 + b c = 2 and b^2 - c = a and c > a or a + b^2 = c^2 and b c = 1 and b < c"),
        // A variable between those of the system, and one below them.
        (4, "b^2 + d^2 = 3 and b d + b = 1 and c d > a"),
    ] {
        assert!(check(text, variables), "{text}");
    }
}

#[test]
fn eliminations_agree_with_resultants() {
    for mut random in cases(30) {
        let (body, options) = (planted_system(&mut random, 3, 2), ordered(3));
        let question =
            if random.below(2) == 0 { format!("exists b, c: {body}") } else { format!("forall c: not ({body})") };
        let [old, new] = [false, true].map(|uses_ideals| {
            let answer = decompose(&question, &by_ideals(uses_ideals, &options)).to_formula(&options);
            answer.unwrap().to_text(Syntax::Infix, &options).unwrap()
        });
        let differ = Formula::parse(format!("not (({old}) iff ({new}))"), &options).unwrap();
        assert!(differ.solve(&options).unwrap().is_none(), "{question}");
    }
}

#[test]
fn a_system_of_high_degree_waits_for_resultants() {
    // Resultants need more than their first turn, and the basis next to nothing.
    for text in [
        // The eliminant is out of reach.
        "b^100 = a and c^100 = a + b",
        // Only its discriminant is.
        "b^9 + a b + a^2 = 3 and c^9 + b c + a b^2 = 1 and c + b > a",
    ] {
        let mut options = ordered(3);
        options.memory_limit(Some(1 << 30));
        let found = decompose(text, &options);
        assert!(!has_used_ideals(&found.cad), "{text}");
        assert_eq!(invariants(&found.cad), invariants(&decompose(text, &by_ideals(false, &options)).cad));
    }
}

/// Katsura's system in five unknowns, which has 16 solutions, 12 of them real.
const KATSURA: &str = "a + 2b + 2c + 2d + 2e = 1 and a^2 + 2b^2 + 2c^2 + 2d^2 + 2e^2 = a and \
    2 a b + 2 b c + 2 c d + 2 d e = b and b^2 + 2 a c + 2 b d + 2 c e = c and 2 b c + 2 a d + 2 b e = d";

#[test]
fn coordinates_read_off_the_lowest_have_their_minimal_polynomials_and_signs() {
    let budget = crate::budget::Budget::unlimited();
    let found = decompose(KATSURA, &by_ideals(true, &ordered(5)));
    assert_eq!(found.true_count(), 12);
    let member = crate::testing::sparse("2 b c + 2 a d + 2 b e - d").to_dense(&[0, 1, 2, 3, 4], &budget).unwrap();
    for cell in found.cad.tree.true_cells() {
        let at_sample = |point: &mut crate::real::Point| {
            assert!(point.is_zero(&member, &budget)?);
            assert_eq!(point.number(4, &budget)?.rounded(&budget)?, point.rounded(4, &budget)?);
            Ok(())
        };
        found.at_sample(cell, &budget, at_sample).unwrap();
    }
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    for (variables, text) in
        [(5, KATSURA), (4, "a^2 + b^2 + c d = 4 and b c - d^2 + a = -1 and c^2 = a b + d and d > b")]
    {
        let [one, many] = [1, 4].map(|threads| {
            let (options, mut out) = (by_ideals(true, ordered(variables).threads(threads)), Vec::new());
            let found = decompose(text, &options);
            found.write_json(false, &options, &mut out).unwrap();
            found.write_summary(true, &options, &mut out).unwrap();
            out
        });
        assert!(one == many);
    }
}
