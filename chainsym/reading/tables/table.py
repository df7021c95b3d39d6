"""A table whose wanted columns have been found and read."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chainsym.errors import InputError
from chainsym.reading.tables.body import column_label, rows_below, square_up
from chainsym.reading.tables.cells import CellError, NumberReader, is_number
from chainsym.reading.tables.headers import (
    Column,
    Header,
    Match,
    bare_name,
    find_header,
    match_headings,
    split_heading,
)
from chainsym.reading.tables.sheet import ReadOptions, Row, Sheet, Source, as_text, quoted
from chainsym.reading.tables.sources import open_sheets
from chainsym.reading.tables.spelling import factor_to_si, is_unit_of

_IN_BRACKETS = re.compile(r"\[(.*)\]|\(([^()]*(?:\([^()]*\))?)\)")


class MissingColumns(InputError):
    """No row names all the required columns."""


def read_table(
    source: Source, columns: Sequence[Column], options: ReadOptions | None = None
) -> "Table":
    """Read `columns` from a CSV, TSV or xlsx file, or from a mapping of headings to values."""
    options = options or ReadOptions()
    return Table(open_sheets(source, options), columns, options)


class Table:
    """The wanted columns in SI, and every cell as it was."""

    def __init__(
        self, sheets: Sequence[Sheet], columns: Sequence[Column], options: ReadOptions
    ) -> None:
        header = find_header(sheets, columns)
        _refuse_missing(header, columns)
        self._sheet = sheet = header.sheet
        self._body = rows_below(sheet, header.position)
        self.label, self.delimiter, self.notes = sheet.label, sheet.delimiter, sheet.notes
        if sheet.delimiter == ",":
            header = self._with_units_rejoined(header, columns)
        self.header: Row = header.cells
        self._matches = self._one_match_each(header)
        self._refuse_data_above(header)
        self.units_row: Row | None = None
        if self._body.rows:
            square_up(self._body, self.header, sheet)
            self._take_units_row()
        if not self._body.rows:
            raise InputError(f"{sheet.label} has a header but no rows of data.")
        self.rows = self._body.rows
        self.row_numbers = self._body.positions + sheet.first_row_number
        self._read_values(header, options)
        self._note_near_misses(columns)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self._matches

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        return self._values[name]

    def text(self, name: str) -> list[str]:
        return [as_text(cell).strip() for cell in self._body.column(self._matches[name].index)]

    def index_of(self, name: str) -> int:
        """Where a wanted column stands in `header` and `rows`."""
        return self._matches[name].index

    def error(self, index: int, name: str, problem: str) -> InputError:
        """The error for a cell of the `index`-th data row, counted from 0."""
        if name not in self:
            return self._sheet.error(self._body.positions[index], problem.removesuffix("."))
        cell = self.rows[index][self.index_of(name)]
        content = quoted(cell) if as_text(cell).strip() else "empty"
        return self._error(index, name, f"{problem.removesuffix('.')} (the cell is {content})")

    def refuse(self, is_bad: ArrayLike, name: str, problem: str) -> None:
        """Raise `error` for the first row where `is_bad` holds."""
        bad = np.flatnonzero(is_bad)
        if bad.size:
            raise self.error(int(bad[0]), name, problem)

    def _error(self, index: int, name: str, problem: str) -> InputError:
        column = column_label(self.header, self.index_of(name))
        return self._sheet.error(self._body.positions[index], problem, column)

    def _with_units_rejoined(self, header: Header, columns: Sequence[Column]) -> Header:
        """Mend "F0, kN" typed without quotes into a header that commas delimit."""
        cells = list(header.cells)
        taken = {match.index for match in header.matches}
        for match in reversed(header.matches):
            after = match.index + 1
            unit = str(cells[after]).strip() if after < len(cells) and after not in taken else ""
            if (
                unit
                and not match.unit
                and not unit.isdigit()
                and is_unit_of(unit, match.column.unit)
            ):
                cells[match.index : after + 1] = [f"{cells[match.index]}, {unit}"]
        if len(cells) == len(header.cells):
            return header
        if max(map(len, self._body.rows), default=0) >= len(header.cells):
            self.notes.append(
                f"{self.label}: a heading after a comma looks like a unit, but has a column of "
                "its own. If it is a unit, put it in brackets."
            )
            return header
        return replace(header, cells=tuple(cells), matches=match_headings(tuple(cells), columns))

    def _one_match_each(self, header: Header) -> dict[str, Match]:
        chosen: dict[str, Match] = {}
        for match in sorted(header.matches, key=lambda match: match.rank):
            name, label = match.column.name, column_label(header.cells, match.index)
            rival = chosen.setdefault(name, match)
            twin = next((m.column.name for m in chosen.values() if m.index == match.index), name)
            if twin != name:
                problem = f"this may be {twin} or {name}; spell it exactly"
                raise self._sheet.error(header.position, problem, label)
            if rival is match:
                if match.rank > 1:
                    self.notes.append(f"{self.label}: column {label} is {name} in {match.unit}.")
                continue
            first = column_label(header.cells, rival.index)
            # Letter case alone tells apart only symbols of one letter, such as T and t.
            if match.rank == rival.rank or (match.rank == 1 and len(name) > 1):
                problem = f"columns {first} and {label} both stand for {name}"
                raise self._sheet.error(header.position, problem)
            self.notes.append(f"{self.label}: {name} is column {first}, not {label}.")
        return chosen

    def _numeric(self) -> list[Match]:
        return [match for match in self._matches.values() if not match.column.text]

    def _refuse_data_above(self, header: Header) -> None:
        """A title is passed over, but a row of data is not."""
        needed = [match.index for match in self._numeric() if not match.column.allow_empty]
        for position, row in self._sheet.head:
            if position < header.position and needed and len(row) > max(needed):
                cells = [as_text(row[index]) for index in needed]
                if all(is_number(cell) and not re.search(r"[^\W\deE]", cell) for cell in cells):
                    raise self._sheet.error(position, "there are numbers above the header")

    def _take_units_row(self) -> None:
        row, units = self._body.rows[0], {}
        for match in self._numeric():
            cell = as_text(row[match.index]).strip()
            is_unit = cell.startswith("1/") or (cell == "1" and not match.column.unit)
            if is_number(row[match.index]) and not is_unit:
                return
            bracketed = _IN_BRACKETS.fullmatch(cell)
            units[match.column.name] = bracketed[bracketed.lastindex or 0] if bracketed else cell
        if not any(
            unit not in ("", "1") and is_unit_of(unit, self._matches[name].column.unit)
            for name, unit in units.items()
            if unit not in ("-", "–", "—") or "[" in str(row[self.index_of(name)])
        ):
            return
        for name, unit in units.items():
            match = self._matches[name]
            if not unit:
                continue
            try:
                factor = factor_to_si(unit, match.column.unit)
                if match.unit and factor != factor_to_si(match.unit, match.column.unit):
                    raise InputError(f"{unit} contradicts the unit in the heading")
            except InputError as error:
                raise self._error(0, name, str(error).removesuffix(".")) from None
            self._matches[name] = replace(match, unit=unit)
        self.units_row = self._body.rows.pop(0)
        self._body.positions = self._body.positions[1:]

    def _read_values(self, header: Header, options: ReadOptions) -> None:
        cells = {match.column.name: self._body.column(match.index) for match in self._numeric()}
        others = sorted(set(range(len(self.header))) - {m.index for m in self._matches.values()})
        reader = NumberReader(
            list(cells.values()),
            lambda: map(self._body.column, others),
            self.delimiter,
            options.decimal,
        )
        self._values: dict[str, NDArray[np.float64]] = {}
        for name, match in self._matches.items():
            column = match.column
            if column.text:
                if not column.allow_empty and "" in (texts := self.text(name)):
                    raise self._error(texts.index(""), name, "the cell is empty")
                continue
            try:
                self._values[name] = reader.read(
                    cells[name], column.unit, match.unit, allow_empty=column.allow_empty
                )
            except CellError as error:
                raise self._error(error.index, name, error.problem) from None
            except InputError as error:
                label = column_label(self.header, match.index)
                raise self._sheet.error(header.position, str(error)[:-1], label) from None
            self.notes += [str(self._error(at, name, remark)) for at, remark in reader.remarks]
        self.decimal_mark = reader.mark or ("," if self.delimiter == ";" else ".")

    def _note_near_misses(self, columns: Sequence[Column]) -> None:
        """A mistyped optional column would otherwise pass for a column of remarks."""
        absent = {bare_name(c.name).casefold(): c.name for c in columns if c.name not in self}
        used = {match.index for match in self._matches.values()}
        for index, cell in enumerate(self.header):
            name = bare_name(split_heading(as_text(cell))[0]).casefold()
            near = get_close_matches(name, absent, n=1, cutoff=0.75)
            near += [known for known in absent if len(known) > 4 and known in name]
            if near and index not in used:
                self.notes.append(
                    f"{self.label}: column {column_label(self.header, index)} is not used. "
                    f"Did you mean {absent[near[0]]!r}?"
                )


def _refuse_missing(header: Header, columns: Sequence[Column]) -> None:
    missing = [c.name for c in columns if c.required and c.name not in header.names]
    if header.names and not missing:
        return
    found = [quoted(cell) for cell in header.cells if as_text(cell).strip()]
    problem = (
        f"there is no column {' or '.join(missing or [column.name for column in columns])}. "
        f"The headings are {', '.join(found[:12])}{', …' if len(found) > 12 else ''}"
    )
    raise MissingColumns(str(header.sheet.error(header.position, problem)))
