"""A class for each way in which a call can fail."""

from __future__ import annotations


class Error(Exception):
    """The base of eccad's errors. After a script, `output` has the replies that were written."""

    output: str = ""


class InputError(Error, ValueError):
    """Input that is malformed or makes no sense. A fault in text has a `line` and a `column`, each from 1."""

    line: int | None = None
    column: int | None = None


class TooLargeError(InputError):
    """Input that is past a fixed limit on size, such as the degree."""


class NotWellOrientedError(Error):
    """The `ec` method does not apply to this input. The message names the polynomial and the cell."""


class LimitError(Error):
    """The call reached one of its limits."""


class TimeLimitError(LimitError):
    """The call reached its `time_limit`."""


class MemoryLimitError(LimitError):
    """The call reached its `memory_limit`, or the default one."""


class CellLimitError(LimitError):
    """The call reached its `cell_limit`."""


class WorkLimitError(LimitError):
    """The call reached its `work_limit`."""


class CancelledError(Error):
    """The call's `cancel` event was set."""


class ExecutorError(Error):
    """The `executor` was closed, or lost a part. What it raised, if anything, is the `__cause__`."""


class InternalError(Error):
    """A fault in eccad. Every object is still usable."""


class InputWarning(UserWarning):
    """Text was read, but perhaps not as its writer meant."""
