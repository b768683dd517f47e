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
# SymPy tests a radicand for primality and factors the polynomial of a CRootOf, which takes seconds at 5,000 digits.
_MAX_BITS = 2048
_MAX_FACTORED_BITS = 64


def from_sympy(call: Call, term: Term) -> Handle:
    """The value of a term without symbols, or None if it is undefined."""
    if not isinstance(term, (sympy.Expr, sympy.Poly)) or term.free_symbols:
        raise InputError(f"expected a number, found {term}")
    equation = sympy.Eq(sympy.Symbol("value"), term, evaluate=False)
    text = Writer(call, Symbols(), takes_new_symbols=True).formula(equation)
    with call.aside() as aside:
        problem = Question((text,), has_places=False).load(aside)
        (variable,) = problem.free_variables(aside).values()
        witness = WITNESS.make(lib.eccad_solve, problem.formula, aside.options, ffi.new("int *"))
        return None if witness is None else NUMBER.make(lib.eccad_witness_value, witness, variable, aside.options)


def read_number(call: Call, number: Handle, own_root: type) -> Term:
    """A Rational, a radical for degree 2, and a CRootOf beyond that. Where those are slow, it is an `own_root`."""
    degree = get_size(lib.eccad_number_degree, number)
    if degree == 1:
        return read_rational(call, number)
    index = get_size(lib.eccad_number_root_index, number, call.options)
    handles = [NUMBER.make(lib.eccad_number_coefficient, number, n) for n in range(degree + 1)]
    coefficients = [read_rational(call, handle) for handle in handles]
    if degree == 2:
        c, b, a = coefficients
        discriminant = b * b - 4 * a * c
        if discriminant.p.bit_length() <= _MAX_BITS:
            offset = sympy.sqrt(discriminant) / (2 * a)
            return -b / (2 * a) + (offset if index == 2 else -offset)
    if _suits_sympy([int(coefficient) for coefficient in coefficients]):
        return sympy.CRootOf(sympy.PurePoly(coefficients[::-1], _VARIABLE), index - 1)
    return own_root(index, *coefficients, evaluate=False)


def _suits_sympy(coefficients: list[int]) -> bool:
    """Whether `CRootOf` is quick for a polynomial, whose constant term comes first."""
    if max(coefficient.bit_length() for coefficient in coefficients) > _MAX_BITS:
        return False
    constant, *middle, leading = coefficients
    # To scale a large root, it factors this gcd, which may never end.
    return leading >= abs(constant) or not any(middle) or math.gcd(constant, *middle).bit_length() <= _MAX_FACTORED_BITS


def root_value(call: Call, own_root: type, *arguments: Term) -> Term:
    """The number that `own_root(*arguments)` is, or `nan`."""
    number = from_sympy(call, own_root(*arguments, evaluate=False))
    return sympy.nan if number is None else read_number(call, number, own_root)


def power(call: Call, own_root: type, base: Term, exponent: Term) -> Term:
    if exponent is sympy.S.Half and base.is_Rational and (base.p * base.q).bit_length() > _MAX_BITS:
        return root_value(call, own_root, 2, -base.p, 0, base.q)
    return base**exponent


def read_rational(call: Call, number: Handle) -> Term:
    call.poll()
    # Unlike `Rational`, this takes no gcd.
    return sympy.sympify(to_fraction(number))
