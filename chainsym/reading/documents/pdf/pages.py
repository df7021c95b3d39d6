"""Opening a PDF, and refusing one that is damaged, locked or too large."""

import io
import logging
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFStream, stream_value

from chainsym.errors import InputError
from chainsym.reading.documents.pdf.boxes import Box, Illegible
from chainsym.reading.documents.pdf.fonts import Font
from chainsym.reading.documents.pdf.painting import Painter

_LARGEST_PAGE, _MOST_PAGES = 20_000_000, 2000

# What it mends by itself is of no interest, and what it cannot mend is reported here.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


@dataclass
class Page:
    number: int
    boxes: list[Box]
    fault: str = ""
    """What it is, if none of it was read."""


class PdfFile:
    def __init__(self, path: Path, data: bytes) -> None:
        if b"%PDF-" not in data[:1024]:
            raise InputError(f"{path} is not a PDF, despite its name. Download it again.")
        damaged = InputError(f"{path} is damaged or cut short. Download it again.")
        if b"%%EOF" not in data.rstrip(b"\0")[-2048:]:
            raise damaged
        try:
            document = PDFDocument(PDFParser(io.BytesIO(data)))
            self._pages = list(islice(PDFPage.create_pages(document), _MOST_PAGES + 1))
        except PDFEncryptionError:
            raise InputError(
                f"{path} is encrypted. Open it with its password, and save a copy without one."
            ) from None
        except Exception:  # pdfminer meets a damaged file with errors of every kind
            raise damaged from None
        if not self._pages:
            raise damaged
        if len(self._pages) > _MOST_PAGES:
            raise InputError(f"{path} has more than {_MOST_PAGES} pages. Audit it in parts.")
        self._fonts: dict[int, Font] = {}

    def __len__(self) -> int:
        return len(self._pages)

    def __iter__(self) -> Iterator[Page]:
        for number, page in enumerate(self._pages, 1):
            try:
                yield self._painted(number, page)
            except Illegible as reason:
                yield Page(number, [], str(reason))
            except Exception:
                yield Page(number, [], "damaged")

    def _painted(self, number: int, page: PDFPage) -> Page:
        left, bottom = map(max, page.cropbox[:2], page.mediabox[:2])
        right, top = map(min, page.cropbox[2:], page.mediabox[2:])
        width, height = (right - left, top - bottom)[:: -1 if page.rotate % 180 else 1]
        from_top_left = {
            0: (1, 0, 0, -1, -left, top),
            90: (0, 1, 1, 0, -bottom, -left),
            180: (-1, 0, 0, 1, right, -bottom),
            270: (0, -1, -1, 0, top, right),
        }
        painter = Painter(width, height, from_top_left[page.rotate], self._fonts)
        content = b"\n".join(_unpacked(stream_value(part)) for part in page.contents)
        painter.paint(content, page.resources)
        return Page(number, painter.boxes)


def _unpacked(stream: PDFStream) -> bytes:
    """pdfminer would unpack any amount, and would pass off half of a damaged page as the whole."""
    is_zipped = [name.name for name, _ in stream.get_filters()] == ["FlateDecode"]
    if is_zipped and stream.rawdata and not stream.decipher:
        data = zlib.decompressobj().decompress(stream.rawdata, _LARGEST_PAGE)
        if len(data) == _LARGEST_PAGE:
            raise Illegible("too intricate")
    return stream.get_data()
