//! Files that earlier releases wrote. They are never written again, and must open in every release.

use eccad::{Decomposition, Formula, Interval, Method, Options, Syntax};

const IN_PARTS: &str = "x^2 + y^2 + z^2 < 4 and x y z > 1 and z < x + y";

fn load(name: &str) -> Decomposition {
    Decomposition::load_file(format!("tests/saved/{name}.cad"), &Options::default()).unwrap()
}

fn assert_describes(cad: &Decomposition, formula: &str) {
    let options = Options::default();
    let own = cad.to_formula(&options).unwrap().to_text(Syntax::Infix, &options).unwrap();
    let difference = Formula::parse(format!("not (({own}) iff ({formula}))"), &options).unwrap();
    assert!(difference.solve(&options).unwrap().is_none(), "{own} is not {formula}");
}

fn ends(interval: &Interval) -> String {
    let text = |end: &Option<eccad::Number>| {
        end.as_ref().map_or(String::new(), |end| end.to_text(Syntax::Infix, &Options::default()).unwrap())
    };
    format!("{},{}", text(&interval.low), text(&interval.high))
}

#[test]
fn decompositions_of_version_1() {
    for (name, method, variables, counts, formula) in [
        ("sentence", Method::Local, &[][..], &[][..], "true"),
        ("sign", Method::Sign, &["x", "y", "z"], &[7, 41, 181], "x^2 + y^2 + z^2 < 1 and x z = y"),
        ("ec", Method::Ec, &["y", "x"], &[13, 53], "x^2 + y^2 = 2 and 10^30 x y > -7"),
        ("local", Method::Local, &["α", "b!1"], &[3, 7], "α >= 0 and |b!1| > -α sqrt(α)"),
        ("points", Method::Local, &["x", "y", "z"], &[5, 9, 13], "x^2 = 2 y and y^2 + z = 3 and z^2 = x + 1"),
    ] {
        let cad = load(&format!("v1/{name}"));
        assert_eq!((cad.method(), &cad.variables()[..], &cad.counts()[..]), (method, variables, counts));
        assert_describes(&cad, formula);
    }
    let mut summary = Vec::new();
    load("v1/ec").write_summary(true, &Options::default(), &mut summary).unwrap();
    let summary = String::from_utf8(summary).unwrap();
    for words in
        ["Constraint: y^2 + x^2 - 2 = 0", "y^2 - 2, from the discriminant of y^2 + x^2 - 2", "the resultant of"]
    {
        assert!(summary.contains(words), "{summary}");
    }
}

#[test]
fn parts_of_version_1() {
    let (lower, stopped) = (load("v1/lower"), load("v1/stopped"));
    assert_describes(&Decomposition::join([&load("v1/upper"), &lower], &Options::default()).unwrap(), IN_PARTS);
    assert_eq!(ends(&stopped.interval().unwrap()), "-2,-53/32");
    let rest: Vec<String> = stopped.rest().iter().map(ends).collect();
    assert_eq!(
        rest,
        ["-53/32,-13/8", "-13/8,-3/2", "-3/2,-1", "-1,-1/2", "-1/2,1/2", "1/2,1", "1,3/2", "3/2,53/32", "53/32,2"]
    );

    // A run that was interrupted by an upgrade goes on.
    let options = Options::default().order(["x", "y", "z"].map(|name| vec![name.to_owned()]).into()).clone();
    let above = Interval { low: lower.interval().unwrap().high, high: None };
    let upper =
        Formula::parse(IN_PARTS, &options).unwrap().decompose_part(&above, None, Some(&stopped), &options).unwrap();
    assert_describes(&Decomposition::join([&lower, &upper], &options).unwrap(), IN_PARTS);
}
