"""xlsx workbooks, read by calamine.

Calamine gives an empty cell for an error such as #DIV/0! and for a formula that was never
calculated, and it drops the sign of a percentage. An empty cell can have a meaning, so those
cells are first rewritten as the text that they show.
"""

import io
import re
import zipfile
from decimal import Decimal
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from chainsym.errors import InputError, unknown_name
from chainsym.reading.tables.sheet import Row, Sheet, head_of, refuse_beyond_limits

_TAG = rb"<(?:\w+:)?"
_FILLED_CELL = re.compile(_TAG + rb"c\b([^>]*+)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_COLUMN_LETTERS = re.compile(rb""" r=["']([A-Z]+)\d+["'][^>]*+(?<!/)>""")
_ROW_NUMBER = re.compile(rb""" r=["'][A-Z]+(\d+)["'][^>]*+(?<!/)>""")
_FORMULA = re.compile(_TAG + rb"f\b[^>]*>([^<]*)")
_VALUE = re.compile(_TAG + rb"v\b[^>]*>([^<]*)")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_BUILT_IN_PERCENT_FORMATS = {"9", "10"}


def workbook_sheets(data: bytes, label: str, wanted: str | None) -> list[Sheet]:
    """The sheet called `wanted`, or else all visible ones."""
    try:
        book = CalamineWorkbook.from_filelike(_with_telling_cells(data, label))
        tabs = [tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet]
        if wanted is None:
            names = [tab.name for tab in tabs if tab.visible == SheetVisibleEnum.Visible]
        else:
            names = [tab.name for tab in tabs if tab.name.casefold() == wanted.casefold()]
            if not names:
                raise unknown_name("sheet", wanted, (tab.name for tab in tabs))
        return [
            _sheet(book.get_sheet_by_name(name), label, is_alone=len(tabs) == 1) for name in names
        ]
    except InputError:
        raise
    except Exception as error:  # the zip, XML and workbook layers each have kinds of their own
        raise InputError(f"{label} is damaged, or is not an xlsx workbook ({error}).") from error


def _sheet(tab: Any, label: str, *, is_alone: bool) -> Sheet:
    cells = tab.to_python(skip_empty_area=False)
    for (top, left), (bottom, _) in tab.merged_cell_ranges or ():
        if top < len(cells) and left < len(cells[top]) and isinstance(cells[top][left], float):
            for row in cells[top : bottom + 1]:  # a number merged downwards holds for each row
                row[left] = cells[top][left]
    rows: list[Row] = list(map(tuple, cells))
    label = label if is_alone else f"{label}, sheet {tab.name!r}"
    return Sheet(label, head_of(rows), lambda: rows, name=tab.name)


def _with_telling_cells(data: bytes, label: str) -> io.BytesIO:
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        refuse_beyond_limits(label, size=sum(part.file_size for part in source.infolist()))
        parts = {
            part.filename: source.open(part).read(part.file_size)
            for part in source.infolist()
            if part.filename.endswith((".xml", ".rels"))
        }
        if "xl/workbook.xml" not in parts:
            raise InputError(f"{label} is not an xlsx workbook. Save it as xlsx or CSV.")
        percent_styles = _percent_styles(parts.get("xl/styles.xml"))
        # Programs that cannot calculate store 0 for each formula, and set this flag.
        is_stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]))
        cells = 0
        for name, xml in parts.items():
            if b"sheetData" in xml:
                cells += _extent(xml)
                refuse_beyond_limits(label, cells=cells)
                xml = _rewrite_cells(xml, percent_styles, is_stale)
            target.writestr(zipfile.ZipInfo(name), xml)
    copy.seek(0)
    return copy


def _extent(xml: bytes) -> int:
    """The cells up to the last filled row and column: calamine allots memory to all of them."""
    width = 0
    for letters in set(_COLUMN_LETTERS.findall(xml)):
        width = max(width, sum((code - 64) * 26**i for i, code in enumerate(reversed(letters))))
    return width * max(map(int, set(_ROW_NUMBER.findall(xml))), default=0)


def _percent_styles(styles: bytes | None) -> set[bytes]:
    if not styles:
        return set()
    root = ElementTree.fromstring(styles)
    formats = _BUILT_IN_PERCENT_FORMATS | {
        custom.get("numFmtId")
        for custom in root.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|[\\_*].', "", custom.get("formatCode", ""))
    }
    used = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index for index, style in used if style.get("numFmtId") in formats}


def _rewrite_cells(xml: bytes, percent_styles: set[bytes], is_stale: bool) -> bytes:
    def rewrite(cell: re.Match[bytes]) -> bytes:
        attributes = dict(_ATTRIBUTE.findall(cell[1]))
        kind = attributes.get(b"t", b"n")
        formula, stored = _FORMULA.search(cell[2]), _VALUE.search(cell[2])
        value = stored[1].strip() if stored else b""
        is_calculated = not (is_stale and value == b"0") and (value or (stored and kind == b"str"))
        if formula and not is_calculated:
            shown = b"=" + formula[1]
        elif kind == b"e":
            shown = value or b"#N/A"
        elif kind == b"n" and value and attributes.get(b"s") in percent_styles:
            percent = f"{Decimal(repr(float(value))).scaleb(2):f}"
            # A fourth decimal keeps 1.125% from passing for a thousand and more.
            shown = re.sub(r"(\.\d{3})$", r"\g<1>0", percent).encode() + b"%"
        else:
            return cell[0]
        place = b' r="%b"' % attributes[b"r"] if b"r" in attributes else b""
        return b'<c%b t="str"><v>%b</v></c>' % (place, shown)

    signs = [b"<f>", b"<f ", b":f>", b":f ", b't="e"', b"t='e'"]
    signs += [b' s="%b"' % style for style in percent_styles]
    return _FILLED_CELL.sub(rewrite, xml) if any(sign in xml for sign in signs) else xml
