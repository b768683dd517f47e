"""Points, which are mappings from variables to numbers."""

from __future__ import annotations

from collections.abc import Mapping

from ._call import Call
from ._errors import InputError
from ._infix import as_fraction, is_long_decimal, number_text
from ._native import Handle
from ._notation import Notation, Term, Variable, is_sympy
from ._numbers import from_fraction, from_text


class Point(dict[Variable, Term]):
    """A dict from variables to numbers. It is true even when empty, so `if solve(formula):` suits a closed formula."""

    def __bool__(self) -> bool:
        return True


def named_values(point: Mapping[Variable, Term], notation: Notation) -> dict[str, Term]:
    """The values by the library's names. Symbols that it has no name for are left out."""
    if not isinstance(point, Mapping):
        raise TypeError(f"a point must be a dict from variables to numbers, not {type(point).__name__}")
    values = {}
    for variable, value in point.items():
        name = notation.find(variable)
        if name in values:
            raise InputError(f"the point has two values for {variable}")
        if name is not None:
            values[name] = value
    return values


def to_number(call: Call, value: object) -> Handle:
    """A handle for a Python number, a term in text, or a SymPy number."""
    call.poll()
    if is_long_decimal(value):
        value = number_text(value)
    fraction = as_fraction(value)
    if fraction is not None:
        return from_fraction(fraction)
    if isinstance(value, str):
        number = from_text(call, value)
    elif is_sympy(value):
        from ._sympy_numbers import from_sympy

        number = from_sympy(call, value)
    else:
        raise TypeError(f"expected a number, found {type(value).__name__}")
    if number is None:
        raise InputError(f"{value} is not a real number")
    return number
