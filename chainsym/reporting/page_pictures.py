"""Pictures of the pages of a PDF, and of the places on them where formulas stand."""

import io
from contextlib import closing
from pathlib import Path

import pypdfium2

from chainsym.errors import InputError
from chainsym.reading.documents.traced import Region

_MOST_PIXELS = 4000  # along a side, however large the page says that it is


def page_size(path: Path, page: int) -> tuple[float, float]:
    """Its width and height in points, which are the units of a Region."""
    with closing(opened(path)) as pdf:
        width, height = _page(pdf, page).get_size()
        return width, height


def page_picture(path: Path, page: int, scale: float = 1.5) -> bytes:
    """The page, counted from 1, as a PNG with `scale` pixels to the point."""
    return crop_picture(path, Region(page, 0, 0, *page_size(path, page)), scale, margin=0)


def crop_picture(path: Path, region: Region, scale: float = 3, margin: float = 3) -> bytes:
    """The region and a margin around it, as a PNG with `scale` pixels to the point."""
    with closing(opened(path)) as pdf:
        page = _page(pdf, region.page)
        width, height = page.get_size()
        left, top = min(region.left, width - 9), min(region.top, height - 9)  # it may run off
        outside = left, height - max(region.bottom, 9), width - max(region.right, 9), top
        bitmap = page.render(
            scale=min(scale, _MOST_PIXELS / max(width, height)),
            crop=tuple(max(0, side - margin) for side in outside),
        )
        picture = io.BytesIO()
        bitmap.to_pil().save(picture, "PNG")
        return picture.getvalue()


def opened(path: Path) -> pypdfium2.PdfDocument:
    try:
        return pypdfium2.PdfDocument(path.read_bytes())
    except (OSError, pypdfium2.PdfiumError) as error:
        raise InputError(f"Cannot draw the pages of {path}: {error}") from None


def _page(pdf: pypdfium2.PdfDocument, number: int) -> pypdfium2.PdfPage:
    if not 1 <= number <= len(pdf):
        raise InputError(f"The PDF has no page {number}. Has it changed since it was read?")
    return pdf[number - 1]
