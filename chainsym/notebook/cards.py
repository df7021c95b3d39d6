"""A block of Markdown as the output of a cell."""

from collections.abc import Sequence
from dataclasses import dataclass

from chainsym.checking.outcome import Verdict

# The shape tells the verdicts apart, so that colour need not.
MARKS = {
    Verdict.PROVED: "✓",
    Verdict.CONSISTENT: "✓",
    Verdict.APPROXIMATE: "≈",
    Verdict.REFUTED: "✗",
    Verdict.UNDECIDED: "?",
}


@dataclass(frozen=True, repr=False)
class Card:
    title: str
    """What stands in for it where Markdown cannot be shown."""
    blocks: Sequence[str]

    def _repr_markdown_(self) -> str:
        return "\n\n".join(block for block in self.blocks if block)

    def __repr__(self) -> str:
        return self.title
