"""The C reference, made from the header and the comments in it."""

from __future__ import annotations

import re
import textwrap
from dataclasses import dataclass

# The title of each section, with the beginnings of the names that it takes. The first match counts.
SECTIONS = {
    "Errors and versions": ("status", "last_error", "limit", "version", "text_free"),
    "Options and limits": ("options", "cancel", "method", "phase", "progress", "warning", "statistics", "step"),
    "Rings": ("ring",),
    "Numbers": ("number",),
    "Polynomials": ("poly",),
    "Expressions": ("expression", "operation"),
    "Formulas": ("formula", "relation", "syntax", "kind", "atom", "quantity"),
    "Jobs": (
        *("decompose", "eliminate", "reduce", "minimize", "maximize", "optimum", "solve", "witness", "count_"),
        *("unsat_core", "evaluate", "find_constraints", "constraints"),
    ),
    "Components": ("component", "adjacency", "topology", "cad_components", "cad_adjacency", "cad_topology"),
    "Decompositions": ("cad", "origin", "statistic", "report", "write"),
    "Cells": ("cell", "truth", "side"),
    "SMT-LIB scripts": ("run_script", "session"),
}
COMMENT = r"/\*\*(?:(?!\*/).)*\*/"
CODE = r"#define ECCAD_\w+ [^\n]+|typedef \w+ \{.*?^\} \w+;|\w[^;{\n]*eccad_[^;]*;"
DECLARATION = re.compile(rf"^(?:(?P<comment>{COMMENT})\n)?(?P<code>{CODE})", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class Declaration:
    name: str
    code: str
    comment: str


def prose(comment: str) -> str:
    lines = comment.removeprefix("/**").removesuffix("*/").strip().splitlines()
    return "\n".join(line.strip().removeprefix("*").strip() for line in lines).strip()


def declarations(header: str) -> list[Declaration]:
    found = []
    for match in DECLARATION.finditer(header):
        # The comment of a member goes on the lines above it, as a short one.
        code = re.sub(
            rf"  ({COMMENT})\n",
            lambda inner: textwrap.indent(prose(inner[1]), "  // ") + "\n",
            match["code"],
            flags=re.DOTALL,
        )
        name = re.search(r"^#define (\w+)|(eccad_\w+)\)?\(|(eccad_\w+);$", re.sub(r"//.*", "", code))
        assert name, code
        found.append(Declaration(name[name.lastindex or 0], code, prose(match["comment"] or "")))
    return found


def section_of(name: str) -> str:
    stem = name.lower().removeprefix("eccad_")
    for title, beginnings in SECTIONS.items():
        if stem.startswith(beginnings):
            return title
    raise SystemExit(f"{name} belongs to no section of the C reference")


def rules(header: str) -> str:
    """The header's first comment has a paragraph for each, which begins with its topic."""
    opening = header[: header.index("*/")].partition("These rules")[2]
    text = "These rules" + re.sub(r"\n \*(   | |(?=\n))", lambda gap: " " if gap[1] == "   " else "\n\n", opening)
    return re.sub(r"(?m)^(\w+\.) ", r"**\1** ", text).strip()


def page(header: str) -> str:
    found = declarations(header)
    if missing := set(re.findall(r"\b(eccad_\w+)\(", re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL))) - {
        declaration.name for declaration in found
    }:
        raise SystemExit(f"the C reference would lack {', '.join(sorted(missing))}")
    names = {declaration.name for declaration in found}

    def linked(mention: re.Match[str]) -> str:
        return f"[{mention[0]}](#{mention[1].lower()})" if mention[1] in names else mention[0]

    contents = " · ".join(f"[{title}](#{title.lower().replace(' ', '-')})" for title in SECTIONS)
    parts = ["# The C header", contents, rules(header)]
    for title in SECTIONS:
        parts.append(f"## {title}")
        for declaration in (own for own in found if section_of(own.name) == title):
            comment = re.sub(r"`(\w+)(?:\(\))?`", linked, declaration.comment)
            parts += [f"### {declaration.name}", f"```c\n{declaration.code}\n```", comment]
    return "\n\n".join(parts) + "\n"
