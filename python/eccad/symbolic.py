"""The SymPy classes behind `eccad.exists`, `eccad.forall` and `eccad.root`. This module imports SymPy."""

from __future__ import annotations

from typing import Any

import sympy

from ._call import Call
from ._errors import InputError
from ._notation import Term, Variable, is_sympy
from ._numbers import approximate
from ._numeric_roots import float_root, mpmath_root
from ._sympy_classes import Exists, ForAll, RootBase
from ._sympy_numbers import from_sympy, root_value

__all__ = ["Exists", "ForAll", "Root"]


class Root(RootBase):
    """`Root(k, c0, c1, ...)` is the k-th distinct real root of `c0 + c1*t + ...`, from 1 upwards.

    Unlike `CRootOf`, it may have symbols. Once it has none it becomes a number, or `nan` if there is no such root.
    That number is again a `Root` if its coefficients are too large for `CRootOf`.
    """

    @classmethod
    def of(cls, polynomial: Term, variable: Variable, index: int) -> Term:
        """The root of a polynomial in one of its symbols."""
        if not isinstance(variable, sympy.Symbol):
            raise TypeError(f"a root is taken in a symbol, not in {variable!r}")
        in_variable = polynomial.as_expr().as_poly(variable)
        if in_variable is None:
            raise InputError(f"{polynomial} is not a polynomial in {variable}")
        return cls(index, *reversed(in_variable.all_coeffs()))

    @classmethod
    def eval(cls, index: Term, *coefficients: Term) -> Term | None:
        if not (index.is_Integer and index > 0 and coefficients):
            raise InputError("Root takes a positive integer, and then coefficients from the constant term up")
        if any(coefficient.free_symbols for coefficient in coefficients):
            return None
        with Call({}) as call:
            return root_value(call, cls, index, *coefficients)

    def _eval_is_real(self) -> bool | None:
        return None if self.free_symbols else True

    _eval_is_algebraic = _eval_is_extended_real = _eval_is_real

    def _eval_evalf(self, precision: int) -> Term | None:
        # Rounding the coefficients could make a multiple root vanish.
        if self.free_symbols:
            return None
        with Call({}) as call:
            number = from_sympy(call, self)
            if number is None:
                return sympy.nan
            return sympy.Float(sympy.sympify(approximate(call, number, precision)), precision=precision)

    @staticmethod
    def _imp_(*arguments: Any, in_mpmath: bool = False) -> Any:
        """What the code from `sympy.lambdify` calls."""
        if in_mpmath:
            return mpmath_root(*arguments)
        return Root(*arguments) if any(map(is_sympy, arguments)) else float_root(*arguments)

    def _mpmathcode(self, printer: Any) -> str:
        # The arguments may all be ints, so they cannot tell that mpmath's precision is wanted.
        return f"Root({', '.join(map(printer.doprint, self.args))}, in_mpmath=True)"
