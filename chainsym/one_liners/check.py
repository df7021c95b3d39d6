"""Does a relation hold, or follow from the assumptions? Are two formulas equal?"""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from numbers import Real
from typing import Any

import sympy as sp

from chainsym.checking.follows import Void
from chainsym.checking.outcome import Verdict
from chainsym.checking.verdicts import annotated, unsettled
from chainsym.errors import InputError
from chainsym.numerics.budget import DEFAULT_SECONDS, bounded, guarded
from chainsym.one_liners.answer import Answer
from chainsym.one_liners.arguments import Typed, several
from chainsym.one_liners.inquiry import Inquiry, Standing
from chainsym.one_liners.question import Question, read_in_every_way
from chainsym.reading.formulas import deep_recursion

_REPAIR_SECONDS = 3


@deep_recursion()
def check(
    left: Typed,
    right: Typed | None = None,
    *,
    assume: Typed | Iterable[Typed] = (),
    latex: bool | None = None,
    timeout: float = DEFAULT_SECONDS,
) -> Answer:
    """Does the relation `left` hold where the assumptions do? With `right`: are the two equal?

    Sides are compared wherever both are defined.

    >>> print(check("sqrt(x^2)", "x").verdict)
    refuted
    >>> print(check("sqrt(x^2)", "x", assume="x > 0").verdict)
    proved
    >>> check("a = F/m", assume="F = m*a").conditions
    ('m != 0',)
    """
    if not (isinstance(timeout, Real) and 0 < timeout < math.inf):
        raise InputError(f"The timeout must be a positive number of seconds, not {timeout!r}.")
    deadline = time.monotonic() + timeout
    inquiries = map(Inquiry, _readings(left, right, several(assume), latex))
    usual = next(inquiries)
    outcome = usual.outcome(timeout, deadline - (0 if usual.is_plain else timeout / 10))
    for other in () if outcome else inquiries:
        standing = other.standing_beside(usual)
        if standing == Standing.UNLIKELY:
            continue
        found = other.outcome(timeout / 2, (time.monotonic() + deadline) / 2)
        if found and standing != Standing.DOUBTFUL:
            return other.answer(found)
        is_open = found.verdict == Verdict.UNDECIDED and not isinstance(found, Void)
        if outcome.verdict == Verdict.REFUTED and (
            found or (is_open and standing == Standing.RIVAL)
        ):
            doubt = unsettled(f"it is false as read, but perhaps not {other.in_brief}")
            outcome = annotated(doubt, after=f"As read: {outcome.detail}")
    answer = usual.answer(outcome)
    if answer.verdict != Verdict.REFUTED:
        return answer
    mended = bounded(
        min(timeout, _REPAIR_SECONDS),
        lambda: guarded(lambda: usual.with_repairs(answer)),
        until=min(deadline, time.monotonic() + 2 * _REPAIR_SECONDS),
    )
    return answer if mended is None else mended


def _readings(
    left: Typed, right: Typed | None, assumptions: Sequence[Typed], latex: bool | None
) -> Iterator[Question]:
    sides, claim = ([], left) if right is None else ([left, right], None)

    def read(**keywords: Any) -> Iterator[Question]:
        return read_in_every_way(
            sides, assumptions, claim, latex=latex, opaque="unknown", **keywords
        )

    # Between two formulas of plain algebra a decimal is exact; elsewhere it keeps its rounding.
    keep_digits = right is None or not Inquiry(next(read())).is_plain
    statements = read(keep_digits=keep_digits)
    yield (usual := next(statements))
    yield from statements
    if _may_mean_euler(usual, [left, right]):
        yield from read(keep_digits=keep_digits, euler=True)


def _may_mean_euler(statement: Question, sides: Sequence[Typed | None]) -> bool:
    """A typed e that no assumption speaks of may be Euler's number after all."""
    e = statement.symbol("e")
    is_typed = all(not isinstance(side, sp.Basic) or not side.free_symbols for side in sides)
    is_assumed = any(sp.Tuple(*link.triple[::2]).has(e) for link in statement.links if e)
    return e is not None and is_typed and not is_assumed
