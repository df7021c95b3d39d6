"""Audits and outcomes as plain data, for JSON."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, cast

from chainsym.auditing.audit import Audit
from chainsym.auditing.findings import Finding, plain
from chainsym.auditing.inferences import Inference, Stated, spelt_out
from chainsym.auditing.paper import Paper
from chainsym.checking.outcome import Outcome, exactly
from chainsym.declaring.provenance import Line, text_of
from chainsym.deriving.nodes import Node, Result
from chainsym.deriving.premises import Premise
from chainsym.reporting.outline import Step, conditions

if TYPE_CHECKING:
    from chainsym.auditing.document_paper import DocumentPaper, Entry
    from chainsym.reading.documents import Place, Problem

Record = dict[str, Any]


def outcome_record(outcome: Outcome) -> Record:
    point = outcome.counterexample
    return {
        "verdict": outcome.verdict,
        "detail": outcome.detail,
        "counterexample": point and {name: _number(value) for name, value in point.items()},
        "counterexample_exact": point and {name: exactly(value) for name, value in point.items()},
        "value": _number(outcome.value),
        "interval": outcome.interval and [_number(end) for end in outcome.interval],
        "needs_rounding": outcome.needs_rounding,
        "minor": outcome.minor,
        "repair": outcome.repair,
        "conditions": list(outcome.conditions),
        "notes": list(outcome.notes),
    }


def finding_record(finding: Finding) -> Record:
    claim = finding.claim
    return {
        "id": claim.id,
        "about": claim.about,
        "expected": finding.expected,
        "as_expected": finding.is_as_expected,
        "reading": claim.reading,
        "evidence": finding.evidence,
        "printed": finding.printed,
        "ours": claim.ours,
        "derived": finding.derived,
        **outcome_record(finding.outcome),
        "conditions": conditions(finding),
        "repair": finding.repair,
        "restates": finding.restates,
        "rejected_reading": claim.rejected_reading,
        "erratum": finding.is_erratum,
        "effect": finding.effect,
        "changes_conclusion": claim.changes_conclusion,
        **({**_place(claim.line), "from": claim.given_ids} if isinstance(claim, Inference) else {}),
        "rests_on": [f"{p.label.paper}.{p.label.id}" for p in finding.premises],
    }


def premise_record(premise: Premise, dimensions: Outcome) -> Record:
    label = premise.label
    return {
        "id": label.id,
        "about": label.about,
        "statement": statement(premise),
        "reading": label.reading,
        "evidence": text_of(label.evidence),
        "dimensions": dimensions.verdict,
        "detail": dimensions.detail,
        **(_place(premise.line) if isinstance(premise, Stated) else {}),
    }


def audit_record(audit: Audit) -> Record:
    paper = audit.paper
    record: Record = {
        "id": paper.id,
        "title": paper.title,
        "source": paper.source,
        "passed": audit.passed,
        "counts": audit.counts,
        "restated": sum(finding.restates for finding in audit.findings.values()),
        "claims": [finding_record(finding) for finding in audit.findings.values()],
        "premises": [premise_record(p, audit.dimensions[id]) for id, p in paper.premises.items()],
        "remarks": [{"id": id, "text": text} for id, text in audit.remarks.items()],
    }
    return _of_document(record, cast("DocumentPaper", paper)) if paper.is_document else record


def _of_document(record: Record, paper: "DocumentPaper") -> Record:
    entries = {entry.id: entry for entry in paper.entries}
    for listed in (*record["claims"], *record["premises"]):
        entry = entries[listed["id"]]
        listed |= _printed_at(entry.statement.place, entry.statement.number)
        listed["hint"] = (hint := paper.hint_on(entry)) and _hint_record(hint)
    for claim in record["claims"]:
        step = entries[claim["id"]].step
        claim["mark"], claim["witnesses"] = step.kind, step.witnesses
        claim["carried_into"] = [paper.entries[index].id for index in step.carried_into]
    problems = (*paper.warnings, *paper.troubles)
    return record | {
        "unread": list(map(_problem_record, paper.unread)),
        "warnings": [f"{problem.place}: {problem.reason}" for problem in problems],
        "coverage": paper.coverage,
        "unfinished": len(paper.troubles),
    }


def _hint_record(hint: "Entry") -> Record:
    found = {"detail": hint.step.outcome.detail if hint.step.outcome is not None else ""}
    return {**found, "repair": hint.repair, "witnesses": hint.step.witnesses, "from": hint.from_ids}


def _problem_record(problem: "Problem") -> Record:
    place = problem.place
    where = {"file": place.file, "line": place.line, **_printed_at(place, problem.number)}
    return where | {"text": problem.text, "reason": problem.reason}


def _printed_at(place: "Place", number: str | None) -> Record:
    return {"number": number, **({"page": place.region.page} if place.region else {})}


def _place(line: Line) -> Record:
    return {"file": line.file, "line": line.number}


def contents_record(paper: Paper) -> Record:
    return {
        "id": paper.id,
        "title": paper.title,
        "source": paper.source,
        "symbols": [
            {"name": s.name, "unit": s.unit.text, "meaning": s.meaning, "latex": s.latex}
            for s in paper.symbols.values()
        ],
        "premises": [{"id": id, "about": p.label.about} for id, p in paper.premises.items()],
        "claims": [{"id": id, "about": claim.about} for id, claim in paper.claims.items()],
        "remarks": [{"id": id} for id in paper.remarks],
        "kernels": [{"id": id, "about": about} for id, about in paper.kernels.descriptions.items()],
    }


def step_records(steps: Sequence[Step]) -> list[Record]:
    return [
        {
            "name": step.name,
            "action": step.action,
            "why": step.why,
            "statement": statement(step.node),
            "assumptions": [plain(condition) for condition in step.node.assumptions],
        }
        for step in steps
    ]


def statement(node: Node) -> str:
    """A formula or a set of data, on one line."""
    if isinstance(node, Stated):
        return spelt_out(node.relation)
    return plain(node.formula) if isinstance(node, Result) else repr(node)


def _number(value: Fraction | float | None) -> int | float | None:
    """JSON has no infinity, so that becomes null."""
    if isinstance(value, Fraction) and value.denominator == 1 and abs(value) < 2**53:
        return int(value)
    try:
        return float(value) if value is not None and math.isfinite(value) else None
    except OverflowError:
        return None
