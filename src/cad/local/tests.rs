//! The steps of the local method, and each condition that makes it sound.

use super::covering::{Covering, Gap, Share};
use super::finding::Support;
use super::hints::add_hints;
use super::projection::Projector;
use super::{Finding, Layer, Outcome, Question};
use crate::cad::{Matrix, Wall};
use crate::formula::Quantifier;
use crate::poly::Id;
use crate::query::Method;
use crate::real::Coordinate;
use crate::real::Invariant::{self, Order, Sign};
use crate::real::Needs;
use crate::testing::{HIDDEN_CROSSING, Space, assert_describes, assert_sound, cell_at, decompose, integer, ordered};

fn support(needs: &[(&str, Invariant)], sample: &[i32], space: &Space) -> Support {
    let needs = needs.iter().map(|&(text, invariant)| (space.id(text), invariant)).collect();
    Projector::new(space.point(sample), &[], &space.origins).support(needs, &space.budget).unwrap()
}

fn add_piece(covering: &mut Covering, needs: &[(&str, Invariant)], sample: &[i32], space: &Space) {
    let support = support(needs, sample, space);
    let (&last, base) = sample.split_last().unwrap();
    let (mut point, last) = (space.point(base), Coordinate::rational(integer(last)));
    covering.insert(support.bounding().iter().copied(), &mut point, &space.budget).unwrap();
    covering
        .add_around(last, Finding::settled(super::Outcome::Constant(true)), support, &mut point, &space.budget)
        .unwrap();
}

/// Pieces of the first line, each around a sample and for the signs of some polynomials.
fn covering(pieces: &[(i32, &[&str])]) -> Covering {
    let (space, mut covering) = (Space::new(), Covering::default());
    for (sample, polys) in pieces {
        let needs: Vec<_> = polys.iter().map(|&text| (text, Sign)).collect();
        add_piece(&mut covering, &needs, &[*sample], &space);
    }
    covering
}

#[test]
fn a_piece_reaches_the_nearest_roots_of_its_own_polynomials() {
    let covering = covering(&[(5, &["a - 1"]), (0, &["a + 2", "a + 1", "a - 2", "a - 3"])]);
    // The roots -2, -1, 1, 2 and 3 are the cells 1, 3, 5, 7 and 9.
    assert_eq!(covering.cells(&covering.pieces[0]), 6..=10);
    assert_eq!(covering.cells(&covering.pieces[1]), 4..=6);
}

#[test]
fn a_piece_around_a_root_is_its_section() {
    let covering = covering(&[(0, &["a", "a - 1"])]);
    assert!(covering.pieces[0].is_section());
    assert_eq!(covering.cells(&covering.pieces[0]), 1..=1);
}

#[test]
fn open_gaps_come_before_sections() {
    assert!(matches!(covering(&[]).gaps()[..], [Gap::Between(None, None)]));
    assert!(matches!(covering(&[(-1, &["a"]), (1, &["a", "a - 2"])]).gaps()[..], [Gap::Between(Some(1), None)]));
}

#[test]
fn pieces_that_only_touch_leave_a_section() {
    assert!(matches!(covering(&[(-1, &["a"]), (1, &["a"])]).gaps()[..], [Gap::Section(0)]));
    assert!(covering(&[(-1, &["a"]), (1, &["a + 1"])]).gaps().is_empty());
}

#[test]
fn a_partition_takes_the_fewest_pieces_and_gives_each_cell_to_one() {
    let covering = covering(&[(0, &["a + 1", "a - 1"]), (0, &["a - 2"]), (3, &["a - 1"])]);
    assert_eq!(covering.partition().into_iter().map(|share| share.cells).collect::<Vec<_>>(), [0..=4, 5..=6]);
}

#[test]
fn needs_are_sorted_by_level_and_by_vanishing() {
    let space = Space::new();
    let support = support(&[("a", Order), ("b - 1", Order), ("b^2 - a", Order), ("b", Sign)], &[0, 0], &space);
    assert_eq!(support.lower, [(space.id("a"), Order)]);
    assert_eq!(support.vanishing, Some(space.id("b")));
    space.assert_factors(support.ordered, "b^2 - a");
    space.assert_factors(support.own, "b (b - 1) (b^2 - a)");
}

#[test]
fn a_nullified_polynomial_keeps_its_sign_by_its_coefficients() {
    let space = Space::new();
    let support = support(&[("a c + b", Sign)], &[0, 0, 0], &space);
    assert!(support.own.is_empty());
    space.assert_factors(support.lower.iter().map(|need| need.0), "a b");
}

#[test]
fn a_nullified_polynomial_keeps_its_order_by_its_derivatives() {
    let (space, needs) = (Space::new(), [("a (c - 1) + b^2", Order)]);
    // The derivative in `a` must stay non-zero where the order is 1, and zero where it is 2.
    space.assert_factors(support(&needs, &[0, 0, 0], &space).own, "c - 1");
    space.assert_factors(support(&needs, &[0, 0, 1], &space).vanishing, "c - 1");
}

/// Asserts what the piece around a sample needs one level down: the signs of one product, and the orders of another.
#[track_caller]
fn assert_projects(needs: &[(&str, Invariant)], sample: &[i32], signs: &str, orders: &str) {
    let (space, mut covering) = (Space::new(), Covering::default());
    add_piece(&mut covering, needs, sample, &space);
    let piece = &covering.pieces[0];
    let share = Share { piece, cells: covering.cells(piece) };
    let wall = |position: usize| covering.stack.sections[position].members[0];
    let mut projector = Projector::new(space.point(&sample[..sample.len() - 1]), &[], &space.origins);
    let found: Needs = projector.project(&covering, &[share], wall, &space.budget).unwrap();
    for (invariant, product) in [(Sign, signs), (Order, orders)] {
        space.assert_factors(found.iter().filter(|need| need.1 == invariant).map(|need| need.0), product);
    }
}

#[test]
fn a_section_projects_only_resultants_with_its_own_polynomial() {
    assert_projects(&[("c", Sign), ("c^2 + c - a", Order), ("c - b", Sign)], &[1, 1, 0], "1", "a b");
}

#[test]
fn a_polynomial_that_vanishes_on_a_section_keeps_its_order_by_its_discriminant() {
    // On `b = c = 0` its order is 1, except at `a = 1`.
    let g = "c^2 + (a - 1) c + b^2";
    assert_projects(&[("c", Sign), (g, Order)], &[0, 0, 0], "1", "b ((a - 1)^2 - 4 b^2)");
    assert_projects(&[("c", Sign), (g, Sign)], &[0, 0, 0], "1", "b");
}

#[test]
fn a_sector_projects_no_resultant_across_itself_but_that_of_its_walls() {
    let needs = [("c + 2 - a", Sign), ("c + 1", Sign), ("c - 1 - b", Sign), ("c - 2", Sign)];
    assert_projects(&needs, &[0, 0, 0], "1", "(a - 1) (b + 2) (b - 1)");
}

#[test]
fn roots_on_both_sides_of_a_sector_need_resultants_with_both_walls() {
    let needs = [("c + 1", Sign), ("c - 1", Sign), ("c^2 + c + a - 6", Sign)];
    assert_projects(&needs, &[0, 0, 0], "1", "(a - 6) (a - 4) (4 a - 25)");
}

#[test]
fn degree_1_at_the_sample_needs_no_discriminant() {
    assert_projects(&[("a c^2 + b c - 1", Sign)], &[0, 1, 0], "a b", "1");
    assert_projects(&[("a c^2 + b c - 1", Sign)], &[1, 1, 0], "a", "b^2 + 4 a");
}

#[test]
fn a_need_of_order_outranks_one_of_sign() {
    assert_projects(&[("a", Sign), ("b^2 + a", Sign)], &[1, 0], "1", "a");
}

/// A quantifier projects only the piece that decides it, so no other piece makes up for a need that is missing.
fn assert_equivalent(variables: usize, question: &str, answer: &str) {
    assert_describes(&decompose(question, &ordered(variables)).cad, answer);
}

#[test]
fn lower_needs_are_passed_on() {
    assert_equivalent(2, "exists b: b > 0 and a < 1", "a < 1");
}

#[test]
fn a_section_needs_its_polynomial_delineable() {
    assert_equivalent(2, "exists b: b^2 = a", "a >= 0");
}

#[test]
fn a_section_needs_resultants_with_the_others() {
    assert_equivalent(2, "exists b: b^2 = 1 and b > a", "a < 1");
}

#[test]
fn a_sector_needs_even_a_polynomial_without_roots_delineable() {
    assert_equivalent(2, "exists b: b^2 + 1 < a", "a > 1");
}

#[test]
fn a_sector_needs_its_walls_kept_apart() {
    assert_equivalent(2, "exists b: b > 2 a - 1 and b < 1", "a < 1");
}

#[test]
fn a_sector_needs_lower_roots_kept_below_its_lower_wall() {
    assert_equivalent(2, "exists b: b^2 < 1 and b > 3 a - 2", "a < 1");
}

#[test]
fn a_sector_needs_higher_roots_kept_above_its_upper_wall() {
    assert_equivalent(2, "exists b: b^2 < 1 and b < 2 - 3 a", "a < 1");
}

#[test]
fn a_leading_coefficient_must_stay_non_zero() {
    assert_equivalent(2, "exists b: (a - 1) b = 1", "a != 1");
}

#[test]
fn a_vanishing_leading_coefficient_must_stay_zero() {
    assert_equivalent(2, "exists b: a b = 1", "a != 0");
}

#[test]
fn the_coefficient_below_a_vanishing_one_is_needed_too() {
    assert_equivalent(3, "exists c: a c^2 + b c = 1 and a = 0", "a = 0 and b != 0");
}

#[test]
fn a_nullified_polynomial_must_stay_nullified() {
    assert_equivalent(3, "exists c: a c + b = 0", "a != 0 or b = 0");
}

#[test]
fn a_nullified_discriminant_must_keep_its_order() {
    assert_sound(Method::Local, 4, HIDDEN_CROSSING);
}

#[test]
fn the_order_of_a_nullified_resultant_must_not_rise() {
    // Over `a = b = 0` the root 0 is always shared, and the other two cross at `c = 1`.
    assert_sound(Method::Local, 4, "d (d + 2 - c) + a < 0 and d (d + 1) + b > 0 and a = 0 and b = 0");
}

#[test]
fn the_order_of_a_nullified_resultant_must_not_fall() {
    // Here they cross at the first sample, `c = 0`.
    assert_sound(Method::Local, 4, "d (d + 1 - c) + a < 0 and d (d + 1) + b > 0 and a = 0 and b = 0");
}

#[test]
fn a_universal_quantifier_is_decided_by_a_false_piece() {
    assert_equivalent(2, "forall b: b^2 + a b + 1 > 0", "a^2 < 4");
}

#[test]
fn a_witness_lists_the_deciding_values_highest_first() {
    let space = Space::new();
    let question = Question::new(space.matrix("a = 2 and b = 3"), vec![Some(Quantifier::Exists); 2], space.point(&[]));
    let mut point = space.point(&[]);
    for value in question.answer(u64::MAX, &space.origins, &space.budget).unwrap().witness.into_iter().rev() {
        point.push(value);
    }
    assert!(["a - 2", "b - 3"].iter().all(|text| point.vanishes(space.id(text), &space.budget).unwrap()));
}

/// Whether the wall stays between cells with these truths.
fn stays(truths: [bool; 3], is_continuous: bool) -> bool {
    let [below, section, above] = truths.map(Outcome::Constant);
    let mut layer = Layer { walls: Vec::new(), cells: vec![below] };
    let stays = layer.extend(Wall { poly: Id::default(), root: 1 }, &section, &above, is_continuous);
    assert_eq!(layer.into_outcome().constant().is_none(), stays);
    stays
}

#[test]
fn cells_merge_only_if_all_three_agree_and_are_continuous() {
    assert!(!stays([true, true, true], true));
    assert!(stays([true, true, true], false));
    for truths in [[false, true, true], [true, false, true], [true, true, false]] {
        assert!(stays(truths, true));
    }
}

/// Whether the line stays cut at `a = 0`. In each use the same wall, with the same index, lies on both sides.
fn is_cut_at_zero(variables: usize, text: &str) -> bool {
    let cad = decompose(text, &ordered(variables)).cad;
    cad.tree.cell_dimension(cell_at(&cad, &[0])) == 0
}

#[test]
fn stacks_merge_across_a_regular_wall() {
    assert!(!is_cut_at_zero(2, "a != 0 and b = a or a = 0 and b = a"));
}

#[test]
fn stacks_do_not_merge_where_a_wall_jumps() {
    // The only root tends to infinity as `a` tends to 0, where it is 0.
    assert!(is_cut_at_zero(2, "a^2 b^3 - a^2 - b^2 = 0"));
}

#[test]
fn stacks_do_not_merge_where_a_wall_of_a_higher_level_jumps() {
    assert!(is_cut_at_zero(3, "a^2 c^3 - a^2 - c^2 = 0"));
}

#[test]
fn a_regular_wall_has_full_degree() {
    // The first root is simple, but it is 1 at `a = 0` and far below 0 nearby.
    assert!(is_cut_at_zero(2, "a^2 b^2 + b = 1 and (a = 0 or b < 0)"));
}

#[test]
fn a_regular_wall_is_a_simple_root() {
    // The first root is the double root 0 at `a = 0`, and above 1 elsewhere.
    assert!(is_cut_at_zero(2, "b^2 (b - 1) = a^2 and (a != 0 or 2 b < 1)"));
}

#[test]
fn a_regular_wall_has_only_simple_roots_below_it() {
    // The double root 0 exists only at `a = 0`. So the second root is 1 there, and about 2 nearby.
    let second = "a = 0 and (2 b - 1) (2 b - 3) < 0 or a != 0 and 2 b > 3";
    assert!(is_cut_at_zero(2, &format!("b^2 (b - 1) (b - 2) + a^2 = 0 and ({second})")));
}

fn with_hints<'s>(text: &str, space: &'s Space) -> Matrix<'s> {
    let mut matrix = space.matrix(text);
    add_hints(&mut matrix, u64::MAX, &space.origins, &space.budget).unwrap();
    matrix
}

fn truth_with_hints(text: &str, point: &[i32]) -> Option<bool> {
    let space = Space::new();
    space.truth(&with_hints(text, &space), point)
}

#[test]
fn hints_settle_a_join_at_a_lower_level() {
    assert_eq!(truth_with_hints("b = a and b^2 = 1", &[0]), Some(false));
    assert_eq!(truth_with_hints("b = a and b^2 = 1", &[1]), None);
    assert_eq!(truth_with_hints("b != a or b^2 != 1", &[0]), Some(true));
}

#[test]
fn hints_come_only_from_equations_that_must_hold_together() {
    for text in ["b = a or b^2 = 1", "b != a and b^2 != 1", "b = a and b^2 <= 1"] {
        assert_eq!(truth_with_hints(text, &[0]), None, "{text}");
    }
}

#[test]
fn hints_drop_a_factor_that_only_one_route_has() {
    // Both resultants with the first equation vanish at `a = b = 0`, where it is nullified and the others disagree.
    assert_eq!(truth_with_hints("a c + b = 0 and c^2 + b = 1 and c^2 + c + b = 3", &[0]), Some(false));
}

/// The origin solves these equations, so no hint may fail there.
#[track_caller]
fn assert_hints_keep_the_origin(equations: &str) {
    assert_eq!(truth_with_hints(equations, &[0; 4]), Some(true));
}

/// The line `a = b = d = 0` solves these, and projects to a point. One route gives `b (a + 1)`, another `a (a + 1)`.
const WITH_A_VERTICAL_LINE: &str =
    "d = 0 and c^2 d + b c + a = 0 and (c^3 + (a + 1) c) d + b c^2 + a c + b (a + 1) = 0";

#[test]
fn hints_drop_factors_only_if_fibres_are_finite() {
    assert_hints_keep_the_origin(WITH_A_VERTICAL_LINE);
}

#[test]
fn an_equation_outside_a_route_does_not_make_its_fibres_finite() {
    assert_hints_keep_the_origin(&format!("{WITH_A_VERTICAL_LINE} and c^3 = b"));
}

#[test]
fn an_equation_with_a_content_does_not_make_fibres_finite() {
    assert_hints_keep_the_origin("a (b + 1) + c d = 0 and b = d^2 and d (1 + a (b + 1) + c d) = 0");
}

#[test]
fn hints_drop_factors_only_on_a_tight_route() {
    // Four equations that lose only two variables need not leave a hypersurface.
    assert_hints_keep_the_origin("a d + b^2 + c = 0 and d^2 = c^2 and c^2 + d = 0 and c^2 d = a^2");
}
