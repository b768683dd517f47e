"""A folder of finished parts. A file's name says which question and which interval it was made for."""

from __future__ import annotations

import os

from ._call import Call
from ._errors import InputError
from ._native import CAD, Handle, check, encode_path, lib
from ._numbers import get_interval
from ._parts import Ends, rest_of
from ._question import Question
from ._warnings import warn


def _digest(*values: object) -> str:
    """Later releases must give the same, or they would not find their parts."""
    import hashlib
    import json

    return hashlib.sha256(json.dumps(values).encode()).hexdigest()[:24]


class Checkpoint:
    def __init__(self, folder: str | os.PathLike[str], question: Question) -> None:
        self._folder = os.fsdecode(folder)
        os.makedirs(self._folder, exist_ok=True)
        choices = (question.order, question.method, question.assume_constraints, question.lift_false_cells)
        self._question = _digest(question.formulas, question.assumptions, question.constraints, choices)

    def _path(self, ends: Ends) -> str:
        # Unlike decimal, hexadecimal has no limit on digits.
        interval = _digest(*(None if end is None else f"{end.numerator:x}/{end.denominator:x}" for end in ends))
        return os.path.join(self._folder, f"{self._question}-{interval}.cad")

    def find(self, call: Call, ends: Ends) -> Handle:
        """None if the part is still to be made."""
        if not os.path.exists(self._path(ends)):
            return None
        try:
            part = CAD.make(lib.eccad_cad_load_file, encode_path(self._path(ends)), call.options)
            intervals = [get_interval(lib.eccad_cad_interval, part), *rest_of(part)]
            if (intervals[0][0], intervals[-1][1]) != ends:
                raise InputError(f"{self._path(ends)} is a part over another interval")
        except InputError as error:
            warn(f"{error}; that part is made again")
            return None
        return part

    def keep(self, call: Call, ends: Ends, part: Handle) -> None:
        check(lib.eccad_cad_save_file(part, encode_path(self._path(ends)), call.options))
