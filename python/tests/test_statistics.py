"""The record of passes and engines."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy
from problems import DISC, ENDLESS

import eccad

SHADOW = "exists y: x^2 + y^2 < 1"


def winners(statistics):
    return [step for step in statistics.steps if step.is_engine and step.successes]


def test_calls_add_up_until_the_record_is_cleared():
    statistics = eccad.Statistics()
    eccad.eliminate(SHADOW, statistics=statistics)
    [first] = winners(statistics)
    assert first.order == ("x", "y") and first.work > 0
    eccad.eliminate(SHADOW, statistics=statistics)
    [both] = winners(statistics)
    assert (both.runs, both.successes, both.work) == (2 * first.runs, 2, 2 * first.work)
    assert [both.name, str(both.runs), "2", str(both.work), "x,", "y"] in map(str.split, str(statistics).split("\n"))
    assert both.name in repr(statistics)
    statistics.clear()
    assert statistics.steps == []


def test_a_limit_leaves_the_record():
    statistics = eccad.Statistics()
    with pytest.raises(eccad.WorkLimitError):
        eccad.decompose(ENDLESS, work_limit=10**7, statistics=statistics)
    assert not winners(statistics)
    assert sum(step.work for step in statistics.steps) > 10**6


def test_scripts_and_threads_share_a_record():
    statistics = eccad.Statistics()
    script = "(declare-const x Real) (assert (= (* x x) 2)) (check-sat)"
    with ThreadPoolExecutor(2) as pool:
        assert set(pool.map(lambda _: eccad.run_script(script, statistics=statistics), range(4))) == {"sat\n"}
    assert sum(step.successes for step in winners(statistics)) == 4


def test_odd_symbols_keep_their_names_and_their_line():
    statistics, (u, v) = eccad.Statistics(), (sympy.Symbol("u, w"), sympy.Symbol("v\n"))
    eccad.decompose(u**2 + v**2 < 1, order=[v, u], statistics=statistics)
    assert winners(statistics)[0].order == ("v\n", "u, w")
    assert '"v\\n", "u, w"' in str(statistics)


def test_converting_a_number_is_no_step():
    cad, statistics = eccad.decompose(DISC), eccad.Statistics()
    assert cad.locate({"x": "sqrt(1/2)", "y": sympy.sqrt(2) / 2}, statistics=statistics).truth
    assert statistics.steps == []


def test_refusals(tmp_path):
    statistics = eccad.Statistics()
    with pytest.raises(TypeError, match="must be a Statistics"):
        eccad.solve(DISC, statistics=True)
    with ThreadPoolExecutor(1) as pool, pytest.raises(eccad.InputError, match="executor"):
        eccad.eliminate(SHADOW, executor=pool, statistics=statistics)
    with pytest.raises(eccad.InputError, match="checkpoint"):
        eccad.decompose(DISC, checkpoint=tmp_path / "parts", statistics=statistics)
    assert not (tmp_path / "parts").exists()


def test_steps_can_be_pickled_and_the_record_cannot():
    statistics = eccad.Statistics()
    eccad.eliminate(SHADOW, statistics=statistics)
    assert pickle.loads(pickle.dumps(statistics.steps)) == statistics.steps
    with pytest.raises(TypeError, match="steps"):
        pickle.dumps(statistics)
