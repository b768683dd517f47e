"""Exact cylindrical algebraic decomposition: solve, eliminate quantifiers and optimise over the reals.

A formula is text or a SymPy object, or a list of either that must all hold. Answers come back in the same form.
Every job takes the keywords of `Limits`, releases the GIL and stops at Ctrl-C.

>>> eliminate("exists x: x^2 + b x + c = 0")
'4*c - b^2 <= 0'
"""

from ._builders import exists, forall, root
from ._call import Limits, Progress
from ._cell import Bound, Cell, Cells
from ._components import Adjacency, Component, Components
from ._decompose import components, decompose, decompose_part, decompose_polynomials, join, load
from ._decomposition import Decomposition, Factor, Interval
from ._errors import (
    CancelledError,
    CellLimitError,
    Error,
    ExecutorError,
    InputError,
    InputWarning,
    InternalError,
    LimitError,
    MemoryLimitError,
    NotWellOrientedError,
    TimeLimitError,
    TooLargeError,
    WorkLimitError,
)
from ._jobs import (
    Optimum,
    count_components,
    eliminate,
    evaluate,
    find_constraints,
    is_satisfiable,
    maximize,
    minimize,
    reduce,
    solve,
    to_text,
    unsat_core,
)
from ._native import decode as _decode
from ._native import lib as _lib
from ._picture import Svg
from ._points import Point
from ._script import Session, run_script
from ._statistics import Statistics, Step

__version__: str = _decode(_lib.eccad_version())

__all__ = [
    "Adjacency",
    "Bound",
    "CancelledError",
    "Cell",
    "CellLimitError",
    "Cells",
    "Component",
    "Components",
    "Decomposition",
    "Error",
    "ExecutorError",
    "Factor",
    "InputError",
    "InputWarning",
    "InternalError",
    "Interval",
    "LimitError",
    "Limits",
    "MemoryLimitError",
    "NotWellOrientedError",
    "Optimum",
    "Point",
    "Progress",
    "Session",
    "Statistics",
    "Step",
    "Svg",
    "TimeLimitError",
    "TooLargeError",
    "WorkLimitError",
    "components",
    "count_components",
    "decompose",
    "decompose_part",
    "decompose_polynomials",
    "eliminate",
    "evaluate",
    "exists",
    "find_constraints",
    "forall",
    "is_satisfiable",
    "join",
    "load",
    "maximize",
    "minimize",
    "reduce",
    "root",
    "run_script",
    "solve",
    "to_text",
    "unsat_core",
]

# Tracebacks and pickles then use the public names.
for _name in __all__:
    if isinstance(globals()[_name], type) and issubclass(globals()[_name], BaseException):
        globals()[_name].__module__ = __name__
