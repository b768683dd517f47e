//! Seeded random formulas, rich in equations and degeneracy, on which methods and jobs check each other.

use super::*;
use crate::api::{Formula, Options};
use crate::arith::{Random, Rational};
use crate::budget::Budget;
use crate::cad::{CellId, Matrix};
use crate::error::ErrorKind;
use crate::formula::{Expr, Goal};
use crate::poly::tests::cases;
use crate::real::{Coordinate, Point};
use crate::syntax::Syntax;
use crate::testing::{Line, NAMES, ordered, pick};

/// Sparse and with tiny coefficients, so that contents, shared roots and nullification are common.
fn polynomial(random: &mut Random, names: &[&str]) -> String {
    let mut text = format!("{}*{}", names[names.len() - 1], pick(random, &[names, &["1", "1"]].concat()));
    for _ in 0..1 + random.below(2) {
        let factors: Vec<&str> = (0..random.below(3)).map(|_| pick(random, names)).collect();
        text += &format!(" {} {}", pick(random, &["+ 1", "- 1", "+ 1", "- 2"]), factors.join(" "));
    }
    if random.below(8) == 0 { format!("({text})*({})", polynomial(random, &names[..1])) } else { text }
}

pub fn random_formula(random: &mut Random, variables: usize) -> String {
    let clause = |random: &mut Random| {
        let atoms = (0..2 + random.below(2)).map(|_| {
            let names = &NAMES[..variables - (random.below(3) / 2) as usize];
            format!("{} {} 0", polynomial(random, names), pick(random, &["=", "=", "=", "<", ">", "<=", ">=", "!="]))
        });
        atoms.collect::<Vec<_>>().join(" and ")
    };
    match random.below(if variables < 4 { 5 } else { 3 }) {
        3 => format!("{} or {}", clause(random), clause(random)),
        4 => format!("not ({})", clause(random)),
        _ => clause(random),
    }
}

/// Evaluates the formula at a point, without the decomposition.
pub(super) fn holds(formula: &Formula, variables: &[usize], point: &mut Point) -> bool {
    let budget = Budget::unlimited();
    let circuit = Goal::new(&formula.expr, &vec![0; formula.ring.names.len()], &budget).unwrap().circuit;
    Matrix::new(&circuit, variables, point.store, &budget)
        .unwrap()
        .truth(point, &mut Default::default(), &budget)
        .unwrap()
        .unwrap()
}

/// Walks up the tree to a random point, and tells its cell. Coordinates are walls, roots of any projection factor, or
/// rationals between those. Over each point on the way the whole stack must exist, in order.
pub(super) fn random_point<'c>(cad: &'c Cad, random: &mut Random) -> (CellId, Point<'c>) {
    let (budget, mut cell, mut point) = (Budget::unlimited(), CellId::default(), Point::new(&cad.store));
    for level in 0..cad.variables.len() {
        let factors = cad.factors.iter().map(|factor| factor.0);
        let mut polys: Vec<_> =
            factors.filter(|&id| cad.store.level(id) == level && random.below(3) == 0).take(6).collect();
        let round = crate::poly::Poly::univariate(level, [random.within(5).into(), 2.into()]);
        polys.extend(cad.store.factor(&round, &budget).unwrap().ids());
        let mut line = Line::new(cad, cell, polys, &mut point);
        let part = match random.below(2) {
            0 if !line.wall_parts.is_empty() => line.wall_parts[random.below(line.wall_parts.len() as u64) as usize],
            _ => random.below(line.parts() as u64) as usize,
        };
        cell = line.enter(part, &mut point);
    }
    (cell, point)
}

fn check_everywhere(text: &str, variables: usize, random: &mut Random) {
    let formula = Formula::parse(text, &ordered(variables)).unwrap();
    let mut dimensions = Vec::new();
    for (method, lifts_false_cells) in
        [(Method::Local, false), (Method::Sign, false), (Method::Ec, false), (Method::Ec, true)]
    {
        let options =
            ordered(variables).method(method).lift_false_cells(lifts_false_cells).cell_limit(Some(30_000)).clone();
        let decomposition = match formula.decompose(&options) {
            Err(error)
                if error.kind() == ErrorKind::Limit
                    || (error.kind() == ErrorKind::NotWellOriented && method == Method::Ec) =>
            {
                continue;
            }
            outcome => outcome.unwrap(),
        };
        for _ in 0..30 {
            let (cell, mut point) = random_point(&decomposition.cad, random);
            let truth = holds(&formula, &decomposition.cad.variables, &mut point);
            assert_eq!(decomposition.cad.tree.truth(cell), Some(truth), "{method:?} on {text}");
        }
        dimensions.push(decomposition.solution_dimension());
    }
    let is_satisfiable = formula.solve(&Options::default()).unwrap().is_some();
    assert!(
        dimensions.iter().all(|&dimension| dimension == dimensions[0] && dimension.is_some() == is_satisfiable),
        "{text}"
    );
}

#[test]
fn truth_is_invariant_away_from_the_samples() {
    for mut random in cases(150) {
        let variables = 2 + random.below(3) as usize;
        check_everywhere(&random_formula(&mut random, variables), variables, &mut random);
    }
}

#[test]
fn truth_is_invariant_in_degenerate_cases() {
    let formulas = [
        (4, "a d + b = 0 and d^2 + c^2 < 1"),
        (4, "c - a = 0 and d^2 - a c - b^2 + b c = 0 and d - b c - a < 0"),
        (4, "a^2 = 2 and b^2 = 3 and c^2 = 6 and (c - a b) d^2 + (c + a b) d + 1 = 0"),
        (3, "a^2 = 2 and b^2 = 2 and (a + b) c^2 + (a + b) c - (a + b) (a - 1) + a^2 - 2 <= 0"),
        (3, "c b = 0 and a^2 + b^2 + c^2 < 1"),
        (3, "(c - a) (c + b) = 0 and (c - a) (c - 1) = 0 and a^2 + b^2 + c^2 < 4"),
        (3, "a^2 - b^2 c = 0 and c <= 1"),
        (3, "c^2 + a b = 1 and c^2 - b^2 + a c = 2 and c^2 + b c + a^2 + b = 3"),
        (2, "a^9 = 2 (1000 a - 1)^2 and b < 1000 a - 1 and b > 0"),
    ];
    for mut random in cases(3) {
        formulas.iter().for_each(|(variables, text)| check_everywhere(text, *variables, &mut random));
    }
}

#[test]
fn signs_are_invariant_under_the_sign_method() {
    let budget = Budget::unlimited();
    for mut random in cases(40) {
        let formula = Formula::parse(random_formula(&mut random, 3), &ordered(3)).unwrap();
        let Ok(decomposition) = formula.decompose(ordered(3).method(Method::Sign).cell_limit(Some(30_000))) else {
            continue;
        };
        for poly in Goal::new(&formula.expr, &[0; 3], &budget).unwrap().circuit.polys.iter().cycle().take(30) {
            let (cell, mut point) = random_point(&decomposition.cad, &mut random);
            let sign_at = |point: &mut Point| decomposition.cad.sign(poly, cell, point, true, &budget);
            assert_eq!(sign_at(&mut point).unwrap(), decomposition.at_sample(cell, &budget, sign_at).unwrap());
        }
    }
}

#[test]
fn elimination_agrees_with_the_projection_of_a_decomposition() {
    for mut random in cases(80) {
        let (variables, is_universal) = (2 + random.below(2) as usize, random.below(2) == 0);
        let body = random_formula(&mut random, variables);
        let (free, options) = (variables - 1, ordered(variables));
        let question = format!("{} {}: {body}", if is_universal { "forall" } else { "exists" }, NAMES[free]);
        let answer = Formula::parse(&question, &options).unwrap().eliminate(&options).unwrap();
        let whole = Formula::parse(&body, &options).unwrap().decompose(options.clone().method(Method::Sign)).unwrap();
        for _ in 0..30 {
            let (cell, mut point) = random_point(&whole.cad, &mut random);
            let expected = whole.cad.tree.truth(whole.cad.tree.parent(cell)).unwrap_or(!is_universal);
            assert_eq!(holds(&answer, &whole.cad.variables, &mut point), expected, "{question}");
        }
    }
}

#[test]
fn a_cell_formula_holds_on_the_cell_that_locating_finds_and_no_other() {
    let budget = Budget::unlimited();
    for mut random in cases(40) {
        let formula = Formula::parse(random_formula(&mut random, 2), &ordered(2)).unwrap();
        let cad = formula.decompose(&ordered(2)).unwrap().cad;
        let coordinates = [0; 2].map(|_| Rational::new(&random.within(4).into(), &2.into(), &budget).unwrap());
        let (cell, mut point) = (
            cad.locate(&coordinates.clone().map(crate::real::Number::Rational).each_ref(), &budget).unwrap(),
            Point::from_coordinates(&cad.store, &coordinates.map(Coordinate::rational)),
        );
        let own = Formula::new(&formula.ring, cad.cell_formula(cell, &budget).unwrap());
        assert!(holds(&own, &cad.variables, &mut point));
        for _ in 0..20 {
            let (other, mut point) = random_point(&cad, &mut random);
            assert_eq!(holds(&own, &cad.variables, &mut point), other == cell);
        }
    }
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    let text = "a^2 + b^2 + c^2 < 3 and a b c > 1/2 or c^3 - a c = b and a + b^2 < c";
    for method in [Method::Local, Method::Sign] {
        let [one, many] = [1, 4].map(|threads| {
            let (options, mut out) = (ordered(3).method(method).threads(threads).clone(), Vec::new());
            let decomposition = Formula::parse(text, &options).unwrap().decompose(&options).unwrap();
            decomposition
                .write_json(true, &options, &mut out)
                .and(decomposition.write_summary(true, &options, &mut out))
                .unwrap();
            out
        });
        assert!(one == many);
    }
}

#[test]
fn known_eliminations_come_out() {
    let options = Options::default();
    for (question, expected) in [
        ("exists x: a x^2 + b x + c = 0", "a != 0 and b^2 >= 4 a c or a = 0 and (b != 0 or c = 0)"),
        ("exists y: x^2 + y^2 = 1 and y > x", "x >= -1 and (x < 0 or 2 x^2 < 1)"),
        ("(forall x: x^4 + p x^2 + q x + r >= 0) and q = 0 and r = 0", "p >= 0 and q = 0 and r = 0"),
        ("(exists x: x^2 = a) iff (forall x: x^2 + a > 0)", "a != 0"),
        ("x > 0 and exists x: x < y and forall y: y^2 > x + 1", "x > 0"),
    ] {
        let answer = Formula::parse(question, &options)
            .unwrap()
            .eliminate(&options)
            .unwrap()
            .to_text(Syntax::Infix, &options)
            .unwrap();
        let differ = Formula::parse(format!("not (({answer}) iff ({expected}))"), &options).unwrap();
        assert!(differ.solve(&options).unwrap().is_none(), "{question} gave {answer}");
    }
    let simplified = Formula::parse("x^2 < 1 and x < 5 or x^3 = 1", &options).unwrap().eliminate(&options).unwrap();
    assert_eq!(simplified.expr.atoms().map(Expr::address).count(), 2);
}
