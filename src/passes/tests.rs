//! Each pass against the local method on the goal as it was.

use super::{WayBack, fourier_motzkin, groups, identities, products, ranges, scaling, substitution};
use crate::arith::Random;
use crate::budget::Budget;
use crate::engines::covering::{Equations, Instance};
use crate::error::Result;
use crate::formula::{Expr, Goal};
use crate::poly::tests::cases;
use crate::query::is_witness;
use crate::testing::{NAMES, are_equivalent, compile, formula_of, parse, pick};

type Pass = fn(&mut Goal, &mut WayBack, &Budget) -> Result<bool>;

fn relation(random: &mut Random) -> &'static str {
    pick(random, &["<", "<=", ">", ">=", "<", ">", "=", "!="])
}

/// Atoms with random relations, in a shape that suits one quantifier or the other.
fn question(random: &mut Random, polys: &[&str]) -> String {
    let atoms: Vec<String> =
        (0..2 + random.below(3)).map(|_| format!("{} {} 0", pick(random, polys), relation(random))).collect();
    let rest = atoms[1..].join(pick(random, &[" and ", " and ", " and ", " or "]));
    let prefix = pick(
        random,
        &["exists c:", "exists b, c:", "forall c:", "forall b, c:", "exists b: forall c:", "forall b: exists c:"],
    );
    format!("{prefix} {} ({} and ({rest}))", pick(random, &["", "not"]), atoms[0])
}

/// The pass must keep the set, carry witnesses back, and apply to one case in thirty at least.
fn check(pass: Pass, polys: &[&str]) {
    let (mut applied, budget) = (0, Budget::unlimited());
    for mut random in cases(300) {
        let text = question(&mut random, polys);
        let mut goal = compile(&text);
        if pass(&mut goal, &mut WayBack::new(false), &budget).unwrap() {
            assert!(are_equivalent(&formula_of(&goal), &parse(&text)), "{text}");
            applied += 1;
        }
        let mut stated = compile(&text);
        stated.seek(0..NAMES.len());
        let (mut goal, mut way_back) = (stated.clone(), WayBack::new(true));
        if pass(&mut goal, &mut way_back, &budget).unwrap() {
            let witness =
                |goal: Goal| Instance::of(goal, Equations::RESULTANTS, &budget).unwrap().witness(&budget).unwrap();
            let found = witness(goal);
            assert_eq!(found.is_some(), witness(stated.clone()).is_some(), "{text}");
            if let Some(mut model) = found {
                way_back.complete(&mut model, &budget).unwrap();
                assert!(is_witness(&mut model, stated, &budget).unwrap(), "{text}");
            }
        }
    }
    assert!(applied >= 10, "{applied}");
}

#[test]
fn substitution_is_exact() {
    check(substitution::apply, &["c - b^2", "b - a", "b + c^2 - 2", "a c - 1", "a^2 - 2", "2 c + b - a"]);
}

#[test]
fn fourier_motzkin_is_exact() {
    check(
        fourier_motzkin::apply,
        &["c - b", "2 c - a^2", "b - 3 c", "b - a", "a c - 1", "b^2 - 2", "c + 1", "a^2 - 3"],
    );
}

#[test]
fn merging_products_is_exact() {
    check(products::apply, &["b c - a", "b^2 c^2 - 2", "a b c + 1", "b c^2 - 1", "a + 1", "b c"]);
}

#[test]
fn scaling_is_exact() {
    check(scaling::apply, &["b", "c", "b", "c", "b - c", "a b^2 - c", "b^2 - 2 c^2", "a c + b", "c - a"]);
}

#[test]
fn identities_are_exact() {
    check(identities::apply, &["a c + b", "a c^2 - c + b c", "c", "c - 1", "c^2 - a", "c^2", "c^2 - c^4", "b - a"]);
}

#[test]
fn an_identity_at_one_point_is_left_alone() {
    for text in
        ["forall c: c^2 > 0 or a c + b = 0", "forall c: c > a or c < a or b c = 1", "forall c: c != 2 or a c = b"]
    {
        assert!(
            !identities::apply(&mut compile(text), &mut WayBack::new(false), &Budget::unlimited()).unwrap(),
            "{text}"
        );
    }
}

#[test]
fn many_equations_at_once_give_what_one_at_a_time_gives() {
    let chain: Vec<String> = (0..200).map(|i| format!("x{} = x{i} + {i}", i + 1)).collect();
    let bound: Vec<String> = (0..=200).map(|i| format!("x{i}")).collect();
    let text = format!("exists {}: {} and x0 = a and x200 x100 < b", bound.join(", "), chain.join(" and "));
    let (formula, budget) = (crate::api::Formula::parse(text, &Default::default()).unwrap(), Budget::unlimited());
    let mut singly = Goal::new(&formula.expr, &[0; 203], &budget).unwrap();
    let (mut together, mut rounds) = (singly.clone(), 0);
    substitution::exhaust(&mut singly, &budget).unwrap();
    while substitution::apply(&mut together, &mut WayBack::new(false), &budget).unwrap() {
        rounds += 1;
    }
    assert!(rounds < 100 && together.circuit.live_atoms().eq(singly.circuit.live_atoms()));
}

fn joined(split: &groups::Split) -> Expr {
    Expr::join(split.connective, split.goals.iter().map(formula_of).collect()).unwrap()
}

#[test]
fn groups_join_to_the_whole() {
    let mut applied = 0;
    for mut random in cases(200) {
        let text = question(&mut random, &["a b - 1", "c^2 - d", "c", "b^2 - 2", "e + 1", "d - e", "a"]);
        if let Some(split) = groups::split(&compile(&text), &Budget::unlimited()).unwrap() {
            assert!(are_equivalent(&joined(&split), &parse(&text)), "{text}");
            applied += 1;
        }
    }
    assert!(applied > 50);
}

#[test]
fn an_assumption_links_groups() {
    let (mut goal, budget) = (compile("a > 0 and b > 0 and c > 0"), Budget::unlimited());
    goal.assume(&parse("a < b and c < 1"), &budget).unwrap();
    let split = groups::split(&goal, &budget).unwrap().unwrap();
    let assumed = |goal: &Goal| goal.assumption.as_ref().unwrap().variables();
    assert_eq!(split.goals.iter().map(assumed).collect::<Vec<_>>(), [vec![0, 1], vec![2]]);
}

#[test]
fn ranges_join_to_the_whole_and_ascend() {
    for mut random in cases(5) {
        let mut disjunct = |_| {
            let (centre, relation) = (random.within(60), pick(&mut random, &["<", "<=", "="]));
            format!("(a - ({centre}))^2 + b^2 {relation} {}", random.below(4) as i32 - 1)
        };
        let text = (0..50).map(&mut disjunct).collect::<Vec<_>>().join(" or ");
        let split = ranges::split(&compile(&text), &Budget::unlimited()).unwrap().unwrap();
        assert!(are_equivalent(&joined(&split), &parse(&text)), "{text}");
        for pair in split.goals.windows(2) {
            let later = formula_of(&pair[1]).renamed(&|variable| Ok(variable + 2), &Budget::unlimited()).unwrap();
            let overlap = formula_of(&pair[0]).and(&later).unwrap().and(&parse("c <= a")).unwrap();
            assert!(!crate::testing::is_satisfiable(&overlap), "{text}");
        }
    }
}
