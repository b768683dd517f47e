"""Pictures of a line or a plane."""

from __future__ import annotations

from functools import cached_property
from typing import Any, ClassVar

from ._call import Call, Limits
from ._errors import InputError, LimitError
from ._native import NULL, Function, Handle, get_written, write_to
from ._ranges import window_edges

#: Numbers, or SymPy's intervals. SymPy has no types to name here.
Window = Any

_SECONDS_FOR_A_PREVIEW = 3
_BYTES_FOR_A_PREVIEW = 10**6


class Svg(str):
    """The text of an SVG picture, which Jupyter draws."""

    def _repr_svg_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        # A notebook keeps this beside the picture.
        return f"<Svg: {len(self)} characters>"


class _SmallOutput(bytearray):
    def __setitem__(self, place: Any, more: Any) -> None:
        if len(self) + len(more) > _BYTES_FOR_A_PREVIEW:
            raise LimitError
        super().__setitem__(place, more)


class Drawable:
    """A handle that the library's function `_plot` draws."""

    _handle: Handle
    _plot: ClassVar[Function]

    def _draw(self, window: Window, limits: Limits) -> Svg:
        edges = NULL if window is None else window_edges(window)
        with Call(limits) as call:
            return Svg(get_written(type(self)._plot, self._handle, edges, call.options).decode())

    @cached_property
    def _preview(self) -> dict[str, str]:
        """What Jupyter shows unasked, which must therefore be small and quick."""
        output = _SmallOutput()
        try:
            with Call({"time_limit": _SECONDS_FOR_A_PREVIEW}) as call:
                write_to(output, type(self)._plot, self._handle, NULL, call.options)
        except InputError:
            return {}
        except LimitError:
            return {"text/plain": f"{self!r}\nIts picture is large or slow to draw. Call .plot() to see it."}
        return {"image/svg+xml": output.decode()}

    def _repr_mimebundle_(self, **choices: object) -> dict[str, str]:
        return dict(self._preview)

    def _repr_svg_(self) -> str | None:
        return self._preview.get("image/svg+xml")
