//! Whole jobs on problems that need a certain pass or engine, and the races between those.

use crate::answers::sign_conditions::{Slabs, Table};
use crate::api::{Formula, Integer, Optimum, Options, Syntax};
use crate::arith::{Random, Sign};
use crate::budget::{Allowance, Budget, Statistics};
use crate::engines::covering::{Equations, Instance};
use crate::error::Resource;
use crate::formula::Goal;
use crate::poly::tests::cases;
use crate::query::tests::random_formula;
use crate::query::{eliminate, solve};
use crate::testing::{NAMES, are_equivalent, ordered, parse, within};

/// A ball and a segment meet.
const MEETING: &str = "exists e: 0 <= e <= 1 and (a + b e)^2 + (c + d e)^2 <= 1 + a d";

fn in_order_of_names(text: &str, budget: &Budget) -> Instance {
    let goal = Goal::new(&parse(text), &Vec::from_iter(0..NAMES.len()), budget).unwrap();
    Instance::of(goal, Equations::InTurn, budget).unwrap()
}

#[test]
fn a_numerical_guess_places_points_apart_on_a_sphere() {
    let squares = |term: &dyn Fn(char) -> String| ['x', 'y', 'z'].map(|axis| format!("({})^2", term(axis))).join(" + ");
    let mut atoms = Vec::new();
    for i in 0..8 {
        atoms.push(format!("{} = 1", squares(&|axis| format!("{axis}{i}"))));
        atoms.extend((0..i).map(|j| format!("{} >= 1", squares(&|axis| format!("{axis}{i} - {axis}{j}")))));
    }
    let expr = Formula::parse(atoms.join(" and "), &Default::default()).unwrap().expr;
    assert!(within(500_000_000, |budget| solve(&expr, 24, &|_| 0, budget)).is_some());
}

#[test]
fn bounds_refute_a_large_product_in_a_small_ball_under_every_job() {
    let names: Vec<String> = (0..12).map(|i| format!("x{i}")).collect();
    let text = format!("{}^2 < 1 and {} > 1", names.join("^2 + "), names.join(" "));
    let formula = Formula::parse(&text, &Default::default()).unwrap();
    assert!(within(100_000_000, |budget| solve(&formula.expr, 12, &|_| 0, budget)).is_none());
    assert_eq!(within(100_000_000, |budget| eliminate(&formula.expr, &vec![0; 12], budget)).as_constant(), Some(false));
    let mut options = Options::default();
    assert_eq!(formula.decompose(options.cell_limit(Some(100_000))).unwrap().true_count(), 0);
    assert!(matches!(formula.minimize("x1", &options).unwrap(), Optimum::Infeasible));
}

#[test]
fn a_first_sample_on_an_equation_projects_no_more_than_one_beside_it() {
    let work = |value: i32| {
        let text = format!("d^8 + c d^5 + b d^2 + a d + c^2 < 1 and a = {value} and b = {value}");
        within(10_000_000, |budget| in_order_of_names(&text, budget).outcome(budget).map(|_| budget.work()))
    };
    assert!(work(0) < 2 * work(1));
}

#[test]
fn slabs_together_describe_the_whole_set() {
    let mut split = 0;
    for mut random in cases(60) {
        let (text, budget) = (random_formula(&mut random, 3), Budget::unlimited());
        let instance = in_order_of_names(&text, &budget);
        let outcome = instance.outcome(&budget).unwrap();
        if let Some(mut slabs) = Slabs::new(&outcome, &instance.order[..3], instance.store(), &budget).unwrap() {
            assert!(are_equivalent(&slabs.describe(&budget).unwrap(), &parse(&text)), "{text}");
            split += 1;
        }
    }
    assert!(split > 20);
}

#[test]
fn a_large_table_is_covered_within_bounded_work() {
    let mut random = Random::new(1);
    let rows = (0..20_000).map(|_| {
        let signs: Vec<Sign> = (0..60).map(|_| random.within(1) as Sign).collect();
        let truth = signs[..4].iter().sum::<Sign>() > 1;
        (signs, truth)
    });
    let rows = rows.collect();
    let condition = within(500_000_000, |budget| Table::new(rows, vec![1; 60], budget)?.shortest_condition(budget));
    // The table has checked it against every row. Ten conjunctions of four atoms would do.
    assert!(condition.atoms() <= 60);
}

#[test]
fn a_race_has_the_same_winner_on_any_number_of_threads() {
    let answer = |threads: usize| {
        let mut options = ordered(NAMES.len());
        let formula = Formula::parse(MEETING, options.threads(threads)).unwrap();
        formula.eliminate(&options).unwrap().to_text(Syntax::Infix, &options).unwrap()
    };
    assert_eq!(answer(1), answer(3));
}

#[test]
fn a_limit_on_cells_stops_the_strategies_that_need_cells_and_no_others() {
    let limited = |cells: u64| Budget::new(&Allowance { cells: Some(cells), ..Allowance::default() });
    let answer = eliminate(&parse(MEETING), &(0..NAMES.len()).collect(), &limited(50_000)).unwrap();
    assert!(answer.has_fewer_atoms(30));
    let hard = parse("a^4 + b^4 + c^4 + d^4 + e^4 + a b c d e^2 < a^2 b^2 + c^2 d^2 - e^6 - (a b c d)^2");
    assert_eq!(
        solve(&hard, NAMES.len(), &|_| 0, &limited(3)).err().and_then(|error| error.resource()),
        Some(Resource::Cells)
    );
}

#[test]
fn solving_ends_when_no_order_fits_in_memory() {
    let expr = parse("a^200 b^200 + 2 a^100 b^100 c^50 + c^100 + (a^90 b - c^70 + a b^80 + 1)^2 < 0");
    let budget = Budget::new(&Allowance { memory: Some(20 << 20), ..Allowance::default() });
    assert_eq!(
        solve(&expr, NAMES.len(), &|_| 0, &budget).err().and_then(|error| error.resource()),
        Some(Resource::Memory)
    );
}

fn read(text: &str) -> Formula {
    Formula::parse(text, &Options::default()).unwrap()
}

/// About a second's worth.
fn quickly() -> Options {
    Options::default().work_limit(Some(1_000_000_000)).clone()
}

fn each(count: usize, between: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(between)
}

fn attained(optimum: Optimum) -> f64 {
    let Optimum::Attained(value, _) = optimum else { panic!("the optimum is not attained") };
    value.to_f64().unwrap()
}

#[test]
fn an_objective_is_optimised_without_its_radicals() {
    let budget_line = read("x >= 0, y >= 0, 2x + 3y <= 12");
    let best = attained(budget_line.maximize("x^0.36 y^0.64", &quickly()).unwrap());
    assert!((best - 2.16f64.powf(0.36) * 2.56f64.powf(0.64)).abs() < 1e-12);
    assert_eq!(attained(read("1 <= x <= 4").maximize("7 - 3 sqrt(x)", &quickly()).unwrap()), 4.0);
    assert_eq!(attained(read("x >= -8").minimize("cbrt(x)", &quickly()).unwrap()), -2.0);
    assert_eq!(attained(read("x <= 3").minimize("sqrt(x)", &quickly()).unwrap()), 0.0);
    let towards_zero = read("x >= 1").minimize("x^(-1/2)", &quickly()).unwrap();
    assert!(matches!(towards_zero, Optimum::Approached(value) if value.to_f64().unwrap() == 0.0));
    let simplex = read("a + b + c + d = 1");
    assert_eq!(attained(simplex.maximize("sqrt(a) + sqrt(b) + sqrt(c) + sqrt(d)", &quickly()).unwrap()), 2.0);
}

#[test]
fn a_separable_objective_is_optimised_summand_by_summand() {
    let discs = |relation: &str| read(&each(20, " and ", |i| format!("x{i}^2 + y{i}^2 {relation} 1")));
    let objective = each(20, " + ", |i| format!("3 x{i} + 4 y{i}")) + " + 1";
    assert_eq!(attained(discs("<=").maximize(&objective, &quickly()).unwrap()), 101.0);
    let open = discs("<").minimize(&objective, &quickly()).unwrap();
    assert!(matches!(open, Optimum::Approached(value) if value.to_f64().unwrap() == -99.0));
    let roots = attained(read("x^2 <= 2 and y^2 <= 3").maximize("x + y", &quickly()).unwrap());
    assert!((roots - 2f64.sqrt() - 3f64.sqrt()).abs() < 1e-12);
}

#[test]
fn restated_questions_take_no_longer_than_plain_ones() {
    let answer = |text: &str| read(text).eliminate(&quickly()).unwrap().to_text(Syntax::Infix, &quickly()).unwrap();
    assert_eq!(answer("forall a>0, b>0, c>0: a/sqrt(a^2+8 b c) + b/sqrt(b^2+8 c a) + c/sqrt(c^2+8 a b) >= 1"), "true");
    let identity = answer("forall w > 0: (w^2 + 2)/(w + 1)^2 = (w^2 + a)/(b c w^2 + (b + c) w + d)");
    assert!(are_equivalent(&parse(&identity), &parse("a = 2 and b = 1 and c = 1 and d = 1")));
    let radicals = "exists x: cbrt(-2 a^2) - x = a + b and sqrt(sqrt(a)) = 3 x b - x a + a";
    let [direct, negated] = [radicals.to_owned(), format!("not ({radicals})")].map(|text| parse(&answer(&text)));
    assert_eq!(direct.atoms().count(), negated.atoms().count());
}

#[test]
fn components_multiply_over_groups_and_add_over_ranges() {
    let count = |text: &str| read(text).count_components(&quickly()).unwrap();
    assert_eq!(
        count(&each(70, " and ", |i| format!("1 <= x{i}^2 <= 4"))),
        Integer::from_limbs(false, &[0, 64]).unwrap()
    );
    // Closed discs touch in pairs.
    let discs =
        |relation: &str| each(40, " or ", |i| format!("(x - {})^2 + y^2 {relation} 1", 5 * (i / 2) + 2 * (i % 2)));
    assert_eq!([count(&discs("<")), count(&discs("<="))].map(|count| count.to_string()), ["40", "20"]);
}

#[test]
fn a_finite_system_gets_a_lowest_variable_that_tells_its_solutions_apart() {
    // Katsura's system. Several of its solutions have u1 = 0.
    let unknown = |i: i32| if i.abs() <= 5 { format!("u{}", i.abs()) } else { "0".into() };
    let sum = |term: &dyn Fn(i32) -> String| each(11, " + ", |i| term(i as i32 - 5));
    let quadrics =
        each(5, ", ", |m| format!("{} = u{m}", sum(&|i| format!("{} * {}", unknown(i), unknown(m as i32 - i)))));
    let system = read(&format!("{quadrics}, {} = 1", sum(&unknown)));
    let blocks = |blocks: &[&str]| blocks.iter().map(|block| block.split(' ').map(String::from).collect()).collect();
    let (statistics, mut options) = (Statistics::default(), quickly());
    let cells = system.decompose(options.order(blocks(&["u1", "u0 u2 u3 u4 u5"]))).unwrap().true_count();
    let count = system.count_components(options.order(Vec::new()).statistics(Some(&statistics))).unwrap();
    let covering = statistics.steps().into_iter().find(|step| step.name == "covering").unwrap();
    assert_eq!((count.to_string(), cells), ("16".into(), 16));
    assert_ne!(covering.order[0], "u1");
}

type Job = fn(&Formula, &Options);
type Family = fn(usize) -> String;

/// The work of all passes and engines.
fn recorded_work(text: &str, job: Job) -> u64 {
    let statistics = Statistics::default();
    job(&read(text), quickly().statistics(Some(&statistics)));
    statistics.steps().iter().map(|step| step.work).sum()
}

#[test]
fn easy_problems_take_work_in_proportion_to_their_size() {
    let solve: Job = |formula, options| assert!(formula.solve(options).unwrap().is_some());
    let eliminate: Job = |formula, options| drop(formula.eliminate(options).unwrap());
    let reduce: Job = |formula, options| drop(formula.reduce(options).unwrap());
    let families: [(Job, Family); 7] = [
        (solve, |n| each(n, " and ", |i| format!("x{i}^2 = 2"))),
        (solve, |n| each(n, " and ", |i| format!("x{i} < x{}", i + 1))),
        (solve, |n| each(n, " and ", |i| format!("x{i} = y + {i}"))),
        (solve, |n| each(n, " and ", |i| format!("x{i}^2 + x{}^2 < {i} + 1", i + 1))),
        (eliminate, |n| each(n, " or ", |i| format!("x = {i}"))),
        (reduce, |n| each(n, " and ", |i| format!("0 <= x{i} <= 1"))),
        (reduce, |n| each(n, " or ", |i| format!("{} < x < {}", 2 * i, 2 * i + 1))),
    ];
    for (job, family) in families {
        let [small, large] = [100, 400].map(|size| recorded_work(&family(size), job));
        assert!(large < 6 * small, "{}: {small} and then {large}", family(2));
    }
}

#[test]
fn statistics_name_the_winner_and_outlast_a_limit() {
    let (formula, statistics) = (read(MEETING), Statistics::default());
    let winners = || statistics.steps().into_iter().filter(|step| step.is_engine && step.successes > 0);
    formula.eliminate(quickly().statistics(Some(&statistics))).unwrap();
    assert_eq!(winners().count(), 1);
    statistics.clear();
    assert!(formula.decompose(quickly().work_limit(Some(1_000_000)).statistics(Some(&statistics))).is_err());
    let covering = statistics.steps().into_iter().find(|step| step.name == "covering").unwrap();
    assert_eq!((winners().count(), covering.order.len(), covering.order.last().unwrap().as_str()), (0, 5, "e"));
}
