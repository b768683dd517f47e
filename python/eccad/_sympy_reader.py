"""The library's formulas, terms and numbers as SymPy objects."""

from __future__ import annotations

import math
from collections.abc import Mapping

import sympy

from ._call import Call
from ._errors import InternalError
from ._native import EXPRESSION, FORMULA, NUMBER, POLY, Handle, check, ffi, get_int, get_size, lib, ring_names
from ._notation import Formula, Term, Variable
from ._numbers import to_fraction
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
# A dummy cannot be mistaken for one of the caller's symbols.
_ROOT_VARIABLE = sympy.Dummy("x")
_MAX_RADICAND_BITS = 2048
_MAX_FACTORED_BITS = 64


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
            return Root(get_size(lib.eccad_expression_root_index, term), *operands)
        if operation == lib.ECCAD_OPERATION_POWER:
            return _power(*operands)
        if operation not in _OPERATIONS:
            raise InternalError(f"an answer has the operation {operation}, which has no form in SymPy")
        return _OPERATIONS[operation](*operands)

    def polynomial(self, poly: Handle) -> Term:
        exponents = ffi.new("uint32_t[]", len(self._names))
        terms = []
        for index in range(get_size(lib.eccad_poly_term_count, poly)):
            self._call.poll()
            coefficient = _rational(NUMBER.make(lib.eccad_poly_term, poly, index, exponents, len(exponents)))
            powers = [self._symbols[name] ** exponent for name, exponent in zip(self._names, exponents) if exponent]
            terms.append(sympy.Mul(coefficient, *powers))
        return sympy.Add(*terms)


def read_number(call: Call, number: Handle) -> Term:
    """A Rational, a radical for degree 2, and a CRootOf beyond that."""
    degree = get_size(lib.eccad_number_degree, number)
    if degree == 1:
        return _rational(number)
    index = get_size(lib.eccad_number_root_index, number, call.options)
    coefficients = [_rational(NUMBER.make(lib.eccad_number_coefficient, number, n)) for n in range(degree, -1, -1)]
    if degree > 2:
        return _real_root(coefficients, index - 1)
    a, b, c = coefficients
    offset = _power(b * b - 4 * a * c, sympy.S.Half) / (2 * a)
    return -b / (2 * a) + (offset if index == 2 else -offset)


def _power(base: Term, exponent: Term) -> Term:
    # SymPy tests a radicand for primality, which takes half a minute at 5,000 digits.
    if exponent is sympy.S.Half and base.is_Rational and (base.p * base.q).bit_length() > _MAX_RADICAND_BITS:
        return _real_root([base.q, 0, -base.p], 1)
    return base**exponent


def _real_root(coefficients: list[Term], position: int) -> Term:
    """A root of a minimal polynomial, whose leading coefficient comes first."""
    poly = sympy.PurePoly(coefficients, _ROOT_VARIABLE)
    # To scale a root, the constructor factors this gcd, which may never end.
    if math.gcd(*map(int, coefficients[1:])).bit_length() > _MAX_FACTORED_BITS:
        return sympy.CRootOf._new(poly, position)
    return sympy.CRootOf(poly, position)


def _rational(number: Handle) -> Term:
    fraction = to_fraction(number)
    return sympy.Rational(fraction.numerator, fraction.denominator)
