"""What every report says, and in which order, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass

from chainsym.auditing.audit import Audit
from chainsym.auditing.findings import Finding
from chainsym.checking.outcome import Verdict
from chainsym.declaring.provenance import Reading
from chainsym.deriving.nodes import Node, Result
from chainsym.deriving.premises import Premise

MEANINGS = {
    Verdict.PROVED: "shown symbolically or by rigorous bounds, under the stated assumptions",
    Verdict.CONSISTENT: "a number matches within rounding, or a statement held at every sample",
    Verdict.APPROXIMATE: "true as a limit or truncation; the error over the range is given",
    Verdict.REFUTED: "false; a counterexample, or the interval that the number misses, is given",
    Verdict.UNDECIDED: "the source lacks the data, or the check could not settle it",
}

_SURPRISES = "Not as expected"
_CONCLUSIONS = "Findings that change a conclusion"
_ERRATA = "Errata"
_DIFFERENCES = "Differences from our copy"
_NOTABLE = "True, but worth noting"
_UNDECIDED = "Undecided"
_ORDER = (_SURPRISES, _CONCLUSIONS, _ERRATA, _DIFFERENCES, _NOTABLE, _UNDECIDED)


def sections(
    audits: Sequence[Audit], *, surprises_first: bool = False
) -> dict[str, list[tuple[Audit, Finding]]]:
    """The findings that a reader should see, under headings, the weightiest first."""
    grouped: dict[str, list[tuple[Audit, Finding]]] = {heading: [] for heading in _ORDER}
    for audit in audits:
        for finding in audit.findings.values():
            is_surprise = surprises_first and not finding.is_as_expected
            if heading := _SURPRISES if is_surprise else _heading(finding):
                grouped[heading].append((audit, finding))
    return {heading: found for heading, found in grouped.items() if found}


def _heading(finding: Finding) -> str | None:
    if finding.claim.changes_conclusion and finding.effect:
        return _CONCLUSIONS
    if finding.verdict == Verdict.REFUTED:
        return _ERRATA if finding.is_erratum else _DIFFERENCES
    if finding.verdict == Verdict.UNDECIDED:
        return _UNDECIDED
    return _NOTABLE if finding.effect else None


def particulars(finding: Finding) -> dict[str, str]:
    """The labelled sentences that explain a verdict."""
    claim = finding.claim
    doubtful = [p.label.id for p in finding.premises if p.label.reading != Reading.CLEAR]
    reading = f"{claim.reading}. {finding.evidence}".strip()
    if claim.reading == Reading.CLEAR:
        is_softened = finding.verdict == Verdict.REFUTED and doubtful
        reading = f"clear, but it rests on our reading of {', '.join(doubtful)}." * bool(
            is_softened
        )
    effect = finding.effect
    if effect and (finding.verdict == Verdict.REFUTED or claim.changes_conclusion):
        effect += (
            " A conclusion changes." if claim.changes_conclusion else " No conclusion changes."
        )
    lines = {
        "Found": finding.outcome.detail,
        "Effect": effect,
        "Reading": reading,
    }
    return {label: text for label, text in lines.items() if text}


@dataclass(frozen=True)
class Step:
    """One line of a derivation."""

    name: str
    """A premise's id, or "step 3"."""
    action: str
    why: str
    node: Node


def steps_to(result: Node, paper: str) -> list[Step]:
    """The premises and steps behind a result, in order. Other papers' premises are prefixed."""
    steps: dict[Node, Step] = {}
    for node in result.lineage():
        if isinstance(node, Premise):
            label = node.label
            name = label.id if label.paper == paper else f"{label.paper}.{label.id}"
            reading = "" if label.reading == Reading.CLEAR else f" ({label.reading})"
            steps[node] = Step(name, f"premise{reading}", label.about, node)
        elif isinstance(node, Result):
            number = 1 + sum(not isinstance(earlier, Premise) for earlier in steps)
            first, *others = (steps[source].name for source in node.inputs)
            using = f", using {', '.join(others)}" if others else ""
            steps[node] = Step(
                f"step {number}", f"in {first}: {node.operation}{using}", node.why, node
            )
    return list(steps.values())
