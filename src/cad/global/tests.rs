//! The projection operators, and each condition that makes Algorithm 1 and Lazard's method sound.

use super::Column;
use super::operators::{can_be_nullified, coefficients, mccallum, reduced};
use crate::api::Formula;
use crate::error::ErrorKind;
use crate::poly::Derived;
use crate::query::Method;
use crate::testing::{HIDDEN_CROSSING, Space, assert_describes, assert_sound, cell_at, decompose, ordered};

#[track_caller]
fn assert_derived(derived: impl IntoIterator<Item = Derived>, product: &str, space: &Space) {
    let factors = |derived| space.store.derive(derived, &space.budget).unwrap().ids();
    space.assert_factors(derived.into_iter().flat_map(factors), product);
}

#[test]
fn coefficients_end_at_the_first_constant_that_is_not_zero() {
    let space = Space::new();
    assert_derived(coefficients(space.id("a d^4 + b d^2 + d + c"), &space.store), "a b", &space);
}

#[test]
fn mccallums_operator_has_coefficients_discriminants_and_resultants() {
    let space = Space::new();
    let derived = mccallum(&space.factors("(a c^2 - b) (c - 1)"), &space.store, &space.budget).unwrap();
    assert_derived(derived, "a b (a - b)", &space);
}

#[test]
fn the_reduced_operator_takes_resultants_with_the_constraint_alone() {
    let space = Space::new();
    let derived: Vec<_> = reduced(&space.factors("c"), &space.factors("(c - a) (c - b)")).collect();
    assert_derived(derived, "a b", &space);
}

fn is_nullifiable(text: &str) -> bool {
    let space = Space::new();
    can_be_nullified(space.id(text), &space.store, &space.budget).unwrap()
}

#[test]
fn nullification_needs_a_common_real_zero_of_the_coefficients() {
    assert!(is_nullifiable("a c + b"));
    assert!(!is_nullifiable("a b + a - 1"));
    assert!(!is_nullifiable("a c^2 + c + b"));
    assert!(!is_nullifiable("(a^2 + b^2 + 1) c + b"));
}

#[test]
fn nullification_is_assumed_when_the_search_gives_up() {
    // The coefficients vanish at (1, 1, 1), but their resultants cost too much.
    let text = "(a^9 + b^7 c + a c^8 - 3) d^2 + (b^9 + a^6 c^2 + b c^7 - 3) d + c^9 + a^7 b + a b^6 c - 3";
    assert!(is_nullifiable(text));
}

#[test]
fn a_column_changes_a_sign_only_at_a_root_of_odd_multiplicity() {
    let space = Space::new();
    let (id, mut column, mut point) = (space.id("b^2 (b - 1) + a"), Column::default(), space.point(&[0]));
    column.rebuild(&[id], &mut point, &space.budget).unwrap();
    let mut signs = Vec::new();
    for cell in 0..column.len() {
        column.enter(cell, false, &mut point, &space.budget).unwrap();
        signs.push(point.sign(id, &space.budget).unwrap());
        point.pop();
    }
    assert_eq!(signs, [-1, 0, -1, 0, 1]);
}

#[test]
fn a_column_is_cut_by_the_lazard_evaluation_of_a_nullified_polynomial() {
    let space = Space::new();
    let (mut column, mut point) = (Column::default(), space.point(&[0, 0]));
    column.rebuild(&space.factors("a (c - 2) + b (c - 1)"), &mut point, &space.budget).unwrap();
    column.add_lazard_sections(&mut point, &space.origins, &space.budget).unwrap();
    space.assert_factors((0..column.len()).filter_map(|cell| column.wall(cell)).map(|wall| wall.poly), "c - 1");
}

fn assert_both_sound(variables: usize, text: &str) {
    assert_sound(Method::Sign, variables, text);
    assert_sound(Method::Ec, variables, text);
}

#[test]
fn leading_coefficients_show_where_a_root_escapes() {
    assert_both_sound(2, "(a - 1) b > 1");
}

#[test]
fn discriminants_show_where_roots_appear() {
    assert_both_sound(2, "b^2 + 1 < a");
}

#[test]
fn resultants_show_where_roots_cross() {
    assert_both_sound(2, "b > a and b < 1");
}

#[test]
fn lazard_needs_the_trailing_coefficient_of_what_can_be_nullified() {
    assert_sound(Method::Sign, 3, "a c + b > 1");
}

#[test]
fn lazard_spares_other_trailing_coefficients() {
    assert_eq!(decompose("b > a", ordered(2).method(Method::Sign)).counts(), [1, 3]);
}

#[test]
fn lazard_needs_its_sections_below_the_top() {
    assert_sound(Method::Sign, 4, HIDDEN_CROSSING);
}

#[test]
fn a_constraint_needs_its_resultants_with_the_others() {
    assert_sound(Method::Ec, 2, "b = 1 and b > a");
}

#[test]
fn only_the_constraint_cuts_its_level() {
    assert_eq!(decompose("b = 0 and a^2 + b^2 < 1", ordered(2).method(Method::Ec)).counts(), [5, 15]);
}

#[test]
fn a_middle_level_keeps_orders_on_its_sections_by_discriminants() {
    // The level above needs the order of the right side, which is 2 at (1, 0, 0) and 1 elsewhere on `b = c = 0`.
    let cad = decompose("c = 0 and d^2 > c^2 + (a - 1) c + b^2", ordered(4).method(Method::Ec)).cad;
    assert_ne!(cell_at(&cad, &[1, 0, 0]), cell_at(&cad, &[0, 0, 0]));
}

#[test]
fn projection_is_skipped_only_into_levels_whose_admissible_cells_are_points() {
    assert_sound(Method::Ec, 3, "a = 0 and b^2 + c^2 < 1");
}

#[test]
fn everything_above_a_sector_of_a_constraint_is_one_cylinder() {
    // Over `a = 0` lies the disc, with 5 and 13 cells, and beside it are two cylinders.
    assert_eq!(decompose("a = 0 and b^2 + c^2 < 1", ordered(3).method(Method::Ec)).counts(), [3, 7, 15]);
}

#[test]
fn stacks_over_false_cells_are_valid_too() {
    let text = "b = 0 and c^2 = a + b";
    assert_describes(&decompose(text, ordered(3).method(Method::Ec).lift_false_cells(true)).cad, text);
}

fn is_well_oriented(variables: usize, text: &str, lifts_false_cells: bool) -> bool {
    let options = ordered(variables).method(Method::Ec).lift_false_cells(lifts_false_cells).clone();
    let outcome = Formula::parse(text, &options).unwrap().decompose(&options);
    outcome.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::NotWellOriented)).is_ok()
}

#[test]
fn a_nullified_constraint_ends_the_run() {
    // Only the trailing coefficient puts a sample on (0, 1).
    assert!(!is_well_oriented(3, "a c + b = 1", false));
}

#[test]
fn a_watched_polynomial_nullified_over_a_line_ends_the_run() {
    // Only its leading coefficient puts a sample on `b = 1`.
    assert!(!is_well_oriented(5, "d = 0 and e^2 > (b - 1) d + c", false));
}

#[test]
fn a_watched_polynomial_may_be_nullified_over_a_point() {
    assert!(is_well_oriented(5, "a = 0 and d = 0 and e^2 > (b - 1) d + c", false));
}

#[test]
fn cells_above_an_inadmissible_one_are_inadmissible() {
    // The watched polynomial is nullified over two half-lines, on which `a = 0` has failed two levels down.
    assert!(is_well_oriented(5, "a = 0 and d = 0 and e = 0 and e > (b - 1) d + c", true));
}
