//! Text that could mean something else gets a warning, and text in another's format means what it means there.

use std::sync::{Arc, Mutex};

use eccad::{ErrorKind, Formula, Optimum, Options, Syntax};

fn warnings_of(job: impl FnOnce(&Options)) -> Vec<String> {
    let (warnings, mut options) = (Arc::new(Mutex::new(Vec::new())), Options::default());
    let seen = warnings.clone();
    job(options.warnings(move |warning| seen.lock().unwrap().push(warning.to_owned())));
    warnings.lock().unwrap().clone()
}

fn reduced(text: &str) -> String {
    let options = Options::default();
    Formula::parse(text, &options).unwrap().reduce(&options).unwrap().to_text(Syntax::Infix, &options).unwrap()
}

#[test]
fn each_kind_is_warned_of_at_its_place_and_refused_when_strict() {
    for (text, column, words) in [
        ("x^2 + 2xy + y^2 < 0", 8, "write `x*y`"),
        ("x1 + x2 = x1x2", 11, "write `x1*x2`"),
        ("ax^2 + x = 0", 1, "write `a*x`"),
        ("x2 + y^2 = 1 and x > 0", 1, "write `x^2`"),
        ("sqrt2 < x", 1, "`sqrt(2)`"),
        ("exists x: ax^2 + c = 0", 8, "`x` is bound here, but does not occur"),
        ("forall x > 0: y > 1", 8, "does not occur"),
        ("∃x (x > y) and x < 0", 16, "`x` is free here"),
        ("0 <= x <= π", 11, "no name is a constant"),
        ("x < 2 Pi", 7, "no name is a constant"),
        ("forall x in (0, inf): x < 5", 17, "write `∞`"),
        ("-oo < x", 2, "write `∞`"),
        ("x > 1 impl x > 0", 7, "write `implies`"),
        ("x < 1 v x < 2", 7, "write `and` or `or`"),
        ("x > 1 y > 2", 7, "write `and` or `or`"),
        ("x = 2 y = 3", 7, "write `and` or `or`"),
        ("x > 2 y < 3", 9, "turns round"),
        ("a != b != c", 8, "neighbours only"),
        ("solve x^2 = 2", 1, "leave it out"),
        ("f(x + 1) > 0", 1, "`f` is a factor"),
        ("y(t) = t^2", 1, "`y` is a factor"),
        ("sinh x > 2", 1, "no function"),
        ("x = +-1", 5, "`+-` is a minus"),
        ("x = 2 -+ y", 7, "`-+` is a minus"),
        ("0 < x, y < 1", 1, "one bound"),
        ("x > 0,5 < y", 6, "decimal point"),
        ("x = y/2z", 8, "not part of the divisor"),
        ("x = y/2 z", 9, "not part of the divisor"),
        ("x = 1/2y", 8, "not part of the divisor"),
        ("x = 2x10^3", 6, "write `*10`"),
        ("y = 0.(3)", 5, "repeating decimal"),
        ("y = 0.1(6)", 5, "repeating decimal"),
        ("0xff < y", 1, "in decimal"),
        ("µ > 1 and μ < 0", 11, "U+03BC"),
        ("x₁ > 1 and x_1 < 0", 12, "two variables"),
        ("x > 1 and х < 0", 11, "U+0445"),
        ("alpha > 1 and α < 0", 15, "two variables"),
        ("|x·y| > 0", 1, "`|x·y|` is one name"),
        ("root(x, 3) > 2", 1, "x^(1/3)"),
        ("[] (x) 1 [x > 0]. assume [x > 1]", 18, "the rest of this line"),
    ] {
        let warnings = warnings_of(|options| drop(Formula::parse(text, options).unwrap()));
        let is_as_expected =
            |warning: &String| warning.starts_with(&format!("line 1, column {column}: ")) && warning.contains(words);
        assert!(warnings.first().is_some_and(is_as_expected), "{text}: {warnings:?}");
        let error = Formula::parse(text, Options::default().strict(true)).unwrap_err();
        assert_eq!(
            (error.kind(), error.place(), error.to_string()),
            (ErrorKind::BadInput, Some((1, column)), warnings[0].clone())
        );
    }
}

#[test]
fn ordinary_mathematics_gets_no_warning() {
    for text in [
        "a x^2 + 1/2 b x + -1 >= 0.25",
        "x(x + 1) = a(y - 1)(y + 1) + k(y + 2)",
        "0 < x, x < y, a < b, c < d",
        "0 < a b c < 1 and 0 < 2 x < 1",
        "x1 + 2x2 + x3 = x",
        "mu + m u + eta + e t a + α + ν v > 0",
        "forall pi: 3 < pi < 4 => x < pi",
        "forall x, y, xy: xy = x y => xy^2 >= 0",
        "∃x (x > y) and ∃x (x < z)",
        "exists a in [0,1], b > a: b^2 = min(1,2)",
        "|x!1| + |total mass| + abs(x) + sqrt(y) > cost + absolute",
        "[] (x,y,xy,pi) 3 (E pi)[xy > 1/2 x]. finish",
    ] {
        assert_eq!(warnings_of(|options| drop(Formula::parse(text, options).unwrap())), [""; 0], "{text}");
    }
    let mut declared = Options::default();
    declared.strict(true).order(vec![vec!["x".into(), "y".into(), "xy".into()]]);
    assert_eq!(Formula::parse("x y = xy", &declared).unwrap().variables(), ["x", "xy", "y"]);
}

#[test]
fn an_objective_is_compared_with_its_formula() {
    for (text, objective, words) in [
        ("x^2 + y^2 <= 1", "a + b", Some("shares no variable")),
        ("x^2 + y^2 <= 1", "X + y", Some("`X` is not the formula's `x`")),
        ("exists y: x^2 + y^2 <= 1", "x + y", Some("binds `y`")),
        ("x^2 + y^2 <= 1", "xy + x", Some("write `x*y`")),
        ("x^2 + y^2 <= 1", "x/2y", Some("divisor")),
        ("x^2 + y^2 <= 1", "x + a^2", None),
        ("true", "x^2", None),
    ] {
        let warnings = warnings_of(|options| {
            let formula = Formula::parse(text, options).unwrap().with_variables_of(objective, options).unwrap();
            formula.minimize(objective, options).unwrap();
        });
        let agree = warnings.iter().all(|own| own.contains(words.unwrap_or("")) && own.ends_with("(in the objective)"));
        assert!(agree && warnings.len() == usize::from(words.is_some()), "{objective}: {warnings:?}");
    }
}

#[test]
fn an_assumption_may_name_a_variable_of_the_objective() {
    let (options, objective) = (Options::default(), "x^2 + a x");
    let formula = Formula::parse("-1 <= x <= 1", &options).unwrap().with_variables_of(objective, &options).unwrap();
    let optimum = formula.assuming("0 <= a <= 1", &options).unwrap().minimize(objective, &options).unwrap();
    assert!(matches!(optimum, Optimum::Attained(value, _) if value.to_f64().unwrap() == -0.25));
}

#[test]
fn infinity_is_a_bound_and_a_set_a_condition() {
    for (text, same) in [
        ("x in [0, 1)", "0 <= x < 1"),
        ("x^2 ∈ (-∞, 4]", "x^2 <= 4"),
        ("x not in {1, 2} and x ∉ [5, +∞)", "x != 1 and x != 2 and x < 5"),
        ("-∞ < 1/x < ∞", "x != 0"),
        ("sqrt(x) in R", "x >= 0"),
        ("x >= ∞ or ∞ = -∞", "false"),
        ("forall y in (0, ∞): y > x", "x <= 0"),
        ("exists -∞ < y < 0, z in {1, 2}: x = y z", "x < 0"),
    ] {
        assert_eq!(reduced(text), reduced(same), "{text}");
    }
}

/// Each answer is that of QEPCAD B 1.74.
#[test]
fn qepcad_commands_are_read_as_qepcad_reads_them() {
    for (commands, is_assumed) in [
        ("\nassume [p > 0]", true),
        ("\nas\n[p > -3 /\\\n p > 0].", true),
        ("\n[ a note ]\n# another\nassume[p > 0] go", true),
        ("\nf\nassume [p > -3] go\nassume [p > 0]", true),
        (" assume [p > 0]", false),
        ("\n[ a [ nested ] note\nassume [p > 0]\n]", false),
        ("\n[ a note ] assume [p > 0]", false),
        ("\nassume [p > -3] /\\ [p > 0]", false),
        ("\nassume [p > -3] assume [p > 0]", false),
        ("\ng\nassume [p > 0]", false),
        ("\nste 1\nassume [p > 0]", false),
        ("\nfi\nassume [p > 0]", false),
    ] {
        let answer = reduced(&format!("[]\n(p,w)\n1\n(E w)[w^2 = p].{commands}\nfinish"));
        assert_eq!(answer, if is_assumed { "true" } else { "p >= 0" }, "{commands}");
    }
    assert_eq!(reduced("[] (in,and) 1 (E and)[and^2 = in]."), "|in| >= 0");
    let text = "[] (x) 1 [x > 0].\nprop-eqn-const\nmeasure-zero-error\ngo\nassume [x > 1]\nfinish\nrem-pf 1,1";
    let warnings = warnings_of(|options| drop(Formula::parse(text, options).unwrap()));
    assert!(warnings.len() == 2 && warnings[0].starts_with("line 3, column 1: the command `measure-zero-error`"));
    assert!(warnings[1].contains("`assume` is ignored"));
    let error = Formula::parse("[] (a,x) 1 (E x)[a x > 1].\nassume [x > 0]", &Options::default()).unwrap_err();
    assert!(error.place() == Some((2, 7)) && error.to_string().contains("bound variable `x`"));
}
