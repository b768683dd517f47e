"""A job's arguments as a question."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, Union

from ._call import Call
from ._errors import InputError
from ._notation import TEXT, Formula, Notation, Term, Variable, is_sympy, listed
from ._question import Question
from ._ranges import listed_formulas

Method = Literal["auto", "ec", "sign", "local"]
Order = Union[Literal["auto"], Iterable[Variable], None]


def pose(
    call: Call,
    formula: Formula,
    assume: Formula = None,
    order: Order = None,
    terms: Sequence[Term] = (),
    method: str = "auto",
    constraints: Iterable[Term] | None = None,
    assume_constraints: bool = False,
    lift_false_cells: bool = False,
) -> tuple[Question, Notation]:
    """A job's arguments as a question, and the notation for its answer."""
    if formula is None:
        raise TypeError("expected a formula, found None")
    choices = (method, bool(assume_constraints), bool(lift_false_cells))
    # The commonest call has nothing to convert, and its cost shows.
    if isinstance(formula, str) and assume is None and order is None and not terms and constraints in (None, ()):
        return Question((formula,), *choices), TEXT
    formulas, assumptions = listed_formulas(formula), listed_formulas(assume)
    inputs = [*formulas, *terms, *assumptions]
    notation = _notation_of(*inputs)
    formulas, assumptions = notation.with_subjects(formulas, inputs), notation.with_subjects(assumptions, inputs)
    writing, closed = notation.for_input(call, True), notation.for_input(call, False)
    blocks, equations = _blocks(order), listed(constraints)

    def written() -> Question:
        formula_texts = tuple(map(writing.formula_text, formulas))
        assumption_texts = tuple(map(writing.formula_text, assumptions))
        term_texts = tuple(map(writing.term_text, terms))
        names = None if blocks is None else tuple(tuple(map(writing.declare, block)) for block in blocks)
        return Question(
            formula_texts,
            *choices,
            assumptions=assumption_texts + writing.domain(),
            terms=term_texts,
            order=names,
            constraints=tuple(map(closed.constraint_text, equations)),
            has_places=notation.has_places,
        )

    question = written()
    return written() if notation.must_write_again() else question, notation


def _blocks(order: Order) -> list[list[Variable]] | None:
    if order is None:
        return None
    if isinstance(order, str):
        if order != "auto":
            raise InputError(f"order must be a list of variables or 'auto', not {order!r}")
        return []
    if isinstance(order, (set, frozenset)):
        raise TypeError("order must be a list of variables, not a set")
    return [listed(block) for block in listed(order)]


def _notation_of(*values: object) -> Notation:
    """That of the first value that is text or SymPy."""
    for value in values:
        if isinstance(value, str):
            break
        if is_sympy(value):
            from ._sympy_notation import SympyNotation

            return SympyNotation()
    return TEXT
