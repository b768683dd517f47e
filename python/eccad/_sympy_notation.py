"""SymPy in, and SymPy out."""

from __future__ import annotations

from typing import Any

import sympy

from ._call import Call
from ._errors import InputError
from ._native import RING, Handle, lib
from ._notation import TEXT, Formula, Notation, Term, Variable, is_sympy
from ._sympy_numbers import read_number
from ._sympy_reader import Reader
from ._sympy_sets import range_of_only_symbol
from ._sympy_symbols import Symbols
from ._sympy_writer import Writer
from .symbolic import Root


class SympyNotation(Notation):
    """It remembers the caller's symbols, so that the same objects come back."""

    has_places = False
    #: Only after `for_input`, so that a result does not keep its call alive.
    _writer: Writer

    def __init__(self, symbols: Symbols | None = None) -> None:
        self.symbols = symbols or Symbols()

    def formula_text(self, formula: Formula) -> str:
        if not is_sympy(formula):
            return TEXT.formula_text(_unless_text("a formula", formula))
        return self._writer.formula(formula)

    def with_subjects(self, formulas: list[Formula], inputs: list[object]) -> list[Formula]:
        return [range_of_only_symbol(entry, inputs) if isinstance(entry, sympy.Set) else entry for entry in formulas]

    def term_text(self, term: Term) -> str:
        if not is_sympy(term):
            return TEXT.term_text(_unless_text("a term", term))
        return self._writer.term(term)

    def constraint_text(self, constraint: Term) -> str:
        if isinstance(constraint, sympy.Eq):
            return f"{self.term_text(constraint.lhs)} - {self.term_text(constraint.rhs)}"
        return self.term_text(constraint)

    def declare(self, variable: Variable) -> str:
        name = self.find(variable)
        if name is not None:
            return name
        if isinstance(variable, str):
            raise InputError(f"the formula has no symbol named {variable!r}")
        self._writer.symbol(variable)
        return self.symbols.names[variable]

    def find(self, variable: Variable) -> str | None:
        if isinstance(variable, sympy.Symbol):
            return self.symbols.names.get(variable)
        if not isinstance(variable, str):
            raise TypeError(f"expected a symbol, found {variable!r}")
        names = [name for symbol, name in self.symbols.names.items() if symbol.name == variable]
        if len(names) > 1:
            raise InputError(f"several symbols are named {variable!r}, so pass the symbol itself")
        return names[0] if names else None

    def domain(self) -> tuple[str, ...]:
        conditions = [text for symbol in self._writer.free for text in self.symbols.conditions(symbol)]
        return (" and ".join(conditions),) if conditions else ()

    def must_write_again(self) -> bool:
        return self.symbols.hide_a_function()

    def for_input(self, call: Call, takes_new_symbols: bool) -> Notation:
        notation = SympyNotation(self.symbols)
        notation._writer = Writer(call, self.symbols, takes_new_symbols)
        return notation

    def variable(self, name: str) -> Variable:
        return self.symbols.by_name[name]

    def formula(self, call: Call, formula: Handle) -> Formula:
        return Reader(call, RING.make(lib.eccad_formula_ring, formula), self.symbols.by_name).formula(formula)

    def polynomial(self, call: Call, poly: Handle) -> Term:
        return Reader(call, RING.make(lib.eccad_poly_ring, poly), self.symbols.by_name).polynomial(poly)

    def number(self, call: Call, ring: Handle, number: Handle) -> Term:
        return read_number(call, number, Root)

    def __reduce__(self) -> tuple[Any, ...]:
        return SympyNotation, (self.symbols,)


def _unless_text(what: str, value: object) -> object:
    if isinstance(value, str):
        raise TypeError(f"expected {what} in SymPy like the rest of the question, found the text {value!r}")
    return value
