//! Building problems from data and inspecting them, through the public Rust interface.

use std::time::Instant;

use eccad::{
    Decomposition, ErrorKind, Expression, ExpressionView, Formula, FormulaView, Integer, Method, Number, Options,
    Origin, Polynomial, Quantity, Relation, Resource, Result, Ring, Syntax,
};

fn plane() -> Ring {
    Ring::new(["x", "y"]).unwrap()
}

fn poly(text: &str) -> Polynomial {
    Polynomial::parse(&plane(), text, &Options::default()).unwrap()
}

fn formula(text: &str) -> Formula {
    Formula::parse_in(&plane(), text, &Options::default()).unwrap()
}

fn poly_text(poly: &Polynomial) -> String {
    poly.to_text(Syntax::Infix, &Options::default()).unwrap()
}

fn text(formula: &Formula) -> String {
    formula.to_text(Syntax::Infix, &Options::default()).unwrap()
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, words: &str) {
    let error = outcome.err().expect("the call was not refused");
    assert!(error.kind() == ErrorKind::BadInput && error.to_string().contains(words), "{error}");
}

#[test]
fn a_ring_fixes_the_order_or_leaves_it_open() -> Result<()> {
    let options = Options::default();
    for (ring, order) in [(Ring::new(["y", "x"])?, [0, 1]), (Ring::unordered(["y", "x"])?, [1, 0])] {
        let cad = Formula::parse_in(&ring, "x^5 + x y + y = 1", &options)?.decompose(&options)?;
        assert_eq!((cad.order(), cad.ring().fixes_order()), (&order[..], order[0] == 0));
        assert_eq!((ring.variables(), ring.index_of("x"), ring.index_of("z")), (vec!["y", "x"], Some(1), None));
    }
    assert_refused(Ring::new(["x", "x"]), "listed twice");
    assert_refused(Ring::unordered(["x\0"]), "NUL");
    Ok(())
}

#[test]
fn polynomials_from_data_equal_those_from_text() -> Result<()> {
    let (ring, options) = (plane(), Options::default());
    let (x, y) = (Polynomial::variable(&ring, 0)?, Polynomial::variable(&ring, 1)?);
    let half = Number::from_fraction(&Integer::from(-2), &Integer::from(-4))?;
    let sum = Polynomial::sum([&x, &y, &Polynomial::constant(&ring, &half)?], &options)?;
    let built = sum.power(2, &options)?.difference(&x.product(&y, &options)?, &options)?;
    assert_eq!(poly_text(&built), poly_text(&poly("(x + y + 1/2)^2 - x y")));

    let wide = Number::from(Integer::from_limbs(true, &[0, 1])?);
    let terms = [(half.clone(), vec![(0, 1), (1, 0), (0, 2)]), (wide, vec![(0, 1), (1, 1)]), (half, vec![(0, 3)])];
    assert_eq!(poly_text(&Polynomial::from_terms(&ring, terms, &options)?), poly_text(&poly("x^3 - 2^64 x y")));

    let root = poly("y^3 - 2").real_root(1, &options)?;
    assert_eq!(root.degree(), 3);
    assert_eq!(y.to_ring(&Ring::new(["y"])?)?.terms().next().unwrap().powers, [(0, 1)]);

    assert_refused(Polynomial::constant(&ring, &root), "rational");
    assert_refused(Polynomial::from_terms(&ring, [(1.into(), [(2, 1)])], &options), "out of range");
    assert_refused(Polynomial::from_terms(&ring, [(1.into(), [(0, u32::MAX), (0, 2)])], &options), "exceeds");
    assert_refused(Polynomial::sum([], &options), "at least one");
    assert_refused(x.product(&Polynomial::variable(&Ring::new(["x"])?, 0)?, &options), "different rings");
    assert_refused(Number::from_fraction(&1.into(), &0.into()), "zero");
    Ok(())
}

fn rebuilt_expression(expression: &Expression) -> Result<Expression> {
    let (ring, options) = (expression.ring(), &Options::default());
    let all = |operands: Vec<Expression>| operands.iter().map(rebuilt_expression).collect::<Result<Vec<_>>>();
    match expression.view() {
        ExpressionView::Polynomial(poly) => Ok(poly.into()),
        ExpressionView::Sum(parts) => Expression::sum(&all(parts)?, options),
        ExpressionView::Product(factors) => {
            let one = Expression::constant(ring, &1.into(), options)?;
            all(factors)?.iter().try_fold(one, |product, factor| product.product(factor, options))
        }
        ExpressionView::Quotient(a, b) => rebuilt_expression(&a)?.quotient(&rebuilt_expression(&b)?, options),
        ExpressionView::Power(base, exponent) => rebuilt_expression(&base)?.power(&exponent, options),
        ExpressionView::Cbrt(inside) => rebuilt_expression(&inside)?.cbrt(),
        ExpressionView::Abs(inside) => rebuilt_expression(&inside)?.abs(),
        ExpressionView::Min(choices) => Expression::min(&all(choices)?, options),
        ExpressionView::Max(choices) => Expression::max(&all(choices)?, options),
        ExpressionView::Root(coefficients, index) => {
            let mut horner = Expression::constant(ring, &0.into(), options)?;
            for coefficient in coefficients.iter().rev() {
                horner = Expression::sum([&horner.product(&poly("y").into(), options)?, coefficient], options)?;
            }
            let ExpressionView::Polynomial(whole) = horner.view() else { panic!("{horner:?}") };
            Expression::root(&whole, 1, index, options)
        }
        other => panic!("{other:?}"),
    }
}

fn rebuilt(formula: &Formula) -> Result<Formula> {
    let all = |operands: Vec<Formula>| operands.iter().map(rebuilt).collect::<Result<Vec<_>>>();
    match formula.view() {
        FormulaView::Constant(truth) => Ok(Formula::constant(formula.ring(), truth)),
        FormulaView::Atom(poly, relation) => Ok(Formula::atom(poly, relation)),
        FormulaView::Comparison(left, relation, right) => {
            Formula::comparison(&rebuilt_expression(&left)?, relation, &rebuilt_expression(&right)?)
        }
        FormulaView::Not(inner) => rebuilt(&inner)?.negation(),
        FormulaView::And(operands) => Formula::conjunction(&all(operands)?),
        FormulaView::Or(operands) => Formula::disjunction(&all(operands)?),
        FormulaView::Exists(variables, body) => rebuilt(&body)?.exists(&variables),
        FormulaView::Forall(variables, body) => rebuilt(&body)?.forall(&variables),
        FormulaView::Counted(quantity, variable, body) => rebuilt(&body)?.counted(quantity, variable),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_formula_is_rebuilt_from_its_views() -> Result<()> {
    for source in [
        "true",
        "false",
        "x = 0 or x != y or (x < 1 and x <= 2 and not (y > 3 and y >= 4))",
        "forall x: exists y: x y > 1",
        "(exists[2] y: y^2 = x) or (exists[infinite] y: y > x) or (exists[cofinite] y: y != x)",
        "exists[connected] y: y^2 > x",
        "sqrt(x)/abs(y) + 2 cbrt(x) + 1 >= min(x, y) max(x, y^(-2/3))",
        "y < root(y^3 - x y + 1, 2)",
    ] {
        assert_eq!(text(&rebuilt(&formula(source))?), text(&formula(source)));
    }
    Ok(())
}

#[test]
fn formulas_from_data_equal_those_from_text() -> Result<()> {
    let options = Options::default();
    let (a, b) = (Formula::atom(poly("x"), Relation::AtMost), Formula::atom(poly("y"), Relation::Unequal));
    let difference = Expression::from(poly("x")).sqrt()?.difference(&poly("y").into(), &options)?;
    for (built, source) in [
        (a.implies(&b)?, "x <= 0 implies y != 0"),
        (a.iff(&b)?, "x <= 0 iff y != 0"),
        (b.counted(Quantity::Cofinite, 1)?, "exists[cofinite] y: y != 0"),
        (Formula::comparison(&difference, Relation::Less, &poly("1").into())?, "sqrt(x) - y < 1"),
    ] {
        assert_eq!(text(&built), text(&formula(source)));
    }
    assert_eq!(Formula::conjunction([&a, &b.exists(&[1])?])?.free_variables(&options)?, [0]);
    assert_eq!(b.to_ring(&Ring::new(["y"])?, &options)?.variables(), ["y"]);
    assert_refused(a.to_ring(&Ring::new(["y"])?, &options), "no variable `x`");
    assert_refused(a.exists(&[2]), "out of range");
    assert_refused(Formula::conjunction([]), "at least one");
    Ok(())
}

#[test]
fn assumptions_and_objectives_may_be_data() -> Result<()> {
    let options = Options::default();
    let assumed = formula("x^2 + y^2 <= 4").assume(&formula("x >= 1"), &options)?;
    assert_eq!(text(&assumed.assumption()), "x - 1 >= 0");
    let objective = Expression::parse_in(&plane(), "abs(x)", &options)?;
    assert_eq!(objective.free_variables(&options)?, [0]);
    assert_eq!(assumed.minimize_expression(&objective, &options)?.value().unwrap().to_f64()?, 1.0);
    assert_eq!(assumed.maximize_expression(&objective, &options)?.value().unwrap().to_f64()?, 2.0);
    let stranger = Expression::parse("z/x", &options)?;
    assert_eq!(stranger.ring().variables(), ["x", "z"]);
    assert_refused(assumed.minimize_expression(&stranger, &options), "different rings");
    Ok(())
}

#[test]
fn signs_on_cells_agree_with_evaluation_at_samples() -> Result<()> {
    let (options, polys) = (Options::default(), [poly("x^2 + y^2 - 2"), poly("y - x^2")]);
    let cad = Decomposition::for_signs(&plane(), &polys, &options)?;
    for cell in cad.cells() {
        assert_eq!([cad.cell(2, cell.position())?, cad.true_cell(cell.position())?], [cell, cell]);
        let point = [&cell.sample(0)?.to_number(&options)?, &cell.sample(1)?.to_number(&options)?];
        for poly in &polys {
            let sign = cell.sign(poly, &options)?;
            assert_eq!(cell.sample_sign(poly, &options)?, sign);
            for (relation, own) in [(Relation::Less, -1), (Relation::Equal, 0), (Relation::Greater, 1)] {
                assert_eq!(Formula::atom(poly.clone(), relation).holds_at(&point, &options)?, sign == own);
            }
        }
    }
    assert!(cad.cell(2, 0)?.sign(&poly("x + y + 7"), &options).is_err());
    assert_refused(cad.cell(3, 0), "out of range");
    assert_refused(formula("x > 0").holds_at(&[&1.into()], &options), "expected 2 values");
    Ok(())
}

#[test]
fn factors_name_their_origins() -> Result<()> {
    let (start, circle) = (Instant::now(), poly("x^2 + y^2 - 5"));
    let cad = Decomposition::for_signs(&plane(), [&circle], &Options::default())?;
    let described = |level| -> Result<Vec<_>> {
        let factors = cad.factors(level)?;
        Ok(factors
            .map(|own| {
                (poly_text(&own.polynomial()), own.origin(), own.parents().iter().map(poly_text).collect::<Vec<_>>())
            })
            .collect())
    };
    assert_eq!(described(1)?, [(poly_text(&circle), Origin::Input, vec![])]);
    assert_eq!(described(0)?, [("x^2 - 5".into(), Origin::Discriminant, vec![poly_text(&circle)])]);
    assert_refused(described(2), "out of range");
    assert_eq!((cad.max_factor_degree(), cad.max_factor_bits()), (2, 3));
    assert!(cad.elapsed() <= start.elapsed());
    Ok(())
}

#[test]
fn constraints_that_are_found_can_be_declared() -> Result<()> {
    let (mut options, problem) = (Options::default(), formula("x^2 + y^2 = 1 and y > x"));
    let found = problem.find_constraints(&options)?;
    let [(1, circle)] = &found[..] else { panic!("{found:?}") };
    let cad = problem.decompose(options.method(Method::Ec).polynomial_constraint(circle))?;
    assert_eq!(
        Vec::from_iter(cad.constraints().iter().map(|(main, poly)| (*main, poly_text(poly)))),
        [(1, poly_text(circle))]
    );
    assert!(problem.decompose(options.polynomial_constraint(&poly("x - 7"))).is_err());
    assert_eq!(problem.decompose(options.clear_constraints())?.true_count(), cad.true_count());
    Ok(())
}

#[test]
fn an_error_tells_which_limit_was_hit() {
    let problem = formula("(x + y + 1)^9 > x^7 y and (x - y)^8 < y^3 + 2");
    let resource = |options: &Options| problem.decompose(options).err().unwrap().resource();
    assert_eq!(resource(Options::default().cell_limit(Some(1))), Some(Resource::Cells));
    assert_eq!(resource(Options::default().work_limit(Some(1))), Some(Resource::Work));
    assert_eq!(resource(Options::default().deadline(Some(Instant::now()))), Some(Resource::Time));
    assert_eq!(poly("x").power(u32::MAX, &Options::default()).unwrap_err().resource(), Some(Resource::Size));
    assert_eq!(Ring::new(["x", "x"]).unwrap_err().resource(), None);
}
