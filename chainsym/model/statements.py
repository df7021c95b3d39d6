"""The statements of a document: each link of each chain, with the words that lead up to it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice, pairwise
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.errors import InputError
from chainsym.model import cues
from chainsym.model.cues import Cue
from chainsym.model.listed_values import with_listed_values
from chainsym.model.mentions import with_mentions
from chainsym.reading.documents import Directive, Document, Math, Place, Problem, Prose, Scope
from chainsym.reading.documents.traced import Source
from chainsym.reading.formulas import (
    Formula,
    Relation,
    Unreadable,
    read_formula,
    read_statements,
    readings,
)

_MOST_READINGS, _RECENT = 3, 30
_RELATION = re.compile(r"[=<>≈≤≥≠≡]|\\(?:approx|equiv|simeq|coloneqq|triangleq|[lgn]eq?)(?![a-z])")
_NESTING = re.compile(r"\\[{}]|\\begin\b|\\end\b|[{}]|(?<![<>:!])=|\\approx(?![a-z])")
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(?:0(?:,|\{,\})\d|\d+\{,\}(?:\d\d?|\d{4,})(?!\d))")
_DECIMAL_POINT = re.compile(r"(?<![\d.,])(?:0\.\d|\d+\.(?:\d\d?|\d{4,})(?![\d.]))")
_LEVELS = ("part", "chapter", "section", "subsection")
_WORKED = ("example", "problem")

Chains = list[list[Relation]]


@dataclass(frozen=True, eq=False, repr=False)
class Statement:
    index: int
    math: Math
    readings: tuple[Relation, ...]
    """The most ordinary first."""
    before: "Statement | None"
    """The link before it in its chain."""
    lead: str = ""
    """The words since the last statement."""
    references: tuple[str, ...] = ()
    position: int = 0
    """That of its passage in the document."""
    is_assumed: bool = False
    """A comment gives it."""
    unread_before: int = 0

    @property
    def relation(self) -> Relation:
        return self.readings[0]

    @property
    def place(self) -> Place:
        return self.math.place_of(self.relation.right.span[0])

    @property
    def label(self) -> str | None:
        tag = self.math.tag_at(self.relation.right.span[0])
        return tag.label if tag else None

    @property
    def number(self) -> str | None:
        """The number that is printed beside it."""
        tag = self.math.tag_at(self.relation.right.span[0])
        return tag.number if tag else None

    @property
    def first(self) -> "Statement":
        link = self
        while link.before:
            link = link.before
        return link

    @cached_property
    def cue(self) -> Cue:
        is_explaining = cues.explains(self.lead) and self.relation.left.written.is_Symbol
        if self.relation.defines or self.relation.link in ("for", "where") or is_explaining:
            return Cue.NEW
        return cues.cue_of(self.lead)

    @property
    def continues_display(self) -> bool:
        return self.math.continues_display and not self.lead.strip()

    @property
    def is_presented_as_step(self) -> bool:
        if self.before or self.cue is not Cue.NONE:
            return bool(self.before) or self.cue is Cue.STEP
        return self.continues_display or self.relation.link == "implies"

    @cached_property
    def example(self) -> Scope | None:
        return next((scope for scope in self.math.scope if scope.role in _WORKED), None)

    @cached_property
    def block(self) -> Scope | None:
        """The example or section within which a name is likely to keep its value."""
        levels = [scope for scope in self.math.scope if scope.kind in _LEVELS and not scope.role]
        return self.example or (levels[-1] if levels else None)

    def is_covered_by(self, directive: Directive) -> bool:
        line = self.place.file, self.place.line
        is_beside = not self.math.is_display and line == (
            directive.place.file,
            directive.place.line,
        )
        return is_beside or directive.covers(self.math, *self.relation.right.span)

    def __repr__(self) -> str:
        left, right = self.relation.left.plain, self.relation.right.plain
        return f"<{self.place}: {left} {self.relation.operator} {right}>"


@dataclass
class Statements:
    read: list[Statement] = field(default_factory=list)
    unread: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    """Comments to chainsym that could not be used."""
    ignored: int = 0
    decimal: str | None = None
    """The decimal mark, "point" or "comma", if the document's numbers show it."""


def statements_of(document: Document) -> Statements:
    return _Reader(document).read()


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._found = Statements(decimal=_decimal_mark(document.passages))
        self._functions: dict[str, None] = {}
        self._ignoring = [d for d in document.directives if d.kind == "ignore"]
        self._imaginary: str | None = None
        self._lead, self._references = "", list[str]()

    def read(self) -> Statements:
        assumed = [d for d in reversed(self._document.directives) if d.kind == "assume"]
        for position, passage in with_mentions(with_listed_values(self._document.passages)):
            while assumed and assumed[-1].position <= position:
                self._assume(assumed.pop())
            if isinstance(passage, Prose):
                self._lead += passage.text
                self._references += passage.references
            elif not _RELATION.search(
                passage.text.strip()[1:-1] if not passage.is_display else passage.text
            ):
                self._lead += " … "
            else:
                self._add(passage, position)
        return self._found

    def _assume(self, directive: Directive) -> None:
        place = directive.place
        typed = Source(place.file, directive.argument, place.cell, (place.line,))
        math = Math(typed.whole(), self._scope_at(directive.position))
        try:
            chains = self._readings(math.text, latex=None)[0]
        except InputError as refusal:
            self._found.warnings.append(Problem(directive.place, math.text, _reason(refusal)))
            return
        for relation in (relation for chain in chains for relation in chain):
            index = len(self._found.read)
            self._found.read.append(
                Statement(index, math, (relation,), None, "", (), directive.position, True)
            )

    def _scope_at(self, position: int) -> tuple[Scope, ...]:
        passages = self._document.passages
        return passages[min(position, len(passages) - 1)].scope

    def _add(self, math: Math, position: int) -> None:
        usual, *others = self._salvaged(math) or [[]]
        others = [other for other in others if list(map(len, other)) == list(map(len, usual))]
        for chains in zip(usual, *others, strict=True):
            before = None
            for links in zip(*chains, strict=True):
                index, references = len(self._found.read), tuple(self._references)
                link = Statement(
                    index, math, _distinct(links), before, self._lead, references, position
                )
                link = replace(link, unread_before=len(self._found.unread))
                before = None if any(map(link.is_covered_by, self._ignoring)) else link
                self._found.ignored += before is None
                if before:
                    self._found.read.append(link)
                    self._learn(link.relation)
                    self._lead, self._references = "", []

    def _salvaged(self, math: Math) -> list[Chains]:
        """Its readings. A side that cannot be read is blanked, so that the others still count."""
        text = math.text
        while True:
            try:
                return self._readings(text)
            except InputError as refusal:
                if _is_one_expression(text):  # its sign stands in a bound or a condition
                    return []
                at = refusal.position if isinstance(refusal, Unreadable) else 0
                start, end = _side_around(text, at)
                shown = " ".join(math.source_of(start, end).split())
                if any(directive.covers(math, start, end) for directive in self._ignoring):
                    self._found.ignored += 1
                else:
                    self._found.unread.append(
                        Problem(math.place_of(start), shown, _reason(refusal))
                    )
                if end - start == len(text):
                    return []
                text = text[:start] + " " * (end - start) + text[end:]

    def _readings(self, text: str, latex: bool | None = True) -> list[Chains]:
        known: dict[str, Any] = {
            "latex": latex,
            "keep_digits": True,
            "functions": list(self._functions),
            "decimal_mark": {"point": ".", "comma": ","}.get(self._found.decimal or ""),
            "imaginary": self._imaginary,
        }
        found = readings(lambda **choices: read_statements(text, **(known | choices)))
        return sorted(islice(found, _MOST_READINGS), key=self._lacks_unit)

    def _lacks_unit(self, chains: Chains) -> bool:
        """In "B = 0.85 T" the T is a unit, unless it has just been a symbol."""
        last = chains[-1][-1].right
        if not last.choices.get("units") or last.written.free_symbols:
            return True
        recent = (link.relation for link in self._found.read[-_RECENT:])
        used = {s for r in recent for side in (r.left, r.right) for s in side.spellings.values()}
        return not used.isdisjoint(re.findall(r"\\?[A-Za-z]+", last.text))

    def _learn(self, relation: Relation) -> None:
        """f(x) = … makes f a function from here on, and j² = −1 makes j the imaginary unit."""
        left = relation.left.written
        if isinstance(left, AppliedUndef) and "(" in relation.left.text:
            self._functions[left.name] = None
        elif left.is_Symbol and _is_number(relation.right):
            self._functions.pop(left.name, None)
        if unit := re.fullmatch(r"([ij])(?:=\\sqrt\{-1\}|\^\{?2\}?=-1)", _compact(relation)):
            self._imaginary = unit[1]


def _is_number(side: Formula) -> bool:
    return not side.written.free_symbols


def _compact(relation: Relation) -> str:
    return "".join(f"{relation.left.text}{relation.operator}{relation.right.text}".split())


def _distinct(links: Sequence[Relation]) -> tuple[Relation, ...]:
    by_sides: dict[tuple[sp.Expr, sp.Expr], Relation] = {}
    for link in links:
        by_sides.setdefault((link.left.written, link.right.written), link)
    return tuple(by_sides.values())


def _decimal_mark(passages: Sequence[Math | Prose]) -> str | None:
    text = " ".join(passage.text for passage in passages)
    commas, points = len(_DECIMAL_COMMA.findall(text)), len(_DECIMAL_POINT.findall(text))
    return "point" if points > 3 * commas else "comma" if commas > 3 * points else None


def _is_one_expression(text: str) -> bool:
    try:
        next(readings(partial(read_formula, text, latex=True)))
    except InputError:
        return False
    return True


def _side_around(text: str, position: int) -> tuple[int, int]:
    """With one of its signs; or all the text, if no equation would be left."""
    depth, signs = 0, []
    for found in _NESTING.finditer(text):
        depth += (found[0] in ("{", r"\begin")) - (found[0] in ("}", r"\end"))
        if not depth and found[0] in ("=", r"\approx"):
            signs.append(found)
    is_one_chain = not re.search(
        r"[,;<>]|\\q?quad|arrow|\\implies|\\text\{\s*\w{2,}\s", re.sub(r"\\[,;]|\d,\d", "", text)
    )
    if len(signs) < 2 or not is_one_chain or any(sign[0] != "=" for sign in signs):
        return 0, len(text)
    if position <= signs[0].start():
        return 0, signs[0].end()
    cuts = [*(sign.start() for sign in signs), len(text) + 1]
    start, end = next(span for span in pairwise(cuts) if position <= span[1])
    return start, min(end, len(text))


def _reason(refusal: InputError) -> str:
    return refusal.reason if isinstance(refusal, Unreadable) else str(refusal).splitlines()[0]
