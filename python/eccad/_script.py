"""SMT-LIB 2 scripts."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

from ._call import Call, Limits
from ._errors import Error
from ._native import SESSION, Function, encode, get_int, lib, write_to

if TYPE_CHECKING:
    from typing_extensions import Unpack


def run_script(script: str | bytes, **limits: Unpack[Limits]) -> str:
    """Runs an SMT-LIB 2 script, and gives its replies.

    A faulty command or a limit raises an error, whose `output` has the replies so far.
    """
    text = _as_bytes(script)
    return _replies(limits, lib.eccad_run_script, text, len(text))


class Session:
    """An SMT-LIB 2 script that arrives in pieces. It serves one call at a time, and cannot be pickled."""

    def __init__(self) -> None:
        self._handle = SESSION.make(lib.eccad_session_new)

    def feed(self, text: str | bytes, **limits: Unpack[Limits]) -> str:
        """Takes more of the script, cut anywhere, and gives the replies to the commands that it completes.

        Each command has the limits to itself. If one fails the others are still run, and then the first failure is
        raised with all replies as its `output`.
        """
        piece = _as_bytes(text)
        return _replies(limits, lib.eccad_session_feed, self._handle, piece, len(piece))

    def finish(self, **limits: Unpack[Limits]) -> str:
        """Marks the end of the script. It is an error if a command is unfinished, or assertions were never checked."""
        return _replies(limits, lib.eccad_session_finish, self._handle)

    @property
    def has_exited(self) -> bool:
        """Whether `(exit)` has been run, after which input is ignored."""
        return bool(get_int(lib.eccad_session_has_exited, self._handle))

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Session cannot be pickled or copied")


def _as_bytes(script: str | bytes) -> bytes:
    if isinstance(script, str):
        return encode(script)
    if not isinstance(script, (bytes, bytearray)):
        raise TypeError(f"expected a script as text or bytes, found {type(script).__name__}")
    return bytes(script)


def _replies(limits: Limits, function: Function, *arguments: object) -> str:
    output = bytearray()
    try:
        with Call(limits) as call:
            write_to(output, function, *arguments, call.options)
    except Error as error:
        error.output = output.decode(errors="replace")
        raise
    return output.decode(errors="replace")
