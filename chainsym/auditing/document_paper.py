"""A document as an ordinary paper: its statements are its premises and claims."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import sympy as sp

from chainsym.auditing.findings import Finding
from chainsym.auditing.inferences import Inference, Stated
from chainsym.auditing.paper import Paper
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.repair import Repair
from chainsym.checking.repair.edit import changed
from chainsym.declaring.provenance import Line
from chainsym.deriving.nodes import Result
from chainsym.deriving.operations import equation
from chainsym.deriving.premises import Label
from chainsym.errors import InputError, unknown_name
from chainsym.inferring.equations import Equation, links_back
from chainsym.inferring.reasoning import OnProgress, reason
from chainsym.inferring.steps import PREMISE, Kind, Step
from chainsym.model.statements import Statement, Statements, statements_of
from chainsym.model.unknowns import unbracketed
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.documents import Document, Problem, read_document
from chainsym.reading.documents.citations import is_made_up

if TYPE_CHECKING:
    from chainsym.kernels.kernel import Kernel


@dataclass(frozen=True)
class Entry:
    """One statement, with what was found of it."""

    id: str
    statement: Statement
    step: Step
    from_ids: tuple[str, ...]
    is_accepted: bool
    """A comment in the source settles its finding."""

    @property
    def kind(self) -> Kind:
        return self.step.kind

    @property
    def repair(self) -> str | None:
        """The right side as it should be; the whole link, if the edit is on its left."""
        if (mend := self.step.mend) is None:
            return None
        left, right = self.statement.relation.left, self.statement.relation.right
        start = right.span[0] if min(mend.changes)[0] >= right.span[0] else left.span[0]
        changes = tuple((a - start, b - start, new) for a, b, new in mend.changes)
        text = changed(self.statement.math.text[start : right.span[1]], changes)
        return " ".join(text.split())


@dataclass(frozen=True, eq=False, kw_only=True)
class Found(Inference):
    """An inference that the search has already judged."""

    outcome: Outcome

    def check(self) -> Outcome:
        return self.outcome

    def repairs(self) -> list[Repair]:
        return []


class DocumentPaper(Paper):
    is_document = True

    def __init__(self, document: Document, found: Statements, steps: Sequence[Step]) -> None:
        super().__init__(document.path.stem, document.title, source=str(document.path))
        self.document = document
        self.warnings = [*document.problems, *found.warnings]
        """Problems with the files and the comments."""
        self.unread: list[Problem] = [*self.warnings, *found.unread]
        self._unread_statements, self._ignored = len(found.unread), found.ignored
        ids = list(_ids(found.read))
        steps = list(map(_in_copy, steps)) if document.is_copy else steps
        accepting = [directive for directive in document.directives if directive.kind == "accept"]
        self.entries = [
            Entry(
                id,
                statement,
                step,
                tuple(ids[source] for source in step.sources),
                step.is_flagged and any(map(statement.is_covered_by, accepting)),
            )
            for id, statement, step in zip(ids, found.read, steps, strict=True)
        ]
        self.troubles = list(_troubles(self.entries))
        """The statements that were not looked at to the end, and why."""
        self._resting: dict[int, dict[Stated, None]] = {}
        for entry in self.entries:
            if entry.kind is Kind.PREMISE:
                self._add_premise(entry)
        for entry in self.entries:
            if entry.kind is not Kind.PREMISE:
                self._add_claim(entry)
            if entry.id == entry.statement.label:
                self._offer(entry, entry.id)

    @property
    def coverage(self) -> dict[str, int]:
        """How many statements there are of each kind."""
        counted = Counter(entry.kind for entry in self.entries)
        others = {"unread": self._unread_statements, "ignored": self._ignored}
        return {str(kind): counted[kind] for kind in Kind} | others

    def hint_on(self, entry: Entry) -> Entry | None:
        """The statement as it would be queried, if weaker evidence counted."""
        if (hint := entry.step.hint) is None:
            return None
        return replace(entry, step=hint, from_ids=tuple(self.entries[i].id for i in hint.sources))

    def _add_premise(self, entry: Entry) -> None:
        relation = entry.statement.relation
        premise = Stated(Label(self.id, entry.id, ""), relation)
        premise.line = _line(entry.statement)
        self.premises[entry.id], self.as_typed[premise] = premise, (relation.left, relation.right)
        self._resting[entry.statement.index] = {premise: None}

    def _add_claim(self, entry: Entry) -> None:
        outcome, mend = entry.step.outcome, entry.step.mend
        assert outcome is not None
        notes = (*outcome.notes, *([f"To mend it, {mend.description}."] if mend else ()))
        outcome = replace(outcome, repair=entry.repair, notes=notes)
        fails = entry.kind is Kind.REFUTED and not (outcome.minor or entry.is_accepted)
        claim = Found(
            id=entry.id,
            relation=entry.statement.relation,
            given=tuple(self._premises_under(entry)),
            given_ids=entry.from_ids,
            outcome=outcome,
            expected=Verdict.PROVED if fails else outcome.verdict,
            line=_line(entry.statement),
        )
        self.claims[entry.id], self._findings[claim] = claim, Finding(claim, outcome)

    def _premises_under(self, entry: Entry) -> dict[Stated, None]:
        if (index := entry.statement.index) not in self._resting:
            found = self._resting.setdefault(index, {})
            for source in entry.step.sources:
                found |= self._premises_under(self.entries[source])
        return self._resting[index]

    def _offer(self, entry: Entry, label: str) -> None:
        """A labelled chain is a kernel: its last formula, in the symbols that it is printed in."""
        links = list(links_back(entry.statement))
        sides = (
            Equation(links[-1].relation.left.written, link.relation.right.written, link)
            for link in links
        )
        formula = next((e for e in sides if e.plain[1].free_symbols), None)
        name = _kernel_name(label)
        if formula is None or formula.defined is None or name in self.kernels:
            return
        left, right = formula.plain
        names = {s: sp.Symbol(unbracketed(s.name), real=True) for s in formula.unknowns}
        if all(
            names[unknown].name.replace("'", "").isidentifier() for unknown in right.free_symbols
        ):

            def compute() -> sp.Rel:
                return equation(names[left], worked_out(put_in(in_si(right), names)))

            about = f"{formula.statement.relation.right.plain}, from {entry.statement.place}"
            self.kernels.add(name, Result("as printed", (), compute), about, None, {}, {})


def load_document(path: Path, on_progress: OnProgress | None = None) -> DocumentPaper:
    return paper_of(read_document(path, on_progress), on_progress)


def paper_of(document: Document, on_progress: OnProgress | None = None) -> DocumentPaper:
    reasoned = reason(document, on_progress)
    return DocumentPaper(document, reasoned.statements, reasoned.steps)


def labelled_kernel(path: Path, label: str | None) -> "Kernel":
    """A formula needs no verdict to be computed, so nothing is judged."""
    document = read_document(path)
    found = statements_of(document)
    paper = DocumentPaper(document, found, [PREMISE] * len(found.read))
    numbered = {e.statement.number: e for e in paper.entries if e.statement.number}
    for number, entry in numbered.items():
        paper._offer(entry, f"equation {number}")  # the label eq:3 need not be that of (3)
    names = {number: _kernel_name(f"equation {number}") for number in numbered}
    names |= {id: _kernel_name(id) for id in paper.premises}
    offered = [label for label, name in names.items() if name in paper.kernels]
    if label is None:
        raise InputError(
            f"Add a label or a number, as in {path}:LABEL. It has: {', '.join(offered) or 'none'}."
        )
    label = label.strip("()")
    if (name := names.get(label, _kernel_name(label))) in paper.kernels:
        return paper.kernels[name]
    if label in names:
        raise InputError(f"{label} does not give one quantity as a plain formula of others.")
    raise unknown_name("label", label, offered)


def _troubles(entries: Sequence[Entry]) -> Iterator[Problem]:
    for entry in entries:
        if why := entry.step.trouble:
            reason = f"{entry.id} was not checked to the end: {why.rstrip('.')}."
            if entry.step.is_fault and os.environ.get("CHAINSYM_STRICT"):
                raise RuntimeError(f"{entry.statement.place}: {reason}")
            yield Problem(entry.statement.place, "", reason, entry.statement.number)


def _in_copy(step: Step) -> Step:
    if not step.is_flagged or step.outcome is None:
        return step
    note = "This is read from a converted copy, which may be at fault: compare the page."
    return replace(step, outcome=replace(step.outcome, notes=(*step.outcome.notes, note)))


def _kernel_name(label: str) -> str:
    name = re.sub(r"\W", "_", label)
    return name if name.isidentifier() else f"eq_{name}"


def _line(statement: Statement) -> Line:
    return Line(statement.place.file, statement.place.line)


def _ids(statements: Sequence[Statement]) -> Iterator[str]:
    """A label goes to the last link that it covers. Other statements go by their lines."""
    last = {statement.label: statement for statement in statements}
    uses = Counter[str]()
    for statement in statements:
        label = None if is_made_up(statement.label or "") else statement.label
        if label and last[label] is statement:
            yield label
            continue
        stem = label or f"line{statement.place.line}"
        while True:
            uses[stem] += 1
            id = f"{stem}.{uses[stem]}" if uses[stem] > 1 or label else stem
            if id not in last:
                break
        yield id
