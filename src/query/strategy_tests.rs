//! Each rival strategy on its own, since small problems never reach them, and the races between them.

use std::sync::Arc;

use super::cover::Table;
use super::problem::Problem;
use super::slabs::Slabs;
use super::solve::Task;
use super::tests::random_formula;
use super::{Model, eliminate, solve};
use crate::api::Formula;
use crate::arith::{Random, Sign};
use crate::budget::{Allowance, Budget};
use crate::error::Resource;
use crate::poly::tests::cases;
use crate::syntax::Syntax;
use crate::testing::{NAMES, are_equivalent, compile, is_satisfiable, ordered, parse, pick};

/// A ball and a segment meet.
const MEETING: &str = "exists e: 0 <= e <= 1 and (a + b e)^2 + (c + d e)^2 <= 1 + a d";

/// Runs a job that must end within some counted work.
fn within<T>(fuel: u64, job: impl FnOnce(&Budget) -> crate::error::Result<T>) -> T {
    let budget = Budget::unlimited();
    budget.attempt(fuel, || job(&budget)).unwrap().expect("out of fuel")
}

#[test]
fn every_solver_agrees_with_the_decomposition_and_gives_true_witnesses() {
    let mut verdicts = 0;
    for mut random in cases(60) {
        let prefix = pick(&mut random, &["", "", "exists a:", "exists c:", "forall c:"]);
        let text = format!("{prefix} ({}) and ({})", random_formula(&mut random, 3), random_formula(&mut random, 2));
        let (expr, budget) = (parse(&text), Budget::unlimited());
        let task = Arc::new(Task::new(Model::default(), &expr, NAMES.len(), &|_| 0, &budget).unwrap());
        for verdict in task.rivals(&budget).unwrap().iter().filter_map(|rival| rival.alone(2_000_000, &budget)) {
            assert_eq!(verdict.is_some(), is_satisfiable(&expr), "{text}");
            assert!(verdict.is_none_or(|model| model.satisfies(&expr, NAMES.len(), &budget).unwrap()), "{text}");
            verdicts += 1;
        }
    }
    assert!(verdicts > 200);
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
    let mut options = crate::api::Options::default();
    assert_eq!(formula.decompose(options.cell_limit(Some(100_000))).unwrap().true_count(), 0);
}

#[test]
fn a_first_sample_on_an_equation_projects_no_more_than_one_beside_it() {
    let work = |value: i32| {
        let prenex = compile(&format!("d^8 + c d^5 + b d^2 + a d + c^2 < 1 and a = {value} and b = {value}"));
        within(10_000_000, |budget| {
            let problem = Problem::new(prenex, &(0..NAMES.len()).collect(), budget)?;
            problem.search(problem.matrix(budget)?, budget).map(|_| budget.work())
        })
    };
    assert!(work(0) < 2 * work(1));
}

#[test]
fn slabs_together_describe_the_whole_set() {
    let mut split = 0;
    for mut random in cases(60) {
        let (text, budget) = (random_formula(&mut random, 3), Budget::unlimited());
        let problem = Problem::new(compile(&text), &(0..NAMES.len()).collect(), &budget).unwrap();
        let outcome = problem.search(problem.matrix(&budget).unwrap(), &budget).unwrap();
        if let Some(mut slabs) = Slabs::new(&outcome, &problem.order[..3], &problem.store, &budget).unwrap() {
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
