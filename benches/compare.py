"""Runs eccad and its peers in turn, and prints Markdown tables.

Jobs: sign, truth and qe against QEPCAD B; solve against z3 and cvc5; algebra against FLINT; threads, one against two;
orders, the file's variable order against the heuristic; constraints, the plot of the paper's claim; host, from C.
"""

from __future__ import annotations

import argparse
import hashlib
import shutil
import statistics
import subprocess
from pathlib import Path

import algebra
import constraints
import problems
import tools
from problems import Problem
from tools import Run, header

JOBS = ["sign", "truth", "qe", "solve", "algebra", "threads", "orders", "constraints", "host"]
ARGUMENTS = {"sign": ["cells", "--count", "--method=sign"], "truth": ["cells", "--count"], "qe": ["qe"]}
# Below this, QEPCAD's clock is too coarse for a ratio.
SLOW = 0.2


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


def against_solvers(scripts: list[Path], limit: float) -> None:
    runs = {"eccad": [tools.eccad(["solve"], path.read_text(), limit) for path in scripts]}
    runs |= {name: [tools.solver(name, path, limit) for path in scripts] for name in ("z3", "cvc5")}
    header(
        "Solver", f"Answered of {len(scripts)}", "Total s on those", "Slowest s", "Peak MB", "Verdicts unlike eccad's"
    )
    for name, own in runs.items():
        if done := [run for run in own if run]:
            unlike = sum(a.size != b.size for a, b in zip(own, runs["eccad"], strict=True) if a and b)
            seconds, peak = [run.seconds for run in done], max(run.megabytes for run in done)
            print(f"| {name} | {len(done)} | {sum(seconds):.2f} | {max(seconds):.2f} | {peak:.0f} | {unlike} |")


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
    parser.add_argument("--picture", type=Path, default=Path("constraints.svg"), help="where the plot goes")
    options = parser.parse_args()
    if unknown := set(options.jobs.split(",")) - set(JOBS):
        parser.error(f"no such job: {', '.join(unknown)}")
    files = [file for path in options.paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    chosen = [problems.read(file) for file in files if file.suffix == ".qepcad"] if files else problems.generated()
    scripts = [file for file in files if file.suffix == ".smt2"]
    for job in options.jobs.split(","):
        if not (scripts if job == "solve" else chosen):
            continue
        print(f"\n## {job}\n", flush=True)
        if job in ARGUMENTS:
            against_qepcad(job, chosen, options.timeout)
        elif job == "solve":
            against_solvers(scripts, options.timeout)
        elif job == "algebra":
            algebra.report(chosen)
        elif job == "constraints":
            constraints.report(options.picture, options.timeout)
        elif job == "host":
            host()
        else:
            {"threads": threads, "orders": orders}[job](chosen, options.timeout)


if __name__ == "__main__":
    main()
