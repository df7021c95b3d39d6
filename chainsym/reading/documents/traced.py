"""Text that remembers where in the sources each of its characters came from."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple


class Region(NamedTuple):
    """A box on a page, in points from its top left corner."""

    page: int
    """From 1."""
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Place:
    file: str
    line: int
    column: int
    """From 1, in `source_line`."""
    source_line: str = field(repr=False)
    cell: int | None = None
    """In a notebook, the cell's number from 1. `line` is still the line of the file."""
    region: Region | None = None
    """In a PDF, where the line is printed. `line` then counts lines of the text as it was read."""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(frozen=True, eq=False)
class Source:
    """A file, or one cell of a notebook."""

    file: str
    text: str = field(repr=False)
    cell: int | None = None
    file_lines: tuple[int, ...] = field(default=(), repr=False)
    """For a cell, the line of the file that holds each of its lines."""
    regions: tuple[Region | None, ...] = field(default=(), repr=False)
    """For a PDF, where each line of the text is printed."""

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self._lines[:-1])]

    def line_around(self, offset: int) -> tuple[int, int]:
        index = bisect_right(self._line_starts, offset) - 1
        return self._line_starts[index], self._line_starts[index] + len(self._lines[index])

    def place(self, offset: int) -> Place:
        index = bisect_right(self._line_starts, offset) - 1
        line = self.file_lines[index] if self.file_lines else index + 1
        region = self.regions[index] if index < len(self.regions) else None
        column = offset - self._line_starts[index] + 1
        return Place(self.file, line, column, self._lines[index], self.cell, region)

    def whole(self) -> "Traced":
        return Traced([Piece(self.text, self, 0, len(self.text), is_literal=True)])


class Piece(NamedTuple):
    """Text that is `source.text[start:end]`, or else stands for it, as a macro's body does."""

    text: str
    source: Source
    start: int
    end: int
    is_literal: bool

    def part(self, start: int, end: int) -> "Piece":
        text, source, first, last, is_literal = self
        if start <= 0 and end >= len(text):
            return self
        text = text[start:end]
        if is_literal:
            first, last = first + start, first + start + len(text)
        return Piece(text, source, first, last, is_literal)


Edit = tuple[int, int, "str | Traced"]
_ENDS_IN_COMMAND = re.compile(r"(?<!\\)(?:\\\\)*\\[A-Za-z]+\Z")


class Traced:
    __slots__ = ("_starts", "pieces", "text")

    def __init__(self, pieces: Iterable[Piece] = ()) -> None:
        self.pieces = [piece for piece in pieces if piece.text]
        self.text = "".join([piece.text for piece in self.pieces])
        self._starts: list[int] | None = None

    def __len__(self) -> int:
        return len(self.text)

    def __repr__(self) -> str:
        return f"Traced({self.text!r})"

    def __getitem__(self, cut: slice) -> "Traced":
        start, end, _ = cut.indices(len(self.text))
        return self if end - start == len(self.text) else Traced(self._between(start, end))

    def _between(self, start: int, end: int) -> list[Piece]:
        if start >= min(end, len(self.text)):
            return []
        if len(self.pieces) == 1:
            return [self.pieces[0].part(start, end)]
        if self._starts is None:
            self._starts = [0, *accumulate([len(piece.text) for piece in self.pieces[:-1]])]
        first, last = bisect_right(self._starts, start) - 1, bisect_left(self._starts, end) - 1
        pieces = self.pieces[first : last + 1]
        pieces[-1] = pieces[-1].part(0, end - self._starts[last]) if last > first else pieces[-1]
        pieces[0] = pieces[0].part(start - self._starts[first], end - self._starts[first])
        return pieces

    @staticmethod
    def joined(parts: Iterable["Traced"]) -> "Traced":
        """The parts in a row, with a space wherever a letter would lengthen a command's name."""
        return _joined(part.pieces for part in parts)

    def replaced_by(self, text: str) -> "Traced":
        """`text`, standing for all of this."""
        return Traced(_standing_for(self.pieces, text))

    def edited(self, edits: Iterable[Edit]) -> "Traced":
        """With each span replaced. An edit that begins inside an earlier one is passed over."""
        parts, done, length = [], 0, len(self.text)
        for start, end, new in sorted(edits, key=lambda edit: (edit[0], edit[1] > edit[0])):
            if start >= done:
                parts.append(self._between(done, start))
                if isinstance(new, str):
                    old = self._between(max(min(start, length - 1), 0), max(end, start + 1))
                    parts.append(_standing_for(old, new))
                else:
                    parts.append(new.pieces)
                done = end
        return _joined([*parts, self._between(done, length)]) if parts else self

    def without(self, pattern: str | re.Pattern[str], filler: str = " ") -> "Traced":
        return self.edited([(*match.span(), filler) for match in re.finditer(pattern, self.text)])

    def stripped(self) -> "Traced":
        return self[len(self) - len(self.text.lstrip()) : len(self.text.rstrip())]

    def extent(self) -> tuple[Source, int, int]:
        """The stretch of the source that gave this text, which must not be empty."""
        return _extent(self.pieces)

    def is_literal(self) -> bool:
        return all(piece.is_literal for piece in self.pieces) and all(
            (before.source, before.end) == (after.source, after.start)
            for before, after in pairwise(self.pieces)
        )

    def place(self, offset: int = 0) -> Place:
        offset = max(0, min(offset, len(self) - 1))
        source, start, _ = self[offset : offset + 1].extent()
        return source.place(start)


def _extent(pieces: list[Piece]) -> tuple[Source, int, int]:
    _, source, start, end, _ = pieces[0]
    for piece in pieces[1:]:
        if piece.source is source:
            start, end = min(start, piece.start), max(end, piece.end)
    return source, start, end


def _standing_for(pieces: list[Piece], text: str) -> list[Piece]:
    return [Piece(text, *_extent(pieces), False)] if pieces and text else []


def _joined(parts: Iterable[list[Piece]]) -> Traced:
    pieces: list[Piece] = []
    for part in filter(None, parts):
        before = pieces[-1].text[-60:] if pieces and part[0].text[0].isalpha() else ""
        if "\\" in before and _ENDS_IN_COMMAND.search(before):
            pieces += _standing_for([part[0].part(0, 1)], " ")
        pieces += part
    return Traced(pieces)
