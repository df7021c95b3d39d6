"""Putting outcomes together."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.numerics.budget import Cause, guarded, noting_troubles, with_share

AnyOutcome = TypeVar("AnyOutcome", bound=Outcome)

_WEAKEST_FIRST = (
    *(Verdict.REFUTED, Verdict.UNDECIDED),
    *(Verdict.APPROXIMATE, Verdict.CONSISTENT, Verdict.PROVED),
)


def unsettled(reason: str) -> Outcome:
    return Outcome(Verdict.UNDECIDED, f"Not settled: {reason}.")


def judged(check: Callable[[], Outcome | None], share: float | None = None) -> Outcome:
    """The outcome of a check, perhaps on a share of the budget, with any trouble that it met."""
    with noting_troubles() as noted:
        outcome = guarded(check if share is None else lambda: with_share(share, check))
    if (trouble := noted.gravest) is None:
        assert outcome is not None
        return outcome
    if outcome is None:
        return replace(unsettled(trouble.reason), trouble=trouble)
    is_weak = outcome.verdict in (Verdict.UNDECIDED, Verdict.CONSISTENT)
    return (
        replace(outcome, trouble=trouble) if is_weak or trouble.cause is Cause.FAILURE else outcome
    )


def all_of(outcomes: Iterable[Outcome]) -> Outcome:
    """The weakest, with the conditions and notes of all. The first refutation ends the search."""
    seen = []
    for outcome in outcomes:
        if outcome.verdict == Verdict.REFUTED:
            return outcome
        seen.append(outcome)
    weakest = min(seen, key=lambda outcome: _WEAKEST_FIRST.index(outcome.verdict))
    conditions = [condition for outcome in seen for condition in outcome.conditions]
    notes = [note for outcome in seen for note in outcome.notes]
    return annotated(weakest, conditions=conditions if weakest else (), notes=notes)


def annotated(
    outcome: AnyOutcome,
    before: str = "",
    after: str = "",
    *,
    conditions: Iterable[str] = (),
    notes: Iterable[str] = (),
) -> AnyOutcome:
    """The outcome with more sentences around its detail, and with more conditions and notes."""
    detail = outcome.detail
    if before.endswith(":"):
        detail = detail[:1].lower() + detail[1:]
    return replace(
        outcome,
        detail=f"{before} {detail} {after}".strip(),
        conditions=tuple(dict.fromkeys([*outcome.conditions, *conditions])),
        notes=tuple(dict.fromkeys([*outcome.notes, *notes])),
    )
