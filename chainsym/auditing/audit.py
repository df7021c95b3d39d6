"""Every claim of a paper, checked."""

import os
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from chainsym.auditing.discovery import load
from chainsym.auditing.findings import Finding, premise_dimensions
from chainsym.auditing.paper import Paper
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.declaring.provenance import text_of


@dataclass(frozen=True)
class Audit:
    """The verdicts on one paper."""

    paper: Paper
    findings: Mapping[str, Finding]
    dimensions: Mapping[str, Outcome]
    """The dimension check of each premise."""
    remarks: Mapping[str, str]
    broken_remarks: tuple[str, ...] = ()

    @property
    def counts(self) -> dict[Verdict, int]:
        counted = Counter(finding.verdict for finding in self.findings.values())
        return {verdict: counted[verdict] for verdict in Verdict}

    @property
    def surprises(self) -> list[Finding]:
        """The findings whose verdict is not the expected one."""
        return [finding for finding in self.findings.values() if not finding.is_as_expected]

    @property
    def unsound_premises(self) -> list[str]:
        return [id for id, found in self.dimensions.items() if found.verdict == Verdict.REFUTED]

    @property
    def passed(self) -> bool:
        return not (self.surprises or self.unsound_premises or self.broken_remarks)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items() if count)
        return f"<Audit of {self.paper.id}: {counts}; {'passed' if self.passed else 'failed'}>"


def audit(
    paper: Paper | str | os.PathLike[str], *, on_claim: Callable[[str], object] | None = None
) -> Audit:
    """Check a paper, given as itself, by its id or as a file. `on_claim` hears each id in turn."""
    if not isinstance(paper, Paper):
        paper = load(paper)
    findings = {}
    for id in paper.claims:
        if on_claim:
            on_claim(id)
        findings[id] = paper.check(id)
    remarks, broken = {}, []
    for id, remark in paper.remarks.items():
        try:
            remarks[id] = text_of(remark.text)
        except Exception as error:  # a paper's own function may raise anything
            remarks[id] = f"This remark could not be computed: {error}"
            broken.append(id)
    dimensions = {id: premise_dimensions(premise) for id, premise in paper.premises.items()}
    return Audit(paper, findings, dimensions, remarks, tuple(broken))
