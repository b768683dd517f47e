//! The parts that all methods share: the tree, samples, the matrix, origins and constraints.

use super::constraints::{self, Constraint};
use super::evaluation::Evaluation;
use super::{Bounds, CellId, Origin, Origins, Tree, Walker, Wall};
use crate::api::Formula;
use crate::budget::Budget;
use crate::formula::Signs;
use crate::poly::{Derived, Id};
use crate::query::Method;
use crate::testing::{Space, assert_sound, ordered};

fn cell(dimension: usize, number: usize) -> CellId {
    CellId { dimension, number }
}

/// Adds one cell of the line, with those above it, for the set `a = 0 and b > 1`.
fn push_over_line(index: usize, tree: &mut Tree, space: &Space) {
    let budget = &space.budget;
    let wall = |text| Some(Wall { poly: space.id(text), root: 1 });
    if index == 2 {
        tree.push(0, wall("a"), None, budget).unwrap();
        for (wall, truth) in [(None, false), (wall("b - 1"), false), (None, true)] {
            tree.push(1, wall, Some(truth), budget).unwrap();
        }
    } else {
        tree.push(0, None, None, budget).unwrap();
        tree.push_cylinder(1, Some(false), budget).unwrap();
    }
}

fn ray(space: &Space) -> Tree {
    let mut tree = Tree::new(2, None);
    (1..=3).for_each(|index| push_over_line(index, &mut tree, space));
    tree.finish(&space.budget).unwrap()
}

#[test]
fn a_tree_links_cells_to_their_stacks() {
    let tree = ray(&Space::new());
    assert_eq!([0, 1, 2].map(|number| tree.children(cell(1, number))), [0..1, 1..4, 4..5]);
    assert_eq!(tree.path(cell(2, 3)), [cell(1, 1), cell(2, 3)]);
    assert!(tree.children(cell(2, 3)).is_empty());
}

#[test]
fn indices_count_within_a_stack() {
    let tree = ray(&Space::new());
    assert_eq!(tree.cells().map(|cell| tree.index(cell)).collect::<Vec<_>>(), [1, 1, 2, 3, 1]);
}

#[test]
fn a_cells_dimension_counts_its_sectors() {
    let tree = ray(&Space::new());
    assert_eq!(tree.cells().map(|cell| tree.cell_dimension(cell)).collect::<Vec<_>>(), [2, 1, 0, 1, 2]);
}

#[test]
fn bounds_are_the_neighbouring_walls_of_the_same_stack() {
    let space = Space::new();
    let (tree, wall) = (ray(&space), Wall { poly: space.id("b - 1"), root: 1 });
    assert!(matches!(tree.bounds(cell(2, 0)), Bounds::Sector(None, None)));
    assert!(matches!(tree.bounds(cell(2, 1)), Bounds::Sector(None, Some(high)) if high == wall));
    assert!(matches!(tree.bounds(cell(2, 2)), Bounds::Section(own) if own == wall));
    assert!(matches!(tree.bounds(cell(2, 3)), Bounds::Sector(Some(low), None) if low == wall));
}

#[test]
fn a_lower_cell_has_a_truth_only_if_its_whole_cylinder_does() {
    let tree = ray(&Space::new());
    assert_eq!([0, 1, 2].map(|number| tree.truth(cell(1, number))), [Some(false), None, Some(false)]);
    assert_eq!(tree.true_cells().collect::<Vec<_>>(), [cell(2, 3)]);
}

#[test]
fn grafting_branches_gives_the_tree_that_pushing_does() {
    let space = Space::new();
    let branch = |index| {
        let mut branch = Tree::new(2, None);
        push_over_line(index, &mut branch, &space);
        branch
    };
    let mut grafted = Tree::new(2, None);
    grafted.graft((1..=3).map(branch).collect(), 0, &space.budget).unwrap();
    let listed = |tree: Tree| tree.cells().map(|cell| (tree.path(cell), tree.truth(cell))).collect::<Vec<_>>();
    assert_eq!(listed(grafted.finish(&space.budget).unwrap()), listed(ray(&space)));
}

#[test]
fn a_walker_finds_samples_in_any_order() {
    let space = Space::new();
    let (tree, mut walker, budget) = (ray(&space), Walker::default(), Budget::unlimited());
    for (number, signs) in [(3, [0, 1]), (1, [0, -1]), (4, [1, -1]), (2, [0, 0]), (0, [-1, -1])] {
        let found = walker.at(cell(2, number), &tree, &space.store, &budget, |sample| {
            Ok([sample.sign(space.id("a"), &budget)?, sample.sign(space.id("b - 1"), &budget)?])
        });
        assert_eq!(found.unwrap(), signs);
    }
}

fn truth(text: &str, point: &[i32]) -> Option<bool> {
    let space = Space::new();
    space.truth(&space.matrix(text), point)
}

#[test]
fn one_operand_can_settle_a_join_before_the_point_is_complete() {
    assert_eq!(truth("a > 0 and b > 0", &[-1]), Some(false));
    assert_eq!(truth("a > 0 and b > 0", &[1]), None);
    assert_eq!(truth("a > 0 or b > 0", &[1]), Some(true));
    assert_eq!(truth("a > 0 or b > 0", &[-1]), None);
}

#[test]
fn lower_factors_can_settle_an_atom() {
    assert_eq!(truth("a b = 0", &[0]), Some(true));
    assert_eq!(truth("a b^2 > 0", &[-1]), Some(false));
    assert_eq!(truth("a b^2 > 0", &[1]), None);
    assert_eq!(truth("a b^3 > 0", &[-1]), None);
}

#[test]
fn a_hint_can_settle_its_join_but_not_delay_it() {
    let space = Space::new();
    let mut matrix = space.matrix("a > 0 and b > 0");
    matrix.add_hint(matrix.root, &space.factors("c"), Signs::EQUAL);
    assert_eq!(space.truth(&matrix, &[1, 1]), Some(true));
    assert_eq!(space.truth(&matrix, &[1, 1, 1]), Some(false));
}

#[track_caller]
fn assert_explained(text: &str, preferred: &[&str], point: &[i32], product: &str) {
    let space = Space::new();
    let (mut matrix, mut point, mut evaluation) = (space.matrix(text), space.point(point), Evaluation::default());
    matrix.prefer(preferred.iter().map(|text| space.factors(text)).collect());
    assert!(matrix.truth(&mut point, &mut evaluation, &space.budget).unwrap().is_some());
    let needs = matrix.explain(&mut point, &mut evaluation, &space.origins, &space.budget).unwrap();
    space.assert_factors(needs.into_iter().map(|(id, _)| id), product);
}

#[test]
fn a_true_conjunction_is_explained_by_every_operand() {
    assert_explained("a > 0 and b > 0", &[], &[1, 1], "a b");
}

#[test]
fn a_false_conjunction_is_explained_by_its_lowest_operand() {
    assert_explained("b = 0 and a < 0", &[], &[1, 1], "a");
}

#[test]
fn equations_explain_first_and_preferred_ones_before_others() {
    let text = "b < 0 and b^2 = 2 and b^3 = 2";
    assert_explained(text, &[], &[1, 1], "b^2 - 2");
    assert_explained(text, &["b^3 - 2"], &[1, 1], "b^3 - 2");
}

#[test]
fn a_zero_is_explained_by_one_factor() {
    assert_explained("a b^2 c >= 0", &[], &[1, 0, 1], "b");
}

#[test]
fn an_even_power_explains_only_where_its_zeros_would_change_the_truth() {
    assert_explained("a^2 b >= 0", &[], &[1, 1], "b");
    assert_explained("a^2 b > 0", &[], &[1, 1], "a b");
    assert_explained("a^2 b >= 0", &[], &[1, -1], "a b");
    assert_sound(Method::Local, 2, "(a - 1)^2 b > 0");
}

#[test]
fn the_simplest_origin_is_kept_whichever_comes_first() {
    let space = Space::new();
    let (f, g) = (space.id("b^2 - a"), space.id("b"));
    let (resultant, discriminant) = (Derived::resultant(f, g, 0), Derived::Discriminant(f, 0));
    for list in [[resultant, discriminant], [discriminant, resultant]] {
        let origins = Origins::default();
        origins.derive(&list, &space.store, &space.budget).unwrap();
        assert_eq!(origins.sorted(2, &space.store), [(space.id("a"), Origin::Discriminant(f))]);
        assert_eq!(origins.sorted(1, &space.store), [(space.id("a"), Origin::Elimination)]);
    }
}

#[track_caller]
fn assert_constraints(found: Vec<Constraint>, expected: &[&str], space: &Space) {
    assert_eq!(found.len(), expected.len());
    for (constraint, product) in found.into_iter().zip(expected) {
        space.assert_factors(constraint, product);
    }
}

#[track_caller]
fn assert_stated(text: &str, expected: &[&str]) {
    let space = Space::new();
    assert_constraints(constraints::stated(&space.matrix(text), &space.budget).unwrap(), expected, &space);
}

#[test]
fn a_conjunction_states_each_of_its_equations() {
    assert_stated("b^2 = 2 and a^2 = 0 and c >= 0", &["a", "b^2 - 2"]);
}

#[test]
fn a_multiple_of_a_constraint_is_dropped() {
    assert_stated("b (b - a) = 0 and b = 0", &["b"]);
}

#[test]
fn a_disjunction_states_a_product_or_a_common_equation() {
    assert_stated("b = 0 and a > 0 or b = 1 and a < 0", &["b (b - 1)"]);
    assert_stated("b = 0 and a > 0 or b = 0 and a < -1", &["b"]);
}

#[test]
fn a_clause_without_an_equation_leaves_a_disjunction_none() {
    assert_stated("b = 0 or a > 0", &[]);
    assert_stated("a = 0 or b > 0", &[]);
}

fn resultant(a: &str, b: &str, space: &Space) -> Option<Vec<Id>> {
    constraints::resultant(&space.factors(a), &space.factors(b), &space.store, &space.origins, &space.budget).unwrap()
}

#[test]
fn the_resultant_of_constraints_covers_every_pair_of_factors() {
    let space = Space::new();
    space.assert_factors(resultant("b (b - 1)", "(b - a) (b + a)", &space).unwrap(), "a (a - 1) (a + 1)");
}

#[test]
fn the_resultant_of_constraints_keeps_their_contents() {
    let space = Space::new();
    space.assert_factors(resultant("a c", "b (c - 1)", &space).unwrap(), "a b");
    assert_sound(Method::Local, 2, "a b = 0 and b = 1");
    assert_sound(Method::Ec, 2, "a b = 0 and b = 1");
}

#[test]
fn constraints_with_a_common_factor_imply_nothing() {
    assert_eq!(resultant("b (b - 1)", "b (b - a)", &Space::new()), None);
}

#[test]
fn constraints_with_no_common_zero_imply_falsity() {
    assert_eq!(resultant("b - a", "b - a - 1", &Space::new()), Some(Vec::new()));
}

#[track_caller]
fn assert_designated(text: &str, expected: &[&str]) {
    let space = Space::new();
    let designated = constraints::designated(&space.matrix(text), &space.origins, &space.budget).unwrap();
    assert_constraints(designated, expected, &space);
}

#[test]
fn the_cheapest_constraint_of_each_level_is_designated() {
    assert_designated("a^2 + b^2 = 1 and b = a", &["2 a^2 - 1", "b - a"]);
}

#[test]
fn a_constraint_with_a_content_is_not_designated() {
    assert_designated("a b = 0", &[]);
}

#[test]
fn propagation_reaches_the_resultant_of_every_pair() {
    let space = Space::new();
    let reachable = constraints::reachable(&space.matrix("c = 0 and c^2 = a and c^3 = b"), &space.budget).unwrap();
    assert!(["a", "b", "a^3 - b^2"].iter().all(|text| reachable.contains(&space.factors(text))));
}

fn refusal(text: &str, declared: &str) -> String {
    let options = ordered(2).method(Method::Ec).constraint(declared).clone();
    Formula::parse(text, &options).unwrap().decompose(&options).err().expect("it was accepted").to_string()
}

#[test]
fn a_declared_constraint_must_be_implied() {
    assert!(refusal("a b = 0", "b").contains("is not implied"));
}

#[test]
fn a_declared_constraint_must_be_primitive_for_algorithm_1() {
    assert!(refusal("a b = 0", "a b").contains("is not primitive"));
}

#[test]
fn a_wide_matrix_has_the_same_truth_step_by_step_as_afresh() {
    for mut random in crate::poly::tests::cases(40) {
        let mut atom = || {
            let poly =
                crate::testing::pick(&mut random, &["a", "b", "c", "d", "a b", "c d", "a - d", "b + c", "(a - 1) c"]);
            format!("{poly} {} {}", crate::testing::pick(&mut random, &["<=", "!=", ">="]), random.within(2))
        };
        let clauses: Vec<String> =
            (0..30).map(|_| format!("({} or {} or {} and {})", atom(), atom(), atom(), atom())).collect();
        let (space, text) = (Space::new(), clauses.join(" and "));
        let (afresh, mut stepwise) = (space.matrix(&text), space.matrix(&text));
        stepwise.prepare_for_steps(&space.budget).unwrap();
        assert!(stepwise.changeable.is_some());
        let (mut point, mut values, mut evaluation) = (space.point(&[]), Vec::new(), Evaluation::default());
        for _ in 0..200 {
            let truth = stepwise.truth(&mut point, &mut evaluation, &space.budget).unwrap();
            assert_eq!(truth, space.truth(&afresh, &values), "{text} at {values:?}");
            for _ in 0..if truth.is_some() { 1 + random.below(values.len() as u64) } else { 0 } {
                point.pop();
                values.pop();
            }
            values.push(random.within(2) as i32);
            point.push(crate::real::Coordinate::rational(crate::testing::integer(values[values.len() - 1])));
        }
    }
}
