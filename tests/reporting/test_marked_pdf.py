"""The marked copy of a PDF, and the pictures of its pages."""

import io
import shutil
from pathlib import Path

import pypdfium2
import pytest
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve_all
from PIL import Image

from chainsym.errors import InputError
from chainsym.reading.documents import read_document
from chainsym.reporting.page_pictures import crop_picture, page_picture

BUNGEE = Path(__file__).parents[1] / "reading" / "pdfs" / "bungee.pdf"


def test_the_copy_has_a_highlight_with_a_comment_over_each_slip(cli, tmp_path):
    original, copy = Path(shutil.copy(BUNGEE, tmp_path)), tmp_path / "marked.pdf"
    run = cli("audit", original, "--report", copy)
    assert run.status == 1 and "(7) on page 1" in run.out
    assert original.read_bytes() == BUNGEE.read_bytes()
    (page,) = PDFPage.get_pages(io.BytesIO(copy.read_bytes()))
    query, refuted = resolve_all(page.annots)
    assert query["Subtype"].name == refuted["Subtype"].name == "Highlight"
    text = pypdfium2.PdfDocument(BUNGEE.read_bytes())[0].get_textpage()
    under = [text.get_text_bounded(*note["Rect"]) for note in (query, refuted)]
    assert "(4)" in under[0] and "(3)" not in under[0] and "9.93" in under[1]
    comment = refuted["Contents"].replace(b"\0", b"")
    assert b"refuted (7)" in comment and b"3.97" in comment


def test_the_original_is_never_overwritten(cli, tmp_path):
    original = Path(shutil.copy(BUNGEE, tmp_path))
    run = cli("audit", original, "--report", original, "--overwrite")
    assert "never overwritten" in run.err and original.read_bytes() == BUNGEE.read_bytes()


def test_only_a_pdf_can_be_marked(cli, tmp_path):
    run = cli("audit", BUNGEE.with_name("pages.tex"), "--report", tmp_path / "marked.pdf")
    assert "audit one PDF" in run.err and not list(tmp_path.iterdir())


def test_a_crop_shows_its_region_of_the_page():
    region = read_document(BUNGEE).passages[-1].place.region
    crop = Image.open(io.BytesIO(crop_picture(BUNGEE, region, scale=2, margin=4))).convert("L")
    ink = crop.point(lambda grey: grey < 200).getbbox()
    assert ink == pytest.approx((8, 8, crop.width - 8, crop.height - 8), abs=3)
    with pytest.raises(InputError, match="no page 2"):
        page_picture(BUNGEE, 2)
