"""The library's formulas, terms and numbers as SymPy objects."""

from __future__ import annotations

from collections.abc import Mapping

import sympy

from ._call import Call
from ._errors import InternalError
from ._native import EXPRESSION, FORMULA, NUMBER, POLY, Handle, check, ffi, get_int, get_size, lib, ring_names
from ._notation import Formula, Term, Variable
from ._sympy_numbers import power, read_rational, root_value
from .symbolic import Root

# In the order of eccad_relation.
_RELATIONS = (sympy.Eq, sympy.Ne, sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge)
_CONNECTIVES = {lib.ECCAD_KIND_NOT: sympy.Not, lib.ECCAD_KIND_AND: sympy.And, lib.ECCAD_KIND_OR: sympy.Or}
# Those that a solved form can have, beside polynomials and roots.
_OPERATIONS = {
    lib.ECCAD_OPERATION_SUM: sympy.Add,
    lib.ECCAD_OPERATION_PRODUCT: sympy.Mul,
    lib.ECCAD_OPERATION_QUOTIENT: lambda top, bottom: top / bottom,
    lib.ECCAD_OPERATION_ABS: sympy.Abs,
}


class Reader:
    """Reads results of one ring."""

    def __init__(self, call: Call, ring: Handle, symbols: Mapping[str, Variable]) -> None:
        self._call = call
        self._names = ring_names(ring)
        self._symbols = symbols

    def formula(self, formula: Handle) -> Formula:
        """A formula without quantifiers, as every answer is."""
        kind = get_int(lib.eccad_formula_kind, formula)
        if kind in (lib.ECCAD_KIND_FALSE, lib.ECCAD_KIND_TRUE):
            return sympy.true if kind == lib.ECCAD_KIND_TRUE else sympy.false
        if kind == lib.ECCAD_KIND_ATOM:
            return self._relation(formula)
        count = get_size(lib.eccad_formula_operand_count, formula)
        operands = [self.formula(FORMULA.make(lib.eccad_formula_operand, formula, index)) for index in range(count)]
        return _CONNECTIVES[kind](*operands)

    def _relation(self, atom: Handle) -> Formula:
        relation, slots = ffi.new("int *"), (EXPRESSION.slot(), EXPRESSION.slot())
        check(lib.eccad_formula_sides(atom, relation, *slots))
        left, right = map(EXPRESSION.take, slots)
        # Evaluating is slow, and would turn the cell `x < 0` of a positive symbol into `False`.
        return _RELATIONS[relation[0]](self._term(left), self._term(right), evaluate=False)

    def _term(self, term: Handle) -> Term:
        operation = get_int(lib.eccad_expression_operation, term)
        if operation == lib.ECCAD_OPERATION_POLY:
            return self.polynomial(POLY.make(lib.eccad_expression_poly, term))
        count = get_size(lib.eccad_expression_operand_count, term)
        operands = [self._term(EXPRESSION.make(lib.eccad_expression_operand, term, index)) for index in range(count)]
        if operation == lib.ECCAD_OPERATION_ROOT:
            index = get_size(lib.eccad_expression_root_index, term)
            if any(operand.free_symbols for operand in operands):
                return Root(index, *operands)
            # Root would find the same, but outside the limits of this call.
            return root_value(self._call, Root, index, *operands)
        if operation == lib.ECCAD_OPERATION_POWER:
            return power(self._call, Root, *operands)
        if operation not in _OPERATIONS:
            raise InternalError(f"an answer has the operation {operation}, which has no form in SymPy")
        return _OPERATIONS[operation](*operands)

    def polynomial(self, poly: Handle) -> Term:
        exponents = ffi.new("uint32_t[]", len(self._names))
        terms = []
        for index in range(get_size(lib.eccad_poly_term_count, poly)):
            coefficient = NUMBER.make(lib.eccad_poly_term, poly, index, exponents, len(exponents))
            powers = [self._symbols[name] ** exponent for name, exponent in zip(self._names, exponents) if exponent]
            terms.append(sympy.Mul(read_rational(self._call, coefficient), *powers))
        return sympy.Add(*terms)
