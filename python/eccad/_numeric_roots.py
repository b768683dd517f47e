"""Roots of polynomials whose coefficients are floats, for `sympy.lambdify`."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import mpmath
from mpmath import libmp

from ._call import Call
from ._errors import InputError, TooLargeError
from ._infix import as_fraction
from ._native import NUMBER, POLY, RING, Handle, c_strings, get_float, lib
from ._numbers import approximate, from_fraction


def float_root(index: int, *coefficients: Any) -> Any:
    """The nearest float, or nan. NumPy's arrays are broadcast."""
    numpy = sys.modules.get("numpy")
    if numpy is not None and not all(isinstance(coefficient, numbers.Number) for coefficient in coefficients):
        return numpy.vectorize(_float_root, otypes=[float])(index, *coefficients)
    return _float_root(index, *coefficients)


def _float_root(index: int, *coefficients: Any) -> float:
    with Call({}) as call:
        number = _root(call, index, coefficients)
        return math.nan if number is None else get_float(lib.eccad_number_to_double, number)


def mpmath_root(index: int, *coefficients: Any) -> Any:
    """The root at mpmath's working precision, or nan."""
    with Call({}) as call:
        number = _root(call, index, coefficients)
        if number is None:
            return mpmath.nan
        value = approximate(call, number, mpmath.mp.prec)
        return mpmath.fdiv(value.numerator, value.denominator)


def _root(call: Call, index: int, coefficients: Sequence[Any]) -> Handle:
    """None if there is no such root."""
    fractions = [fraction for fraction in map(_real, coefficients) if fraction is not None]
    if len(fractions) < len(coefficients):
        return None
    ring, count = RING.make(lib.eccad_ring_new, c_strings(["t"]), 1), len(fractions)
    handles = [from_fraction(fraction) for fraction in fractions]
    poly = POLY.make(lib.eccad_poly_from_terms, ring, list(range(count)), handles, count)
    try:
        return NUMBER.make(lib.eccad_number_from_root, poly, int(index), call.options)
    except TooLargeError:
        raise
    except InputError:
        return None


def _real(value: Any) -> Fraction | None:
    """None unless the value is real and finite."""
    if isinstance(value, numbers.Rational):
        return as_fraction(value)
    if isinstance(value, (mpmath.mpf, mpmath.mpc)):
        is_real = not value.imag and mpmath.isfinite(value)
        return Fraction(*map(int, libmp.to_rational(value.real._mpf_))) if is_real else None
    number = complex(value)
    return as_fraction(number.real) if not number.imag and math.isfinite(number.real) else None
