//! What is printed reads back as the same thing, whatever the names.

use super::{Names, Syntax, Writer, read, read_polynomial};
use crate::api::{Formula, Options, Ring, run_script};
use crate::arith::Random;
use crate::budget::Budget;
use crate::formula::{Connective, Expr, Node, Quantifier, Signs};
use crate::limits::MAX_VARIABLES;
use crate::poly::Sparse;
use crate::poly::tests::cases;

const SYNTAXES: [Syntax; 3] = [Syntax::Infix, Syntax::SmtLib, Syntax::Qepcad];
const FOR_ALL_SYNTAXES: &str = "x y e E e1 A Ex R t1 t2 sin min mod if int Real Bool push pop assert echo exit reset \
    let as par match lambda ite xor distinct abs div NUMERAL DECIMAL STRING BINARY HEXADECIMAL root";
const NOT_FOR_QEPCAD: &str = "-1 1.5 -1.5 0 .5 +1 1e3 #x1F check-sat check-sat-assuming set-logic get-model define-fun \
    declare-const reset-assertions root-obj to_real TRUE and or not exists forall in iff implies _ ! + - * / \
    ^ = < <= > >= => :named x_ x_2 x!1 x-1 (x) ( ) [ ] ; \" \"a\" # // /* . , @a α x² x₁ _root_1 ∀ \u{feff} \u{1a}";
const WITH_SPACES: [&str; 7] = ["", " ", "a b", " x", "x - 1", "a\nb", "a\tb"];
const ONLY_FOR_INFIX: [&str; 9] = ["true", "false", "|", "||", "|x|", "a|b", "\\", "a\\", "\\x-1"];

fn names_for(syntax: Syntax) -> Vec<&'static str> {
    let mut names: Vec<&str> = FOR_ALL_SYNTAXES.split(' ').collect();
    if syntax != Syntax::Qepcad {
        names.extend(NOT_FOR_QEPCAD.split(' ').chain(WITH_SPACES));
    }
    if syntax == Syntax::Infix {
        names.extend(ONLY_FOR_INFIX);
    }
    names
}

fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.below(choices.len() as u64) as usize]
}

/// Three names, of which the first is given.
fn random_names(random: &mut Random, first: &str, syntax: Syntax) -> Vec<String> {
    let mut names = vec![first.to_owned()];
    while names.len() < 3 {
        let name = pick(random, &names_for(syntax)).to_owned();
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn random_polynomial(random: &mut Random) -> Sparse {
    let mut terms = Vec::new();
    for _ in 0..=random.below(3) {
        let powers = (0..3).rev().map(|variable| (variable, pick(random, &[0, 0, 1, 1, 2])));
        let monomial = powers.filter(|&(_, exponent)| exponent > 0).collect();
        terms.push((monomial, random.within(3).into()));
    }
    Sparse::new(terms, pick(random, &[1, 1, 2, 6]).into(), &Budget::unlimited()).unwrap()
}

fn random_formula(random: &mut Random, depth: usize, has_quantifiers: bool) -> Expr {
    let inner = |random: &mut Random| random_formula(random, depth - 1, has_quantifiers);
    match if depth == 0 { 0 } else { random.below(6) } {
        1 => inner(random).negation().unwrap(),
        2 | 3 => {
            let operands = (0..2 + random.below(2)).map(|_| inner(random)).collect();
            Expr::join(pick(random, &[Connective::And, Connective::Or]), operands).unwrap()
        }
        4 | 5 if has_quantifiers => {
            let variables = pick(random, &[&[0][..], &[1], &[2], &[0, 1], &[2, 0]]).to_vec();
            inner(random).quantified(pick(random, &[Quantifier::Exists, Quantifier::Forall]), variables).unwrap()
        }
        _ => {
            let relations =
                [Signs::LESS, Signs::AT_MOST, Signs::EQUAL, Signs::UNEQUAL, Signs::AT_LEAST, Signs::GREATER];
            Expr::atom(random_polynomial(random), pick(random, &relations))
        }
    }
}

fn is_free(variable: usize, expr: &Expr) -> bool {
    expr.variables(&crate::budget::Budget::unlimited()).unwrap().free.contains(&variable)
}

/// A description that does not depend on the order of the ring, the names of bound variables or idle quantifiers.
fn shape(expr: &Expr, labels: &[String], depth: usize) -> String {
    match expr.node() {
        Node::Atom(poly, signs) => {
            let mut terms = Vec::new();
            for (monomial, coefficient) in poly.terms() {
                let mut powers: Vec<_> = monomial.iter().map(|power| (&labels[power.0 as usize], power.1)).collect();
                powers.sort();
                terms.push((powers, coefficient));
            }
            terms.sort();
            format!("{terms:?}/{} {signs:?}", poly.denominator())
        }
        Node::Not(inner) => format!("not({})", shape(inner, labels, depth)),
        Node::Join(connective, _) => {
            let operands: Vec<_> = expr.operands(*connective).iter().map(|inner| shape(inner, labels, depth)).collect();
            format!("{connective:?}({})", operands.join(", "))
        }
        Node::Quantified(quantifier, bound, body) => {
            let (mut labels, mut depth, mut prefix) = (labels.to_vec(), depth, String::new());
            for &variable in bound.iter().filter(|&&variable| is_free(variable, body)) {
                depth += 1;
                labels[variable] = format!("bound {depth}");
                prefix += &format!("{quantifier:?} ");
            }
            prefix + &shape(body, &labels, depth)
        }
        constant => format!("{constant:?}"),
    }
}

fn shape_of(formula: &Formula) -> String {
    shape(&formula.expr, &formula.ring.names, 0)
}

#[test]
fn formulas_read_back_with_and_without_their_ring() {
    let options = Options::default();
    for mut random in cases(6) {
        for syntax in SYNTAXES {
            for first in names_for(syntax) {
                let ring = Ring::of(random_names(&mut random, first, syntax), true).unwrap();
                let depth = random.below(5) as usize;
                let formula = Formula::new(&ring, random_formula(&mut random, depth, syntax != Syntax::Qepcad));
                let text = formula.to_text(syntax, &options).unwrap();
                let in_ring = Formula::parse_in(&formula.ring, text.as_bytes(), &options);
                for again in [in_ring, Formula::parse(&text, &options)] {
                    let again = again.unwrap_or_else(|error| panic!("{text}: {error}"));
                    assert_eq!(shape_of(&again), shape_of(&formula), "{text}");
                }
            }
        }
    }
}

#[test]
fn polynomials_read_back() {
    let budget = Budget::unlimited();
    for mut random in cases(3) {
        for syntax in [Syntax::Infix, Syntax::Qepcad] {
            for first in names_for(syntax) {
                let (names, poly) = (random_names(&mut random, first, syntax), random_polynomial(&mut random));
                let text = Writer::new(&names, syntax).checked_polynomial(&poly, &budget).unwrap();
                assert_eq!(read_polynomial(&text, &names, false, &budget).unwrap(), poly, "{text}");
            }
        }
    }
}

#[test]
fn names_that_would_not_read_back_are_refused() {
    let (budget, positive) = (Budget::unlimited(), Expr::atom(Sparse::variable(0), Signs::GREATER));
    for syntax in SYNTAXES {
        for name in names_for(Syntax::Infix).into_iter().chain(["a\rb", "a\0"]) {
            let outcome = Writer::new(&[name.to_owned()], syntax).formula(&positive, &budget);
            assert_eq!(outcome.is_ok(), names_for(syntax).contains(&name), "{name:?} in {syntax:?}");
        }
    }
}

/// Other solvers, unlike ours, do not take these for names.
#[test]
fn smtlib_words_and_numbers_stand_between_bars() {
    let words = "-1 .5 check-sat declare-sort get-info set-option reset-assertions assert let par as _ ! NUMERAL and +";
    for name in words.split(' ') {
        assert_eq!(Writer::new(&[name.to_owned()], Syntax::SmtLib).name(0), format!("|{name}|"));
    }
}

#[test]
fn a_quantifier_in_a_ring_never_captures_a_variable() {
    let ring = Ring::of(vec!["x".into()], true).unwrap();
    for text in [
        "(let ((a x)) (exists ((x Real)) (> x a)))",
        "(declare-const x Real)(define-fun a () Real x)(assert (exists ((x Real)) (> x a)))",
        "(declare-const x Real)(define-fun f ((a Real)) Bool (> a x))(assert (exists ((x Real)) (f x)))",
        "(declare-const x Real)(assert (! (> x 0) :named p))(assert (exists ((x Real)) (and (< x 0) p)))",
    ] {
        let error = Formula::parse_in(&ring, text.as_bytes(), &Options::default()).unwrap_err();
        assert!(error.to_string().contains("without a ring"), "{text}: {error}");
    }
}

fn responses(script: &str) -> String {
    let mut out = Vec::new();
    run_script(script, &Options::default(), &mut out).unwrap_or_else(|error| panic!("{script}: {error}"));
    String::from_utf8(out).unwrap()
}

#[test]
fn models_and_values_read_back() {
    for mut random in cases(1) {
        for name in names_for(Syntax::SmtLib) {
            let power = pick(&mut random, &["", "(^ 2 0)", "V", "V V"]);
            let (factor, value) = (1 + random.below(4), 1 + random.below(9));
            let side = pick(&mut random, &["<", ">"]);
            let constraint = format!("(assert (= (abs (* {factor} V {power})) {value}))(assert ({side} V 0))");
            let [declaration, constraint, question] = ["(declare-const V Real)", &constraint, "(get-value (V))"]
                .map(|s| s.replace('V', &format!("|{name}|")));

            let model = responses(&format!("{declaration}{constraint}(check-sat)(get-model)"));
            let definitions = model.strip_prefix("sat\n(").unwrap().strip_suffix(")\n").unwrap();
            let negation = constraint.replace(")(assert ", " ").replace("(assert ", "(assert (not (and ") + "))";
            assert_eq!(responses(&format!("{definitions}{constraint}(check-sat)")), "sat\n");
            assert_eq!(responses(&format!("{definitions}{negation}(check-sat)")), "unsat\n");

            let values = responses(&format!("{declaration}{constraint}(check-sat){question}"));
            let pair = values.strip_prefix("sat\n((").unwrap().strip_suffix("))\n").unwrap();
            assert_eq!(
                responses(&format!("{declaration}{constraint}(assert (distinct {pair}))(check-sat)")),
                "unsat\n"
            );
        }
    }
}

/// The grammar of QEPCAD B, for words with spaces between them: a bracket holds one negation or one connective, and
/// only numbers are divided. Takes a formula off the front of `words`.
fn qepcad_formula(words: &mut &[&str]) -> bool {
    if let ["~[", rest @ ..] = words {
        *words = rest;
        return qepcad_formula(words) && words.split_off_first() == Some(&"]");
    }
    let mut connective = None;
    while qepcad_operand(words) {
        match words.first() {
            Some(&word @ ("/\\" | "\\/")) if *connective.get_or_insert(word) == word => *words = &words[1..],
            _ => return true,
        }
    }
    false
}

fn qepcad_operand(words: &mut &[&str]) -> bool {
    if let ["[", rest @ ..] = words {
        *words = rest;
        return qepcad_formula(words) && words.split_off_first() == Some(&"]");
    }
    let Some(relation) = words.iter().position(|word| ["<", "<=", "=", "/=", ">=", ">"].contains(word)) else {
        return false;
    };
    let is_factor = |word: &&str| {
        let word = word.strip_prefix('-').unwrap_or(word);
        let is_number = word.chars().all(|c| c.is_ascii_digit() || c == '/');
        let is_power = word.chars().all(|c| c.is_ascii_alphanumeric() || "()^".contains(c));
        word == "+" || is_number || (is_power && !["TRUE", "FALSE"].contains(&word))
    };
    let is_atom = relation > 0 && words[..relation].iter().all(is_factor) && words[relation + 1] == "0";
    *words = &words[relation + 2..];
    is_atom
}

fn qepcad_accepts(text: &str) -> bool {
    let words: Vec<&str> = text.split(' ').collect();
    let mut rest = &words[..];
    qepcad_formula(&mut rest) && rest.is_empty()
}

#[test]
fn qepcad_text_keeps_to_what_qepcad_reads() {
    for refused in ["(2 y + 3 x - 6)/6 > 0", "x/2 > 0", "~[ x > 0 ] /\\ y > 0", "x > 0 \\/ TRUE", "x_1 > 0"] {
        assert!(!qepcad_accepts(refused), "{refused}");
    }
    for mut random in cases(300) {
        let (names, formula) = (random_names(&mut random, "x", Syntax::Qepcad), random_formula(&mut random, 4, false));
        let text = Writer::new(&names, Syntax::Qepcad).formula(&formula, &Budget::unlimited()).unwrap();
        assert!(formula.as_constant().is_some() || qepcad_accepts(&text), "{text}");
    }
}

/// Adding up the nested sum level by level would take far more than this allowance.
#[test]
fn the_most_variables_are_read_and_written_in_linear_work() {
    let (budget, fuel) = (Budget::unlimited(), 10_000 * MAX_VARIABLES as u64);
    let names: Vec<String> = (0..MAX_VARIABLES).map(|index| format!("x{index}")).collect();
    let declarations: String = names.iter().map(|name| format!("(declare-const {name} Real)")).collect();
    let nested_sum = format!("(+ {} 1{}", names.join(" (+ "), ")".repeat(MAX_VARIABLES));
    for text in [
        format!("{} > {}", names.join("*"), names.join(" + ")),
        format!("({}) {MAX_VARIABLES} [{} > 0].", names.join(","), names.join(" ")),
        format!("{declarations}(assert (> (* {}) {nested_sum}))", names.join(" ")),
    ] {
        let problem = budget.attempt(fuel, || read(&text, Names::AtLeast(&[]), &budget)).unwrap().unwrap();
        assert_eq!(problem.names, names);
        for syntax in SYNTAXES {
            let text = Writer::new(&names, syntax).formula(&problem.formula, &budget).unwrap();
            let again = budget.attempt(fuel, || read(&text, Names::Only(&names), &budget)).unwrap().unwrap();
            assert!(shape(&again.formula, &names, 0) == shape(&problem.formula, &names, 0));
        }
    }
    let one_more = format!("{declarations}(declare-const y Real)");
    let error = read(&one_more, Names::AtLeast(&[]), &budget).err().unwrap();
    assert!(error.to_string().contains("limit of 16384"), "{error}");
}
