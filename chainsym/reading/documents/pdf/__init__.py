"""PDFs, whose formulas are rebuilt from the font, size and place of each glyph.

pages, painting and fonts give the boxes of a page. joining, accents and stacking build them into
larger ones, lines and layout sort those, and spelling and transcribing write the LaTeX.
"""

from functools import partial

from chainsym import cache
from chainsym.errors import InputError
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.pdf.boxes import Illegible
from chainsym.reading.documents.pdf.layout import Role, laid_out
from chainsym.reading.documents.pdf.lines import lines_of
from chainsym.reading.documents.pdf.pages import PdfFile
from chainsym.reading.documents.pdf.transcribing import Writer
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.traced import Region, Source

_INSTEAD = (
    "Audit its source if you can get it (on arXiv: TeX Source), or the journal's HTML page. Or "
    "convert it to Markdown with a program that recognises formulas, such as Marker or Mathpix, "
    "and compare each finding with the page."
)


def read_pdf(files: Files) -> Transcript:
    data = files.storage.read(files.main)
    key = f"pdf {cache.digest(data)}"
    text, regions, notes = cache.remembered(key, partial(_transcribed, files, data))
    source = Source(str(files.main), text, regions=regions)
    return Transcript(source.whole(), notes=notes, is_copy=True)


def _transcribed(files: Files, data: bytes) -> tuple[str, tuple[Region | None, ...], list[str]]:
    pdf = PdfFile(files.main, data)
    pages, skipped = [], dict[str, list[int]]()
    for page in pdf:
        pages.append(lines_of(page))
        if page.fault or (not pages[-1] and any(box.text == "picture" for box in page.boxes)):
            skipped.setdefault(page.fault or "a scan or a picture", []).append(page.number)
        files.on_progress(page.number, len(pdf))
    if not any(pages):
        cause = next(iter(skipped), "without text")
        raise InputError(f"Cannot read {files.main}: it is {cause}. {_INSTEAD}")
    try:
        writer = Writer(rows := laid_out(pages))
        of_fonts = {why: count for why, count in writer.faults.most_common() if "font" in why}
        if sum(of_fonts.values()) > writer.legible:
            raise Illegible(next(iter(of_fonts)))
    except Illegible as why:
        raise InputError(f"Cannot read the formulas of {files.main}: {why}. {_INSTEAD}") from None
    for cause, numbers in skipped.items():
        which = ("Page " if len(numbers) == 1 else "Each of pages ") + ", ".join(map(str, numbers))
        writer.warn(f"{which} is {cause}, and was not read.", numbers[0])
    labels = sum(row.role is Role.LABEL and row.has_relation for row in rows)
    notes = [f"Formulas that label a drawing are not checked: here {labels}."] * bool(labels)
    return "\n".join(writer.lines), tuple(writer.regions), notes
