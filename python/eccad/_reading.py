"""Hands text to the library, so that its faults and warnings make sense to the caller."""

from __future__ import annotations

from ._call import Call
from ._errors import InputError
from ._native import Function, Handle, Kind, encode


def read(
    call: Call, kind: Kind, parse: Function, ring: Handle, text: str, label: str | None, has_places: bool
) -> Handle:
    """`label` says which argument the text is. It has no places if we wrote it ourselves."""
    heeded = call.heeds_warnings
    call.heed_warnings(has_places)
    call.warnings.text, call.warnings.label = text, label
    try:
        return kind.make(parse, ring, encode(text), call.options)
    except InputError as error:
        _reword(error, label, has_places)
        raise
    finally:
        call.heed_warnings(heeded)
        call.warnings.text = call.warnings.label = None


def _reword(error: InputError, label: str | None, has_places: bool) -> None:
    """Says which input a fault is in, and drops a place in text that the caller never saw."""
    message = str(error)
    if not has_places and error.line is not None:
        message = message.partition(": ")[2]
        error.line = error.column = None
    error.args = (message if label is None else f"in {label}: {message}",)
