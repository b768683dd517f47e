"""Saving, pickling and parts."""

import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import pytest
from problems import DISC
from sympy import Dummy, Eq, Symbol, symbols

import eccad
from eccad._call import Call
from eccad._posing import pose

x, y = symbols("x y")
CURVES = "x^2 + y^2 < 4 and x y > 1 or y^3 - x y = x^2 - 1"


def copied(value):
    return pickle.loads(pickle.dumps(value))


def test_save_and_load(tmp_path):
    cad, path = eccad.decompose(x**2 + y**2 < 1), tmp_path / "disc"
    cad.save(path)
    assert eccad.load(path).to_json() == cad.to_json()
    assert eccad.load(str(path), symbols=[y, x]).to_formula() == cad.to_formula()
    with pytest.raises(eccad.InputError, match="one symbol named 'y'"):
        eccad.load(path, symbols=[x])


def test_files_that_fail(tmp_path):
    with pytest.raises(FileNotFoundError, match="missing"):
        eccad.load(tmp_path / "missing")
    with pytest.raises(FileNotFoundError):
        eccad.decompose(DISC).save(tmp_path / "missing" / "disc")
    (tmp_path / "text").write_text(DISC)
    with pytest.raises(eccad.InputError):
        eccad.load(tmp_path / "text")


def test_a_pickle_keeps_its_symbols():
    r, dummy = Symbol("x", positive=True), Dummy("x")
    cad = eccad.decompose(x + r + dummy < 1, order=[x, r, dummy])
    again = copied(cad)
    assert again.variables == (x, r, dummy)
    assert again.true_cells()[0].sample() == cad.true_cells()[0].sample()


def test_what_comes_from_a_decomposition_pickles():
    cad = eccad.decompose("y^2 = x^3 - x")
    again, cells, component, graph = copied((cad, cad.true_cells()[1:], cad.components()[1], cad.adjacency()))
    assert list(cells) == list(again.true_cells()[1:])
    assert copied(cad.true_cells()[2]).index == cad.true_cells()[2].index
    assert component.representative in again.true_cells()
    assert graph.chain(cells[0], cells[0]) == [cells[0]]


def test_results_and_questions_pickle():
    question = eccad.exists(x, Eq(x**2, y), count="infinite")
    for value in (eccad.maximize(x, x**3 <= 2), eccad.solve("x^2 = 2"), question, eccad.reduce(y**3 + y < x)):
        assert copied(value) == value
    assert copied(eccad.solve("true"))


def test_a_posed_question_needs_no_sympy():
    formula = x**2 + y**2 < Symbol("r", positive=True)
    question, _ = pose(Call({}), formula, order=[[x, y], "r"], constraints=[Eq(x, y)])
    assert copied(question) == question and b"sympy" not in pickle.dumps(question)


def test_a_worker_returns_results_and_raises_errors():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(eccad.decompose, DISC).result().counts == eccad.decompose(DISC).counts
        fault = pool.submit(eccad.solve, "x >\n  )").exception()
        limit = pool.submit(eccad.decompose, DISC, cell_limit=2).exception()
    assert (type(fault), fault.line, fault.column) == (eccad.InputError, 2, 3)
    assert type(limit) is eccad.CellLimitError


def test_parts_join():
    whole = eccad.decompose(CURVES)
    pending, parts = [(None, Fraction(1, 3)), ("1/3", None)], []
    while pending:
        part = copied(eccad.decompose_part(CURVES, *pending.pop(), allowance=1))
        pending += part.rest
        parts.append(part)
    joined = eccad.join(parts)
    assert len(parts) > 2 and any(part.interval.high == Fraction(1, 3) for part in parts)
    assert (joined.interval, joined.rest) == (None, [])
    assert not eccad.is_satisfiable(f"not (({joined.to_formula()}) iff ({whole.to_formula()}))")
    with pytest.raises(eccad.InputError):
        eccad.join(parts[1:])


def test_parts_must_share_their_symbols():
    other = Symbol("x", real=True)
    assert eccad.join([eccad.decompose_part(x > 1, high=0), eccad.decompose_part(x > 1, low=0)]).variables == (x,)
    with pytest.raises(eccad.InputError, match="different symbols"):
        eccad.join([eccad.decompose_part(x > 1, high=0), eccad.decompose_part(other > 1, low=0)])
