"""The paper's claim: cells, degrees and time against the number of constraints. Writes an SVG."""

from __future__ import annotations

import math
import re
import subprocess
from pathlib import Path

from problems import chain
from tools import ECCAD, eccad, header

VARIABLES, POLYNOMIALS, DEGREE = 5, 5, 2
COLOURS = {"Algorithm 1": "#0b4f9e", "the default method": "#1e8449"}
# The first is drawn wider, so that it still shows where the two agree.
THICKNESS = dict(zip(COLOURS, [5, 2], strict=True))
# Of one panel, in pixels.
WIDTH, HEIGHT, MARGIN = 240, 240, 70
Series = dict[str, list[tuple[int, float]]]


def bound(constraints: int) -> float:
    """The dominant term of the paper's bound on the cells: its Theorem 5 for none, and its Theorem 7 otherwise."""
    n, m, ell = VARIABLES, POLYNOMIALS, constraints
    powers = (2**n - 1, 2 ** (n - 1) - 1) if ell == 0 else (2 ** (n - ell) - 2, ell * 2 ** (n - ell) - 3 * ell)
    return float((2 * DEGREE) ** (2**n - 1) * m ** powers[0] * 2.0 ** powers[1])


def lowest_level_degrees(flags: list[str], text: str) -> list[int]:
    """Of the projection factors in the first variable alone. They come before the cells, which are not read."""
    command = [ECCAD, "cells", "-e", text, "--factors", *flags]
    degrees = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout or []:
            if line.startswith("Cells by level"):
                break
            if line.startswith("Factor in a:"):
                degrees.append(max(map(int, re.findall(r"\^(\d+)", line.partition(",")[0])), default=1))
        process.kill()
    return degrees


def panel(title: str, left: int, series: Series, base: int, dashed: Series | None = None) -> str:
    """On a logarithmic scale, with a line at each power of `base`."""
    lines = [(name, points, "none") for name, points in series.items()]
    lines += [(name, points, "6 5") for name, points in (dashed or {}).items()]
    logs = [math.log(value, base) for _, points, _ in lines for _, value in points]
    low = math.floor(min(logs))
    high = max(math.ceil(max(logs)), low + 1)

    def across(count: int) -> float:
        return left + WIDTH * count / VARIABLES

    def up(log: float) -> float:
        return 40 + HEIGHT * (high - log) / (high - low)

    parts = [f'<text x="{left}" y="24" font-weight="bold">{title}</text>']
    for power in range(low, high + 1):
        label = f"1e{power}" if base == 10 else base**power
        parts.append(f'<path d="M{left} {up(power):.0f}h{WIDTH}" stroke="#ddd"/>')
        parts.append(f'<text x="{left - 8}" y="{up(power) + 4:.0f}" text-anchor="end">{label}</text>')
    parts += [f'<text x="{across(x):.0f}" y="300" text-anchor="middle">{x}</text>' for x in range(VARIABLES + 1)]
    parts.append(f'<text x="{left + WIDTH // 2}" y="318" text-anchor="middle">equational constraints</text>')
    for name, points, dashes in lines:
        places = [(f"{across(x):.0f}", f"{up(math.log(y, base)):.1f}") for x, y in points]
        path = " ".join(map(",".join, places))
        stroke = f'stroke="{COLOURS[name]}" stroke-width="{THICKNESS[name]}" stroke-dasharray="{dashes}"'
        parts.append(f'<polyline points="{path}" fill="none" {stroke}/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3" fill="{COLOURS[name]}"/>' for x, y in places]
    return "\n".join(parts)


def draw(cells: Series, sums: Series, highest: Series, seconds: Series) -> str:
    step = WIDTH + MARGIN
    width, font = 3 * step + 20, 'font-family="sans-serif" font-size="13"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="360" {font}>',
        f'<rect width="{width}" height="360" fill="#fff"/>',
        panel("Cells", MARGIN, cells, 10),
        panel("Degrees: sum; highest dashed", MARGIN + step, sums, 2, highest),
        panel("Seconds", MARGIN + 2 * step, seconds, 10),
    ]
    for column, (name, colour) in enumerate(COLOURS.items()):
        parts.append(f'<text x="{MARGIN + 110 * column}" y="346" fill="{colour}">{name}</text>')
    return "\n".join([*parts, "</svg>\n"])


def report(picture: Path, limit: float) -> None:
    """The same polynomials throughout, of which more and more are equations."""
    cells: Series = {name: [] for name in COLOURS}
    sums: Series = {name: [] for name in COLOURS}
    highest: Series = {name: [] for name in COLOURS}
    seconds: Series = {name: [] for name in COLOURS}
    columns = ["sum of degrees", "highest", "s"]
    header("Constraints", "Bound", "`ec` cells", *columns, "`auto` cells", *columns)
    for count in range(VARIABLES + 1):
        text = chain(count).text()
        row = [str(count), f"{bound(count):.2g}"]
        for name, method in zip(COLOURS, ["ec" if count else "sign", "auto"], strict=True):
            flags = [f"--method={method}"]
            if not (run := eccad(["cells", "--count", *flags], text, limit)):
                row += ["-"] * 4
                continue
            degrees = lowest_level_degrees(flags, text)
            cells[name].append((count, float(run.size)))
            sums[name].append((count, sum(degrees)))
            highest[name].append((count, max(degrees)))
            seconds[name].append((count, run.seconds))
            row += [run.size, str(sum(degrees)), str(max(degrees)), f"{run.seconds:.4f}"]
        print(f"| {' | '.join(row)} |", flush=True)
    picture.write_text(draw(cells, sums, highest, seconds))
