"""A quantity tabulated against two others, one down the side and one across the top."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chainsym.errors import InputError
from chainsym.reading.tables.body import rows_below, square_up
from chainsym.reading.tables.cells import CellError, NumberReader, is_number
from chainsym.reading.tables.headers import Column, match_headings, refuse_several_sheets
from chainsym.reading.tables.sheet import Cell, ReadOptions, Row, Sheet, as_text, is_blank, quoted
from chainsym.reading.tables.spelling import factor_to_si, is_unit_of

_UNIT_AFTER_NAME = r"\s*(?:\[([^\]]*)\]|\(([^)]*)\)|(?:,|\sin\s|\sв\s)\s*([^\s,;:\\/]+))"
_Place = tuple[int, int]
"""The position of a row, and the index of a cell in it."""


@dataclass(frozen=True)
class Axes:
    down: Column
    across: Column
    inside: Column
    inside_equals_across_at: str | None = None
    """The value down the side at which that is so. Its row may stand for the headings too."""


@dataclass(frozen=True)
class _Top:
    """The row of headings: a corner at `left`, and a number in each cell after it."""

    sheet: Sheet
    position: int
    cells: Row
    left: int
    headings: list[Cell]
    is_data: bool

    @property
    def captions(self) -> list[str]:
        """The corner, then the cells above from the nearest on."""
        above = [row for at, row in self.sheet.head if at < self.position]
        cells = [self.cells[self.left], *(cell for row in reversed(above) for cell in row)]
        if self.sheet.delimiter == ",":  # an unquoted "F0, kN" has been split
            cells += [",".join(map(str, row)) for row in reversed(above)]
        return [cell for cell in cells if isinstance(cell, str)]


def find_grid(sheets: Sequence[Sheet], axes: Axes, options: ReadOptions) -> "Grid | None":
    """The grid in one of `sheets`, if there is one."""
    tops = [top for sheet in sheets if (top := _find_top(sheet, axes))]
    refuse_several_sheets([top.sheet for top in tops])
    return Grid(tops[0], axes, options) if tops else None


def _find_top(sheet: Sheet, axes: Axes) -> _Top | None:
    for order, (position, row) in enumerate(sheet.head):
        headings = [_without_name(cell, axes.across) for cell in row]
        while is_blank((headings[-1],)) and len(headings) > 1:
            headings.pop()
        filled = next((i for i, cell in enumerate(row) if not is_blank((cell,))))
        left = filled
        if is_number(headings[filled]):
            below = sheet.head[order + 1][1] if order + 1 < len(sheet.head) else row
            left -= not is_blank(below[:filled])  # the corner is empty
        numbers = headings[left + 1 :]
        if len(numbers) < 2 or sum(map(is_number, numbers)) < max(2, len(numbers) - 1):
            continue
        if not is_number(row[left]):
            return _Top(sheet, position, row, left, numbers, is_data=False)
        # Numbers throughout: a grid only as the paper prints it, under a caption for the side.
        is_captioned = any(
            match.index == left
            for _, above in sheet.head[:order]
            for match in match_headings(above, [axes.down])
        )
        first = re.sub(r"[.,]0*$", "", as_text(row[left]).strip())
        is_rising = len(set(numbers)) == len(numbers) > 2
        if is_captioned and is_rising and first == axes.inside_equals_across_at:
            return _Top(sheet, position, row, left, numbers, is_data=True)
        return None
    return None


def _names(column: Column) -> str:
    """A pattern for the column's names, in which "_" is optional."""
    spellings = (
        re.sub("_|(?<=[a-zA-Z])(?=0)", "[_ ]?", re.escape(name))
        for name in (column.name, *column.aliases)
    )
    return rf"(?<!\w)(?:{'|'.join(spellings).replace('0', '[0₀]')})(?!\w)"


def _without_name(cell: Cell, column: Column) -> Cell:
    """ "F0 = 250 N" as "250 N", and likewise without a footnote's asterisk."""
    if not isinstance(cell, str):
        return cell
    return re.sub(rf"(?i)^\s*{_names(column)}\s*=|\*\s*$", "", cell)


class Grid:
    """A grid as three columns in SI, read row by row. Its methods are those of `Table`."""

    def __init__(self, top: _Top, axes: Axes, options: ReadOptions) -> None:
        self._top, self._sheet = top, top.sheet
        self.label, self.notes = top.sheet.label, top.sheet.notes
        width = len(top.headings)
        body = rows_below(top.sheet, top.position)
        if not body.rows:
            raise InputError(f"{self.label} has a header but no rows of data.")
        square_up(body, top.cells, top.sheet)
        rows = list(zip(body.positions.tolist(), body.rows, strict=True))
        for position, row in rows:
            if not is_blank(row[: top.left] + row[top.left + 1 + width :]):
                raise top.sheet.error(position, "a cell lies outside the grid's headings")
        if top.is_data:
            rows.insert(0, (top.position, top.cells))
        inner = range(top.left + 1, top.left + 1 + width)
        places = {
            axes.down: [(position, top.left) for position, _ in rows],
            axes.across: [(top.position, index) for index in inner],
            axes.inside: [(position, index) for position, _ in rows for index in inner],
        }
        by_position = dict([*rows, (top.position, top.cells)])
        cells = {
            column: [_without_name(by_position[at][index], column) for at, index in places[column]]
            for column in places
        }
        reader = NumberReader(list(cells.values()), list, top.sheet.delimiter, options.decimal)
        units = self._units(axes, cells)
        # For each point, which of the cells down, across and inside it takes.
        points = np.arange(len(rows) * width)
        picks = {axes.down: points // width, axes.across: points % width, axes.inside: points}
        self._values, self._origins = {}, {}
        for column, pick in picks.items():
            try:
                values = reader.read(cells[column], column.unit, units[column])
            except CellError as error:
                raise self._error(places[column][error.index], error.problem) from None
            self.notes += [str(self._error(places[column][i], text)) for i, text in reader.remarks]
            self._values[column.name] = values[pick]
            self._origins[column.name] = pick, places[column], cells[column]
        self.row_numbers = np.repeat([at for at, _ in rows], width) + top.sheet.first_row_number

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        return self._values[name]

    def refuse(self, is_bad: ArrayLike, name: str, problem: str) -> None:
        bad = np.flatnonzero(is_bad)
        if bad.size:
            pick, places, cells = self._origins[name]
            index = pick[bad[0]]
            raise self._error(places[index], f"{problem} (the cell is {quoted(cells[index])})")

    def _error(self, place: _Place, problem: str) -> InputError:
        position, index = place
        heading = self._top.cells[index]
        is_named = position != self._top.position and not is_blank((heading,))
        return self._sheet.error(
            position, problem, f"{index + 1}" + f" ({quoted(heading)})" * is_named
        )

    def _units(self, axes: Axes, cells: dict[Column, list[Cell]]) -> dict[Column, str | None]:
        """The units that the corner and the title give. A unit is never passed over."""
        units = {column: self._stated_unit(column) for column in cells}
        pair = (axes.across, axes.inside)
        words = {word for text in self._top.captions for word in re.findall(r"[^\W\d_]{2,}", text)}
        loose = [
            word
            for word in sorted(words.difference(units.values()))
            if is_unit_of(word, axes.inside.unit) and factor_to_si(word, axes.inside.unit) != 1
        ]
        if loose and not all(map(units.get, pair)):
            raise InputError(
                f"{self.label}: what is in {loose[0]}? Above the grid or in its corner, write "
                f"'{axes.across.name} [{loose[0]}]' and '{axes.inside.name} [{loose[0]}]', "
                "each with its own unit."
            )
        for column, other in (pair, pair[::-1]):
            unit = units[other] or _own_unit(cells[other][0])
            is_shared = unit and not units[column] and is_unit_of(unit, column.unit)
            if unit and is_shared and not _own_unit(cells[column][0]):
                units[column] = unit
                if factor_to_si(unit, column.unit) != 1:
                    self.notes.append(
                        f"{self.label}: {column.name} is read in {unit}, like {other.name}."
                    )
        return units

    def _stated_unit(self, column: Column) -> str | None:
        for caption in self._top.captions:
            for found in re.finditer(_names(column) + _UNIT_AFTER_NAME, caption, re.IGNORECASE):
                unit = found[found.lastindex or 0].strip().removesuffix(".")
                is_corner = caption == self._top.cells[self._top.left]
                try:
                    factor_to_si(unit, column.unit)
                except InputError as error:
                    if found[1] or (is_corner and found[2]):  # elsewhere it may be prose
                        raise InputError(f"{self.label}, {quoted(caption)}: {error}") from None
                else:
                    return unit
        return None


def _own_unit(cell: Cell) -> str:
    """The unit of "0.25 kN"."""
    found = re.search(r"\d\s*([^\W\d_]+)\s*$", as_text(cell))
    return found[1] if found else ""
