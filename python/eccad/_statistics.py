"""A record of the passes and engines that calls have run."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NoReturn

from ._native import STATISTICS, STEPS, Handle, get_int, get_name, get_size, get_text, get_uint64, lib


@dataclass(frozen=True)
class Step:
    """What one pass or engine has done, summed over its runs.

    name: Such as "substitution" or "covering". The names may change as the methods do.
    is_engine: An engine answers a problem, while a pass turns it into simpler ones.
    runs: How often it ran.
    successes: How often the engine gave the answer, or the pass changed the problem.
    work: As for `work_limit`. With several threads it can differ a little from run to run.
    order: For an engine that decomposes, the names of the variables, lowest first, in its dearest success, or else in
        its dearest run. They are text for SymPy's symbols too.
    """

    name: str
    is_engine: bool
    runs: int
    successes: int
    work: int
    order: tuple[str, ...]


class Statistics:
    """Collects the steps of every call that gets it as `statistics`, also of one that a limit stops.

    It prints as a table. Threads may share it, and it cannot be pickled.
    """

    def __init__(self) -> None:
        self._handle = STATISTICS.make(lib.eccad_statistics_new)

    @property
    def steps(self) -> list[Step]:
        """Those so far: the passes and then the engines, each in the order of their first runs."""
        steps = STEPS.make(lib.eccad_statistics_steps, self._handle)
        return [_step(steps, index) for index in range(get_size(lib.eccad_steps_count, steps))]

    def clear(self) -> None:
        """Forgets all steps so far."""
        lib.eccad_statistics_clear(self._handle)

    def __str__(self) -> str:
        return get_text(lib.eccad_statistics_to_text, self._handle).removesuffix("\n")

    def __repr__(self) -> str:
        return f"<Statistics of {[step.name for step in self.steps]}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("Statistics cannot be pickled or copied, but their steps can")


def _step(steps: Handle, index: int) -> Step:
    levels = range(get_size(lib.eccad_step_level_count, steps, index))
    return Step(
        name=get_name(lib.eccad_step_name, steps, index),
        is_engine=bool(get_int(lib.eccad_step_is_engine, steps, index)),
        runs=get_uint64(lib.eccad_step_runs, steps, index),
        successes=get_uint64(lib.eccad_step_successes, steps, index),
        work=get_uint64(lib.eccad_step_work, steps, index),
        order=tuple(get_name(lib.eccad_step_variable_name, steps, index, level) for level in levels),
    )
