"""What every view of a document's audit says of each statement, and of the whole."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING

from chainsym.errors import InputError, unknown_name
from chainsym.reading.documents import Place, Problem, Scope
from chainsym.reporting.diagnostics import excerpts
from chainsym.reporting.diagnostics.excerpts import Line

if TYPE_CHECKING:
    from chainsym.auditing.document_paper import DocumentPaper, Entry

_SIGNS = {"≈": r"\approx", "<=": r"\le", ">=": r"\ge", "!=": r"\ne"}


class Mark(StrEnum):
    FOLLOWS = "follows"
    PREMISE = "premise"
    NOT_SHOWN = "not shown"
    UNREAD = "unread"
    REFUTED = "refuted"
    QUERY = "query"
    MINOR = "minor"
    ACCEPTED = "accepted"
    HINT = "hint"
    """Only of an `Item.hint`."""


MEANINGS = {
    Mark.FOLLOWS: "an identity, or shown from the earlier statements named",
    Mark.PREMISE: "a law, definition or value that is taken as given, and not checked",
    Mark.NOT_SHOWN: "presented as a step, but no way to it was found; it may well be right",
    Mark.UNREAD: "notation that could not be read, and was not checked",
    Mark.REFUTED: "false as printed",
    Mark.QUERY: "probably a slip: the statements around it speak against it",
    Mark.MINOR: "off in the last digit only",
    Mark.ACCEPTED: "a finding that a comment in the source accepts",
    Mark.HINT: "a doubt whose evidence is too weak for a query",
}
_FINDINGS = (Mark.REFUTED, Mark.QUERY, Mark.MINOR)
_COUNTED_AS = {
    Mark.FOLLOWS: ("follows", "follow"),
    Mark.PREMISE: ("is a premise", "are premises"),
    Mark.NOT_SHOWN: ("is not shown", "are not shown"),
    Mark.UNREAD: ("was unread", "were unread"),
    Mark.REFUTED: ("is refuted", "are refuted"),
    Mark.QUERY: ("is queried", "are queried"),
    Mark.MINOR: ("is off in the last digit", "are off in the last digit"),
    Mark.ACCEPTED: ("is accepted", "are accepted"),
}


@dataclass(frozen=True, eq=False)
class Item:
    """One statement, read or not."""

    mark: Mark
    place: Place
    detail: str
    """The one sentence that explains its mark."""
    excerpt: list[Line]
    id: str = ""
    number: str | None = None
    """As the document prints it."""
    latex: str = ""
    plain: str = ""
    """As it was read."""
    scope: tuple[Scope, ...] | None = None
    sources: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    advice: str = ""
    """The repair in words."""
    mended: list[Line] = field(default_factory=list)
    notes: tuple[str, ...] = ()
    carried_into: tuple[str, ...] = ()
    """The later statements that rest on its slip, as a reader would cite them."""
    hint: "Item | None" = None

    @property
    def sentence(self) -> str:
        return " ".join([self.detail, *self.notes])

    @property
    def is_finding(self) -> bool:
        return self.mark in _FINDINGS


@dataclass
class Summary:
    """Plain data, which can be stored and sent."""

    path: Path
    files: tuple[Path, ...]
    items: list[Item]
    """In reading order."""
    counts: dict[Mark, int]
    ignored: int
    unfinished: int
    """How many statements were not looked at to the end. The warnings name them."""
    warnings: list[Problem]
    """What went wrong with files, macros, comments and single checks."""
    notes: tuple[str, ...]

    @property
    def findings(self) -> list[Item]:
        return [item for item in self.items if item.is_finding]

    @property
    def coverage(self) -> str:
        """The first four counts always stand, so that a clean run looks like no more than it is."""
        if not (total := sum(self.counts.values())) and not self.ignored:
            return "no equations were found, so nothing was checked."
        parts = [
            f"{count} {_COUNTED_AS[mark][count != 1]}"
            for place, (mark, count) in enumerate(self.counts.items())
            if count or place < 4
        ]
        others = {"more ignored": self.ignored, "not checked to the end": self.unfinished}
        rest = "".join(f"; {count} {words}" for words, count in others.items() if count)
        return f"of {total} statement{'s' * (total != 1)}, {', '.join(parts)}{rest}."


class Review(Summary):
    """A summary that still has its paper and its document."""

    def __init__(self, paper: "DocumentPaper") -> None:
        self.paper, self.document = paper, paper.document
        read = [_item(entry, paper) for entry in paper.entries]
        items = list(_in_reading_order(read, paper.unread[len(paper.warnings) :]))
        counted = Counter(item.mark for item in items)
        super().__init__(
            path=self.document.path,
            files=self.document.files,
            items=items,
            counts={mark: counted[mark] for mark in Mark},
            ignored=paper.coverage["ignored"],
            unfinished=len(paper.troubles),
            warnings=[*paper.warnings, *paper.troubles],
            notes=self.document.notes,
        )

    def summary(self) -> Summary:
        return Summary(*(getattr(self, part.name) for part in fields(Summary)))

    def find(self, name: str) -> Item:
        """By its id or label, or by the number that the document prints beside it."""
        read = [item for item in self.items if item.id]
        by_id = [item for item in read if item.id == name]
        by_number = [item for item in read if item.number == name.strip("()")]
        if found := by_id or by_number:
            return found[-1]
        for passage in self.document.passages:
            if any(tag.label == name for tag in getattr(passage, "tags", ())):
                lines = range(passage.place.line, passage.place_of(len(passage.text)).line + 1)
                unread = (i for i in self.items if i.mark == Mark.UNREAD and i.place.line in lines)
                why = next((item.sentence for item in unread), "It is ignored, or no relation.")
                raise InputError(f"{passage.place}: {name} was not read. {why}")
        raise unknown_name("label", name, [item.id for item in read])

    def lineage(self, item: Item) -> list[Item]:
        """All that it rests on, in reading order, and then itself."""
        needed, found = {item.id}, []
        for earlier in reversed(self.items):
            if earlier.id in needed:
                needed.update(earlier.sources)
                found.append(earlier)
        return found[::-1]


def _item(entry: "Entry", paper: "DocumentPaper") -> Item:
    statement, outcome, mend = entry.statement, entry.step.outcome, entry.step.mend
    math, relation = statement.math, statement.relation
    mark = Mark(str(entry.kind))
    if entry.is_accepted or (outcome is not None and outcome.minor):
        mark = Mark.ACCEPTED if entry.is_accepted else Mark.MINOR
    changes = [excerpts.narrowed(math.text, change) for change in mend.changes] if mend else []
    span = relation.right.span
    if changes:
        span = min(change[0] for change in changes), max(change[1] for change in changes)
    mended = excerpts.mended(math, changes) if changes else []
    advice = mend.description if mend else ""
    hint = paper.hint_on(entry)
    sign = _SIGNS.get(relation.operator, relation.operator)
    return Item(
        mark=mark,
        place=math.place_of(span[0]),
        detail="" if outcome is None else outcome.detail,
        excerpt=excerpts.marked(math, *span),
        id=entry.id,
        number=statement.number,
        latex=f"{relation.left.latex} {sign} {relation.right.latex}",
        plain=f"{relation.left.plain} {relation.operator} {relation.right.plain}",
        scope=math.scope,
        sources=entry.from_ids,
        conditions=() if outcome is None else tuple(outcome.conditions),
        advice=advice if mended or (entry.repair or "") in advice else f"{advice}: {entry.repair}",
        mended=mended,
        notes=() if outcome is None else tuple(outcome.notes),
        carried_into=tuple(
            dict.fromkeys(_cited(paper.entries[i]) for i in entry.step.carried_into)
        ),
        hint=replace(_item(hint, paper), mark=Mark.HINT) if hint else None,
    )


def _cited(entry: "Entry") -> str:
    return f"({number})" if (number := entry.statement.number) else entry.id


def _in_reading_order(read: Sequence[Item], unread: Sequence[Problem]) -> Iterator[Item]:
    """What was unread goes before the first later statement of its file, or after the last."""
    waiting: dict[str, deque[Item]] = defaultdict(deque)
    for problem in unread:
        excerpt = excerpts.at_place(problem.place, len(problem.text))
        item = Item(Mark.UNREAD, problem.place, problem.reason, excerpt, number=problem.number)
        waiting[problem.place.file].append(item)
    last = {item.place.file: item for item in read}
    for item in read:
        own = waiting[item.place.file]
        while own and _position(own[0].place) < _position(item.place):
            yield own.popleft()
        yield item
        yield from waiting.pop(item.place.file) if item is last[item.place.file] else ()
    yield from (item for own in waiting.values() for item in own)


def _position(place: Place) -> tuple[int, int, int]:
    return place.line, place.cell or 0, place.column
