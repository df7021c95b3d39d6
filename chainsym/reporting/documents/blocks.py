"""The parts of a document. Every `str` in them is literal text, which a writer must escape."""

from collections.abc import Sequence
from dataclasses import dataclass

from chainsym.reporting.diagnostics.excerpts import Line
from chainsym.reporting.diagnostics.review import Review


@dataclass(frozen=True)
class Math:
    latex: str


@dataclass(frozen=True)
class Heading:
    level: int
    text: str


@dataclass(frozen=True)
class Link:
    text: str
    target: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    label: str = ""
    """Set in bold before the text."""
    links: Sequence[Link] = ()
    """These follow the text, and lead to other paragraphs' anchors."""
    anchor: str = ""


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str | Math]]
    has_prose: bool = False
    """The last column holds sentences, and takes the remaining width."""


@dataclass(frozen=True)
class Excerpt:
    lines: Sequence[Line]


@dataclass(frozen=True)
class Audited:
    """A whole document with its marks, which each writer sets in its own way."""

    review: Review
    prefix: str
    """It keeps apart the anchors of several documents in one report."""
    with_hints: bool = False


Printable = Heading | Paragraph | Math | Link | Table | Excerpt
Block = Printable | Audited


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
