"""What a witness says against a statement."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, StrEnum

from chainsym.checking.outcome import Outcome
from chainsym.inferring.steps import Mend
from chainsym.model.statements import Statement


class Witness(StrEnum):
    LINK = "link"
    BEFORE = "before"
    AFTER = "after"
    SOLUTION = "solution"
    DIMENSION = "dimension"
    TWIN = "twin"
    FORM = "form"


class Strength(IntEnum):
    WEAK = 1
    """It often has an innocent reason."""
    STRONG = 2
    """It seldom has one."""
    CERTAIN = 3
    """The statement is false whatever the context."""


@dataclass(frozen=True)
class Evidence:
    witness: Witness
    statement: int
    """The one that is to blame."""
    strength: Strength
    says: str
    """One sentence for the reader."""
    sources: tuple[int, ...] = ()
    """The other statements that speak against it."""
    mend: Mend | None = None
    outcome: Outcome | None = None
    """The check behind it, with its counterexample or value. Certain evidence has one."""


def cite(statements: Iterable[Statement]) -> str:
    """Such as "(3) and line 40": by the printed numbers, where there are any."""
    names = [f"({s.number})" if s.number else f"line {s.place.line}" for s in statements]
    *others, last = list(dict.fromkeys(names))[:3]
    return f"{', '.join(others)} and {last}" if others else last
