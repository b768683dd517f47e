"""Our own SymPy classes, as far as writing them needs. `eccad.symbolic` publishes them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy
from sympy.core.symbol import Str
from sympy.logic.boolalg import Boolean

from ._errors import InputError
from ._infix import checked_quantity
from ._notation import Formula, Variable, listed
from ._ranges import listed_formulas


class RootBase(sympy.Function):
    """What the writer knows `Root` by, since `Root` needs the writer to find its value."""


class _Quantifier(Boolean):
    """Its arguments start with a tuple of symbols and a formula."""

    @property
    def variables(self) -> tuple[Variable, ...]:
        """The symbols that it binds. Each ranges over the reals that its assumptions allow."""
        return tuple(self.args[0])

    @property
    def formula(self) -> Formula:
        """What is said of them."""
        return self.args[1]

    @property
    def bound_symbols(self) -> list[Variable]:
        return list(self.variables)

    @property
    def free_symbols(self) -> set[Variable]:
        return set(self.formula.free_symbols) - set(self.variables)

    def _eval_subs(self, old: Any, new: Any) -> Formula:
        if old.free_symbols & set(self.variables):
            return self
        # A bound symbol must not capture one of the new value.
        fresh = {v: sympy.Dummy(v.name, **v.assumptions0) for v in self.variables if v in new.free_symbols}
        variables = [fresh.get(variable, variable) for variable in self.variables]
        return self.func(variables, self.formula.xreplace(fresh).subs(old, new), *self.args[2:])

    def _latex_after(self, sign: str, printer: Any) -> str:
        variables = ", ".join(printer._print(variable) for variable in self.variables)
        return rf"{sign} {variables} \left({printer._print(self.formula)}\right)"


class Exists(_Quantifier):
    """There are values of the variables at which the formula holds. `count` is as for `eccad.exists`."""

    __module__ = "eccad.symbolic"

    def __new__(cls, variables: Any, formula: Formula, count: Any = None) -> Any:
        if count is None:
            return super().__new__(cls, *_bound_and_body(variables, formula, sympy.And))
        quantity = checked_quantity(count.name if isinstance(count, Str) else count)
        arguments = _bound_and_body(variables, formula, sympy.Implies if quantity == "cofinite" else sympy.And)
        if quantity != 1 and len(arguments[0]) > 1:
            raise InputError(f"a count of {quantity!r} takes one variable")
        return super().__new__(cls, *arguments, Str(quantity) if isinstance(quantity, str) else sympy.Integer(quantity))

    @property
    def quantity(self) -> int | str | None:
        """The `count` that it was made with."""
        if len(self.args) == 2:
            return None
        return str(self.args[2].name) if isinstance(self.args[2], Str) else int(self.args[2])

    def _latex(self, printer: Any) -> str:
        return self._latex_after(r"\exists" if self.quantity is None else rf"\exists_\text{{{self.quantity}}}", printer)


class ForAll(_Quantifier):
    """The formula holds for all values of the variables."""

    __module__ = "eccad.symbolic"

    def __new__(cls, variables: Any, formula: Formula) -> Any:
        return super().__new__(cls, *_bound_and_body(variables, formula, sympy.Implies))

    def _latex(self, printer: Any) -> str:
        return self._latex_after(r"\forall", printer)


def _bound_and_body(variables: Any, formula: Formula, link: Any) -> tuple[Any, Formula]:
    """`link` joins any ranges of the variables to the formula."""
    symbols, ranges = _symbols_and_ranges(variables)
    parts = listed_formulas(formula)
    if not symbols:
        raise InputError("a quantifier needs a variable")
    for symbol in symbols:
        if not isinstance(symbol, sympy.Symbol):
            raise TypeError(f"a quantifier binds symbols, not {symbol!r}")
    for part in parts:
        if isinstance(part, sympy.Set):
            raise TypeError(f"expected a SymPy formula, found a set; write Contains(symbol, {part})")
        # A symbol passes, since `simplify` puts one in place of each relation for a while.
        if not isinstance(part, Boolean):
            raise TypeError(f"expected a SymPy formula, found {part!r}; an equation is written with sympy.Eq")
    body = sympy.And(*parts)
    return sympy.Tuple(*dict.fromkeys(symbols)), link(sympy.And(*ranges), body) if ranges else body


def _symbols_and_ranges(variables: Any) -> tuple[list[Variable], list[Formula]]:
    """Each variable is a symbol, a pair of symbol and set, an entry of a dict, or `Contains(symbol, set)`."""
    symbols, ranges = [], []
    for entry in [variables] if _is_pair(variables) else _entries(variables):
        if _is_pair(entry):
            entry = sympy.Contains(*entry, evaluate=False)
        if isinstance(entry, sympy.Contains):
            ranges.append(entry)
            entry = entry.args[0]
        symbols += listed(entry) if isinstance(entry, sympy.Tuple) else [entry]
    return symbols, ranges


def _entries(variables: Any) -> list[Any]:
    return list(variables.items()) if isinstance(variables, Mapping) else listed(variables)


def _is_pair(entry: object) -> bool:
    return isinstance(entry, (tuple, list)) and len(entry) == 2 and isinstance(entry[1], sympy.Set)
