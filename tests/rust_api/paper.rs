//! The cell counts of the examples in England, Bradford and Davenport (2015), by level.

use eccad::{Formula, Method, Options};

const THREE: &str = "[three] (x,y,z) 3 [x + y^2 + z = 0 /\\ x - y^2 + z = 0 /\\ x^2 + y^2 + z^2 - 1 >= 0].";
const FIVE: &str = "[five] (v,u,x,y,z) 5 [x - y + z^2 = 0 /\\ z^2 - u^2 + v^2 - 1 = 0 /\\ x + y + z^2 = 0
    /\\ z^2 + u^2 - v^2 - 1 = 0 /\\ x^2 - 1 >= 0 /\\ z >= 0].";

fn counts(text: &str, options: &Options) -> Vec<usize> {
    Formula::parse(text, options).unwrap().decompose(options).unwrap().counts()
}

fn declaring(constraints: &[&str]) -> Options {
    constraints.iter().fold(Options::default().method(Method::Ec), |options, text| options.constraint(text)).clone()
}

#[test]
fn three_variables() {
    assert_eq!(counts(THREE, Options::default().method(Method::Sign)), [27, 217, 1487]);
    assert_eq!(counts(THREE, &declaring(&["x + y^2 + z"])), [9, 47, 141]);
    assert_eq!(counts(THREE, &declaring(&["x - y^2 + z"])), [9, 47, 141]);
    assert_eq!(counts(THREE, declaring(&["x + y^2 + z", "y"]).lift_false_cells(true)), [5, 15, 45]);
    assert_eq!(counts(THREE, &declaring(&["x + y^2 + z", "y"])), [5, 15, 25]);
    assert_eq!(counts(THREE, &declaring(&[])), [5, 15, 25]);
    let unordered = "x + y^2 + z = 0 and x - y^2 + z = 0 and x^2 + y^2 + z^2 >= 1";
    assert!(counts(unordered, &declaring(&["x + y^2 = -z", "y = 0"]))[2] <= 25);
    assert!(counts(THREE, &Options::default())[2] < 25);
}

#[test]
fn five_variables() {
    assert_eq!(counts(FIVE, Options::default().method(Method::Sign).threads(2))[4], 1_118_205);
    assert_eq!(counts(FIVE, &declaring(&["z^2 + u^2 - v^2 - 1"])), [3, 37, 237, 1111, 3023]);
    assert_eq!(counts(FIVE, &declaring(&["z^2 - u^2 + v^2 - 1"])), [11, 93, 597, 2799, 10935]);
    assert_eq!(counts(FIVE, &declaring(&["x - y + z^2"])), [11, 181, 1779, 14097, 48299]);
    assert_eq!(counts(FIVE, &declaring(&["x + y + z^2"])), [11, 181, 1779, 14097, 48299]);
    assert_eq!(counts(FIVE, &declaring(&[])), [3, 13, 23, 33, 53]);
    assert!(counts(FIVE, &Options::default())[4] < 53);
}

#[test]
fn constraints_are_found_where_they_are_not_written() {
    let circle = |text: &str| {
        Formula::parse(text, &Options::default()).unwrap().constraint_candidates(&Options::default()).unwrap()
    };
    for text in [
        "not (x^2 + y^2 != 1 or y < x)",
        "x^2 + y^2 >= 1 and y > 0 and 2 x^2 + 2 y^2 <= 2",
        "x^2 + y^2 = 1 and x > y or (x^2 + y^2 - 1)^2 = 0 and x < 0",
    ] {
        assert_eq!(
            circle(text).iter().map(|candidate| candidate.1.as_str()).collect::<Vec<_>>(),
            ["y^2 + x^2 - 1"],
            "{text}"
        );
    }
    assert_eq!(circle("x^2 + y^2 = 1 or y > x"), []);
}

#[test]
fn a_constraint_that_propagation_misses_is_decided_by_search() {
    let decompose = |constraint: &str| {
        Formula::parse("x^2 + y^2 <= 0 or x = 0 and y = 2", &Options::default())?
            .decompose(Options::default().constraint(constraint))
    };
    assert_eq!(decompose("x").unwrap().true_count(), 2);
    assert!(decompose("y").err().unwrap().to_string().ends_with("holds without it at x = 0, y = 2"));
}

#[test]
fn propagation_stays_small_on_many_equations() {
    let equations: Vec<String> = (1..60).map(|i| format!("z^2 + {i} y z + {} x y + y = {i} x", i * i)).collect();
    let formula = Formula::parse(equations.join(" and "), &Options::default()).unwrap();
    assert!(formula.constraint_candidates(&Options::default()).unwrap().len() < 200);
    assert_eq!(formula.decompose(&Options::default()).unwrap().solution_dimension(), Some(0));
}
