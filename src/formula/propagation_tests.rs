//! Intervals against exact arithmetic at their ends, and propagation against the decomposition.

use num_bigint::BigInt;

use super::Signs;
use super::interval::Interval;
use crate::arith::Random;
use crate::budget::Budget;
use crate::poly::tests::cases;
use crate::testing::{are_equivalent, compile, parse, pick};

fn holds(interval: &Interval, value: &BigInt) -> bool {
    interval.add(&Interval::integer(&-value)).signs().contains(0)
}

/// An interval with open, closed or infinite ends, and a member that is often one of them.
fn with_member(random: &mut Random) -> (Interval, BigInt) {
    let size = [2, 2, 5, 1 << 40][random.below(4) as usize];
    let (member, mut interval) = (BigInt::from(random.within(size)), Interval::ALL);
    for (side, weak, strict) in [(-1, Signs::AT_LEAST, Signs::GREATER), (1, Signs::AT_MOST, Signs::LESS)] {
        let gap = random.below(4) as i64;
        let signs = if gap > 0 && random.below(2) == 0 { strict } else { weak };
        if gap < 3 {
            interval.narrow(Interval::of_signs(signs).add(&Interval::integer(&(&member + side * gap))));
        }
    }
    (interval, member)
}

#[test]
fn each_operation_on_intervals_holds_that_on_their_members() {
    for mut random in cases(3000) {
        let ((left, x), (right, y)) = (with_member(&mut random), with_member(&mut random));
        let exponent = 1 + random.below(5) as u32;
        assert!(holds(&left.add(&right), &(&x + &y)) && holds(&left.mul(&right), &(&x * &y)), "{left:?} {right:?}");
        assert!(holds(&left.power(exponent), &x.pow(exponent)), "{left:?}^{exponent}");
        assert!(holds(&Interval::integer(&(&x * &y)).divided(&right), &x), "{x} {right:?}");
        assert!(holds(&Interval::integer(&x.pow(exponent)).root(exponent, left.signs()), &x), "{x}^{exponent}");
        assert!(holds(&left.power(exponent).root(exponent, left.signs()), &x), "{left:?}^{exponent}");
    }
}

fn propagated(text: &str) -> super::Expr {
    let mut circuit = compile(text).circuit;
    circuit.propagate(&Budget::unlimited()).unwrap();
    circuit.to_expr().unwrap()
}

#[test]
fn propagation_keeps_the_meaning() {
    let mut refuted = 0;
    for mut random in cases(400) {
        let [p, q, r, s, t, u] = [0; 6].map(|_| {
            let poly = pick(&mut random, &["a", "b", "a^2", "a b", "a^2 + b^2", "a^3 - b", "2 a b^2", "a + 3b"]);
            let relation = pick(&mut random, &["=", "!=", "<", "<=", "<=", ">", ">=", ">="]);
            format!("{poly} {relation} {}", pick(&mut random, &["0", "1", "1", "-1", "2"]))
        });
        let text = format!("{} ({p} and {q} and {r} and ({s} or {t} and {u}))", pick(&mut random, &["", "not"]));
        let narrowed = propagated(&text);
        assert!(are_equivalent(&narrowed, &parse(&text)), "{text}");
        refuted += usize::from(narrowed.as_constant().is_some());
    }
    assert!(refuted > 50);
}

#[test]
fn propagation_tells_open_bounds_from_closed_ones() {
    for (text, truth) in [
        ("a^2 + b^2 + c^2 < 1 and a b c >= 1", Some(false)),
        ("a^2 <= 1 and b^2 <= 1 and a b > 1", Some(false)),
        ("a^2 <= 1 and b^2 <= 1 and a b >= 1", None),
        ("a^2 + b^2 >= 4 or a b < 5", Some(true)),
        ("a > 2 and a b = 1 and b >= 1 or c^4 + d^2 <= 1 and c d^3 > 1", Some(false)),
    ] {
        assert_eq!(propagated(text).as_constant(), truth, "{text}");
    }
}
