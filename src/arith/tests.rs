use num_bigint::BigInt;
use num_integer::Integer;

use super::*;
use crate::budget::Budget;
use crate::poly::tests::{cases, random_integer};

#[test]
fn lehmer_gcd_agrees_with_binary_gcd() {
    for mut random in cases(300) {
        let [a, b, common] = [0; 3].map(|_| random_integer(&mut random, 600));
        let (a, b) = (a * &common, b * common);
        assert_eq!(integer::gcd(&a, &b, &Budget::unlimited()).unwrap(), a.gcd(&b));
    }
}

#[test]
fn remaindering_recovers_integers() {
    let budget = Budget::unlimited();
    for mut random in cases(10) {
        let integers: Vec<BigInt> = (0..20).map(|_| random_integer(&mut random, 2200)).collect();
        let mut crt = Crt::default();
        for field in large_fields().take(40) {
            crt.push(field, integers.iter().map(|value| field.image(value)).collect(), &budget).unwrap();
        }
        assert!(crt.has_settled());
        assert_eq!(crt.integers(&budget).unwrap(), integers);
        let norm: BigInt = integers.iter().map(num_traits::Signed::abs).sum();
        assert!((norm.bits()..norm.bits() + 70).contains(&crt.norm_bits()));
    }
}

#[test]
fn small_fields_are_the_odd_primes() {
    let by_division = (3..5000u64).filter(|&n| (2..n).all(|d| n % d != 0));
    assert!(small_fields().map(|field| field.prime).take_while(|&p| p < 5000).eq(by_division));
}

/// Runs random operations on balls and on fractions, and checks that each ball holds its fraction.
fn encloses<B: Ball>(precision: u64, bits: u64, exact: impl Fn(B::End) -> Option<Dyadic>) {
    let budget = Budget::unlimited();
    for mut random in cases(300) {
        let start = |value: BigInt| (B::integer(&value, precision), Rational::from(value));
        let mut values: Vec<_> = (0..3).map(|_| start(random_integer(&mut random, bits))).collect();
        for _ in 0..10 {
            let [(a, x), (b, y)] = [0; 2].map(|_| &values[random.below(values.len() as u64) as usize]);
            let (cross, below) = (&x.numerator * &y.denominator, &x.denominator * &y.denominator);
            let (ball, above, below) = match (random.below(4), a.inverse()) {
                (0, _) => (a.add(b), cross + &y.numerator * &x.denominator, below),
                (1, _) => (a.sub(b), cross - &y.numerator * &x.denominator, below),
                (2, Some(inverse)) => (inverse, x.denominator.clone(), x.numerator.clone()),
                _ => (a.mul(b), &x.numerator * &y.numerator, below),
            };
            let (value, (low, high)) = (Rational::new(&above, &below, &budget).unwrap(), ball.ends());
            assert!(ball.sign().is_none_or(|sign| sign == integer::sign(&value.numerator)));
            assert!(exact(low.clone()).is_none_or(|low| Rational::from(&low) <= value));
            assert!(exact(high.clone()).is_none_or(|high| Rational::from(&high) >= value));
            values.push((if random.below(4) == 0 { B::between(&low, &high, precision) } else { ball }, value));
        }
    }
}

#[test]
fn balls_hold_the_exact_result() {
    encloses::<Float>(53, 200, |end| end.is_finite().then(|| Dyadic::from_f64(end)));
    encloses::<Big>(64, 100, Some);
    encloses::<Big>(256, 400, Some);
}

#[test]
fn the_simplest_dyadic_is_the_first_in_a_search_by_denominator() {
    for mut random in cases(500) {
        let low = Dyadic::new(random.within(300), random.within(3) - 4);
        let high = &low + &Dyadic::new(random.below(40), -6);
        let mut grid = (0..9).flat_map(|e| (0..400).flat_map(move |n| [Dyadic::new(n, -e), Dyadic::new(-n, -e)]));
        assert_eq!(Some(Dyadic::simplest(Some(&low), Some(&high))), grid.find(|x| low <= *x && *x <= high));
    }
}

#[test]
fn mantissas_agree_with_integers() {
    use super::mantissa::Mantissa;
    for mut random in cases(2000) {
        let bits = [70, 300, 9000][random.below(3) as usize];
        let ([a, b], shift) = ([0; 2].map(|_| random_integer(&mut random, bits)), random.below(200));
        let (x, y, power) = (Mantissa::of(&a, 0), Mantissa::of(&b, 0), BigInt::from(1) << shift);
        assert_eq!(x.mul(&y).to_integer(), &a * &b);
        assert_eq!(x.clone().add(&y).to_integer(), &a + &b);
        assert_eq!(x.clone().add(&x.negated()).bits(), 0);
        assert_eq!(x.shifted(shift as i64).to_integer(), &a * &power);
        assert_eq!(x.shifted(-(shift as i64)).bits(), (&a / &power).bits());
        assert_eq!(Mantissa::of(&a, shift).to_integer(), &a / &power);
        assert_eq!(x.leading_bits(), integer::leading_bits(a.magnitude(), 31));
    }
}

#[test]
fn lanes_agree_with_integers() {
    for (mut random, lanes) in cases(20).zip(lanes::batches()) {
        let [a, b] = [0; 2].map(|_| (0..700).map(|_| random_integer(&mut random, 90)).collect::<Vec<_>>());
        let images = |values: &[BigInt]| values.iter().map(|value| lanes.image(value)).collect::<Vec<_>>();
        let sum: BigInt = a.iter().zip(&b).map(|(x, y)| x * y).sum();
        let dot = lanes.dot(&images(&a), &images(&b));
        assert_eq!(lanes.mul(dot, lanes.inverse(dot)), lanes.one);
        for (lane, field) in lanes.fields.iter().enumerate() {
            let [a, mut b] = [&a, &b].map(|values| values.iter().map(|value| field.image(value)).collect::<Vec<_>>());
            assert_eq!(lanes.element(dot, lane), field.image(&sum));
            assert_eq!(field.dot(&a, &b), field.image(&sum));
            b.reverse();
            assert_eq!(field.dot_reversed(&a, &b), field.image(&sum));
        }
    }
}

#[test]
fn fractions_are_recovered_once_the_primes_suffice() {
    let budget = Budget::unlimited();
    for mut random in cases(30) {
        let denominator = (BigInt::from(random.word() | 1 << 63) << 200) + 1;
        let numerators: Vec<BigInt> = (0..8).map(|_| random_integer(&mut random, 300)).chain([1.into()]).collect();
        let mut crt = Crt::default();
        for field in large_fields().take(11) {
            assert!(crt.len() != 4 || crt.fractions(0..9, &budget).unwrap().is_none());
            let inverse = field.inverse(field.image(&denominator));
            crt.push(field, numerators.iter().map(|n| field.mul(field.image(n), inverse)).collect(), &budget).unwrap();
        }
        let found = crt.fractions(0..9, &budget).unwrap().unwrap();
        assert_eq!((found.numerators, found.denominator), (numerators, denominator));
    }
}
