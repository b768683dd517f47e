"""The tasks of one call on an executor. Whatever becomes of the executor, they end in a result or in our own error."""

from __future__ import annotations

import queue
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ._errors import Error, ExecutorError

if TYPE_CHECKING:
    from concurrent.futures import Future

#: A `concurrent.futures.Executor` or a Dask client. Dask need not be installed, so its type cannot be named.
Executor = Any

_SECONDS_BETWEEN_LOOKS = 0.02


class Workers:
    def __init__(self, executor: Executor) -> None:
        self._is_own = hasattr(executor, "get_executor")
        # A Dask client has a standard executor over itself. Dask must not take two runs' parts for the same task.
        self._executor = executor.get_executor(pure=False) if self._is_own else executor
        # The caller may have taken that executor, which has no public way back to its client.
        self._client = executor if self._is_own else getattr(executor, "_client", None)
        self._labels: dict[Future[Any], Any] = {}
        self._finished: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()

    @property
    def are_busy(self) -> bool:
        return bool(self._labels)

    def submit(self, label: object, function: Callable[..., object], *arguments: object) -> None:
        try:
            future = self._executor.submit(eccad_task, function, *arguments)
        except Exception as error:
            raise ExecutorError(f"the executor takes no more parts: {error}") from error
        self._labels[future] = label
        future.add_done_callback(self._finished.put)

    def next_result(self) -> tuple[Any, Any] | None:
        """A label and a result, unless none comes within a moment."""
        try:
            future = self._finished.get(timeout=_SECONDS_BETWEEN_LOOKS)
        except queue.Empty:
            # A client that closes may never settle its futures.
            if self._is_closed():
                raise ExecutorError("the Dask client was closed") from None
            return None
        label = self._labels.pop(future)
        if future.cancelled():
            raise ExecutorError("the executor cancelled a part, as it does when it is closed")
        failure = future.exception()
        if failure is not None:
            raise ExecutorError(f"the executor lost a part: {failure!r}") from failure
        outcome = future.result()
        if isinstance(outcome, Error):
            raise outcome
        return label, outcome

    def _is_closed(self) -> bool:
        return getattr(self._client, "status", None) in ("closing", "closed")

    def cancel(self) -> None:
        # A failure here must not hide the error that ended the call.
        with suppress(Exception):
            if not self._is_own:
                for future in self._labels:
                    future.cancel()
            elif self._labels and not self._is_closed():
                # Dask logs a traceback if a future is cancelled just as its result comes.
                self._executor.shutdown(wait=False)


def eccad_task(function: Callable[..., object], *arguments: object) -> object:
    """Our errors are results, since Dask logs whatever a task raises. Its dashboard shows this name."""
    try:
        return function(*arguments)
    except Error as error:
        return error
