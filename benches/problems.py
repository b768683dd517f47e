"""Problems in QEPCAD's format: reading them, and generating seeded ones."""

from __future__ import annotations

import random
import re
from dataclasses import dataclass, replace
from pathlib import Path

HEAD = re.compile(r"\s*\[[^\]]*\]\s*\(([^)]*)\)\s*(\d+)\s*((?:\(\s*[AE]\s*\w+\s*\)\s*)*)([^.]*)\.")


@dataclass(frozen=True)
class Problem:
    name: str
    variables: list[str]
    free: int
    prefix: str
    matrix: str

    def text(self) -> str:
        return f"[{self.name}]\n({','.join(self.variables)})\n{self.free}\n{self.prefix}{self.matrix}.\n"

    def without_quantifiers(self) -> Problem:
        return replace(self, free=len(self.variables), prefix="")


def read(path: Path) -> Problem:
    head = HEAD.match(path.read_text())
    if not head:
        raise SystemExit(f"{path}: not a QEPCAD problem")
    return Problem(path.stem, [name.strip() for name in head[1].split(",")], int(head[2]), head[3], head[4].strip())


def polynomial(rng: random.Random, names: list[str], degree: int, terms: int) -> str:
    """Has a power of the last variable, so that it is primitive and never nullified."""
    monomials = {(names[-1],) * degree, ()}
    monomials |= {tuple(sorted(rng.choices(names, k=rng.randint(1, degree)))) for _ in range(terms)}
    text = " ".join(f"{rng.choice('+-')} {rng.randint(1, 9)} {' '.join(m)}".strip() for m in sorted(monomials))
    return text.removeprefix("+ ")


def generic(variables: int, equations: int, inequalities: int, degree: int) -> Problem:
    name, names = f"v{variables}-e{equations}-i{inequalities}-d{degree}", list("abcdefgh"[:variables])
    rng = random.Random(name)
    atoms = [
        f"{polynomial(rng, names, degree, 5)} {'=' if i < equations else '>'} 0"
        for i in range(equations + inequalities)
    ]
    return Problem(name, names, variables - 1, f"(E {names[-1]})", "[" + " /\\ ".join(atoms) + "]")


def generated() -> list[Problem]:
    sizes = [(2, 1, 2, 5), (2, 0, 3, 4), (3, 1, 1, 2), (3, 1, 2, 2), (3, 2, 1, 2), (3, 2, 1, 3), (4, 3, 1, 2)]
    return [generic(*size) for size in sizes]
