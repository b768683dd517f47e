"""Warnings about input, on their way from the library to the caller's line."""

from __future__ import annotations

import sys
import warnings
from types import FrameType

from ._errors import InputWarning
from ._native import Handle, callback, decode, ffi


def warn(message: str) -> None:
    """The warning belongs to the first caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


class Warnings:
    """Those of one call. Each comes once, although a text may be read several times."""

    def __init__(self) -> None:
        #: What is being read, and which argument that is.
        self.text: str | None = None
        self.label: str | None = None
        self._given: set[tuple[str | None, str]] = set()

    def give(self, message: str) -> None:
        if (self.text, message) not in self._given:
            self._given.add((self.text, message))
            warn(message if self.label is None else f"in {self.label}: {message}")


def _give(data: Handle, warning: Handle) -> None:
    ffi.from_handle(data).warnings.give(decode(warning))


#: Its data is a `Call`.
WARN = callback("eccad_warning_callback", _give, on_error=None)
