"""Text that remembers where in the sources each of its characters came from."""

import re
from bisect import bisect_right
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
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line_around(self, offset: int) -> tuple[int, int]:
        end = self.text.find("\n", offset)
        start = self._line_starts[bisect_right(self._line_starts, offset) - 1]
        return start, len(self.text) if end < 0 else end

    def place(self, offset: int) -> Place:
        index = bisect_right(self._line_starts, offset) - 1
        start, end = self.line_around(offset)
        line = self.file_lines[index] if self.file_lines else index + 1
        region = self.regions[index] if index < len(self.regions) else None
        return Place(self.file, line, offset - start + 1, self.text[start:end], self.cell, region)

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
        text = self.text[start:end]
        if not self.is_literal:
            return self._replace(text=text)
        return Piece(text, self.source, self.start + start, self.start + start + len(text), True)


Edit = tuple[int, int, "str | Traced"]
_ENDS_IN_COMMAND = re.compile(r"(?<!\\)(?:\\\\)*\\[A-Za-z]+\Z")


class Traced:
    def __init__(self, pieces: Iterable[Piece] = ()) -> None:
        self.pieces = [piece for piece in pieces if piece.text]
        self.text = "".join(piece.text for piece in self.pieces)
        self._starts = [0, *accumulate(len(piece.text) for piece in self.pieces)]

    def __len__(self) -> int:
        return len(self.text)

    def __repr__(self) -> str:
        return f"Traced({self.text!r})"

    def __getitem__(self, cut: slice) -> "Traced":
        start, end, _ = cut.indices(len(self))
        pieces = []
        index = bisect_right(self._starts, start) - 1
        while start < end and self._starts[index] < end:
            offset = self._starts[index]
            pieces.append(self.pieces[index].part(max(start - offset, 0), end - offset))
            index += 1
        return Traced(pieces)

    @staticmethod
    def joined(parts: Iterable["Traced"]) -> "Traced":
        """The parts in a row, with a space wherever a letter would lengthen a command's name."""
        pieces: list[Piece] = []
        for part in filter(None, parts):
            if pieces and part.text[0].isalpha() and _ENDS_IN_COMMAND.search(pieces[-1].text[-60:]):
                pieces += part[:1].replaced_by(" ").pieces
            pieces += part.pieces
        return Traced(pieces)

    def replaced_by(self, text: str) -> "Traced":
        """`text`, standing for all of this."""
        return Traced([Piece(text, *self.extent(), is_literal=False)] if self else [])

    def edited(self, edits: Iterable[Edit]) -> "Traced":
        """With each span replaced. An edit that begins inside an earlier one is passed over."""
        parts, done = [], 0
        for start, end, new in sorted(edits, key=lambda edit: (edit[0], edit[1] > edit[0])):
            if start >= done:
                old = self[start:end] or self[start : start + 1] or self[-1:]
                parts += [self[done:start], old.replaced_by(new) if isinstance(new, str) else new]
                done = end
        return Traced.joined([*parts, self[done:]])

    def without(self, pattern: str | re.Pattern[str], filler: str = " ") -> "Traced":
        edits = [(*match.span(), filler) for match in re.finditer(pattern, self.text)]
        return self.edited(edits) if edits else self

    def stripped(self) -> "Traced":
        return self[len(self) - len(self.text.lstrip()) : len(self.text.rstrip())]

    def extent(self) -> tuple[Source, int, int]:
        """The stretch of the source that gave this text, which must not be empty."""
        source = self.pieces[0].source
        own = [piece for piece in self.pieces if piece.source is source]
        return source, min(piece.start for piece in own), max(piece.end for piece in own)

    def is_literal(self) -> bool:
        return all(piece.is_literal for piece in self.pieces) and all(
            (before.source, before.end) == (after.source, after.start)
            for before, after in pairwise(self.pieces)
        )

    def place(self, offset: int = 0) -> Place:
        offset = max(0, min(offset, len(self) - 1))
        source, start, _ = self[offset : offset + 1].extent()
        return source.place(start)
