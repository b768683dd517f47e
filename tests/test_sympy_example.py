"""Needs SymPy and ECCAD_LIBRARY; CTest runs it where Python has SymPy."""

import os
import signal
import sys
import threading
import unittest
from pathlib import Path

import sympy

sys.path.insert(0, str(Path(__file__).parent.parent / "examples"))
from eccad_sympy import exists


class Example(unittest.TestCase):
    def test_eliminates(self):
        a, b, x = sympy.symbols("a β x")
        answer = exists([x], sympy.Eq(x**2 + a * x + b / 2, 0))
        self.assertIn(answer, [a**2 - 2 * b >= 0, 2 * b - a**2 <= 0])

    def test_ctrl_c_interrupts_a_run_that_would_take_hours(self):
        v = sympy.symbols("a b c d e")
        hard = sympy.And(
            *(sum((i + j + 1) * v[j] ** 5 * v[(i + j) % 5] + v[j] for j in range(5)) > i for i in range(4))
        )
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
        with self.assertRaises(KeyboardInterrupt):
            exists(v[3:], hard & (sum(x**2 for x in v) < 9))


if __name__ == "__main__":
    unittest.main()
