"""Workers give the same results as a loop, and never outlast their call or their parent."""

import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest
import sympy as sp

from chainsym import pickling
from chainsym.declaring.symbols import Symbol
from chainsym.errors import InputError
from chainsym.numerics.time_limit import OutOfTime, within
from chainsym.numerics.workers import WorkerLost, in_workers, sharing


@pytest.fixture(params=["fork", "spawn"])
def _workers(request, monkeypatch):
    if request.param == "fork" and sys.platform != "linux":
        pytest.skip("workers are forked only on Linux")
    monkeypatch.setenv("CHAINSYM_WORKERS", "2")
    monkeypatch.setattr(sharing, "may_fork", lambda: request.param == "fork")
    monkeypatch.setattr(sharing, "_GRACE_SECONDS", 0.1)
    before = psutil.Process().children()
    yield
    assert psutil.Process().children() == before


in_both_ways = pytest.mark.usefixtures("_workers")


@in_both_ways
def test_results_keep_their_order_and_prints_arrive(capsys):
    offset = 100
    found = in_workers(lambda n: (print(end="."), n + offset, os.getpid())[1:], range(40))
    assert [value for value, _ in found] == list(range(100, 140))
    assert os.getpid() not in {process for _, process in found}
    assert capsys.readouterr().out == "." * 40


@in_both_ways
def test_an_error_is_raised_here_as_it_is():
    with pytest.raises(KeyError, match="3"):
        in_workers(lambda n: {0: 0, 1: 1, 2: 2}[n], range(4))


@in_both_ways
def test_what_cannot_be_pickled_is_done_here():
    lock = threading.Lock()
    assert in_workers(lambda n: lock, range(2)) == [lock, lock]


@in_both_ways
def test_a_stuck_or_crashed_worker_costs_only_its_piece():
    def work(n):
        if n == 1:
            within(0.05, lambda: sum(range(10**15)))  # a loop in C, which heeds no signal
        return os._exit(3) if n == 4 else n

    found = in_workers(work, range(6), if_lost=lambda n, lost: lost.out_of_time)
    assert found == [0, True, 2, 3, False, 5]
    with pytest.raises(WorkerLost, match="crashed"):
        in_workers(work, [4])


@in_both_ways
def test_a_worker_hears_what_the_others_found(monkeypatch):
    monkeypatch.setenv("CHAINSYM_WORKERS", "1")
    heard = {}
    found = in_workers(
        lambda n: dict(heard) if n else os._exit(1),
        range(2),
        share=heard.setdefault,
        if_lost=lambda n, lost: "lost",
    )
    assert found == ["lost", {0: "lost"}]


@in_both_ways
def test_an_enclosing_limit_ends_the_workers():
    for seconds in (0.001, 0.004, 0.02, 0.2):  # as they start, and as they work
        with pytest.raises(OutOfTime):
            within(seconds, lambda: in_workers(time.sleep, [3600, 3600]))


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.parametrize("end", ["SIGINT", "SIGKILL"])
def test_no_worker_outlives_a_script_without_a_main_guard(tmp_path, method, end):
    script = tmp_path / "script.py"
    script.write_text(f"""
import multiprocessing, os, signal, time
from chainsym.numerics.workers import in_workers
signal.signal(signal.SIGINT, signal.default_int_handler)
multiprocessing.set_start_method({method!r})
def work(n):
    print(f"{{os.getpid()}}\\n", end="")
    time.sleep(3600)
in_workers(work, range(2))
""")
    with subprocess.Popen(
        [sys.executable, "-u", script],
        env={**os.environ, "CHAINSYM_WORKERS": "2"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as parent:
        workers = [psutil.Process(int(parent.stdout.readline())) for _ in range(2)]
        parent.send_signal(getattr(signal, end))
        printed, errors = parent.communicate(timeout=60)  # waits for all who hold the pipes
    assert not printed
    assert errors.count(b"Traceback") == (end == "SIGINT")
    assert all(map(has_ended, workers))


def has_ended(process):
    for _ in range(500):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.02)
    return False


@pytest.mark.parametrize("dumps", [pickling.dumps, pickling.with_functions])
def test_an_expression_arrives_as_it_was_written(dumps):
    x, y = Symbol("x", "m", positive=True), Symbol("y", "m")
    with sp.evaluate(False):
        written = sp.Eq(sp.sqrt(x**2) + x + x, sp.sin(sp.pi) * (2 * (x + 1)))
    sent = [written, y(x).diff(x), sp.Piecewise((x, x < 1), (sp.Max(x, y), True))]
    assert pickling.loads(dumps(sent)) == sent


def test_a_bad_number_of_workers_is_named(monkeypatch):
    monkeypatch.setenv("CHAINSYM_WORKERS", "-1")
    with pytest.raises(InputError, match="CHAINSYM_WORKERS"):
        in_workers(abs, [1])
