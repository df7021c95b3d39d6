"""A report as one HTML file with MathML, which needs no network."""

import base64
import hashlib
from html import escape
from pathlib import Path

from chainsym.reporting.documents.blocks import (
    Audited,
    Block,
    Document,
    Heading,
    Link,
    Math,
    Paragraph,
    Table,
)
from chainsym.reporting.documents.mathml import mathml
from chainsym.reporting.documents.page import Page


def to_html(document: Document) -> str:
    """Only the page of an audited document has a script, and no other script may run in it."""
    body = "\n".join(map(_block, [Heading(1, document.title), *document.blocks]))
    style, policy = _asset("report.css"), ""
    if any(isinstance(block, Audited) for block in document.blocks):
        style, script = style + _asset("page.css"), _asset("page.js")
        digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
        allowed = f"img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
        allowed = f"default-src 'none'; {allowed}"
        policy = f'<meta http-equiv="Content-Security-Policy" content="{allowed}">'
        body += f'\n<script type="module">{script}</script>'
    return (
        f'<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">{policy}\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(document.title)}</title>\n<style>\n{style}</style>\n</head>\n"
        f"<body>\n{body}\n</body>\n</html>\n"
    )


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _block(block: Block) -> str:
    match block:
        case Heading(level, text):
            return f"<h{level}>{escape(text)}</h{level}>"
        case Paragraph(text, label):
            return f"<p>{f'<b>{escape(label)}:</b> ' if label else ''}{escape(text)}</p>"
        case Math(latex):
            return f'<div class="wide"><span>{mathml(latex, True)}</span></div>'
        case Link(text, target):
            return f'<p><a href="{escape(target)}">{escape(text)}</a></p>'
        case Table():
            header = "".join(f"<th>{escape(name)}</th>" for name in block.header)
            rows = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in block.rows)
            return f'<div class="wide"><table>\n<tr>{header}</tr>\n{rows}\n</table></div>'
    assert isinstance(block, Audited)
    return Page(block).html()


def _cell(cell: str | Math) -> str:
    return f"<td>{mathml(cell.latex) if isinstance(cell, Math) else escape(cell)}</td>"
