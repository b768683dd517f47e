//! Each cheap method against the decomposition, on formulas whose coefficients can vanish.

use super::context::Context;
use super::factored::Algebra;
use super::{Cases, Elimination, Reach};
use crate::arith::Random;
use crate::budget::Budget;
use crate::formula::{Expr, Goal};
use crate::poly::Store;
use crate::poly::tests::cases;
use crate::query::eliminate;
use crate::scheduler::Try;
use crate::testing::{are_equivalent, compile, is_satisfiable, parse, pick};

fn coefficient(random: &mut Random) -> &'static str {
    pick(random, &["0", "0", "1", "1", "-1", "2", "a", "a", "b", "-b", "(a - 1)", "(a + b)"])
}

fn atom(random: &mut Random, monomials: &[&str]) -> String {
    let terms: Vec<String> = monomials.iter().map(|monomial| format!("{} * {monomial}", coefficient(random))).collect();
    format!("{} {} 0", terms.join(" + "), pick(random, &["=", "=", "!=", "<", "<=", ">", ">="]))
}

fn body(random: &mut Random, monomials: &[&str]) -> String {
    let [p, q, r] = [0; 3].map(|_| atom(random, monomials));
    match random.below(4) {
        0 => format!("{p} and ({q} or {r})"),
        1 => format!("{p} and {q} and {r}"),
        _ => format!("{p} and {q}"),
    }
}

fn eliminated(goal: &Goal, budget: &Budget) -> Option<Expr> {
    let decompose = |rest: &Expr, budget: &Budget| eliminate(rest, &vec![0; goal.roles().len()], budget);
    Elimination::new(Reach::All).run(goal, &decompose, budget).unwrap()
}

/// Tells whether the steps needed no decomposition.
fn check_elimination(question: &str) -> bool {
    let (goal, budget) = (compile(question), Budget::unlimited());
    let give_up = |_: &Expr, _: &Budget| Err(crate::error::Error::input("no fallback"));
    let is_by_steps = matches!(Elimination::new(Reach::All).run(&goal, &give_up, &budget), Ok(Some(_)));
    let answer = eliminated(&goal, &budget);
    assert!(answer.is_none_or(|answer| are_equivalent(&answer, &parse(question))), "{question}");
    is_by_steps
}

#[test]
fn simplifying_keeps_the_meaning_under_assumptions() {
    for mut random in cases(300) {
        let (store, budget) = (Store::default(), Budget::unlimited());
        let mut simple = || {
            let poly = pick(
                &mut random,
                &[
                    "a",
                    "a",
                    "b",
                    "a - 1",
                    "2a - 1",
                    "a b",
                    "a^2 b",
                    "a^2 + b^2",
                    "a + b",
                    "a b + a^2",
                    "a + b - 1",
                    "(a - 1) b",
                    "a^2 - 2",
                    "a^3 - 3a + 1",
                ],
            );
            format!("{poly} {} 0", pick(&mut random, &["=", "!=", "<", "<=", ">", ">="]))
        };
        let [assumed, p, q, r, s, t, u] = [0; 7].map(|_| simple());
        let text = format!("{p} and {q} and ({r} or {s} or {t} and {u}) or {r} and {t}");
        let algebra = Algebra { store: &store, budget: &budget };
        let [assumption, formula] =
            [&assumed, &text].map(|text| algebra.read(&compile(text).circuit, &[0, 1]).unwrap().unwrap());
        let conjuncts = assumption.operands(crate::formula::Connective::And);
        let short = Context::new(algebra).under(conjuncts, |context| context.shorten(&formula)).unwrap();
        let [before, after] =
            [parse(&text), algebra.write(&short, &[0, 1]).unwrap()].map(|own| own.and(&parse(&assumed)).unwrap());
        assert!(are_equivalent(&before, &after), "{text} under {assumed}");
    }
}

#[test]
fn simplifying_drops_what_signs_and_bounds_imply() {
    for (text, atoms) in [
        ("a > 1 and a > 0 and (a b > 0 or a < 1/2)", 2),
        ("a = 0 and a b + c > 1 and c > 0", 2),
        ("a > 0 and b > 0 and a b + a^2 + c^2 > 0", 2),
        ("a > 0 and b > 0 or a > 0 and c > 0", 3),
        ("a^2 + b^2 <= 0 and a + b != 0", 0),
        ("a^2 = 2 and a > 0 and (a^3 < 2 or b > 0)", 3),
    ] {
        let (store, budget) = (Store::default(), Budget::unlimited());
        let algebra = Algebra { store: &store, budget: &budget };
        let formula = algebra.read(&compile(text).circuit, &[0, 1, 2]).unwrap().unwrap();
        assert_eq!(Context::new(algebra).shorten(&formula).unwrap().atoms().count(), atoms, "{text}");
    }
}

#[test]
fn linear_variables_need_no_decomposition() {
    for mut random in cases(100) {
        let quantifiers =
            pick(&mut random, &["exists c, d", "forall c, d", "forall c: exists d", "exists c: forall d"]);
        assert!(check_elimination(&format!("{quantifiers}: {}", body(&mut random, &["c", "d", "1"]))));
    }
}

#[test]
fn a_quadratic_variable_needs_no_decomposition() {
    for mut random in cases(150) {
        let quantifier = pick(&mut random, &["exists", "exists", "forall"]);
        assert!(check_elimination(&format!("{quantifier} c: {}", body(&mut random, &["c^2", "c", "1"]))));
    }
}

#[test]
fn powers_of_a_variable_are_shifted() {
    for mut random in cases(60) {
        let monomials = [&["c^4", "c^2", "1"][..], &["c^6", "c^3", "1"]][random.below(2) as usize];
        let zero_test = pick(&mut random, &["c != 0", "true", "c < 0", "c >= 0"]);
        check_elimination(&format!(
            "exists c: {zero_test} and {} and {}",
            atom(&mut random, monomials),
            atom(&mut random, &monomials[1..])
        ));
    }
    assert!(check_elimination("exists c: c^8 + a c^4 + b < 0 and c^4 > a"));
}

#[test]
fn roots_of_higher_degree_are_counted() {
    let mut counted = 0;
    for mut random in cases(80) {
        let monomials =
            [&["c^3", "c^2", "c", "1"][..], &["c^4", "c^2", "c", "1"], &["c^5", "c", "1"]][random.below(3) as usize];
        let other = if random.below(2) == 0 { atom(&mut random, &["c", "1"]) } else { "true".into() };
        counted += usize::from(check_elimination(&format!("exists c: {} and {other}", atom(&mut random, monomials))));
    }
    assert!(counted > 40);
    assert!(check_elimination("forall c: c^4 + a c^2 + b c + 1 > 0"));
    assert!(check_elimination("exists c: c^3 + a c + b = 0 and c^3 + b c^2 = 1"));
}

#[test]
fn a_strict_inequality_of_higher_degree_tells_touching_from_crossing() {
    for question in [
        "forall c: c^4 + a c^2 + b >= 0 or c = 1",
        "forall c: (a - 1) c^4 + (a - 1) c^3 + b c^2 + c + 1 >= 0",
        "exists c: c^4 + a c^3 + b c^2 + c < 0",
        "exists c: c^3 + a c + b > 0 and c < a",
    ] {
        assert!(check_elimination(question), "{question}");
    }
}

#[test]
fn a_quadratic_equation_with_one_other_atom_is_solved_for_both_roots_at_once() {
    for mut random in cases(100) {
        let [x, y, z] = [0; 3].map(|_| coefficient(&mut random));
        let (other, beside) = (atom(&mut random, &["c^2", "c", "1"]), pick(&mut random, &["", "or a > b"]));
        assert!(check_elimination(&format!("exists c: {x} * c^2 + {y} * c + {z} = 0 and ({other} {beside})")));
    }
}

#[test]
fn radicals_are_reduced_by_each_other_and_shifted_under_a_sign() {
    for mut random in cases(40) {
        let [own, other] = [0; 2].map(|_| pick(&mut random, &["<", "<=", ">", ">=", "!="]));
        let last = atom(&mut random, &["c^2 d^2", "d^2", "1"]);
        check_elimination(&format!("exists c, d: c {own} 0 and d {other} 0 and c^2 = a and d^2 + c^2 = b and {last}"));
    }
}

#[test]
fn a_variable_of_very_high_degree_is_left_to_the_decomposition() {
    let (goal, budget) = (compile("exists d: d > c and a d^5000 + b d != 1"), Budget::unlimited());
    assert!(eliminated(&goal, &budget).is_none());
}

#[test]
fn the_decomposition_takes_the_parts_that_are_left() {
    assert!(!check_elimination("exists c, d, e: a e = 1 and e > b and c^3 + d^3 + c d = a and c^4 + d^4 + c < 1"));
}

#[test]
fn searching_cases_agrees_with_the_decomposition_and_guides_to_a_witness() {
    let mut searched = 0;
    for mut random in cases(150) {
        let text = format!("{} and {}", body(&mut random, &["c", "d", "1"]), body(&mut random, &["c^2", "c", "1"]));
        let decide = |expr: &Expr, _: &Budget| Ok(is_satisfiable(expr).then(Vec::new));
        let Try::Done(route) =
            Cases::new(Reach::Quadratic).search(&compile(&text), &decide, &Budget::unlimited()).unwrap()
        else {
            continue;
        };
        assert_eq!(route.is_some(), is_satisfiable(&parse(&text)), "{text}");
        if let Some(route) = route {
            assert!(is_satisfiable(&route.guide), "{text}");
            assert!(!is_satisfiable(&route.guide.and(&parse(&text).negation().unwrap()).unwrap()), "{text}");
        }
        searched += 1;
    }
    assert!(searched > 100);
}
