"""What a document is once it is read: prose and mathematics in order, each with its place."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from chainsym.reading.documents.macros import Definitions
from chainsym.reading.documents.traced import Place, Source, Traced


@dataclass(frozen=True)
class Scope:
    kind: str
    """A level from part to paragraph, a role such as example, or another environment's name."""
    title: str
    serial: int
    """Unique within the document."""
    role: str | None = None
    """What the kind or the title says that this is: example, problem, solution, theorem, proof,
    definition, remark or nomenclature."""


@dataclass(frozen=True, eq=False)
class Passage:
    traced: Traced
    scope: tuple[Scope, ...]

    @property
    def text(self) -> str:
        return self.traced.text

    @property
    def place(self) -> Place:
        return self.place_of(0)

    def place_of(self, offset: int) -> Place:
        """Where the first visible character from `offset` on was typed, or the macro for it."""
        rest = self.text[offset:]
        return self.traced.place(offset + len(rest) - len(rest.lstrip()))

    def source_of(self, start: int, end: int) -> str:
        """What the author typed for `text[start:end]`."""
        if not (part := self.traced[start:end].stripped()):
            return ""
        source, first, last = part.extent()
        return source.text[first:last]

    def is_literal(self, start: int, end: int) -> bool:
        """Whether `text[start:end]` stands in the source just so. Of an empty range: whether
        something can be typed there."""
        return self.literal_span(start, end) is not None

    def literal_span(self, start: int, end: int) -> tuple[Source, int, int] | None:
        if start < end:
            part = self.traced[start:end]
            return part.extent() if part and part.is_literal() else None
        if after := self.literal_span(start, start + 1):
            return after[0], after[1], after[1]
        before = self.literal_span(start - 1, start) if start else None
        return before and (before[0], before[2], before[2])


@dataclass(frozen=True, eq=False)
class Prose(Passage):
    """Plain text. A blank line parts paragraphs and a table's rows, and " | " its cells."""

    references: tuple[str, ...] = ()
    """The labels referred to. Each stands in the text as [label], or as a printed number."""


class Tag(NamedTuple):
    """The label and the printed number of the row of a chain that ends at offset `end`."""

    label: str | None
    number: str | None
    end: int


@dataclass(frozen=True, eq=False)
class Math(Passage):
    """LaTeX with macros expanded: one inline formula, or one chain of a display."""

    is_display: bool = False
    continues_display: bool = False
    tags: tuple[Tag, ...] = ()

    @property
    def label(self) -> str | None:
        return next((tag.label for tag in reversed(self.tags) if tag.label), None)

    @property
    def number(self) -> str | None:
        return next((tag.number for tag in reversed(self.tags) if tag.number), None)

    def tag_at(self, offset: int) -> Tag | None:
        """The tag that a reader would cite for this place: the next one down."""
        return next((tag for tag in self.tags if offset < tag.end), None)


@dataclass(frozen=True)
class Problem:
    place: Place
    text: str
    reason: str
    number: str | None = None
    """The number that is printed beside a formula that could not be read."""


@dataclass(frozen=True)
class Directive:
    """A comment that speaks to chainsym."""

    kind: str
    """One of assume, unit, accept and ignore."""
    traced: Traced = field(repr=False)
    """Its argument."""
    place: Place
    position: int
    """It holds from `passages[position]` on."""
    targets: tuple[tuple[Math, int, int], ...] = field(default=(), repr=False)
    """The stretches of mathematics on its line, or else all of the next formula or display."""

    @property
    def argument(self) -> str:
        return " ".join(self.traced.text.split())

    @property
    def math(self) -> Math | None:
        return self.targets[0][0] if self.targets else None

    def covers(self, math: Math, start: int = 0, end: int | None = None) -> bool:
        end = len(math.text) if end is None else end
        return any(
            own is math and start < last and first < end for own, first, last in self.targets
        )


class GlossaryEntry(NamedTuple):
    symbol: str
    """LaTeX, without dollars."""
    meaning: str
    unit: str
    """Plain text or LaTeX, without brackets; "1" for a pure number and "" if none is given."""
    place: Place


@dataclass(frozen=True)
class Document:
    path: Path
    title: str
    passages: tuple[Prose | Math, ...] = field(repr=False)
    problems: tuple[Problem, ...] = ()
    directives: tuple[Directive, ...] = ()
    glossary: tuple[GlossaryEntry, ...] = ()
    notes: tuple[str, ...] = ()
    """Sentences on what the reading relied on, such as a borrowed preamble."""
    files: tuple[Path, ...] = ()
    """Every file that was read."""
    is_copy: bool = False
    """A converter made it from the page, so a slip in it may be the converter's."""


@dataclass
class Transcript:
    """What the reader of a format gives: the LaTeX that says the same as the file."""

    latex: Traced
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_copy: bool = False
    numbers_equations: bool = False
    """Environments count their equations as in LaTeX. If not, only a \\tag gives a number."""
    numbers_labelled: bool = False
    """Only displays with a label are counted, as in Sphinx and Quarto."""
    has_groups: bool = False
    """A definition ends with its braces or its environment. In MathJax it never does."""
    translate: Callable[[Traced], Traced] | None = None
    """Gives the LaTeX of an included file that is not TeX."""
    preamble: Traced | None = None
    """Declarations from another file. None of its text is on the page."""
    macros: Definitions = field(default_factory=dict)
