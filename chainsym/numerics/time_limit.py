"""A time limit that works on every platform and in any thread, so without signals."""

import ctypes
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TypeVar

import mpmath

T = TypeVar("T")

_POLL_SECONDS = 0.05
_STOP_ATTEMPTS = 40


class OutOfTime(Exception):
    """The work was stopped at its time limit."""


class _Stop(BaseException):
    """Raised inside the work; not an Exception, so that SymPy's handlers let it through."""


def within(seconds: float, work: Callable[[], T]) -> T:
    """Return `work()`, or stop it after `seconds` and raise `OutOfTime`."""
    if seconds <= 0:
        raise OutOfTime("no time was left")
    result: Future[T] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except _Stop:
            return  # keeping its traceback would keep all the work's memory
        except BaseException as error:
            if not result.done():
                result.set_exception(error)

    deadline = time.monotonic() + seconds
    precision = mpmath.mp.prec
    worker = threading.Thread(target=run, name="chainsym-attempt", daemon=True)
    try:
        worker.start()
        # Short waits keep this thread open to Ctrl+C and to an enclosing limit.
        while worker.is_alive() and time.monotonic() < deadline:
            worker.join(_POLL_SECONDS)
        if result.done():
            return result.result()
        raise OutOfTime(f"stopped after {seconds:g} s")
    finally:
        if not result.done():
            with _quietly():
                _stop(worker, result)
            mpmath.mp.prec = precision  # the work may have been stopped while it had raised this


@contextmanager
def _quietly() -> Iterator[None]:
    """A stop that lands in a callback of the garbage collector is lost, and would be printed."""
    report = sys.unraisablehook
    sys.unraisablehook = lambda lost: None if lost.exc_type is _Stop else report(lost)
    try:
        yield
    finally:
        sys.unraisablehook = report


def _stop(worker: threading.Thread, result: Future[T]) -> None:
    for _ in range(_STOP_ATTEMPTS):
        if result.done() or worker.ident is None or not worker.is_alive():
            return
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(worker.ident), ctypes.py_object(_Stop)
        )
        worker.join(4 * _POLL_SECONDS)
