"""A document as Markdown with dollar-sign mathematics."""

from chainsym.reporting import markdown
from chainsym.reporting.documents.blocks import (
    Document,
    Excerpt,
    Heading,
    Link,
    Math,
    Paragraph,
    Printable,
)
from chainsym.reporting.documents.statements import in_print
from chainsym.reporting.markdown import escaped


def to_markdown(document: Document) -> str:
    return "\n\n".join(map(_block, [Heading(1, document.title), *in_print(document)])) + "\n"


def _block(block: Printable) -> str:
    match block:
        case Heading(level, text):
            return f"{'#' * level} {escaped(text)}"
        case Paragraph(text, label, links, anchor):
            parts = [
                label and f"**{escaped(label)}:**",
                escaped(text),
                ", ".join(map(_block, links)),
            ]
            return (anchor and f'<a id="{anchor}"></a>') + " ".join(filter(None, parts))
        case Math(latex):
            return markdown.display_math(latex)
        case Link(text, target):
            return f"[{escaped(text)}]({target})"
        case Excerpt(lines):  # indented, since a source may hold any fence
            return "\n".join(f"    {line.number} | {line.text}" for line in lines)
        case _:
            return markdown.table(block.header, ([*map(_cell, row)] for row in block.rows))


def _cell(cell: str | Math) -> str:
    return markdown.inline_math(cell.latex) if isinstance(cell, Math) else escaped(cell)
