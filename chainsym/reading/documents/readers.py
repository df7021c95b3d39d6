"""The reader of each kind of file."""

import os
from pathlib import Path
from pkgutil import resolve_name

from chainsym.errors import InputError
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.storage import Disk, is_archive

_READERS = {
    ".tex .ltx .latex": "preamble:read_latex",
    ".md .markdown .myst .qmd .rmd .mmd": "markdown:read_markdown",
    ".ipynb": "notebooks:read_notebook",
    ".rst .rest": "rst:read_rst",
    ".html .htm .xhtml .xml .nxml": "pages:read_page",
    ".pdf": "pdf:read_pdf",
    ".docx": "word:read_word",
}
"""Each takes the document's Files and gives a Transcript. It is imported when it is needed."""
READER_OF = {suffix: name for suffixes, name in _READERS.items() for suffix in suffixes.split()}
_SAVE_AS_WORD = "Save it as .docx, with its equations as Word's own, and audit that."
_ADVICE = {
    ".doc": _SAVE_AS_WORD,
    ".odt": _SAVE_AS_WORD,
    ".rtf": _SAVE_AS_WORD,
    ".lyx": "Export it as LaTeX, and audit that.",
    ".typ": "Compile it, and audit the PDF.",
}


def is_document(path: str | os.PathLike[str]) -> bool:
    """Whether this names a document or a project, be it one that must be converted first."""
    name, path = os.fspath(path), Path(path)
    is_folder = bool(name) and Disk().is_folder(path)
    return path.suffix.lower() in {*READER_OF, *_ADVICE} or is_archive(path) or is_folder


def transcribe(files: Files) -> Transcript:
    suffix = files.main.suffix.lower()
    if suffix not in READER_OF:
        advice = _ADVICE.get(suffix, f"Documents end in {', '.join(READER_OF)}.")
        raise InputError(f"Cannot read {files.main}. {advice}")
    transcript: Transcript = resolve_name(f"{__package__}.{READER_OF[suffix]}")(files)
    files.check_size(len(transcript.latex) // 2)  # LaTeX may be wordier than the file
    return transcript
