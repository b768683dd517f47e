"""Pieces of infix text."""

from __future__ import annotations

import numbers
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal
from fractions import Fraction
from typing import NamedTuple, cast

from ._call import checked_count
from ._errors import InputError, TooLargeError
from ._native import choose

MAX_NUMBER_BITS = 2**22
# Python may be set to refuse `str` of anything past 640 digits.
_BITS_FOR_STR = 2000
_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX)
_QUANTITIES = ("infinite", "cofinite", "connected")


def name_text(name: str) -> str:
    """Any name. The bars and the first backslash keep it from being read as a keyword or an absolute value."""
    escaped = name.replace("\\", "\\\\").replace("|", "\\|")
    return f"|{escaped}|" if escaped.startswith("\\") else f"|\\{escaped}|"


def integer_text(value: int) -> str:
    """Decimal digits, however many."""
    check_bits(value.bit_length())
    if value.bit_length() <= _BITS_FOR_STR:
        return str(value)
    return str(_to_decimal(value))


def _to_decimal(value: int) -> Decimal:
    """By halves, since converting at once takes quadratic time and cannot be interrupted."""
    if value.bit_length() <= _BITS_FOR_STR:
        return Decimal(value)
    half = value.bit_length() // 2
    high, low = value >> half, value & ((1 << half) - 1)
    return _EXACT.fma(_to_decimal(high), _EXACT.power(2, half), _to_decimal(low))


def fraction_text(value: Fraction) -> str:
    if value.denominator == 1:
        return f"({integer_text(value.numerator)})"
    return f"({integer_text(value.numerator)}/{integer_text(value.denominator)})"


def check_bits(bits: int) -> None:
    if bits > MAX_NUMBER_BITS:
        raise TooLargeError(f"a number may have {MAX_NUMBER_BITS} bits, and this one has about {bits}")


@numbers.Rational.register
class _Coprime(NamedTuple):
    numerator: int
    denominator: int


def coprime_fraction(numerator: int, denominator: int) -> Fraction:
    """`Fraction` trusts a rational to be in lowest terms. Its gcd of two ints takes seconds that nothing can stop."""
    return Fraction(cast(numbers.Rational, _Coprime(numerator, denominator)))


def number_text(value: object) -> str | None:
    """A Python or NumPy number as a term."""
    if is_long_decimal(value):
        sign, digits, exponent = cast(Decimal, value).as_tuple()
        return f"({Decimal((sign, digits, 0))}*10^({exponent}))"
    fraction = as_fraction(value)
    return None if fraction is None else fraction_text(fraction)


def is_long_decimal(value: object) -> bool:
    """Python converts one in quadratic time, so it is left to the library."""
    return isinstance(value, Decimal) and value.is_finite() and len(value.as_tuple().digits) > _BITS_FOR_STR


def as_fraction(value: object) -> Fraction | None:
    """The value of a Python or NumPy number. A float stands for the decimal that it prints as."""
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Rational):
        return coprime_fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float):
        value = Decimal(float.__repr__(value))
    if not isinstance(value, Decimal):
        return None
    if not value.is_finite():
        raise InputError(f"{value} is not a real number")
    check_bits(3 * abs(value.adjusted()))
    return Fraction(value)


def checked_quantity(count: int | str) -> int | str:
    if isinstance(count, str):
        return _QUANTITIES[choose("a count that is not a number", count, _QUANTITIES)]
    return checked_count("count", count, 0)


def exists_word(count: int | str | None) -> str:
    if count is None:
        return "exists"
    return "exists!" if count == 1 else f"exists[{count}]"
