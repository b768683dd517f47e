//! Questions as people ask them, and the text of their answers.

use eccad::{ErrorKind, Formula, Options, Syntax};

fn parse(text: &str) -> Formula {
    Formula::parse(text, &Options::default()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn infix(formula: eccad::Result<Formula>) -> String {
    formula.unwrap().to_text(Syntax::Infix, &Options::default()).unwrap()
}

fn script(text: &str) -> String {
    let mut out = Vec::new();
    eccad::run_script(text, &Options::default(), &mut out).unwrap();
    String::from_utf8(out).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn each_question_has_its_solved_form() {
    for (text, expected) in [
        ("forall s: 0 < s < 1/2 => (s^2 - 1)/(s^2 - 3) > 0", "true"),
        ("x/x = 1", "x < 0 or x > 0"),
        ("not (1/x > 0)", "x <= 0"),
        ("1/(x - x) != 1 or 0 * sqrt(x) = 0", "x >= 0"),
        ("|x - 1| + |x + 1| <= 4", "-2 <= x <= 2"),
        ("||x| - 1| < 1/2", "-3/2 < x < -1/2 or 1/2 < x < 3/2"),
        ("2|x| > 1 | min > 0 || |x!1| > 0 and false", "(min <= 0 and (x < -1/2 or x > 1/2)) or min > 0"),
        ("0 < |a\nb| < 1", "0 < |a\nb| < 1"),
        ("√2 < x < ∛27", "sqrt(2) < x < 3"),
        ("x^2 - x - 1 < 0", "(1 - sqrt(5))/2 < x < (1 + sqrt(5))/2"),
        ("y = root(x^3 - 2, 1) ~ 1.26", "y = root(y^3 - 2, 1)"),
        ("x^2 = 2 and x > 0 and y = x^2", "x = sqrt(2) and y = 2"),
        ("x >= 0, y >= 0, z >= 0, x + y + z <= 1", "0 <= x <= 1 and 0 <= y <= 1 - x and 0 <= z <= 1 - x - y"),
        ("forall a > 0, b > 0: (a + b)/2 >= k sqrt(a b)", "k <= 1"),
        ("forall 0 < x < a. x^2 < 1", "a <= 1"),
        ("forall x in [0, a), y in (0, 1]: x y < 2 and x < a", "a <= 2"),
        ("exists! x, y: x^2 + y^2 = a", "a = 0"),
        ("exists[3] x: x^3 - 3x = a", "-2 < a < 2"),
        ("exists[2] |x!1|: |x!1|^2 = a", "a > 0"),
        ("exists[1000000] x: x^2 = a", "false"),
        ("exists[infinite] y: x^2 + y^2 <= 1", "-1 < x < 1"),
        ("exists[cofinite] x > 1: x^2 > a", "a <= 1"),
        ("exists[connected] x: x^4 - 2 x^2 <= a", "a < -1 or a >= 0"),
        ("[] (a,x) 1 (X2 x)[x^2 = a].", "a > 0"),
        ("[] (x) 1 [2/3^2 x > 1 /\\ x/2/3 < 1].", "9/4 < x < 6"),
        ("[] (p,t) 2 [t = _root_-1 t^2 - p].", "p >= 0 and t = sqrt(p)"),
        ("[] (a,x) 2 [a x^2 > 1].\nassume [a > 0]\nfinish", "x < -sqrt(1/a) or x > sqrt(1/a)"),
        ("(declare-const p Real) (get-qe (exists ((t Real)) (= (^ t (- 0.5)) p)))", "p > 0"),
    ] {
        assert_eq!(infix(parse(text).reduce(&Options::default())), expected, "{text}");
    }
    let ring = parse("1 <= u^2 + v^2 <= 4 and v >= 0 and 0 <= u <= 1");
    assert_eq!(infix(ring.reduce_open(&Options::default())), "0 < u < 1 and sqrt(1 - u^2) < v < sqrt(4 - u^2)");
}

#[test]
fn what_is_ambiguous_or_too_large_is_refused_with_its_place() {
    for (text, column, words) in [
        ("1/x y > 0", 5, "ambiguous"),
        ("x^1/2 > 0", 3, "x^(1/2)"),
        ("|a|x|b| > 0", 5, "two ways"),
        ("√x y > 0", 4, "brackets"),
        ("sin(x) > 0", 1, "s^2 + c^2 = 1"),
        ("2^x > 0", 3, "rational"),
        ("x/0 > 1", 2, "division by zero"),
        ("forall x, y > 0: x > y", 11, "bound each"),
        ("x < root(x^2 + y^2 - 1, 1) < y", 5, "root(p, y, 1)"),
        ("forall |x - 1| < d: x > 0", 8, "after the `:`"),
        ("forall x > 0, x + y = s: x > y", 15, "after the `:`"),
        ("forall x, y in [0, 1]: x > y", 11, "bound each"),
        ("sqrt[3]{x} > 2", 1, "cbrt"),
        ("2 ³√x > 1", 3, "degree of a root"),
        ("exists[2] x, y: x = y", 1, "one variable"),
        ("x^(1/1000000007) > 2", 2, "limit"),
        ("x + ∞ > 0", 5, "can only be a bound"),
        ("x = ±1", 5, "two cases"),
        ("x in Z", 6, "only real"),
    ] {
        let error = Formula::parse(text, &Options::default()).unwrap_err();
        assert!(error.place() == Some((1, column)) && error.to_string().contains(words), "{text}: {error}");
    }
    for function in ["sqrt(1 + ", "abs(", "max(y, "] {
        let nested = parse(&format!("{}x{} > 2", function.repeat(10_000), ")".repeat(10_000)));
        assert_eq!(nested.eliminate(&Options::default()).unwrap_err().kind(), ErrorKind::BadInput);
    }
}

#[test]
fn only_real_variables_show() {
    assert_eq!(parse("y > root(x^2 - 2, 1) + sqrt(min) + root(t^2 - a, t, 1)").variables(), ["a", "min", "y"]);
    let (formula, options) = (parse("sqrt(x) + sqrt(y) = 3 and exists! z: z^2 = x - 1"), Options::default());
    assert_eq!(formula.solve(&options).unwrap().unwrap().to_lines(&options).unwrap(), ["x = 1", "y = 4"]);
    assert_eq!(formula.decompose(&options).unwrap().counts().len(), 2);
}

#[test]
fn an_assumption_shortens_the_answer_and_names_free_variables_only() {
    let (formula, options) = (parse("exists x: a x^2 + b x + c = 0"), Options::default());
    assert_eq!(infix(formula.assuming("a > 0", &options).unwrap().eliminate(&options)), "4*a*c - b^2 <= 0");
    for (assumption, words) in [("x > 0", "bound variable `x`"), ("d > 0", "in the assumption: line 1, column 1")] {
        assert!(formula.assuming(assumption, &options).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn optima_are_written_exactly() {
    let options = Options::default();
    for (text, objective, lines) in [
        ("x^2 <= 2", "x", "attained -sqrt(2) ~ -1.4142135623730951; x = -sqrt(2) ~ -1.4142135623730951"),
        ("true", "x^2 + (x y - 1)^2", "approached 0"),
        ("x > 0", "-1/x", "unbounded"),
        ("x < 0", "sqrt(x)", "infeasible"),
    ] {
        assert_eq!(parse(text).minimize(objective, &options).unwrap().to_lines(&options).unwrap().join("; "), lines);
    }
    let json = parse("true").maximize("sqrt(x) + sqrt(1 - x)", &options).unwrap().to_json(&options).unwrap();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!((&json["value"]["text"], &json["point"]["x"]["rational"]), (&"sqrt(2)".into(), &"1/2".into()));
}

#[test]
fn scripts_optimise_and_eliminate() {
    let start = "(declare-const b Bool) (declare-const x Real) (declare-const y Real)";
    for (commands, expected) in [
        (
            "(assert (<= (+ (* x x) (* y y)) 1)) (minimize (* x x)) (maximize y) (check-sat) (get-objectives) (get-value (x y))",
            "sat (objectives ((* x x) 0.0) (y 1.0) ) ((x 0.0) (y 1.0))",
        ),
        (
            "(assert (> x 2)) (push) (maximize x) (check-sat) (get-objectives) (pop) (minimize x) (check-sat-using smt) (get-objectives)",
            "sat (objectives (x oo) ) sat (objectives (x (+ 2.0 epsilon)) )",
        ),
        ("(assert (< x 0)) (minimize (^ x 0.5)) (check-sat)", "unsat"),
        ("(get-qe (exists ((t Real)) (and (not b) (= (* t t) 1))))", "(not b)"),
        (
            "(assert (forall ((t Real)) (> (* t t) x))) (apply (then qe simplify))",
            "(goals (goal (< x 0) :precision precise :depth 1) )",
        ),
    ] {
        assert_eq!(script(&format!("{start} {commands}")), expected);
    }
}
