"""A LaTeX file, and the preamble that it borrows if it is only a chapter."""

import re
from contextlib import suppress

from chainsym.errors import InputError
from chainsym.reading.documents.expansion import Expander
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.traced import Source


def read_latex(files: Files) -> Transcript:
    source = files.open(files.main)
    transcript = Transcript(source.whole(), numbers_equations=True)
    if re.search(r"(?m)^[^%\n]*\\documentclass(?!.*\{subfiles\})", source.text):
        return transcript
    if root := files.root_document(source):
        files.roots.insert(0, root.parent)
        book = files.open(root)
        transcript.preamble = book.whole()[: len(book.text.partition("\\begin{document}")[0])]
        transcript.notes.append(f"Macros are taken from the preamble of {book.file}.")
    else:
        _borrow_from_packages(source, files, transcript)
    return transcript


def _borrow_from_packages(chapter: Source, files: Files, transcript: Transcript) -> None:
    """Take the definitions that nearby packages agree on."""
    used = set(re.findall(r"\\begin\{[^{}]*\}|\\end\{[^{}]*\}|\\[A-Za-z]+", chapter.text))
    lenders, disputed = [], set()
    for package in files.nearby("*.sty"):
        other = Expander(Files(package))
        with suppress(InputError):
            other.expanded(other.files.open(package).whole())
        if used & other.macros.keys():
            lenders.append(files.open(package).file)
            for name, macro in other.macros.items():
                if transcript.macros.setdefault(name, macro) != macro:
                    disputed.add(name)
    for name in disputed:
        del transcript.macros[name]
    if lenders:
        transcript.notes.append(f"Macros are taken from {', '.join(lenders)}.")
