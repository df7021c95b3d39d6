"""The part that each line plays: running text, a display, a heading, a note, or none at all."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from statistics import mode
from string import ascii_letters

from chainsym.reading.documents.pdf.boxes import Box, Illegible, Kind, Style, around
from chainsym.reading.documents.pdf.inline import (
    Sort,
    Token,
    formulas_in,
    is_unit_of_number,
    tokens_of,
)
from chainsym.reading.documents.pdf.lines import Line

_CAPTION = re.compile(
    r"(?i:fig(?:ure|ura)?|tab(?:le|elle|la|ella|leau)?|abb(?:ildung)?|bild|рис(?:унок)?|таблица)"
    r"\.? ?[A-Z]?[\dIVX]+(?:[.-]\d+)*(?:[:.](?!\d)| [–—|-]|$)"
)
_LETTERS = frozenset(ascii_letters)
_ITEM = re.compile(r"(?:[•◦▶■∗–]|\(?(?:\d{1,2}|[a-z]|[ivx]{1,4})[.)]) ")
_NUMBERED_HEADING = re.compile(r"[IVX]+\. [A-Z][A-Z ,-]+$")


class Role(Enum):
    TEXT = auto()
    DISPLAY = auto()
    HEADING = auto()
    CAPTION = auto()
    FOOTNOTE = auto()
    LABEL = auto()
    """Within a drawing."""


@dataclass(eq=False)
class Placed:
    """A line, with what its page says of it."""

    line: Line
    tokens: list[Token]
    role: Role = Role.TEXT
    is_full: bool = False
    """It reaches the right margin, so its paragraph may go on."""

    @property
    def box(self) -> Box:
        return self.line.extent

    @cached_property
    def text(self) -> str:
        return "".join(" " * (not t.is_tight) + (t.text or "?") for t in self.tokens).strip()

    @cached_property
    def words(self) -> list[Token]:
        """Those that are no part of a formula."""
        if not self.has_math:
            return [t for t in self.tokens if t.sort is Sort.WORD and t.text.isalpha()]
        inside = {i for span in formulas_in(self.tokens) for i in range(*span)}
        inside.update(i for i in range(1, len(self.tokens)) if is_unit_of_number(self.tokens, i))
        inside.update(i - 1 for i, token in enumerate(self.tokens) if token.is_relation)
        rest = (token for index, token in enumerate(self.tokens) if index not in inside)
        return [token for token in rest if token.sort is Sort.WORD and token.text.isalpha()]

    @cached_property
    def has_math(self) -> bool:
        return any(token.sort is Sort.MATH or token.is_infix for token in self.tokens)

    @cached_property
    def has_relation(self) -> bool:
        return any(token.is_relation or token.text == "cases" for token in self.tokens)


def laid_out(pages: Sequence[list[Line]]) -> list[Placed]:
    glyphs = [box for lines in pages for line in lines for box in line.boxes]
    body = mode(box.size for box in glyphs)
    shares_italics = _shares_italics(glyphs)
    placed = [[Placed(line, tokens_of(line, shares_italics)) for line in lines] for lines in pages]
    edges = [_edges(page) for page in placed]
    repeats = Counter(key for rows in edges for key in set(map(_unnumbered, rows)))
    done: list[Placed] = []
    for page, edge in zip(placed, edges, strict=True):
        page = [row for row in page if not (row in edge and _is_running(row, repeats))]
        _Page(page, body).cast()
        done += page
    return done


def _shares_italics(glyphs: list[Box]) -> bool:
    """Whether the single letters that follow a sign of arithmetic come from a font of the text."""
    letters = [
        box
        for sign, box, after in zip(glyphs, glyphs[1:], glyphs[2:], strict=False)
        if sign.text in ("=", "+", "−", "(") and box.text in _LETTERS and not box.fault
        if not (after.text.isalpha() and after.size == box.size) and after.text != ")"
    ]
    italics = [box for box in letters if box.style is Style.ITALIC]
    if sum(box.style is Style.UPRIGHT for box in letters) > 2 * len(italics) + 5:
        raise Illegible("its variables are upright, and cannot be told from words and units")
    return 2 * sum(box.is_math for box in italics) <= len(italics)


def _edges(page: list[Placed]) -> list[Placed]:
    """The lines at the very top and bottom, if they stand apart from the rest."""
    found = []
    for side in (1, -1):
        rows = sorted(page, key=lambda row: side * row.box.middle)
        edge = [row for row in rows if abs(row.box.middle - rows[0].box.middle) < row.line.size]
        rest = rows[len(edge) :]
        if not rest or abs(rest[0].box.middle - rows[0].box.middle) > 1.6 * rows[0].line.size:
            found += [row for row in edge if not row.has_relation and not row.line.number]
    return found


def _unnumbered(row: Placed) -> tuple[str, int]:
    return re.sub(r"[\d\s]", "", row.text), round(row.box.middle / 10)


def _is_running(row: Placed, repeats: Counter[tuple[str, int]]) -> bool:
    if re.fullmatch(r"\d+|[ivxl]+|\d+ ?/ ?\d+", row.text):
        return True
    gaps = [token.gap or 0 for token in row.tokens]
    has_page_number = (row.text[-1:].isdigit() and max(gaps[-4:]) > 3) or (
        row.text[:1].isdigit() and max(gaps[:5]) > 3
    )
    is_repeated = repeats[_unnumbered(row)] > 1
    return (has_page_number or is_repeated) and (bool(row.words) or not row.has_math)


class _Page:
    def __init__(self, rows: list[Placed], body: float) -> None:
        self._rows, self._body = rows, body
        self._text = [row for row in rows if len(row.words) > 4 and not row.line.number]

    def cast(self) -> None:
        before: Placed | None = None
        for row in self._rows:
            left, right = self._margins(row)
            row.is_full = row.box.right > right - 0.12 * (right - left)
            row.role = self._role(row, before, left, right)
            before = row
        for row, above in pairwise(reversed(self._rows)):
            is_open = above.tokens[-1].is_infix or row.tokens[0].is_infix
            if (above.role, row.role) == (Role.TEXT, Role.DISPLAY) and is_open and not above.words:
                above.role = Role.DISPLAY
        self._find_labels()

    def _margins(self, row: Placed) -> tuple[float, float]:
        """Those of the nearest lines of text in its column."""
        box = row.box
        above = [o.box for o in self._text if o.box.left < box.right and box.left < o.box.right]
        near = sorted(above, key=lambda other: abs(other.order - box.order))[:5]
        return min(b.left for b in [*near, box]), max(b.right for b in [*near, box])

    def _role(self, row: Placed, before: Placed | None, left: float, right: float) -> Role:
        size, first = row.line.size, row.tokens[0].atoms[0]
        step = row.box.top - before.box.bottom if before else 0
        is_next = before is not None and -size < step < 0.9 * size
        if _CAPTION.match(row.text) and not (before and is_next and before.is_full):
            return Role.CAPTION
        if before and before.role is Role.CAPTION and is_next and before.is_full:
            return Role.CAPTION
        if size < 0.95 * self._body:
            has_mark = first.box.latex == "{}" and first.raised and row.words
            if has_mark or (before and before.role is Role.FOOTNOTE and -size < step < 2 * size):
                return Role.FOOTNOTE
        if self._is_display(row, before, left, right):
            return Role.DISPLAY
        is_apart = not (before and is_next and before.role is Role.TEXT and before.is_full)
        is_marked = size > 1.12 * self._body or (row.line.is_bold and not row.is_full)
        is_short = 0 < len(row.words) < 16 and not row.has_relation
        if is_apart and is_short and (is_marked or _NUMBERED_HEADING.match(row.text)):
            return Role.HEADING
        return Role.TEXT

    def _is_display(self, row: Placed, before: Placed | None, left: float, right: float) -> bool:
        box, size = row.box, row.line.size
        if row.line.number and (row.has_math or not row.words):
            return True
        after_text = before is not None and before.role is Role.TEXT
        after_display = before is not None and before.role is Role.DISPLAY
        is_flush = any(abs(o.box.left - box.left) < 0.2 * size for o in self._text if o is not row)
        if _ITEM.match(row.text) or not (row.has_math or (after_display and not row.words)):
            return False
        if before and after_text and (before.is_full or is_flush) and before.tokens[-1].is_infix:
            return False
        if not row.words:
            return not (is_flush and after_text and before and before.is_full)
        indent = box.left - left
        is_centred = abs(indent - (right - box.right)) < 1.5 * size
        letters = sum(len(word.text) for word in row.words)
        is_mostly_math = len(row.tokens) - len(row.words) > letters
        is_set_in = indent > (1 if is_centred and is_mostly_math else 2.8) * size and not is_flush
        is_like_one = (
            (is_centred and (len(row.words) < 7 or not row.is_full))
            or (is_mostly_math and row.tokens[0] not in row.words)
            or (after_display and row.tokens[0].is_infix)
        )
        return is_set_in and is_like_one and (row.has_relation or row.tokens[0].is_infix)

    def _find_labels(self) -> None:
        """What stands in a drawing, between two lines of the text, labels that drawing."""
        if not self._rows:
            return
        walls = [r.box.order for r in self._rows if r in self._text or r.line.number]
        figures: dict[int, list[Box]] = {}
        for mark in self._rows[0].line.drawings:
            if mark.kind is Kind.DRAWING and mark.text == "stroke":
                figures.setdefault(sum(wall < mark.order for wall in walls), []).append(mark)
        for gap, strokes in figures.items():
            figure = around(strokes)
            if len(strokes) < 3 or figure.height < 2.5 * self._body:
                continue
            for row in self._rows:
                is_within = sum(wall < row.box.order for wall in walls) == gap
                is_short = len(row.line.boxes) < 25 and row.box.order not in walls
                if is_within and is_short and row.box.touches(figure, 1.2 * self._body):
                    row.role = Role.LABEL
