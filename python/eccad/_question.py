"""A question as plain text, which can be pickled and asked in any process."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ._call import Call
from ._errors import InputError
from ._native import (
    EXPRESSION,
    FORMULA,
    NULL,
    POLY,
    RING,
    Function,
    Handle,
    Kind,
    c_strings,
    check,
    choose,
    ffi,
    get_int,
    lib,
    ring_names,
)
from ._reading import read

METHODS = ("auto", "ec", "sign", "local")
_MAX_KNOWN_NAMES = 100


class Problem(NamedTuple):
    """A question as handles of one ring."""

    ring: Handle
    formula: Handle
    #: Every formula that gave the ring its variables.
    sources: list[Handle]
    #: The expressions that gave it the others, each in a ring of its own or in this one.
    terms: list[Handle]

    def free_variables(self, call: Call) -> dict[str, int]:
        """The names of the variables that do not only occur bound, with their places in the ring."""
        free = _free_names(call, lib.eccad_formula_free_variables, _conjunction(self.sources), self.ring)
        for term in self.terms:
            free |= _free_names(call, lib.eccad_expression_free_variables, term, _ring_of_term(term))
        return {name: variable for variable, name in enumerate(ring_names(self.ring)) if name in free}


class Question(NamedTuple):
    """The conjunction of `formulas`, with all that says how to treat it."""

    formulas: tuple[str, ...]
    method: str = "auto"
    assume_constraints: bool = False
    lift_false_cells: bool = False
    assumptions: tuple[str, ...] = ()
    #: An objective, or polynomials to decompose for. They may have further variables.
    terms: tuple[str, ...] = ()
    #: Blocks of names, lowest first. No blocks leave the order to the heuristic, and None to the input.
    order: tuple[tuple[str, ...], ...] | None = None
    constraints: tuple[str, ...] = ()
    has_places: bool = True

    def conjoined(self) -> Question:
        """The same, with the assumptions as part of the formula."""
        return self._replace(formulas=self.formulas + self.assumptions, assumptions=())

    def load(self, call: Call, label: str | None = None) -> Problem:
        """Reads the text, and puts the choices into the call's options. `label` is for the first formula."""
        call.heed_warnings(self.has_places)
        if self.order is not None:
            _set_order(call, self.order)
        ring, sources, terms = self._read_sources(call, label or _label("formula", 0, self.formulas))
        count = len(self.formulas) or 1
        formula = _conjunction(sources[:count])
        for assumption in sources[count : count + len(self.assumptions)]:
            formula = FORMULA.make(lib.eccad_formula_assume, formula, assumption, call.options)
        self._set_method(call, ring)
        return Problem(ring, formula, sources, terms)

    def _read_sources(self, call: Call, label: str | None) -> tuple[Handle, list[Handle], list[Handle]]:
        """A ring with every variable, the formulas and assumptions in it, and the terms."""
        first = self._read_formula(call, NULL, self.formulas[0] if self.formulas else "true", label)
        ring = RING.make(lib.eccad_formula_ring, first)
        if len(self.formulas) == 1 and not self.assumptions and not self.terms:
            return ring, [first], []
        try:
            sources = [first, *self._read_others(call, ring)]
            return ring, sources, [self._read_term(call, ring, text) for text in self.terms]
        except InputError:
            pass  # They may have further variables. Any other fault is found again.
        with call.aside() as aside:
            sources, terms = [first], []
            known: dict[str, None] = {}
            _make_known(aside, known, ring)
            for source in self._read_others(aside, NULL):
                sources.append(source)
                _make_known(aside, known, RING.make(lib.eccad_formula_ring, source))
            for text in self.terms:
                terms.append(self._read_term(aside, NULL, text))
                _make_known(aside, known, _ring_of_term(terms[-1]))
        ring = _common_ring(ring, list(known))
        return ring, [FORMULA.make(lib.eccad_formula_to_ring, source, ring, call.options) for source in sources], terms

    def _read_others(self, call: Call, ring: Handle) -> Iterator[Handle]:
        for position, text in enumerate(self.formulas[1:], 1):
            yield self._read_formula(call, ring, text, _label("formula", position, self.formulas))
        for text in self.assumptions:
            yield self._read_formula(call, ring, text, "the assumption")

    def objective(self, call: Call, ring: Handle) -> Handle:
        return self._read(call, EXPRESSION, lib.eccad_expression_parse, ring, self.terms[0], "the objective")

    def polynomials(self, call: Call, ring: Handle) -> list[Handle]:
        labels = [_label("polynomial", position, self.terms) for position in range(len(self.terms))]
        return [self._read(call, POLY, lib.eccad_poly_parse, ring, *entry) for entry in zip(self.terms, labels)]

    def _set_method(self, call: Call, ring: Handle) -> None:
        if self.method != "auto":
            check(lib.eccad_options_set_method(call.options, choose("method", self.method, METHODS)))
        if self.assume_constraints:
            check(lib.eccad_options_set_assume_constraints(call.options, 1))
        if self.lift_false_cells:
            check(lib.eccad_options_set_lift_false_cells(call.options, 1))
        for text in self.constraints:
            check(lib.eccad_options_add_constraint(call.options, self._read_constraint(call, ring, text)))

    def _read_constraint(self, call: Call, ring: Handle, text: str) -> Handle:
        try:
            return self._read(call, POLY, lib.eccad_poly_parse, ring, text, "the constraint")
        except InputError:
            if "=" not in text:
                raise
        equation = self._read(call, FORMULA, lib.eccad_formula_parse, ring, text, "the constraint")
        relation, slot = ffi.new("int *"), POLY.slot()
        lib.eccad_formula_atom(equation, relation, slot)
        poly = POLY.take(slot)
        if poly is None or relation[0] != lib.ECCAD_EQ:
            raise InputError("a constraint must be a polynomial, or one equation between polynomials")
        return poly

    def _read_formula(self, call: Call, ring: Handle, text: str, label: str | None) -> Handle:
        return self._read(call, FORMULA, lib.eccad_formula_parse, ring, text, label)

    def _read_term(self, call: Call, ring: Handle, term: str) -> Handle:
        label = f"the term `{term}`" if self.has_places else None
        try:
            return self._read(call, EXPRESSION, _parse_term, ring, term, label)
        except InputError as error:
            lines = term.rstrip().split("\n")
            if (error.line or 0, error.column or 0) > (len(lines), len(lines[-1])):
                raise InputError(f"`{term}` is not a complete term") from None
            raise

    def _read(self, call: Call, kind: Kind, parse: Function, ring: Handle, text: str, label: str | None) -> Handle:
        return read(call, kind, parse, ring, text, label, self.has_places)


def _label(noun: str, position: int, texts: Sequence[str]) -> str | None:
    return f"the {noun} at index {position}" if len(texts) > 1 else None


def _conjunction(formulas: list[Handle]) -> Handle:
    return formulas[0] if len(formulas) == 1 else FORMULA.make(lib.eccad_formula_and, formulas, len(formulas))


def _set_order(call: Call, order: Sequence[Sequence[str]]) -> None:
    names = c_strings([name for block in order for name in block])
    blocks = [number for number, block in enumerate(order) for _ in block]
    check(lib.eccad_options_set_order(call.options, names, blocks, len(names)))


def _parse_term(ring: Handle, *arguments: object) -> int:
    """With a NULL ring the text's variables form a new one, as for a formula."""
    if ring == NULL:
        return int(lib.eccad_expression_parse_new_ring(*arguments))
    return int(lib.eccad_expression_parse(ring, *arguments))


def _ring_of_term(term: Handle) -> Handle:
    return RING.make(lib.eccad_expression_ring, term)


def _free_names(call: Call, find: Function, owner: Handle, ring: Handle) -> set[str]:
    names = ring_names(ring)
    is_free = ffi.new("int[]", len(names))
    check(find(owner, call.options, is_free, len(names)))
    return {name for variable, name in enumerate(names) if is_free[variable]}


def _make_known(call: Call, known: dict[str, None], ring: Handle) -> None:
    """Adds the ring's names. The library weighs a new name against those of the order, as `xy` against `x` and `y`."""
    known.update(dict.fromkeys(ring_names(ring)))
    # Each text then carries every name, which is slow for the long lists that programs make.
    _set_order(call, [list(known)] if len(known) <= _MAX_KNOWN_NAMES else [])


def _common_ring(first: Handle, names: list[str]) -> Handle:
    """A ring with more names than the first, which fixes the order if that does."""
    if get_int(lib.eccad_ring_fixes_order, first):
        return RING.make(lib.eccad_ring_new, c_strings(names), len(names))
    # As the library lists the variables of one text: alphabetical, with `x2` before `x10`.
    names = sorted(names, key=lambda name: (name.rstrip("0123456789"), len(name), name))
    return RING.make(lib.eccad_ring_new_unordered, c_strings(names), len(names))
