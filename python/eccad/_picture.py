"""Pictures of a line or a plane."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ._call import Call, Limits
from ._errors import InputError, LimitError
from ._native import NULL, Function, Handle, get_written
from ._ranges import window_edges

#: Numbers, or SymPy's intervals. SymPy has no types to name here.
Window = Any

_SECONDS_FOR_A_PREVIEW = 10


class Svg(str):
    """The text of an SVG picture, which Jupyter draws."""

    def _repr_svg_(self) -> str:
        return str(self)


def draw(plot: Function, handle: Handle, window: Window, limits: Limits) -> Svg:
    edges = NULL if window is None else window_edges(window)
    with Call(limits) as call:
        return Svg(get_written(plot, handle, edges, call.options).decode())


def preview(plot: Callable[..., Svg]) -> str | None:
    """A picture that Jupyter asks for by itself, so it is dropped if there is none or it is slow."""
    try:
        return str(plot(time_limit=_SECONDS_FOR_A_PREVIEW))
    except (InputError, LimitError):
        return None
