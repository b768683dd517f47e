"""Connected components, and which cells are adjacent."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar, overload

from ._call import Call, Limits
from ._cell import Cell, CellOwner, Cells, id_in
from ._native import ADJACENCY, COMPONENTS, FORMULA, Function, ffi, get_int, get_size, get_uint64, get_written, lib
from ._notation import Formula, Term, Variable
from ._picture import Drawable, Svg, Window

if TYPE_CHECKING:
    import typing_extensions
    from typing_extensions import Unpack

    Owner = typing_extensions.TypeVar("Owner", bound="_Owner", default=Any)
else:
    Owner = TypeVar("Owner")

_USUAL_CELL_COUNT = 256


class _Owner(CellOwner, Protocol):
    """What this module needs of a `Decomposition`."""

    def locate(self, point: Mapping[Variable, Term], **limits: Unpack[Limits]) -> Cell: ...

    def components(self) -> object: ...

    def adjacency(self) -> object: ...


@dataclass(frozen=True, repr=False)
class Component:
    """A connected component of the set where a formula holds."""

    _owner: Components
    #: Its place among the components, from 0.
    index: int

    @property
    def dimension(self) -> int:
        """The greatest dimension of one of its cells."""
        return get_size(lib.eccad_component_dimension, self._owner._handle, self.index)

    @property
    def representative(self) -> Cell:
        """Its first cell of that dimension, whose sample is a point of the component."""
        cell_id = get_uint64(lib.eccad_component_representative, self._owner._handle, self.index)
        return Cell(self._owner.decomposition, cell_id)

    def cells(self) -> Cells:
        """Its cells, in the order of their indices."""
        return Cells(self._cell, range(get_size(lib.eccad_component_cell_count, self._owner._handle, self.index)))

    def _cell(self, position: int) -> Cell:
        cell_id = get_uint64(lib.eccad_component_cell, self._owner._handle, self.index, position)
        return Cell(self._owner.decomposition, cell_id)

    def is_bounded(self, **limits: Unpack[Limits]) -> bool:
        """Whether it lies within some ball."""
        with Call(limits) as call:
            return bool(get_int(lib.eccad_component_is_bounded, self._owner._handle, self.index, call.options))

    def to_solved_form(self, **limits: Unpack[Limits]) -> Formula:
        """A formula that holds exactly on it, in the form that `reduce` gives."""
        with Call(limits) as call:
            formula = FORMULA.make(lib.eccad_component_to_solved_form, self._owner._handle, self.index, call.options)
            return self._owner.decomposition._notation.formula(call, formula)

    def __repr__(self) -> str:
        return f"<Component {self.index}, dimension {self.dimension}>"


class Components(Drawable, Sequence[Component], Generic[Owner]):
    """The connected components of the true cells of a `decomposition`, in the order of their first cells."""

    _plot = lib.eccad_components_plot

    def __init__(self, decomposition: Owner, call: Call) -> None:
        self.decomposition = decomposition
        self._handle = COMPONENTS.make(lib.eccad_cad_components, decomposition._handle, call.options)

    def __len__(self) -> int:
        return get_size(lib.eccad_components_count, self._handle)

    @overload
    def __getitem__(self, key: int) -> Component: ...

    @overload
    def __getitem__(self, key: slice) -> list[Component]: ...

    def __getitem__(self, key: int | slice) -> Component | list[Component]:
        indices = range(len(self))
        if isinstance(key, slice):
            return [Component(self, index) for index in indices[key]]
        try:
            return Component(self, indices[key])
        except IndexError:
            raise IndexError(f"there is no component {key} among {len(self)}") from None

    def find(self, cell: Cell) -> Component | None:
        """The component that holds a cell, or None if the cell is false."""
        index = get_size(lib.eccad_components_find, self._handle, id_in(self.decomposition, cell))
        return Component(self, index) if index < len(self) else None

    def locate(self, point: Mapping[Variable, Term], **limits: Unpack[Limits]) -> Component | None:
        """The component that holds a point, or None if the formula is false there."""
        return self.find(self.decomposition.locate(point, **limits))

    def summary(self, **limits: Unpack[Limits]) -> str:
        """What `eccad components` prints."""
        with Call(limits) as call:
            return get_written(lib.eccad_components_write, self._handle, False, call.options).decode()

    def to_json(self, **limits: Unpack[Limits]) -> str:
        """What `eccad components --json` prints."""
        with Call(limits) as call:
            return get_written(lib.eccad_components_write, self._handle, True, call.options).decode()

    def plot(self, window: Window = None, **limits: Unpack[Limits]) -> Svg:
        """Like `Decomposition.plot`, with a colour for each component."""
        return self._draw(window, limits)

    def __repr__(self) -> str:
        return f"<Components: {len(self)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self.decomposition.components, ()


class Adjacency(Generic[Owner]):
    """Which true cells of a `decomposition` meet the closure of which."""

    def __init__(self, decomposition: Owner, call: Call) -> None:
        self.decomposition = decomposition
        self._handle = ADJACENCY.make(lib.eccad_cad_adjacency, decomposition._handle, call.options)

    def faces(self, cell: Cell) -> list[Cell]:
        """The other true cells that meet the closure of a true cell."""
        return self._cells(partial(lib.eccad_adjacency_faces, self._handle, id_in(self.decomposition, cell)))

    def cofaces(self, cell: Cell) -> list[Cell]:
        """The other true cells whose closure a true cell meets."""
        return self._cells(partial(lib.eccad_adjacency_cofaces, self._handle, id_in(self.decomposition, cell)))

    def chain(self, start: Cell, end: Cell, **limits: Unpack[Limits]) -> list[Cell] | None:
        """A shortest chain of adjacent true cells, with both ends. None unless they are in one component."""
        ends = id_in(self.decomposition, start), id_in(self.decomposition, end)
        with Call(limits) as call:
            # A second search gets only the time that is left.
            return self._cells(lambda *out: lib.eccad_adjacency_chain(self._handle, *ends, call.options, *out)) or None

    def _cells(self, function: Function) -> list[Cell]:
        ids = ffi.new("eccad_cell[]", _USUAL_CELL_COUNT)
        count = get_size(function, ids, len(ids))
        if count > len(ids):
            ids = ffi.new("eccad_cell[]", count)
            get_size(function, ids, count)
        return [Cell(self.decomposition, cell_id) for cell_id in ids[0:count]]

    def __reduce__(self) -> tuple[Any, ...]:
        return self.decomposition.adjacency, ()
