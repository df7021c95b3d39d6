"""A document as Markdown with dollar-sign mathematics."""

from chainsym.reporting import markdown
from chainsym.reporting.documents.blocks import Block, Document, Heading, Link, Math, Paragraph
from chainsym.reporting.markdown import escaped


def to_markdown(document: Document) -> str:
    return "\n\n".join(map(_block, [Heading(1, document.title), *document.blocks])) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(level, text):
            return f"{'#' * level} {escaped(text)}"
        case Paragraph(text, label):
            return f"**{escaped(label)}:** {escaped(text)}".rstrip() if label else escaped(text)
        case Math(latex):
            return markdown.display_math(latex)
        case Link(text, target):
            return f"[{escaped(text)}]({target})"
        case _:
            return markdown.table(block.header, ([*map(_cell, row)] for row in block.rows))


def _cell(cell: str | Math) -> str:
    return markdown.inline_math(cell.latex) if isinstance(cell, Math) else escaped(cell)
