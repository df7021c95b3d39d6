"""What goes into a report."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from chainsym.auditing.audit import Audit
from chainsym.auditing.claims import Derived, Formula, Inequality, Numbers, Trend
from chainsym.auditing.document_paper import DocumentPaper
from chainsym.auditing.findings import Finding
from chainsym.checking.outcome import Verdict
from chainsym.declaring.provenance import text_of
from chainsym.declaring.symbols import typeset
from chainsym.deriving.nodes import Node
from chainsym.deriving.premises import Premise
from chainsym.reporting.diagnostics.review import Review
from chainsym.reporting.documents.blocks import (
    Audited,
    Block,
    Document,
    Heading,
    Math,
    Paragraph,
    Table,
)
from chainsym.reporting.outline import MEANINGS, RESTATES, particulars, sections, steps_to, tally
from chainsym.reporting.typeset import fits_a_line, worked_lines

Support = Callable[[Audit, Finding], Iterable[Block]]
"""What follows a finding to back it up."""

_FAIRNESS = (
    "Each formula was derived again from the paper's premises by computer algebra, and each "
    "number recomputed with the rounding of its inputs carried through. A refuted claim is called "
    "an erratum only if it and its premises could be read clearly; otherwise it differs from our "
    "copy. Remarks are observations on the model, not errors."
)


def report(audits: Sequence[Audit], with_hints: bool = False) -> Document:
    """For an author or editor: the findings with their derivations, and all that was assumed."""
    title = f"Audit of: {audits[0].paper.title}" if len(audits) == 1 else "Audit of several papers"
    papers = [audit for audit in audits if not audit.paper.is_document]
    parts = (claim_list, _derivations, _declarations)
    appendices = (block for audit in papers for part in parts for block in part(audit))
    blocks = [*overview(papers), *appendices] if papers else []
    for number, audit in enumerate(audits, 1):
        if isinstance(audit.paper, DocumentPaper):
            blocks += [Heading(2, audit.paper.title)] if len(audits) > 1 else []
            blocks.append(Audited(Review(audit.paper), f"d{number}-", with_hints))
    return Document(title, blocks)


def overview(audits: Sequence[Audit], support: Support | None = None) -> Iterator[Block]:
    """The counts, the findings with the weightiest first, and the remarks."""
    yield Paragraph(_FAIRNESS)
    rows = [[audit.paper.id, *map(str, tally(audit).values())] for audit in audits]
    yield Table(["paper", *tally(audits[0])], rows)
    meanings = [*map(list, MEANINGS.items()), [RESTATES, "holds only as a premise says the same"]]
    yield Table(["verdict", "meaning"], meanings, has_prose=True)
    if unsound := [(audit, id) for audit in audits for id in audit.unsound_premises]:
        yield Heading(2, "Premises whose dimensions do not agree")
        yield from (Paragraph(a.dimensions[id].detail, f"{a.paper.id} {id}") for a, id in unsound)
    for heading, found in sections(audits).items():
        yield Heading(2, heading)
        for audit, finding in found:
            yield Heading(3, f"{audit.paper.id} {finding.claim.id}: {finding.status}")
            yield from _finding(finding)
            yield from support(audit, finding) if support else ()
    if any(audit.remarks for audit in audits):
        yield Heading(2, "Remarks")
        for audit in audits:
            yield from (Paragraph(t, f"{audit.paper.id} {id}") for id, t in audit.remarks.items())


def claim_list(audit: Audit) -> Iterator[Block]:
    yield Heading(2, f"All claims of {audit.paper.id}")
    yield Paragraph(". ".join(filter(None, [audit.paper.title, audit.paper.source])) + ".")
    rows = [[id, _verdict(f), f.claim.about or f.printed] for id, f in audit.findings.items()]
    yield Table(["claim", "verdict", "what the paper says"], rows, has_prose=True)


def _verdict(finding: Finding) -> str:
    return RESTATES if finding.restates else finding.verdict + " (minor)" * finding.minor


def _finding(finding: Finding) -> Iterator[Block]:
    claim = finding.claim
    if claim.about:
        yield Paragraph(claim.about, "Claim")
    if isinstance(claim, Formula) and not finding.is_broken:
        yield from (Paragraph("", claim.origin.capitalize()), Math(claim.printed_latex))
        if fits_a_line(claim.derived.right):
            yield from (Paragraph("", "Derived"), Math(claim.derived.latex))
    elif isinstance(claim, Numbers) and len(claim.cells) == 1 and not finding.is_broken:
        yield Math(worked_lines(claim.cells[0]))
    elif finding.printed:
        yield Paragraph(finding.printed, claim.origin.capitalize())
        if isinstance(claim, Inequality | Trend) and fits_a_line(claim.derived.right):
            yield from (Paragraph("", "Derived"), Math(claim.derived.latex))
    yield from (Paragraph(text, label) for label, text in particulars(finding).items())


def _derivations(audit: Audit) -> Iterator[Block]:
    """The steps behind each refutation, so that its author can follow them."""
    for id, finding in audit.findings.items():
        if finding.verdict == Verdict.REFUTED and isinstance(finding.claim, Derived):
            yield Heading(2, f"Derivation for {audit.paper.id} {id}")
            for step in steps_to(finding.claim.derived, audit.paper.id):
                yield Paragraph(f"{step.action}. {step.why}", step.name)
                yield from _statement(step.node)


def _statement(node: Node) -> Iterator[Block]:
    if isinstance(node, Premise) or fits_a_line(node.operand):
        yield Math(node.latex)
    else:
        yield Paragraph("(This result is too long for a page; chainsym show prints it.)")
    for condition in node.assumptions:
        yield from (Paragraph("", "Assuming"), Math(typeset(condition)))


def _declarations(audit: Audit) -> Iterator[Block]:
    paper = audit.paper
    yield Heading(2, f"Symbols and premises of {paper.id}")
    symbols: list[Sequence[str | Math]] = [
        [Math(s.latex), s.name, s.unit.pretty or "–", s.meaning] for s in paper.symbols.values()
    ]
    yield Table(["symbol", "name", "unit", "meaning"], symbols, has_prose=True)
    for id, premise in paper.premises.items():
        yield Paragraph(premise.label.about, id)
        yield from _statement(premise)
        if premise.label.evidence:
            yield Paragraph(
                f"{premise.label.reading}. {text_of(premise.label.evidence)}", "Reading"
            )
