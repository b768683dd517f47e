"""Random formulas, evaluated at points by SymPy alone and through eccad's answers."""

import itertools
import random

import pytest
import sympy
from sympy import Rational, symbols

import eccad
from eccad.symbolic import Root

x, y = symbols("x y")
RELATIONS = [sympy.Eq, sympy.Ne, sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge]
CONNECTIVES = [sympy.And, sympy.And, sympy.Or, sympy.Xor, sympy.Implies, sympy.Equivalent]
# Small values often land on a curve, or where a term is undefined.
VALUES = [Rational(n, 2) for n in (-4, -2, -1, 0, 2, 3)]
POINTS = [{x: first, y: second} for first, second in itertools.product(VALUES, repeat=2)]
SEEDS = range(25)


def polynomial(rng, monomials=(x, y, x * y, x**2, y**2, y**3)):
    return sum(rng.choice([-2, -1, 1]) * monomial for monomial in rng.sample(monomials, 2)) + rng.randint(-1, 1)


def term(rng):
    first, second = (polynomial(rng, (x, y, x * y)) for _ in range(2))
    shapes = [
        polynomial(rng),
        polynomial(rng),
        first / second,
        sympy.sqrt(first) + x,
        abs(first) - y,
        sympy.Min(first, y),
        sympy.Max(x, y, 1),
        sympy.sign(first) * x,
    ]
    return rng.choice(shapes)


def formula(rng):
    relations = [rng.choice(RELATIONS)(term(rng), rng.randint(-1, 1)) for _ in range(2)]
    return rng.choice(CONNECTIVES)(*relations)


def value_at(expression, point):
    """None where any part is not real."""
    if expression.is_Symbol or not expression.free_symbols:
        return expression.xreplace(point)
    parts = [value_at(part, point) for part in expression.args]
    if None in parts:
        return None
    value = expression.func(*parts) if not isinstance(expression, Root) else sympy_root(*parts)
    return value if value is not None and value.is_real else None


def sympy_root(index, *coefficients):
    roots = list(dict.fromkeys(sympy.Poly(coefficients[::-1], x).real_roots())) if any(coefficients) else []
    return roots[index - 1] if index <= len(roots) else None


def holds(formula, point):
    if formula.is_Relational:
        left, right = value_at(formula.lhs, point), value_at(formula.rhs, point)
        return left is not None and right is not None and bool(formula.func(sympy.sign(left - right), 0))
    return bool(formula.func(*(holds(part, point) for part in formula.args)) if formula.args else formula)


@pytest.mark.parametrize("seed", SEEDS)
def test_answers_hold_where_the_formula_does(seed):
    rng = random.Random(seed)
    question = formula(rng)
    cad, eliminated, reduced = (
        eccad.decompose(question, order=[x, y]),
        eccad.eliminate(question),
        eccad.reduce(question),
    )
    for point in rng.sample(POINTS, 12):
        expected = holds(question, point)
        assert eccad.evaluate(question, point) == expected
        assert cad.locate(point).truth == expected
        assert holds(eliminated, point) == expected
        assert holds(reduced, point) == expected
        assert holds(cad.locate(point).to_solved_form(), point)


@pytest.mark.parametrize("seed", SEEDS)
def test_solved_forms_and_samples_go_back_in(seed):
    question = formula(random.Random(1000 + seed))
    assert not eccad.is_satisfiable(sympy.Xor(question, eccad.reduce(question), evaluate=False))
    cad = eccad.decompose(question)
    for cell in cad.true_cells()[:6]:
        assert cad.locate(cell.sample()) == cell


@pytest.mark.parametrize("seed", SEEDS)
def test_roots_are_those_that_sympy_finds(seed):
    rng = random.Random(seed)
    poly = sympy.Poly([rng.choice([1, 2, -3]), *(rng.randint(-9, 9) for _ in range(rng.randint(2, 5)))], x)
    found = [cell.sample()[x] for cell in eccad.decompose(sympy.Eq(poly.as_expr(), 0)).true_cells()]
    assert found == list(dict.fromkeys(poly.real_roots()))
