"""What a witness says against a statement."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum

from chainsym.checking.outcome import Outcome
from chainsym.inferring.steps import Mend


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
