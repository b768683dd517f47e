"""The algebra against FLINT, on the polynomials that projecting the problems produces."""

from __future__ import annotations

import json
import os
import random
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial

import flint
from flint import fmpz_mpoly as Poly
from problems import Problem
from tools import ECCAD, ROOT, execute

Task = tuple[str, Poly, Poly]
# For each problem: this many of its resultants and of its univariate factors.
SAMPLE = 6
# FLINT's multivariate resultant can take hours on larger operands.
MOST_TERM_PAIRS = 6000


def main_variable(poly: Poly) -> int:
    return max(index for index, degree in enumerate(poly.degrees()) if degree > 0)


def tasks_of(problem: Problem) -> Iterator[Task]:
    done = execute([ECCAD, "cells", "-", "--factors", "--timeout=5"], problem.without_quantifiers().text(), 5)
    ring, rng = flint.fmpz_mpoly_ctx.get(problem.variables, "lex"), random.Random(problem.name)
    lines = re.findall(r"(?m)^Factor in \w+: (.*), from (.*)$", done[0] if done else "")
    sources = sorted({source for _, source in lines if re.match("the (resultant|discriminant)", source)})
    for source in rng.sample(sources, min(SAMPLE, len(sources))):
        f, *others = (Poly(text, ring) for text in source.partition(" of ")[2].split(" and "))
        g = others[0] if others else f.derivative(main_variable(f))
        if len(f) * len(g) <= MOST_TERM_PAIRS and g.degrees()[main_variable(f)] > 0:
            value = f.resultant(g, main_variable(f))
            yield "resultant", f, g
            if not value.is_constant():
                yield "gcd", value, value.derivative(main_variable(value))
                yield "factorisation", value, value
    univariate = [text for text, _ in lines if set(re.findall(r"[A-Za-z]\w*", text)) == {problem.variables[0]}]
    for text in rng.sample(univariate, min(SAMPLE, len(univariate))):
        yield "root isolation", Poly(text, ring), Poly(text, ring)


def dense(poly: Poly) -> flint.fmpz_poly | None:
    """FLINT's faster type, for a polynomial in one variable."""
    if sum(degree > 0 for degree in poly.degrees()) > 1:
        return None
    terms = {sum(exponents): c for exponents, c in poly.to_dict().items()}
    return flint.fmpz_poly([terms.get(exponent, 0) for exponent in range(max(terms) + 1)])


def best_time(job: Callable[[], object]) -> float:
    start, best = time.perf_counter(), float("inf")
    while time.perf_counter() - start < 0.005 or best == float("inf"):
        run = time.perf_counter()
        job()
        best = min(best, time.perf_counter() - run)
    return best


def flint_time(task: Task) -> float | None:
    operation, f, g = task
    univariate = dense(f)
    try:
        if operation == "resultant":
            return best_time(partial(f.resultant, g, main_variable(f)))
        if univariate is None:
            return best_time(partial(f.gcd, g) if operation == "gcd" else f.factor)
        if operation == "gcd":
            return best_time(partial(univariate.gcd, univariate.derivative()))
        return best_time(univariate.factor if operation == "factorisation" else univariate.complex_roots)
    except OverflowError:
        # python-flint cannot sort factors with long coefficients.
        return None


def eccad_times(tasks: list[Task]) -> list[float]:
    with tempfile.NamedTemporaryFile("w") as file:
        for operation, *polys in tasks:
            terms = ([[list(map(int, e)), str(c)] for e, c in poly.to_dict().items()] for poly in polys)
            print(json.dumps([operation, *terms]), file=file, flush=True)
        command = ["cargo", "bench", "--quiet", "--bench=algebra", f"--manifest-path={ROOT}/Cargo.toml"]
        return list(
            map(float, subprocess.check_output(command, env=os.environ | {"ECCAD_ALGEBRA_TASKS": file.name}).split())
        )


def report(problems: list[Problem]) -> None:
    ring = flint.fmpz_mpoly_ctx.get(["x"], "lex")
    hard = ring.from_dict({(e,): c for e, c in enumerate(flint.fmpz_poly.swinnerton_dyer(6).coeffs())})
    tasks = [task for problem in problems for task in tasks_of(problem)]
    labels = [task[0] for task in tasks] + ["Swinnerton-Dyer 64: factorisation", "Swinnerton-Dyer 64: root isolation"]
    tasks += [("factorisation", hard, hard), ("root isolation", hard, hard)]
    times = list(zip(labels, eccad_times(tasks), map(flint_time, tasks), strict=True))
    print("| Operation | Tasks | eccad s | FLINT s | Ratio of totals | Geometric mean of ratios | Tasks over 3 times |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for label in dict.fromkeys(labels):
        pairs = [(ours, theirs) for own, ours, theirs in times if own == label and theirs]
        ours, theirs = map(sum, zip(*pairs, strict=True))
        mean, slow = statistics.geometric_mean(a / b for a, b in pairs), sum(a > 3 * b for a, b in pairs)
        print(f"| {label} | {len(pairs)} | {ours:.4f} | {theirs:.4f} | {ours / theirs:.2f} | {mean:.2f} | {slow} |")
