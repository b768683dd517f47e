"""Work on the Python side answers to the limits, and takes no step that nothing can stop."""

import math
import threading
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy

import eccad

x = sympy.Symbol("x")
BITS = 2**14


@pytest.fixture
def no_long_gcd(monkeypatch):
    def checked_gcd(*numbers):
        assert min(number.bit_length() for number in numbers) < BITS // 2
        return gcd(*numbers)

    gcd = math.gcd
    monkeypatch.setattr(math, "gcd", checked_gcd)


@pytest.mark.usefixtures("no_long_gcd")
def test_sample_intervals_take_no_gcd():
    ends = eccad.decompose("x^2 = 2 and x > 0").true_cells()[0].sample_intervals(BITS)["x"]
    below = math.isqrt(2 << 2 * BITS)
    assert [(type(end), end.numerator * 2**BITS // end.denominator) for end in ends] == [
        (Fraction, below),
        (Fraction, below + 1),
    ]
    assert [end.numerator % 2 for end in ends] == [1, 1]


@pytest.mark.usefixtures("no_long_gcd")
def test_long_rationals_take_no_gcd():
    fraction = Fraction(-2, 3) ** (BITS + 1)
    rational = sympy.sympify(fraction)
    assert eccad.evaluate(f"x = (-2/3)^{BITS + 1}", {"x": fraction})
    assert eccad.decompose_part("x > 0", fraction).interval == (fraction, None)
    assert eccad.solve(sympy.Eq(x, rational, evaluate=False)) == {x: rational}


@pytest.mark.parametrize("sign", ["", "-"])
def test_a_long_decimal_is_exact(sign):
    decimal, exact = Decimal(f"{sign}0.{'3' * 5000}"), f"{sign}(1 - 10^(-5000))/3"
    assert eccad.evaluate(f"x = {exact}", {"x": decimal})
    assert eccad.evaluate(f"x = {exact}", {"x": eccad.minimize(decimal, "e = 0").value})


def refuse(progress):
    raise LookupError(progress.phase)


def set_event():
    event = threading.Event()
    event.set()
    return event


@pytest.mark.parametrize(
    ("limit", "error"),
    [
        ({"time_limit": 0.01}, eccad.TimeLimitError),
        ({"cancel": set_event()}, eccad.CancelledError),
        ({"progress": refuse}, LookupError),
    ],
)
def test_writing_sympy_can_be_stopped(limit, error):
    # Its text doubles with each step.
    term = x
    for _ in range(60):
        term = sympy.Pow(sympy.UnevaluatedExpr(term), 1, evaluate=False)
        term = sympy.Add(term, term, evaluate=False)
    with pytest.raises(error):
        eccad.minimize(term, **limit)
    with pytest.raises(error):
        eccad.decompose(x > 0).cells()[0].sample_sign(term, **limit)


def test_a_constant_root_in_an_answer_is_found_within_the_call(monkeypatch):
    monkeypatch.setattr("eccad.symbolic.Call", None)
    assert eccad.reduce(sympy.Eq(x**3, 2), order=[sympy.Symbol("y"), x]) == sympy.Eq(x, sympy.CRootOf(x**3 - 2, 0))
