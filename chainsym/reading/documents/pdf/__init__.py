"""PDFs, whose formulas are rebuilt from the font, size and place of each glyph.

pages, painting and fonts give the boxes of a page. joining, accents and stacking build them into
larger ones, lines and layout sort those, and spelling and transcribing write the LaTeX.
"""

import re

from chainsym.errors import InputError
from chainsym.reading.documents.model import Problem, Transcript
from chainsym.reading.documents.pdf.layout import Role, laid_out
from chainsym.reading.documents.pdf.lines import lines_of
from chainsym.reading.documents.pdf.pages import PdfFile
from chainsym.reading.documents.pdf.transcribing import Writer
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.traced import Place, Region, Source

_INSTEAD = (
    "Audit its source if you can get it (on arXiv: TeX Source), or the journal's HTML page. Or "
    "convert it to Markdown with a program that recognises formulas, such as Marker or Mathpix, "
    "and compare each finding with the page."
)


def read_pdf(files: Files) -> Transcript:
    path = files.main
    pdf = PdfFile(path, files.data(path))
    pages, skipped = [], {}
    for page in pdf:
        pages.append(lines_of(page))
        if page.fault or (not pages[-1] and any(box.text == "picture" for box in page.boxes)):
            skipped[page.number] = page.fault or "it is a picture"
    if not any(pages):
        cause = next(iter(skipped.values()), "it has no text")
        cause = "it is a scan, with pictures of pages" if "picture" in cause else cause
        raise InputError(f"Cannot read {path}: {cause}. {_INSTEAD}")
    rows = laid_out(pages)
    writer = Writer(rows)
    of_fonts = {cause: n for cause, n in writer.faults.most_common() if re.search(r"\bfont", cause)}
    if sum(of_fonts.values()) > writer.legible:
        raise InputError(f"Cannot read the formulas of {path}: {next(iter(of_fonts))}. {_INSTEAD}")
    problems = [
        Problem(
            Place(str(path), 1, 1, "", region=Region(number, 0, 0, 0, 0)),
            f"page {number}",
            f"Page {number} was not read, since {cause}.",
        )
        for number, cause in skipped.items()
    ]
    labels = sum(row.role is Role.LABEL and row.has_relation for row in rows)
    notes = [f"Formulas that label a drawing are not checked: here {labels}."] * bool(labels)
    source = Source(str(path), "\n".join(writer.lines), regions=tuple(writer.regions))
    return Transcript(source.whole(), problems, notes, is_copy=True)
