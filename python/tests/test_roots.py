"""Algebraic numbers that are too large for SymPy's own classes, and roots as floats."""

import copy
import math
import pickle

import mpmath
import numpy
import pytest
import sympy
from sympy import CRootOf, Eq, Rational, symbols

import eccad
from eccad.symbolic import Root

w, x, y = symbols("w x y")
SEMIPRIME = (2**521 - 1) * (2**607 - 1)
# Each has its greatest root.
LARGE = {
    "scalable": (w**3 - 3 * 10**22 * w - 10**33, "187938524157.181676810821855465"),
    "semiprime": (w**3 + SEMIPRIME * w - 2 * SEMIPRIME, "2"),
    "two terms": (7 * w**3 - 10**300, "5.22757958574710216748296187160e99"),
    "radicand": (3 * w**2 - 10**700 - 1, "5.77350269189625764509148780502e349"),
    "discriminant": (w**2 - 2 * 10**400 * w - 3, "2e400"),
    "tiny": (10**900 * w**3 + w - 2, "1.25992104989487316476721060728e-300"),
}


@pytest.mark.parametrize("case", LARGE)
def test_large_numbers_are_exact_and_survive_copying(case):
    poly, digits = LARGE[case]
    best = eccad.maximize(w, poly <= 0)
    assert pickle.loads(pickle.dumps(best)) == best
    for value in (best.value, eccad.reduce(Eq(poly, 0) & (w > 0)).rhs):
        assert pickle.loads(pickle.dumps(value)) == copy.deepcopy(value) == value.func(*value.args) == value
        assert eccad.evaluate(Eq(poly, 0), {w: value}) and eccad.solve(Eq(w, value)) == best.point
        assert value.is_real and value > 0
        assert abs(value.evalf(30) / Rational(digits) - 1) < 1e-28


def test_only_numbers_that_sympy_would_factor_stay_roots():
    assert eccad.maximize(w, LARGE["scalable"][0] <= 0).value == Root(3, -(10**33), -3 * 10**22, 0, 1)
    assert type(Root(3, -(10**33), -3 * 10**22, 0, 1)) is Root
    for poly in (w**3 - SEMIPRIME, w**3 + w - SEMIPRIME, (SEMIPRIME + 1) * w**3 + SEMIPRIME * (w - 1)):
        assert eccad.solve(Eq(poly, 0)) == {w: CRootOf(poly, 0)}


def test_a_root_is_a_number_to_sympy():
    root = eccad.solve(Eq(LARGE["semiprime"][0], 0))[w]
    assert float(root) == 2.0 and sympy.Max(root, 1) == abs(root) == sympy.simplify(root) == root
    assert eccad.root(y**3 - x, y, 1).is_real is None
    assert eccad.solve(Eq(y, eccad.root(y - x, y, 1).subs(x, -root))) == {y: Root(1, 2 * SEMIPRIME, SEMIPRIME, 0, 1)}


THIRD = eccad.root(y**3 - 3 * y - x, y, 3)


@pytest.mark.parametrize("module", ["math", "numpy", "mpmath", None])
def test_lambdify(module):
    third = sympy.lambdify(x, THIRD + 1, module)
    assert float(third(0)) == math.sqrt(3) + 1 and third(-1.125) == 2.5
    assert all(math.isnan(third(value)) for value in (2, 5.0, math.inf, math.nan, 1j))
    # A double root counts once, and a leading coefficient may vanish.
    assert sympy.lambdify(x, eccad.root(y**3 - 3 * y - x, y, 2), module)(2.0) == 2
    assert sympy.lambdify(x, eccad.root(x * y**3 + y - 4, y, 1), module)(0.0) == 4
    assert math.isnan(sympy.lambdify(x, eccad.root(x * y**3, y, 1), module)(0.0))
    nested = eccad.root(y**3 - eccad.root(w**3 - sympy.sqrt(x), w, 1), y, 1)
    assert sympy.lambdify(x, nested, module)(2**18) == 2
    assert float(sympy.lambdify([], eccad.solve(Eq(LARGE["semiprime"][0], 0))[w], module)()) == 2


def test_lambdify_broadcasts_arrays():
    cube_root = sympy.lambdify([w, x], eccad.root(w * y**3 - x, y, 1), "numpy")
    values = cube_root(numpy.array([[1], [0]]), numpy.array([-8, 27], dtype=numpy.float32))
    numpy.testing.assert_array_equal(values, [[-2, 3], [math.nan, math.nan]])
    inside = sympy.lambdify([x, y], eccad.reduce(y**3 + y < x), "numpy")
    assert inside(numpy.array([9, 11]), 2).tolist() == [False, True]


def test_lambdify_keeps_the_precision_of_mpmath_and_sympy():
    with mpmath.workdps(60):
        assert sympy.lambdify(x, THIRD, "mpmath")(0) == mpmath.sqrt(3)
        small = -(mpmath.mpf(2) ** -3000) / 3
        assert sympy.lambdify(x, eccad.root(y**3 - x, y, 1), "mpmath")(small) == -mpmath.cbrt(-small)
    assert sympy.lambdify(x, THIRD, "sympy")(sympy.S.Zero) == sympy.sqrt(3)
