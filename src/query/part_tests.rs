//! Joined parts against the single run, and against the formula itself.

use super::tests::{holds, random_formula, random_point};
use crate::api::{Decomposition, Formula, Interval, Method, Number, Options};
use crate::arith::Random;
use crate::error::{ErrorKind, Result};
use crate::poly::tests::cases;
use crate::testing::{are_equivalent, assert_describes, cell_at, ordered};

const METHODS: [Method; 3] = [Method::Local, Method::Sign, Method::Ec];

/// An empty end is infinite.
fn interval(low: &str, high: &str) -> Interval {
    let [low, high] = [low, high].map(|end| (!end.is_empty()).then(|| Number::parse(end).unwrap()));
    Interval { low, high }
}

fn parts_at(cuts: &[&str], formula: &Formula, allowance: Option<u64>, options: &Options) -> Result<Vec<Decomposition>> {
    let ends = [&[""], cuts, &[""]].concat();
    let mut pending: Vec<_> = ends.windows(2).map(|ends| (interval(ends[0], ends[1]), None)).collect();
    let mut parts = Vec::new();
    while let Some((interval, earlier)) = pending.pop() {
        let part = formula.decompose_part(&interval, allowance, earlier.as_ref(), options)?;
        let sent = Decomposition::load(&bytes(&part)[..], options)?;
        pending.extend(part.rest().into_iter().map(|interval| (interval, Some(sent.clone()))));
        parts.push(part);
    }
    Ok(parts)
}

/// The random formulas have most of their sections at these.
fn random_cuts(random: &mut Random) -> Vec<&'static str> {
    ["-2", "-1", "-1/2", "0", "1/3", "1", "2"].into_iter().filter(|_| random.below(2) == 0).collect()
}

fn bytes(cad: &Decomposition) -> Vec<u8> {
    let mut bytes = Vec::new();
    cad.save(&Options::default(), &mut bytes).unwrap();
    bytes
}

#[test]
fn joined_parts_have_the_true_set_of_the_single_run() {
    let mut split_again = 0;
    for mut random in cases(80) {
        let variables = 2 + random.below(2) as usize;
        let (text, cuts) = (random_formula(&mut random, variables), random_cuts(&mut random));
        let formula = Formula::parse(&text, &ordered(variables)).unwrap();
        for method in METHODS {
            let options = ordered(variables).method(method).use_ideals(random.below(4) == 0).clone();
            let single = match formula.decompose(&options) {
                Err(error) if error.kind() == ErrorKind::NotWellOriented => continue,
                outcome => outcome.unwrap(),
            };
            let parts = parts_at(&cuts, &formula, (random.below(2) == 0).then_some(1), &options).unwrap();
            split_again += parts.len() - cuts.len() - 1;
            let joined = Decomposition::join(&parts, &options).unwrap();
            assert_eq!(joined.solution_dimension(), single.solution_dimension(), "{text}");
            for _ in 0..30 {
                let (cell, mut point) = random_point(&joined.cad, &mut random);
                let truth = holds(&formula, &joined.cad.variables, &mut point);
                assert_eq!(joined.cad.tree.truth(cell), Some(truth), "{method:?} on {text}, cut at {cuts:?}");
            }
            let count = |cad: &Decomposition| cad.components(&options).unwrap().iter().len();
            assert_eq!(count(&joined), count(&single), "{method:?} on {text}, cut at {cuts:?}");
            if method != Method::Local {
                assert!(bytes(&joined) == bytes(&single), "{method:?} on {text}, cut at {cuts:?}");
            }
        }
    }
    assert!(split_again > 100);
}

#[test]
fn joined_parts_eliminate_quantifiers() {
    for mut random in cases(60) {
        let text = format!("{} c: {}", ["exists", "forall"][random.below(2) as usize], random_formula(&mut random, 3));
        let options = ordered(3);
        let formula = Formula::parse(&text, &options).unwrap();
        let parts = parts_at(&random_cuts(&mut random), &formula, Some(1), &options).unwrap();
        let answer = Decomposition::join(&parts, &options).unwrap().to_formula(&options).unwrap();
        assert!(are_equivalent(&answer.expr, &formula.eliminate(&options).unwrap().expr), "{text}");
    }
}

#[test]
fn a_part_is_false_outside_its_interval() {
    let text = "a^2 + b^2 <= 4 and a b != 1";
    for method in METHODS {
        for (low, high) in [("-2", "1"), ("0", "2"), ("1/3", "1/2"), ("5", "6")] {
            let options = ordered(2).method(method).clone();
            let part =
                Formula::parse(text, &options).unwrap().decompose_part(&interval(low, high), None, None, &options);
            assert_describes(&part.unwrap().cad, &format!("{text} and {low} <= a < {high}"));
        }
    }
}

#[test]
fn a_cut_stays_where_a_wall_jumps() {
    // Left of 0, at 0 and right of it, the set is the lowest root of this polynomial.
    let (text, options) = ("b = root(a b^3 + b - 1, b, 1)", ordered(2));
    let parts = parts_at(&["0"], &Formula::parse(text, &options).unwrap(), None, &options).unwrap();
    let joined = Decomposition::join(&parts, &options).unwrap();
    assert_eq!(joined.cad.tree.cell_dimension(cell_at(&joined.cad, &[0])), 0);
}

#[test]
fn a_part_spares_later_ones_its_projections() {
    let options = ordered(3).method(Method::Sign).clone();
    let formula = Formula::parse("a^2 + b^2 + c^2 < 4 and a b c > 1 and c < a + b", &options).unwrap();
    let first = formula.decompose_part(&interval("", ""), Some(1), None, &options).unwrap();
    let sent = Decomposition::load(&bytes(&first)[..], &options).unwrap();
    assert!(bytes(&sent) == bytes(&first));
    let next = |reuse| formula.decompose_part(&first.rest()[0], None, reuse, &options).unwrap();
    assert!(next(None).cad.store.derivation_work() > 0);
    for earlier in [&first, &sent] {
        assert_eq!(next(Some(earlier)).cad.store.derivation_work(), 0);
        assert!(bytes(&next(Some(earlier))) == bytes(&next(None)));
    }
    let other =
        Formula::parse("a > b c", &options).unwrap().decompose_part(&interval("", ""), None, Some(&first), &options);
    assert!(other.err().unwrap().to_string().contains("not a part of this problem"));
}

#[test]
fn parts_do_not_depend_on_threads() {
    let formula = Formula::parse("a^2 + b^2 + c^2 < 4 and a b c > 1 and c < a + b", &ordered(3)).unwrap();
    for allowance in [None, Some(100_000)] {
        let all_bytes = |threads| {
            let parts = parts_at(&["0"], &formula, allowance, ordered(3).threads(threads)).unwrap();
            parts.iter().map(bytes).collect::<Vec<_>>()
        };
        assert!(all_bytes(1) == all_bytes(4));
    }
}

#[test]
fn parts_that_do_not_fit_are_refused() {
    let part = |text: &str, low, high, options: &Options| {
        Formula::parse(text, options).unwrap().decompose_part(&interval(low, high), None, None, options)
    };
    let own = |low, high| part("a b > 1", low, high, &ordered(2)).unwrap();
    let upper = |text, options: &Options| part(text, "0", "", options).unwrap();
    let whole = Decomposition::join(&[own("", "")], &ordered(2)).unwrap();
    let reversed = Options::default().order(vec![vec!["b".into()], vec!["a".into()]]).clone();
    for (parts, words) in [
        (vec![], "at least one"),
        (vec![own("", "0")], "gap from 0 to inf"),
        (vec![own("0", "")], "gap from -inf to 0"),
        (vec![own("1/2", ""), own("", "0")], "gap from 0 to 1/2"),
        (vec![own("", "1"), own("0", "")], "parts 1 and 2 overlap"),
        (vec![own("", "0"), own("0", ""), own("", "0")], "parts 1 and 3 overlap"),
        (vec![own("", "0"), whole], "decomposition 2 is not a part"),
        (vec![own("", "0"), upper("a b >= 1", &ordered(2))], "different problems"),
        (vec![own("", "0"), upper("a b > 2", &ordered(2))], "different problems"),
        (vec![own("", "0"), upper("a c > 1", &Options::default())], "different problems"),
        (
            vec![own("", "0"), upper("a b > 1", ordered(2).constraint("b").assume_constraints(true))],
            "different problems",
        ),
        (vec![own("", "0"), upper("a b > 1", ordered(2).method(Method::Sign))], "different methods"),
        (vec![own("", "0"), upper("a b > 1", &reversed)], "different variable orders"),
    ] {
        let message = Decomposition::join(&parts, &Options::default()).err().unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
    for (text, low, high, words) in [
        ("a > 0", "1", "1", "empty"),
        ("a > 0", "sqrt(2)", "", "rational"),
        ("exists a: a > 0", "", "", "no free variable"),
    ] {
        assert!(part(text, low, high, &Options::default()).err().unwrap().to_string().contains(words));
    }
}
