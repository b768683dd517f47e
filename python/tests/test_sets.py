"""SymPy's sets as conditions and ranges."""

import pickle
from fractions import Fraction

import pytest
import sympy
from sympy import Complement, ConditionSet, Contains, Eq, FiniteSet, Intersection, Interval, S, oo, sqrt, symbols

import eccad

a, t, x, y = symbols("a t x y")
UNIT, WIDE = Interval(0, 1), Interval(-1, 2)


def means(formula, text):
    return not eccad.is_satisfiable(f"not (({eccad.to_text(formula)}) iff ({text}))")


SETS = {
    "0 <= x <= 1": UNIT,
    "0 < x < 1": Interval.open(0, 1),
    "0 < x <= sqrt(2)": Interval.Lopen(0, sqrt(2)),
    "1/10 <= x < a": Interval.Ropen(0.1, a),
    "x <= 1": Interval(-oo, 1),
    "x > 1": Interval.open(1, oo),
    "true": S.Reals,
    "1 > 0": S.Complexes,
    "2 > 0": S.UniversalSet,
    "false": S.EmptySet,
    "x = 1 or x = a": FiniteSet(1, a, oo),
    "0 <= x <= 1 or x = 3": UNIT + FiniteSet(3),
    "0 <= x <= 1 and x >= a": Intersection(UNIT, Interval(a, oo), evaluate=False),
    "x != a": Complement(S.Reals, FiniteSet(a)),
    "-1 <= x < 0 or 1 < x <= 2": sympy.SymmetricDifference(UNIT, WIDE, evaluate=False),
    "-1 <= x <= 2 and x^2 > a": ConditionSet(t, t**2 > a, WIDE),
}


@pytest.mark.parametrize("text", SETS)
def test_contains(text):
    inside = Contains(x, SETS[text], evaluate=False)
    assert means(inside, text) and means(~inside, f"not ({text})")
    assert means(inside & (y > 0), f"({text}) and y > 0")


def test_contains_takes_terms_and_tuples():
    assert means(Contains(1 / x, S.Reals, evaluate=False), "x != 0")
    assert means(Contains(sqrt(x), Complement(S.Reals, FiniteSet(a)), evaluate=False), "sqrt(x) != a")
    assert means(Contains((x, y), UNIT * WIDE), "0 <= x <= 1 and -1 <= y <= 2")
    assert means(Contains((x, y), FiniteSet((1, 2), (3, a))), "x = 1 and y = 2 or x = 3 and y = a")
    assert means(sympy.Piecewise((x, Contains(x, UNIT)), (-1, True)) > 0, "0 < x <= 1")
    assert means(UNIT.contains(x) | Interval(3, oo).as_relational(x), "0 <= x <= 1 or x >= 3")
    with pytest.raises(eccad.InputError, match="tuples of 2"):
        eccad.solve(Contains(x, UNIT * WIDE, evaluate=False))


@pytest.mark.parametrize(
    "values", [S.Integers, S.Naturals, S.Rationals, sympy.Range(5), sympy.imageset(y, 2 * y, S.Integers)]
)
def test_other_sets_are_refused_by_name(values):
    for formula in (Contains(x, values), Contains(x, Complement(UNIT, values, evaluate=False), evaluate=False), values):
        with pytest.raises(eccad.InputError, match=f"the set {type(values).__name__} is not"):
            eccad.minimize(x, formula)


def test_a_bare_set_is_the_range_of_the_only_symbol():
    assert eccad.maximize(x**2, WIDE) == eccad.Optimum("attained", 4, {x: 2})
    assert eccad.maximize(x**2, FiniteSet(-3, 2)).value == eccad.maximize(x**2, UNIT + FiniteSet(3)).value == 9
    assert eccad.maximize(x**2, S.EmptySet).status == "infeasible"
    assert eccad.solve(Eq(x**2, 2), assume=WIDE) == {x: sqrt(2)}
    assert eccad.solve(FiniteSet(x >= 1, x <= 1)) == {x: 1}
    for formula in (UNIT, [x > y, UNIT]):
        with pytest.raises(eccad.InputError, match=r"Contains\(symbol, Interval\(0, 1\)\)"):
            eccad.solve(formula)


def test_a_dict_gives_each_symbol_its_range():
    assert eccad.minimize(x + y, {x: UNIT, y: WIDE}).point == {x: 0, y: -1}
    assert eccad.eliminate(x + y >= -1, assume={x: UNIT, y: WIDE}) is sympy.true


@pytest.mark.parametrize("bound", [(x, UNIT), [(x, UNIT)], {x: UNIT}, Contains(x, UNIT), [y, Contains(x, UNIT)]])
def test_quantifiers_take_ranges(bound):
    assert eccad.reduce(eccad.exists(bound, x < a)) == (a > 0)
    every = eccad.forall(bound, x < a)
    assert eccad.reduce(every) == (a > 1) and eccad.reduce(every.subs(a, x)) == (x > 1)
    assert pickle.loads(pickle.dumps(every)) == every


def test_counting_within_a_range():
    assert means(eccad.exists((x, WIDE), Eq(x**2, a), count=2), "0 < a <= 1")
    assert eccad.reduce(eccad.exists((x, UNIT), x < a, count="cofinite")) == (a >= 1)
    with pytest.raises(TypeError, match="ranges in text"):
        eccad.exists({"x": UNIT}, "x < a")


def test_a_part_takes_an_interval():
    for interval in (Interval.Ropen(0, S.Half), eccad.Interval(0, Fraction(1, 2))):
        assert eccad.decompose_part(x > 0, interval).interval == (0, Fraction(1, 2))
    assert eccad.decompose_part(x > 0, Interval.open(-oo, 1)).interval == (None, 1)
    assert eccad.decompose_part(x > 0, 1, oo).interval == (1, None)
    for interval in (UNIT, Interval.open(0, 1)):
        with pytest.raises(eccad.InputError, match="Ropen"):
            eccad.decompose_part(x > 0, interval)


def test_a_window_takes_intervals():
    disc = eccad.decompose(x**2 + y**2 < 1)
    assert disc.plot((UNIT, WIDE)) == disc.plot(UNIT * WIDE) == disc.plot((0, 1, -1, 2))
    assert disc.plot(WIDE) == disc.plot((-1, 2, -1, 2))
