"""From a file of any supported kind to a Document."""

import os
from collections.abc import Callable
from pathlib import Path

from chainsym.reading.documents.citations import with_citations
from chainsym.reading.documents.directives import read_directive
from chainsym.reading.documents.expansion import Expander
from chainsym.reading.documents.latex import Walker
from chainsym.reading.documents.model import Directive, Document, Problem
from chainsym.reading.documents.projects import open_main
from chainsym.reading.documents.readers import transcribe
from chainsym.reading.documents.storage import is_archive


def read_document(
    path: str | os.PathLike[str], on_progress: Callable[[int, int], object] | None = None
) -> Document:
    """Read a file, or the main file of a folder or archive. Nothing is run or fetched."""
    path = Path(path)
    files, notes = open_main(path)
    files.on_progress = on_progress or files.on_progress
    transcript = transcribe(files)
    expander, walker = Expander(files, transcript), Walker(transcript)
    walker.read(*expander.preamble_and_text())
    passages = with_citations(walker.passages.finished(), walker.group_numbers)
    comments = [read_directive(comment, passages) for comment in walker.comments]
    problems = [*transcript.problems, *expander.problems, *walker.problems, *comments]
    headings = (scope.title for passage in passages[:5] for scope in passage.scope[:1])
    return Document(
        path=path if is_archive(path) else files.main,
        title=walker.title or next(filter(None, headings), path.stem),
        passages=tuple(passages),
        problems=tuple(dict.fromkeys(p for p in problems if isinstance(p, Problem))),
        directives=tuple(comment for comment in comments if isinstance(comment, Directive)),
        glossary=tuple(walker.glossary),
        notes=(*notes, *transcript.notes),
        files=tuple(dict.fromkeys(map(files.storage.holder, [files.main, *files.opened]))),
        is_copy=transcript.is_copy,
    )
