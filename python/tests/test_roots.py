"""Algebraic numbers that are too large for SymPy's own classes, and roots as floats."""

import copy
import pickle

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
