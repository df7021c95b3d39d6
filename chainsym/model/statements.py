"""The statements of a document: each link of each chain, with the words that lead up to it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import sympy as sp

from chainsym.model import cues
from chainsym.model.cues import Cue
from chainsym.model.descriptions import described
from chainsym.model.flaws import Flaw, flaw_of
from chainsym.model.listed_values import with_listed_values
from chainsym.model.mentions import with_mentions
from chainsym.model.resolving import Link, Readings, Unread, parsed
from chainsym.model.symbols import Kind, Meaning, Site, SymbolTable
from chainsym.reading.documents import Directive, Document, Math, Place, Problem, Prose, Scope
from chainsym.reading.documents.traced import Source
from chainsym.reading.formulas import Parsed, Relation
from chainsym.reading.formulas.options import Keywords
from chainsym.reading.formulas.rewriting import whole_names
from chainsym.reading.formulas.superscripts import time_steps

_NEAR = 6
_RELATION = re.compile(r"[=<>≈≤≥≠≡]|\\(?:approx|equiv|simeq|coloneqq|triangleq|[lgn]eq?)(?![a-z])")
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(?:(?<![(\[])0\{?,\}?\d|\d+\{,\}(?:\d\d?|\d{4,})(?!\d))")
_DECIMAL_POINT = re.compile(r"(?<![\d.,])(?:0\.\d|\d+\.(?:\d\d?|\d{4,})(?![\d.]))")
_BESSEL = re.compile("(?i)bessel|бессел|hankel|cylinder function|zylinderfunktion")
_MARKS: dict[str | None, Literal[".", ","]] = {"point": ".", "comma": ","}
_LEVELS = ("part", "chapter", "section", "subsection")
_WORKED = ("example", "problem")


@dataclass(frozen=True, eq=False, repr=False)
class Statement:
    index: int
    math: Math
    relation: Relation
    """In its most ordinary reading."""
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
    flaw: str = ""
    """What is wrong with its bare text. It is then kept even if a side is unread."""
    table: SymbolTable = field(default_factory=SymbolTable)
    origin: tuple[Readings, int] | None = None
    """The readings of its formula, and its place among the links of that."""

    @cached_property
    def readings(self) -> tuple[Relation, ...]:
        """The most ordinary first. The others are read only when they are asked for."""
        others = self.origin[0].others_of(self.origin[1]) if self.origin else []
        by_sides: dict[tuple[sp.Expr, sp.Expr], Relation] = {}
        for link in (self.relation, *others):
            by_sides.setdefault((link.left.written, link.right.written), link)
        return tuple(by_sides.values())

    def meaning(self, named: str | sp.Expr) -> Meaning:
        """What a name, a symbol or a call of it stands for here."""
        name = named if isinstance(named, str) else named.name
        return self.table.meaning(name, Site.of(self.position, self.math.scope))

    @cached_property
    def whole(self) -> frozenset[sp.Symbol]:
        """Its symbols that are whole numbers."""
        symbols = self.relation.left.written.free_symbols | self.relation.right.written.free_symbols
        return frozenset(s for s in symbols if self.meaning(s).kind is Kind.WHOLE)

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

    @cached_property
    def is_condition(self) -> bool:
        """It names a place or a case, as in "at z = h", and holds only there."""
        is_inline = not (self.math.is_display or self.before)
        return self.relation.link == "for" or (is_inline and cues.states_condition(self.lead))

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
    """Parses every formula and gathers the evidence, and then resolves each formula in turn."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._found = Statements(decimal=_decimal_mark(document.passages))
        self._table = SymbolTable()
        self._ignoring = [d for d in document.directives if d.kind == "ignore"]
        self._lead, self._references = "", list[str]()

    def read(self) -> Statements:
        assumed = [d for d in reversed(self._document.directives) if d.kind == "assume"]
        passages = list(with_mentions(with_listed_values(self._document.passages)))
        for at, formula in enumerate(self._survey(passages)):
            position, passage = passages[at]
            around = [near for _, near in passages[max(at - _NEAR, 0) : at + _NEAR + 1]]
            while assumed and assumed[-1].position <= position:
                self._assume(assumed.pop())
            if isinstance(passage, Prose):
                self._lead += passage.text
                self._references += passage.references
            elif not (formula and self._add(passage, position, formula, flaw_of(passage, around))):
                self._lead += " … "
        return self._found

    def _survey(self, passages: Sequence[tuple[int, Math | Prose]]) -> list[Parsed | Unread | None]:
        texts = ["", *(p.text if isinstance(p, Prose) else "" for _, p in passages), ""]
        sites = {}
        for index, (position, math) in enumerate(passages):
            if isinstance(math, Math):
                site = sites[index] = Site.of(position, math.scope)
                self._table.record(site, described(math.text, texts[index], texts[index + 2]))
                self._table.record(site, (("whole", name) for name in whole_names(math.text)))
                self._table.record(site, [("levels",)] * ("n" in time_steps(math.text)))
            elif _BESSEL.search(math.text):
                self._table.record(Site.of(position, math.scope), [("bessel",)])
        formulas: list[Parsed | Unread | None] = [None] * len(passages)
        for index, site in sites.items():
            math = passages[index][1]
            is_display = isinstance(math, Math) and math.is_display
            if _RELATION.search(math.text if is_display else math.text.strip()[1:-1]):
                formula = formulas[index] = parsed(math.text, self._keywords(site))
                if isinstance(formula, Parsed):
                    names = () if formula.may_hold_units else formula.names
                    self._table.record(site, [*formula.facts, *(("symbol", n) for n in names)])
        return formulas

    def _keywords(self, site: Site) -> Keywords:
        return Keywords(
            latex=True,
            keep_digits=True,
            opaque="unclear",
            decimal_mark=_MARKS.get(self._found.decimal),
            variables=("Sigma",) if self._table.shows("sense", "Sigma", site) else (),
            levels=True if self._table.shows("levels", "", site) else None,
        )

    def _assume(self, directive: Directive) -> None:
        place, passages = directive.place, self._document.passages
        typed = Source(place.file, directive.argument, place.cell, (place.line,))
        math = Math(typed.whole(), passages[min(directive.position, len(passages) - 1)].scope)
        site = Site.of(directive.position, math.scope)
        formula = parsed(math.text, self._keywords(site) | {"latex": None, "opaque": "unknown"})
        for link in self._resolved(formula, site)[1]:
            if isinstance(link, Unread):
                self._found.warnings.append(Problem(place, math.text, link.reason))
            else:
                given = Statement(len(self._found.read), math, link.relation, None)
                self._found.read.append(
                    replace(given, position=site.position, is_assumed=True, table=self._table)
                )

    def _resolved(
        self, formula: Parsed | Unread, site: Site
    ) -> tuple[Readings | None, Sequence[Link | Unread]]:
        if isinstance(formula, Unread):
            return None, [formula]
        readings = Readings(formula, self._table.facts_for(formula, site))
        links = readings.first(lambda letter: self._table.is_symbol(letter, site))
        self._table.record(site, readings.learned - formula.facts)
        return readings, links

    def _add(self, math: Math, position: int, formula: Parsed | Unread, flaw: Flaw | None) -> bool:
        readings, links = self._resolved(formula, Site.of(position, math.scope))
        found, before = self._found, None
        for index, link in enumerate(links):
            is_flawed = flaw and link.relation and flaw.offset < link.relation.right.span[1]
            says, flaw = (flaw.says, None) if flaw and is_flawed else ("", flaw)
            if isinstance(link, Unread):
                self._leave_unread(math, link)
                if not (says and link.relation) or any(d.covers(math) for d in self._ignoring):
                    continue
                link = Link(link.relation, goes_on=False)
            statement = Statement(
                len(found.read),
                math,
                link.relation,
                before if link.goes_on else None,
                self._lead,
                tuple(self._references),
                position,
                unread_before=len(found.unread),
                flaw=says,
                table=self._table,
                origin=(readings, index) if readings else None,
            )
            before = None if any(map(statement.is_covered_by, self._ignoring)) else statement
            found.ignored += before is None
            if before:
                found.read.append(statement)
                self._lead, self._references = "", []
        return bool(links)

    def _leave_unread(self, math: Math, unread: Unread) -> None:
        start, end = unread.span
        if any(directive.covers(math, start, end) for directive in self._ignoring):
            self._found.ignored += 1
            return
        shown, tag = " ".join(math.source_of(start, end).split()), math.tag_at(max(start, end - 1))
        number = tag.number if tag else None
        self._found.unread.append(Problem(math.place_of(start), shown, unread.reason, number))


def _decimal_mark(passages: Sequence[Math | Prose]) -> str | None:
    text = " ".join(passage.text for passage in passages)
    commas, points = len(_DECIMAL_COMMA.findall(text)), len(_DECIMAL_POINT.findall(text))
    return "point" if points > 3 * commas else "comma" if commas > 3 * points else None
