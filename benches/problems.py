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

    def equations(self) -> list[str]:
        """The polynomials of the equations that the matrix conjoins."""
        if re.search(r"\\/|~|==>|<==", self.matrix):
            return []
        atoms = re.sub(r"[][]", "", self.matrix).split("/\\")
        sides = [match for atom in atoms if (match := re.fullmatch(r"([^<>=/]*)=([^<>=/]*)", atom))]
        return [side[1].strip() if side[2].strip() == "0" else f"{side[1]} - ({side[2]})" for side in sides]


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


def conjunction(atoms: list[str]) -> str:
    return "[" + " /\\ ".join(atoms) + "]"


def generic(variables: int, equations: int, inequalities: int, degree: int) -> Problem:
    name, names = f"v{variables}-e{equations}-i{inequalities}-d{degree}", list("abcdefgh"[:variables])
    rng = random.Random(name)
    atoms = [
        f"{polynomial(rng, names, degree, 5)} {'=' if i < equations else '>'} 0"
        for i in range(equations + inequalities)
    ]
    return Problem(name, names, variables - 1, f"(E {names[-1]})", conjunction(atoms))


def generated() -> list[Problem]:
    sizes = [(2, 1, 2, 5), (2, 0, 3, 4), (3, 1, 1, 2), (3, 1, 2, 2), (3, 2, 1, 2), (3, 2, 1, 3), (4, 3, 1, 2)]
    return [generic(*size) for size in sizes]


def system(name: str, names: list[str], polynomials: list[str]) -> Problem:
    return Problem(name, names, len(names), "", conjunction([f"{poly} = 0" for poly in polynomials]))


def katsura(size: int) -> Problem:
    names = [f"x{i + 1}" for i in range(size)]
    indices = range(1 - size, size)
    polynomials = [" + ".join(names[abs(i)] for i in indices) + " - 1"]
    for m in range(size - 1):
        products = [f"{names[abs(i)]} {names[abs(m - i)]}" for i in indices if m - i in indices]
        polynomials.append(f"{' + '.join(products)} - {names[m]}")
    return system(f"katsura-{size}", names, polynomials)


def cyclic(size: int) -> Problem:
    names = [f"x{i + 1}" for i in range(size)]
    sums = [" + ".join(" ".join((names * 2)[i : i + length]) for i in range(size)) for length in range(1, size)]
    return system(f"cyclic-{size}", names, [*sums, " ".join(names) + " - 1"])


def generated_systems() -> list[Problem]:
    sizes = [(4, 4, 1, 3), (6, 6, 1, 2), (7, 7, 1, 2), (4, 3, 1, 2), (5, 4, 1, 2)]
    return [*map(katsura, range(5, 9)), *map(cyclic, (5, 6)), *(generic(*size) for size in sizes)]


def chain(equations: int) -> Problem:
    """Five polynomials in five variables that all vanish at (1, 1, 1, 1, 1). The first so many are equations."""
    polynomials = ["e^2 + d - 2", "e - d + c^2 - 1", "d + c - 2 b", "c + b^2 - 2", "b + a^2 - 2"]
    atoms = [f"{poly} {'=' if number < equations else '>='} 0" for number, poly in enumerate(polynomials)]
    return Problem(f"chain-{equations}", list("abcde"), 5, "", conjunction(atoms))
