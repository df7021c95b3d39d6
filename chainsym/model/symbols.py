"""The symbol table: what each name of a document means, and where.

Evidence is a fact, as `reading/formulas/meanings.py` lists them, with the site that shows it. A
formula goes by the nearest evidence before it, or else by the next in its section. So a letter
that is given a new meaning loses the old one.
"""

import re
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from chainsym.reading.documents import Scope
from chainsym.reading.formulas import Parsed, name_of
from chainsym.reading.formulas.context import Fact

_NEARBY = 80  # passages, for evidence in an earlier section
_CONSTANTS = {"euler": "e", "differentials": "d"}
_SENSES = {"quantity", "matrix", "operator", "vector", "function", "imaginary", "unit", *_CONSTANTS}
"""A name has one of these at a time."""
_OTHER_ASPECTS = {"depends", "field", "primes", "subscripts", "sequence", "whole", "symbol"}
_EVERYWHERE = {"function", "imaginary", "unit", "differentials", "bessel"}


class Kind(Enum):
    QUANTITY = auto()
    WHOLE = auto()
    FUNCTION = auto()
    VECTOR = auto()
    MATRIX = auto()
    OPERATOR = auto()


class Meaning(NamedTuple):
    kind: Kind
    depends: tuple[str, ...] = ()
    """The names that it is a function of."""


class Site(NamedTuple):
    position: int
    chapter: int = -1
    section: int = -1
    block: int = -1
    """The innermost section or example. Each of the three is the serial of a scope."""

    @staticmethod
    def of(position: int, scopes: Iterable[Scope]) -> "Site":
        chapter = section = block = -1
        for scope in scopes:
            is_level = not scope.role and scope.kind in ("chapter", "section", "subsection")
            block = scope.serial if is_level or scope.role in ("example", "problem") else block
            section = scope.serial if is_level and scope.kind != "subsection" else section
            chapter = scope.serial if scope.kind == "chapter" else chapter
        return Site(position, chapter, section, block)


class SymbolTable:
    def __init__(self) -> None:
        self._evidence: dict[tuple[str, str], list[tuple[Site, Fact]]] = defaultdict(list)

    def record(self, site: Site, facts: Iterable[Fact]) -> None:
        for fact in sorted(facts):
            aspect = "sense" if fact[0] in _SENSES else fact[0]
            if aspect == "sense" or aspect in _OTHER_ASPECTS:
                rows = self._evidence[aspect, _CONSTANTS.get(fact[0]) or fact[1]]
                insort(rows, (site, fact), key=_position)
            elif fact[0] in ("random", "levels", "bessel"):
                insort(self._evidence[fact[0], ""], (site, fact), key=_position)

    def shows(self, aspect: str, name: str, site: Site, itself: bool = True) -> Fact | None:
        """The evidence that counts there. `itself` says whether that of the site is among it."""
        rows = self._evidence.get((aspect, name), [])
        before = bisect_left(rows, site.position + itself, key=_position)
        for at, fact in rows[before - 1 : before] if before else ():
            is_near = at.chapter == site.chapter and site.position - at.position < _NEARBY
            if at.section == site.section or is_near or fact[0] in _EVERYWHERE:
                return fact
        after = bisect_left(rows, site.position + 1, key=_position)
        return next((f for at, f in rows[after : after + 1] if at.section == site.section), None)

    def is_symbol(self, name: str, site: Site) -> bool:
        """Whether the letter names a quantity in this block, so that it is no unit."""
        return any(at.block == site.block for at, _ in self._evidence.get(("symbol", name), ()))

    def meaning(self, name: str, site: Site) -> Meaning:
        parts = name_of(name)
        sense = (self.shows("sense", parts.base, site) or ("",))[0]
        depends = self.shows("depends", parts.base, site) or self.shows("field", parts.base, site)
        if sense in ("matrix", "operator", "vector"):
            kind = Kind[sense.upper()]
        elif parts.is_vector:
            kind = Kind.VECTOR
        elif depends or sense == "function":
            kind = Kind.FUNCTION
        else:
            kind = Kind.WHOLE if self.shows("whole", name, site) else Kind.QUANTITY
        return Meaning(kind, depends[2] if depends else ())

    def facts_for(self, formula: Parsed, site: Site) -> set[Fact]:
        """What the rest of the document says about the names of this formula."""
        own = {_CONSTANTS.get(f[0]) or f[1] for f in formula.facts if f[0] in _SENSES}
        facts = {self.shows("random", "", site)} if "E" in formula.names else set()
        for name in map(name_of, formula.names):
            facts |= {self.shows(aspect, name.text, site) for aspect in ("depends", "field")}
            if name.text not in own:
                facts |= self._sense(name.text, site)
            if name.subscript and name.stem in ("J", "Y", "I", "K"):
                facts.add(self.shows("bessel", "", site))
            if name.subscript:
                facts.add(self.shows("subscripts", name.stem, site))
            if re.fullmatch("[i-n]", name.subscript):
                facts.add(self.shows("sequence", name.stem, site))
            if name.primes and (variable := self._variable(name.base, formula, site)):
                facts.add(("called", name.text, variable))
        matrices = {f for f in (*facts, *formula.facts) if f and f[0] == "matrix"}
        others = formula.holds_array or any(name_of(name).is_vector for name in formula.names)
        if len(matrices) + others < 2:  # one alone commutes with all the rest
            facts -= matrices
        return {fact for fact in facts if fact}

    def _sense(self, name: str, site: Site) -> set[Fact | None]:
        parts = name_of(name)
        fact = self.shows("sense", name, site, itself=False)
        if not fact and parts.rate and (base := self.shows("sense", parts.base, site)):
            fact = ("matrix", name) if base[0] == "matrix" else None
        if not fact or (fact[0] == "vector" and parts.axis is None):  # v may be the length of v⃗
            return set()
        if fact[0] in ("matrix", "operator") and parts.letter.islower() and not parts.marks:
            return set()  # such a letter has too many other uses
        if fact[0] in ("imaginary", "unit"):
            return {("imaginary", name), ("settled", "imaginary")}
        return {("matrix", name) if fact[0] == "operator" else fact}

    def _variable(self, name: str, formula: Parsed, site: Site) -> tuple[str, ...] | None:
        """By what y' is a derivative, if its section knows y as a function of just one thing."""
        rows = [row for aspect in ("depends", "field") for row in self._evidence[aspect, name]]
        found = {fact[2] for at, fact in rows if at.section == site.section}
        if len(found) != 1 or len(variable := found.pop()) != 1:
            return None
        is_other = not formula.names.isdisjoint({"x", "t"} - {name, *variable})
        return variable if self.shows("primes", name, site) and not is_other else None


def _position(row: tuple[Site, Fact]) -> int:
    return row[0].position
