"""The paper's claim: cells and time against the number of constraints, beside its two bounds. Writes an SVG."""

from __future__ import annotations

import math
import subprocess
from dataclasses import replace
from pathlib import Path

from problems import generic
from tools import ECCAD, eccad, header

VARIABLES, POLYNOMIALS, DEGREE = 3, 4, 2
COLOURS = ["#888", "#c0392b", "#0b4f9e", "#1e8449"]
Series = dict[str, list[tuple[int, float]]]


def bound(constraints: int) -> float:
    """The dominant term of the paper's bound on the cells: its Theorem 5 for none, and its Theorem 7 otherwise."""
    n, m, ell = VARIABLES, POLYNOMIALS, constraints
    powers = (2**n - 1, 2 ** (n - 1) - 1) if ell == 0 else (2 ** (n - ell) - 2, ell * 2 ** (n - ell) - 3 * ell)
    return float((2 * DEGREE) ** (2**n - 1) * m ** powers[0] * 2.0 ** powers[1])


def panel(title: str, left: int, series: Series, colours: list[str]) -> str:
    logs = [math.log10(value) for points in series.values() for _, value in points]
    low, high = math.floor(min(logs)), math.ceil(max(logs))

    def height(log: float) -> float:
        return 280 - 240 * (log - low) / (high - low)

    parts = [f'<text x="{left}" y="24" font-weight="bold">{title}</text>']
    for decade in range(low, high + 1):
        parts.append(f'<path d="M{left} {height(decade):.0f}h300" stroke="#ddd"/>')
        parts.append(f'<text x="{left - 6}" y="{height(decade) + 4:.0f}" text-anchor="end">1e{decade}</text>')
    parts += [f'<text x="{left + 100 * x}" y="298" text-anchor="middle">{x}</text>' for x in range(VARIABLES + 1)]
    parts.append(f'<text x="{left + 150}" y="316" text-anchor="middle">equational constraints</text>')
    for row, ((name, points), colour) in enumerate(zip(series.items(), colours, strict=True)):
        path = " ".join(f"{left + 100 * x},{height(math.log10(y)):.1f}" for x, y in points)
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(f'<text x="{left}" y="{340 + 16 * row}" fill="{colour}">{name}</text>')
    return "\n".join(parts)


def report(picture: Path, limit: float) -> None:
    """One conjunction of equations throughout, of which more and more constraints are declared."""
    problem = generic(VARIABLES, VARIABLES, POLYNOMIALS - VARIABLES, DEGREE).without_quantifiers()
    listed = subprocess.check_output([ECCAD, "cells", "-", "--candidates"], input=problem.text(), text=True)
    cheapest = dict(line.split(": ") for line in reversed(listed.splitlines()))
    counts = range(VARIABLES + 1)
    cells: Series = {"bound without constraints": [(x, bound(0)) for x in counts]}
    cells["bound with constraints"] = [(x, bound(x)) for x in counts]
    seconds: Series = {}
    header("Constraints", "Bound", "`ec` cells", "`ec` s", "`local` cells", "`local` s")
    for count in counts:
        declared = [f"--ec={poly}" for poly in list(cheapest.values())[:count]] or ["--method=sign"]
        # The local method finds every constraint, so the other equations become inequalities.
        relaxed = replace(problem, matrix=">= 0".join(problem.matrix.rsplit("= 0", VARIABLES - count)))
        runs = {
            "Algorithm 1": eccad(
                ["cells", "--count", *(["--method=ec"] if count else []), *declared], problem.text(), limit
            ),
            "local projection": eccad(["cells", "--count"], relaxed.text(), limit),
        }
        for name, run in runs.items():
            cells.setdefault(name, []).extend([(count, float(run.size))] if run else [])
            seconds.setdefault(name, []).extend([(count, run.seconds)] if run else [])
        row = " | ".join(f"{run.size} | {run.seconds:.4f}" if run else "- | -" for run in runs.values())
        print(f"| {count} | {bound(count):.3g} | {row} |")
    picture.write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="780" height="400" font-family="sans-serif" font-size="13">\n'
        f'<rect width="780" height="400" fill="#fff"/>\n{panel("Cells", 60, cells, COLOURS)}\n'
        f"{panel('Seconds', 450, seconds, COLOURS[2:])}\n</svg>\n"
    )
