"""Write docs/findings.md from the audit: `python tools/findings.py`."""

from pathlib import Path

from chainsym.auditing.audit import Audit, audit
from chainsym.auditing.discovery import bundled_ids
from chainsym.auditing.findings import Finding
from chainsym.files import write_text
from chainsym.reporting.documents.blocks import Block, Document, Link, Paragraph
from chainsym.reporting.documents.composing import claim_list, overview
from chainsym.reporting.documents.to_markdown import to_markdown
from chainsym.reporting.markdown import anchor

PAGE = Path(__file__).resolve().parent.parent / "docs" / "findings.md"
_ORIGIN = (
    "This page is generated from the audit. Our copies of the papers are machine-read scans "
    "without figures, and all readings are model-labelled: check a finding against the printed "
    "paper before you quote it."
)


def findings_page() -> str:
    audits = [audit(id) for id in bundled_ids()]
    claims = (block for done in audits for block in claim_list(done))
    return to_markdown(
        Document("Findings", [Paragraph(_ORIGIN), *overview(audits, _link), *claims])
    )


def _link(done: Audit, finding: Finding) -> list[Block]:
    target = f"../notebooks/{done.paper.id}.ipynb#{anchor(finding.claim.id)}"
    return [Link("See it in the notebook", target)]


if __name__ == "__main__":
    write_text(PAGE, findings_page(), overwrite=True)
