"""Ranges that come as SymPy's sets. This module imports SymPy only once it has met one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ._errors import InputError
from ._notation import Formula, Term, is_sympy, listed


def listed_formulas(formulas: Formula) -> list[Formula]:
    """A dict from symbols to sets says that each lies in its set."""
    if isinstance(formulas, Mapping) and any(is_sympy(values, "Set") for values in formulas.values()):
        from sympy import Contains

        return [Contains(*entry, evaluate=False) for entry in formulas.items()]
    entries = listed(formulas)
    is_set_of_terms = is_sympy(formulas, "FiniteSet") and all(is_sympy(entry, "Expr") for entry in entries)
    return [formulas] if is_set_of_terms else entries


def part_ends(low: Term, high: Term) -> list[Term]:
    """The ends of a part, from two ends or one interval. None is no end."""
    if high is None and isinstance(low, tuple) and len(low) == 2:
        low, high = low
    elif high is None and is_sympy(low, "Interval"):
        if (low.left_open and low.start.is_finite) or not low.right_open:
            raise InputError(f"a part has its lower end but not its upper one, so write Interval.Ropen, not {low}")
        low, high = low.start, low.end
    return [None if _is_infinite(end, sign) else end for end, sign in ((low, -1), (high, 1))]


def _is_infinite(end: Term, sign: int) -> bool:
    return (isinstance(end, float) or is_sympy(end, "Number")) and bool(end == sign * float("inf"))


def window_edges(window: Any) -> list[float]:
    """Left, right, bottom and top, from those, an interval for each axis, or one interval for both."""
    if is_sympy(window, "Set"):
        window = window.sets if is_sympy(window, "ProductSet") else [window, window]
    edges = []
    for entry in window:
        edges += [entry.start, entry.end] if is_sympy(entry, "Interval") else [entry]
    if len(edges) != 4:
        raise InputError(f"a window has two intervals, or four numbers: left, right, bottom and top; not {window}")
    return [float(edge) for edge in edges]
