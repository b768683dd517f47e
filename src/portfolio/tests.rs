//! Each engine alone, and all together, against one covering, on every job that the table gives it.

use std::collections::BTreeSet;

use super::Portfolio;
use super::rivals::{Rivals, Start};
use super::table::engines_for;
use crate::answers::{Cad, Model};
use crate::arith::Random;
use crate::budget::Budget;
use crate::cad::local::Direction;
use crate::engines::covering::{Equations, Instance};
use crate::formula::{Expr, Goal};
use crate::jobs::{CountComponents, Decompose, Eliminate, Job, Optimise, Optimum, Solve, Solver};
use crate::poly::tests::cases;
use crate::query::tests::random_formula;
use crate::scheduler::Try;
use crate::testing::{NAMES, are_equivalent, compile, formula_of, pick};

const FUEL: u64 = 3_000_000;

/// In `a`, `b` and `c`. Some kinds are rare among random formulas, and are what certain engines need.
fn body(random: &mut Random) -> String {
    let [k, l, m] = [0; 3].map(|_| random.within(3));
    let relation = pick(random, &["<", "<=", "=", ">"]);
    match random.below(8) {
        0 => format!("a^2 + ({k}) a b + ({l}) c^2 {relation} 0 and a b c + ({m}) b^3 > 0"),
        1 => format!("a^2 + b^2 + c^2 = 4 and a b + ({k}) c^2 = {l} and b c + a^2 {relation} {m}"),
        2 => format!("(a b + ({k})) c^2 + (a b + ({k})) c {relation} {l} and c^2 <= 4"),
        3 => format!("({}) and a^2 - 2 a + ({k}) {relation} 0", random_formula(random, 3)),
        4 => format!("b^2 + ({k}) a b c + ({l}) c^2 {relation} 0 and b c >= ({m}) a c^2"),
        5 => format!("c^3 + ({k}) a c^2 + b c {relation} ({l}) a b and c^2 + ({m}) a^2 > b"),
        _ => format!("({}) and ({})", random_formula(random, 3), random_formula(random, 2)),
    }
}

fn question(random: &mut Random) -> String {
    format!(
        "{} {}",
        pick(random, &["", "", "exists c:", "exists c:", "forall c:", "exists b: forall c:"]),
        body(random)
    )
}

/// `prepare` makes the job's goal from the text, and `agree` compares an answer with the covering's.
fn check<J: Job>(
    job: &J,
    prepare: impl Fn(&mut Random) -> (String, Goal),
    agree: impl Fn(&J::Answer, &J::Answer, &Goal) -> bool,
) {
    let (mut finishers, budget) = (BTreeSet::new(), Budget::unlimited());
    for mut random in cases(80) {
        let (text, mut goal) = prepare(&mut random);
        job.narrow(&mut goal);
        let instance = Instance::of(goal.clone(), Equations::RESULTANTS, &budget).unwrap();
        let Some(expected) = budget.attempt(FUEL, || job.by_covering(&instance, &budget)).unwrap() else { continue };
        assert!(agree(&Portfolio::run(job, goal.clone(), &budget).unwrap(), &expected, &goal), "{text}");
        let start =
            Start { goal: instance.goal, unsubstituted: None, order: instance.order, square: None, legacy: None };
        for rival in Rivals::<J, Portfolio>::of(job.clone(), start, &budget).unwrap() {
            // Some engines wait for their second try.
            let mut tries = (0..2).map(|_| rival.attempt(FUEL, &budget).unwrap());
            if let Some(Try::Done(answer)) = tries.find(|outcome| !matches!(outcome, Try::OutOfFuel)) {
                assert!(agree(&answer, &expected, &goal), "{} on {text}", rival.note.name);
                finishers.insert(rival.note.name);
            }
        }
    }
    assert_eq!(finishers, engines_for(job.kind()).map(|(engine, _)| engine.name()).collect());
}

fn with_free_variables(random: &mut Random) -> (String, Goal) {
    let text = question(random);
    let mut goal = compile(&text);
    goal.narrow();
    (text, goal)
}

fn is_witness(model: &Model, goal: &Goal) -> bool {
    crate::query::is_witness(&mut model.clone(), goal.clone(), &Budget::unlimited()).unwrap()
}

#[test]
fn engines_agree_on_satisfiability_and_give_true_witnesses() {
    let prepare = |random: &mut Random| {
        let (text, mut goal) = with_free_variables(random);
        goal.seek(0..NAMES.len());
        (text, goal)
    };
    check(&Solve::default(), prepare, |found, expected, goal| {
        found.is_some() == expected.is_some() && found.iter().all(|model| is_witness(model, goal))
    });
}

#[test]
fn engines_agree_on_optima_and_give_optimal_points() {
    let prepare = |random: &mut Random| {
        let text = format!("({}) and {} <= e", question(random), pick(random, &["a", "a", "a + d^2", "a^2 - a", "-a"]));
        let mut goal = compile(&text);
        goal.seek(0..4);
        (text, goal)
    };
    check(&Optimise { bound: 4, direction: Direction::Least, is_monotone: true }, prepare, |found, expected, goal| {
        match (found, expected) {
            (Optimum::Infeasible, Optimum::Infeasible) | (Optimum::Unbounded, Optimum::Unbounded) => true,
            (Optimum::Approached(value), Optimum::Approached(other)) => value == other,
            (Optimum::Attained(value, point), Optimum::Attained(other, _)) => value == other && is_witness(point, goal),
            _ => false,
        }
    });
}

#[test]
fn engines_agree_on_eliminations() {
    let agree = |found: &Expr, expected: &Expr, _: &Goal| are_equivalent(found, expected);
    check(&Eliminate::Whole, with_free_variables, agree);
    check(&Eliminate::Residue, with_free_variables, agree);
}

#[test]
fn engines_agree_on_decompositions() {
    check(&Decompose, with_free_variables, |found: &Cad, expected, goal| {
        let set = found.formula(&Budget::unlimited()).unwrap();
        found.variables.len() == expected.variables.len() && are_equivalent(&set, &formula_of(goal))
    });
}

#[test]
fn engines_agree_on_the_number_of_components() {
    check(&CountComponents, with_free_variables, |found, expected, _| found == expected);
}
