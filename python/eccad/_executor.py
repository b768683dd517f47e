"""A decomposition in parts on an executor. The library cuts the line, and the executor decides who works on what."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from contextlib import ExitStack
from typing import Union

from ._call import Call, Limits, checked_count
from ._checkpoint import Checkpoint
from ._errors import InputError, WorkLimitError
from ._native import CAD, FORMULA, NULL, Handle, check, get_uint64, lib
from ._numbers import from_fraction
from ._parts import Ends, load_bytes, rest_of, save_bytes
from ._question import Problem, Question
from ._workers import Executor, Workers

Folder = Union[str, os.PathLike[str], None]

#: About a second.
DEFAULT_ALLOWANCE = 5 * 10**8
_LIFTING = lib.ECCAD_PHASE_LIFTING


class Sharing:
    """One question, to be answered in parts."""

    def __init__(
        self, question: Question, executor: Executor, checkpoint: Folder, allowance: int, limits: Limits
    ) -> None:
        if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
            raise TypeError(f"executor must be a Dask client or an Executor, not {type(executor).__name__}")
        if limits.get("statistics") is not None:
            raise InputError("statistics cannot be collected with an executor or a checkpoint")
        self._executor = executor
        self._question = question
        self._checkpoint = None if checkpoint is None else Checkpoint(checkpoint, question)
        self._allowance = checked_count("allowance", allowance, 1)
        self._limits = limits

    def decompose(self, call: Call) -> Handle:
        problem = self._question.load(call)
        if not problem.free_variables(call):
            return CAD.make(lib.eccad_decompose, problem.formula, call.options)
        return self._joined(call)

    def eliminate(self, call: Call) -> Handle:
        problem = self._question.load(call)
        if not problem.free_variables(call):
            return FORMULA.make(lib.eccad_eliminate, problem.formula, call.options)
        # Many eliminations need no cells, and would take far longer with them.
        answer = self._eliminate_briefly(call, problem.formula)
        if answer is None:
            answer = FORMULA.make(lib.eccad_cad_to_formula, self._joined(call), call.options)
            answer = self._without_assumption(call, answer, problem)
        return answer

    def _without_assumption(self, call: Call, answer: Handle, problem: Problem) -> Handle:
        """The parts conjoin the assumption, which the answer need not repeat."""
        if not self._question.assumptions:
            return answer
        assumption = FORMULA.make(lib.eccad_formula_assumption, problem.formula)
        shorter = self._eliminate_briefly(
            call, FORMULA.make(lib.eccad_formula_assume, answer, assumption, call.options)
        )
        return answer if shorter is None else shorter

    def _eliminate_briefly(self, call: Call, formula: Handle) -> Handle:
        """None if that takes more than one allowance."""
        own_limit = int(self._limits.get("work_limit") or 0)
        check(lib.eccad_options_set_work_limit(call.options, min(self._allowance, own_limit or self._allowance)))
        try:
            answer = FORMULA.make(lib.eccad_eliminate, formula, call.options)
        except WorkLimitError:
            answer = None
        check(lib.eccad_options_set_work_limit(call.options, own_limit))
        return answer

    def _joined(self, call: Call) -> Handle:
        # It is slow to import, and most programs never come here.
        from concurrent.futures import ThreadPoolExecutor

        with ExitStack() as cleanup:
            executor, stop = self._executor, threading.Event()
            if executor is None:
                threads = self._limits.get("threads")
                count = 1 if threads is None else int(threads) or os.cpu_count()
                executor = cleanup.enter_context(ThreadPoolExecutor(count))
            workers = Workers(executor)
            cleanup.callback(stop.set)
            cleanup.callback(workers.cancel)

            def submit(ends: Ends, earlier: bytes | None) -> None:
                limits = Limits(
                    time_limit=call.seconds_left(),
                    memory_limit=self._limits.get("memory_limit"),
                    cell_limit=self._limits.get("cell_limit"),
                    work_limit=self._limits.get("work_limit"),
                    # An event reaches only the workers of this process.
                    cancel=stop if isinstance(executor, ThreadPoolExecutor) else None,
                )
                workers.submit(ends, make_part, self._question, ends, earlier, self._allowance, limits)

            parts = _gather(call, workers, submit, self._checkpoint)
        return CAD.make(lib.eccad_cad_join, parts, len(parts), call.options)


def make_part(question: Question, ends: Ends, earlier: bytes | None, allowance: int, limits: Limits) -> bytes:
    """What a worker runs. `earlier` is the saved part that left this interval undone."""
    with Call(limits) as call:
        # The caller has had the warnings.
        question = question._replace(has_places=False)
        low, high = (NULL if end is None else from_fraction(end) for end in ends)
        formula, reuse = question.load(call).formula, NULL if earlier is None else load_bytes(call, earlier)
        return save_bytes(call, CAD.make(lib.eccad_decompose_part, formula, low, high, allowance, reuse, call.options))


def _gather(
    call: Call, workers: Workers, submit: Callable[[Ends, bytes | None], None], checkpoint: Checkpoint | None
) -> list[Handle]:
    """Parts that cover the line. Which they are depends on the question and the allowance alone."""
    wanted: list[tuple[Ends, bytes | None]] = [((None, None), None)]
    parts, cells = [], 0
    while wanted or workers.are_busy:
        call.report(_LIFTING, cells)
        call.poll()
        if wanted:
            (ends, earlier), saved = wanted.pop(), None
            part = None if checkpoint is None else checkpoint.find(call, ends)
            if part is None:
                submit(ends, earlier)
                continue
        else:
            result = workers.next_result()
            if result is None:
                continue
            ends, saved = result
            part = load_bytes(call, saved)
            if checkpoint is not None:
                checkpoint.keep(call, ends, part)
        parts.append(part)
        cells += get_uint64(lib.eccad_cad_statistic, part, lib.ECCAD_STATISTIC_CELLS)
        for undone in rest_of(part):
            saved = saved or save_bytes(call, part)
            wanted.append((undone, saved))
    return parts
