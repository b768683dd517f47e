use crate::api::{Formula, Options, Syntax, run_script};
use crate::error::Result;

fn parse(text: impl AsRef<[u8]>) -> Result<Formula> {
    Formula::parse(text, &Options::default())
}

fn printed(text: impl AsRef<[u8]>) -> String {
    parse(text).unwrap().to_text(Syntax::Infix, &Options::default()).unwrap()
}

fn responses(script: impl AsRef<[u8]>) -> Result<String> {
    let mut out = Vec::new();
    run_script(script, &Options::default(), &mut out)?;
    Ok(String::from_utf8(out).unwrap().split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn spellings_give_the_same_formula_as_the_clean_form() {
    for (typed, clean) in [
        ("x**2 == 2y && y <> 1", "x^2 = 2*y and y != 1"),
        ("x² − 2·y ≤ 0 ∧ ¬(y ≠ 1) ∨ x ≥ 3", "x^2 - 2*y <= 0 and not (y != 1) or x >= 3"),
        (
            "x /= 1 /\\ ~[y > 0] \\/ x = 2 & y = 1 | y < 0 || TRUE",
            "x != 1 and not (y > 0) or x = 2 and y = 1 or y < 0 or true",
        ),
        ("2(x+1)(x-1) y > 3x^2y", "2*(x+1)*(x-1)*y > 3*x^2*y"),
        ("0 < x <= 1, y>0.", "0 < x and x <= 1 and y > 0"),
        ("0.1 x + .5 > 1/3x + 2.5e-1", "x/10 + 1/2 > x/3 + 1/4"),
        ("-x^2 < 2^3^2 # a comment\n and /* more */ x<-1 // end", "0 - (x^2) < 512 and x < 0 - 1"),
        ("x > 0 ==> y > 0 -> x > y", "not (x > 0) or not (y > 0) or x > y"),
        ("exists x in R: x^2 = 2, x > 0", "exists x: (x^2 = 2 and x > 0)"),
        ("x > 0^7751640039 + (-1)^7751640039", "x > -1"),
        ("∀x ∃y (y > x)", "forall x: exists y. y > x"),
        ("[a comment] (x,y) 1 (Ay) [ 2 x y >= 1/2 y^2 ].\ngo\nfinish", "forall y: 2*x*y >= y^2/2"),
        ("(x, y)\n0\n(E x)( A y )[x y = 0].", "exists x: forall y: x*y = 0"),
        ("(declare-const x Real)(assert (< 0. x 1.5))", "0 < x and x < 3/2"),
    ] {
        assert_eq!(printed(typed), printed(clean), "{typed}");
    }
}

#[test]
fn faults_and_ambiguities_name_their_place_and_cause() {
    for (text, place, cause) in [
        ("x > 0\ny > 0", "line 2, column 1", "expected an operator"),
        ("x > 0\n- y > 0", "line 2, column 5", "one line"),
        ("x > 1 000", "line 1, column 7", "expected an operator"),
        ("x > 1,5", "line 1, column 7", "no relation"),
        ("|x - 1 < 2", "line 1, column 1", "never closed"),
        ("sin(x) > 0", "line 1, column 1", "`sin` is not supported"),
        ("arcsin(x) > 0", "line 1, column 1", "`arcsin` is not supported"),
        ("x[1] > 0 and x[2] < 0", "line 1, column 1", "subscripts"),
        ("y > x(1)", "line 1, column 5", "subscripts"),
        ("x mod y = 0", "line 1, column 3", "found `mod`"),
        ("y = 0x10", "line 1, column 6", "expected an operator"),
        ("y > x // 2", "line 1, column 7", "ambiguous"),
        ("x^1/2 > 1", "line 1, column 3", "in brackets"),
        ("exists n in Z: 2n = 1", "line 1, column 13", "only real"),
        ("exists integer n: 2n = 1", "line 1, column 8", "only real"),
        ("|caf\u{fffd}| > 0", "line 1, column 1", "UTF-8"),
        ("x > 0 and |a\0| > 0", "line 1, column 11", "UTF-8"),
        ("x^-1/2 > 0", "line 1, column 3", "ambiguous"),
        ("x => 0", "line 1, column 3", "write `>=`"),
        ("e > 2e-1", "line 1, column 5", "ambiguous"),
        ("α + (β > 0", "line 1, column 11", "expected `)`"),
        ("", "line 1, column 1", "the end of the input"),
        ("x > 10^1000000", "line 1, column 7", "limit"),
        ("[] (x,y) 1 (X y) [y > x].", "line 1, column 12", "quantifier for `y`"),
        ("[] (x,y) 1 (E x) [y > x].", "line 1, column 12", "quantifier for `y`"),
        ("[] (x) 1 [x y > 0].", "line 1, column 13", "unknown variable `y`"),
        ("(declare-const n Int)", "line 1, column 18", "`Int` is not supported"),
        ("(declare-const x Real)\n(assert (> (sin x) 0))", "line 2, column 13", "`sin` is not supported"),
        ("(declare-fun f (Real) Real)", "line 1, column 1", "function `f`"),
        ("(assert (> 1 0)", "line 1, column 1", "never closed"),
    ] {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.starts_with(place) && message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    for sample in [
        "# é\nx² = 2 and\nx > 0\n",
        "[é]\n(x)\n1\n[x^2 = 2 /\\ x > 0].\n",
        "; é\n(declare-const x Real)\n(assert (= (* x x) 2))\n(assert (> x 0))\n(check-sat)\n(get-model)\n",
    ] {
        let expected = responses(sample).unwrap();
        for (mark, end) in ["", "\u{feff}"].into_iter().flat_map(|mark| ["\n", "\r\n", "\r"].map(|end| (mark, end))) {
            let text = format!("{mark}{}", sample.replace('\n', end));
            let encodings: [Vec<u8>; 4] = [
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.into_bytes(),
            ];
            encodings.iter().for_each(|bytes| assert_eq!(responses(bytes).unwrap(), expected));
        }
    }
    assert_eq!(printed(b"x > 0 # caf\xe9"), "x > 0");
    assert!(parse(b"caf\xe9 > 0").unwrap_err().to_string().contains("UTF-8"));
}

#[test]
fn names_stay_text_in_json_and_svg() {
    let (options, mut json, mut svg) = (Options::default(), Vec::new(), Vec::new());
    let decomposition = parse("|<a>\"&| > 0").unwrap().decompose(&options).unwrap();
    decomposition
        .write_json(false, &options, &mut json)
        .and(decomposition.write_svg(None, &options, &mut svg))
        .unwrap();
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&json).unwrap()["variables"][0], "<a>\"&");
    let svg = String::from_utf8(svg).unwrap();
    assert!(svg.contains("&lt;a&gt;\"&amp;") && !svg.contains("<a>"));
}

#[test]
fn scripts_get_their_responses() {
    for (script, expected) in [
        ("(set-info :status unsat)(check-sat)", "sat"),
        (
            "(assert (= (* x x) 2))(assert (< x 0))(check-sat)(get-value ((* x x) (> x 0) x))",
            "sat (((* x x) 2.0) ((> x 0) false) (x (root-obj (+ (^ x 2) (- 2)) 1)))",
        ),
        ("(push 2)(assert (> x 1))(push)(assert (< x 1))(check-sat)(pop 2)(assert (< x 0))(check-sat)", "unsat sat"),
        ("(push)(declare-const b Real)(assert false)(reset-assertions)(declare-const b Bool)(check-sat)", "sat"),
        (
            "(reset)(declare-const |p q| Bool)(assert (! |p q| :named n))(check-sat-assuming ((not n)))(check-sat)(get-model)",
            "unsat sat ( (define-fun |p q| () Bool true) )",
        ),
        ("(assert (distinct x y (- x)))(assert (= (* x x) (* y y)))(check-sat)", "unsat"),
        (
            "(define-fun f ((y Real)) Real (+ x y))(assert (let ((x 1) (y x)) (distinct (f x) (+ y 1))))(check-sat)",
            "unsat",
        ),
        (
            "(assert (xor (< (ite (< x 0) (- x) x) 1) (=> (< (abs x) 5) (>= (* x x) 1))))(assert (= y (/ x 2)))(check-sat)",
            "sat",
        ),
        ("(assert (= (/ x y) 5))(assert (= y 0))(check-sat)(assert (= (/ x 0) 6))(check-sat)", "sat unsat"),
        ("(assert (forall ((z Real)) (= (/ z 0) 0)))(check-sat)(get-value ((/ 1 0)))", "sat (((/ 1 0) 0.0))"),
        (
            "(assert (= (/ 1 0) 5))(check-sat)(get-value ((exists ((z Real)) (= (/ z 0) 5))))(check-sat)",
            "sat (((exists ((z Real)) (= (/ z 0) 5)) true)) sat",
        ),
        ("(assert (= (/ 1 0) 5))(assert (forall ((z Real)) (>= (/ (* z z) (+ 1 (* z z))) 0)))(check-sat)", "sat"),
        ("(assert (forall ((z Real)) (> (/ z y) z)))(check-sat)(assert (distinct y 0))(check-sat)", "unknown unsat"),
        (
            "(echo \"a \"\"b\"\" (\")(assert false)(check-sat)(get-proof)(exit)(check-sat)",
            "\"a \"\"b\"\" (\" unsat unsupported",
        ),
    ] {
        assert_eq!(
            responses(format!("(declare-const x Real)(declare-fun y () Real){script}")).unwrap(),
            expected,
            "{script}"
        );
    }
}

#[test]
fn shared_subterms_do_not_blow_up() {
    let nest = |step: &str, depth: usize, last: &str| {
        format!("(assert {}{last}{})", format!("(let ({step}) ").repeat(depth), ")".repeat(depth))
    };
    for (assertion, expected) in [
        (nest("(p (and (or p (> x 1)) (or p (< x 2))))", 3000, "p"), "sat"),
        (nest("(x (+ x x))", 2000, "(= x 1)"), "sat"),
        (nest("(x (* x x))", 40, "(< x 0)"), "unsat"),
        (nest("(x (ite (> x 0) (- x 1) (+ x 1)))", 40, "(= x 0)"), "sat"),
    ] {
        assert_eq!(
            responses(format!("(declare-const x Real)(declare-const p Bool){assertion}(check-sat)")).unwrap(),
            expected
        );
    }
}
