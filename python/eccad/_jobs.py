"""The jobs whose answers are formulas, points or numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from ._call import Call, Limits
from ._errors import InputError
from ._executor import DEFAULT_ALLOWANCE, Folder, Sharing
from ._native import (
    CONSTRAINTS,
    FORMULA,
    NULL,
    NUMBER,
    POLY,
    WITNESS,
    Function,
    Handle,
    check,
    choose,
    ffi,
    get_float,
    get_int,
    get_size,
    get_text,
    lib,
    ring_names,
)
from ._notation import Formula, Notation, Term, Variable, listed
from ._numbers import to_fraction
from ._points import Point, named_values, to_number
from ._posing import Order, pose
from ._question import Problem
from ._workers import Executor

if TYPE_CHECKING:
    from typing_extensions import Unpack

Status = Literal["attained", "approached", "unbounded", "infeasible"]
_STATUSES: tuple[Status, ...] = ("attained", "approached", "unbounded", "infeasible")
_SYNTAXES = ("infix", "smtlib", "qepcad")


@dataclass(frozen=True)
class Optimum:
    """An infimum or a supremum. There is a `value` if it is attained or approached, and a `point` if attained."""

    status: Status
    value: Term | None
    point: Point | None


def eliminate(
    formula: Formula,
    *,
    assume: Formula = None,
    order: Order = None,
    executor: Executor = None,
    checkpoint: Folder = None,
    allowance: int = DEFAULT_ALLOWANCE,
    **limits: Unpack[Limits],
) -> Formula:
    """An equivalent formula of polynomial sign conditions, without quantifiers.

    It need be right only where `assume` holds. A formula that has no quantifier is simplified. `executor`,
    `checkpoint` and `allowance` are as for `decompose`, and come into play if one allowance is not enough.
    """
    with Call(limits) as call:
        question, notation = pose(call, formula, assume, order)
        if executor is None and checkpoint is None:
            answer = FORMULA.make(lib.eccad_eliminate, question.load(call).formula, call.options)
        else:
            answer = Sharing(question, executor, checkpoint, allowance, limits).eliminate(call)
        return notation.formula(call, answer)


def reduce(
    formula: Formula, *, assume: Formula = None, order: Order = None, open: bool = False, **limits: Unpack[Limits]
) -> Formula:
    """An equivalent formula in solved form, where each variable is bounded by terms in those before it.

    It need be right only where `assume` holds. The default order is alphabetical. With `open`, only cells of full
    dimension are found, which gives the limits of a multiple integral.
    """
    with Call(limits) as call:
        question, notation = pose(call, formula, assume, order)
        answer = FORMULA.make(lib.eccad_reduce, question.load(call).formula, bool(open), call.options)
        return notation.formula(call, answer)


def solve(
    formula: Formula, *, assume: Formula = None, order: Order = None, exact: bool = True, **limits: Unpack[Limits]
) -> Point | None:
    """Values of the free variables at which the formula holds, or None if there are none.

    Without `exact` they are the nearest floats, which can be far quicker to find.
    """
    with Call(limits) as call:
        question, notation = pose(call, formula, assume, order)
        problem = question.load(call)
        witness = WITNESS.make(lib.eccad_solve, problem.formula, call.options, ffi.new("int *"))
        return None if witness is None else _point(call, notation, problem, witness, exact)


def is_satisfiable(formula: Formula, *, assume: Formula = None, order: Order = None, **limits: Unpack[Limits]) -> bool:
    """Whether the formula holds for some values of its free variables. For a closed formula, that is its truth."""
    with Call(limits) as call:
        question, _ = pose(call, formula, assume, order)
        satisfiable = ffi.new("int *")
        check(lib.eccad_solve(question.load(call).formula, call.options, satisfiable, NULL))
        return bool(satisfiable[0])


def count_components(formula: Formula, *, assume: Formula = None, order: Order = None, **limits: Unpack[Limits]) -> int:
    """The number of connected components of the set where the formula and `assume` hold.

    That can be far quicker than `components`, since it needs no decomposition of the whole space.
    """
    with Call(limits) as call:
        question, _ = pose(call, formula, assume, order)
        return to_fraction(NUMBER.make(lib.eccad_count_components, question.load(call).formula, call.options)).numerator


def minimize(
    objective: Term,
    formula: Formula = (),
    *,
    assume: Formula = None,
    order: Order = None,
    exact: bool = True,
    **limits: Unpack[Limits],
) -> Optimum:
    """The infimum of a term, over the points where it is defined and the formula holds."""
    return _optimize(lib.eccad_minimize, objective, formula, assume, order, exact, limits)


def maximize(
    objective: Term,
    formula: Formula = (),
    *,
    assume: Formula = None,
    order: Order = None,
    exact: bool = True,
    **limits: Unpack[Limits],
) -> Optimum:
    """The supremum of a term, over the points where it is defined and the formula holds."""
    return _optimize(lib.eccad_maximize, objective, formula, assume, order, exact, limits)


def _optimize(
    search: Function, objective: Term, formula: Formula, assume: Formula, order: Order, exact: bool, limits: Limits
) -> Optimum:
    with Call(limits) as call:
        question, notation = pose(call, formula, assume, order, terms=[objective])
        # The objective may have a variable that the formula only binds, which no assumption could name.
        problem = question.conjoined().load(call)
        term = question.objective(call, problem.ring)
        status, number_slot, witness_slot = ffi.new("int *"), NUMBER.slot(), WITNESS.slot()
        check(search(problem.formula, term, call.options, status, number_slot, witness_slot))
        number, witness = NUMBER.take(number_slot), WITNESS.take(witness_slot)
        if number is None:
            value = None
        elif exact:
            value = notation.number(call, problem.ring, number)
        else:
            value = get_float(lib.eccad_number_to_double, number)
        point = None if witness is None else _point(call, notation, problem, witness, exact)
        return Optimum(_STATUSES[status[0]], value, point)


def _point(call: Call, notation: Notation, problem: Problem, witness: Handle, exact: bool) -> Point:
    point = Point()
    for name, variable in problem.free_variables(call).items():
        if exact:
            number = NUMBER.make(lib.eccad_witness_value, witness, variable, call.options)
            value = notation.number(call, problem.ring, number)
        else:
            value = get_float(lib.eccad_witness_value_double, witness, variable, call.options)
        point[notation.variable(name)] = value
    return point


def evaluate(formula: Formula, point: Mapping[Variable, Term], **limits: Unpack[Limits]) -> bool:
    """Whether the formula holds at a point, which gives a number to each free variable. Other entries are ignored."""
    with Call(limits) as call:
        question, notation = pose(call, formula)
        problem = question.conjoined().load(call)
        values, free = named_values(point, notation), problem.free_variables(call)
        for name in free:
            if name not in values:
                raise InputError(f"the point has no value for {notation.variable(name)}")
        numbers = [to_number(call, values[name] if name in free else 0) for name in ring_names(problem.ring)]
        return bool(get_int(lib.eccad_evaluate, problem.formula, numbers, len(numbers), call.options))


def unsat_core(formulas: Iterable[Formula], **limits: Unpack[Limits]) -> list[int] | None:
    """The indices of formulas that cannot hold together, but can once any is left out. None if all can hold."""
    with Call(limits) as call:
        question, _ = pose(call, listed(formulas))
        handles = []
        for index, text in enumerate(question.formulas):
            single = question._replace(formulas=(text,)).conjoined()
            handles.append(single.load(call, f"the formula at index {index}").formula)
        core = ffi.new("size_t[]", len(handles))
        size = get_size(lib.eccad_unsat_core, handles, len(handles), call.options, core)
        return list(core[0:size]) if size else None


def find_constraints(
    formula: Formula, *, assume: Formula = None, order: Order = None, **limits: Unpack[Limits]
) -> list[tuple[Variable, Term]]:
    """The equational constraints that the formula states or implies, as pairs of main variable and polynomial.

    They come from the lowest variable up, and cheapest first. `decompose` takes any choice of one for each variable.
    """
    with Call(limits) as call:
        question, notation = pose(call, formula, assume, order)
        problem = question.load(call)
        found = CONSTRAINTS.make(lib.eccad_find_constraints, problem.formula, call.options)
        return listed_constraints(call, notation, problem.ring, found)


def listed_constraints(call: Call, notation: Notation, ring: Handle, found: Handle) -> list[tuple[Variable, Term]]:
    names, main, pairs = ring_names(ring), ffi.new("size_t *"), []
    for index in range(get_size(lib.eccad_constraints_count, found)):
        poly = POLY.make(lib.eccad_constraints_get, found, index, main)
        pairs.append((notation.variable(names[main[0]]), notation.polynomial(call, poly)))
    return pairs


def to_text(formula: Formula, syntax: Literal["infix", "smtlib", "qepcad"] = "infix", **limits: Unpack[Limits]) -> str:
    """The formula as text that reads back. What its symbols assume is conjoined."""
    with Call(limits) as call:
        question, _ = pose(call, formula)
        handle = question.conjoined().load(call).formula
        return get_text(lib.eccad_formula_to_text, handle, choose("syntax", syntax, _SYNTAXES), call.options)
