"""Text that may be misread."""

import warnings

import pytest
from sympy import Eq, Max, symbols

import eccad
from eccad.symbolic import Root

x, y = symbols("x y")
# There is no such root, which gets a warning wherever it is read.
DOUBTFUL = "root(t^2 - 2, t, 3)"
line = eccad.decompose("x > 0")


def undefined(ask):
    with pytest.raises(eccad.InputError, match="not a real number"):
        ask()


# Each has how its warning starts.
ARGUMENTS = {
    "formula": ("line 1, column 5", lambda: eccad.solve(f"x > {DOUBTFUL}")),
    "list": ("in the formula at index 1: line", lambda: eccad.solve(["x > 0", f"x > {DOUBTFUL}", "y > 0"])),
    "core": ("in the formula at index 1: line", lambda: eccad.unsat_core(["x > 0", f"x > {DOUBTFUL}"])),
    "assumption": ("in the assumption: line", lambda: eccad.reduce("x > 0", assume=f"x > {DOUBTFUL}")),
    "new name": ("in the assumption: line", lambda: eccad.reduce("x > 0", assume="|a b| > x")),
    "objective": ("in the term", lambda: eccad.minimize(f"x + {DOUBTFUL}", "x > 0")),
    "polynomial": ("in the term", lambda: eccad.decompose_polynomials(["x", "|a b| - x"])),
    "point": ("line 1", lambda: undefined(lambda: line.locate({"x": DOUBTFUL}))),
    "point for SymPy": ("line 1", lambda: undefined(lambda: eccad.evaluate(x > 0, {x: DOUBTFUL}))),
    "end": ("line 1", lambda: undefined(lambda: eccad.decompose_part("x > 0", DOUBTFUL))),
    "script": ("line 1", lambda: eccad.run_script("|a b| > 0")),
}


@pytest.mark.parametrize("argument", ARGUMENTS)
def test_each_text_warns_once_at_the_callers_line(argument):
    start, ask = ARGUMENTS[argument]
    with pytest.warns(eccad.InputWarning) as caught:
        ask()
    (warning,) = caught
    assert str(warning.message).startswith(start)
    assert (warning.filename, warning.lineno) == (__file__, ask.__code__.co_firstlineno)


def test_a_name_is_weighed_against_those_of_the_other_arguments():
    with pytest.warns(eccad.InputWarning, match=r"in the assumption: .* `x\*y`"):
        eccad.solve("x^2 + y^2 < 1", assume="2xy > 0")
    with pytest.warns(eccad.InputWarning, match="shares no variable"):
        assert eccad.minimize("z", "x > 0").status == "unbounded"


def test_a_name_that_is_known_does_not_warn_again():
    with pytest.warns(eccad.InputWarning) as caught:
        eccad.solve("|a b| > 0", assume="|a b| < x")
    assert len(caught) == 1


def assert_sympy_is_not_doubted(**keywords):
    xy, pi, x1, x_1, unused = symbols("xy pi x1 x_1 unused")
    point = {x: 1, y: 2, xy: 3, pi: 4, x1: 5, x_1: 6}
    equations = [Eq(variable, value) for variable, value in point.items()]
    assert eccad.solve(equations, **keywords) == point
    assert eccad.is_satisfiable(eccad.exists(unused, x > 0), **keywords)
    assert eccad.minimize(Max(y, 1), x > 0, **keywords).value == 1
    assert eccad.solve(y > Root(3, x, 0, 1), **keywords) is None
    with pytest.raises(eccad.InputError, match="not a real number"):
        line.locate({"x": Root(3, -2, 0, 1, evaluate=False)}, **keywords)


def test_text_that_is_made_from_sympy_never_warns():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert_sympy_is_not_doubted()


@pytest.mark.parametrize(
    ("cause", "ask"),
    [
        ("line 1, column 5", lambda **strict: eccad.solve(f"x > {DOUBTFUL}", **strict)),
        ("in the assumption", lambda **strict: eccad.solve("x > y", assume="2xy > 0", **strict)),
        ("shares no variable", lambda **strict: eccad.minimize("z", "x > 0", **strict)),
        ("never has 3 roots", lambda **strict: eccad.evaluate(x > 0, {x: DOUBTFUL}, **strict)),
        ("line 1", lambda **strict: eccad.run_script("|a b| > 0", **strict)),
    ],
)
def test_strict_makes_each_warning_an_error(cause, ask):
    with pytest.raises(eccad.InputError, match=cause) as caught:
        ask(strict=True)
    assert caught.value.line == 1


def test_strict_spares_clear_text_and_sympy():
    assert eccad.solve("x = 2", assume="y = x", strict=True) == {"x": "2", "y": "2"}
    assert_sympy_is_not_doubted(strict=True)
    with pytest.warns(eccad.InputWarning):
        assert eccad.is_satisfiable("|a b| > 0", strict=False)
