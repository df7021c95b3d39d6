"""A document's statements as a paper file, in which to finish by hand what was not shown.

Each declaration is tried before it is written, so the file runs and its verdicts are as expected.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import sympy as sp

from chainsym.auditing.document_paper import DocumentPaper, Entry
from chainsym.auditing.findings import premise_dimensions
from chainsym.auditing.inferences import spelt_out
from chainsym.auditing.paper import Paper
from chainsym.checking.outcome import Verdict
from chainsym.errors import InputError
from chainsym.inferring.steps import Kind
from chainsym.numerics.budget import bounded
from chainsym.publishing.code import literal
from chainsym.quantities.units import read_unit
from chainsym.reading.formulas import Formula, canonical_name
from chainsym.reporting.diagnostics.excerpts import printable

_TRIAL_SECONDS = 2
_UNKNOWN = "?"
_WIDTH = 100
_HEADER = '''"""A document's audit, to finish by hand. Run: chainsym audit {id}.py

Give each symbol its unit in place of "?". Then turn each paper.unsettled into a claim, such as
paper.follows(id, printed, given=[ids]), or derive it in steps and use paper.equation or .number.
"""

from chainsym import Paper
'''


@dataclass(frozen=True)
class _Call:
    method: str
    arguments: tuple[Any, ...]
    keywords: dict[str, Any] = field(default_factory=dict)

    def on(self, paper: Paper) -> Any:
        return getattr(paper, self.method)(*self.arguments, **self.keywords)

    def __str__(self) -> str:
        parts = [*map(_literal, self.arguments)]
        parts += [f"{name}={_literal(value)}" for name, value in self.keywords.items() if value]
        line = f"paper.{self.method}({', '.join(parts)})"
        stacked = "".join(f"    {part},\n" for part in parts)
        return line if len(line) <= _WIDTH else f"paper.{self.method}(\n{stacked})"


def _literal(value: str | list[str]) -> str:
    """Users' text reaches the file only through here, or as a comment of one line."""
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    return literal(value)


def _comment(text: str) -> str:
    return f"# {printable(text)}"


def paper_file(id: str, audited: DocumentPaper) -> str:
    if not audited.entries:
        raise InputError(f"No equation could be read in {audited.source}, so there is no paper.")
    transcript = _Transcript(audited)
    title, source = _literal(audited.title), _literal(audited.source)
    lines = [_HEADER.format(id=id), f'paper = Paper("{id}", {title}, source={source})', ""]
    lines += map(str, transcript.symbols)
    heading = None
    for entry in audited.entries:
        titles = [scope.title for scope in entry.statement.math.scope if scope.title]
        if titles[-1:] != heading:
            heading = titles[-1:]
            lines += ["", *map(_comment, heading)]
        lines += transcript.lines_for(entry)
    lines += ["", "# Not read:"] if audited.unread else []
    lines += (_comment(f"{p.place}: {p.text[:200]} ({p.reason})") for p in audited.unread)
    return "\n".join(lines) + "\n"


class _Transcript:
    def __init__(self, audited: DocumentPaper) -> None:
        self._entries = audited.entries
        self._used = {id for entry in audited.entries for id in entry.from_ids}
        self._known_as: dict[str, str] = {}
        """The id under which later claims can take a statement as given."""
        glossary = {canonical_name(f"${e.symbol}$"): e for e in audited.document.glossary}
        names = dict.fromkeys(name for entry in audited.entries for name in _names(entry))
        self._meanings = {n: glossary[n].meaning if n in glossary else "" for n in names}
        units = {name: glossary[name].unit for name in names if name in glossary}
        self._declare({name: unit for name, unit in units.items() if _is_unit(unit)})
        if units:
            # A letter may have another meaning here than in the glossary.
            doubtful = {
                n for e in audited.entries if not self._has_like_units(e) for n in _names(e)
            }
            self._declare({n: u for n, u in units.items() if _is_unit(u) and n not in doubtful})

    def _declare(self, units: dict[str, str]) -> None:
        self._paper = Paper("trial")
        self.symbols: list[_Call] = []
        for name, meaning in self._meanings.items():
            call = _Call("symbol", (name, units.get(name, _UNKNOWN), *filter(None, [meaning])))
            with suppress(InputError):
                call.on(self._paper)
                self.symbols.append(call)

    def _has_like_units(self, entry: Entry) -> bool:
        declared = self._premise(entry, entry.id)
        law = self._paper.premises.get(entry.id)
        return not (declared and law and premise_dimensions(law).verdict == Verdict.REFUTED)

    def lines_for(self, entry: Entry) -> Iterator[str]:
        printed = spelt_out(entry.statement.relation)
        if entry.kind is Kind.PREMISE:
            premise = self._premise(entry, entry.id)
            yield str(premise) if premise else _comment(f"{entry.statement.place}: {printed}")
        elif entry.kind in (Kind.FOLLOWS, Kind.REFUTED) and (claim := self._claim(entry)):
            yield str(claim)
        else:
            yield str(_Call("unsettled", (entry.id, printed, _reason(entry)), _about(entry)))
            if entry.id in self._used and (taken := self._premise(entry, f"{entry.id} as printed")):
                yield str(taken)

    def _premise(self, entry: Entry, id: str) -> _Call | None:
        relation = entry.statement.relation
        for sides in _spellings(entry) if relation.operator in ("=", "≈") else ():
            call = _Call("premise", (id, *sides), _about(entry))
            with suppress(InputError):
                if _is_read_alike(entry, *self._paper.as_typed[call.on(self._paper)]):
                    self._known_as[entry.id] = id
                    return call
            self._paper.premises.pop(id, None)
        return None

    def _claim(self, entry: Entry) -> _Call | None:
        """The first way of saying it that gets the verdict which the document's audit gave."""
        outcome, operator = entry.step.outcome, entry.statement.relation.operator
        assert outcome is not None
        if not self._known_as.keys() >= set(entry.from_ids):
            return None
        notes = _about(entry) | (
            {} if outcome else {"expected": "refuted", "effect": outcome.detail}
        )
        given = {"given": [self._known_as[id] for id in entry.from_ids]}
        is_rounded = outcome.verdict != Verdict.PROVED and operator == "="
        conditions = [list(outcome.conditions)] if outcome.conditions else []
        # A refutation must survive the conditions; a proof is tried without them first.
        assumptions = [[], *conditions] if outcome else conditions or [[]]
        for (left, right), assume in product(_spellings(entry), assumptions):
            printed = f"{left} {'≈' if is_rounded else operator} {right}"
            call = _Call("follows", (entry.id, printed), given | {"assume": assume} | notes)
            with suppress(InputError):
                relation = call.on(self._paper).relation
                is_alike = _is_read_alike(entry, relation.left, relation.right)
                if is_alike and bounded(_TRIAL_SECONDS, lambda: bool(self._paper.check(entry.id))):
                    self._known_as[entry.id] = entry.id
                    return call
            self._paper.claims.pop(entry.id, None)
        return None


def _names(entry: Entry) -> Iterator[str]:
    relation = entry.statement.relation
    for symbol in (*relation.left.spellings, *relation.right.spellings):
        if isinstance(symbol, sp.Symbol) and symbol.is_commutative:
            yield symbol.name


def _spellings(entry: Entry) -> list[tuple[str, str]]:
    """As typed, and else as it was read. Dollars tell that a run of letters is a product."""
    sides = entry.statement.relation.left, entry.statement.relation.right
    left, right = (" ".join(side.text.split()) for side in sides)
    return [(left, right), (f"${left}$", f"${right}$"), (sides[0].plain, sides[1].plain)]


def _is_read_alike(entry: Entry, left: Formula | None, right: Formula | None) -> bool:
    relation = entry.statement.relation
    pairs = (left, relation.left), (right, relation.right)
    return all(new and _skeleton(new) == _skeleton(old) for new, old in pairs)


def _skeleton(side: Formula) -> str:
    return "".join(side.plain.split())


def _is_unit(text: str) -> bool:
    try:
        return bool(text and read_unit(text))
    except InputError:
        return False


def _about(entry: Entry) -> dict[str, Any]:
    place = entry.statement.place
    return {"about": f"{Path(place.file).name}:{place.line}"}


def _reason(entry: Entry) -> str:
    assert entry.step.outcome is not None
    using = f" It used {', '.join(entry.from_ids)}." if entry.from_ids else ""
    repair = f" Repair: {entry.repair}" if entry.repair else ""
    return f"The document's audit says '{entry.kind}': {entry.step.outcome.detail}{using}{repair}"
