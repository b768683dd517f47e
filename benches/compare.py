"""Runs eccad and its peers in turn, and prints Markdown tables.

Jobs: sign, truth and qe against QEPCAD B; equations against msolve; eliminate, on whole folders; solve against z3 and
Yices; algebra against FLINT; threads, one against two; orders, the file's variable order against the heuristic;
components, against the decomposition alone; rephrasings, the same problem put in other ways;
constraints, the plot of the paper's claim; host, from C.
"""

from __future__ import annotations

import argparse
import hashlib
import shutil
import statistics
import subprocess
from functools import partial
from pathlib import Path

import algebra
import constraints
import problems
import rephrasings
import tools
from problems import Problem
from tools import Run, header

JOBS = ["sign", "truth", "qe", "equations", "eliminate", "solve", "algebra", "threads", "orders", "components"]
JOBS += ["rephrasings", "constraints", "host"]
ARGUMENTS = {"sign": ["cells", "--count", "--method=sign"], "truth": ["cells", "--count"], "qe": ["qe"]}
# Below this, QEPCAD's clock is too coarse for a ratio.
SLOW = 0.2
# Likewise for msolve.
SLOW_FOR_MSOLVE = 0.1


def columns(run: Run | None) -> str:
    return f"{run.seconds:.4f} | {run.megabytes:.0f} | {run.size}" if run else "- | - | -"


def against_qepcad(job: str, chosen: list[Problem], limit: float) -> None:
    chosen = [p for p in chosen if p.prefix] if job == "qe" else [p.without_quantifiers() for p in chosen]
    size = "atoms" if job == "qe" else "cells"
    header("Problem", "eccad s", "MB", size, "QEPCAD s", "MB", size, "Speed-up")
    pairs = []
    for problem in chosen:
        ours = tools.eccad(ARGUMENTS[job], problem.text(), limit)
        theirs = tools.qepcad(problem, job, limit) if shutil.which("qepcad") else None
        ratio = f"{theirs.seconds / ours.seconds:.1f}" if ours and theirs else "-"
        print(f"| {problem.name} | {columns(ours)} | {columns(theirs)} | {ratio} |", flush=True)
        pairs.append((ours, theirs))
    both = [(ours, theirs) for ours, theirs in pairs if ours and theirs]
    finished = [sum(map(bool, side)) for side in zip(*pairs, strict=True)] or [0, 0]
    print(f"\nOf {len(pairs)}, eccad finishes {finished[0]} and QEPCAD {finished[1]}.")
    if ratios := [theirs.seconds / ours.seconds for ours, theirs in both if theirs.seconds > SLOW]:
        mean = statistics.geometric_mean(ratios)
        print(f"Geometric mean on the {len(ratios)} that take QEPCAD over {SLOW} s: {mean:.1f}.")
    if both:
        print(f"Worst loss: {max(0, *(1000 * (ours.seconds - theirs.seconds) for ours, theirs in both)):.1f} ms.")
    if job == "qe" and both:
        sizes = [max(int(ours.size), 1) / max(int(theirs.size), 1) for ours, theirs in both]
        print(f"Median ratio of atoms: {statistics.median(sizes):.2f}.")


def against_msolve(chosen: list[Problem], limit: float, parallel: int) -> None:
    def both(problem: Problem) -> tuple[Run | None, Run | None]:
        ours = tools.eccad(ARGUMENTS["truth"], problem.without_quantifiers().text(), limit)
        return ours, tools.msolve(problem, limit)

    header("Problem", "eccad s", "MB", "cells", "msolve s", "MB", "real solutions", "Ratio")
    finished, ratios, missed = [], [], 0
    for problem, (ours, theirs) in zip(chosen, tools.each(both, chosen, parallel), strict=True):
        ratio = "-"
        if theirs and theirs.seconds > SLOW_FOR_MSOLVE:
            if ours:
                ratios.append(ours.seconds / theirs.seconds)
                ratio = f"{ratios[-1]:.2f}"
            else:
                missed += 1
        print(f"| {problem.name} | {columns(ours)} | {columns(theirs)} | {ratio} |", flush=True)
        finished += [ours] if ours else []
    peak = max((run.megabytes for run in finished), default=0)
    print(f"\nOf {len(chosen)}, eccad finishes {len(finished)}, in at most {peak:.0f} MB.")
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(
            f"Geometric mean of the ratio on the {len(ratios)} that take msolve over {SLOW_FOR_MSOLVE} s: {mean:.2f}."
        )
    if missed:
        print(f"That leaves out {missed} that only msolve finishes.")


def eliminate(files: list[Path], limit: float, parallel: int) -> None:
    def once(file: Path) -> Run | None:
        return tools.eccad(["qe", "--order=auto"], file.read_text(), limit)

    runs = dict(zip(files, tools.each(once, files, parallel), strict=True))
    header("Folder", "Problems", "Finished", "Total s on those", "Peak MB", "Median atoms", "Most atoms", "In")
    for folder in dict.fromkeys(file.parent for file in files):
        own = [file for file in files if file.parent == folder]
        done = {file.stem: run for file in own if (run := runs[file])}
        figures = "- | - | - | - | -"
        if done:
            seconds, peak = sum(run.seconds for run in done.values()), max(run.megabytes for run in done.values())
            most, name = max((int(run.size), name) for name, run in done.items())
            median = statistics.median(int(run.size) for run in done.values())
            figures = f"{seconds:.2f} | {peak:.0f} | {median:g} | {most} | {name}"
        print(f"| {folder.name} | {len(own)} | {len(done)} | {figures} |")
    if unfinished := [file.stem for file in files if not runs[file]]:
        print(f"\nUnfinished: {', '.join(unfinished)}.")


def against_solvers(scripts: list[Path], solvers: list[str], limit: float, parallel: int) -> None:
    answered, unlike_first = f"Answered of {len(scripts)}", f"Verdicts unlike {solvers[0]}'s"
    header("Solver", answered, "Total s on those", "Slowest s", "Peak MB", unlike_first)
    first: list[Run | None] = []
    for name in solvers:
        own = list(tools.each(partial(tools.solver, name, limit=limit), scripts, parallel))
        first = first or own
        unlike = sum(a.size != b.size for a, b in zip(own, first, strict=True) if a and b)
        done = [run for run in own if run]
        seconds, peak = [run.seconds for run in done], max((run.megabytes for run in done), default=0)
        times = f"{sum(seconds):.2f} | {max(seconds, default=0):.2f}"
        print(f"| {name} | {len(done)} | {times} | {peak:.0f} | {unlike} |", flush=True)


def threads(chosen: list[Problem], limit: float) -> None:
    header("Problem", "Job", "One thread s", "Two threads s", "Speed-up")
    for problem, job in ((p.without_quantifiers(), job) for p in chosen for job in ("sign", "truth")):
        one = tools.eccad(ARGUMENTS[job], problem.text(), limit)
        if one and one.seconds > 1 and (two := tools.eccad(ARGUMENTS[job], problem.text(), limit, threads=2)):
            if job == "truth" and len({digest(problem, count) for count in (1, 2)}) > 1 or one.size != two.size:
                raise SystemExit(f"{problem.name}: the output depends on the number of threads")
            print(
                f"| {problem.name} | {job} | {one.seconds:.2f} | {two.seconds:.2f} | {one.seconds / two.seconds:.2f} |",
                flush=True,
            )


def digest(problem: Problem, count: int) -> str:
    command = [tools.ECCAD, "cells", "-", "--json", f"--threads={count}"]
    return hashlib.sha256(subprocess.check_output(command, input=problem.text().encode())).hexdigest()


def orders(chosen: list[Problem], limit: float) -> None:
    header("Order", f"Finished of {len(chosen)}", "Geometric mean of cells", "Geometric mean of seconds")
    texts = [problem.without_quantifiers().text() for problem in chosen]
    flags = {"the file's": [], "heuristic": ["--order=auto"]}
    runs = {
        name: [tools.eccad(ARGUMENTS["truth"] + extra, text, limit) for text in texts] for name, extra in flags.items()
    }
    for name, own in runs.items():
        common = [run for run, *every in zip(own, *runs.values(), strict=True) if run and all(every)]
        cells = statistics.geometric_mean(float(run.size) for run in common)
        seconds = statistics.geometric_mean(run.seconds for run in common)
        print(f"| {name} | {sum(map(bool, own))} | {cells:.0f} | {seconds:.4f} |")


def components(chosen: list[Problem], limit: float) -> None:
    """The time for components includes that of their decomposition."""
    header("Problem", "Cells", "Decomposition s", "Components", "s", "Ratio")
    ratios, unfinished = [], []
    for problem in (p.without_quantifiers() for p in chosen if 2 <= len(p.variables) <= 4):
        if not (cells := tools.eccad(ARGUMENTS["truth"], problem.text(), limit)):
            continue
        found = tools.eccad(["components", "--count"], problem.text(), limit)
        # One that does not finish counts with the limit.
        seconds, count = (found.seconds, found.size) if found else (limit, "-")
        ratios.append((seconds / cells.seconds, problem.name))
        unfinished += [] if found else [problem.name]
        row = f"{cells.size} | {cells.seconds:.4f} | {count} | {seconds:.4f} | {ratios[-1][0]:.1f}"
        print(f"| {problem.name} | {row} |", flush=True)
    if ratios:
        mean, (worst, name) = statistics.geometric_mean(ratio for ratio, _ in ratios), max(ratios)
        print(f"\nGeometric mean of {len(ratios)} ratios: {mean:.2f}. Worst: {worst:.1f}, on {name}.")
        print(f"Unfinished: {', '.join(unfinished) or 'none'}.")


def host() -> None:
    release, source = tools.ROOT / "target/release", tools.ROOT / "benches/host.c"
    flags = ["-O2", "-Wall", "-Wextra", "-Werror", f"-I{tools.ROOT}/include"]
    subprocess.run(["cc", *flags, source, release / "libeccad.so", "-o", release / "host"], check=True)
    subprocess.run([release / "host"], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders of problems; none generates some")
    parser.add_argument("--jobs", default="sign,truth,qe,solve,algebra", help=f"from {','.join(JOBS)}")
    parser.add_argument("--timeout", type=float, default=20, help="seconds for one run")
    parser.add_argument("--solvers", default=",".join(tools.SOLVERS), help="those that solve runs; all by default")
    parser.add_argument("--parallel", type=int, default=1, help="problems at a time, where a job allows that")
    parser.add_argument("--picture", type=Path, default=Path("constraints.svg"), help="where the plot goes")
    options = parser.parse_args()
    if unknown := set(options.jobs.split(",")) - set(JOBS):
        parser.error(f"no such job: {', '.join(unknown)}")
    solvers = options.solvers.split(",")
    if unknown := set(solvers) - set(tools.SOLVERS):
        parser.error(f"no such solver: {', '.join(unknown)}")
    if options.parallel < 1:
        parser.error("--parallel must be at least 1")
    files = [file for path in options.paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    scripts = [file for file in files if file.suffix == ".smt2"]
    formulas = [file for file in files if file.suffix in (".qepcad", ".smt2")]
    for job in options.jobs.split(","):
        chosen = []
        if job not in ("eliminate", "solve"):
            generated = problems.generated_systems if job == "equations" else problems.generated
            chosen = [problems.read(file) for file in files if file.suffix == ".qepcad"] if files else generated()
        if not {"solve": scripts, "eliminate": formulas}.get(job, chosen):
            continue
        print(f"\n## {job}\n", flush=True)
        if job in ARGUMENTS:
            against_qepcad(job, chosen, options.timeout)
        elif job == "equations":
            against_msolve(chosen, options.timeout, options.parallel)
        elif job == "eliminate":
            eliminate(formulas, options.timeout, options.parallel)
        elif job == "solve":
            against_solvers(scripts, solvers, options.timeout, options.parallel)
        elif job == "algebra":
            algebra.report(chosen)
        elif job == "rephrasings":
            rephrasings.report(chosen, options.timeout, options.parallel)
        elif job == "constraints":
            constraints.report(options.picture, options.timeout)
        elif job == "host":
            host()
        else:
            {"threads": threads, "orders": orders, "components": components}[job](chosen, options.timeout)


if __name__ == "__main__":
    main()
