"""A LaTeX file, and the preamble that it borrows if it is only a chapter."""

import os
import re
from contextlib import suppress
from pathlib import Path

from chainsym.errors import InputError
from chainsym.reading.documents.expansion import Expander
from chainsym.reading.documents.macros import REVISIONS, Definitions
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.traced import Source

_CLASS = re.compile(r"(?m)^[^%\n]*\\document(?:class|style)(?!.*\{subfiles\})")
_NAMED_ROOT = re.compile(
    r"(?im)^%\s*!\s*TeX\s+root\s*=\s*(.+?)\s*$|\\documentclass\[(.+?)\]\{subfiles\}"
)


def read_latex(files: Files) -> Transcript:
    source = files.open(files.main)
    # With these, an equation has a number only if it is cited.
    is_counted = not re.search(r"(?m)^[^%\n]*(?:showonlyrefs(?!=false)|\{autonum\})", source.text)
    transcript = Transcript(source.whole(), numbers_equations=is_counted, has_groups=True)
    if _CLASS.search(source.text):
        return transcript
    if root := _root_document(source, files):
        files.roots.insert(0, root.parent)
        book = files.open(root)
        transcript.preamble = book.whole()[: len(book.text.partition("\\begin{document}")[0])]
        transcript.notes.append(f"Macros are taken from the preamble of {book.file}.")
    else:
        _borrow_from_packages(source, files, transcript)
    return transcript


def _root_document(chapter: Source, files: Files) -> Path | None:
    """The file that the chapter names, or one that includes it."""
    named = _NAMED_ROOT.search(chapter.text)
    if named and (root := files.find(named[1] or named[2], ".tex", files.roots)):
        return root
    return next((path for path in files.nearby(".tex") if _includes_main(path, files)), None)


def _includes_main(path: Path, files: Files) -> bool:
    try:
        text = files.peek(path).text
    except InputError:
        return False
    names = re.findall(r"\\(?:input|include|subfile)\s*\{([^{}\0]+?)(?:\.tex)?\}", text)
    included = {os.path.normpath(path.parent.absolute() / name) for name in names}
    own = os.path.normpath(files.main.absolute().with_suffix(""))
    return "\\documentclass" in text and own in included


def _macros_of(package: Files) -> Definitions:
    with suppress(InputError):
        expander = Expander(package, Transcript(package.open(package.main).whole()))
        expander.preamble_and_text()
        return {name: macro for name, macro in expander.macros.items() if name not in REVISIONS}
    return {}


def _borrow_from_packages(chapter: Source, files: Files, transcript: Transcript) -> None:
    """Take the definitions that nearby packages agree on."""
    used = set(re.findall(r"\\begin\{[^{}]*\}|\\end\{[^{}]*\}|\\[A-Za-z]+", chapter.text))
    lenders, disputed = [], set()
    for package in files.nearby(".sty"):
        macros = _macros_of(Files(package, files.storage))
        if used & macros.keys():
            lenders.append(files.open(package).file)
            for name, macro in macros.items():
                if transcript.macros.setdefault(name, macro) != macro:
                    disputed.add(name)
    for name in disputed:
        del transcript.macros[name]
    if lenders:
        transcript.notes.append(f"Macros are taken from {', '.join(lenders)}.")
