"""Each job, on text."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest
from problems import DISC, ENDLESS

import eccad


def equivalent(first, second):
    return not eccad.is_satisfiable(f"not (({first}) iff ({second}))")


def test_eliminate():
    assert equivalent(eccad.eliminate("exists x: x^2 + b x + c = 0"), "b^2 >= 4 c")
    assert eccad.eliminate("(declare-const a Real) (assert (exists ((x Real)) (= a (* x x))))") == "a >= 0"
    assert eccad.eliminate("[] (a,x) 1 (E x)[x^2 = a].") == "a >= 0"


def test_assumptions_may_have_further_variables():
    assert eccad.eliminate("exists x: a x = 1", assume=["a > d", "d > 0"]) == "true"
    assert list(eccad.solve("a > b", assume="exists t: a = t^2")) == ["a", "b"]
    assert eccad.decompose("[] (y,x) 2 [x > y].", assume="a > 0").variables == ("y", "x", "a")
    with pytest.raises(eccad.InputError, match="bound variable `x`"):
        eccad.eliminate("exists x: a x = 1", assume="x > 0")


def test_reduce():
    assert eccad.reduce(DISC) == "-1 <= x <= 1 and -sqrt(1 - x^2) <= y <= sqrt(1 - x^2)"
    assert eccad.reduce(DISC, open=True, order=["y", "x"]) == "-1 < y < 1 and -sqrt(1 - y^2) < x < sqrt(1 - y^2)"
    assert eccad.reduce(["y < x", "0 < x < 1"], assume="a = 0") == "0 < x < 1 and y < x"


def test_solve():
    assert eccad.solve(["x^2 = 2", "x > 0", "3 y = x^2"]) == {"x": "sqrt(2)", "y": "2/3"}
    assert eccad.solve("x^2 = 2 and x > 0", exact=False) == {"x": math.sqrt(2)}
    assert eccad.solve("x^2 < 0") is None
    point = eccad.solve("x^5 - x = 1 and y^2 = x")
    assert eccad.evaluate("y^10 - y^2 = 1", point)


def test_a_true_sentence_gives_a_true_empty_point():
    point = eccad.solve("forall x: x^2 >= 0")
    assert point and point == {}
    assert eccad.is_satisfiable([]) and not eccad.is_satisfiable("forall x: x^2 > 0")


def test_optima():
    assert eccad.maximize("x + y", DISC) == eccad.Optimum("attained", "sqrt(2)", {"x": "sqrt(2)/2", "y": "sqrt(2)/2"})
    assert eccad.minimize("1/x", "x > 0") == eccad.Optimum("approached", "0", None)
    assert eccad.minimize("x y") == eccad.Optimum("unbounded", None, None)
    assert eccad.minimize("x", "x > 0", assume="x < 0") == eccad.Optimum("infeasible", None, None)
    assert eccad.minimize("x + (z - 2)^2", "x^2 <= 2", exact=False).point == {"x": -math.sqrt(2), "z": 2}


@pytest.mark.parametrize(
    ("count", "body", "answer"),
    [
        (None, "x^2 = a", "a >= 0"),
        (0, "x^2 = a", "a < 0"),
        (1, "x^2 = a", "a = 0"),
        (2, "x^2 = a # a comment", "a > 0"),
        ("infinite", "x^2 <= a", "a > 0"),
        ("cofinite", "x^2 > a", "a <= 0"),
        ("connected", "x^2 >= a", "a <= 0"),
    ],
)
def test_counting(count, body, answer):
    for variables in ("x", ["x"]):
        assert equivalent(eccad.eliminate(eccad.exists(variables, body, count=count)), answer)


def test_builders_nest():
    assert eccad.is_satisfiable(eccad.forall("x > 0", eccad.exists("y, z", ["y z = x", "y > 0", "z > 0"])))
    assert eccad.solve([f"y = {eccad.root('t^3 - x', 't', 1)}", "x = 8"]) == {"x": "8", "y": "2"}


@pytest.mark.parametrize("tenth", [0.1, Fraction(1, 10), Decimal("0.1"), "1/10", "sqrt(0.01)"])
def test_evaluate_takes_every_kind_of_number(tenth):
    assert eccad.evaluate("exists t: 10 x = t and t = 1", {"x": tenth, "unused": 5})
    assert not eccad.evaluate("10 x > 1", {"x": tenth})


def test_numbers_pass_the_limit_on_digits():
    assert eccad.evaluate("3 x = -10^6000", {"x": Fraction(-(10**6000), 3)})


def test_unsat_core():
    assert eccad.unsat_core(["x^2 + y^2 < 1", "z > x", "x y > 1"]) == [0, 2]
    assert eccad.unsat_core(text for text in ["x > 0", "y > x"]) is None


def test_to_text_reads_back():
    for syntax in ("infix", "smtlib"):
        assert eccad.reduce(eccad.to_text("sqrt(x) < 2", syntax)) == "0 <= x < 4"
    assert eccad.to_text("x != 0", "qepcad") == "x /= 0"


def test_scripts():
    script = "(declare-const x Real) (assert (= (* 2 x) 4)) (check-sat) (get-value (x))"
    assert eccad.run_script(script).split() == ["sat", "((x", "2.0))"]
    assert eccad.run_script(script.encode("utf-16")) == eccad.run_script(script)
    with pytest.raises(eccad.InputError) as caught:
        eccad.run_script("(check-sat) (assert y)")
    assert caught.value.output.startswith("sat\n(error")


def test_a_session_goes_on_after_a_fault():
    session = eccad.Session()
    assert session.feed("(declare-const x Real) (assert (< (* x x) 0)) (check") == ""
    assert session.feed("-sat)") == "unsat\n"
    with pytest.raises(eccad.InputError) as caught:
        session.feed("(assert y) (check-sat)")
    assert caught.value.output.endswith("unsat\n")
    assert not session.has_exited
    assert session.feed("(exit)") + session.finish() == ""
    assert session.has_exited


def test_a_variable_that_an_assumption_binds_is_not_free():
    root = "exists t: a = t^2"
    assert eccad.decompose("a > b", assume=root, order=["a", "b"]).variables == ("a", "b")
    assert set(eccad.solve("a > b", assume=root)) == {"a", "b"}
    assert eccad.eliminate("a + b^2 >= 0", assume=root, order=["a", "b"]) == "true"
    assert eccad.reduce("a > -1 and b > a", assume=root, order=["a", "b"]) == "b > a"


def test_count_components():
    assert eccad.count_components("x y z = 1") == len(eccad.components("x y z = 1")) == 4
    assert eccad.count_components("x y z = 1", assume="x > 0", order=["z", "y", "x"]) == 2
    assert eccad.count_components("x^2 < 0") == 0
    assert eccad.count_components([f"x{i}^2 > 1" for i in range(70)]) == 2**70
    with pytest.raises(eccad.WorkLimitError):
        eccad.count_components(ENDLESS, work_limit=10**6)
