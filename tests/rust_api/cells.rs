//! Cells, bounds, samples and witnesses as data, through the public Rust interface.

use std::cmp::Ordering;

use eccad::{
    Bounds, Cell, Coordinate, Decomposition, ErrorKind, Formula, Integer, Method, Number, Options, Syntax, Witness,
};

fn decompose(text: &str, order: &[&str]) -> Decomposition {
    let mut options = Options::default();
    options.method(Method::Sign).order(order.iter().map(|&name| vec![name.into()]).collect());
    Formula::parse(text, &options).unwrap().decompose(&options).unwrap()
}

fn solve(text: &str) -> Witness {
    let options = Options::default();
    Formula::parse(text, &options).unwrap().solve(&options).unwrap().unwrap()
}

fn text(number: &Number) -> String {
    number.to_text(Syntax::Infix, &Options::default()).unwrap()
}

fn interval(coordinate: Coordinate, bits: u32) -> [String; 2] {
    let (low, high) = coordinate.interval(bits, &Options::default()).unwrap();
    [text(&low), text(&high)]
}

fn leaves<'a>(cell: Cell<'a>, found: &mut Vec<Cell<'a>>) {
    if cell.children().len() == 0 {
        found.push(cell);
    }
    for child in cell.children() {
        assert_eq!(child.parent(), Some(cell));
        leaves(child, found);
    }
}

#[test]
fn every_way_to_the_cells_gives_the_same_ones() {
    for formula in ["x^3 - 3 x = y^3 - 2 y and x y != 1 or x^2 + y^2 = 3", "x^2 + y^2 <= 0", "x y > 1", "x^2 < -y^2"] {
        let (decomposition, mut found) = (decompose(formula, &["x", "y"]), Vec::new());
        leaves(decomposition.root(), &mut found);
        assert_eq!(found, decomposition.cells().collect::<Vec<_>>());
        found.retain(|cell| cell.truth() == Some(true));
        assert_eq!(found, decomposition.true_cells().collect::<Vec<_>>());
        assert_eq!(found.len(), decomposition.true_count());
        assert_eq!(found.iter().map(Cell::dimension).max(), decomposition.solution_dimension());
    }
}

#[test]
fn a_cell_gives_its_bounds_and_sample() {
    let (decomposition, options) = (decompose("x^2 + 2^64 y^2 = 2 and y > 0", &["x", "y"]), Options::default());
    let cell = decomposition.true_cells().next().unwrap();
    assert_eq!((cell.index(), cell.dimension(), cell.level_count()), (vec![3, 6], 1, 2));
    let Bounds::Sector(Some(left), Some(right)) = cell.bounds(0).unwrap() else { panic!("no bounded sector") };
    assert_eq!((left.index(), right.index()), (1, 2));
    assert_eq!(left.polynomial().to_text(Syntax::Infix, &options).unwrap(), "x^2 - 2");

    let Bounds::Section(section) = cell.bounds(1).unwrap() else { panic!("no section") };
    let poly = section.polynomial();
    let terms: Vec<_> =
        poly.terms().map(|term| (term.coefficient.sign(), term.coefficient.limbs(), term.powers)).collect();
    assert_eq!(terms, [(1, vec![0, 1], vec![(1, 2)]), (1, vec![1], vec![(0, 2)]), (-1, vec![2], vec![])]);
    assert_eq!((poly.variables(), poly.denominator()), (vec!["x", "y"], Integer::from(1)));

    let [x, y] = [0, 1].map(|level| cell.sample(level).unwrap().to_number(&options).unwrap());
    assert_eq!((x.to_fraction(), y.to_fraction()), (Some((0.into(), 1.into())), None));
    let minimal: Vec<String> = y.minimal_polynomial().iter().map(Integer::to_string).collect();
    assert_eq!(minimal, ["-1", "0", "9223372036854775808"]);
    assert_eq!((y.root_index(&options).unwrap(), x.compare(&y, &options).unwrap()), (2, Ordering::Less));
    assert_eq!(cell.sample(2).err().unwrap().kind(), ErrorKind::BadInput);
    assert!(cell.to_text(&options).unwrap().starts_with("-sqrt(2) < x"));
    assert!(cell.to_formula(&options).unwrap().solve(&options).unwrap().is_some());
}

#[test]
fn an_interval_is_defined_by_the_number_alone() {
    // The last coordinate is 3/2 times the sign, in a form that does not show it to be rational.
    let decomposition =
        decompose("a^2 = 2 and b^2 = 3 and c^2 = 6 and a > 0 and b > 0 and 4 d = a b c", &["a", "b", "c", "d"]);
    let values: Vec<Coordinate> = decomposition.true_cells().map(|cell| cell.sample(3).unwrap()).collect();
    for bits in [200, 1, 3000, 1] {
        assert_eq!(interval(values[0], bits), ["-3/2", "-3/2"]);
        assert_eq!(interval(values[1], bits), ["3/2", "3/2"]);
        assert_eq!(interval(values[0], 0), ["-2", "-1"]);
    }
    let witness =
        solve("3 x = 1 and a^2 = 2 and a > 0 and y = 1 + a/2^500 and z = 2^40 a and b^2 = 8 and b > 0 and w = b - 2 a");
    assert_eq!(interval(witness.value("x").unwrap(), 3), ["1/4", "3/8"]);
    assert_eq!(interval(witness.value("y").unwrap(), 3), ["1", "9/8"]);
    assert_eq!(interval(witness.value("z").unwrap(), 0), ["1554944255987", "1554944255988"]);
    assert_eq!(interval(witness.value("w").unwrap(), 70), ["0", "0"]);
    assert_eq!(witness.value("w").unwrap().to_f64(&Options::default()).unwrap(), 0.0);
}

#[test]
fn intervals_and_doubles_agree_with_the_exact_samples() {
    let options = Options::default();
    let decomposition = decompose("x^2 + y^2 < 2 and x y^2 > x^3 - 1 and y != x", &["x", "y"]);
    for (cell, bits) in decomposition.cells().zip((0..130).step_by(7).cycle()) {
        let coordinate = cell.sample(1).unwrap();
        let (double, (low, high)) =
            (coordinate.to_f64(&options).unwrap(), coordinate.interval(bits, &options).unwrap());
        let exact = coordinate.to_number(&options).unwrap();
        assert_eq!(double, exact.to_f64().unwrap());
        let order = low.compare(&exact, &options).unwrap();
        assert!(order.is_le() && order == exact.compare(&high, &options).unwrap());
    }
}

/// The minimal polynomial has degree 1024, so finding it would pass the limit.
#[test]
fn a_value_needs_no_minimal_polynomial() {
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];
    let roots: String = primes.iter().map(|p| format!("r{p}^2 = {p} and r{p} > 0 and ")).collect();
    let witness = solve(&format!("{roots} s = {}", primes.map(|p| format!("r{p}")).join(" + ")));
    let (sum, mut options) = (witness.value("s").unwrap(), Options::default());
    options.memory_limit(Some(1 << 20));
    let expected: f64 = primes.iter().map(|&p| f64::from(p).sqrt()).sum();
    let double = sum.to_f64(&options).unwrap();
    assert!((double - expected).abs() < 1e-13);
    assert_eq!(sum.interval(5000, &options).unwrap().0.to_f64().unwrap(), double);
}

#[test]
fn the_minimal_polynomial_of_six_square_roots_takes_little_memory() {
    let primes = [2, 3, 5, 7, 11, 13];
    let roots: String = primes.iter().map(|p| format!("r{p}^2 = {p} and r{p} > 0 and ")).collect();
    let witness = solve(&format!("{roots} s = {}", primes.map(|p| format!("r{p}")).join(" + ")));
    let mut options = Options::default();
    let sum = witness.value("s").unwrap().to_number(options.memory_limit(Some(4 << 20))).unwrap();
    assert_eq!((sum.minimal_polynomial().len(), sum.root_index(&options).unwrap()), (65, 64));
}

#[test]
fn doubles_are_the_nearest_and_ties_go_to_even() {
    let (options, least) = (Options::default(), f64::from_bits(1));
    for (value, expected) in [
        ("2^53 + 1", 9007199254740992.0),
        ("-2^53 - 3", -9007199254740996.0),
        ("2^53 + 1 + 1/3^99", 9007199254740994.0),
        ("1/2^1075", 0.0),
        ("1/2^1075 + 1/2^1200", least),
        ("3/2^1075 - 1/2^1200", least),
        ("-1/2^2000", -0.0),
        ("2^1024 - 2^970", f64::INFINITY),
        ("2^1024 - 2^970 - 1", f64::MAX),
    ] {
        // The product of the three roots is 6, which only an exact test shows.
        let roots = "a^2 = 2 and b^2 = 3 and c^2 = 6 and a b c > 0";
        for formula in [format!("x = {value}"), format!("{roots} and 6 x = a b c ({value})")] {
            let witness = solve(&formula);
            let coordinate = witness.value("x").unwrap();
            assert_eq!(coordinate.to_f64(&options).unwrap().to_bits(), expected.to_bits(), "{formula}");
            assert_eq!(coordinate.to_number(&options).unwrap().to_f64().unwrap().to_bits(), expected.to_bits());
        }
    }
}

#[test]
fn a_witness_has_values_for_free_variables_only() {
    let witness = solve("x > 2 and exists y: y^2 = x");
    assert_eq!(witness.variables(), ["x"]);
    assert!(witness.value("y").err().unwrap().to_string().contains("is bound"));
    assert!(witness.value("z").err().unwrap().to_string().contains("unknown variable"));
}
