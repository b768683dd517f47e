//! Components under changes of coordinates, and adjacency, closure and boundedness against the sentences that define them.

use crate::api::{Decomposition, Formula, Method, Options, Syntax};
use crate::arith::Random;
use crate::poly::tests::cases;
use crate::testing::{decompose, ordered, pick};

const PLANE: [&str; 9] =
    ["A B", "A^2 + B^2", "B^2 - A^3", "A B^2 + B", "B - A", "B^3 - A B", "A^2 B^2 - A", "A", "B^2"];
/// Several are nullified over a point.
const SPACE: [&str; 10] = [
    "A C - B",
    "A C^2 - B",
    "A^2 + B^2 + C^2",
    "A B C",
    "C^2 - A B",
    "A C + B C^2",
    "C - A",
    "A B",
    "B - A",
    "A^2 + B^2",
];

/// In `A`, `B` and `C`.
fn random_set(random: &mut Random, dimension: usize) -> String {
    let atom = |random: &mut Random| {
        let shape = pick(random, if dimension == 2 { &PLANE } else { &SPACE });
        format!(
            "{shape} {} {}",
            pick(random, &["<", "<=", "=", "=", "!=", ">=", ">"]),
            random.within(1) * random.within(1)
        )
    };
    let clause = format!("{} {} {}", atom(random), pick(random, &["and", "and", "or"]), atom(random));
    let extra =
        if dimension == 2 { ["A = 0 and B = 1", "B = 0"] } else { ["A = 0 and B = 0 and C = 1", "B = 0 and C = A"] };
    if random.below(2) == 0 { clause } else { format!("{clause} or {}", pick(random, &extra)) }
}

fn with_coordinates(set: &str, coordinates: &[impl AsRef<str>]) -> String {
    let replace =
        |text: String, (letter, by): (char, &_)| text.replace(letter, &format!("({})", AsRef::<str>::as_ref(by)));
    ['A', 'B', 'C'].into_iter().zip(coordinates).fold(set.to_owned(), replace)
}

fn decomposed(set: &str, dimension: usize, method: Method) -> Decomposition {
    decompose(&with_coordinates(set, &["a", "b", "c"]), ordered(dimension).method(method))
}

fn count(cad: &Decomposition) -> usize {
    cad.components(&Options::default()).unwrap().iter().len()
}

/// In the lower-case letters, or in `p`, `q` and `r`.
fn text_of(formula: crate::Result<Formula>, is_moved: bool) -> String {
    let mut formula = formula.unwrap();
    if is_moved {
        let names = ["p", "q", "r"][..formula.ring.len()].iter().map(|&name| name.into()).collect();
        formula.ring = crate::api::Ring::of(names, true).unwrap();
    }
    formula.to_text(Syntax::Infix, &Options::default()).unwrap()
}

fn in_closure_of(moved_set: &str, dimension: usize) -> String {
    let near = ["|a - p| < e", "|b - q| < e", "|c - r| < e"][..dimension].join(" and ");
    format!("(forall e > 0: exists {}: ({moved_set}) and {near})", ["p", "q", "r"][..dimension].join(", "))
}

/// `None` for the rare sentence that takes long.
fn is_satisfiable(text: &str) -> Option<bool> {
    let options = Options::default().cell_limit(Some(3000)).clone();
    match Formula::parse(text, &options).unwrap().solve(&options) {
        Err(error) if error.kind() == crate::ErrorKind::Limit => None,
        found => Some(found.unwrap().is_some()),
    }
}

#[test]
fn the_count_is_the_same_in_every_order_and_after_a_linear_change() {
    for mut random in cases(40) {
        let dimension = 2 + random.below(2) as usize;
        let set = random_set(&mut random, dimension);
        let expected = count(&decomposed(&set, dimension, Method::Sign));
        let orders =
            [["a", "b", "c"], ["b", "a", "c"], ["a", "c", "b"], ["b", "c", "a"], ["c", "a", "b"], ["c", "b", "a"]];
        for order in &orders[..if dimension == 2 { 2 } else { 6 }] {
            assert_eq!(
                count(&decompose(&with_coordinates(&set, order), &ordered(dimension))),
                expected,
                "{set} as {order:?}"
            );
        }
        // A product of two triangular changes.
        let [i, j, k, l] = [0; 4].map(|_| random.within(2));
        let last = if dimension == 2 { "0" } else { "c" };
        let first = format!("a + {i} * b + {j} * {last}");
        let changed = [first.clone(), format!("b + {k} * {last} + {l} * ({first})"), "c - 1".into()];
        assert_eq!(
            count(&decompose(&with_coordinates(&set, &changed), &ordered(dimension))),
            expected,
            "{set} at {changed:?}"
        );
    }
}

#[test]
fn adjacency_is_what_its_sentence_says() {
    let (options, mut verdicts) = (Options::default(), [0; 2]);
    for mut random in cases(24) {
        let dimension = 2 + random.below(2) as usize;
        let set = random_set(&mut random, dimension);
        let cad = decomposed(&set, dimension, [Method::Local, Method::Local, Method::Sign][random.below(3) as usize]);
        let (graph, cells) = (cad.adjacency(&options).unwrap(), Vec::from_iter(cad.true_cells()));
        let components = cad.components(&options).unwrap();
        let mut pairs: Vec<_> =
            cells.iter().flat_map(|&inner| cells.iter().map(move |&outer| (inner, outer))).collect();
        // The others lie in stacks that are apart.
        pairs.retain(|(inner, outer)| {
            let first_difference = inner.index().into_iter().zip(outer.index()).find(|(a, b)| a != b);
            first_difference.is_some_and(|(a, b)| a % 2 == 0 && a.abs_diff(b) == 1)
        });
        for _ in 0..pairs.len().min(12) {
            let (inner, outer) = pairs.swap_remove(random.below(pairs.len() as u64) as usize);
            let closure = in_closure_of(&text_of(outer.to_formula(&options), true), dimension);
            let Some(meets) =
                is_satisfiable(&format!("({}) and {closure}", text_of(inner.to_formula(&options), false)))
            else {
                continue;
            };
            assert_eq!(graph.faces(outer).unwrap().contains(&inner), meets, "{set}: {inner:?} and {outer:?}");
            assert_eq!(graph.cofaces(inner).unwrap().contains(&outer), meets);
            let [first, second] = [inner, outer].map(|cell| components.of(cell).unwrap().unwrap().index());
            let chain = graph.chain(inner, outer, &options).unwrap();
            assert_eq!((chain.is_some(), chain.is_some_and(|cells| cells == [inner, outer])), (first == second, meets));
            verdicts[usize::from(meets)] += 1;
        }
    }
    assert!(verdicts[0] > 30 && verdicts[1] > 30, "{verdicts:?}");
}

#[test]
fn closures_and_components_are_what_their_sentences_say() {
    let (options, mut compared) = (Options::default(), 0);
    let mut assert_same = |left: &str, right: &str| {
        let differs = is_satisfiable(&format!("not (({left}) iff ({right}))"));
        assert_ne!(differs, Some(true), "{left} against {right}");
        compared += usize::from(differs.is_some());
    };
    for mut random in cases(16) {
        let dimension = 2 + random.below(3) as usize / 2;
        let set = random_set(&mut random, dimension);
        let (cad, moved) = (decomposed(&set, dimension, Method::Local), with_coordinates(&set, &["p", "q", "r"]));
        let (closure, interior) = (text_of(cad.closure(&options), false), text_of(cad.interior(&options), false));
        assert_same(&closure, &in_closure_of(&moved, dimension));
        assert_same(&format!("not ({interior})"), &in_closure_of(&format!("not ({moved})"), dimension));
        assert_same(&text_of(cad.boundary(&options), false), &format!("({closure}) and not ({interior})"));
        let (components, mut union) = (cad.components(&options).unwrap(), "false".to_owned());
        for component in components.iter() {
            let own = text_of(component.to_solved_form(&options), false);
            assert_same(&format!("({own}) and ({union})"), "false");
            let size = ["|a|", "|b|", "|c|"][..dimension].join(", ");
            let is_bounded = format!("exists m: forall a, b, c: ({own}) => max({size}) < m");
            assert_same(&is_bounded, &component.is_bounded(&options).unwrap().to_string());
            union += &format!(" or {own}");
        }
        assert_same(&union, &with_coordinates(&set, &["a", "b", "c"]));
    }
    assert!(compared > 80, "{compared}");
}

#[test]
fn sets_that_touch_only_where_samples_do_not_look() {
    for (set, dimension, expected) in [
        ("A C = B and 0 < B < A or A = 0 and B = 0 and C = 1", 3, 1),
        ("A C = B and 0 < B < A or A = 0 and B = 0 and C = 2", 3, 2),
        ("A C = B and 0 < B < A or A = 0 and B = 0 and C < 0", 3, 2),
        ("A C = B and 0 < B < A or A = 0 and B = 0 and 7 C > 6", 3, 1),
        ("A > 0 and C = B - 7/3 or A = 0 and C = 0", 3, 1),
        ("B > 0 and C = A^2 - 2 or B = 0 and C = 0", 3, 1),
        ("A B = 1 and A > 0 or A = 0", 2, 2),
        ("A B^2 + B = 1 and A != 0 or A = 0 and B = 1", 2, 2),
        ("(A - 1)^2 + B^2 <= 1 or (A + 1)^2 + B^2 <= 1 - 1/10^40", 2, 2),
        ("A^2 != B^2 C", 3, 3),
        // Curves whose shadows cross where they do not.
        ("A = C^2 - 1 and B = C^3 - C and C != 0", 3, 2),
        ("A^2 + B^2 + C^2 = 4 and C^2 - A C + B = 3", 3, 2),
        ("A^2 + C^2 = 1 and B = A C and C != -1 and C != 1", 3, 2),
    ] {
        for method in [Method::Local, Method::Sign] {
            assert_eq!(count(&decomposed(set, dimension, method)), expected, "{set}");
        }
    }
}
