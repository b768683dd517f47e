"""One call from Python, which may be many to the library: its limits, its callbacks and Ctrl-C."""

from __future__ import annotations

import atexit
import numbers
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypedDict

from ._errors import CancelledError, InputError, TimeLimitError
from ._native import CANCEL, NULL, OPTIONS, Handle, callback, check, ffi, lib, pending, raise_pending
from ._statistics import Statistics
from ._warnings import WARN, Warnings

_PHASES = ("preparing", "projecting", "lifting", "answering")
_SECONDS_BETWEEN_REPORTS = 0.015
_SECONDS_TO_WAIT_AT_EXIT = 5


class Progress(NamedTuple):
    """How far a call has come. The phase is "preparing", "projecting", "lifting" or "answering"."""

    phase: str
    cells: int
    seconds: float


class _Event(Protocol):
    def is_set(self) -> bool: ...


class Limits(TypedDict, total=False):
    """The keywords that every job takes. None is the default of each.

    time_limit: Seconds for the whole call.
    memory_limit: Bytes that the library may hold; by default, half of the machine's.
    cell_limit: Cells that may be built, over all levels.
    work_limit: Work, in about multiplications of words. Unlike time, it stops at the same point on every run.
    threads: How many may work; 0 is one for each core, and the default is 1.
    progress: Gets a `Progress` about every 20 ms, on the calling thread. What it raises ends the call.
    cancel: An event, such as a `threading.Event`. Setting it ends the call with `CancelledError`.
    strict: Whether text that would get an `InputWarning` is an `InputError` instead.
    statistics: A `Statistics`, which gets the passes and engines that run. Not with an executor or a checkpoint.

    Memory, cells and work are counted for each step of a call, such as reading, solving or finding one coordinate.
    """

    time_limit: float | None
    memory_limit: int | None
    cell_limit: int | None
    work_limit: int | None
    threads: int | None
    progress: Callable[[Progress], object] | None
    cancel: _Event | None
    strict: bool | None
    statistics: Statistics | None


# Each has its setter and its least value.
_COUNTS = {
    "memory_limit": (lib.eccad_options_set_memory_limit, 1),
    "cell_limit": (lib.eccad_options_set_cell_limit, 1),
    "work_limit": (lib.eccad_options_set_work_limit, 1),
    "threads": (lib.eccad_options_set_threads, 0),
}


class Call:
    """A context in which `options` go to each function of the library that takes them."""

    def __init__(self, limits: Limits) -> None:
        self._options = OPTIONS.make(lib.eccad_options_new)
        self._limits = limits
        self._start = time.monotonic()
        self._time_limit: float | None = None
        self._progress = limits.get("progress")
        self._cancel = limits.get("cancel")
        self._phase = self._cells = 0
        self._next_report = 0.0
        self._as_data: Handle = None
        self.warnings = Warnings()
        self.heeds_warnings = False
        for keyword, value in limits.items():
            self._set(keyword, value)

    def _set(self, keyword: str, value: object) -> None:
        if keyword not in Limits.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {keyword!r}")
        if value is None:
            return
        if keyword in _COUNTS:
            setter, least = _COUNTS[keyword]
            check(setter(self._options, checked_count(keyword, value, least)))
        elif keyword == "time_limit":
            self._time_limit = _checked_seconds(value)
        elif keyword == "progress" and not callable(value):
            raise TypeError(f"progress must be a function, not {type(value).__name__}")
        elif keyword == "cancel" and not hasattr(value, "is_set"):
            raise TypeError(f"cancel must be an event, not {type(value).__name__}")
        elif keyword == "statistics":
            if not isinstance(value, Statistics):
                raise TypeError(f"statistics must be a Statistics, not {type(value).__name__}")
            check(lib.eccad_options_set_statistics(self._options, value._handle))

    def __enter__(self) -> Call:
        thread = threading.current_thread()
        self._as_data = ffi.new_handle(self)
        self.heed_warnings(True)
        # Python handles signals on its main thread, whenever a callback runs. Other threads need not wait for the GIL.
        if thread is threading.main_thread() or self._progress is not None or self._cancel is not None:
            lib.eccad_options_set_progress(self._options, _REPORT, self._as_data)
        if thread.daemon:
            lib.eccad_options_set_cancel(self._options, _EXIT_TOKEN)
            _daemon_calls.add(self)
            if _is_exiting:
                _daemon_calls.remove(self)
                raise SystemExit
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._as_data = None
        if self in _daemon_calls:
            _daemon_calls.remove(self)
            if _is_exiting and isinstance(error, CancelledError):
                raise SystemExit  # Ends the thread in silence.
        if pending.error is not None:
            raise_pending()
        if isinstance(error, CancelledError):
            # The library knows only that a callback stopped it.
            error.args = ("cancelled",)
        if isinstance(error, TimeLimitError) and self._time_limit is not None:
            # The library knows only the time that was left.
            error.args = (f"the time limit of {self._time_limit:g} s was reached",)

    @property
    def options(self) -> Handle:
        """The options, with the time that is left."""
        if pending.error is not None:
            raise_pending()
        if self._time_limit is not None:
            check(lib.eccad_options_set_time_limit(self._options, self.seconds_left()))
        return self._options

    def heed_warnings(self, heeds: bool) -> None:
        """They are for the caller's text, and would make no sense for our own."""
        if heeds != self.heeds_warnings:
            self.heeds_warnings = heeds
            lib.eccad_options_set_warnings(self._options, WARN if heeds else NULL, self._as_data)
            if self._limits.get("strict"):
                check(lib.eccad_options_set_strict(self._options, heeds))

    def aside(self) -> Call:
        """A call within this one. It has the same limits, but no statistics and no choices, such as the order."""
        call = Call({**self._limits, "statistics": None})
        call._start, call._cells, call._next_report = self._start, self._cells, self._next_report
        call.warnings = self.warnings
        return call

    def poll(self) -> None:
        """Lets long work in Python answer to the time limit, the event and the progress function."""
        if self.report(self._phase, self._cells):
            raise CancelledError("cancelled")
        self.seconds_left()

    def seconds_left(self) -> float | None:
        if self._time_limit is None:
            return None
        left = self._time_limit - (time.monotonic() - self._start)
        if left <= 0:
            raise TimeLimitError
        return left

    def report(self, phase: int, cells: int) -> bool:
        """Tells the caller of progress, and says whether to stop."""
        if self._progress is not None:
            self._phase, self._cells = phase, max(self._cells, cells)
            seconds = time.monotonic() - self._start
            if seconds >= self._next_report:
                self._next_report = seconds + _SECONDS_BETWEEN_REPORTS
                self._progress(Progress(_PHASES[phase], self._cells, seconds))
        return self._cancel is not None and self._cancel.is_set()


def checked_count(keyword: str, value: object, least: int) -> int:
    """An int that C can take. A float such as 1e9 will do."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{keyword} must be a whole number, not {value!r}")
    if int(value) < least:
        raise InputError(f"{keyword} must be at least {least}, not {value}")
    return min(int(value), sys.maxsize)


def _checked_seconds(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, (float, int, numbers.Real)):
        raise TypeError(f"time_limit must be a number of seconds, not {value!r}")
    if not float(value) > 0:
        raise InputError(f"time_limit must be positive, or None for no limit, not {value}")
    return float(value)


def _report(data: Handle, phase: int, cells: int, seconds: float) -> int:
    return 1 if pending.error is not None or ffi.from_handle(data).report(phase, cells) else 0


_REPORT = callback("eccad_progress_callback", _report)

_EXIT_TOKEN = CANCEL.make(lib.eccad_cancel_new)
_daemon_calls: set[Call] = set()
_is_exiting = False


@atexit.register
def _stop_daemon_calls() -> None:
    """A callback into an interpreter that is shutting down would unwind the library's frames, and abort."""
    global _is_exiting
    _is_exiting = True
    lib.eccad_cancel_request(_EXIT_TOKEN)
    deadline = time.monotonic() + _SECONDS_TO_WAIT_AT_EXIT
    while _daemon_calls and time.monotonic() < deadline:
        time.sleep(0.001)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_daemon_calls.clear)
