"""Writing the LaTeX that says what the pages say, with a line of it for each printed line."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from chainsym.reading.documents.markup import unread
from chainsym.reading.documents.pdf.boxes import Illegible
from chainsym.reading.documents.pdf.displays import goes_on, illegible, rows_in_latex
from chainsym.reading.documents.pdf.inline import Token, doubt_about, formulas_in
from chainsym.reading.documents.pdf.layout import Placed, Role
from chainsym.reading.documents.pdf.lines import Line
from chainsym.reading.documents.pdf.spelling import spell_atoms
from chainsym.reading.documents.prose import SUPERSCRIPTS
from chainsym.reading.documents.traced import Region
from chainsym.reading.documents.vocabulary import role_of

_ESCAPES = str.maketrans({s: f"\\{s}" for s in "$%&#_{}"} | dict.fromkeys("\\^~", " "))
_SECTION = re.compile(r"(\d+(?:\.\d+)*|[A-Z](?:\.\d+)+|[IVX]+(?=\.))\.? ")
_ASIDES = {Role.CAPTION: r"\caption", Role.FOOTNOTE: r"\footnote"}


class Writer:
    def __init__(self, rows: Sequence[Placed]) -> None:
        self.lines: list[str] = []
        self.regions: list[Region | None] = []
        self.legible = 0
        self.faults: Counter[str] = Counter()
        """Why the other formulas are not."""
        self._line: Line | None = None
        self._is_broken_off = False
        self._marks = _unplaced_marks(rows)
        for block in _blocks([row for row in rows if row.role is not Role.LABEL]):
            role = block[0].role
            if role is Role.DISPLAY:
                self._display(block)
            elif role is Role.HEADING:
                self._heading(block)
            elif role in _ASIDES:
                self._write(_ASIDES[role] + "{", block[0].line)
                self._paragraph(block)
                self._write("}", block[-1].line)
            else:
                self._paragraph(block)

    def warn(self, reason: str, page: int) -> None:
        self.lines.append(unread(reason))
        self.regions.append(Region(page, 0, 0, 1, 1))

    def _write(self, text: str, line: Line | None, own: Region | None = None) -> None:
        """At the end of the text of that printed line, or else on a line of its own."""
        if own or line is None or line is not self._line:
            self.lines.append("")
            self.regions.append(own or (line.region if line else None))
        self.lines[-1] += text if self.lines[-1] else text.lstrip(" ")
        self._line = None if own else line

    def _count(self, latex: str) -> str:
        if fault := re.search(r"\\illegible\{(.*?)\}", latex):
            self.faults[fault[1]] += 1
        else:
            self.legible += bool(re.search(r"[=<>]|\\approx", latex))
        return latex

    def _display(self, block: list[Placed]) -> None:
        if not (rows := list(rows_in_latex(block))):
            return
        self._write(r"\begin{align*}", None)
        for row, latex in rows:
            tag = rf" \tag{{{row.line.number}}}" if row.line.number else ""
            self._write(self._count(latex) + tag + r" \\" * (row is not rows[-1][0]), row.line)
        self._write(r"\end{align*}", None)

    def _heading(self, block: list[Placed]) -> None:
        title = " ".join(row.text for row in block).translate(_ESCAPES)
        if number := _SECTION.match(title):
            level, title = "sub" * min(2, number[1].count(".")) + "section", title[number.end() :]
        else:
            level = "subsection"
        self._write("", None)
        is_run_in = role_of(title) in ("solution", "proof") and not number
        self._write(
            rf"\textbf{{{title}}}" if is_run_in else rf"\{level}*{{{title}}}", block[0].line
        )

    def _paragraph(self, block: list[Placed]) -> None:
        tokens = [token for row in block for token in row.tokens]
        done = self._run_in_heading(tokens)
        for start, stop in formulas_in(tokens):
            if start >= done:
                self._words(tokens[done:start])
                self._formula(tokens[start:stop], is_first=start == 0)
                done = stop
        self._words(tokens[done:])
        if block[0].role is Role.TEXT:
            self._is_broken_off = tokens[-1].is_infix
            if not block[-1].is_full and tokens[-1].text in (".", "?", "!"):
                self._write("", None)

    def _run_in_heading(self, tokens: list[Token]) -> int:
        """Write a bold "Example 2" that opens the paragraph, and count its tokens."""
        if not tokens[0].is_emphasised or not role_of(tokens[0].text):
            return 0
        count = 1
        while count < len(tokens) and re.fullmatch(r"[\d.:]", tokens[count].text):
            count += 1
        title = "".join(" " * (not token.is_tight) + token.text for token in tokens[:count]).strip()
        self._write("", None)
        self._write(rf"\textbf{{{title}}}", tokens[0].line)
        return count

    def _words(self, tokens: Sequence[Token]) -> None:
        for token in tokens:
            text = token.text
            raised = _raised(token)
            if raised == "∘" or re.fullmatch(r"−?\d+", raised):
                text += raised.translate(SUPERSCRIPTS).replace("∘", "°")
            text, last = text.translate(_ESCAPES), "".join(self.lines[-1:])
            if token.gap is None and text.islower() and re.search(r"[^\W\d]-$", last):
                self.lines[-1] = self.lines[-1][:-1] + text
            else:
                self._write(_space_before(token) + text, token.line)

    def _formula(self, tokens: Sequence[Token], is_first: bool) -> None:
        rows = [list(row) for _, row in groupby(tokens, key=lambda token: token.line)]
        is_statement = any(token.is_relation for token in tokens[1:])
        try:
            texts = [spell_atoms([atom for t in row for atom in t.atoms]) for row in rows]
            if is_first and self._is_broken_off:
                raise Illegible("its beginning is elsewhere")
            if (tokens[-1].line, _raised(tokens[-1])) in self._marks:
                raise Illegible("its last exponent may be the mark of a footnote")
            if doubt := doubt_about(tokens):
                raise Illegible(doubt)
        except Illegible as reason:
            texts, rows = [illegible(str(reason)) if is_statement else r"\dots"], rows[:1]
        self._count(" ".join(texts))
        texts[0] = _space_before(tokens[0]) + r"\(" + texts[0]
        texts[-1] += r"\)"
        for row, text in zip(rows, texts, strict=True):
            line = row[0].line
            boxes = [box for token in row for atom in token.atoms for box in atom.boxes]
            self._write(text, line, line.region_of(boxes) if is_statement else None)


def _raised(token: Token) -> str:
    return "".join(box.text for box in token.atoms[-1].raised)


def _unplaced_marks(rows: Sequence[Placed]) -> set[tuple[Line, str]]:
    """The marks of footnotes that follow no word, with each line in which they may then stand."""
    found = set()
    for _, group in groupby(rows, key=lambda row: row.line.page):
        page = list(group)
        marks = {_raised(row.tokens[0]) for row in page if row.role is Role.FOOTNOTE} - {""}
        text = [row for row in page if row.role is Role.TEXT and marks]
        words = (t for row in text for t in row.tokens if len(t.text) > 3 or t.text in ".,;:")
        marks -= set(map(_raised, words))
        found |= {(row.line, mark) for row in text for mark in marks}
    return found


def _space_before(token: Token) -> str:
    """A wide gap parts the cells of a table."""
    gap = token.gap or 0
    return " & " if gap > 1.5 else " " * (gap > 0.12)


def _blocks(rows: Sequence[Placed]) -> Iterator[list[Placed]]:
    """Paragraphs, displays and headings. A note that cuts into one of them is put after it."""
    block: list[Placed] = []
    asides: list[list[Placed]] = []
    previous: Placed | None = None
    for row in rows:
        if row.role in _ASIDES:
            if previous and previous.role is row.role and _is_same_block(previous, row):
                asides[-1].append(row)
            else:
                asides.append([row])
        elif block and row.role is block[-1].role and _is_same_block(block[-1], row):
            block.append(row)
        else:
            yield from filter(None, [block, *asides])
            block, asides = [row], []
        previous = row
    yield from filter(None, [block, *asides])


def _is_same_block(above: Placed, row: Placed) -> bool:
    size = row.line.size
    gap = row.box.top - above.box.bottom
    is_new_column = row.line.page != above.line.page or gap < -2 * size
    if row.role is Role.DISPLAY:
        return goes_on(above, row) or (not is_new_column and gap < 1.3 * size)
    if row.role is Role.HEADING:
        return not is_new_column and gap < size and abs(size - above.line.size) < 0.2
    is_marked = row.tokens[0].atoms[0].box.latex == "{}" and row.role is Role.FOOTNOTE
    is_near = is_new_column or gap < 1.5 * size
    opens = row.tokens[0].is_emphasised and role_of(row.tokens[0].text)
    goes = above.is_full or above.tokens[-1].is_infix or row.role in _ASIDES
    return goes and is_near and not is_marked and not opens
