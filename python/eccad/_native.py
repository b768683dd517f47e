"""The C library: loading it, owning its handles, and turning its statuses into exceptions."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Sequence
from types import TracebackType
from typing import Any

from ._declarations import ffi as ffi
from ._errors import (
    CancelledError,
    CellLimitError,
    Error,
    InputError,
    InternalError,
    LimitError,
    MemoryLimitError,
    NotWellOrientedError,
    TimeLimitError,
    TooLargeError,
    WorkLimitError,
)

Handle = Any
Function = Callable[..., int]

_SUFFIX = {"darwin": "dylib", "win32": "dll"}.get(sys.platform, "so")
lib: Any = ffi.dlopen(os.path.join(os.path.dirname(__file__), f"libeccad.{_SUFFIX}"))
NULL: Handle = ffi.NULL

_ERROR_BY_STATUS: dict[int, type[Error]] = {
    lib.ECCAD_BAD_INPUT: InputError,
    lib.ECCAD_NOT_WELL_ORIENTED: NotWellOrientedError,
    lib.ECCAD_LIMIT: LimitError,
    lib.ECCAD_CANCELLED: CancelledError,
    lib.ECCAD_INTERNAL: InternalError,
}
_ERROR_BY_LIMIT: dict[int, type[Error]] = {
    lib.ECCAD_LIMIT_TIME: TimeLimitError,
    lib.ECCAD_LIMIT_MEMORY: MemoryLimitError,
    lib.ECCAD_LIMIT_CELLS: CellLimitError,
    lib.ECCAD_LIMIT_WORK: WorkLimitError,
    lib.ECCAD_LIMIT_SIZE: TooLargeError,
}


class _Pending(threading.local):
    """An exception that a callback raised, which waits here until the library has returned."""

    error: BaseException | None = None


pending = _Pending()


def _keep_error(kind: object, error: BaseException, traceback: TracebackType | None) -> None:
    if pending.error is None:
        pending.error = error.with_traceback(traceback)


def raise_pending() -> None:
    error, pending.error = pending.error, None
    if error is not None:
        raise error


def callback(c_type: str, function: Callable[..., int | None], on_error: int | None = 1) -> Handle:
    """A C callback. A `try` in it would not do, since Ctrl-C is raised as it is entered."""
    return ffi.callback(c_type, function, error=on_error, onerror=_keep_error)


def check(status: int) -> None:
    if status:
        raise_pending()
        raise _last_error(status)


def _last_error(status: int) -> Exception:
    message = decode(lib.eccad_last_error())
    if status == lib.ECCAD_FILE_ERROR:
        return _file_error(message)
    kind = _ERROR_BY_LIMIT.get(lib.eccad_last_error_limit()) or _ERROR_BY_STATUS.get(status, Error)
    error = kind(message)
    place = ffi.new("size_t[2]")
    lib.eccad_last_error_place(place, place + 1)
    if isinstance(error, InputError) and place[0]:
        error.line, error.column = place
    return error


def _file_error(message: str) -> OSError:
    """Given the system's number, Python picks a class such as FileNotFoundError."""
    reason, _, number = message.removesuffix(")").rpartition(" (os error ")
    return OSError(int(number), reason) if number.isdecimal() else OSError(message)


class Kind:
    """One type of handle. Those that it makes are freed with their last reference."""

    def __init__(self, name: str) -> None:
        self._slot_type = ffi.typeof(f"eccad_{name} **")
        self._free = getattr(lib, f"eccad_{name}_free")

    def slot(self) -> Handle:
        """A place for an output."""
        return ffi.new(self._slot_type)

    def take(self, slot: Handle) -> Handle:
        """The handle in a slot, or None."""
        handle = slot[0]
        return ffi.gc(handle, self._free) if handle else None

    def make(self, function: Function, *arguments: object) -> Handle:
        """Calls a function whose last parameter is a new handle."""
        slot = ffi.new(self._slot_type)
        status = function(*arguments, slot)
        if status:
            check(status)
        handle = slot[0]
        return ffi.gc(handle, self._free) if handle else None


ADJACENCY = Kind("adjacency")
CAD = Kind("cad")
CANCEL = Kind("cancel")
COMPONENTS = Kind("components")
CONSTRAINTS = Kind("constraints")
EXPRESSION = Kind("expression")
FORMULA = Kind("formula")
NUMBER = Kind("number")
OPTIONS = Kind("options")
POLY = Kind("poly")
RING = Kind("ring")
SESSION = Kind("session")
STATISTICS = Kind("statistics")
STEPS = Kind("steps")
WITNESS = Kind("witness")


def _get(pointer_type: str, function: Function, arguments: tuple[object, ...]) -> Any:
    slot = ffi.new(pointer_type)
    status = function(*arguments, slot)
    if status:
        check(status)
    return slot[0]


def get_int(function: Function, *arguments: object) -> int:
    return int(_get("int *", function, arguments))


def get_size(function: Function, *arguments: object) -> int:
    return int(_get("size_t *", function, arguments))


def get_uint64(function: Function, *arguments: object) -> int:
    return int(_get("uint64_t *", function, arguments))


def get_float(function: Function, *arguments: object) -> float:
    return float(_get("double *", function, arguments))


def get_name(function: Function, *arguments: object) -> str:
    """Text that the library only lends."""
    return decode(_get("char **", function, arguments))


def get_text(function: Function, *arguments: object) -> str:
    text = _get("char **", function, arguments)
    try:
        return decode(text)
    finally:
        lib.eccad_text_free(text)


def _write(data: Handle, start: Handle, length: int) -> int:
    output = ffi.from_handle(data)
    end = len(output)
    output[end:] = ffi.buffer(start, length)
    return 0


def _write_anyway(kind: object, error: BaseException, traceback: TracebackType | None) -> int:
    """Ctrl-C must not cost a session the reply that was being written. The next report of progress stops the call."""
    _keep_error(kind, error, traceback)
    if traceback is None or isinstance(error, (Error, MemoryError)):
        return 1
    stopped = traceback.tb_frame.f_locals
    output = ffi.from_handle(stopped["data"])
    output[stopped.get("end", len(output)) :] = ffi.buffer(stopped["start"], stopped["length"])
    return 0


WRITE: Handle = ffi.callback("eccad_write_callback", _write, error=1, onerror=_write_anyway)


def write_to(output: bytearray, function: Function, *arguments: object) -> None:
    """Calls a function that ends in a write callback and its data."""
    check(function(*arguments, WRITE, ffi.new_handle(output)))


def get_written(function: Function, *arguments: object) -> bytearray:
    output = bytearray()
    write_to(output, function, *arguments)
    return output


def decode(text: Handle) -> str:
    return str(ffi.string(text), "utf-8")


def encode(text: str) -> bytes:
    """UTF-8 that C reads to its end."""
    if "\0" in text:
        raise InputError(f"the text has a NUL at character {text.index(chr(0)) + 1}")
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        raise InputError(f"the text has a lone surrogate at character {error.start + 1}") from None


def encode_path(path: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError(f"the path {path!r} has a NUL")
    return encoded


def c_strings(texts: Sequence[str]) -> list[Handle]:
    """For a parameter that is an array of strings. They live as long as the list."""
    return [ffi.new("char[]", encode(text)) for text in texts]


def ring_names(ring: Handle) -> list[str]:
    slot, names = ffi.new("char **"), []
    for variable in range(get_size(lib.eccad_ring_variable_count, ring)):
        check(lib.eccad_ring_name(ring, variable, slot))
        names.append(decode(slot[0]))
    return names


def choose(keyword: str, value: str, names: Sequence[str]) -> int:
    """The number of an enumeration's member, given the names in the header's order."""
    if value not in names:
        raise InputError(f"{keyword} must be one of {', '.join(map(repr, names))}, not {value!r}")
    return names.index(value)
