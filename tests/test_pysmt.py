"""Drives the command from pySMT, which waits for each reply: `python tests/test_pysmt.py PATH_TO_ECCAD`."""

import faulthandler
import sys
import unittest
from fractions import Fraction

from pysmt.exceptions import SolverReturnedUnknownResultError, UnknownSolverAnswerError
from pysmt.logics import NRA
from pysmt.shortcuts import GT, LT, And, Equals, Exists, ForAll, Iff, Int, Not, Real, Solver, Symbol, get_env
from pysmt.typing import INT, REAL

x, y = Symbol("x", REAL), Symbol("y", REAL)


def solver(name="eccad"):
    return Solver(name=name, logic=NRA)


class Driving(unittest.TestCase):
    def test_sat_then_unsat(self):
        with solver() as eccad:
            eccad.add_assertion(LT(x * x + y * y, Real(1)))
            self.assertTrue(eccad.solve())
            eccad.add_assertion(GT(x * y, Real(1)))
            self.assertFalse(eccad.solve())

    def test_a_model_satisfies_the_formula(self):
        flag, spaced = Symbol("flag"), Symbol("a b", REAL)
        formula = And(Equals(x * x * 4, Real(9)), x < 0, x * y > 5, Equals(spaced, x + y), Iff(flag, y < 0))
        with solver() as eccad:
            eccad.add_assertion(formula)
            self.assertTrue(eccad.solve())
            model = eccad.get_model()
        self.assertEqual(model.get_py_value(x), Fraction(-3, 2))
        self.assertTrue(model.get_py_value(formula))

    def test_pop_takes_back_assertions_and_declarations(self):
        with solver() as eccad:
            eccad.add_assertion(x > 0)
            for product, expected in [(-1, False), (1, True), (-2, False)]:
                eccad.push()
                eccad.add_assertion(Equals(x * y * y, Real(product)))
                self.assertEqual(eccad.solve(), expected)
                eccad.pop()
            self.assertTrue(eccad.solve())

    def test_quantifiers(self):
        with solver() as eccad:
            self.assertTrue(eccad.is_valid(ForAll([x], Exists([y], Equals(y * y * y, x)))))
            self.assertTrue(eccad.is_sat(Not(ForAll([x], Exists([y], Equals(y * y, x))))))

    def test_a_fault_is_an_answer_and_the_solver_goes_on(self):
        with solver() as eccad:
            with self.assertRaisesRegex(UnknownSolverAnswerError, "`Int` is not supported"):
                eccad.add_assertion(GT(Symbol("n", INT), Int(0)))
            self.assertFalse(eccad.is_sat(x * x < 0))

    def test_a_limit_is_unknown(self):
        with solver("limited") as eccad, self.assertRaises(SolverReturnedUnknownResultError):
            eccad.is_sat(ForAll([x], Exists([y], Equals(x * x * y * y * y + y * y, x * y + 1))))


if __name__ == "__main__":
    command = [sys.argv.pop(1), "solve", "-"]
    get_env().enable_infix_notation = True
    get_env().factory.add_generic_solver("eccad", command, [NRA])
    get_env().factory.add_generic_solver("limited", [*command, "--max-cells", "1"], [NRA])
    # A missing reply would otherwise hang for ever.
    faulthandler.dump_traceback_later(120, exit=True)
    # pySMT never waits for the processes that it ends.
    unittest.main(warnings="ignore")
