"""Pictures of a line or a plane."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ._call import Call, Limits
from ._errors import InputError, LimitError
from ._native import NULL, Function, Handle, get_written

_SECONDS_FOR_A_PREVIEW = 10


class Svg(str):
    """The text of an SVG picture, which Jupyter draws."""

    def _repr_svg_(self) -> str:
        return str(self)


def draw(plot: Function, handle: Handle, window: Sequence[float] | None, limits: Limits) -> Svg:
    if window is not None and len(window) != 4:
        raise InputError(f"a window has four numbers: left, right, bottom and top; this one has {len(window)}")
    edges = NULL if window is None else [float(edge) for edge in window]
    with Call(limits) as call:
        return Svg(get_written(plot, handle, edges, call.options).decode())


def preview(plot: Callable[..., Svg]) -> str | None:
    """A picture that Jupyter asks for by itself, so it is dropped if there is none or it is slow."""
    try:
        return str(plot(time_limit=_SECONDS_FOR_A_PREVIEW))
    except (InputError, LimitError):
        return None
