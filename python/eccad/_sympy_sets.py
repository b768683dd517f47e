"""SymPy's sets as conditions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import sympy

from ._errors import InputError
from ._notation import Formula, Term, is_sympy
from ._sympy_classes import Exists

_CONNECTIVES = {sympy.Union: sympy.Or, sympy.Intersection: sympy.And, sympy.SymmetricDifference: sympy.Xor}


def membership(element: Term, values: Term) -> Formula:
    """One step from `Contains` towards relations. SymPy evaluates nothing, since it would not heed undefined terms."""
    if values.func in _CONNECTIVES:
        return _CONNECTIVES[values.func](*(_contains(element, part) for part in values.args))
    if isinstance(values, sympy.Complement):
        return _contains(element, values.args[0]) & ~_contains(element, values.args[1])
    if isinstance(values, sympy.FiniteSet):
        return sympy.Or(*(_equal(element, value) for value in values.args))
    if isinstance(values, sympy.ProductSet):
        return sympy.And(*(_contains(*pair) for pair in _paired(element, values.sets)))
    if isinstance(values, sympy.ConditionSet):
        fresh = {symbol: sympy.Dummy(symbol.name) for symbol in values.sym.free_symbols}
        parts = [_equal(element, values.sym.xreplace(fresh)), values.condition.xreplace(fresh)]
        return _contains(element, values.base_set) & Exists(sympy.ordered(fresh.values()), parts)
    if values is sympy.S.EmptySet or values is sympy.S.UniversalSet or values is sympy.S.Complexes:
        entries = element if isinstance(element, sympy.Tuple) else [element]
        # It names the symbols even where the set is empty.
        compare = sympy.Gt if values is sympy.S.EmptySet else sympy.Lt
        return sympy.And(*(compare(entry, sympy.oo, evaluate=False) for entry in entries))
    if not isinstance(values, sympy.Interval):
        raise InputError(
            f"the set {type(values).__name__} is not supported; eccad works over the reals, "
            "in sets that are made from intervals and finite sets"
        )
    if isinstance(element, sympy.Tuple):
        raise InputError(f"an interval holds numbers, not tuples such as {element}")
    lower = (sympy.Lt if values.left_open else sympy.Le)(values.start, element, evaluate=False)
    return lower & (sympy.Lt if values.right_open else sympy.Le)(element, values.end, evaluate=False)


def _contains(element: Term, values: Term) -> Formula:
    return sympy.Contains(element, values, evaluate=False)


def _equal(element: Term, value: Term) -> Formula:
    if isinstance(value, sympy.Tuple):
        return sympy.And(*(_equal(*pair) for pair in _paired(element, value)))
    if isinstance(element, sympy.Tuple):
        raise InputError(f"{element} is a tuple, but {value} is not")
    return sympy.Eq(element, value, evaluate=False)


def _paired(element: Term, others: Sequence[Term]) -> Iterable[tuple[Term, Term]]:
    if not isinstance(element, sympy.Tuple) or len(element) != len(others):
        raise InputError(f"the set holds tuples of {len(others)} entries, and {element} is not one")
    return zip(element, others)


def range_of_only_symbol(values: Term, inputs: Iterable[object]) -> Formula:
    """What a bare set says in a question with these inputs."""
    others: list[Term] = [other for other in inputs if is_sympy(other) and not isinstance(other, sympy.Set)]
    symbols = {symbol for other in others for symbol in other.free_symbols} - values.free_symbols
    if len(symbols) != 1:
        raise InputError(f"it is unclear which symbol lies in the set; write Contains(symbol, {values})")
    return _contains(symbols.pop(), values)
