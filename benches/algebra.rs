//! Times the algebra on tasks that `compare.py` sends, one JSON line each, and prints the seconds for each.
//!
//! The algebra is private to the library, so its modules are compiled in here.
#![allow(unused, missing_docs)]

#[path = "../src/arith/mod.rs"]
mod arith;
#[path = "../src/budget/mod.rs"]
mod budget;
#[path = "../src/error.rs"]
mod error;
#[path = "../src/limits.rs"]
mod limits;
#[path = "../src/poly/mod.rs"]
mod poly;
#[path = "../src/real/mod.rs"]
mod real;

/// Cargo compiles a benchmark with the helpers of those modules' tests, which name this. It runs none of them.
mod testing {
    pub fn sparse(_: &str) -> crate::poly::Sparse {
        unreachable!("only tests read polynomials from text")
    }
}

use std::hint::black_box;
use std::time::{Duration, Instant};

use budget::Budget;
use poly::{Poly, Store};
use serde_json::Value;

/// From `[[exponents, "coefficient"], ...]`, lowest variable first.
fn read(terms: &Value) -> Poly {
    let term = |term: &Value| {
        let exponents = term[0].as_array().unwrap().iter().map(|exponent| exponent.as_u64().unwrap() as u32);
        let powers = exponents
            .enumerate()
            .rev()
            .filter(|power| power.1 > 0)
            .map(|(variable, exponent)| (variable as u32, exponent));
        (powers.collect(), term[1].as_str().unwrap().parse().unwrap())
    };
    Poly::from_terms(terms.as_array().unwrap().iter().map(term).collect(), &Budget::unlimited()).unwrap()
}

/// The best of as many runs as fit in a short time.
fn time<T>(mut job: impl FnMut() -> error::Result<T>) -> f64 {
    let (start, mut best) = (Instant::now(), Duration::MAX);
    while start.elapsed() < Duration::from_millis(5) || best == Duration::MAX {
        let run = Instant::now();
        black_box(job().ok().unwrap());
        best = best.min(run.elapsed());
    }
    best.as_secs_f64()
}

fn main() {
    // Cargo also runs this with no tasks, as a test.
    let Some(path) = std::env::var_os("ECCAD_ALGEBRA_TASKS") else { return };
    let budget = Budget::unlimited();
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let task: Value = serde_json::from_str(line).unwrap();
        let (f, g) = (read(&task[1]), read(&task[2]));
        let seconds = match task[0].as_str().unwrap() {
            "resultant" => time(|| poly::subresultant(&f, &g, 0, &budget)),
            "gcd" => time(|| poly::gcd(&f, &g, &budget)),
            "factorisation" => time(|| poly::factor(&f, &budget)),
            _ => {
                let store = Store::default();
                let id = store.intern(f);
                time(|| real::Point::new(&store).fibre(id, &budget))
            }
        };
        println!("{seconds}");
    }
}
