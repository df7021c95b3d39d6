"""Slips that show in the bare text of a formula, and that mostly keep it from being read."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from chainsym.reading.documents import Math, Prose

_LABELS = re.compile(r"\\text\w*\s*\{[^{}]*\}|^\s*\w\)")
_D = r"(?:\s|\\[,;!])*+(?:\\partial|d|\\(?:mathrm|text|operatorname)\s*\{d\}|\{\\rm d\})\s*+"
_ORDER, _NAME = r"(?:\^\s*\{?(\d)\}?\s*+)?", r"(?:\\[A-Za-z]++|[A-Za-z])(?:_\w|_\{\w+\})?\s*+"
_STACKED = re.compile(rf"frac\s*\{{{_D}{_ORDER}(?:{_NAME})?\}}\s*\{{((?:{_D}{_NAME}{_ORDER})+)\}}")


class Flaw(NamedTuple):
    offset: int
    says: str


def flaw_of(math: Math, around: Sequence[Math | Prose]) -> Flaw | None:
    """A bracket may be closed in the next row or after some words, so `around` is looked at too."""
    surplus = _unclosed(math.text)
    is_cut = not math.is_display and re.search(r"^\s*[])]|[\[(]\s*$", math.text)
    # The interval ]a, b] is two out.
    if surplus % 2 and not is_cut and all(_unclosed(p.text) * surplus >= 0 for p in around):
        sides = re.finditer("[^=]+", math.text)
        start = next((side.start() for side in sides if _unclosed(side[0]) == surplus), 0)
        fate = "is never closed" if surplus > 0 else "closes nothing"
        return Flaw(start, f"One of its brackets {fate}.")
    for found in _STACKED.finditer(math.text):
        orders = re.findall(rf"{_D}{_NAME}{_ORDER}", found[2])
        above, below = int(found[1] or 1), sum(int(order or 1) for order in orders)
        if above != below and (above > 1 or "partial" in found[0]):  # dy/dx² may be by x²
            says = f"A derivative is of order {above} above the line and {below} below it."
            return Flaw(found.start(), says)
    return None


def _unclosed(text: str) -> int:
    """F]_a^b needs no bracket to open it, nor a list of cases one to close it."""
    bare = _LABELS.sub("", text)
    surplus = bare.count("(") + bare.count("[") - bare.count(")") - bare.count("]")
    lone = r"\\end\{\w+\}\s*\\right\." if surplus > 0 else r"\]_|\\left\..*\)_"
    return 0 if surplus and re.search(lone, bare) else surplus
