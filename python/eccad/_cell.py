"""Cells, and lazy sequences of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, overload

from ._call import Call, Limits, checked_count
from ._errors import InputError
from ._native import (
    FORMULA,
    NUMBER,
    POLY,
    Function,
    Handle,
    check,
    ffi,
    get_float,
    get_int,
    get_size,
    get_text,
    get_uint64,
    lib,
)
from ._notation import Formula, Notation, Term, Variable
from ._numbers import get_interval
from ._points import Point
from ._reading import read

if TYPE_CHECKING:
    from typing_extensions import Unpack

_TRUTHS = (False, True, None)
_MAX_UINT32 = 2**32 - 1


class Bound(NamedTuple):
    """A real root of a polynomial in one level's variable. `root` counts the distinct ones, from 1 upwards."""

    polynomial: Term
    root: int


class CellOwner(Protocol):
    """What a cell needs of its `Decomposition`."""

    _handle: Handle
    _ring: Handle
    _notation: Notation

    @property
    def variables(self) -> tuple[Variable, ...]: ...

    def cell(self, index: Sequence[int]) -> Cell: ...


class Cell:
    """A cell in the space of a decomposition's lowest variables. `str` gives its bounds as text."""

    __slots__ = ("_cad", "_decomposition", "_id")

    def __init__(self, decomposition: CellOwner, cell_id: int) -> None:
        self._decomposition = decomposition
        self._cad: Handle = decomposition._handle
        self._id = cell_id

    @property
    def variables(self) -> tuple[Variable, ...]:
        """The variables of its space, lowest first."""
        return self._decomposition.variables[: get_size(lib.eccad_cell_level_count, self._cad, self._id)]

    @property
    def index(self) -> tuple[int, ...]:
        """For each variable, its place in its stack, from 1. Odd entries are sectors and even ones sections."""
        index = ffi.new("size_t[]", len(self.variables))
        check(lib.eccad_cell_index(self._cad, self._id, index, len(index)))
        return tuple(index)

    @property
    def dimension(self) -> int:
        """Its dimension as a set."""
        return get_size(lib.eccad_cell_dimension, self._cad, self._id)

    @property
    def truth(self) -> bool | None:
        """Whether the formula holds on it. None if that varies over a cell of a lower space."""
        return _TRUTHS[get_int(lib.eccad_cell_truth, self._cad, self._id)]

    @property
    def parent(self) -> Cell | None:
        """The cell that it lies over. None for the cell that has no variables."""
        if not self.variables:
            return None
        return Cell(self._decomposition, get_uint64(lib.eccad_cell_parent, self._cad, self._id))

    @property
    def children(self) -> Cells:
        """The stack over it, from below."""
        return Cells(self._child, range(get_size(lib.eccad_cell_child_count, self._cad, self._id)))

    def _child(self, position: int) -> Cell:
        return Cell(self._decomposition, get_uint64(lib.eccad_cell_child, self._cad, self._id, position))

    def bounds(self, **limits: Unpack[Limits]) -> dict[Variable, tuple[Bound | None, Bound | None]]:
        """The lower and the upper bound of each variable. None is unbounded, and a section has the same one twice."""
        with Call(limits) as call:
            return {
                variable: (self._bound(call, level, lib.ECCAD_LOWER), self._bound(call, level, lib.ECCAD_UPPER))
                for level, variable in enumerate(self.variables)
            }

    def _bound(self, call: Call, level: int, side: int) -> Bound | None:
        slot = POLY.slot()
        root = get_size(lib.eccad_cell_bound, self._cad, self._id, level, side, slot)
        poly = POLY.take(slot)
        return None if poly is None else Bound(self._decomposition._notation.polynomial(call, poly), root)

    def sample(self, *, exact: bool = True, **limits: Unpack[Limits]) -> Point:
        """A point of the cell. Without `exact` its coordinates are the nearest floats, which can be far quicker."""
        point = Point()
        with Call(limits) as call:
            for level, variable in enumerate(self.variables):
                if exact:
                    number = NUMBER.make(lib.eccad_cell_sample, self._cad, self._id, level, call.options)
                    point[variable] = self._decomposition._notation.number(call, self._decomposition._ring, number)
                else:
                    point[variable] = get_float(lib.eccad_cell_sample_double, self._cad, self._id, level, call.options)
        return point

    def sample_intervals(self, bits: int, **limits: Unpack[Limits]) -> dict[Variable, tuple[Fraction, Fraction]]:
        """For each coordinate of the sample, the nearest multiples of `2**-bits` below and above."""
        bits = min(checked_count("bits", bits, 0), _MAX_UINT32)
        with Call(limits) as call:
            return {
                variable: get_interval(lib.eccad_cell_sample_interval, self._cad, self._id, level, bits, call.options)
                for level, variable in enumerate(self.variables)
            }

    def sample_sign(self, polynomial: Term, **limits: Unpack[Limits]) -> int:
        """The sign of any polynomial at the sample: -1, 0 or 1."""
        return self._sign(lib.eccad_cell_sample_sign, polynomial, limits)

    def sign(self, polynomial: Term, **limits: Unpack[Limits]) -> int:
        """The sign of a polynomial on the whole cell.

        It is refused unless the cell is a point, or the method was "sign" and the polynomial is a product of factors
        of the input or its projection.
        """
        return self._sign(lib.eccad_cell_sign, polynomial, limits)

    def _sign(self, function: Function, polynomial: Term, limits: Limits) -> int:
        with Call(limits) as call:
            notation = self._decomposition._notation.for_input(call, takes_new_symbols=False)
            text, ring = notation.term_text(polynomial), self._decomposition._ring
            poly = read(call, POLY, lib.eccad_poly_parse, ring, text, None, notation.has_places)
            return get_int(function, self._cad, self._id, poly, call.options)

    def to_formula(self, **limits: Unpack[Limits]) -> Formula:
        """Polynomial sign conditions that hold exactly on the cell."""
        return self._formula(lib.eccad_cell_to_formula, limits)

    def to_solved_form(self, **limits: Unpack[Limits]) -> Formula:
        """Its bounds as a formula, in the form that `reduce` gives."""
        return self._formula(lib.eccad_cell_to_solved_form, limits)

    def _formula(self, function: Function, limits: Limits) -> Formula:
        with Call(limits) as call:
            formula = FORMULA.make(function, self._cad, self._id, call.options)
            return self._decomposition._notation.formula(call, formula)

    def __str__(self) -> str:
        with Call({}) as call:
            return get_text(lib.eccad_cell_to_text, self._cad, self._id, call.options)

    def __repr__(self) -> str:
        return f"<Cell {self.index}, dimension {self.dimension}, truth {self.truth}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cell):
            return NotImplemented
        return self._decomposition is other._decomposition and self._id == other._id

    def __hash__(self) -> int:
        return hash(self._id)

    def __reduce__(self) -> tuple[Any, ...]:
        # The library's number for a cell differs from run to run.
        return self._decomposition.cell, (self.index,)


def id_in(decomposition: CellOwner, cell: Cell) -> int:
    """The library's number for a cell that must belong to this decomposition."""
    if not isinstance(cell, Cell):
        raise TypeError(f"expected a Cell, found {type(cell).__name__}; `locate` gives the cell of a point")
    if cell._decomposition is not decomposition:
        raise InputError("the cell belongs to another decomposition")
    return cell._id


class Cells(Sequence[Cell]):
    """A sequence whose cells are made as they are asked for. Its slices are lazy too."""

    def __init__(self, cell_at: Callable[[int], Cell], positions: range) -> None:
        self._cell_at = cell_at
        self._positions = positions

    def __len__(self) -> int:
        return len(self._positions)

    @overload
    def __getitem__(self, key: int) -> Cell: ...

    @overload
    def __getitem__(self, key: slice) -> Cells: ...

    def __getitem__(self, key: int | slice) -> Cell | Cells:
        if isinstance(key, slice):
            return Cells(self._cell_at, self._positions[key])
        try:
            position = self._positions[key]
        except IndexError:
            raise IndexError(f"there is no cell {key} among {len(self)}") from None
        return self._cell_at(position)

    def __iter__(self) -> Iterator[Cell]:
        return map(self._cell_at, self._positions)

    def __repr__(self) -> str:
        return f"<Cells: {len(self)}>"
