"""One edit of a formula's text, with a quick way to its value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum, auto
from functools import cached_property

import sympy as sp

from chainsym.errors import InputError
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import Formula

Change = tuple[int, int, str]
Recipe = tuple[sp.Expr, Mapping[sp.Symbol, sp.Expr]]
"""A tree, and what to put into it."""


class Slip(IntEnum):
    """What an edit undoes, the likeliest first."""

    SIGN = auto()
    NUMBER = auto()
    POWER = auto()
    SYMBOL = auto()
    FACTOR = auto()
    """A constant one."""
    FUNCTION = auto()
    EXTRA_FACTOR = auto()
    LOST_FACTOR = auto()
    OPERATOR = auto()
    """A sum for a product, or the reverse."""
    SIGNS = auto()
    EXTRA_TERM = auto()
    LOST_TERM = auto()
    BRACKET = auto()


def changed(text: str, changes: tuple[Change, ...]) -> str:
    for start, end, new in sorted(changes, key=lambda change: change[:2], reverse=True):
        text = text[:start] + new + text[end:]
    return text


class Rereader:
    """Reads variants of one formula as it was read itself, each once."""

    def __init__(self, formula: Formula, extra: Mapping[str, sp.Symbol]) -> None:
        self.formula, self._extra = formula, extra
        self._known: dict[str, Formula | None] = {formula.text: formula}

    def read(self, text: str) -> Formula | None:
        if text not in self._known:
            try:
                self._known[text] = self.formula.reread(text, self._extra)
            except InputError:
                self._known[text] = None
        return self._known[text]


@dataclass(eq=False)
class Edit:
    slip: Slip
    size: int
    """1 for one sign, digit, symbol, exponent or function; 2 or 3 for more, or for rarer slips."""
    description: str
    """What to do, such as "multiply by k"."""
    changes: tuple[Change, ...]
    """Each span of the formula's text with what replaces it."""
    _reader: Rereader = field(repr=False)
    _recipe: Callable[[], Recipe | None] | None = field(default=None, repr=False)

    @property
    def text(self) -> str:
        return changed(self._reader.formula.text, self.changes)

    @property
    def span(self) -> tuple[int, int]:
        """From the first change to the last, in the text as it was."""
        return min(c[0] for c in self.changes), max(c[1] for c in self.changes)

    @property
    def formula(self) -> Formula | None:
        """The new text as it reads, if it does. A proof must be of this."""
        return self._reader.read(self.text)

    @property
    def is_quick(self) -> bool:
        """Its value needs no reading of its own."""
        return self._recipe is not None

    @cached_property
    def recipe(self) -> Recipe | None:
        """The edited formula without reading it. Edits of one place share their tree."""
        if self._recipe:
            return self._recipe()
        return (self.formula.written, {}) if self.formula else None

    @property
    def written(self) -> sp.Expr | None:
        if not self.recipe:
            return None
        return put_in(*self.recipe)
