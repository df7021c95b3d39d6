"""What a reader is told of a document's statement: its name, its working, and what it touches."""

from collections import defaultdict
from pathlib import Path

from chainsym.auditing.document_paper import Entry
from chainsym.checking.repair.edit import changed
from chainsym.numerics.workers import in_workers
from chainsym.reporting.diagnostics.review import MEANINGS, Item, Mark, Review
from chainsym.working import Working, Workings

SIGNS = {
    Mark.QUERY: "?",
    Mark.HINT: "?",
    Mark.FOLLOWS: "✓",
    Mark.PREMISE: "○",
    Mark.NOT_SHOWN: "…",
    Mark.UNREAD: "–",
    Mark.REFUTED: "✗",
    Mark.MINOR: "≈",
    Mark.ACCEPTED: "!",
}
_LONGEST_QUOTED = 32


class Explainer:
    def __init__(self, review: Review) -> None:
        self._review, path = review, review.document.path
        self.has_pages = path.suffix.lower() == ".pdf" and path.is_file()
        """Unlike a PDF inside an archive, it can be drawn."""
        self._entries = {entry.id: entry for entry in review.paper.entries}
        self._items = {item.id: item for item in review.items if item.id}
        self._ids = list(self._entries)
        self._has_files = len({item.place.file for item in review.items}) > 1
        self._users: dict[str, list[Item]] = defaultdict(list)
        for item in self._items.values():
            for id in item.sources:
                self._users[id].append(item)
        entries = review.paper.entries
        self.workings = Workings([e.statement for e in entries], [e.step for e in entries])
        self._done: dict[str, Working] = {"": Working()}

    def findings(self, with_hints: bool = False) -> list[Item]:
        """The gravest first."""
        hints = [item.hint for item in self._review.items if item.hint and with_hints]
        return sorted([*self._review.findings, *hints], key=lambda i: list(Mark).index(i.mark))

    def item(self, id: str) -> Item:
        return self._items[id]

    def at(self, index: int) -> Item:
        return self._items[self._ids[index]]

    def users(self, item: Item) -> list[Item]:
        return self._users[item.id]

    def carried_into(self, item: Item) -> list[Item]:
        """One for each name, since the links of a chain share their number."""
        later = map(self.at, reversed(self._entry(item).step.carried_into))
        return list({self.name(other): other for other in later}.values())[::-1]

    def working(self, item: Item) -> Working:
        if item.id not in self._done:
            self._done[item.id] = self.workings.working(self._entries[item.id].statement.index)
        return self._done[item.id]

    def work_out_all(self) -> None:
        """On every core."""
        steps = [item for item in self._items.values() if item.mark is Mark.FOLLOWS]
        done = in_workers(
            lambda n: self.working(steps[n]), range(len(steps)), if_lost=lambda *_: Working()
        )
        self._done |= {item.id: working for item, working in zip(steps, done, strict=True)}

    def _entry(self, item: Item) -> Entry:
        entry = self._entries[item.id]
        return (self._review.paper.hint_on(entry) if item.mark is Mark.HINT else None) or entry

    def name(self, item: Item) -> str:
        """As a reader would point to it."""
        if item.number:
            return f"({item.number})"
        return item.plain if self.short_formula(item) else f"the formula {self.where(item, 'on ')}"

    def short_formula(self, item: Item) -> str:
        """One without a number is best named by itself, if it is short."""
        is_short = item.id and not item.number and len(item.plain) <= _LONGEST_QUOTED
        return self.forms(item)[0] if is_short else ""

    def where(self, item: Item, lead: str = "") -> str:
        place = item.place
        if place.region:
            return f"{lead}page {place.region.page}"
        if place.cell:
            return f"{lead and 'in '}cell {place.cell}, line {place.line}"
        return f"{lead}line {place.line}" + f" of {Path(place.file).name}" * self._has_files

    def sentence(self, item: Item) -> str:
        """The audit's own, unless the working says it better."""
        if item.mark is Mark.PREMISE and not item.sentence:
            return f"It is {MEANINGS[item.mark]}."
        return " ".join(item.notes) if self.working(item).lines else item.sentence

    def forms(self, item: Item) -> tuple[str, str]:
        """As printed and as mended, in the author's LaTeX. Without a repair the second is empty."""
        if not item.id:
            return "", ""
        entry = self._entry(item)
        relation, text, mend = entry.statement.relation, entry.statement.math.text, entry.step.mend
        start, end = relation.left.span[0], relation.right.span[1]
        if not mend:
            return text[start:end], ""
        start, end = min(start, min(mend.changes)[0]), max(end, max(mend.changes)[1])
        changes = tuple((a - start, b - start, new) for a, b, new in mend.changes)
        return text[start:end], changed(text[start:end], changes)
