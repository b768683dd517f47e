"""SymPy's symbols as variables: a distinct name for each, and what each assumes."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable
from functools import lru_cache

import sympy

from ._errors import InputError
from ._infix import name_text
from ._notation import Variable

# A variable hides the function that is spelled like it, but the library reads these in any case.
_FUNCTIONS = {"abs", "cbrt", "max", "min", "root", "sqrt"}
_UNWRITABLE = re.compile("[\0\r\ud800-\udfff]")
_EXAMPLE_BY_SIGN = {"-": sympy.Dummy(negative=True), "0": sympy.S.Zero, "+": sympy.Dummy(positive=True)}
_RELATION_BY_SIGNS = {"-": "<", "0": "=", "+": ">", "-0": "<=", "-+": "!=", "0+": ">="}


class Symbols:
    """The symbols of one question. Each keeps its printed name, unless another has taken it."""

    def __init__(self) -> None:
        self.by_name: dict[str, Variable] = {}
        self.names: dict[Variable, str] = {}

    def add(self, symbol: Variable) -> str:
        """The symbol's name, which it gets now if it has none."""
        if symbol not in self.names:
            self.give(symbol, self.unused_name(printed_name(symbol)))
        return self.names[symbol]

    def give(self, symbol: Variable, name: str) -> None:
        self.names[symbol] = name
        self.by_name[name] = symbol

    def unused_name(self, wish: str) -> str:
        candidates = itertools.chain([wish], (f"{wish}_{number}" for number in itertools.count(2)))
        return next(name for name in candidates if name not in self.by_name and self._leaves_a_spelling(name))

    def _leaves_a_spelling(self, name: str) -> bool:
        return name.lower() not in _FUNCTIONS or len(self.spellings(name.lower())) > 1

    def spellings(self, function: str) -> list[str]:
        """Those of a function that no symbol hides. There is always one."""
        every = map("".join, itertools.product(*zip(function, function.upper())))
        return [spelling for spelling in every if spelling not in self.by_name]

    def hide_a_function(self) -> bool:
        return any(name.lower() in _FUNCTIONS for name in self.by_name)

    def conditions(self, symbol: Variable) -> list[str]:
        """What a symbol assumes, as text."""
        signs = _allowed_signs(symbol)
        return [f"{name_text(self.names[symbol])} {_RELATION_BY_SIGNS[signs]} 0"] if signs != "-0+" else []


def matched_by_name(candidates: list[Variable], names: Iterable[str]) -> Symbols:
    """The one symbol for each of the library's names."""
    for symbol in candidates:
        if not isinstance(symbol, sympy.Symbol):
            raise TypeError(f"expected a symbol, found {symbol!r}")
    symbols = Symbols()
    for name in names:
        matches = {symbol for symbol in candidates if name in (symbol.name, printed_name(symbol))}
        # Files of version 0.2.0 have `_max` for `max`.
        if not matches and name.lower().removeprefix("_") in _FUNCTIONS:
            matches = {symbol for symbol in candidates if name == f"_{symbol.name}"}
        if len(matches) != 1:
            raise InputError(f"expected one symbol named {name!r}, found {len(matches)}")
        symbol = matches.pop()
        if symbol in symbols.names:
            raise InputError(f"the symbol {symbol} fits both {symbols.names[symbol]!r} and {name!r}")
        symbols.give(symbol, name)
    return symbols


def printed_name(symbol: Variable) -> str:
    """The name that a symbol gets if no other has it."""
    name = _UNWRITABLE.sub("_", symbol.name)
    if isinstance(symbol, sympy.Dummy) or not name:
        return f"_{name}"
    return name


@lru_cache(maxsize=1024)
def _allowed_signs(symbol: Variable) -> str:
    """The signs of the reals that fit a symbol's assumptions. Those must say no more than that."""
    facts = symbol.assumptions0
    signs = ""
    for sign, example in _EXAMPLE_BY_SIGN.items():
        known = {fact: getattr(example, f"is_{fact}", None) for fact in facts}
        if any(known[fact] is not None and known[fact] != facts[fact] for fact in facts):
            continue
        undecided = sorted(fact for fact in facts if known[fact] is None)
        if undecided:
            # The one that implies the most is likely the one that the caller stated.
            fact = max(undecided, key=lambda fact: len(sympy.Dummy(**{fact: facts[fact]}).assumptions0))
            raise InputError(
                f"the symbol {symbol} assumes {fact}={facts[fact]}, but eccad works over the reals, "
                "where a symbol can assume only its sign"
            )
        signs += sign
    if not signs:
        raise InputError(f"the assumptions of the symbol {symbol} allow it no real value")
    return signs
