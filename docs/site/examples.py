"""Runs the `console` examples of the manual, and checks that its C is from programs that the tests run.

    examples.py [--update]

A line that begins with `$ ` is a command for bash, and lines that begin with `> ` go on with it. The rest is what it
prints, in which `...` stands for any text. With --update, output that differs is replaced. The Python package's tests
run the `pycon` examples.
"""

from __future__ import annotations

import re
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PROGRAMS = [*(ROOT / "examples").iterdir(), *(ROOT / "c-tests").iterdir()]
BLOCK = r"(?ms)(?<=^```{}\n).*?(?=^```$)"
EXAMPLE = re.compile(r"(?m)^(\$ .*\n(?:> .*\n)*)((?:(?!\$ ).*\n)*)")


def fits(printed: str, shown: str) -> bool:
    pattern = ".*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n|\.\.\.", shown)))
    return re.fullmatch(pattern, printed, re.DOTALL) is not None


def as_it_runs(example: re.Match[str], folder: Path) -> str:
    command = re.sub(r"(?m)^[$>] ", "", example[1])
    done = subprocess.run(
        ["bash", "-c", command], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=120
    )
    return example[0] if fits(done.stdout, example[2]) else example[1] + done.stdout


def faults_of(page: Path, updates: bool) -> list[str]:
    text, faults = page.read_text(encoding="utf-8"), []
    programs = [re.sub(r"\s+", " ", program.read_text(encoding="utf-8")) for program in PROGRAMS]
    for code in re.findall(BLOCK.format("c"), text):
        if not any(re.sub(r"\s+", " ", code).strip() in program for program in programs):
            faults.append(f"{page}: no program has this code:\n{code}")
    # The examples of one page may use each other's files.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "examples").symlink_to(ROOT / "examples")

        def checked(block: re.Match[str]) -> str:
            found = EXAMPLE.sub(partial(as_it_runs, folder=Path(folder)), block[0])
            if found != block[0] and not updates:
                faults.append(f"{page}: this shows\n{block[0]}but gives\n{found}")
            return found

        updated = re.sub(BLOCK.format("console"), checked, text)
    if updates:
        page.write_text(updated, encoding="utf-8")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(fault for page in PAGES for fault in faults_of(page, "--update" in sys.argv)) or None)
