"""SymPy objects as infix text. Every operand gets brackets, and nothing is simplified."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

import sympy
from mpmath import libmp

from ._call import Call
from ._errors import InputError
from ._infix import as_fraction, check_bits, coprime_fraction, exists_word, fraction_text, name_text
from ._notation import Formula, Term, Variable
from ._sympy_classes import Exists, ForAll, RootBase
from ._sympy_sets import membership
from ._sympy_symbols import Symbols

_RELATIONS = {"==": "=", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_CONNECTIVES = {sympy.And: " and ", sympy.Or: " or ", sympy.Implies: " implies "}
_FUNCTIONS = {sympy.Abs: "abs", sympy.Min: "min", sympy.Max: "max"}
_CONSTANTS = {
    sympy.S.GoldenRatio: ("sqrt", "((1 + {}(5))/2)"),
    sympy.S.TribonacciConstant: ("root", "{}(t^3 - t^2 - t - 1, t, 1)"),
}
_INFINITIES = {sympy.oo: "1", -sympy.oo: "(-1)"}


class _NeedsCases(Exception):
    """A term has a `Piecewise` or a `sign`, so its relation must be split."""

    def __init__(self, term: Term) -> None:
        self.term = term


class Writer:
    """Writes the formulas and terms of one question, and notes their free symbols."""

    def __init__(self, call: Call, symbols: Symbols, takes_new_symbols: bool) -> None:
        self.call = call
        self.symbols = symbols
        self.takes_new_symbols = takes_new_symbols
        self.free: dict[Variable, None] = {}
        self._bound: list[Variable] = []

    def symbol(self, symbol: Variable) -> str:
        if not self.takes_new_symbols and symbol not in self.symbols.names:
            raise InputError(f"the symbol {symbol} is not one of the formula's, or has other assumptions")
        if symbol not in self._bound:
            self.free[symbol] = None
        return name_text(self.symbols.add(symbol))

    def term(self, term: Term) -> str:
        """A term outside any relation."""
        terms = _TermWriter(self, {})
        try:
            text = terms.write(term)
        except _NeedsCases as cases:
            raise InputError(f"{_shown(cases.term)} can stand only in a relation") from None
        if terms.helpers:
            raise InputError("outside a relation, the coefficients of a Root must be polynomials")
        return text

    def formula(self, formula: Formula) -> str:
        if formula is sympy.true or formula is sympy.false:
            return "true" if formula else "false"
        if formula.is_Relational:
            return self._relation(formula, {})
        if isinstance(formula, (Exists, ForAll)):
            return self._quantified(formula)
        if isinstance(formula, sympy.Contains):
            return self.formula(membership(*formula.args))
        if isinstance(formula, (sympy.Expr, sympy.Poly)):
            shown = _shown(formula.as_expr())
            raise InputError(f"expected a formula, found {shown}; write Eq({shown}, 0) or an inequality")
        if formula.func not in (*_CONNECTIVES, sympy.Not, sympy.Equivalent, sympy.Xor, sympy.ITE):
            raise InputError(f"expected a relation or a combination of relations, found {_shown(formula)}")
        parts = [self.formula(part) for part in formula.args]
        if formula.func is sympy.Not:
            return f"(not {parts[0]})"
        if formula.func is sympy.Equivalent:
            return _all([f"({parts[0]} iff {part})" for part in parts[1:]])
        if formula.func is sympy.Xor:
            return _parity(parts)
        if formula.func is sympy.ITE:
            return f"({parts[0]} and {parts[1]} or not {parts[0]} and {parts[2]})"
        return f"({_CONNECTIVES[formula.func].join(parts)})"

    def _quantified(self, formula: Formula) -> str:
        outer = self._bound
        self._bound = [*outer, *formula.variables]
        names = ", ".join(self.symbol(symbol) for symbol in formula.variables)
        body = self.formula(formula.formula)
        self._bound = outer
        word = "forall" if isinstance(formula, ForAll) else exists_word(formula.quantity)
        conditions = [text for symbol in formula.variables for text in self.symbols.conditions(symbol)]
        if conditions:
            # These two speak of the values at which the body fails.
            link = "implies" if word in ("forall", exists_word("cofinite")) else "and"
            body = f"({_all(conditions)} {link} {body})"
        return f"({word} {names}: {body})"

    def _relation(self, relation: Formula, chosen: dict[Term, Term]) -> str:
        """`chosen` has a value for each `Piecewise` or `sign` whose case is settled."""
        terms = _TermWriter(self, chosen)
        try:
            left, right = terms.sides(relation.lhs, relation.rhs)
        except _NeedsCases as cases:
            return self._split(relation, cases.term, chosen)
        text = f"({left} {_RELATIONS[relation.rel_op]} {right})"
        for name, value in terms.helpers:
            text = f"(exists {name}: {name} = {value} and {text})"
        return text

    def _split(self, relation: Formula, term: Term, chosen: dict[Term, Term]) -> str:
        if isinstance(term, sympy.sign):
            tests = {1: sympy.Gt, -1: sympy.Lt, 0: sympy.Eq}
            cases = [(sympy.Integer(sign), test(term.args[0], 0, evaluate=False)) for sign, test in tests.items()]
        else:
            cases = [tuple(case) for case in term.args]
        text = "false"
        for value, condition in reversed(cases):
            holds = self.formula(condition)
            branch = "false" if value is sympy.nan else self._relation(relation, {**chosen, term: value})
            text = f"({holds} and {branch} or not {holds} and {text})"
        return text


class _TermWriter:
    """Writes the terms of one relation."""

    def __init__(self, writer: Writer, chosen: dict[Term, Term]) -> None:
        self._writer = writer
        self._chosen = chosen
        #: Further variables and their values, which the relation must bind.
        self.helpers: list[tuple[str, str]] = []

    def sides(self, left: Term, right: Term) -> tuple[str, str]:
        if left not in _INFINITIES and right not in _INFINITIES:
            return self.write(left), self.write(right)
        # Beside an infinity, as in `x < oo`, it only matters where a term is defined.
        first, second = (_INFINITIES.get(side) or f"0*{self.write(side)}" for side in (left, right))
        return first, second

    def write(self, term: Term) -> str:
        self._writer.call.poll()
        if isinstance(term, sympy.Symbol):
            return self._writer.symbol(term)
        if term.is_Rational or term.is_Float:
            return fraction_text(_fraction(term))
        if isinstance(term, (sympy.Poly, sympy.AlgebraicNumber)):
            return self.write(term.as_expr())
        if term.func in (sympy.Add, sympy.Mul):
            return "(" + (" + " if term.is_Add else "*").join(map(self.write, term.args)) + ")"
        if term.func is sympy.Pow:
            return self._power(term)
        if term.func in _FUNCTIONS:
            return f"{self._spelled(_FUNCTIONS[term.func])}({', '.join(map(self.write, term.args))})"
        if term.func in (sympy.re, sympy.conjugate, sympy.UnevaluatedExpr):
            return self.write(term.args[0])
        if term.func is sympy.im:
            return f"(0*{self.write(term.args[0])})"
        if term.func in (sympy.Piecewise, sympy.sign):
            if term not in self._chosen:
                raise _NeedsCases(term)
            return self.write(self._chosen[term])
        if isinstance(term, sympy.CRootOf) and term.is_real:
            # Its polynomial is irreducible, and the real roots come first.
            return self._root(term.poly.all_coeffs()[::-1], term.index + 1)
        if isinstance(term, RootBase):
            return self._root(term.args[1:], int(term.args[0]))
        if term in _CONSTANTS:
            function, text = _CONSTANTS[term]
            return text.format(self._spelled(function))
        raise InputError(f"{_shown(term)} is not a real term of arithmetic, radicals and roots")

    def _spelled(self, function: str) -> str:
        return self._writer.symbols.spellings(function)[0]

    def _power(self, power: Term) -> str:
        if not (power.exp.is_Rational or power.exp.is_Float):
            raise InputError(f"the exponent of {_shown(power)} is not a rational number")
        exponent = _fraction(power.exp)
        if exponent.denominator != 1 and power.base.is_number and power.base.is_negative:
            raise InputError(f"{_shown(power)} is not real in SymPy; real_root gives a real root")
        return f"({self.write(power.base)}^{fraction_text(exponent)})"

    def _root(self, coefficients: list[Term], index: int) -> str:
        texts = [self._coefficient(coefficient) for coefficient in coefficients]
        variable = name_text(self._writer.symbols.unused_name("t"))
        terms = [f"{text}*{variable}^{exponent}" for exponent, text in enumerate(texts)]
        return f"{self._spelled('root')}({' + '.join(terms)}, {variable}, {index})"

    def _coefficient(self, coefficient: Term) -> str:
        """The library takes roots of polynomials, so any other coefficient becomes a variable."""
        text = self.write(coefficient)
        if _is_polynomial(coefficient):
            return text
        name = name_text(self._writer.symbols.add(sympy.Dummy("c")))
        # A later helper may use an earlier one, so it must be bound further in.
        self.helpers.insert(0, (name, text))
        return name


def _is_polynomial(term: Term) -> bool:
    if term.is_Pow:
        return bool(term.exp.is_Integer and term.exp >= 0) and _is_polynomial(term.base)
    if term.is_Add or term.is_Mul:
        return all(map(_is_polynomial, term.args))
    return bool(term.is_Symbol or term.is_Rational or term.is_Float)


def _fraction(number: Term) -> Fraction:
    """A Float stands for the shortest decimal that rounds to it, so that 0.1 is 1/10."""
    if number.is_Rational:
        return coprime_fraction(int(number.p), int(number.q))
    _, _, exponent, bits = number._mpf_
    check_bits(abs(exponent + bits))
    digits = libmp.prec_to_dps(number._prec)
    while True:
        fraction = as_fraction(Decimal(libmp.to_str(number._mpf_, digits)))
        assert fraction is not None
        rounded = libmp.from_rational(fraction.numerator, fraction.denominator, max(number._prec, bits), "n")
        if rounded == number._mpf_:
            return fraction
        digits += 1


def _all(parts: list[str]) -> str:
    return f"({' and '.join(parts)})"


def _parity(parts: list[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    return f"(not ({_parity(parts[:half])} iff {_parity(parts[half:])}))"


def _shown(value: Term) -> str:
    """Short enough for a message."""
    try:
        text = str(value)
    except ValueError:  # Python's limit on digits
        text = f"{type(value).__name__}(...)"
    return text if len(text) <= 80 else f"{text[:77]}..."
