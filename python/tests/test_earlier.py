"""What version 0.2.0 wrote still loads. The files in `earlier` must never be made again."""

import pickle
import shutil
from pathlib import Path

from sympy import CRootOf, Eq, Max, Rational, Symbol, symbols

import eccad

EARLIER = Path(__file__).with_name("earlier")
x, y, named_max = symbols("x y max")
r = Symbol("r", positive=True)


class Unused:
    def submit(self, *arguments):
        raise AssertionError("a part was made again")


def indices(cells):
    return [cell.index for cell in cells]


def test_pickles_of_text():
    old = pickle.loads((EARLIER / "text.pickle").read_bytes())
    cad = old["cad"]
    assert cad.variables == ("x", "y") and cad.locate({"x": 2, "y": "sqrt(6)"}).truth
    assert old["cell"] == cad.cell((3, 2)) and list(old["children"]) == list(cad.cell((3,)).children)
    assert list(old["cells"]) == list(cad.cells()[1:4]) and list(old["true_cells"]) == list(cad.true_cells())
    assert [component.is_bounded() for component in old["components"]] == [True, False]
    assert old["component"] == old["components"][1]
    assert indices(old["component_cells"]) == [(2, 2), (3, 2), (3, 4), (4, 2)]
    assert indices(old["adjacency"].faces(old["cell"])) == [(2, 2), (4, 2)]
    assert old["part"].interval == (0, 2)
    assert (type(old["error"]), old["error"].line, old["error"].column) == (eccad.InputError, 2, 3)
    kinds = [eccad.Point, eccad.Optimum, eccad.Bound, eccad.Factor, eccad.Interval, eccad.Progress, eccad.Svg]
    assert [type(value) for value in old["values"]] == kinds
    assert old["values"][:2] == [{"x": "2"}, eccad.Optimum("attained", "2", {"x": "2"})]


def test_pickles_of_sympy():
    old = pickle.loads((EARLIER / "sympy.pickle").read_bytes())
    assert old["cad"].variables == (r, named_max)
    assert old["cad"].locate({r: Rational(1, 2), named_max: 0}).sample_sign(named_max + r - 1) == -1
    root = CRootOf(x**3 - 2, 0)
    assert old["values"] == [
        eccad.exists(x, Eq(x**2, y), count="infinite"),
        eccad.forall(x, x**2 > y),
        eccad.root(y**3 + y - x, y, 1),
        eccad.Optimum("attained", root, {x: root}),
    ]


def test_a_file_that_renamed_a_symbol():
    assert eccad.load(EARLIER / "max.cad", symbols=[named_max, r]).variables == (r, named_max)


def test_a_checkpoint(tmp_path):
    keywords = {"checkpoint": shutil.copytree(EARLIER / "parts", tmp_path / "parts"), "executor": Unused()}
    disc = eccad.decompose("x^2 + y^2 < 1", allowance=1, **keywords)
    assert [disc.locate({"x": value, "y": 0}).truth for value in (-1, 0, 0.9, 1)] == [False, True, True, False]
    box = eccad.decompose(Max(x, abs(r)) < 0.5, **keywords)
    assert [box.locate({x: value, r: 0.25}).truth for value in (0, 1)] == [True, False]
