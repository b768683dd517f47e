"""Running eccad and its peers once, each timed by its own clock so that start-up does not count."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from problems import Problem

ROOT = Path(__file__).resolve().parent.parent
ECCAD = os.environ.get("ECCAD", str(ROOT / "target/release/eccad"))
# Time for a peer to start, beyond its limit.
GRACE = 3


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    # Cells, atoms or verdicts.
    size: str


def header(*names: str) -> None:
    print(f"| {' | '.join(names)} |\n| --- |{' ---: |' * (len(names) - 1)}")


def execute(command: list[str], text: str, limit: float) -> tuple[str, float] | None:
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
    return None if status else (printed, int(peak) / 1024)


def eccad(arguments: list[str], text: str, limit: float, threads: int = 1) -> Run | None:
    """The best of three runs, if they are short."""
    command = [ECCAD, *arguments, "-", "--time", f"--threads={threads}", f"--timeout={limit}"]
    runs: list[Run] = []
    while len(runs) < 3 and (not runs or runs[0].seconds < 0.5):
        if not (done := execute(command, text, limit)):
            return None
        *lines, clock = done[0].splitlines()
        sizes = {"cells": lines[-1].split()[-1], "qe": atoms(lines[0]), "solve": verdicts(done[0])}
        runs.append(Run(float(clock.split()[0]), done[1], sizes[arguments[0]]))
    return min(runs, key=lambda run: run.seconds)


def atoms(formula: str) -> str:
    return str(len(re.findall(r"[<>=] 0", formula)))


def verdicts(output: str) -> str:
    return " ".join(line for line in output.splitlines() if line in ("sat", "unsat", "unknown"))


def equations(problem: Problem) -> list[str]:
    """The stated constraints with the last variable, which QEPCAD can be told of."""
    if re.search(r"\\/|~|==>|<==", problem.matrix):
        return []
    parts = (re.fullmatch(r"([^<>=/]*)=([^<>=/]*)", atom) for atom in re.sub(r"[][]", "", problem.matrix).split("/\\"))
    return [f"{part[1]} - ({part[2]})" for part in parts if part]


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
    if stated := equations(problem):
        scripts.insert(0, "prop-eqn-const\ngo\n" + "".join(f"eqn-const-poly {poly}.\n" for poly in stated) + ending)
    best: Run | None = None
    for script in scripts:
        run = qepcad_once(problem, script, job, best.seconds if best else limit)
        best = run or best
    return best


def solver(name: str, path: Path, limit: float) -> Run | None:
    done = execute([sys.executable, __file__, name, str(path)], "", limit)
    if not done:
        return None
    seconds, answers = float(done[0].split()[-1]), verdicts(done[0])
    return Run(seconds, done[1], answers) if answers and "unknown" not in answers and seconds <= limit else None


def run_solver(name: str, path: str) -> None:
    """Runs a script in this process, then prints the time that took."""
    if name == "z3":
        import z3

        context, start = z3.Context(), time.perf_counter()
        try:
            print(z3.Z3_eval_smtlib2_string(context.ref(), Path(path).read_text()))
        except z3.Z3Exception as error:
            # A command such as get-proof may fail after the verdict.
            print(error.value.decode() if isinstance(error.value, bytes) else error.value)
    else:
        import cvc5

        engine, start = cvc5.Solver(), time.perf_counter()
        engine.setOption("incremental", str(Path(path).read_text().count("(check-sat") > 1).lower())
        parser = cvc5.InputParser(engine)
        parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, path)
        while not (command := parser.nextCommand()).isNull() and command.getCommandName() != "exit":
            print(command.invoke(engine, parser.getSymbolManager()))
    print(time.perf_counter() - start)


if __name__ == "__main__":
    run_solver(*sys.argv[1:])
