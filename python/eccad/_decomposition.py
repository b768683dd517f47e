"""A finished decomposition."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from ._call import Call, Limits, checked_count
from ._cell import Cell, Cells
from ._components import Adjacency, Components
from ._errors import InputError
from ._jobs import listed_constraints
from ._native import (
    CONSTRAINTS,
    FORMULA,
    POLY,
    RING,
    Handle,
    check,
    encode_path,
    ffi,
    get_int,
    get_size,
    get_uint64,
    get_written,
    lib,
    ring_names,
)
from ._notation import Formula, Notation, Term, Variable
from ._numbers import get_interval
from ._parts import load_bytes, rest_of, save_bytes
from ._picture import Drawable, Svg, Window
from ._points import named_values, to_number
from ._question import METHODS

if TYPE_CHECKING:
    from typing_extensions import Unpack

_ORIGINS = ("input", "coefficient", "discriminant", "resultant", "derivative", "elimination", "ideal")
_STATISTICS = ("microseconds", "cells", "factors", "max_degree", "max_bits")


class Factor(NamedTuple):
    """A projection factor, what it is a factor of, such as "input" or "resultant", and the factors that gave it."""

    polynomial: Term
    origin: str
    parents: tuple[Term, ...]


class Interval(NamedTuple):
    """The values of the lowest variable from `low` up to `high`, without `high`. None is no end."""

    low: Fraction | None
    high: Fraction | None


class Decomposition(Drawable):
    """A cylindrical algebraic decomposition, from `decompose`. It never changes, so threads may share it."""

    _plot = lib.eccad_cad_plot

    def __init__(self, handle: Handle, notation: Notation) -> None:
        self._handle = handle
        self._notation = notation
        self._ring = RING.make(lib.eccad_cad_ring, handle)

    @cached_property
    def _names(self) -> list[str]:
        """The library's names, by level."""
        names = ring_names(self._ring)
        levels = range(get_size(lib.eccad_cad_level_count, self._handle))
        return [names[get_size(lib.eccad_cad_variable, self._handle, level)] for level in levels]

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        """The variable order, lowest first."""
        return tuple(map(self._notation.variable, self._names))

    @property
    def method(self) -> str:
        """The method that was used, which is never "auto"."""
        return METHODS[get_int(lib.eccad_cad_method, self._handle)]

    @property
    def counts(self) -> tuple[int, ...]:
        """The number of cells in the space of the first variable, the first two, and so on."""
        return tuple(get_size(lib.eccad_cad_cell_count, self._handle, k + 1) for k in range(len(self._names)))

    @property
    def solution_dimension(self) -> int:
        """The dimension of the set where the formula holds, or -1 if that is empty.

        If it is 0, the solutions are the samples of the true cells.
        """
        return get_int(lib.eccad_cad_solution_dimension, self._handle)

    @property
    def statistics(self) -> dict[str, int]:
        """Its "microseconds", "cells" and projection "factors", with their "max_degree" and "max_bits"."""
        return {name: get_uint64(lib.eccad_cad_statistic, self._handle, n) for n, name in enumerate(_STATISTICS)}

    @property
    def interval(self) -> Interval | None:
        """What a part covers. None unless this came from `decompose_part`."""
        try:
            return Interval(*get_interval(lib.eccad_cad_interval, self._handle))
        except InputError:
            return None

    @property
    def rest(self) -> list[Interval]:
        """What a part left undone, cut into intervals that look about equally hard."""
        return [Interval(*ends) for ends in rest_of(self._handle)]

    def cells(self, variable_count: int | None = None) -> Cells:
        """All cells in the order of their indices; or those in the space of so many of the lowest variables."""
        k = len(self._names) if variable_count is None else checked_count("variable_count", variable_count, 0)
        return Cells(partial(self._cell_at, k), range(get_size(lib.eccad_cad_cell_count, self._handle, k)))

    def _cell_at(self, variable_count: int, position: int) -> Cell:
        return Cell(self, get_uint64(lib.eccad_cad_cell, self._handle, variable_count, position))

    def true_cells(self) -> Cells:
        """The cells on which the formula holds."""
        return Cells(self._true_cell_at, range(get_size(lib.eccad_cad_true_cell_count, self._handle)))

    def _true_cell_at(self, position: int) -> Cell:
        return Cell(self, get_uint64(lib.eccad_cad_true_cell, self._handle, position))

    def cell(self, index: Sequence[int]) -> Cell:
        """The cell with this `Cell.index`. That of `()` is the root of the tree of cells."""
        cell = self._cell_at(0, 0)
        for entry in index:
            stack = cell.children
            if not 1 <= entry <= len(stack):
                raise InputError(f"no cell has the index {tuple(index)}: there are {len(stack)} over {cell.index}")
            cell = stack[entry - 1]
        return cell

    def locate(self, point: Mapping[Variable, Term], **limits: Unpack[Limits]) -> Cell:
        """The cell that holds a point. Values for only the lowest variables give a cell of their space."""
        values = named_values(point, self._notation)
        for variable in point:
            if self._notation.find(variable) not in self._names:
                raise InputError(f"{variable} is not among the decomposition's variables {self.variables}")
        names = self._names[: len(values)]
        for name in names:
            if name not in values:
                raise InputError(f"the point has no value for {self._notation.variable(name)}")
        with Call(limits) as call:
            numbers = [to_number(call, values[name]) for name in names]
            return Cell(self, get_uint64(lib.eccad_cad_locate, self._handle, numbers, len(numbers), call.options))

    def constraints(self, **limits: Unpack[Limits]) -> list[tuple[Variable, Term]]:
        """The constraints that were declared or that the "ec" method chose, each after its main variable."""
        with Call(limits) as call:
            found = CONSTRAINTS.make(lib.eccad_cad_constraints, self._handle)
            return listed_constraints(call, self._notation, self._ring, found)

    def factors(self, **limits: Unpack[Limits]) -> dict[Variable, list[Factor]]:
        """The projection factors, by their main variables."""
        factors = {}
        with Call(limits) as call:
            for level, variable in enumerate(self.variables):
                count = get_size(lib.eccad_cad_factor_count, self._handle, level)
                factors[variable] = [self._factor(call, level, index) for index in range(count)]
        return factors

    def _factor(self, call: Call, level: int, index: int) -> Factor:
        origin, slots = ffi.new("int *"), [POLY.slot() for _ in range(3)]
        check(lib.eccad_cad_factor(self._handle, level, index, slots[0], origin, slots[1], slots[2]))
        polys = [POLY.take(slot) for slot in slots]
        factor, *parents = (self._notation.polynomial(call, poly) for poly in polys if poly is not None)
        return Factor(factor, _ORIGINS[origin[0]], tuple(parents))

    def to_formula(self, **limits: Unpack[Limits]) -> Formula:
        """Polynomial sign conditions that hold exactly on the true cells."""
        with Call(limits) as call:
            return self._notation.formula(call, FORMULA.make(lib.eccad_cad_to_formula, self._handle, call.options))

    def components(self, **limits: Unpack[Limits]) -> Components[Decomposition]:
        """The connected components of the set where the formula holds."""
        with Call(limits) as call:
            return Components(self, call)

    def adjacency(self, **limits: Unpack[Limits]) -> Adjacency[Decomposition]:
        """Every pair of adjacent true cells, which takes longer to find than the components."""
        with Call(limits) as call:
            return Adjacency(self, call)

    def closure(self, **limits: Unpack[Limits]) -> Formula:
        """The closure of the set where the formula holds, in solved form."""
        return self._topology(lib.ECCAD_CLOSURE, limits)

    def interior(self, **limits: Unpack[Limits]) -> Formula:
        """The interior of that set in the whole space, in solved form."""
        return self._topology(lib.ECCAD_INTERIOR, limits)

    def boundary(self, **limits: Unpack[Limits]) -> Formula:
        """The boundary of that set, in solved form."""
        return self._topology(lib.ECCAD_BOUNDARY, limits)

    def _topology(self, topology: int, limits: Limits) -> Formula:
        with Call(limits) as call:
            formula = FORMULA.make(lib.eccad_cad_topology, self._handle, topology, call.options)
            return self._notation.formula(call, formula)

    def summary(self, *, factors: bool = False, **limits: Unpack[Limits]) -> str:
        """What `eccad cells` prints, with or without the projection factors."""
        return self._report(lib.ECCAD_REPORT_SUMMARY_WITH_FACTORS if factors else lib.ECCAD_REPORT_SUMMARY, limits)

    def to_json(self, *, only_true: bool = False, **limits: Unpack[Limits]) -> str:
        """What `eccad cells --json` prints, for all cells or the true ones."""
        return self._report(lib.ECCAD_REPORT_JSON_TRUE_CELLS if only_true else lib.ECCAD_REPORT_JSON, limits)

    def _report(self, report: int, limits: Limits) -> str:
        with Call(limits) as call:
            return get_written(lib.eccad_cad_write, self._handle, report, call.options).decode()

    def plot(self, window: Window = None, **limits: Unpack[Limits]) -> Svg:
        """A picture of one or two variables, with the lowest across.

        The window is left, right, bottom and top; or SymPy's `Interval` for each axis, or one for both.
        """
        return self._draw(window, limits)

    def save(self, path: str | os.PathLike[str], **limits: Unpack[Limits]) -> None:
        """Writes a file for `load` or the command. It is replaced all at once or not at all."""
        with Call(limits) as call:
            check(lib.eccad_cad_save_file(self._handle, encode_path(path), call.options))

    def __reduce__(self) -> tuple[Any, ...]:
        with Call({}) as call:
            saved = save_bytes(call, self._handle)
        return from_bytes, (saved, self._notation)

    def __repr__(self) -> str:
        return f"<Decomposition in {self.variables}: {len(self.cells())} cells, {len(self.true_cells())} true>"


def from_bytes(saved: bytes, notation: Notation) -> Decomposition:
    """Pickles name this function."""
    with Call({}) as call:
        return Decomposition(load_bytes(call, saved), notation)
