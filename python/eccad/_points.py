"""Points, which are mappings from variables to numbers."""

from __future__ import annotations

from collections.abc import Mapping

from ._errors import InputError
from ._notation import Notation, Term, Variable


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
