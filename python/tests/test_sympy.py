"""What SymPy objects mean, and what comes back."""

import itertools

import pytest
import sympy
from sympy import CRootOf, Dummy, Eq, Float, Not, Piecewise, Rational, Symbol, oo, real_root, sqrt, symbols

import eccad
from eccad.symbolic import Root

a, x, y = symbols("a x y")
NAMES = ["and", "true", "sqrt", "Root", "t", "e", "2", "", " ", "a b", "x+1", "|", "\\", "#", "a\r\nb", "\0", "α"]


@pytest.mark.parametrize(
    "number",
    [
        Rational(-7, 3),
        sympy.Integer(0),
        1 - 2 * sqrt(3) / 7,
        CRootOf(x**3 - 3 * x + 1, 1),
        CRootOf((x**2 + 1) * (x - 1) ** 2 * (x**5 - x - 1), 2),
        CRootOf(x**3 - 300 * x + 1000, 2),
    ],
)
def test_numbers_come_back_as_they_went(number):
    assert eccad.solve(Eq(y, number)) == {y: number}


def test_other_algebraic_numbers():
    for number in (
        sympy.GoldenRatio,
        sympy.TribonacciConstant,
        2 ** Rational(1, 3) + 1,
        sympy.AlgebraicNumber(sqrt(5)),
    ):
        assert abs((eccad.solve(Eq(y, number))[y] - number).evalf(40, chop=True)) < 1e-30


def test_integers_pass_the_limit_on_digits():
    number = Rational(-(7**9000), 10**5000 + 1)
    assert eccad.solve(Eq(x, number))[x] - number == 0
    square = 10**700 + 1
    for root in (eccad.solve(Eq(x**2, square) & (x > 0))[x], eccad.reduce(Eq(x**2, square) & (x > 0)).rhs):
        assert root == Root(2, -square, 0, 1) and eccad.evaluate(Eq(x**2, square) & (x > 0), {x: root})
    assert eccad.minimize(10**5000, x > 0).value - 10**5000 == 0


@pytest.mark.parametrize(
    ("number", "exact"),
    [
        (0.1, "1/10"),
        (0.1 + 0.2, "0.30000000000000004"),
        (-1e300, "-1e300"),
        (0.0, "0"),
        (Float("0.12345678901234567890123"), "0.12345678901234567890123"),
        (Float("1e-400", 15), "1e-400"),
    ],
)
def test_a_float_is_its_shortest_decimal(number, exact):
    assert eccad.solve(Eq(x, number)) == {x: Rational(exact)}


def test_odd_names_and_namesakes_stay_apart():
    variables = [*map(Symbol, NAMES), x, Symbol("x", real=True), Dummy("x"), Dummy("x"), Symbol("x_2"), Symbol("_x")]
    values = {variable: CRootOf(x**3 - 2, 0) if variable is x else n for n, variable in enumerate(variables)}
    point = eccad.solve([Eq(abs(variable), value) & (sqrt(variable) > -1) for variable, value in values.items()])
    assert point == values
    assert {id(variable) for variable in point} == {id(variable) for variable in variables}


@pytest.mark.parametrize("name", NAMES)
def test_odd_names_can_be_bound_and_ordered(name):
    odd = Symbol(name)
    assert eccad.reduce(eccad.exists(odd, Eq(odd**2, a), count=2)) == (a > 0)
    assert eccad.decompose(odd > a, order=[odd, a]).variables == (odd, a)


@pytest.mark.parametrize("name", ["abs", "cbrt", "max", "min", "root", "sqrt", "Max", "ROOT"])
def test_a_symbol_may_be_named_like_a_function(name, tmp_path):
    s = Symbol(name)
    cad = eccad.decompose(s > x, order=[x, s])
    assert str(cad.true_cells()[0]) == f"{name} > x" and "_" not in cad.summary() + cad.to_json()
    assert eccad.reduce(eccad.to_text(s > 1)) == f"{name} > 1"
    cad.save(tmp_path / "saved")
    assert eccad.load(tmp_path / "saved").variables == ("x", name)
    assert eccad.load(tmp_path / "saved", symbols=[s, x]).variables == (x, s)
    # The functions are written before the symbol is met, and read again in a ring that has it.
    golden = (2 * sympy.GoldenRatio - 1) ** 2
    term = sympy.Max(x, 1) + sympy.Min(x, 2) + abs(x) + eccad.root(y**3 - x, y, 1) + golden
    assert eccad.maximize(term, [Eq(x, 8), term > 0, Eq(s, 3)]) == eccad.Optimum("attained", 25, {x: 8, s: 3})
    assert eccad.solve(Eq(x, 8) & (term > 0), assume=[Eq(s, 3), term < 26]) == {x: 8, s: 3}


def test_symbols_may_take_every_spelling_of_a_function():
    variables = [Symbol("".join(letters)) for letters in itertools.product("mM", "aA", "xX")]
    best = eccad.minimize(sympy.Max(x, 5), [Eq(variable, x) for variable in variables] + [Eq(x, 7)])
    assert best == eccad.Optimum("attained", 7, dict.fromkeys([x, *variables], 7))


@pytest.mark.parametrize(
    ("assumptions", "values"),
    [
        ({}, [-1, 0, 1]),
        ({"real": True}, [-1, 0, 1]),
        ({"complex": True}, [-1, 0, 1]),
        ({"positive": True}, [1]),
        ({"negative": True}, [-1]),
        ({"nonnegative": True}, [0, 1]),
        ({"positive": False}, [-1, 0]),
        ({"nonzero": True}, [-1, 1]),
        ({"extended_positive": True}, [1]),
        ({"zero": True}, [0]),
    ],
)
def test_assumptions_on_free_and_bound_symbols(assumptions, values):
    s = Symbol("s", **assumptions)
    cubic = Eq(s**3, s, evaluate=False)
    assert [cell.sample()[s] for cell in eccad.decompose(cubic).true_cells()] == values
    assert eccad.is_satisfiable(eccad.exists(s, cubic, count=len(values)))
    same = Eq(s, a, evaluate=False)
    for formula in (eccad.exists(s, same), Not(eccad.forall(s, sympy.Ne(s, a, evaluate=False)))):
        assert [value for value in (-1, 0, 1) if eccad.evaluate(formula, {a: value})] == values


def test_assumptions_reach_every_job():
    r = Symbol("r", positive=True)
    assert eccad.eliminate(eccad.exists(x, Eq(r * x, 1))) is sympy.true
    assert eccad.minimize(r) == eccad.Optimum("approached", 0, None)
    assert eccad.unsat_core([r < y, x > 1, y < 0]) == [0, 2]
    assert not eccad.evaluate(r < 1, {r: -1})
    assert eccad.reduce(eccad.to_text(r < 1)) == "0 < r < 1"
    assert eccad.is_satisfiable(eccad.exists(r, r**2 > r - 1, count="cofinite"))


def test_real_and_principal_roots():
    assert eccad.solve((x ** Rational(1, 3) < 1) & (x < 0)) is None
    assert eccad.solve(Eq(real_root(x, 3), -2)) == {x: -8}
    assert eccad.solve(Eq(x**0.5, 3)) == {x: 9}


def test_an_undefined_side_makes_a_relation_false():
    assert not eccad.evaluate(Not(1 / x > 0), {x: 0})
    assert eccad.evaluate(Not(1 / x > 0, evaluate=False), {x: 0})
    assert eccad.reduce(sympy.Lt(sqrt(x), oo, evaluate=False) & (-oo < x)) == (x >= 0)
    assert eccad.reduce(Piecewise((x, x > 1), (-x, x < -2)) > 0) == (x < -2) | (x > 1)


def test_roots_with_symbols():
    root = eccad.root(y**3 - 3 * y - x, y, 3)
    assert isinstance(root, Root) and root.free_symbols == {x}
    assert root.subs(x, 0) == sqrt(3) and root.subs(x, 5) is sympy.nan
    assert root.subs(x, sqrt(2)).evalf() == pytest.approx(1.9318516525781366)
    assert eccad.solve([Eq(y, root.subs(x, sqrt(2) * a)), Eq(a, 0)]) == {a: 0, y: sqrt(3)}


def test_quantifiers_bind():
    formula = eccad.forall(x, x**2 > a)
    assert formula.free_symbols == {a} and formula.subs(x, 1) == formula
    assert eccad.reduce(formula.subs(a, x)) == (x < 0)
    assert eccad.solve(formula & Eq(x, a) & Eq(a, -1)) == {a: -1, x: -1}
    assert eccad.reduce(sympy.simplify(formula & (x**2 <= a + 1))) == eccad.reduce((a < 0) & (x**2 <= a + 1))
    assert sympy.latex(formula) == r"\forall x \left(x^{2} > a\right)"


def test_constraints_and_polynomials():
    circle = x**2 + y**2 - 1
    assert eccad.find_constraints(Eq(circle, 0), order=[x, y]) == [(y, circle)]
    cad = eccad.decompose(Eq(circle, 0), order=["x", "y"], method="ec", constraints=[Eq(x**2 + y**2, 1)])
    assert cad.constraints() == [(y, circle)]
    assert eccad.decompose_polynomials([sympy.Poly(circle)]).locate({x: 0, y: 0}).sign(circle) == -1
