"""The caller's way of writing mathematics. Input becomes text for the library, and results go back as they came."""

from __future__ import annotations

import sys
from typing import Any

from ._call import Call
from ._infix import number_text
from ._native import EXPRESSION, Handle, get_size, get_text, lib

# Each is text or a SymPy object. SymPy has no types to name here.
Formula = Any
Term = Any
Variable = Any


class Notation:
    """Text. `SympyNotation` overrides every method."""

    #: Whether a line and a column in the library's input mean something to the caller.
    has_places = True

    def formula_text(self, formula: Formula) -> str:
        if isinstance(formula, bool):
            raise TypeError(f"expected a formula, found {formula}; Python's == makes no equation, but sympy.Eq does")
        return _text("a formula", formula)

    def with_subjects(self, formulas: list[Formula], inputs: list[object]) -> list[Formula]:
        """The formulas, with each bare set as the range of the one free variable of the inputs."""
        return formulas

    def term_text(self, term: Term) -> str:
        return number_text(term) or _text("a term", term)

    def constraint_text(self, constraint: Term) -> str:
        """A polynomial or an equation."""
        return _text("a constraint", constraint)

    def declare(self, variable: Variable) -> str:
        """The library's name for a variable, which may be a new one."""
        return _text("a variable", variable)

    def find(self, variable: Variable) -> str | None:
        """The library's name for a variable, unless it is known to have none."""
        return _text("a variable", variable)

    def domain(self) -> tuple[str, ...]:
        """What the free variables so far assume about themselves."""
        return ()

    def must_write_again(self) -> bool:
        """Whether a variable may hide a function in text that was written before it came."""
        return False

    def for_input(self, call: Call, takes_new_symbols: bool) -> Notation:
        """The same notation, to write the input of one call within its limits."""
        return self

    def variable(self, name: str) -> Variable:
        return name

    def formula(self, call: Call, formula: Handle) -> Formula:
        return get_text(lib.eccad_formula_to_text, formula, lib.ECCAD_SYNTAX_INFIX, call.options)

    def polynomial(self, call: Call, poly: Handle) -> Term:
        return get_text(lib.eccad_poly_to_text, poly, lib.ECCAD_SYNTAX_INFIX, call.options)

    def number(self, call: Call, ring: Handle, number: Handle) -> Term:
        if get_size(lib.eccad_number_degree, number) == 1:
            return get_text(lib.eccad_number_to_text, number, lib.ECCAD_SYNTAX_INFIX, call.options)
        # As a term, a number of degree 2 is written with a radical.
        term = EXPRESSION.make(lib.eccad_expression_from_number, ring, number, call.options)
        return get_text(lib.eccad_expression_to_text, term, call.options)


TEXT = Notation()


def _text(what: str, value: object) -> str:
    if isinstance(value, str):
        return value
    if is_sympy(value):
        raise TypeError(f"expected {what} as text like the rest of the question, found SymPy's {value}")
    raise TypeError(f"expected {what} as text or in SymPy, found {type(value).__name__}")


def is_sympy(value: object, kind: str = "Basic") -> bool:
    """Whoever has a SymPy object has imported SymPy."""
    return isinstance(value, getattr(sys.modules.get("sympy"), kind, ()))


def listed(values: object) -> list[Any]:
    """One value, none, or any iterable of them."""
    if values is None:
        return []
    if isinstance(values, (str, bytes)) or not hasattr(values, "__iter__"):
        return [values]
    # Iterating would give the members of a union, or never end.
    if is_sympy(values, "Set") and not is_sympy(values, "FiniteSet"):
        return [values]
    return list(values)
