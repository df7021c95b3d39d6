"""Time limits. The work runs in the caller's own thread, so Ctrl+C reaches it and leaves nothing
running, and an alarm raises an exception in it when its time is up.

What no exception can reach, such as one long call into a C library, is ended by `workers`.
"""

import ctypes
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from types import CodeType, FrameType
from typing import Any, TypeVar

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])
Clock = Callable[[], float]

# The work may swallow a stop, in a bare `except` or a destructor, so the alarm rings again.
_REPEAT_SECONDS = 0.05
# For what must not be stopped halfway, such as an import: the module may never load again.
_SECONDS_TO_FINISH = 5.0
# On a busy machine, one second of the processor's may take this many of the wall.
_MOST_CROWDED = 30
# What the work may have changed for a moment when it is stopped: module, object and attribute.
_SETTINGS = (
    ("mpmath", "mp", "prec"),
    ("mpmath", "iv", "prec"),
    ("flint", "ctx", "prec"),
    ("sympy.core.parameters", "global_parameters", "evaluate"),
)

_undisturbed: set[CodeType] = set()
announce: Callable[[float], object] | None = None
"""Hears the seconds of each outermost limit as it starts, and infinity as it ends."""


class OutOfTime(Exception):
    """The work was stopped at its time limit."""


class _Stop(BaseException):
    """Raised inside the work; not an Exception, so that SymPy's handlers let it through."""


def within(seconds: float, work: Callable[[], T], clock: Clock | None = None) -> T:
    """Return `work()`, or stop it after `seconds` and raise `OutOfTime`. Limits may be nested.

    The seconds are those of the wall, unless a slower `clock` is given, such as the processor's.
    """
    if seconds <= 0:
        raise OutOfTime("no time was left")
    alarm = _thread.alarm or _new_alarm()
    clock = clock or time.monotonic
    enclosing, limit = alarm.limits, _Limit(clock() + seconds, clock)
    settings = _settings()
    try:
        try:
            alarm.watch((*enclosing, limit))
            result = work()
        finally:
            alarm.watch(enclosing)
    except BaseException as error:
        alarm.watch(enclosing)  # the exception may have landed in the line above
        if not isinstance(error, Exception):
            for holder, name, value in settings:
                setattr(holder, name, value)
        if not (_has_rung(*enclosing, limit) and isinstance(error, Exception | _Stop)):
            raise
    # Work that swallowed its stop may have gone wrong from there on, so it counts as stopped.
    if _has_rung(*enclosing):
        raise _Stop
    if limit.has_rung:
        raise OutOfTime(f"stopped after {seconds:g} s")
    return result


def undisturbed(function: F) -> F:
    """Marks a short function that a limit lets finish, such as one that cleans up."""
    _undisturbed.add(function.__code__)
    return function


@dataclass
class _Limit:
    deadline: float
    clock: Clock
    has_rung: bool = False

    @property
    def left(self) -> float:
        return self.deadline - self.clock()

    @property
    def most_left_on_the_wall(self) -> float:
        return self.left * (1 if self.clock is time.monotonic else _MOST_CROWDED)


def _has_rung(*limits: _Limit) -> bool:
    return any(limit.has_rung for limit in limits)


def _settings() -> list[tuple[Any, str, Any]]:
    holders = ((getattr(sys.modules.get(m), holder, None), name) for m, holder, name in _SETTINGS)
    return [(holder, name, getattr(holder, name)) for holder, name in holders if holder is not None]


class _Alarm:
    """Keeps the limits of one thread, the outermost first."""

    limits: tuple[_Limit, ...] = ()

    def watch(self, limits: tuple[_Limit, ...]) -> None:
        if announce and not (limits and self.limits):
            announce(limits[0].most_left_on_the_wall if limits else math.inf)
        self._set(limits)
        _thread.alarm = self if limits else None

    def _set(self, limits: tuple[_Limit, ...]) -> None:
        raise NotImplementedError

    def _seconds_left(self) -> float:
        """At most a day, since timers refuse infinity."""
        return min([86_400, *(limit.left for limit in self.limits)])

    def _rings(self, frame: FrameType | None) -> bool:
        """Whether to stop the work, which stands at `frame`."""
        if frame is None or frame.f_globals is globals():
            return False
        grace = _SECONDS_TO_FINISH if _must_finish(frame) else 0
        passed = [limit for limit in self.limits if limit.left <= -grace]
        for limit in passed:
            limit.has_rung = True
            _silence_lost_stops()
        return bool(passed)


class _SignalAlarm(_Alarm):
    """Python heeds a signal even in the midst of one big multiplication, or of a sleep."""

    def __init__(self, timer: int, number: int) -> None:
        self._timer, self._number, self._handler = timer, number, signal.getsignal(number)

    def _set(self, limits: tuple[_Limit, ...]) -> None:
        if limits and not self.limits:
            signal.signal(self._number, self._handle)
        self.limits = limits
        if limits:
            signal.setitimer(self._timer, max(self._seconds_left(), 1e-4), _REPEAT_SECONDS)
        else:
            signal.setitimer(self._timer, 0)
            signal.signal(self._number, self._handler)

    def _handle(self, number: int, frame: FrameType | None) -> None:
        if self._rings(frame):
            raise _Stop


class _ThreadAlarm(_Alarm):
    """Where there are no signals: on Windows, and in any thread but the main one."""

    def __init__(self) -> None:
        self._watched = threading.get_ident()
        self._lock, self._changed = threading.Lock(), threading.Event()

    def _set(self, limits: tuple[_Limit, ...]) -> None:
        with self._lock:
            is_first, self.limits = limits and not self.limits, limits
        if is_first:
            threading.Thread(target=self._keep_watch, name="chainsym limit", daemon=True).start()
        elif not limits:
            self._changed.set()

    def _keep_watch(self) -> None:
        while not self._changed.wait(_REPEAT_SECONDS):
            with self._lock:
                if self._seconds_left() <= 0 and self._rings(
                    sys._current_frames().get(self._watched)
                ):
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self._watched), ctypes.py_object(_Stop)
                    )


class _OfThisThread(threading.local):
    alarm: _Alarm | None = None


_thread = _OfThisThread()
if hasattr(os, "register_at_fork"):  # a child inherits neither timers nor threads
    os.register_at_fork(after_in_child=lambda: setattr(_thread, "alarm", None))


def _new_alarm() -> _Alarm:
    if hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread():
        # The program may use the clock's timer itself. That of processor time will do then.
        timers = (signal.ITIMER_REAL, signal.SIGALRM), (signal.ITIMER_VIRTUAL, signal.SIGVTALRM)
        for timer, number in timers:
            if signal.getitimer(timer) == (0, 0) and signal.getsignal(number) is not None:
                return _SignalAlarm(timer, number)
    return _ThreadAlarm()


def _must_finish(frame: FrameType | None) -> bool:
    """Whether the innermost limit's work is in an import, or in an `undisturbed` function."""
    while frame and frame.f_code is not within.__code__:
        if frame.f_code in _undisturbed or frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False


def _silence_lost_stops() -> None:
    """A stop that lands in a callback of the garbage collector is lost, and would be printed."""
    report = sys.unraisablehook

    def unless_a_stop(lost: Any) -> None:
        if lost.exc_type is not _Stop:
            report(lost)

    if getattr(report, "__module__", None) != __name__:
        sys.unraisablehook = unless_a_stop
