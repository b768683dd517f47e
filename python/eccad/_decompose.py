"""The jobs that make decompositions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ._call import Call, Limits
from ._components import Components
from ._decomposition import Decomposition
from ._native import CAD, lib
from ._notation import Formula, Term, listed
from ._question import Method, Order, pose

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
    """
    with Call(limits) as call:
        question, notation = pose(formula, assume, order, (), method, constraints, assume_constraints, lift_false_cells)
        return Decomposition(CAD.make(lib.eccad_decompose, question.load(call).formula, call.options), notation)


def decompose_polynomials(
    polynomials: Iterable[Term], *, order: Order = None, **limits: Unpack[Limits]
) -> Decomposition:
    """Cuts the whole space into cells on which each polynomial has one sign. Every cell is true."""
    with Call(limits) as call:
        question, notation = pose((), order=order, terms=listed(polynomials))
        ring = question.load(call).ring
        polys = question.polynomials(call, ring)
        return Decomposition(CAD.make(lib.eccad_decompose_polys, ring, polys, len(polys), call.options), notation)


def components(
    formula: Formula, *, assume: Formula = None, order: Order = None, **limits: Unpack[Limits]
) -> Components:
    """The connected components of the set where the formula and `assume` hold."""
    with Call(limits) as call:
        question, notation = pose(formula, assume, order)
        cad = CAD.make(lib.eccad_decompose, question.load(call).formula, call.options)
        return Components(Decomposition(cad, notation), call)
