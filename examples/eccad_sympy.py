"""Quantifier elimination on SymPy expressions, through ctypes. Ctrl-C interrupts a long run.

ECCAD_LIBRARY may hold the path of the library, if it is not installed.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from ctypes import CDLL, byref, c_char_p, c_int, c_size_t, c_uint32, c_void_p, string_at

import sympy

LIBRARY = CDLL(os.environ.get("ECCAD_LIBRARY", "libeccad.so.0"))
LIBRARY.eccad_last_error.restype = c_char_p

# In the order of eccad_relation and eccad_kind.
RELATIONS = [sympy.Eq, sympy.Ne, sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge]
FALSE, TRUE, ATOM, NOT, AND, OR = range(6)


class EccadError(Exception):
    """A call to the library failed."""


def call(name: str, *arguments: object) -> None:
    if getattr(LIBRARY, f"eccad_{name}")(*arguments):
        raise EccadError(LIBRARY.eccad_last_error().decode())


def count(name: str, handle: c_void_p) -> int:
    result = c_size_t()
    call(name, handle, byref(result))
    return result.value


class Ring(ExitStack):
    """Converts both ways, and frees every handle on leaving its `with` block."""

    def __init__(self, symbols: list[sympy.Symbol]) -> None:
        super().__init__()
        self.symbols = symbols
        names = (c_char_p * len(symbols))(*(symbol.name.encode() for symbol in symbols))
        self.ring = self.new("ring", "ring_new", names, c_size_t(len(symbols)))

    def new(self, kind: str, name: str, *arguments: object) -> c_void_p:
        handle = c_void_p()
        self.callback(getattr(LIBRARY, f"eccad_{kind}_free"), handle)
        call(name, *arguments, byref(handle))
        return handle

    def poly(self, expression: sympy.Expr) -> c_void_p:
        terms = sympy.Poly(expression, *self.symbols, domain="QQ").terms()
        exponents = (c_uint32 * (len(terms) * len(self.symbols)))(*(e for row, _ in terms for e in row))
        numbers = (c_void_p * len(terms))(*(self.new("number", "number_parse", str(c).encode()) for _, c in terms))
        return self.new("poly", "poly_from_terms", self.ring, exponents, numbers, c_size_t(len(terms)))

    def formula(self, formula: sympy.Basic) -> c_void_p:
        if formula.func in RELATIONS:
            relation = RELATIONS.index(formula.func)
            return self.new("formula", "formula_compare", self.poly(formula.lhs), relation, self.poly(formula.rhs))
        if formula in (sympy.true, sympy.false):
            return self.new("formula", "formula_constant", self.ring, int(bool(formula)))
        if formula.func not in (sympy.And, sympy.Or):
            raise EccadError(f"not a formula of real arithmetic: {formula}")
        operands = (c_void_p * len(formula.args))(*map(self.formula, formula.args))
        return self.new("formula", f"formula_{formula.func.__name__.lower()}", operands, c_size_t(len(operands)))

    def term(self, poly: c_void_p, index: int) -> sympy.Expr:
        exponents = (c_uint32 * len(self.symbols))()
        number = self.new("number", "poly_term", poly, c_size_t(index), exponents, c_size_t(len(exponents)))
        digits = string_at(self.new("text", "number_to_text", number, 0, None)).decode()
        return sympy.Rational(digits) * sympy.Mul(*(s**e for s, e in zip(self.symbols, exponents, strict=True)))

    def expression(self, formula: c_void_p) -> sympy.Basic:
        kind, relation = c_int(), c_int()
        call("formula_kind", formula, byref(kind))
        if kind.value in (FALSE, TRUE):
            return sympy.sympify(kind.value == TRUE)
        if kind.value == ATOM:
            poly = self.new("poly", "formula_atom", formula, byref(relation))
            terms = (self.term(poly, i) for i in range(count("poly_term_count", poly)))
            return RELATIONS[relation.value](sympy.Add(*terms), 0)
        indices = range(count("formula_operand_count", formula))
        operands = (self.expression(self.new("formula", "formula_operand", formula, c_size_t(i))) for i in indices)
        return {NOT: sympy.Not, AND: sympy.And, OR: sympy.Or}[kind.value](*operands)


def exists(bound: Iterable[sympy.Symbol], formula: sympy.Basic) -> sympy.Basic:
    """A condition on the other symbols that holds where some real values of `bound` satisfy the formula."""
    bound = list(bound)
    with Ring(bound + sorted(formula.free_symbols - set(bound), key=str)) as ring:
        variables = (c_size_t * len(bound))(*range(len(bound)))
        body = ring.formula(sympy.to_nnf(formula, simplify=False))
        question = ring.new("formula", "formula_exists", variables, c_size_t(len(bound)), body)
        options, cancel = ring.new("options", "options_new"), ring.new("cancel", "cancel_new")
        call("options_set_order", options, None, None, c_size_t(0))
        call("options_set_cancel", options, cancel)
        # Python handles Ctrl-C only in its main thread, so the work goes to another.
        with ThreadPoolExecutor(1) as pool:
            try:
                answer = pool.submit(ring.new, "formula", "eliminate", question, options).result()
            finally:
                LIBRARY.eccad_cancel_request(cancel)
        return ring.expression(answer)


if __name__ == "__main__":
    a, b, x = sympy.symbols("a b x")
    print(exists([x], sympy.Eq(x**2 + a * x + b, 0) & (x > 0)))
