"""What a small call costs from Python beyond its cost from C, and how soon Ctrl-C is answered.

Run it with a Python that has eccad installed. The C side links that same library.
"""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import threading
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import eccad

ROOT = Path(__file__).resolve().parent.parent
CALLS = 40
ROUNDS = 200
SMALL: list[tuple[Callable[[str], object], str]] = [
    (eccad.eliminate, "exists x: x^2 + b x + c = 0"),
    (eccad.solve, "x^2 + y^2 < 1 and y > x"),
    (eccad.decompose, "x^2 + y^2 < 1 and y > x"),
]
LONG = {
    "resultants in five variables": "(a + 2b + 3c + d + e + 1)^5 + a^7 b + e^6 > 3 c d^5 and "
    "(a - b + 2c - 3d + e)^6 < 5 + a e^7 + b^3 c^4 and (3a + b - c + d - 2e + 2)^5 != d^7 - a b c d e^3",
    "lifting millions of cells": " ".join(f"({name}^3 - {name})" for name in "abcdefghij") + " > 0",
}


def build_c_side(folder: Path) -> Path:
    library = Path(eccad.__file__).with_name("libeccad.so")
    # The library may carry a soname, which the loader then looks for.
    (folder / "libeccad.so.0").symlink_to(library)
    program = folder / "python_call"
    source = ROOT / "benches" / "python_call.c"
    flags = ["-O2", f"-I{ROOT / 'include'}", f"-Wl,-rpath,{folder}"]
    subprocess.run(["cc", *flags, source, library, "-o", program], check=True)
    return program


def microseconds(program: Path, job: Callable[[str], object], formula: str) -> tuple[float, float]:
    """The best means from C and from Python. The rounds alternate, so that both meet the same load."""
    from_c, from_python = [], []
    for _ in range(ROUNDS):
        from_c.append(float(subprocess.check_output([program, job.__name__, formula, str(CALLS)])))
        from_python.append(1e6 * timeit.timeit(partial(job, formula), number=CALLS) / CALLS)
    return min(from_c), min(from_python)


def interrupt_delay(formula: str, after: float) -> float:
    sent = []

    def interrupt() -> None:
        sent.append(time.monotonic())
        os.kill(os.getpid(), signal.SIGINT)

    timer = threading.Timer(after, interrupt)
    timer.start()
    try:
        eccad.decompose(formula, method="sign")
    except KeyboardInterrupt:
        return time.monotonic() - sent[0]
    timer.cancel()
    raise RuntimeError("the call ended before it was interrupted")


def main() -> None:
    print("| Call | C, µs | Python, µs | More |\n| --- | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        program = build_c_side(Path(folder))
        for job, formula in SMALL:
            from_c, from_python = microseconds(program, job, formula)
            print(f'| `{job.__name__}("{formula}")` | {from_c:.0f} | {from_python:.0f} | {from_python - from_c:.0f} |')
    signal.signal(signal.SIGINT, signal.default_int_handler)
    print("\n| Ctrl-C during | Longest delay, ms |\n| --- | ---: |")
    for name, formula in LONG.items():
        delays = [interrupt_delay(formula, 0.01 * 1.7**step) for step in range(11)]
        print(f"| {name} | {1000 * max(delays):.0f} |")


if __name__ == "__main__":
    main()
