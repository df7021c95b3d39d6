"""One formula of a document as the links of its chains, given what the symbol table says."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from sympy.core.function import AppliedUndef

from chainsym import cache
from chainsym.errors import InputError
from chainsym.reading.formulas import (
    Formula,
    Omitted,
    Opaque,
    Parsed,
    Relation,
    Unreadable,
    name_of,
    readings,
)
from chainsym.reading.formulas.context import Fact
from chainsym.reading.formulas.opaque import is_closed
from chainsym.reading.formulas.options import Keywords

_MOST_READINGS = 3
_IN_A_LIMIT = re.compile(r"\w.*\\(?:to|rightarrow|ll|gg)\b|\b(?:small|large)\b")  # for x ≪ 1
_MAY_HOLD_TWO_SIDES = re.compile(r"\\q?quad\s*[^-+\s]|\\text")


class Link(NamedTuple):
    relation: Relation
    goes_on: bool
    """It is in one chain with the link before it."""


class Unread(NamedTuple):
    span: tuple[int, int]
    reason: str
    relation: Relation | None = None
    """The link in which it stands as one Opaque."""


def parsed(text: str, keywords: Keywords) -> Parsed | Unread:
    def parse() -> Parsed | Unread:
        try:
            return Parsed(text, **keywords)
        except InputError as refusal:
            return _unread(text, refusal)

    return cache.remembered(f"parsed {text!r} {keywords}", parse)


def _unread(text: str, refusal: InputError) -> Unread:
    reason = refusal.reason if isinstance(refusal, Unreadable) else str(refusal).splitlines()[0]
    return Unread((0, len(text)), reason)


class Readings:
    """The ordinary readings of one formula. Only the first is read unasked."""

    def __init__(self, formula: Parsed, facts: set[Fact]) -> None:
        self._text, self._keywords, self._facts = formula.text, formula.keywords, frozenset(facts)
        self._parsed: Parsed | None = formula
        self.key = f"{self._text!r} {self._keywords} {sorted(map(repr, facts))}"
        """All that its readings depend on."""
        self._count = 0
        self._is_the_only_one = False
        self.learned: set[Fact] = set()
        """What the first shows about its names."""

    def first(self, is_symbol: Callable[[str], bool]) -> list[Link | Unread]:
        may_hold_units = self._parsed and self._parsed.may_hold_units
        try:
            chains = next(readings(self._read))
        except InputError as refusal:
            return [_unread(self._text, refusal)]
        side = chains[0][0].left if chains else None
        self._is_the_only_one = not side or not (
            side.alternatives or side.choices.keys() - self._keywords.keys()
        )
        if side and may_hold_units:
            with suppress(InputError):
                other = self._read(**{**side.choices, "units": True})
                chains = other if _suit_units(chains, other, is_symbol) else chains
        self.learned = set(_evidence(chains)) - self._facts
        links = [link for chain in chains for link in _links(chain)]
        self._count = len(links)
        return links

    def others_of(self, index: int) -> list[Relation]:
        alike = (links[index] for links in self._all if len(links) == self._count)
        return [link.relation for link in alike if isinstance(link, Link)]

    @cached_property
    def _all(self) -> list[list[Link | Unread]]:
        found = () if self._is_the_only_one else islice(readings(self._read), _MOST_READINGS)
        return [[link for chain in chains for link in _links(chain)] for chains in found]

    def _read(self, **choices: Any) -> list[list[Relation]]:
        formula, self._parsed = None if choices else self._parsed, None

        def read() -> list[list[Relation]] | InputError:
            try:
                own = formula or Parsed(self._text, **{**self._keywords, **choices})
                chains = own.resolved(self._facts)
            except InputError as refusal:
                return refusal
            # Kept with them, since a witness asks every side for it.
            _ = [side.outline for chain in chains for r in chain for side in (r.left, r.right)]
            return chains

        found = cache.remembered(f"resolved {self.key} {sorted(choices.items())}", read)
        if isinstance(found, InputError):
            raise found
        return found


def _suit_units(
    usual: list[list[Relation]], other: list[list[Relation]], is_symbol: Callable[[str], bool]
) -> bool:
    """In B = 0.85 T the T is a unit unless it is a symbol nearby. After 200/10 = it always is."""
    old, new = ([link for chain in chains for link in chain] for chains in (usual, other))
    changed = [(a, b) for a, b in zip(old, new, strict=False) if a.right.written != b.right.written]
    if len(old) != len(new) or not changed or any(b.right.written.free_symbols for _, b in changed):
        return False
    left = changed[-1][1].left.written
    letters = {symbol.name for a, _ in changed for symbol in a.right.spellings} - {str(left)}
    is_calculation = left.is_Add or left.is_Mul or left.is_Pow
    return (is_calculation and not left.free_symbols) or not any(map(is_symbol, letters))


def _evidence(chains: Sequence[Sequence[Relation]]) -> Iterator[Fact]:
    """What only the built formulas show. A bold name shows for itself what it is."""
    for link in (link for chain in chains for link in chain):
        left = link.left.written
        if isinstance(left, AppliedUndef) and "(" in link.left.text and left.is_commutative:
            yield "function", left.name
        for symbol in (*link.left.spellings, *link.right.spellings):
            if not symbol.is_commutative and not name_of(symbol).is_vector:
                yield "matrix", symbol.name
    for fact in chains[0][0].left.facts if chains else ():
        if fact[0] in ("differentials", "quantity", "whole", "vector"):
            yield fact


def _links(chain: Sequence[Relation]) -> Iterator[Link | Unread]:
    """The sides around one that is unread, or is only dots, are linked if the signs allow it."""
    failures = [side for side in (chain[0].left, *(link.right for link in chain)) if side.failure]
    for side in failures[:1] if len(chain) == 1 else ():
        yield Unread((chain[0].left.span[0], chain[0].right.span[1]), side.failure, chain[0])
        return
    for side in failures:
        yield Unread(side.span, side.failure, next(r for r in chain if r.right.span >= side.span))
    waiting: Relation | None = None
    goes_on = False
    for link in chain:
        if link.operator == "=" and _IN_A_LIMIT.search(link.aside):
            link = replace(link, operator="≈")
        if _is_gap(link.left):
            is_bridged = waiting and waiting.operator == link.operator != "!="
            if not (waiting and is_bridged) or _MAY_HOLD_TWO_SIDES.search(link.left.text):
                waiting, goes_on = None, False
                continue
            link = replace(waiting, right=link.right)
        waiting = link
        if isinstance(link.left.written, Opaque) and isinstance(link.right.written, Opaque):
            if not link.right.failure:
                yield Unread((link.left.span[0], link.right.span[1]), "Neither side is understood.")
        elif not _is_gap(link.right):
            yield Link(link, goes_on)
            right = link.right.written  # an unknown sign in it may part two statements
            goes_on = type(right) is not Opaque or is_closed(right.text)


def _is_gap(side: Formula) -> bool:
    return bool(side.failure) or isinstance(side.written, Omitted)
