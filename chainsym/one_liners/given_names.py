"""The readings of a text that suit the names for which the user gave a value or a unit."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from chainsym.errors import InputError
from chainsym.one_liners.question import Question, read_in_every_way
from chainsym.reading.formulas import canonical_name


def fitting_readings(
    expressions: Sequence[Any],
    claim: Any,
    names: Sequence[str],
    missing: Callable[[Question], Sequence[str]],
    **keywords: Any,
) -> list[Question]:
    """Those that lack the fewest names and use the most, the most usual first.

    Given m, 2 m is a product; and given dT1 and dT2, dT1/dT2 is no derivative.
    """
    if "e" in map(canonical_name, names):
        keywords["euler"] = False

    def misfit(statement: Question) -> tuple[int, int]:
        return len(missing(statement)), -sum(bool(statement.symbol(name)) for name in names)

    found = list(_readings(expressions, claim, names, keywords))
    best = min(map(misfit, found))
    return [statement for statement in found if misfit(statement) == best]


def _readings(
    expressions: Sequence[Any], claim: Any, names: Sequence[str], keywords: dict[str, Any]
) -> Iterator[Question]:
    refusals = []
    for chosen in (keywords, {**keywords, "variables": names}):
        try:
            yield from read_in_every_way(expressions, [], claim, **chosen)
        except InputError as refusal:
            refusals.append(refusal)
    if len(refusals) == 2:
        raise refusals[0]


def with_greek_delta(pairs: Sequence[tuple[Any, Any]], text: Any) -> list[tuple[Any, Any]]:
    """DeltaT is how a keyboard spells the ΔT of a formula, unless the formula spells it so too."""
    return [
        (name if str(name) in str(text) else re.sub("^Delta_?(?=[A-Za-z])", "Δ", str(name)), value)
        for name, value in pairs
    ]
