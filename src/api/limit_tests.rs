//! Whatever the shape and size of a problem, little happens between two looks at the limits.

use super::{Formula, Options, Syntax};
use crate::budget::intervals::longest_during;
use crate::error::{ErrorKind, Result};
use crate::poly::tests::cases;

const MEMORY_LIMIT: usize = 30 << 20;
const WORK_LIMIT: u64 = 40_000_000;
/// A table may double at once, so a stretch may take a part of what the call is allowed to hold.
const MOST_BYTES: u64 = MEMORY_LIMIT as u64 / 2;
const MOST_WORK: u64 = 20_000_000;

/// Each has a piece that is repeated, what stands between the pieces, the whole around them, and the most pieces.
const SHAPES: [(&str, &str, &str, u64); 16] = [
    ("1/x{i}", " + ", "{} > 0", 600),
    ("x{i}/x{next}", " + ", "{} > 1", 400),
    ("x{i}", "*", "{} > 0", 16_000),
    ("x{i}", "*", "{} > 1", 16_000),
    ("x{i}^2", "*", "exists x0: {} = x0 + 2", 4000),
    ("x{i}^2", " + ", "{} < 1", 16_000),
    ("x{i}*x{next}", " + ", "({})*(x0 + x1) > 0", 4000),
    ("(x{i} + 1)", "*", "{} > 2", 16),
    ("abs(x{i})", " + ", "{} < 1", 400),
    ("sqrt(x + {i})", " + ", "{} < y", 200),
    ("x{i} < x{next}", " and ", "{}", 8000),
    ("x{i}^2 = x{next}", " and ", "forall x0: {}", 4000),
    ("x^2 + {i} y = z", " or ", "exists z: {}", 8000),
    ("x^{i}00", " + ", "{} < 2", 999),
    ("x{i}^9999", " + ", "{} = 2", 100),
    ("exists x{i}: x{i}*x{next} > 1", " and ", "{}", 3000),
];

type Job = fn(&Formula, &Options) -> Result<()>;

const JOBS: [Job; 5] = [
    |formula, options| formula.solve(options).map(drop),
    |formula, options| formula.eliminate(options)?.to_text(Syntax::SmtLib, options).map(drop),
    |formula, options| formula.reduce(options).map(drop),
    |formula, options| formula.decompose(options)?.components(options).map(drop),
    |formula, options| formula.minimize("x0 x1", options).map(drop),
];

#[test]
fn little_is_allocated_or_done_between_two_looks_at_the_limits() {
    let mut options = Options::default();
    options.memory_limit(Some(MEMORY_LIMIT)).work_limit(Some(WORK_LIMIT));
    for (number, mut random) in cases(3 * SHAPES.len() as u64).enumerate() {
        let (piece, between, whole, most) = SHAPES[number % SHAPES.len()];
        let (count, job) = (2 + (most >> random.below(4)), random.below(JOBS.len() as u64) as usize);
        let piece = |i: u64| piece.replace("{i}", &i.to_string()).replace("{next}", &(i + 1).to_string());
        let text = whole.replace("{}", &(0..count).map(piece).collect::<Vec<_>>().join(between));
        let case = format!("job {job} on {count} pieces like {} in {whole}", piece(1));
        let longest = longest_during(|| {
            if let Err(error) = Formula::parse(&text, &options).and_then(|formula| JOBS[job](&formula, &options)) {
                assert!(error.kind() == ErrorKind::Limit || error.resource().is_some(), "{case}: {error}");
            }
        });
        assert!(longest.bytes < MOST_BYTES && longest.work < MOST_WORK, "{case}: {longest:?}");
    }
}

#[test]
fn a_sample_to_a_million_bits_looks_at_the_limits_at_each_product() {
    let mut options = Options::default();
    let formula = Formula::parse("x^40 + 3 x^17 = x + 5 and y^9 + x y = 2", &options).unwrap();
    let decomposition = formula.decompose(&options).unwrap();
    let cell = decomposition.true_cells().next().unwrap();
    options.work_limit(Some(10 * WORK_LIMIT));
    let longest = longest_during(|| {
        assert_eq!(cell.sample(1).unwrap().interval(1 << 20, &options).unwrap_err().kind(), ErrorKind::Limit);
    });
    assert!(longest.work < MOST_WORK, "{longest:?}");
}
