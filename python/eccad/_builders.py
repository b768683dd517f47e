"""What SymPy has no way to say: quantifiers, and roots that depend on variables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal

from ._call import checked_count
from ._errors import InputError
from ._infix import checked_quantity, exists_word, name_text
from ._notation import TEXT, Formula, Term, Variable, is_sympy, listed
from ._ranges import listed_formulas


def exists(
    variables: Variable | Iterable[Variable],
    formula: Formula,
    *,
    count: int | Literal["infinite", "cofinite", "connected"] | None = None,
) -> Formula:
    """The formula "there are real values of the variables at which `formula` holds".

    With SymPy, a variable may come with its range: `(x, Interval(0, 1))`, `Contains(x, ...)`, or a dict of them all.

    `count` says more of those values: that there are exactly so many, infinitely many, or all but finitely many, or
    that they form a connected set. Only a count of 1 may have several variables.
    """
    parts = listed_formulas(formula)
    if any(map(is_sympy, parts)):
        from .symbolic import Exists

        return Exists(variables, parts, count)
    return _quantified(exists_word(None if count is None else checked_quantity(count)), variables, parts)


def forall(variables: Variable | Iterable[Variable], formula: Formula) -> Formula:
    """The formula "`formula` holds for all real values of the variables", which are as for `exists`."""
    parts = listed_formulas(formula)
    if any(map(is_sympy, parts)):
        from .symbolic import ForAll

        return ForAll(variables, parts)
    return _quantified("forall", variables, parts)


def root(polynomial: Term, variable: Variable, index: int) -> Term:
    """A real root in one variable, as a term in the others. `index` counts the distinct ones, from 1 upwards."""
    index = checked_count("index", index, 1)
    if is_sympy(polynomial):
        from .symbolic import Root

        return Root.of(polynomial, variable, index)
    return f"root({_enclosed(TEXT.term_text(polynomial))}, {TEXT.declare(variable)}, {index})"


def _quantified(word: str, variables: Variable | Iterable[Variable], parts: list[Formula]) -> str:
    body = " and ".join(_enclosed(TEXT.formula_text(part)) for part in parts) or "true"
    # One string is infix, such as "x, y" or "x > 0".
    if isinstance(variables, str):
        return f"({word} {variables}: {body})"
    if isinstance(variables, Mapping):
        raise TypeError('a formula in text takes its ranges in text, such as "x in [0, 1]"')
    names = [name_text(TEXT.declare(variable)) for variable in listed(variables)]
    if not names:
        raise InputError("a quantifier needs a variable")
    return f"({word} {', '.join(names)}: {body})"


def _enclosed(text: str) -> str:
    may_end_in_comment = "#" in text or "//" in text
    return f"({text}\n)" if may_end_in_comment else f"({text})"
