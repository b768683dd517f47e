"""Limits, callbacks, signals and threads."""

import os
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from problems import DISC, ENDLESS, MILLIONS_OF_CELLS

import eccad

# A call that should have been stopped then fails, instead of hanging.
PATIENCE = 60


@pytest.mark.parametrize(
    ("limit", "error"),
    [
        ({"time_limit": 0.05}, eccad.TimeLimitError),
        ({"time_limit": 1e-12}, eccad.TimeLimitError),
        ({"memory_limit": 1e6}, eccad.MemoryLimitError),
        ({"cell_limit": 100}, eccad.CellLimitError),
        ({"work_limit": 10**6}, eccad.WorkLimitError),
    ],
)
def test_each_limit_has_its_error(limit, error):
    with pytest.raises(error) as caught:
        eccad.decompose(MILLIONS_OF_CELLS, method="sign", **limit)
    assert isinstance(caught.value, eccad.LimitError)


def test_the_message_has_the_time_limit_that_was_given():
    with pytest.raises(eccad.TimeLimitError, match=r"of 0\.05 s"):
        eccad.decompose(ENDLESS, time_limit=0.05)


def test_generous_limits_change_nothing():
    limits = {"time_limit": float("inf"), "memory_limit": 10**30, "cell_limit": None, "threads": 0}
    assert eccad.reduce(DISC, **limits) == eccad.reduce(DISC)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c(threads):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        # The timer can run only if the GIL is released.
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        with pytest.raises(KeyboardInterrupt) as caught:
            eccad.decompose(ENDLESS, threads=threads, time_limit=PATIENCE)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert not isinstance(caught.value.__context__, eccad.Error)
    assert eccad.solve("x = 1") == {"x": "1"}


def test_progress_is_reported_and_what_it_raises_ends_the_call():
    reports = []

    def watch(progress):
        reports.append(progress)
        assert eccad.is_satisfiable("x > 0")
        if progress.cells > 1000:
            raise LookupError("enough")

    with pytest.raises(LookupError, match="enough"):
        eccad.decompose(MILLIONS_OF_CELLS, method="sign", progress=watch, time_limit=PATIENCE)
    assert (reports[0].phase, reports[-1].phase) == ("preparing", "lifting")
    assert [report.seconds for report in reports] == sorted(report.seconds for report in reports)


def test_an_event_cancels_a_call_on_another_thread():
    started, cancel = threading.Event(), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(
            eccad.decompose, ENDLESS, cancel=cancel, progress=lambda _: started.set(), time_limit=PATIENCE
        )
        assert started.wait(PATIENCE)
        cancel.set()
        assert type(run.exception()) is eccad.CancelledError


def test_threads_share_a_decomposition():
    cells = eccad.decompose("x^2 + y^2 + z^2 < 4 and x y z > 1").cells()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(eccad.Cell.sample, cells)) == [cell.sample() for cell in cells]


def test_python_exits_quietly_while_a_daemon_thread_works():
    program = f"""
import threading, eccad
started = threading.Event()
limits = {{"progress": lambda progress: progress.seconds > 0.05 and started.set()}}
threading.Thread(target=eccad.decompose, args=[{ENDLESS!r}], kwargs=limits, daemon=True).start()
started.wait()
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=PATIENCE)
    assert (run.returncode, run.stderr) == (0, "")


def test_a_warning_can_be_an_error():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(eccad.InputWarning):
            eccad.decompose(f"|a b| > 0 and {ENDLESS}", time_limit=PATIENCE)
        assert eccad.is_satisfiable("x > 0")
