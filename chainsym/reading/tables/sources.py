"""Opening a source of rows. A file is known by its content, not by its suffix."""

import datetime
import math
import numbers
import os
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from chainsym.errors import InputError
from chainsym.reading.tables import sheet as limits
from chainsym.reading.tables.delimited import text_sheets
from chainsym.reading.tables.sheet import Cell, ReadOptions, Row, Sheet, Source

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def open_sheets(source: Source, options: ReadOptions) -> list[Sheet]:
    """Every sheet that might hold the table."""
    if not isinstance(source, str | os.PathLike):
        return [_sheet_of_columns(source)]
    label = os.fspath(source)
    data = _contents(Path(source))
    if data.startswith(_OLD_OFFICE):
        raise InputError(f"{label} is an old or password-protected workbook. Save it as xlsx.")
    if data.startswith(_ZIP):
        from chainsym.reading.tables.workbook import workbook_sheets

        sheets = workbook_sheets(data, label, options.sheet)
    elif options.sheet is not None:
        raise InputError(f"{label} is not a workbook, so it has no sheet {options.sheet!r}.")
    else:
        sheets = text_sheets(data, label, options.encoding)
    if filled := [sheet for sheet in sheets if sheet.head]:
        return filled
    if sheets:
        sheets[0].load()  # says why, if there are rows that cannot be split
    raise InputError(f"{label} is empty.")


def _contents(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a table.")
    try:
        limits.refuse_beyond_limits(str(path), size=path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(limits.MOST_BYTES + 1)  # a pipe does not tell its size
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error
    limits.refuse_beyond_limits(str(path), size=len(data))
    return data


def _sheet_of_columns(columns: Any) -> Sheet:
    if not hasattr(columns, "items"):
        raise InputError(
            f"Expected a file, or columns by their names, not a {type(columns).__name__}."
        )
    header, cells = [], []
    for name, values in columns.items():
        if hasattr(values, "magnitude"):
            name, values = f"{name} [{values.units:~C}]", values.magnitude
        if isinstance(values, str) or not np.iterable(values):
            raise InputError(f"The column {name!r} must be a sequence, not {values!r}.")
        header.append(str(name))
        cells.append([_cell(value) for value in values])
    if len({len(column) for column in cells}) != 1:
        lengths = ", ".join(f"{name}: {len(c)}" for name, c in zip(header, cells, strict=True))
        raise InputError(f"The data need columns of one length ({lengths or 'there are none'}).")
    rows: list[Row] = [tuple(header), *zip(*cells, strict=True)]
    return Sheet("The data", [(0, rows[0])], lambda: rows, first_row_number=0, keeps_blanks=True)


def _cell(value: Any) -> Cell:
    if isinstance(value, str | bool | datetime.date | datetime.time | datetime.timedelta):
        return value
    if isinstance(value, numbers.Real | Decimal):
        return "" if math.isnan(value) else float(value)
    return "" if value is None else str(value)
