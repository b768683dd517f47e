"""Lays out the manual's pages for mdBook, with a page for each source file that they link to: stage.py FOLDER"""

from __future__ import annotations

import os
import re
import shutil
import sys
from functools import partial
from pathlib import Path

import reference

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
HEADER = ROOT / "include/eccad.h"
LANGUAGES = {".c": "c", ".cpp": "cpp", ".hpp": "cpp"}


def page_for(source: Path) -> tuple[Path, str]:
    """Its place in the site, and its text."""
    text = source.read_text(encoding="utf-8")
    if source == HEADER:
        return Path("c-header.md"), reference.page(text)
    listing = f"```{LANGUAGES.get(source.suffix, 'text')}\n{text}```\n"
    return Path("files", source.name.replace(".", "-") + ".md"), f"# {source.name}\n\n{listing}"


def stage(book: Path) -> None:
    shutil.rmtree(book, ignore_errors=True)
    pages = book / "src"
    shutil.copytree(DOCS / "pictures", pages / "pictures")
    for name in ("book.toml", "manual.css"):
        shutil.copy(DOCS / "site" / name, book)
    made: dict[Path, tuple[str, str]] = {}

    def redirected(link: re.Match[str], page: Path) -> str:
        source = (page.parent / link[1]).resolve()
        if source.suffix in (".md", ".svg"):
            return link[0]
        place, text = page_for(source)
        made[place] = source.name, text
        return f"]({os.path.relpath(DOCS / place, page.parent)})"

    texts = {}
    for page in sorted(DOCS.rglob("*.md")):
        pieces = re.split(r"(?ms)(^```.*?^```)", page.read_text(encoding="utf-8"))
        # The odd pieces are code, which has no links.
        pieces[::2] = [re.sub(r"\]\(([^)#:]+)\)", partial(redirected, page=page), piece) for piece in pieces[::2]]
        texts[page.relative_to(DOCS)] = "".join(pieces)
    files = [f"- [{name}]({place})\n" for place, (name, _) in sorted(made.items()) if place.parent.name == "files"]
    texts[Path("SUMMARY.md")] += "\n# Files\n\n" + "".join(files)
    for place, text in (texts | {place: text for place, (_, text) in made.items()}).items():
        (pages / place).parent.mkdir(exist_ok=True)
        (pages / place).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    stage(Path(sys.argv[1]))
