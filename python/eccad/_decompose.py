"""The jobs that make decompositions."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ._call import Call, Limits, checked_count
from ._components import Components
from ._decomposition import Decomposition
from ._errors import InputError
from ._executor import DEFAULT_ALLOWANCE, Folder, Sharing
from ._native import CAD, NULL, encode_path, lib
from ._notation import TEXT, Formula, Term, Variable, listed
from ._points import to_number
from ._posing import Method, Order, pose
from ._ranges import part_ends
from ._workers import Executor

if TYPE_CHECKING:
    from typing_extensions import Unpack


def decompose(
    formula: Formula,
    *,
    assume: Formula = None,
    order: Order = None,
    method: Method = "auto",
    constraints: Iterable[Term] = (),
    assume_constraints: bool = False,
    lift_false_cells: bool = False,
    executor: Executor = None,
    checkpoint: Folder = None,
    allowance: int = DEFAULT_ALLOWANCE,
    **limits: Unpack[Limits],
) -> Decomposition:
    """Cuts the space of the free variables into cells, on each of which the formula has one truth value.

    assume: Is conjoined to the formula.
    order: The variables, lowest first. A heuristic orders those in an inner list, and by default all of them.
    method: "ec" is the algorithm of England, Bradford and Davenport, and may raise `NotWellOrientedError`. "sign"
        gives each polynomial one sign on each cell. "local" projects cell by cell.
    constraints: Polynomials that are zero, or equations that hold, wherever the formula does. That is checked.
    assume_constraints: Conjoins them instead.
    lift_false_cells: Makes "ec" also lift over cells on which a constraint fails.
    executor: A Dask client or any `concurrent.futures` executor, which gets the work in parts.
    checkpoint: A folder that keeps each finished part, so that the same call can go on from there.
    allowance: With either, the work after which a part hands back what is left of it. The default is about a second.
    """
    with Call(limits) as call:
        choices = method, constraints, assume_constraints, lift_false_cells
        question, notation = pose(call, formula, assume, order, (), *choices)
        if executor is not None or checkpoint is not None:
            return Decomposition(Sharing(question, executor, checkpoint, allowance, limits).decompose(call), notation)
        return Decomposition(CAD.make(lib.eccad_decompose, question.load(call).formula, call.options), notation)


def decompose_polynomials(
    polynomials: Iterable[Term], *, order: Order = None, **limits: Unpack[Limits]
) -> Decomposition:
    """Cuts the whole space into cells on which each polynomial has one sign.

    Every cell is true, even one that a symbol's assumptions rule out.
    """
    with Call(limits) as call:
        question, notation = pose(call, (), order=order, terms=listed(polynomials))
        ring = question.load(call).ring
        polys = question.polynomials(call, ring)
        return Decomposition(CAD.make(lib.eccad_decompose_polys, ring, polys, len(polys), call.options), notation)


def components(
    formula: Formula, *, assume: Formula = None, order: Order = None, **limits: Unpack[Limits]
) -> Components[Decomposition]:
    """The connected components of the set where the formula and `assume` hold."""
    with Call(limits) as call:
        question, notation = pose(call, formula, assume, order)
        cad = CAD.make(lib.eccad_decompose, question.load(call).formula, call.options)
        return Components(Decomposition(cad, notation), call)


def decompose_part(
    formula: Formula,
    low: Term | None = None,
    high: Term | None = None,
    *,
    allowance: int | None = None,
    reuse: Decomposition | None = None,
    assume: Formula = None,
    order: Order = None,
    method: Method = "auto",
    constraints: Iterable[Term] = (),
    assume_constraints: bool = False,
    lift_false_cells: bool = False,
    **limits: Unpack[Limits],
) -> Decomposition:
    """Like `decompose`, but only where the lowest variable is at least `low` and below `high`: rationals, or None.

    `low` may also be the whole interval: an entry of `rest`, or SymPy's `Interval.Ropen`.

    The result is a part, which is false elsewhere. `allowance` is an amount of work, as for `work_limit`. Once that is
    spent the call may stop: `interval` is then what the part covers, and `rest` what is left. `reuse` is
    the part that left this interval undone, whose projections are then not done again.
    """
    work = 0 if allowance is None else checked_count("allowance", allowance, 1)
    if reuse is not None and not isinstance(reuse, Decomposition):
        raise TypeError(f"reuse must be a Decomposition, not {type(reuse).__name__}")
    earlier = NULL if reuse is None else reuse._handle
    with Call(limits) as call:
        choices = method, constraints, assume_constraints, lift_false_cells
        question, notation = pose(call, formula, assume, order, (), *choices)
        ends = [NULL if end is None else to_number(call, end) for end in part_ends(low, high)]
        part = CAD.make(lib.eccad_decompose_part, question.load(call).formula, *ends, work, earlier, call.options)
        return Decomposition(part, notation)


def join(parts: Iterable[Decomposition], **limits: Unpack[Limits]) -> Decomposition:
    """One decomposition from parts of the same problem, in any order. They must cover the line exactly once."""
    parts = list(parts)
    for part in parts:
        if not isinstance(part, Decomposition):
            raise TypeError(f"a part must be a Decomposition, not {type(part).__name__}")
    with Call(limits) as call:
        whole = CAD.make(lib.eccad_cad_join, [part._handle for part in parts], len(parts), call.options)
    if any(part.variables != parts[0].variables for part in parts):
        raise InputError("the parts have different symbols, or only some are in SymPy")
    return Decomposition(whole, parts[0]._notation)


def load(
    path: str | os.PathLike[str], *, symbols: Iterable[Variable] | None = None, **limits: Unpack[Limits]
) -> Decomposition:
    """A decomposition that was saved. It speaks text, unless `symbols` has a SymPy symbol for each variable's name."""
    with Call(limits) as call:
        loaded = Decomposition(CAD.make(lib.eccad_cad_load_file, encode_path(path), call.options), TEXT)
    if symbols is None:
        return loaded
    from ._sympy_notation import SympyNotation
    from ._sympy_symbols import matched_by_name

    return Decomposition(loaded._handle, SympyNotation(matched_by_name(listed(symbols), loaded.variables)))
