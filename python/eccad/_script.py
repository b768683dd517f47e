"""SMT-LIB 2 scripts."""

from __future__ import annotations

import itertools
import threading
from typing import TYPE_CHECKING, NoReturn

from ._call import Call, Limits
from ._errors import Error, InputError
from ._native import SESSION, WRITE, check, encode, ffi, get_int, lib, write_to

if TYPE_CHECKING:
    from typing_extensions import Unpack


def run_script(script: str | bytes, **limits: Unpack[Limits]) -> str:
    """Runs an SMT-LIB 2 script, and gives its replies.

    A faulty command or a limit raises an error, whose `output` has the replies so far.
    """
    text, output = _as_bytes(script), bytearray()
    try:
        with Call(limits) as call:
            write_to(output, lib.eccad_run_script, text, len(text), call.options)
    except Error as error:
        error.output = _taken(output)
        raise
    return _taken(output)


class Session:
    """An SMT-LIB 2 script that arrives in pieces. It serves one call at a time, and cannot be pickled."""

    def __init__(self) -> None:
        self._handle = SESSION.make(lib.eccad_session_new)
        self._lock = threading.Lock()
        #: The latest bytes, and a list that gets a status once the library has had them.
        self._input: tuple[bytes, list[int]] = (b"", [])
        self._replies = bytearray()

    def feed(self, text: str | bytes, **limits: Unpack[Limits]) -> str:
        """Takes more of the script, cut anywhere, and gives the replies to the commands that it completes.

        Each command has the limits to itself. If one fails the others are still run, and then the first failure is
        raised with all replies as its `output`. After Ctrl-C the next call, even of "", runs the commands that are
        left and gives the replies that were not returned. A check that was interrupted answers `unknown`.
        """
        return self._answer(_as_bytes(text), False, limits)

    def finish(self, **limits: Unpack[Limits]) -> str:
        """Marks the end of the script. It is an error if a command is unfinished, or assertions were never checked."""
        return self._answer(b"", True, limits)

    def _answer(self, piece: bytes, is_last: bool, limits: Limits) -> str:
        if self._lock.locked():
            raise InputError("the session is in use by another call")
        try:
            with self._lock, self._accept(piece, limits) as call:
                self._hand_over(call)
                if is_last:
                    write_to(self._replies, lib.eccad_session_finish, self._handle, call.options)
        except Error as error:
            error.output = _taken(self._replies)
            raise
        return _taken(self._replies)

    def _accept(self, piece: bytes, limits: Limits) -> Call:
        """Keeps the piece before anything else, unless the keywords are wrong."""
        before = latest, statuses = self._input
        self._input = (piece if statuses else latest + piece, [])
        try:
            return Call(limits)
        except (TypeError, InputError):
            self._input = before
            raise

    def _hand_over(self, call: Call) -> None:
        unsent, statuses = self._input
        arguments = (self._handle, unsent, len(unsent), call.options, WRITE, ffi.new_handle(self._replies))
        # No bytecode runs between the call and the note of it, so Ctrl-C cannot part them.
        statuses.extend(itertools.starmap(lib.eccad_session_feed, [arguments]))
        check(statuses[0])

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


def _taken(output: bytearray) -> str:
    text = output.decode(errors="replace")
    del output[:]
    return text
