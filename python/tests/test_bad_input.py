"""Each refusal names its cause."""

import re

import pytest
import sympy
from problems import DISC
from sympy import CRootOf, Eq, Float, Rational, Symbol, symbols

import eccad

x, y = symbols("x y")
disc = eccad.decompose(DISC, order=["x", "y"])

BAD_VALUES = {
    "line 2, column 3": lambda: eccad.solve("x >\n  )"),
    "in the assumption: line 1": lambda: eccad.solve("x > 0", assume="x <"),
    "in the formula at index 1": lambda: eccad.solve(["x > 0", "x <"]),
    "in the formula at index 2": lambda: eccad.unsat_core(["x > 0", "x < 0", "x <"]),
    "`y +` is not a complete term": lambda: eccad.minimize("y +", "x > 0"),
    "in the polynomial at index 1": lambda: eccad.decompose_polynomials(["x", "1/x"]),
    "NUL at character 6": lambda: eccad.solve("x > 0\0 and x < 0"),
    "surrogate": lambda: eccad.solve("\ud800 > 0"),
    "method must be one of": lambda: eccad.decompose(DISC, method="fast"),
    "order must be a list": lambda: eccad.decompose(DISC, order="x,y"),
    "leaves out the variable `y`": lambda: eccad.decompose(DISC, order=["x"]),
    "one equation": lambda: eccad.decompose(DISC, constraints=["x <= y"]),
    "time_limit must be positive": lambda: eccad.solve(DISC, time_limit=float("nan")),
    "cell_limit must be at least 1": lambda: eccad.solve(DISC, cell_limit=-1),
    "no value for y": lambda: eccad.evaluate(DISC, {"x": 0}),
    "no value for x": lambda: disc.locate({"y": 0}),
    "z is not among": lambda: disc.locate({"x": 0, "z": 0}),
    "sqrt(-2) is not a real number": lambda: disc.locate({"x": "sqrt(-2)"}),
    "Infinity is not a real number": lambda: disc.locate({"x": float("inf")}),
    "expected a number, found y": lambda: disc.locate({"x": y}),
    "no cell has the index (9, 1)": lambda: disc.cell((9, 1)),
    "four numbers": lambda: disc.plot((0, 1)),
    "sin(x) is not a real term of arithmetic, radicals and roots": lambda: eccad.solve(sympy.sin(x) > 0),
    "pi is not": lambda: eccad.solve(x > sympy.pi),
    "I is not": lambda: eccad.solve(Eq(x, sympy.I)),
    "- 2, 1) is not a real": lambda: eccad.solve(Eq(y, CRootOf(x**3 - 2, 1))),
    "exponent of 2**x": lambda: eccad.solve(2**x > 1),
    "real_root": lambda: eccad.solve(Eq(x, (-8) ** Rational(1, 3))),
    "a number may have": lambda: eccad.solve(Eq(x, Float("1e400") ** 10**7, evaluate=False)),
    "found x + 1": lambda: eccad.solve(x + 1),
    "found y": lambda: eccad.solve((x > 0) & y),
    "only in a relation": lambda: eccad.minimize(sympy.sign(x)),
    "integer=True": lambda: eccad.solve(Symbol("n", integer=True) > 0),
    "prime=True": lambda: eccad.solve(Symbol("n", prime=True) > 5),
    "rational=False": lambda: eccad.solve(Symbol("n", rational=False) > 0),
    "no real value": lambda: eccad.solve(Eq(x, Symbol("n", imaginary=True))),
    "other assumptions": lambda: eccad.decompose(Eq(x, 1), constraints=[Symbol("x", real=True) - 1]),
    "several symbols": lambda: eccad.evaluate(x > Symbol("x", real=True), {"x": 1}),
    "takes one variable": lambda: eccad.exists([x, y], x > y, count=2),
}
BAD_TYPES = {
    "keyword argument 'timeout'": lambda: eccad.solve(DISC, timeout=1),
    "whole number": lambda: eccad.solve(DISC, threads=1.5),
    "number of seconds": lambda: eccad.solve(DISC, time_limit="1"),
    "must be a function": lambda: eccad.solve(DISC, progress=True),
    "must be an event": lambda: eccad.solve(DISC, cancel=True),
    "sympy.Eq": lambda: eccad.solve([x > 0, x == 1]),
    "written with sympy.Eq": lambda: eccad.exists(x, [x > 0, x == 1]),
    "found None": lambda: eccad.solve(None),
    "found int": lambda: eccad.solve(5),
    "found the text": lambda: eccad.solve(x > 0, assume="x < 1"),
    "found SymPy's": lambda: eccad.solve("x > 0", assume=x < 1),
    "not a set": lambda: eccad.decompose(DISC, order={"x", "y"}),
    "must be a dict": lambda: disc.locate((0, 0)),
    "binds symbols": lambda: eccad.exists(x + 1, x > 0),
}


@pytest.mark.parametrize("cause", BAD_VALUES)
def test_bad_values(cause):
    with pytest.raises(eccad.InputError, match=re.escape(cause)):
        BAD_VALUES[cause]()


@pytest.mark.parametrize("cause", BAD_TYPES)
def test_bad_types(cause):
    with pytest.raises(TypeError, match=re.escape(cause)):
        BAD_TYPES[cause]()


@pytest.mark.parametrize("term", [x**2 - 1, sympy.Poly(x**2 - 1), x, Rational(1, 2)])
def test_a_bare_expression_is_pointed_to_eq(term):
    for ask in (eccad.reduce, lambda term: eccad.solve([x > 0, term]), lambda term: eccad.solve(x > 0, assume=term)):
        with pytest.raises(eccad.InputError, match=re.escape(f"write Eq({term.as_expr()}, 0)")):
            ask(term)
    with pytest.raises((TypeError, eccad.InputError), match="Eq"):
        eccad.solve(eccad.exists(x, term))


def test_sympy_input_has_no_line_or_column():
    with pytest.raises(eccad.TooLargeError, match="^the degree") as caught:
        eccad.solve(x**200000 > 1)
    assert caught.value.line is None


def test_not_well_oriented():
    with pytest.raises(eccad.NotWellOrientedError):
        eccad.decompose("(a d + b) e + c d + a = 0 and f^2 + e > 0", order=list("abcdef"), method="ec")
