"""The same problem put in other ways, each against `qe` with the order left to eccad."""

from __future__ import annotations

import re
import statistics
from dataclasses import replace

import tools
from problems import Problem

# Added to both times of a ratio, so that the noise of very short runs does not decide it.
FLOOR = 0.01
WORTH_A_LOOK = 5
QE = ["qe", "--order=auto"]


def quantifiers(problem: Problem) -> list[tuple[str, str]]:
    return re.findall(r"\(\s*([AE])\s*(\w+)\s*\)", problem.prefix)


def negated(problem: Problem) -> Problem:
    prefix = "".join(f"({'A' if kind == 'E' else 'E'} {name})" for kind, name in quantifiers(problem))
    return replace(problem, prefix=prefix, matrix=f"[~[{problem.matrix}]]")


def renamed(problem: Problem) -> Problem:
    """The names of each block in reverse, which turns round every tie that a heuristic breaks by position."""
    blocks: list[list[str]] = [problem.variables[: problem.free]]
    for (kind, name), (before, _) in zip(quantifiers(problem), [("", ""), *quantifiers(problem)], strict=False):
        if kind != before:
            blocks.append([])
        blocks[-1].append(name)
    image = {old: new for block in blocks for old, new in zip(block, reversed(block), strict=True)}
    return replace(problem, matrix=re.sub(r"[A-Za-z]\w*", lambda name: image.get(name[0], name[0]), problem.matrix))


def chosen_order(problem: Problem, limit: float) -> str:
    """That of the covering, with the variables that passes removed after it."""
    command = [tools.ECCAD, *QE, "-", "--stats", "--threads=1", f"--timeout={limit}"]
    done = tools.execute(command, problem.text(), limit, may_fail=True)
    line = re.search(r"(?m)^  covering +\d+ +\d+ +\d+ +(.+)$", done[0] if done else "")
    chosen = line[1].split(", ") if line else []
    return ",".join(dict.fromkeys(chosen + problem.variables))


def times(problem: Problem, limit: float) -> dict[str, float]:
    """A run that does not finish counts with the limit."""
    ways = {
        "as it is": (QE, problem),
        "negated": (QE, negated(problem)),
        "renamed": (QE, renamed(problem)),
        "order given": (["qe", f"--order={chosen_order(problem, limit)}"], problem),
        "by reduce": (["reduce", "--order=auto"], problem),
        "by cells": (["cells", "--count", "--order=auto"], problem),
    }
    runs = {way: tools.eccad(arguments, asked.text(), limit) for way, (arguments, asked) in ways.items()}
    return {way: run.seconds if run else limit for way, run in runs.items()}


def report(chosen: list[Problem], limit: float, parallel: int) -> None:
    measured = list(zip(chosen, tools.each(lambda problem: times(problem, limit), chosen, parallel), strict=True))
    tools.header("Put", "Geometric mean of the ratio", f"Over {WORTH_A_LOOK} either way", "Worst", "On")
    notable = []
    for way in list(measured[0][1])[1:]:
        ratios = [((own[way] + FLOOR) / (own["as it is"] + FLOOR), problem.name) for problem, own in measured]
        worst, name = max((max(ratio, 1 / ratio), name) for ratio, name in ratios)
        far = [f"{name} {ratio:.2g}" for ratio, name in ratios if max(ratio, 1 / ratio) > WORTH_A_LOOK]
        mean = statistics.geometric_mean(ratio for ratio, _ in ratios)
        print(f"| {way} | {mean:.2f} | {len(far)} of {len(ratios)} | {worst:.1f} | {name} |")
        notable += [f"\n{way.capitalize()}: {', '.join(far)}."] if far else []
    print("\n".join(notable))
