//! Signs, circuits, prenex form, simplification, substitution and variable orders.

use super::{Circuit, Connective, Expr, Gate, Goal, Heuristic, Quantifier, Signs};
use crate::arith::Sign;
use crate::budget::Budget;
use crate::limits::MAX_NESTING;
use crate::passes::substitution;
use crate::testing::{NAMES, compile, sparse, written};

fn all_sets() -> impl Iterator<Item = Signs> {
    let lower = [Signs::NONE, Signs::LESS, Signs::EQUAL, Signs::AT_MOST];
    lower.into_iter().chain(lower.map(Signs::complement))
}

fn members(set: Signs) -> impl Iterator<Item = Sign> {
    (-1..=1).filter(move |&sign| set.contains(sign))
}

fn set_of(signs: impl Iterator<Item = Sign>) -> Signs {
    signs.map(Signs::of).fold(Signs::NONE, Signs::or)
}

#[test]
fn sets_of_signs_multiply_as_their_members_do() {
    for left in all_sets().filter(|&set| set != Signs::NONE) {
        for right in all_sets() {
            assert_eq!(left.times(right), set_of(members(left).flat_map(|x| members(right).map(move |y| x * y))));
        }
    }
}

#[test]
fn sets_of_signs_take_powers_as_their_members_do() {
    for set in all_sets() {
        for exponent in 1..=4 {
            assert_eq!(set.power(exponent), set_of(members(set).map(|sign| sign.pow(exponent))));
        }
    }
}

#[test]
fn a_relation_is_decided_when_all_possible_signs_agree() {
    assert_eq!(Signs::AT_LEAST.decided_by(Signs::GREATER), Some(true));
    assert_eq!(Signs::LESS.decided_by(Signs::AT_LEAST), Some(false));
    assert_eq!(Signs::GREATER.decided_by(Signs::AT_LEAST), None);
}

fn positive(text: &str) -> Expr {
    Expr::atom(sparse(text), Signs::GREATER)
}

#[test]
fn an_atom_without_variables_is_a_constant() {
    assert_eq!(["1/2", "0", "a"].map(|text| positive(text).as_constant()), [Some(true), Some(false), None]);
}

#[test]
fn nesting_is_limited_but_a_chain_of_one_connective_is_not() {
    let atom = positive("a");
    let chain = (0..=MAX_NESTING).try_fold(atom.clone(), |chain, _| chain.and(&atom));
    assert_eq!(chain.unwrap().operands(Connective::And).len(), 1);
    assert!((0..=MAX_NESTING / 2).try_fold(atom.clone(), |nest, _| nest.and(&atom)?.or(&atom)).is_err());
}

/// Text that does not depend on the order of the operands.
fn canonical(circuit: &Circuit, gate: usize) -> String {
    match &circuit.gates[gate] {
        Gate::Atom(poly, signs) => {
            format!("sign({}) in {:?}", written(&circuit.polys[*poly]), members(*signs).collect::<Vec<_>>())
        }
        Gate::Join(connective, operands) => {
            let mut texts: Vec<String> = operands.iter().map(|&operand| canonical(circuit, operand)).collect();
            texts.sort();
            format!("{connective:?}({})", texts.join(", "))
        }
    }
}

/// Asserts what the circuit is, with bound variables under their own names.
#[track_caller]
fn assert_circuit(goal: &Goal, expected: &str) {
    let (budget, source) = (Budget::unlimited(), |variable: usize| Ok(goal.roles()[variable].source));
    let expr = goal.circuit.to_expr().unwrap().renamed(&source, &budget).unwrap();
    let (found, expected) = (Goal::new(&expr, &[0; NAMES.len()], &budget).unwrap().circuit, compile(expected).circuit);
    assert_eq!(canonical(&found, found.root), canonical(&expected, expected.root));
}

#[test]
fn multiples_of_a_polynomial_share_one_atom() {
    let (mut circuit, budget) = (Circuit::default(), Budget::unlimited());
    let mut atom = |text, signs| circuit.atom(&sparse(text), signs, &budget).unwrap();
    assert_eq!(atom("a - 1", Signs::LESS), atom("2/3 - 2/3 a", Signs::GREATER));
    assert_ne!(atom("a - 1", Signs::LESS), atom("1 - a", Signs::LESS));
}

#[test]
fn atoms_on_one_polynomial_are_joined() {
    assert_circuit(&compile("a >= 0 and a <= 0"), "a = 0");
    assert_circuit(&compile("a > 0 or a < 0"), "a != 0");
    assert_circuit(&compile("a > 0 and b > 0 and a < 0"), "false");
}

#[test]
fn joins_of_one_connective_are_flattened() {
    let circuit = compile("a > 0 and not (b > 0 or c > 0 and d > 0)").circuit;
    assert_eq!(circuit.operands(&circuit.root, Connective::And).len(), 3);
    assert_eq!(circuit.top_atoms(Connective::And).count(), 2);
}

#[test]
fn only_what_the_root_depends_on_is_live() {
    assert_eq!(compile("a > 0 and b > 0 and a < 0 or c > 0").circuit.variables(), [2]);
}

#[test]
fn mapping_atoms_rebuilds_the_joins_above_them() {
    let mut goal = compile("(a = 0 or b > 0) and c > 0");
    let without_equations = |circuit: &mut Circuit, poly, signs| {
        Ok(if signs == Signs::EQUAL { Circuit::constant(false) } else { circuit.relation(poly, signs) })
    };
    goal.circuit.map_atoms(&Budget::unlimited(), without_equations).unwrap();
    assert_circuit(&goal, "b > 0 and c > 0");
}

#[test]
fn negations_are_pushed_to_the_atoms() {
    assert_circuit(&compile("not (a > 0 and b != 0)"), "a <= 0 or b = 0");
}

fn bound_blocks(text: &str) -> Vec<usize> {
    compile(text).roles()[NAMES.len()..].iter().map(|role| role.block.depth()).collect()
}

#[test]
fn a_block_ends_only_where_quantifiers_alternate() {
    assert_eq!(bound_blocks("exists a: exists b: forall c: exists d: a + b + c + d > 0"), [1, 1, 2, 3]);
}

#[test]
fn a_negation_turns_a_quantifier_round() {
    assert_eq!(compile("not (exists a: a > b)").quantifier(NAMES.len()), Some(Quantifier::Forall));
}

#[test]
fn a_shared_part_is_bound_once_for_each_polarity() {
    let mut blocks = bound_blocks("(exists a: a > b) iff c > 0");
    blocks.sort_unstable();
    assert_eq!(blocks, [1, 2]);
}

#[test]
fn a_shared_part_has_other_variables_under_a_quantifier() {
    let atom = positive("a");
    let both = atom.and(&atom.quantified(Quantifier::Forall, vec![0]).unwrap()).unwrap();
    assert_eq!(Goal::new(&both, &[0], &Budget::unlimited()).unwrap().circuit.variables(), [0, 1]);
}

#[test]
fn a_variable_is_free_unless_it_is_bound_wherever_it_appears() {
    assert_eq!(compile("a > 0 and exists a: exists b: a > b").free, [0, 2, 3, 4]);
}

#[test]
fn an_unspecified_condition_is_true_in_both_polarities() {
    for expr in [Expr::unspecified(), Expr::unspecified().negation().unwrap()] {
        assert_eq!(Goal::new(&expr, &[], &Budget::unlimited()).unwrap().circuit.root, Circuit::constant(true));
    }
}

#[track_caller]
fn assert_simplifies(text: &str, expected: &str) {
    let mut goal = compile(text);
    substitution::exhaust(&mut goal, &Budget::unlimited()).unwrap();
    assert_circuit(&goal, expected);
}

#[track_caller]
fn assert_stays(text: &str) {
    // What follows the last colon is the formula without its quantifiers.
    assert_simplifies(text, text.rsplit(':').next().unwrap());
}

#[test]
fn the_tightest_bounds_on_a_form_replace_the_others() {
    assert_simplifies("a + b > 1 and 2 a + 2 b > 1 and a + b < 2 and a + b < 3", "a + b > 1 and a + b < 2");
    assert_simplifies("a + b > 1 and a + b < 0", "false");
}

#[test]
fn a_bound_is_not_dropped_for_its_own_sake() {
    assert_stays("a + b >= 1 and a - b <= 1");
    assert_stays("a > 0 and b < 0");
}

#[test]
fn an_inequation_is_no_bound() {
    assert_stays("a != 1 and a > 0 and a < 2");
}

#[test]
fn outer_atoms_decide_inner_ones() {
    assert_simplifies("a > 1 and (a < 0 or b > 0)", "a > 1 and b > 0");
    assert_simplifies("a b != 1 and (a b = 1 or b > 0)", "a b != 1 and b > 0");
}

#[test]
fn the_rest_of_a_disjunction_may_assume_that_its_atoms_fail() {
    assert_simplifies("a > 1 or a > 0", "a > 0");
    assert_simplifies("a > 0 or a < 1 and b > 0", "a > 0 or b > 0");
}

#[test]
fn terms_of_one_sign_give_a_sum_that_sign() {
    assert_simplifies("a^2 + b^2 + 1 > 0", "true");
    assert_simplifies("a > 0 and b < -1 and a b - c^2 >= 0", "false");
}

#[test]
fn a_bound_away_from_zero_is_not_the_sign_of_its_variable() {
    assert_stays("a > -1 and a + b^2 > 0");
}

#[test]
fn terms_of_both_signs_say_nothing() {
    assert_stays("a^2 - 1 != 0");
    assert_stays("a^3 + 1 > 0");
}

#[test]
fn a_sum_may_vanish_if_every_term_can() {
    assert_stays("a^2 + b^2 > 0");
    assert_stays("a >= 0 and a + b^2 > 0");
}

#[test]
fn a_linear_equation_removes_an_existential_variable() {
    assert_simplifies("exists c: 2 c = a and c^2 < b", "a^2 < 4 b");
}

#[test]
fn a_linear_inequation_removes_a_universal_variable() {
    assert_simplifies("forall c: c != a or c^2 < b", "a^2 < b");
}

#[test]
fn substitution_needs_the_matching_quantifier() {
    assert_stays("c = a and c^2 < b");
    assert_stays("forall c: c = a and c^2 < b");
    assert_stays("exists c: c != a or c^2 < b");
}

#[test]
fn substitution_needs_an_equation_that_must_hold() {
    assert_stays("exists c: c >= a and c^2 < b");
    assert_stays("exists c: c = a or c^2 < b");
}

#[test]
fn substitution_needs_degree_1() {
    assert_stays("exists c: c^2 + c = a and c < b");
}

#[test]
fn substitution_needs_a_constant_coefficient() {
    // The first equation is cheaper, and a failed try at it would end all substitution.
    assert_simplifies("exists c: exists d: a c = 1 and d = b^3 and c < d", "a c = 1 and c < b^3");
}

#[test]
fn a_value_must_not_have_a_variable_bound_further_in() {
    assert_stays("exists a: forall b: a = b^2");
}

const HEURISTICS: [Heuristic; 6] = [
    Heuristic::Constraints,
    Heuristic::Brown,
    Heuristic::DegreeSum,
    Heuristic::Declared,
    Heuristic::Reversed,
    Heuristic::Shuffled(1),
];

/// The names of the live variables, lowest first.
fn order(goal: &Goal, precedence: impl Fn(usize) -> usize, heuristic: Heuristic) -> String {
    let mut goal = goal.clone();
    goal.recast(0..goal.roles().len(), |variable, role| role.precedence = precedence(variable));
    let order = goal.order(heuristic, &Budget::unlimited()).unwrap();
    order.iter().map(|&variable| NAMES[goal.roles()[variable].source]).collect()
}

#[track_caller]
fn assert_always_ordered(goal: &Goal, precedence: fn(usize) -> usize, expected: &str) {
    for heuristic in HEURISTICS {
        assert_eq!(order(goal, precedence, heuristic), expected, "{heuristic:?}");
    }
}

#[test]
fn blocks_keep_their_order_whatever_the_precedence() {
    assert_always_ordered(&compile("exists b: forall a: a^3 + b^2 + c > 0"), |variable| 10 - variable, "cba");
}

#[test]
fn precedence_is_kept_within_a_block() {
    assert_always_ordered(&compile("a + b^2 + c^3 > 0"), |variable| [1, 0, 2, 3, 4][variable], "bac");
}

#[test]
fn the_variables_that_a_caller_reads_come_first_among_the_sought() {
    let mut goal = compile("exists a: a^3 + c > 0");
    goal.seek(0..NAMES.len());
    assert_always_ordered(&goal, |_| 0, "ca");
}

#[test]
fn each_heuristic_projects_its_own_choice_first() {
    let goal = compile("a^2 + b^3 > 1 and a^2 + c^4 = 2 and a^2 + d^5 > 3");
    assert_eq!(order(&goal, |_| 0, Heuristic::Declared), "abcd");
    assert_eq!(order(&goal, |_| 0, Heuristic::Reversed), "dcba");
    assert_eq!(order(&goal, |_| 0, Heuristic::Brown), "dcba");
    assert_eq!(order(&goal, |_| 0, Heuristic::DegreeSum), "adcb");
    assert!(order(&goal, |_| 0, Heuristic::Constraints).ends_with('c'));
}
