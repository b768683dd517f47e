"""Sharing out among two processes. Needs the package with its `dask` extra, and two idle cores."""

from __future__ import annotations

import heapq
import pickle
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import problems
from distributed import LocalCluster
from tools import header

import eccad

ALLOWANCE = 5 * 10**8
# The sizes of generic problems, each with a method.
CASES: list[tuple[tuple[int, int, int, int], Any]] = [
    ((4, 0, 3, 2), "auto"),
    ((4, 1, 6, 2), "auto"),
    ((4, 1, 4, 2), "auto"),
    ((5, 2, 3, 2), "auto"),
    ((4, 2, 5, 3), "auto"),
]

Result = TypeVar("Result")


@dataclass
class Part:
    seconds: float
    # They cannot start before it has finished.
    rest: list[Part]


def timed(job: Callable[[], Result]) -> tuple[float, Result]:
    start = time.perf_counter()
    result = job()
    return time.perf_counter() - start, result


def measure_parts(text: str, method: Any) -> tuple[list[Part], float]:
    """Every part, the first one first, and the time that the caller spends on loading and joining them."""
    parts, pickles = [], []

    def make(low: Any, high: Any, earlier: eccad.Decomposition | None) -> Part:
        seconds, cad = timed(
            partial(eccad.decompose_part, text, low, high, allowance=ALLOWANCE, reuse=earlier, method=method)
        )
        saving, saved = timed(partial(pickle.dumps, cad))
        part = Part(seconds + saving, [])
        parts.append(part)
        pickles.append(saved)
        part.rest = [make(low, high, cad) for low, high in cad.rest]
        return part

    make(None, None, None)
    return parts, timed(lambda: eccad.join(map(pickle.loads, pickles)))[0]


def makespan(first: Part, workers: int) -> float:
    """Each part goes to the first free worker, in the order in which they become known."""
    free_at = [0.0] * workers
    ready, count = [(0.0, 0, first)], 0
    while ready:
        known_at, _, part = heapq.heappop(ready)
        end = max(known_at, heapq.heappop(free_at)) + part.seconds
        heapq.heappush(free_at, end)
        for later in part.rest:
            count += 1
            heapq.heappush(ready, (end, count, later))
    return max(free_at)


def main() -> None:
    header("Problem", "Cells", "Single s", "Pool", "Dask", "Parts", "Repeated", "Join s", "16 workers", "256 workers")
    for size, method in CASES:
        problem = problems.generic(*size).without_quantifiers()
        decompose = partial(eccad.decompose, problem.text(), method=method, allowance=ALLOWANCE)
        single, cad = timed(decompose)
        with ProcessPoolExecutor(2) as pool:
            on_pool, _ = timed(partial(decompose, executor=pool))
        local = {"host": "127.0.0.1", "dashboard_address": None}
        with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, cluster.get_client() as client:
            on_dask, _ = timed(partial(decompose, executor=client))
        parts, joining = measure_parts(problem.text(), method)
        repeated = sum(part.seconds for part in parts) / single - 1
        measured = f"{single:.1f} | {single / on_pool:.2f} | {single / on_dask:.2f} | {len(parts)} | {repeated:.0%}"
        projected = " | ".join(f"{single / (makespan(parts[0], workers) + joining):.1f}" for workers in (16, 256))
        print(
            f"| {problem.name}, `{method}` | {cad.counts[-1]} | {measured} | {joining:.1f} | {projected} |", flush=True
        )


if __name__ == "__main__":
    main()
