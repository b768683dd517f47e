"""Handles of decompositions and parts: their saved bytes, and what a part left undone."""

from __future__ import annotations

from fractions import Fraction
from typing import Optional

from ._call import Call
from ._native import CAD, Handle, get_size, get_written, lib
from ._numbers import get_interval

#: Of an interval. None is no end.
Ends = tuple[Optional[Fraction], Optional[Fraction]]


def rest_of(part: Handle) -> list[Ends]:
    return [get_interval(lib.eccad_cad_rest, part, index) for index in range(get_size(lib.eccad_cad_rest_count, part))]


def save_bytes(call: Call, cad: Handle) -> bytes:
    return bytes(get_written(lib.eccad_cad_save, cad, call.options))


def load_bytes(call: Call, saved: bytes) -> Handle:
    return CAD.make(lib.eccad_cad_load, saved, len(saved), call.options)
