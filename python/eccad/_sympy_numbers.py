"""SymPy's numbers to and from the library."""

from __future__ import annotations

import math

import sympy

from ._call import Call
from ._errors import InputError
from ._native import NUMBER, WITNESS, Handle, ffi, get_size, lib
from ._notation import Term
from ._numbers import to_fraction
from ._question import Question
from ._sympy_symbols import Symbols
from ._sympy_writer import Writer

# A dummy cannot be mistaken for one of the caller's symbols.
_VARIABLE = sympy.Dummy("x")
_MAX_RADICAND_BITS = 2048
_MAX_FACTORED_BITS = 64


def from_sympy(call: Call, term: Term) -> Handle:
    """The value of a term without symbols, or None if it is undefined."""
    if not isinstance(term, (sympy.Expr, sympy.Poly)) or term.free_symbols:
        raise InputError(f"expected a number, found {term}")
    equation = sympy.Eq(sympy.Symbol("value"), term, evaluate=False)
    text = Writer(Symbols(), takes_new_symbols=True).formula(equation)
    problem = Question((text,), has_places=False).load(call)
    (variable,) = problem.free_variables(call).values()
    witness = WITNESS.make(lib.eccad_solve, problem.formula, call.options, ffi.new("int *"))
    return None if witness is None else NUMBER.make(lib.eccad_witness_value, witness, variable, call.options)


def read_number(call: Call, number: Handle) -> Term:
    """A Rational, a radical for degree 2, and a CRootOf beyond that."""
    degree = get_size(lib.eccad_number_degree, number)
    if degree == 1:
        return read_rational(number)
    index = get_size(lib.eccad_number_root_index, number, call.options)
    coefficients = [read_rational(NUMBER.make(lib.eccad_number_coefficient, number, n)) for n in range(degree, -1, -1)]
    if degree > 2:
        return _real_root(coefficients, index - 1)
    a, b, c = coefficients
    offset = power(b * b - 4 * a * c, sympy.S.Half) / (2 * a)
    return -b / (2 * a) + (offset if index == 2 else -offset)


def power(base: Term, exponent: Term) -> Term:
    # SymPy tests a radicand for primality, which takes half a minute at 5,000 digits.
    if exponent is sympy.S.Half and base.is_Rational and (base.p * base.q).bit_length() > _MAX_RADICAND_BITS:
        return _real_root([base.q, 0, -base.p], 1)
    return base**exponent


def _real_root(coefficients: list[Term], position: int) -> Term:
    """A root of a minimal polynomial, whose leading coefficient comes first."""
    poly = sympy.PurePoly(coefficients, _VARIABLE)
    # To scale a root, the constructor factors this gcd, which may never end.
    if math.gcd(*map(int, coefficients[1:])).bit_length() > _MAX_FACTORED_BITS:
        return sympy.CRootOf._new(poly, position)
    return sympy.CRootOf(poly, position)


def read_rational(number: Handle) -> Term:
    fraction = to_fraction(number)
    return sympy.Rational(fraction.numerator, fraction.denominator)
