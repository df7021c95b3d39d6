"""From a file of any supported kind to a Document."""

import os
from collections.abc import Callable
from pathlib import Path
from pkgutil import resolve_name

from chainsym.errors import InputError
from chainsym.reading.documents.directives import read_directive
from chainsym.reading.documents.expansion import Expander
from chainsym.reading.documents.latex import Walker
from chainsym.reading.documents.model import Directive, Document, Problem, Transcript
from chainsym.reading.documents.sources import Files

_READERS = {
    ".tex .ltx .latex": "preamble:read_latex",
    ".md .markdown .myst .qmd .rmd": "markdown:read_markdown",
    ".ipynb": "notebooks:read_notebook",
    ".docx": "word:read_word",
}
"""Each takes the document's Files and gives a Transcript. It is imported when it is needed."""
_READER_OF = {suffix: name for suffixes, name in _READERS.items() for suffix in suffixes.split()}
_SAVE_AS_WORD = "Save it as .docx, with its equations as Word's own, and audit that."
_ADVICE = {
    ".pdf": "A PDF holds the look of its formulas, not their structure. Audit its source if you "
    "can get it (on arXiv: TeX Source). Or convert it to Markdown with a program that recognises "
    "formulas, such as Marker or Mathpix, and compare each finding with the page.",
    ".doc": _SAVE_AS_WORD,
    ".odt": _SAVE_AS_WORD,
    ".rtf": _SAVE_AS_WORD,
    ".lyx": "Export it as LaTeX, and audit that.",
}


def is_document(path: str | os.PathLike[str]) -> bool:
    """Whether the name is that of a document, be it one that must be converted first."""
    return Path(path).suffix.lower() in {*_READER_OF, *_ADVICE}


def read_document(path: str | os.PathLike[str]) -> Document:
    """Read a document of any supported kind. Nothing in it is run, and nothing is fetched."""
    path = Path(path)
    files = Files(path)
    transcript = _reader(files.main)(files)
    expander, walker = Expander(files), Walker(transcript.numbers_equations)
    expander.macros |= transcript.macros
    if transcript.preamble:
        walker.take_declarations(expander.expanded(transcript.preamble))
    walker.walk(expander.expanded(transcript.latex))
    passages = walker.passages.finished()
    comments = [read_directive(comment, passages) for comment in walker.comments]
    problems = [*transcript.problems, *expander.problems, *walker.problems, *comments]
    headings = (scope.title for passage in passages[:5] for scope in passage.scope[:1])
    return Document(
        path=path,
        title=walker.title or next(filter(None, headings), path.stem),
        passages=tuple(passages),
        problems=tuple(dict.fromkeys(p for p in problems if isinstance(p, Problem))),
        directives=tuple(comment for comment in comments if isinstance(comment, Directive)),
        glossary=tuple(walker.glossary),
        notes=tuple(transcript.notes),
        files=tuple(dict.fromkeys([path.resolve(), *files.opened])),
        is_copy=transcript.is_copy,
    )


def _reader(path: Path) -> Callable[[Files], Transcript]:
    suffix = path.suffix.lower()
    if suffix not in _READER_OF:
        advice = _ADVICE.get(suffix, f"Documents end in {', '.join(_READER_OF)}.")
        raise InputError(f"Cannot read {path}. {advice}")
    return resolve_name(f"{__package__}.{_READER_OF[suffix]}")
