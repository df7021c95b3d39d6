"""Rows of cells, before anything is known of their meaning."""

import datetime
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from chainsym.errors import InputError

Cell = str | float | bool | datetime.date | datetime.time | datetime.timedelta
Row = tuple[Cell, ...]
Source = str | os.PathLike[str] | Mapping[str, Any]
"""A file, or columns by their headings (a pandas DataFrame will do)."""

MOST_BYTES = 500_000_000
MOST_ROWS = 10_000_000
MOST_CELLS = 50_000_000
HEAD_ROWS = 200
"""The header is looked for among this many filled rows."""


class TableWarning(UserWarning):
    """The reader assumed something about a table, or left a part of it out."""


@dataclass(frozen=True)
class ReadOptions:
    """What a file may leave open."""

    decimal: str | None = None
    """"point" or "comma"."""
    sheet: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"The decimal mark is 'point' or 'comma', not {self.decimal!r}.")


@dataclass
class Sheet:
    """A worksheet, or a text file as split by one delimiter."""

    label: str
    head: list[tuple[int, Row]]
    """The first filled rows, each with its position."""
    load: Callable[[], list[Row]]
    """All rows, blank ones included."""
    name: str = ""
    delimiter: str = ""
    first_row_number: int = 1
    keeps_blanks: bool = False
    """Results for arrays must line up with them, so there a blank row is a row."""
    notes: list[str] = field(default_factory=list)

    def error(self, position: int, problem: str, column: str = "") -> InputError:
        place = f"{self.label}, row {position + self.first_row_number}"
        return InputError(f"{place}{', column ' if column else ''}{column}: {problem}.")


def head_of(rows: Iterable[Row]) -> list[tuple[int, Row]]:
    filled = ((position, row) for position, row in enumerate(rows) if not is_blank(row))
    return list(islice(filled, HEAD_ROWS))


def is_blank(row: Row) -> bool:
    for cell in row:  # noqa: SIM110 (thrice as fast as all(), and run for every row)
        if not isinstance(cell, str) or cell.strip():
            return False
    return True


def as_text(cell: Cell) -> str:
    """A cell as a spreadsheet shows it: 3, not 3.0."""
    if isinstance(cell, bool):
        return str(cell).upper()
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def quoted(cell: Cell) -> str:
    text = as_text(cell).strip()
    return repr(text if len(text) <= 40 else f"{text[:40]}…")


def name_rows(numbers: Sequence[int] | np.ndarray, most: int = 12) -> str:
    """Ascending row numbers as "rows 2–5, 9", cut short after `most` stretches."""
    rows = np.asarray(numbers)
    breaks = np.flatnonzero(np.diff(rows) != 1)
    firsts, lasts = rows[np.r_[0, breaks + 1]][:most], rows[np.r_[breaks, -1]][:most]
    stretches = (f"{a}" if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True))
    left = np.count_nonzero(rows > lasts[-1])
    more = f" and {left} more" if left else ""
    return f"{'row' if len(rows) == 1 else 'rows'} {', '.join(stretches)}{more}"


def refuse_beyond_limits(label: str, *, size: int = 0, rows: int = 0, cells: int = 0) -> None:
    for amount, most, limit in (
        (size, MOST_BYTES, f"{MOST_BYTES / 1e6:g} MB (for a workbook, unpacked)"),
        (rows, MOST_ROWS, f"{MOST_ROWS:,} rows"),
        (cells, MOST_CELLS, f"{MOST_CELLS:,} cells, empty ones included"),
    ):
        if amount > most:
            raise InputError(f"{label} is too large: the limit is {limit}.")
