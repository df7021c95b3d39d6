"""A document's own text in order, with its statements in place: for the page and the notebook."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from chainsym.reading.documents import Math, Place, Prose, Scope
from chainsym.reading.documents.vocabulary import LEVELS
from chainsym.reading.formulas.latex_command import Command
from chainsym.reading.formulas.latex_packages import PACKAGE_RULES
from chainsym.reading.formulas.notation import unit_in_latex
from chainsym.reading.formulas.syntax import Refusal
from chainsym.reading.formulas.written_units import siunitx_spelled
from chainsym.reporting.diagnostics.review import Item, Review

_OF_A_PACKAGE = re.compile(
    rf"\\(?P<name>{'|'.join(' '.join(PACKAGE_RULES).split())})(?![A-Za-z])\*?"
)
_RESPELT: dict[str, Any] = {
    r"\\(?:nice|s|flat)frac\b": r"\\frac",
    r"\\(?:up|var(?=[A-Z]))(?!arrow|lus|silon)(?=[A-Za-z]{2})": r"\\",
    r"\\(?:degree|textdegree)\b": r"{}^\\circ",
    r"\\(Dot|Ddot|Hat|Bar|Vec|Tilde)\b": lambda accent: accent[0].lower(),
    r"\\text\{([^{}$]*)\$([^$]*)\$([^{}$]*)\}": r"\\text{\1}\2\\text{\3}",
    r"\\prescript\s*(\{[^{}]*\})\s*(\{[^{}]*\})": r"{}^\1_\2",
    r"\\cancelto\s*\{[^{}]*\}": r"\\cancel",
    r"\\(?:num|SI|qty)range\{([^{}]*)\}\{([^{}]*)\}": r"\1\\text{ to }\2\\,",
    r"\\bm(?![A-Za-z])": r"\\boldsymbol",
    r"\\(?:si|unit)\s*(?:\[[^]]*\])?\{((?:[^{}]|\{[^{}]*\})*)\}": lambda unit: (
        rf"\,{unit_in_latex(siunitx_spelled(unit[1]).replace('ohm', 'Ω'))}"
    ),
}
_ACTING = re.compile(
    r"\\(?:href|require|style|class|cssId|data|bbox|unicode|mmlToken|[gex]?def|let|label"
    r"|(?:re)?new(?:command|environment)|DeclareMathOperator)(?![A-Za-z])"
)
_PAIRED = re.compile(r"\\(?:left|right|begin|end)(?![A-Za-z])|\\.|[{}]")
_OPENING, _CLOSING = (r"\left", r"\begin", "{"), (r"\right", r"\end", "}")
_LONGEST_MENTION = 4


@dataclass(frozen=True)
class Run:
    text: str
    is_math: bool = False
    items: Sequence[Item] = ()
    """The statements that stand in it."""
    cites: Item | None = None


@dataclass
class Block:
    """A heading, a paragraph, or one row of a display."""

    scope: tuple[Scope, ...]
    runs: list[Run] = field(default_factory=list)
    level: int | None = None
    """Of a heading, from 0."""
    is_display: bool = False
    number: str | None = None

    @property
    def items(self) -> list[Item]:
        return list(dict.fromkeys(item for run in self.runs for item in run.items))


def standard_latex(text: str) -> str:
    """Without the commands of packages, which a browser or a notebook does not know."""
    rules = {name: rule for names, rule in PACKAGE_RULES.items() for name in names.split()}
    for found in reversed(list(_OF_A_PACKAGE.finditer(text))):
        command = Command(text, found)
        with suppress(Refusal):
            if (parts := rules[command.name](command)) is not None:
                new = "".join(part if isinstance(part, str) else text[part] for part in parts)
                text = f"{text[: command.begin]} {new}{text[command.end :]}"
    for pattern, replacement in _RESPELT.items():
        text = re.sub(pattern, replacement, text)
    return text


def harmless_latex(text: str) -> str:
    """For a notebook: it cannot end its dollars early, open a tag, or define or link anything."""
    text = _ACTING.sub(" ", standard_latex(text)).replace("<", r"\lt ").replace(">", r"\gt ")
    return " ".join(re.sub(r"\\?\$|`", " ", text).split()).rstrip("\\")


def title_runs(title: str) -> list[Run]:
    return [Run(part, bool(n % 2)) for n, part in enumerate(re.split(r"\$(.+?)\$", title))]


def title_of(scope: Scope, first: Block) -> list[Run]:
    """That of an example or the like, unless its first words say it."""
    if scope.title and first.runs and first.runs[0].text.strip().startswith(scope.title):
        return []
    return title_runs(scope.kind.capitalize() + (scope.title and f": {scope.title}"))


class Flow:
    def __init__(self, review: Review) -> None:
        self._passages = review.document.passages
        self._statements = {entry.id: entry.statement for entry in review.paper.entries}
        self._at: dict[int, list[tuple[int, int, Item]]] = defaultdict(list)
        """For each passage, the stretches of its text that are statements."""
        self._labelled: dict[str, Item] = {}
        self._numbers = {
            tag.label: tag.number for p in self._passages if isinstance(p, Math) for tag in p.tags
        }
        starts = sorted((_key(p.place), n) for n, p in enumerate(self._passages) if p.text.strip())
        for item in review.items:
            if item.id:
                self._place(item)
            elif starts:
                position = starts[max(bisect_right(starts, (_key(item.place), 10**9)) - 1, 0)][1]
                self._at[position].append((0, 0, item))

    def _place(self, item: Item) -> None:
        statement = self._statements[item.id]
        position = min(statement.position, len(self._passages) - 1)
        if statement.label:
            self._labelled[statement.label] = item
        left, right = statement.relation.left.span, statement.relation.right.span
        if self._passages[position] is statement.math:
            self._at[position].append((left[1] if statement.before else left[0], right[1], item))
            return
        source, start, end = statement.math.traced.extent()  # running text has a part in it
        found = False
        for later, passage in enumerate(self._passages[position:][:_LONGEST_MENTION], position):
            offset, inside = 0, []
            for piece in passage.traced.pieces:
                if piece.source is source and piece.start < end and start < piece.end:
                    cut = (
                        (start - piece.start, end - piece.start) if piece.is_literal else (0, 10**9)
                    )
                    inside += [offset + min(max(n, 0), len(piece.text)) for n in cut]
                offset += len(piece.text)
            if inside:
                self._at[later].append((inside[0], inside[-1], item))
                found = True
        if not found:
            self._at[position].append((0, 0, item))

    def blocks(self) -> Iterator[Block]:
        ranks = sorted(
            {LEVELS.index(s.kind) for p in self._passages for s in p.scope if s.kind in LEVELS}
        )
        headed: set[Scope] = set()
        paragraph = Block(())
        for position, passage in enumerate(self._passages):
            scope = tuple(s for s in passage.scope if s.kind != "footnote")
            is_display = isinstance(passage, Math) and passage.is_display
            if is_display or scope != paragraph.scope:
                yield from _unless_empty(paragraph)
                paragraph = Block(scope)
            for depth, heading in enumerate(scope, 1):
                if heading.kind in LEVELS and heading not in headed:
                    headed.add(heading)
                    level = ranks.index(LEVELS.index(heading.kind))
                    yield Block(scope[:depth], title_runs(heading.title), level)
            marked = self._at[position]
            if isinstance(passage, Prose):
                is_note = len(scope) < len(passage.scope)
                paragraph.runs += [Run(" (")] * is_note
                for run in self._prose(passage, marked):
                    if run is None:
                        yield from _unless_empty(paragraph)
                        paragraph = Block(scope)
                    else:
                        paragraph.runs.append(run)
                paragraph.runs += [Run(") ")] * is_note
            elif is_display:
                yield from _rows(passage, marked, scope)
            else:
                paragraph.runs += (
                    [Run(" ")] if paragraph.runs and paragraph.runs[-1].is_math else []
                )
                paragraph.runs += [run for _, _, run in _links(passage, marked)]
        yield from _unless_empty(paragraph)

    def _prose(self, prose: Prose, marked: Sequence[tuple[int, int, Item]]) -> Iterator[Run | None]:
        """None parts two paragraphs."""
        labels = "|".join(map(re.escape, prose.references)) or "(?!)"
        special = re.compile(rf"\n\n|(?P<open>\()?\[(?P<label>{labels})\](?(open)\))")
        yield from (Run("", items=[item]) for start, end, item in marked if start == end)
        cuts = sorted({0, len(prose.text), *(n for stretch in marked for n in stretch[:2])})
        for start, end in pairwise(cuts):
            items = [item for first, last, item in marked if first <= start < last]
            for found in special.finditer(prose.text, start, end):
                yield Run(_quoted(prose.text[start : found.start()]), items=items)
                start, label = found.end(), found["label"]
                name = self._numbers.get(label) or label
                yield Run(f"({name})", cites=self._labelled.get(label)) if label else None
            yield Run(_quoted(prose.text[start:end]), items=items)


def _quoted(text: str) -> str:
    return text.replace("``", "“").replace("''", "”")


def _key(place: Place) -> tuple[str, int, int, int]:
    return place.file, place.line, place.cell or 0, place.column


def _unless_empty(block: Block) -> list[Block]:
    return [block] if any(run.text.strip(" |") or run.items for run in block.runs) else []


def _links(math: Math, marked: Sequence[tuple[int, int, Item]]) -> Iterator[tuple[int, int, Run]]:
    """The formula, cut between its statements wherever no bracket is open."""
    depth, opened = 0, [(0, 0)]
    for found in _PAIRED.finditer(math.text):
        depth += (found[0] in _OPENING) - (found[0] in _CLOSING)
        opened.append((found.end(), depth))
    starts = sorted(start for start, end, _ in marked if start < end)[1:]
    free = (n for n in starts if not opened[bisect_right(opened, (n, 10**9)) - 1][1])
    for start, end in pairwise([0, *dict.fromkeys(free), len(math.text)]):
        items = [item for first, _, item in marked if start <= first < end]
        yield start, end, Run(math.text[start:end], True, items)


def _rows(
    math: Math, marked: Sequence[tuple[int, int, Item]], scope: tuple[Scope, ...]
) -> Iterator[Block]:
    """A new row begins where the author's did."""
    rows: list[Block] = []
    for start, end, run in _links(math, marked):
        before = len(math.text[:start].rstrip()) - 1
        between = math.source_of(before, len(math.text) - len(math.text[start:].lstrip()) + 1)
        if not rows or re.search(r"\\\\|\\end|\$\$|\\\]", between) or rows[-1].number:
            rows.append(Block(scope, is_display=True))
        rows[-1].runs.append(run)
        last = len(math.text[:end].rstrip())
        numbers = (
            tag.number
            for tag in math.tags
            if start < min(tag.end, len(math.text)) <= end or tag.end == last
        )
        rows[-1].number = ", ".join(filter(None, numbers)) or None
    yield from rows
