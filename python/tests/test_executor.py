"""Decompositions and eliminations on executors, and with checkpoints."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from types import SimpleNamespace

import pytest
import sympy
from problems import ENDLESS

import eccad

SOLID = "x^2 + y^2 + z^2 < 4 and x y z > 1 and z < x + y"
# Small enough to give dozens of parts.
TINY = 100


class Counting:
    """Runs each part at once."""

    def __init__(self):
        self.count = 0

    def submit(self, function, *arguments):
        self.count += 1
        future = Future()
        future.set_result(function(*arguments))
        return future


def in_parts(executor, **keywords):
    return pickle.dumps(eccad.decompose(SOLID, executor=executor, allowance=TINY, **keywords))


def are_equivalent(first, second, assume="true"):
    return not eccad.is_satisfiable(f"not (({first}) iff ({second})) and ({assume})")


@pytest.mark.parametrize("method", ["auto", "sign"])
def test_the_result_does_not_depend_on_the_workers(method):
    counting = Counting()
    expected = in_parts(counting, method=method)
    assert counting.count > 5
    assert are_equivalent(pickle.loads(expected).to_formula(), SOLID)
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(2, get_context("spawn")) as processes:
        assert in_parts(threads, method=method) == in_parts(processes, method=method) == expected


def test_eliminations_keep_symbols_and_assumptions():
    (x, y, z), r, counting = sympy.symbols("x y z"), sympy.Symbol("r", positive=True), Counting()
    formula = eccad.exists(z, (r**2 + y**2 + z**2 < 4) & (r * y * z > 1))
    answer = eccad.eliminate(formula, executor=counting, allowance=TINY)
    assert counting.count > 1 and answer.free_symbols == {r, y}
    assert are_equivalent(eccad.to_text(answer), eccad.to_text(eccad.eliminate(formula)), "r > 0")
    assert eccad.decompose(x * r > 1, executor=counting, order=[r, x]).variables == (r, x)


def test_easy_eliminations_and_sentences_stay_here():
    counting = Counting()
    assert eccad.eliminate("exists x: a x = b", assume="a > 0", executor=counting) == "true"
    assert eccad.eliminate("exists x: x^2 = 2", executor=counting, allowance=1) == "true"
    assert len(eccad.decompose("forall x: x^2 < 2", executor=counting).true_cells()) == 0
    assert counting.count == 0


def test_errors_limits_and_progress():
    with pytest.raises(TypeError, match="executor"):
        eccad.decompose(SOLID, executor=4)
    with pytest.raises(eccad.InputError, match="column 4"):
        eccad.decompose("x >", executor=Counting())
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        with pytest.raises(eccad.NotWellOrientedError):
            eccad.decompose("a d + b = 0 and d^2 + c^2 < 1", order=list("abcd"), method="ec", executor=pool)
        with pytest.raises(eccad.WorkLimitError):
            eccad.eliminate(ENDLESS, executor=pool, work_limit=10**6)
        with pytest.raises(eccad.TimeLimitError):
            eccad.decompose(ENDLESS, executor=pool, time_limit=0.2)
    cancel = threading.Event()
    # Leaving the pool waits for its part, which therefore must have been stopped.
    with ThreadPoolExecutor(1) as pool, pytest.raises(eccad.CancelledError, match="^cancelled$"):
        eccad.decompose(ENDLESS, executor=pool, cancel=cancel, progress=lambda at: at.seconds > 0.1 and cancel.set())


def test_a_warning_comes_once():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        eccad.decompose("|a b|^2 + y^2 < 1", executor=Counting(), allowance=1)
    assert len(caught) == 1


KILLED_RUN = """
import os, signal, sys, eccad
from concurrent.futures import Future

class Doomed:
    def submit(self, function, *arguments):
        if len(os.listdir(sys.argv[2])) >= 4:
            os.kill(os.getpid(), signal.SIGKILL)
        future = Future()
        future.set_result(function(*arguments))
        return future

eccad.decompose(sys.argv[1], executor=Doomed(), checkpoint=sys.argv[2], allowance=int(sys.argv[3]))
"""


def test_a_killed_run_goes_on_from_its_checkpoint(tmp_path):
    folder, whole, resumed, idle, mending = tmp_path / "parts", Counting(), Counting(), Counting(), Counting()
    expected = in_parts(whole)
    assert subprocess.run([sys.executable, "-c", KILLED_RUN, SOLID, folder, str(TINY)]).returncode == -signal.SIGKILL
    kept = len(os.listdir(folder))
    assert in_parts(resumed, checkpoint=folder) == in_parts(idle, checkpoint=folder) == expected
    assert kept >= 4 and (resumed.count, idle.count) == (whole.count - kept, 0)

    next(folder.iterdir()).write_bytes(b"\x89eccad")
    with pytest.warns(eccad.InputWarning, match="cut short") as caught:
        assert in_parts(mending, checkpoint=folder) == expected
    assert mending.count == 1 and caught[0].filename == __file__
    first, second = sorted(folder.iterdir())[:2]
    second.write_bytes(first.read_bytes())
    with pytest.warns(eccad.InputWarning, match="another interval"):
        assert in_parts(Counting(), checkpoint=folder) == expected
    # Other questions may share the folder, and need no executor.
    assert eccad.decompose(SOLID, method="sign", checkpoint=folder).method == "sign"
    assert eccad.decompose("x > 0", checkpoint=folder, threads=2).counts == (3,)


def test_checkpoints_keep_their_names(tmp_path):
    eccad.decompose("x > 0", checkpoint=tmp_path)
    assert os.listdir(tmp_path) == ["bfe26cca066f5d716e00b6ce-6d9695b0f6f0de8c737c15a1.cad"]


@contextmanager
def dask_client(workers):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=workers, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_a_dask_cluster_outlives_a_worker(tmp_path):
    with dask_client(2) as client:
        workers = set(client.run(os.getpid).values())
        victims = [min(workers)]

        def kill_a_worker(progress):
            if victims and len(os.listdir(tmp_path)) >= 3:
                os.kill(victims.pop(), signal.SIGKILL)

        slower = {"method": "sign", "assume": "x^3 + y z^2 > y^2 - 3"}
        assert in_parts(client, checkpoint=tmp_path, progress=kill_a_worker, **slower) == in_parts(Counting(), **slower)
        assert not victims


def test_limits_on_dask_log_no_traceback(capfd, caplog):
    with dask_client(1) as client:
        with pytest.raises(eccad.TimeLimitError):
            eccad.decompose(ENDLESS, executor=client, time_limit=0.5)
        with pytest.raises(eccad.WorkLimitError):
            eccad.decompose(ENDLESS, executor=client, work_limit=10**6)
    log = capfd.readouterr().err + caplog.text
    assert "Traceback" not in log and "LimitError" not in log


def assert_closing_ends_the_call(executor, close, folder):
    def close_in_mid_run():
        if len(os.listdir(folder)) >= 2:
            close()
        return False

    # Unlike progress, an event is looked at after every part.
    with pytest.raises(eccad.ExecutorError, match="executor|client"):
        in_parts(executor, checkpoint=folder, cancel=SimpleNamespace(is_set=close_in_mid_run), time_limit=60)
    with pytest.raises(eccad.ExecutorError, match="takes no more parts"):
        eccad.eliminate(SOLID, executor=executor, allowance=1)


@pytest.mark.parametrize("cancel_futures", [False, True])
@pytest.mark.parametrize("make", [ThreadPoolExecutor, partial(ProcessPoolExecutor, mp_context=get_context("spawn"))])
def test_closing_a_pool(make, cancel_futures, tmp_path):
    with make(1) as pool:
        assert_closing_ends_the_call(pool, partial(pool.shutdown, cancel_futures=cancel_futures), tmp_path)


@pytest.mark.parametrize("is_wrapped", [False, True])
def test_closing_a_dask_client(is_wrapped, tmp_path):
    with dask_client(1) as client:
        assert_closing_ends_the_call(client.get_executor() if is_wrapped else client, client.close, tmp_path)


class Failing:
    """Does something to each future in place of running its part."""

    def __init__(self, settle):
        self.settle = settle

    def submit(self, function, *arguments):
        future = Future()
        self.settle(future)
        return future


def test_a_part_that_is_cancelled_lost_or_never_settled():
    with pytest.raises(eccad.ExecutorError, match="cancelled a part"):
        in_parts(Failing(Future.cancel))
    with pytest.raises(eccad.ExecutorError, match="lost a part") as caught:
        in_parts(Failing(lambda future: future.set_exception(BrokenExecutor())))
    assert type(caught.value.__cause__) is BrokenExecutor
    closed = SimpleNamespace(status="closed", submit=None, get_executor=lambda pure: Failing(id))
    with pytest.raises(eccad.ExecutorError, match="client was closed"):
        in_parts(closed, time_limit=60)
