"""The one budget of a check. It counts the algorithms' own steps, alike on every machine.

Work runs under `bounded`, gives its stages parts of what is left by `with_share`, and calls `spend`
as it goes. SymPy's searches cannot be counted, so the clock stands guard behind the count. Whatever
stops a piece of work is noted as a `Trouble`.
"""

import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from functools import lru_cache, wraps
from typing import Any, NamedTuple, TypeVar, cast

from chainsym.errors import InputError
from chainsym.numerics.time_limit import OutOfTime, within

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

DEFAULT_SECONDS = 10.0
STEPS_A_SECOND = 100_000
"""A step is about one operation of interval arithmetic. An ordinary machine does twice as many."""
_AMPLE_SECONDS = 3
# However few its steps, work has time to import a module or to fill a cache.
_LEAST_SECONDS, _LEAST_SHARE_OF_TIME = 1.0, 0.5


class Cause(StrEnum):
    """The least grave first."""

    BUDGET = "budget"
    CLOCK = "clock"
    FAILURE = "failure"


class Trouble(NamedTuple):
    """Why something was not looked at to the end. It says nothing of the statement."""

    cause: Cause
    reason: str
    """As a clause."""

    def __str__(self) -> str:
        return self.reason


_SPENT = Trouble(Cause.BUDGET, "its budget of steps ran out")
_TIMED_OUT = Trouble(Cause.CLOCK, "the time ran out")


class Troubles(list[Trouble]):
    @property
    def gravest(self) -> Trouble | None:
        return max(self, key=lambda trouble: list(Cause).index(trouble.cause), default=None)


class _Allowance(NamedTuple):
    last_step: float
    deadline: float = math.inf
    clock: Callable[[], float] = time.process_time
    is_ample: bool = True


class _Meter(threading.local):
    steps = 0.0
    allowance = _Allowance(math.inf)
    listeners: tuple[Troubles, ...] = ()


class _Spent(BaseException):
    """Not an Exception, so that SymPy's handlers let it through."""


_meter = _Meter()


def spend(steps: float) -> None:
    """Count work that is about to be done. Beyond the budget, this ends the innermost stage."""
    _meter.steps = total = _meter.steps + int(steps)
    if total > _meter.allowance.last_step:
        _meter.steps = _meter.allowance.last_step
        raise _Spent


def bounded(seconds: float, work: Callable[[], T], *, until: float | None = None) -> T | None:
    """The result of `work`, or None if it needs more steps than these seconds stand for.

    The guard is as many seconds of processor time, or the moment `until` of `time.monotonic`.
    Work inside other bounded work draws on that budget too.
    """
    outer = _meter.allowance
    clock = time.process_time if until is None else time.monotonic
    guard = max(seconds, _LEAST_SECONDS) if until is None else until - clock()
    allowance = _Allowance(
        min(_meter.steps + math.floor(seconds * STEPS_A_SECOND), outer.last_step),
        clock() + min(guard, outer.deadline - outer.clock()),
        clock,
        outer.is_ample and seconds > _AMPLE_SECONDS,
    )
    return _run(allowance, work)


def with_share(share: float, work: Callable[[], T]) -> T | None:
    """As `bounded`, on this share of what is left, or else of the default budget."""
    outer = _meter.allowance
    if outer.last_step == math.inf:
        return bounded(DEFAULT_SECONDS, lambda: with_share(share, work))
    now = outer.clock()
    allowance = outer._replace(
        last_step=_meter.steps + math.floor(share * (outer.last_step - _meter.steps)),
        deadline=now + max(share, _LEAST_SHARE_OF_TIME) * (outer.deadline - now),
    )
    return _run(allowance, work)


def is_ample() -> bool:
    """Whether the budget is that of a check on its own, and not of one among hundreds."""
    return _meter.allowance.is_ample


def _run(allowance: _Allowance, work: Callable[[], T]) -> T | None:
    outer = _meter.allowance
    try:
        _meter.allowance = allowance
        return within(allowance.deadline - allowance.clock(), work, allowance.clock)
    except _Spent:
        _note(_SPENT)
    except OutOfTime:
        _note(_TIMED_OUT)
    finally:
        _meter.allowance = outer
    return None


def guarded(work: Callable[[], T]) -> T | None:
    """None if chainsym or SymPy breaks in `work`. Under CHAINSYM_STRICT, that is an error."""
    try:
        return work()
    except InputError:
        raise
    except Exception as error:
        if os.environ.get("CHAINSYM_STRICT"):
            raise
        _note(Trouble(Cause.FAILURE, f"chainsym failed on it ({type(error).__name__})"))
        return None


@contextmanager
def noting_troubles() -> Iterator[Troubles]:
    """Collects every stop and failure inside the block, however deep."""
    outer, noted = _meter.listeners, Troubles()
    try:
        _meter.listeners = (*outer, noted)
        yield noted
    finally:
        _meter.listeners = outer


def _note(trouble: Trouble) -> None:
    for noted in _meter.listeners:
        noted.append(trouble)


def remembered(most: int) -> Callable[[F], F]:
    """A cache for work that spends steps. It spends them again, so that no count depends on it."""

    def decorate(function: F) -> F:
        @lru_cache(maxsize=most)
        def with_cost(*arguments: Any) -> tuple[Any, float]:
            before = _meter.steps
            result = function(*arguments)
            cost, _meter.steps = _meter.steps - before, before
            return result, cost

        @wraps(function)
        def recalled(*arguments: Any) -> Any:
            result, cost = with_cost(*arguments)
            spend(cost)
            return result

        return cast(F, recalled)

    return decorate
