//! Random formulas with every kind of term and quantifier, evaluated directly and through each job.

use crate::api::{Formula, Number, Optimum, Options, Syntax};
use crate::arith::Random;
use crate::poly::tests::cases;
use crate::testing::{are_equivalent, ordered, pick};

/// A value in doubles. One that is not exact is within about 1e-12 of the truth.
#[derive(Clone, Copy)]
struct Value(f64, bool);

/// Rounding leaves a decision open.
struct Unclear;

/// `None` is undefined.
type Outcome = Result<Option<Value>, Unclear>;
type Evaluate<T> = Box<dyn Fn([f64; 3]) -> T>;

fn sign(Value(value, is_exact): Value) -> Result<i8, Unclear> {
    if is_exact || value.abs() > 1e-6 { Ok(i8::from(value > 0.0) - i8::from(value < 0.0)) } else { Err(Unclear) }
}

/// A result is exact if its operands are, and it is a short dyadic number that gives them back.
fn result(value: f64, is_exact: bool) -> Outcome {
    Ok(Some(Value(value, is_exact && (value * 4096.0).fract() == 0.0 && value.abs() < 1e6)))
}

/// Of degree at most 1 in each of the first variables, with small coefficients.
fn random_polynomial(random: &mut Random, variables: usize) -> (String, Evaluate<f64>) {
    let (first, second) = (random.below(variables as u64) as usize, random.below(variables as u64) as usize);
    let [p, q, r] = [1 + random.below(2) as i64, random.within(1) * random.within(1), random.within(2)];
    let text = format!("({p}*{} + {q}*{} + {r})", ["a", "b", "c"][first], ["a", "b", "c"][second]);
    (text, Box::new(move |at| p as f64 * at[first] + q as f64 * at[second] + r as f64))
}

fn random_root(random: &mut Random, variables: usize) -> (String, Evaluate<Outcome>) {
    let [(w, scale), (u, first), (v, second)] = [0; 3].map(|_| random_polynomial(random, variables));
    let index = 1 + random.below(2) as usize;
    let evaluate = move |at| {
        let mut roots = vec![first(at).min(second(at)), first(at).max(second(at))];
        roots.dedup();
        Ok(roots.get(index - 1).filter(|_| scale(at) != 0.0).map(|&root| Value(root, true)))
    };
    (format!("root({w}*(t - {u})*(t - {v}), t, {index})"), Box::new(evaluate))
}

fn unary(form: &str, x: Value) -> Outcome {
    let Value(value, is_exact) = x;
    match form {
        "sqrt(X)" | "(X)^(3/2)" | "(X)^(1/3)" if sign(x)? < 0 => Ok(None),
        "(X)^(-2)" if sign(x)? == 0 => Ok(None),
        "(X)^-0.5" if sign(x)? <= 0 => Ok(None),
        "sqrt(X)" => result(value.sqrt(), is_exact),
        "(X)^(3/2)" => result(value.sqrt() * value, is_exact),
        "(X)^(-2)" => result(1.0 / (value * value), is_exact),
        "(X)^-0.5" => result(1.0 / value.sqrt(), is_exact),
        "(X)^(1/3)" | "cbrt(X)" => result(value.cbrt() * f64::from(sign(x)?.abs()), is_exact),
        "(X)^2" => result(value * value, is_exact),
        _ => result(value.abs(), is_exact),
    }
}

fn binary(form: &str, Value(x, first): Value, other: Value) -> Outcome {
    let (y, is_exact) = (other.0, first && other.1);
    match form {
        "(X)/(Y)" if sign(other)? == 0 => Ok(None),
        "(X)/(Y)" => result(x / y, is_exact),
        "(X)*(Y)" => result(x * y, is_exact),
        "(X) - 2*(Y)" => result(x - 2.0 * y, is_exact),
        "min(X, Y)" => result(x.min(y), is_exact),
        _ => result(x.max(y), is_exact),
    }
}

fn random_term(random: &mut Random, variables: usize, size: u64) -> (String, Evaluate<Outcome>) {
    if size == 0 {
        let (text, evaluate) = random_polynomial(random, variables);
        return (text, Box::new(move |at| Ok(Some(Value(evaluate(at), true)))));
    }
    let split = random.below(size);
    match random.below(9) {
        0 => random_root(random, variables),
        1..5 => {
            let forms = [
                "sqrt(X)",
                "sqrt(X)",
                "(X)^(3/2)",
                "(X)^(1/3)",
                "(X)^(-2)",
                "(X)^-0.5",
                "cbrt(X)",
                "(X)^2",
                "abs(X)",
                "|X|",
            ];
            let (form, (text, inner)) = (pick(random, &forms), random_term(random, variables, size - 1));
            (form.replace('X', &text), Box::new(move |at| inner(at)?.map_or(Ok(None), |x| unary(form, x))))
        }
        _ => {
            let form = pick(random, &["(X)/(Y)", "(X)/(Y)", "(X)*(Y)", "(X) - 2*(Y)", "min(X, Y)", "max(X, Y)"]);
            let [(x, first), (y, second)] = [split, size - 1 - split].map(|size| random_term(random, variables, size));
            let evaluate = move |at| first(at)?.zip(second(at)?).map_or(Ok(None), |(x, y)| binary(form, x, y));
            (form.replace('X', &x).replace('Y', &y), Box::new(evaluate))
        }
    }
}

type Truth = Evaluate<Result<bool, Unclear>>;

fn random_literal(random: &mut Random, variables: usize) -> (String, Truth) {
    let sizes = [1 + random.below(2), random.below(3) / 2];
    let [(x, left), (y, right)] = sizes.map(|size| random_term(random, variables, size));
    let (relation, is_negated) = (pick(random, &["<", "<=", "=", "!=", ">=", ">"]), random.below(3) == 0);
    let evaluate = move |at| {
        let Some((x, y)) = left(at)?.zip(right(at)?) else { return Ok(is_negated) };
        let sign = sign(Value(x.0 - y.0, x.1 && y.1))?;
        let holds = if relation == "!=" { sign != 0 } else { relation.contains(['<', '=', '>'][(sign + 1) as usize]) };
        Ok(holds != is_negated)
    };
    (format!("{}({x} {relation} {y})", if is_negated { "not " } else { "" }), Box::new(evaluate))
}

/// In `a` and `b`. A quantifier ranges over three values, so that it can be evaluated.
fn random_formula(random: &mut Random) -> (String, Truth) {
    let quantifier = pick(random, &["", "", "", "exists", "forall", "exists!", "exists[2]", "exists[connected]"]);
    let (body, holds) = random_literal(random, if quantifier.is_empty() { 2 } else { 3 });
    if quantifier.is_empty() {
        return (body, holds);
    }
    let evaluate = move |[a, b, _]: [f64; 3]| {
        let count =
            [-1.0, 0.0, 1.0].into_iter().map(|c| holds([a, b, c]).map(usize::from)).sum::<Result<usize, _>>()?;
        Ok(match quantifier {
            "exists" => count > 0,
            "forall" => count == 3,
            "exists!" => count == 1,
            "exists[2]" => count == 2,
            _ => count <= 1,
        })
    };
    (
        format!("{quantifier} c: c^3 = c {} {body}", if quantifier == "forall" { "=>" } else { "and" }),
        Box::new(evaluate),
    )
}

/// Limited by cells, so that the rare hard case is passed over alike on every machine.
fn limited(variables: usize) -> Options {
    ordered(variables).cell_limit(Some(3000)).clone()
}

fn reread(formula: &Formula, syntax: Syntax, options: &Options) -> Formula {
    let text = formula.to_text(syntax, options).unwrap();
    Formula::parse(&text, options).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn holds_at(formula: &Formula, point: &[Number; 2]) -> bool {
    let values: Vec<&Number> = (0..formula.ring.len()).map(|variable| &point[variable.min(1)]).collect();
    formula.holds_at(&values, &Options::default()).unwrap()
}

#[test]
fn every_job_agrees_with_direct_evaluation() {
    let (options, mut compared) = (limited(2), 0);
    for mut random in cases(120) {
        let (text, holds) = random_formula(&mut random);
        let formula = match Formula::parse(&text, &options) {
            Ok(formula) => formula,
            Err(error) => panic!("{text}: {error}"),
        };
        let answers = formula
            .decompose(&options)
            .and_then(|cad| Ok((cad, formula.eliminate(&options)?, formula.reduce(&options)?)));
        let (cad, eliminated, solved) = match answers {
            Err(error) if error.kind() == crate::ErrorKind::Limit => continue,
            answers => answers.unwrap_or_else(|error| panic!("{text}: {error}")),
        };
        assert_eq!(cad.variables(), ["a", "b"], "{text}");
        let mut forms =
            [eliminated, reread(&solved, Syntax::Infix, &options), reread(&formula, Syntax::Infix, &options)];
        forms.iter_mut().for_each(|form| {
            form.expr = crate::query::lower(&form.expr, form.ring.len(), &crate::budget::Budget::unlimited()).unwrap()
        });
        for _ in 0..12 {
            let at = [0; 2].map(|_| random.within(4) as f64 / [1.0, 2.0][random.below(2) as usize]);
            let Ok(expected) = holds([at[0], at[1], 0.0]) else { continue };
            let point = at.map(|value| Number::parse(&value.to_string()).unwrap());
            let cell = cad.locate(&point.each_ref(), &options).unwrap();
            assert_eq!(cell.truth(), Some(expected), "cells of {text} at {at:?}");
            for (number, form) in forms.iter().enumerate() {
                assert_eq!(holds_at(form, &point), expected, "form {number} of {text} at {at:?}");
            }
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}

fn random_plane_set(random: &mut Random) -> String {
    let atom = |random: &mut Random| {
        let shape = pick(random, &["a^2 + b^2", "a b", "a b^2 + b", "b^3 - a b", "b - a", "a b^2 - a^2 b", "a^2"]);
        format!("{shape} {} {}", pick(random, &["<", "<=", "<=", "=", ">=", ">"]), random.within(2))
    };
    format!("{} {} {}", atom(random), pick(random, &["and", "and", "or"]), atom(random))
}

fn lower(formula: &Formula) -> crate::formula::Expr {
    formula.eliminate(&ordered(2)).unwrap().expr
}

#[test]
fn solved_forms_and_cells_read_back_as_their_sets() {
    for mut random in cases(30) {
        let (text, mut options) = (random_plane_set(&mut random), ordered(2));
        let formula = Formula::parse(&text, &options).unwrap();
        let solved = reread(&formula.reduce(&options).unwrap(), Syntax::Infix, &options);
        assert!(are_equivalent(&lower(&solved), &formula.expr), "{text}");
        assert!(are_equivalent(&reread(&solved, Syntax::SmtLib, &options).expr, &formula.expr), "{text}");
        options.method([crate::Method::Local, crate::Method::Sign][random.below(2) as usize]);
        let cad = formula.decompose(&options).unwrap();
        for cell in cad.cells().skip(random.below(5) as usize).step_by(5) {
            let bounds = Formula::parse(cell.to_text(&options).unwrap(), &options).unwrap();
            assert!(are_equivalent(&lower(&bounds), &cell.to_formula(&options).unwrap().expr), "{text}: {cell:?}");
        }
    }
}

#[test]
fn an_open_form_differs_on_no_region_and_an_assumed_one_nowhere_inside() {
    for mut random in cases(30) {
        let ([text, assumed], options) = ([0; 2].map(|_| random_plane_set(&mut random)), ordered(2));
        let formula = Formula::parse(&text, &options).unwrap();
        let differs = |answer: Formula| formula.iff(&answer).and_then(|same| same.negation()).unwrap();
        let open = formula.reduce_open(&options).unwrap();
        assert!(!open.to_text(Syntax::Infix, &options).unwrap().contains('='), "{text}");
        assert!(differs(open).decompose(&options).unwrap().solution_dimension() < Some(2), "{text}");
        let under = formula.assuming(&assumed, &options).unwrap();
        for answer in [under.eliminate(&options), under.reduce(&options)] {
            let inside = differs(answer.unwrap()).assuming(&assumed, &options).unwrap();
            assert!(inside.solve(&options).unwrap().is_none(), "{text} under {assumed}");
        }
    }
}

#[test]
fn optima_are_the_ends_of_the_range_that_elimination_gives() {
    let options = Options::default();
    for mut random in cases(40) {
        let set = random_plane_set(&mut random);
        let objective = pick(
            &mut random,
            &["a + b", "a^2 + b^2", "a b", "1/(1 + a^2) - b^2", "abs(a - 1) + abs(b)", "sqrt(a) - b"],
        );
        let range = Formula::parse(format!("exists a, b: ({set}) and v = {objective}"), &options).unwrap();
        let range = range.decompose(&options).unwrap();
        let (formula, is_least) = (Formula::parse(&set, &options).unwrap(), random.below(2) == 0);
        let optimum =
            if is_least { formula.minimize(objective, &options) } else { formula.maximize(objective, &options) };
        let end = if is_least { range.true_cells().next() } else { range.true_cells().last() };
        let position = end.map(|cell| cell.index()[0] - 1);
        let value_at = |position: usize| {
            range.cells().nth(position).map(|cell| cell.sample(0).unwrap().to_number(&options).unwrap())
        };
        let beyond =
            position.and_then(|position| value_at(if is_least { position.wrapping_sub(1) } else { position + 1 }));
        let is_same = |a: &Number, b: Option<Number>| b.is_some_and(|b| a.compare(&b, &options).unwrap().is_eq());
        let agrees = match (optimum.unwrap(), position) {
            (Optimum::Infeasible, None) => true,
            (Optimum::Attained(value, _), Some(position)) => position % 2 == 1 && is_same(&value, value_at(position)),
            (Optimum::Approached(value), Some(position)) => position % 2 == 0 && is_same(&value, beyond),
            (Optimum::Unbounded, Some(_)) => beyond.is_none(),
            _ => false,
        };
        assert!(agrees, "{objective} on {set}");
    }
}

#[test]
fn one_radical_needs_at_most_one_variable_and_a_quotient_none() {
    for (text, auxiliaries) in [
        ("a/b > 1/(a - b)", 0),
        ("sqrt(a) + b sqrt(a)^3 > 1 or cbrt(b) < a", 0),
        ("sqrt(abs(a)) + sqrt(b) > 1 and sqrt(abs(a)) sqrt(b) < a or b^0.5 = abs(a)^(1/2)", 2),
    ] {
        let (formula, budget) = (Formula::parse(text, &ordered(2)).unwrap(), crate::budget::Budget::unlimited());
        let lowered = crate::query::lower(&formula.expr, 2, &budget).unwrap();
        assert_eq!(lowered.variables(&budget).unwrap().bound.len(), auxiliaries, "{text}");
    }
}
