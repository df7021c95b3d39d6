"""Slips of the kinds that authors make, planted in the source of a document.

They are made on the text with patterns of their own, so that they owe nothing to the edits that
the repair search tries.
"""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass

from chainsym.errors import InputError
from chainsym.model.statements import Statement
from chainsym.model.unknowns import general_calls, opaque
from chainsym.numerics.floats import float_value
from chainsym.numerics.floats.terms import drawn
from chainsym.reading.documents import Place
from chainsym.reading.formulas import Formula

_WORDS = re.compile(
    r"\\(?:text|mathrm|operatorname|si|unit|label|begin|end)\s*\{[^{}]*\}|[-+]\s*\\[lc]?dots|_(?:\\[a-z]+)?\{(?:[^{}]|\{[^{}]*\})*\}|_\\?\w"
)
_NAME = re.compile(
    r"(?<![\\A-Za-z^])(?:[A-Za-z]|\\(?:alpha|beta|omega|theta|rho|lambda|phi))(?![A-Za-z_('])"
)


@dataclass(frozen=True)
class Slip:
    kind: str
    place: Place
    """Where `old` begins."""
    old: str
    new: str
    statement: Statement


def slip_in(statement: Statement, rng: random.Random) -> Slip | None:
    """One that changes the value of the right side: first a kind at random, then a place."""
    side, math = statement.relation.right, statement.math
    by_kind: dict[str, list[tuple[int, int, str]]] = {}
    for kind, start, end, new in _changes(side.text, rng):
        span = side.span[0] + start, side.span[0] + end
        if math.is_literal(*span) and _differs(side, side.text[:start] + new + side.text[end:]):
            by_kind.setdefault(kind, []).append((*span, new))
    if not by_kind:
        return None
    kind = rng.choice(sorted(by_kind))
    start, end, new = rng.choice(by_kind[kind])
    return Slip(kind, math.place_of(start), math.text[start:end], new, statement)


def _changes(text: str, rng: random.Random) -> Iterator[tuple[str, int, int, str]]:
    bare = _WORDS.sub(lambda word: "_" * len(word[0]), text)
    for sign in re.finditer(r"[-+]", bare):
        yield "sign", *sign.span(), "+" if sign[0] == "-" else "-"
    for number in re.finditer(r"(?<![\d.,])(\^\{?)?(?:0[.,]0*)?([1-9])", bare):
        other = str(int(number[2]) % 9 + 1)
        yield "exponent" if number[1] else "digit", *number.span(2), other
    for function in re.finditer(r"sin|cos", text):
        yield "function", *function.span(), "cos" if function[0] == "sin" else "sin"
    names = list(_NAME.finditer(bare))
    for name in rng.sample(names, min(len(names), 3)):
        yield "square", *name.span(), f"{name[0]}^2 "
        yield "lost symbol", *name.span(), " "
        if others := sorted({other[0] for other in names} - {name[0]}):
            yield "swapped symbol", *name.span(), f" {rng.choice(others)} "
    if re.match(r"\\[A-Za-z]|[A-Za-z]", text):
        yield "factor", 0, 1, f"2{text[0]}"


def _differs(side: Formula, text: str) -> bool:
    try:
        trees = side.written, side.reread(text).written
    except InputError:
        return False
    old, new = (
        float_value(plain, {s: drawn(s.name, 0) for s in plain.free_symbols})
        for plain in (opaque(tree, general_calls(tree)) for tree in trees)
    )
    return None not in (old, new) and abs(new - old) > 1e-3 * abs(old)
