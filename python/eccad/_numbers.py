"""Numbers to and from the library. Rationals travel as limbs, which have no limit on digits."""

from __future__ import annotations

import struct
from fractions import Fraction
from typing import Any

from ._call import Call
from ._infix import check_bits, coprime_fraction
from ._native import (
    EXPRESSION,
    FORMULA,
    NUMBER,
    POLY,
    RING,
    WITNESS,
    Function,
    Handle,
    c_strings,
    check,
    ffi,
    lib,
)
from ._reading import read

_GUARD_BITS = 64


def from_text(call: Call, text: str) -> Handle:
    """None where undefined. It solves `v = text`, since nothing can stop `eccad_number_parse`."""
    ring = RING.make(lib.eccad_ring_new, c_strings(["the value"]), 1)
    term = read(call, EXPRESSION, lib.eccad_expression_parse, ring, text, None, True)
    unknown = EXPRESSION.make(lib.eccad_expression_from_poly, POLY.make(lib.eccad_poly_variable, ring, 0))
    equation = FORMULA.make(lib.eccad_formula_compare_expressions, unknown, lib.ECCAD_EQ, term)
    with call.aside() as aside:
        witness = WITNESS.make(lib.eccad_solve, equation, aside.options, ffi.new("int *"))
    return None if witness is None else NUMBER.make(lib.eccad_witness_value, witness, 0, call.options)


def from_fraction(value: Fraction) -> Handle:
    top, bottom = _limbs(abs(value.numerator)), _limbs(value.denominator)
    return NUMBER.make(lib.eccad_number_from_limbs, -1 if value < 0 else 1, top, len(top), bottom, len(bottom))


def _limbs(magnitude: int) -> tuple[int, ...]:
    check_bits(magnitude.bit_length())
    count = (magnitude.bit_length() + 63) // 64
    return struct.unpack(f"<{count}Q", magnitude.to_bytes(8 * count, "little"))


def to_fraction(number: Handle) -> Fraction:
    sign, limbs, counts = ffi.new("int *"), ffi.new("uint64_t *[2]"), ffi.new("size_t[2]")
    check(lib.eccad_number_limbs(number, sign, limbs, counts, limbs + 1, counts + 1))
    return coprime_fraction(sign[0] * _magnitude(limbs[0], counts[0]), _magnitude(limbs[1], counts[1]))


def get_interval(function: Function, *arguments: object) -> tuple[Any, Any]:
    """Calls a function whose outputs are two rationals. An end that there is not becomes None."""
    slots = NUMBER.slot(), NUMBER.slot()
    check(function(*arguments, *slots))
    low, high = map(NUMBER.take, slots)
    return None if low is None else to_fraction(low), None if high is None else to_fraction(high)


def approximate(call: Call, number: Handle, precision: int) -> Fraction:
    """A rational that agrees with a number in more than `precision` bits, however near zero that is."""
    bits = precision + _GUARD_BITS
    while True:
        low, high = get_interval(lib.eccad_number_interval, number, bits, call.options)
        if low == high or abs(low) >= Fraction(2) ** (precision + _GUARD_BITS // 2 - bits):
            return Fraction(low)
        bits *= 2


def _magnitude(limbs: Handle, count: int) -> int:
    return int.from_bytes(struct.pack(f"<{count}Q", *ffi.unpack(limbs, count)), "little") if count else 0
