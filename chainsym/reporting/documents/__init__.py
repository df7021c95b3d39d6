"""An audit as a document to send: composed once, then written as Markdown, LaTeX or HTML."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from chainsym.auditing.audit import Audit
from chainsym.errors import InputError
from chainsym.files import write_text
from chainsym.reporting.documents.blocks import Document
from chainsym.reporting.documents.composing import report
from chainsym.reporting.documents.to_html import to_html
from chainsym.reporting.documents.to_latex import to_latex
from chainsym.reporting.documents.to_markdown import to_markdown

_WRITERS = {
    ".md": to_markdown,
    ".markdown": to_markdown,
    ".tex": to_latex,
    ".html": to_html,
    ".htm": to_html,
}


def writer_for(path: Path) -> Callable[[Document], str]:
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"The name of a report ends in .md, .tex or .html, unlike {path.name!r}.")
    return _WRITERS[path.suffix.lower()]


def write_report(
    audits: Audit | Sequence[Audit],
    path: str | os.PathLike[str],
    *,
    overwrite: bool = False,
    hints: bool = False,
) -> None:
    """Write the findings with their derivations. The ending .md, .tex or .html picks the format.

    With `hints`, a document's doubts that are too weak for a query are listed too.
    """
    document = report([audits] if isinstance(audits, Audit) else audits, hints)
    write_text(Path(path), writer_for(Path(path))(document), overwrite=overwrite)
