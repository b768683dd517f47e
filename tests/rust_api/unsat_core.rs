//! Minimal unsatisfiable subsets, against decompositions of their conjunctions.

use eccad::{ErrorKind, Formula, Options, unsat_core};

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % end
    }

    fn pick(&mut self, items: &[&'static str]) -> &'static str {
        items[self.below(items.len())]
    }

    fn atom(&mut self) -> String {
        let terms = ["x", "y", "z", "2 x", "-y", "x y", "x^2", "y^2", "-z"];
        let (first, second) = (self.pick(&terms), self.pick(&terms));
        let relation = self.pick(&["<", ">", "<", ">", "<=", ">=", "=", "!="]);
        format!("{first} + ({second}) {relation} {}", self.pick(&["-2", "-1", "0", "1", "2"]))
    }

    fn formula(&mut self) -> String {
        match self.below(8) {
            0 => format!("({} or {})", self.atom(), self.atom()),
            1 => format!("(exists z: {} and z^2 < 2)", self.atom()),
            _ => self.atom(),
        }
    }
}

fn parse(text: &str) -> Formula {
    Formula::parse(text, &Options::default()).unwrap()
}

fn has_a_true_cell<'a>(texts: impl Iterator<Item = &'a String>) -> bool {
    let conjunction = texts.fold(String::from("true"), |all, text| format!("{all} and {text}"));
    parse(&conjunction).decompose(&Options::default()).unwrap().solution_dimension().is_some()
}

#[test]
fn a_core_is_unsatisfiable_and_needs_each_member() {
    let scale = std::env::var("ECCAD_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mut satisfiable, mut large) = (0, 0);
    for mut random in (0..100 * scale).map(Random) {
        let texts: Vec<String> = (0..3 + random.below(8)).map(|_| random.formula()).collect();
        let formulas: Vec<Formula> = texts.iter().map(|text| parse(text)).collect();
        let answer = unsat_core(&formulas, &Options::default()).unwrap();
        assert_eq!(unsat_core(&formulas, Options::default().threads(2)).unwrap(), answer);
        let Some(core) = answer else {
            assert!(has_a_true_cell(texts.iter()), "{texts:?}");
            satisfiable += 1;
            continue;
        };
        assert!(core.is_sorted() && !has_a_true_cell(core.iter().map(|&index| &texts[index])), "{texts:?}");
        for left_out in &core {
            let rest = core.iter().filter(|&index| index != left_out);
            assert!(has_a_true_cell(rest.map(|&index| &texts[index])), "{texts:?}");
        }
        large += usize::from(core.len() > 2);
    }
    assert!(satisfiable > 10 && large > 10, "{satisfiable} {large}");
}

#[test]
fn the_order_speaks_of_all_the_formulas() {
    let (formulas, mut options) = (["x > 1", "y > 1", "x y < 1"].map(parse), Options::default());
    options.order(vec![vec!["y".into()], vec!["x".into()]]);
    assert_eq!(unsat_core(&formulas, &options).unwrap(), Some(vec![0, 1, 2]));
    options.order(vec![vec!["x".into()]]);
    assert_eq!(unsat_core(&formulas, &options).unwrap_err().kind(), ErrorKind::BadInput);
}
