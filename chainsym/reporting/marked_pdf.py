"""A copy of a PDF with an ordinary highlight, and a comment, at each finding."""

import ctypes
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import cast

import pypdfium2
import pypdfium2.raw as pdfium

from chainsym.auditing.audit import Audit
from chainsym.auditing.document_paper import DocumentPaper
from chainsym.files import check_outputs, whole_file
from chainsym.reading.documents.traced import Region
from chainsym.reporting.diagnostics.review import Item, Mark, Review
from chainsym.reporting.page_pictures import opened

_COLOURS = {Mark.REFUTED: (255, 150, 140), Mark.QUERY: (255, 220, 90)}
_FAINT = (190, 220, 255)
_MARGIN, _PIXELS_TO_THE_POINT = 2, 10


def write_marked_pdf(audit: Audit, path: Path, *, overwrite: bool, hints: bool) -> None:
    paper = cast(DocumentPaper, audit.paper)
    check_outputs([path], [paper.document.path], overwrite=True)
    items = Review(paper).items
    shown = [item for item in items if item.is_finding]
    shown += [item.hint for item in items if item.hint and hints]
    with closing(opened(paper.document.path)) as pdf, whole_file(path, overwrite=overwrite) as copy:
        for item in shown:
            if region := item.place.region:
                _highlight(pdf[region.page - 1], region, item)
        pdf.save(copy)


def _comment(item: Item) -> str:
    parts = {
        f"{item.mark}{f' ({item.number})' if item.number else ''}": item.sentence,
        "read as": item.plain,
        "repair": item.advice,
        "carried into": ", ".join(item.carried_into),
    }
    return "\n".join(f"{label}: {text}" for label, text in parts.items() if text)


def _highlight(page: pypdfium2.PdfPage, region: Region, item: Item) -> None:
    left, right = region.left - _MARGIN, region.right + _MARGIN
    top, bottom = region.top - _MARGIN, region.bottom + _MARGIN
    corners = list(_on_page(page, [(left, top), (right, top), (left, bottom), (right, bottom)]))
    xs, ys = zip(*corners, strict=True)
    note = pdfium.FPDFPage_CreateAnnot(page, pdfium.FPDF_ANNOT_HIGHLIGHT)
    pdfium.FPDFAnnot_SetRect(note, pdfium.FS_RECTF(min(xs), max(ys), max(xs), min(ys)))
    quad = pdfium.FS_QUADPOINTSF(*(value for corner in corners for value in corner))
    pdfium.FPDFAnnot_AppendAttachmentPoints(note, quad)
    colour = _COLOURS.get(item.mark, _FAINT)
    pdfium.FPDFAnnot_SetColor(note, pdfium.FPDFANNOT_COLORTYPE_Color, *colour, 255)
    pdfium.FPDFAnnot_SetFlags(note, pdfium.FPDF_ANNOT_FLAG_PRINT)
    for key, text in ((b"Contents", _comment(item)), (b"T", "chainsym")):
        wide = ctypes.create_string_buffer(f"{text}\0".encode("utf-16-le"))
        pdfium.FPDFAnnot_SetStringValue(note, key, ctypes.cast(wide, pdfium.FPDF_WIDESTRING))
    pdfium.FPDFPage_CloseAnnot(note)


def _on_page(
    page: pypdfium2.PdfPage, points: Iterable[tuple[float, float]]
) -> Iterable[tuple[float, float]]:
    """In the page's own coordinates, whichever way it is turned or cropped."""
    size = [round(side * _PIXELS_TO_THE_POINT) for side in page.get_size()]
    for point in points:
        x, y = ctypes.c_double(), ctypes.c_double()
        pixel = (round(value * _PIXELS_TO_THE_POINT) for value in point)
        pdfium.FPDF_DeviceToPage(page, 0, 0, *size, 0, *pixel, x, y)
        yield x.value, y.value
