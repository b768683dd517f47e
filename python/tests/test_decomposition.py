"""Decompositions, their cells and their components."""

import gc
import json
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from problems import DISC

import eccad

PAPER = "x - y + z^2 = 0 and z^2 - u^2 + v^2 = 1 and x + y + z^2 = 0 and z^2 + u^2 - v^2 = 1 and x^2 >= 1 and z >= 0"


@pytest.fixture(scope="module")
def disc():
    return eccad.decompose(DISC, order=["x", "y"], method="sign")


def test_summary_figures(disc):
    assert (disc.variables, disc.method, disc.counts, disc.solution_dimension) == (("x", "y"), "sign", (5, 13), 2)
    assert disc.statistics["cells"] == 18
    assert repr(disc) == "<Decomposition in ('x', 'y'): 13 cells, 5 true>"
    assert str(disc.true_cells()[0]) in disc.summary()
    assert "discriminant" in disc.summary(factors=True)


def test_cells_agree_with_json(disc):
    records = json.loads(disc.to_json())["cells"]
    expected = [(tuple(record["index"]), record["dimension"], record["truth"]) for record in records]
    assert [(cell.index, cell.dimension, cell.truth) for cell in disc.cells()] == expected
    assert len(json.loads(disc.to_json(only_true=True))["cells"]) == len(disc.true_cells())


def test_cells_are_a_sequence(disc):
    cells = disc.cells()
    assert list(cells[::-2]) == list(cells)[::-2]
    assert cells[-1] == disc.cell((5, 1)) and cells.index(cells[4]) == 4 and len(set(cells)) == 13
    with pytest.raises(IndexError, match="no cell 13 among 13"):
        cells[13]


def test_the_tree(disc):
    root = disc.cell(())
    assert root.parent is None and root.truth is None
    assert list(root.children) == list(disc.cells(1))
    assert [child for cell in disc.cells(1) for child in cell.children] == list(disc.cells())
    assert disc.cell((3, 2)).parent == disc.locate({"x": 0})


def test_reading_a_cell(disc):
    arc = disc.cell((3, 4))
    circle = eccad.Bound("y^2 + x^2 - 1", 2)
    assert arc.bounds()["y"] == (circle, circle)
    assert disc.cell((1, 1)).bounds() == {"x": (None, ("x + 1", 1)), "y": (None, None)}
    assert arc.sample() == {"x": "0", "y": "1"} and arc.sample(exact=False) == {"x": 0.0, "y": 1.0}
    assert arc.to_solved_form() == "-1 < x < 1 and y = sqrt(1 - x^2)"
    assert (arc.sign("x^2 + y^2 - 1"), arc.sample_sign("x - y")) == (0, -1)
    with pytest.raises(eccad.InputError):
        arc.sign("x - y")


def test_sample_intervals():
    low, high = eccad.decompose("x^2 = 2 and x > 0").true_cells()[0].sample_intervals(200)["x"]
    assert low**2 < 2 < high**2 and high - low == Fraction(1, 2**200)


def test_a_cell_outlives_its_decomposition():
    cells = eccad.decompose("x^2 = 2").true_cells()
    gc.collect()
    assert [str(cell) for cell in cells] == ["x = -sqrt(2)", "x = sqrt(2)"]


def test_orders():
    assert eccad.decompose("x + y + z > 0", order=["z", ["x", "y"]]).variables[0] == "z"
    assert eccad.decompose("x > 0", order=["y", "x"]).variables == ("y", "x")
    assert eccad.decompose("[] (y,x) 2 [x > y].").variables == ("y", "x")
    assert set(eccad.decompose("[] (y,x) 2 [x > y].", order="auto").variables) == {"x", "y"}


def test_constraints_and_methods():
    order = list("vuxyz")
    assert eccad.decompose(PAPER, order=order, method="ec").counts[-1] == 53
    chosen = dict(reversed(eccad.find_constraints(PAPER, order=order)))
    cad = eccad.decompose(PAPER, order=order, method="ec", constraints=chosen.values())
    assert dict(cad.constraints()) == chosen
    assert eccad.decompose(PAPER, order=order, method="ec", lift_false_cells=True).counts[-1] > 53


def test_a_constraint_is_checked_unless_it_is_assumed():
    with pytest.raises(eccad.InputError, match="constraint"):
        eccad.decompose(DISC, constraints=["x = y"])
    assert eccad.decompose(DISC, constraints=["x = y"], assume_constraints=True).solution_dimension == 1


def test_polynomials_and_their_factors():
    cad = eccad.decompose_polynomials(["y - x", "y + x"], order=["x", "y"])
    assert len(cad.true_cells()) == len(cad.cells()) == 13
    (factor,) = cad.factors()["x"]
    assert (factor.polynomial, factor.origin, set(factor.parents)) == ("x", "resultant", {"y - x", "y + x"})


def test_components():
    found = eccad.components("y^2 = x^3 - x", order=["x", "y"])
    oval, branch = found
    assert (oval.dimension, oval.is_bounded(), branch.is_bounded()) == (1, True, False)
    assert found.locate({"x": 2, "y": "sqrt(6)"}) == branch == found[-1]
    assert found.locate({"x": 2, "y": 0}) is None
    assert [*oval.cells(), *branch.cells()] == list(found.decomposition.true_cells())
    assert eccad.evaluate(oval.to_solved_form(), oval.representative.sample())
    assert len(json.loads(found.to_json())["components"]) == 2 and "Components: 2" in found.summary()


def test_adjacency(disc):
    graph, inside, left, right = disc.adjacency(), disc.cell((3, 3)), disc.cell((2, 2)), disc.cell((4, 2))
    assert set(graph.faces(inside)) == set(disc.true_cells()) - {inside}
    assert inside in graph.cofaces(left)
    assert graph.chain(left, right)[::2] == [left, right]
    assert graph.chain(left, disc.cell((1, 1))) is None
    with pytest.raises(eccad.InputError, match="another decomposition"):
        graph.faces(eccad.decompose(DISC).true_cells()[0])


def test_a_long_chain():
    cad = eccad.decompose_polynomials([f"x - {n}" for n in range(200)])
    assert cad.adjacency().chain(cad.cells()[0], cad.cells()[-1]) == list(cad.cells())


def test_topology():
    cad = eccad.decompose("0 < x <= 1")
    assert (cad.closure(), cad.interior(), cad.boundary()) == ("0 <= x <= 1", "0 < x < 1", "x = 0 or x = 1")


def test_pictures(disc):
    for picture in (disc._repr_svg_(), disc.components()._repr_svg_(), disc.plot((-2, 2, -3, 3))._repr_svg_()):
        assert ElementTree.fromstring(picture).tag.endswith("svg")
    assert disc.plot((-2, 2, -3, 3)) != disc.plot()
    assert eccad.decompose("x + y + z > 0")._repr_svg_() is None
    assert eccad.decompose("x + y + z > 0")._repr_mimebundle_(include=None, exclude=None) == {}
    assert disc._repr_mimebundle_() == {"image/svg+xml": disc.plot()}
    assert repr(disc.plot()) == f"<Svg: {len(disc.plot())} characters>"


def assert_shown_as_text(value):
    assert value._repr_svg_() is None
    (kind, text), *others = value._repr_mimebundle_().items()
    assert (kind, others) == ("text/plain", []) and text.startswith(repr(value)) and ".plot()" in text


def test_a_large_picture_is_drawn_only_when_asked_for(monkeypatch):
    monkeypatch.setattr("eccad._picture._SECONDS_FOR_A_PREVIEW", None)
    lines = eccad.decompose_polynomials([f"y - {n} x - {n**3}" for n in range(24)], order=["x", "y"])
    for value in (lines, lines.components()):
        assert_shown_as_text(value)
        assert len(value.plot()._repr_svg_()) > 10**6


def test_a_slow_picture_is_drawn_only_when_asked_for(monkeypatch):
    monkeypatch.setattr("eccad._picture._SECONDS_FOR_A_PREVIEW", 1e-12)
    assert_shown_as_text(eccad.decompose(DISC))
