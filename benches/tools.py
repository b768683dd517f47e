"""Running eccad and its peers once, each timed by its own clock so that start-up does not count."""

from __future__ import annotations

import math
import os
import re
import signal
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from problems import Problem

ROOT = Path(__file__).resolve().parent.parent
ECCAD = os.environ.get("ECCAD", str(ROOT / "target/release/eccad"))
# Time for a peer to start, beyond its limit.
GRACE = 3
MSOLVE = Path(sysconfig.get_path("platlib")) / "sage_wheels/bin/msolve"
YICES = Path(sysconfig.get_path("scripts")) / "yices-smt2"
SOLVERS = ["eccad", "z3", "yices"]

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    # Cells, atoms or verdicts.
    size: str


def header(*names: str) -> None:
    print(f"| {' | '.join(names)} |\n| --- |{' ---: |' * (len(names) - 1)}")


def each(job: Callable[[Item], Outcome], items: Iterable[Item], parallel: int) -> Iterator[Outcome]:
    """The outcomes in order, with this many jobs running at a time."""
    with ThreadPoolExecutor(parallel) as pool:
        yield from pool.map(job, items)


def execute(command: list[str], text: str, limit: float, may_fail: bool = False) -> tuple[str, float] | None:
    """The output and peak memory, unless the command fails or runs out of time."""
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as output:
        given.write(text)
        given.seek(0)
        # A child of Python would inherit its peak memory, so GNU time stands between them.
        timed = ["time", "--format=peak %M", *command]
        process = subprocess.Popen(timed, stdin=given, stdout=output, stderr=output, start_new_session=True)

        def stop() -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(limit + GRACE, stop)
        timer.start()
        status = process.wait()
        timer.cancel()
        stop()
        output.seek(0)
        printed, _, peak = output.read().rpartition("peak ")
    return None if status < 0 or (status and not may_fail) else (printed, int(peak) / 1024)


def eccad(arguments: list[str], text: str, limit: float, threads: int = 1) -> Run | None:
    """The best of three runs, if they are short."""
    command = [ECCAD, *arguments, "-", "--time", f"--threads={threads}", f"--timeout={limit}"]
    runs: list[Run] = []
    while len(runs) < 3 and (not runs or runs[0].seconds < 0.5):
        if not (done := execute(command, text, limit)):
            return None
        *lines, clock = done[0].splitlines()
        sizes = {"qe": atoms(lines[0]), "solve": verdicts(done[0])}
        runs.append(Run(float(clock.split()[0]), done[1], sizes.get(arguments[0], lines[-1].split()[-1])))
    return min(runs, key=lambda run: run.seconds)


def atoms(formula: str) -> str:
    return str(len(re.findall(r"[<>=] 0", formula)))


def verdicts(output: str) -> str:
    return " ".join(line for line in output.splitlines() if line in ("sat", "unsat", "unknown"))


def qepcad_once(problem: Problem, commands: str, job: str, limit: float) -> Run | None:
    done = execute(["qepcad", "+N200000000", "+L20000", "-noecho"], problem.text() + commands, limit)
    clocks = re.findall(
        r"(?:Total time without garbage collection *:|Time in Singular:) *(\d+)", done[0] if done else ""
    )
    if not done or not clocks:
        return None
    milliseconds = sum(map(int, clocks))
    cells = re.search(r"(?m)^Cells\s.*?(\d+)\s+\d+$", done[0])
    answer = done[0].partition("An equivalent quantifier-free formula:")[2].partition("=====")[0]
    size = atoms(answer) if job == "qe" else cells[1] if cells else "1"
    return Run(max(milliseconds, 1) / 1000, done[1], size) if milliseconds <= 1000 * limit else None


def qepcad(problem: Problem, job: str, limit: float) -> Run | None:
    """The better of declaring the problem's constraints or not."""
    if job == "sign":
        return qepcad_once(problem, "full-cad\ngo\ngo\ngo\nd-stat\nquit\n", job, limit)
    ending = "go\ngo\n" + ("solution-extension T\nd-stat\nquit\n" if job == "qe" else "d-stat\nquit\n")
    scripts = ["go\n" + ending]
    if stated := problem.equations():
        scripts.insert(0, "prop-eqn-const\ngo\n" + "".join(f"eqn-const-poly {poly}.\n" for poly in stated) + ending)
    best: Run | None = None
    for script in scripts:
        run = qepcad_once(problem, script, job, best.seconds if best else limit)
        best = run or best
    return best


def msolve(problem: Problem, limit: float) -> Run | None:
    """On the equations alone, if they are as many as the variables and have no brackets, which msolve cannot read."""
    stated = problem.equations()
    if not MSOLVE.exists() or len(stated) != len(problem.variables) or "(" in "".join(stated):
        return None
    polynomials = ",\n".join(map(collected, stated))
    with tempfile.NamedTemporaryFile("w") as given:
        given.write(f"{','.join(problem.variables)}\n0\n{polynomials}\n")
        given.flush()
        done = execute([str(MSOLVE), "-t", "1", "-v", "1", "-f", given.name, "-o", os.devnull], "", limit)
    clock = re.search(r"msolve overall time +([\d.]+)", done[0] if done else "")
    if not done or not clock or float(clock[1]) > limit:
        return None
    roots = re.findall(r"Number of real roots: (\d+)", done[0])
    return Run(float(clock[1]), done[1], roots[-1] if roots else "-")


def collected(polynomial: str) -> str:
    """With `*` between factors, and each monomial once, as msolve needs."""
    terms: Counter[str] = Counter()
    for sign, term in re.findall(r"([+-]?)([^+-]+)", polynomial):
        coefficient, powers = -1 if sign == "-" else 1, Counter[str]()
        for base, exponent in re.findall(r"(\w+)(?:\s*\^\s*(\d+))?", term):
            if base.isdigit():
                coefficient *= int(base) ** int(exponent or 1)
            else:
                powers[base] += int(exponent or 1)
        terms["".join(f"*{name}^{power}" for name, power in sorted(powers.items()))] += coefficient
    return "".join(f"{value:+}{monomial}" for monomial, value in terms.items() if value).removeprefix("+")


def solver(name: str, path: Path, limit: float) -> Run | None:
    if name == "eccad":
        return eccad(["solve"], path.read_text(), limit)
    run = {"z3": z3_once, "yices": yices_once}[name](path, limit)
    return run if run and run.size and "unknown" not in run.size and run.seconds <= limit else None


def yices_once(path: Path, limit: float) -> Run | None:
    """Its start-up takes a millisecond, so it is timed from outside. A command may fail after the verdict."""
    is_incremental = path.read_text().count("(check-sat") > 1
    command = [str(YICES), f"--timeout={math.ceil(limit)}", *["--incremental"] * is_incremental, str(path)]
    start = time.perf_counter()
    done = execute(command, "", limit, may_fail=True)
    return Run(time.perf_counter() - start, done[1], verdicts(done[0])) if done else None


def z3_once(path: Path, limit: float) -> Run | None:
    done = execute([sys.executable, __file__, str(path)], "", limit)
    return Run(float(done[0].split()[-1]), done[1], verdicts(done[0])) if done else None


def run_z3(path: str) -> None:
    """Runs a script in this process, then prints the time that took."""
    import z3

    context, start = z3.Context(), time.perf_counter()
    try:
        print(z3.Z3_eval_smtlib2_string(context.ref(), Path(path).read_text()))
    except z3.Z3Exception as error:
        # A command such as get-proof may fail after the verdict.
        print(error.value.decode() if isinstance(error.value, bytes) else error.value)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    run_z3(sys.argv[1])
