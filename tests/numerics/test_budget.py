import itertools
import time

import pytest
import sympy as sp

from chainsym import check
from chainsym.checking import relations
from chainsym.checking.relations import check_relation
from chainsym.numerics.budget import (
    STEPS_A_SECOND,
    Cause,
    bounded,
    noting_troubles,
    remembered,
    spend,
    with_share,
)

x, y = sp.symbols("x y", real=True)


def thousands_done(run):
    done = []

    def endless():
        for count in itertools.count():
            spend(1000)
            done.append(count)

    assert run(endless) is None
    return len(done)


def test_a_budget_is_a_count_of_steps_and_a_share_is_of_what_is_left():
    whole = STEPS_A_SECOND // 1000
    assert thousands_done(lambda work: bounded(1, work)) == whole
    assert thousands_done(lambda work: bounded(1, lambda: bounded(5, work))) == whole
    twice = thousands_done(lambda w: bounded(1, lambda: with_share(0.5, w) or with_share(0.2, w)))
    assert twice == 0.6 * whole


def test_a_cache_changes_no_count():
    costly = remembered(4)(lambda: spend(0.3 * STEPS_A_SECOND))
    cold, warm = (thousands_done(lambda w: bounded(1, lambda: costly() or w())) for _ in "12")
    assert cold == warm == 0.7 * STEPS_A_SECOND / 1000


def test_the_clock_stops_what_counts_no_steps_and_says_so():
    with noting_troubles() as noted:
        assert bounded(5, lambda: time.sleep(60), until=time.monotonic() + 0.05) is None
    assert noted.gravest.cause is Cause.CLOCK


def test_a_verdict_does_not_depend_on_the_wall_clock(monkeypatch):
    ticks = itertools.count(0, 1000)
    monkeypatch.setattr("time.monotonic", lambda: next(ticks))
    left, right = sp.sqrt(x**2 * y**2), abs(x) * abs(y) * (sp.sin(x) ** 2 + sp.cos(x) ** 2)
    assert check_relation(left, "=", right, seconds=5).verdict == "proved"
    stopped = check_relation(left, "=", right, seconds=1e-4)
    assert (stopped.verdict, stopped.trouble.cause) == ("undecided", Cause.BUDGET)


def test_a_failure_is_no_verdict_and_fails_the_tests(monkeypatch):
    monkeypatch.setattr(relations, "weigh", lambda claim: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        check("x + x = 2*x")
    monkeypatch.delenv("CHAINSYM_STRICT")
    answer = check("x + x = 2*x")
    assert (answer.verdict, answer.trouble.cause) == ("undecided", Cause.FAILURE)
    assert "ZeroDivisionError" in answer.detail
