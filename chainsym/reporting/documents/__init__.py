"""An audit as a document to send: composed once, then written as Markdown, LaTeX or HTML."""

import os
from collections.abc import Sequence
from pathlib import Path

from chainsym.auditing.audit import Audit
from chainsym.errors import InputError
from chainsym.files import write_text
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


def check_report_name(path: Path, audited: Sequence[str | Path]) -> None:
    if path.suffix.lower() == ".pdf":
        if [Path(name).suffix.lower() for name in audited] != [".pdf"]:
            raise InputError(
                f"{path.name} would be a marked copy of a PDF, so audit one PDF and nothing else. "
                "Any other report ends in .md, .tex or .html."
            )
    elif path.suffix.lower() not in _WRITERS:
        raise InputError(f"The name of a report ends in .md, .tex or .html, unlike {path.name!r}.")


def write_report(
    audits: Audit | Sequence[Audit],
    path: str | os.PathLike[str],
    *,
    overwrite: bool = False,
    hints: bool = False,
) -> None:
    """Write the findings with their derivations. The ending .md, .tex or .html picks the format.

    The ending .pdf gives a copy of an audited PDF, with its findings marked.
    With `hints`, a document's doubts that are too weak for a query are listed too.
    """
    audits, path = [audits] if isinstance(audits, Audit) else audits, Path(path)
    check_report_name(path, [done.paper.source or "" for done in audits])
    if path.suffix.lower() == ".pdf":
        from chainsym.reporting.marked_pdf import write_marked_pdf

        write_marked_pdf(audits[0], path, overwrite=overwrite, hints=hints)
    else:
        write_text(path, _WRITERS[path.suffix.lower()](report(audits, hints)), overwrite=overwrite)
