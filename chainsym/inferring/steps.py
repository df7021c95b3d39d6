"""What was found out about one statement. It is plain data, so that it can be sent and stored."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from chainsym.checking.outcome import Outcome, Verdict


class Kind(StrEnum):
    FOLLOWS = "follows"
    PREMISE = "premise"
    REFUTED = "refuted"
    QUERY = "query"
    NOT_SHOWN = "not shown"


class Method(StrEnum):
    """How a statement was shown to follow."""

    REPETITION = "repetition"
    ALGEBRA = "algebra"
    CALCULUS = "calculus"
    SOLUTION = "solution"
    """It gives back the equation that it solves, which is the first of those used."""
    NUMBERS = "numbers"


class Span(NamedTuple):
    """An equation in a chain: the left side of one statement equals the right side of another."""

    first: int
    last: int


@dataclass(frozen=True)
class Derivation:
    method: Method
    shown: Span
    used: tuple[Span, ...] = ()


@dataclass(frozen=True)
class Mend:
    """An edit of a statement's mathematics after which it holds."""

    changes: tuple[tuple[int, int, str], ...]
    """Each span of `Math.text` with what replaces it."""
    description: str


@dataclass(frozen=True)
class Step:
    kind: Kind
    outcome: Outcome | None = None
    """None for a premise. Of a finding, its detail is the sentence that explains it."""
    sources: tuple[int, ...] = ()
    """The statements that it follows from, or would once it is mended."""
    mend: Mend | None = None
    derivation: Derivation | None = None
    witnesses: tuple[str, ...] = ()
    carried_into: tuple[int, ...] = ()
    """The later statements that rest on its slip. A mere misprint has none."""
    hint: "Step | None" = None
    """The query that it would be, if the evidence were stronger."""
    trouble: str | None = None
    """Why it was not looked at to the end: a budget ran out, or chainsym itself failed."""
    is_fault: bool = False
    """Its trouble is no counted budget, but an exception, a lost worker or the clock."""

    @property
    def is_flagged(self) -> bool:
        return self.kind in (Kind.REFUTED, Kind.QUERY)


PREMISE = Step(Kind.PREMISE)
SKIPPING = Step(
    Kind.NOT_SHOWN,
    Outcome(
        Verdict.UNDECIDED, "Its right side follows from what came before, but not from its left."
    ),
)
