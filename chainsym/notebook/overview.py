"""Generated parts of a notebook: the verdicts at a glance, the symbols, premises and findings."""

from chainsym.auditing.audit import audit
from chainsym.auditing.findings import premise_dimensions
from chainsym.auditing.paper import Paper
from chainsym.declaring.provenance import text_of
from chainsym.declaring.symbols import Symbol, unit_latex
from chainsym.errors import unknown_name
from chainsym.notebook.cards import MARKS, Card
from chainsym.reporting import markdown
from chainsym.reporting.markdown import escaped, inline_math
from chainsym.reporting.outline import sections
from chainsym.reporting.typeset import range_text


def summary(*papers: Paper) -> Card:
    """Assert that each paper's audit passes, and show how many claims got each verdict."""
    audits = [audit(paper) for paper in papers]
    for done in audits:
        if not done.passed:
            ids = [f.claim.id for f in done.surprises] + done.unsound_premises
            raise AssertionError(
                f"Not as expected in {done.paper.id}: {', '.join(ids) or 'a remark'}"
            )
    header = ["paper", *(f"{mark} {verdict}" for verdict, mark in MARKS.items())]
    rows = [[escaped(done.paper.id), *map(str, done.counts.values())] for done in audits]
    return Card("; ".join(map(repr, audits)), [markdown.table(header, rows)])


def symbol_table(paper: Paper, *symbols: Symbol) -> Card:
    """Each symbol with its name in code, meaning, unit and range. By default, all of them."""
    rows = [
        [
            inline_math(symbol.latex),
            escaped(symbol.name),
            escaped(symbol.meaning),
            inline_math(unit_latex(symbol.unit.text)) if symbol.unit.text else "–",
            escaped(range_text(symbol)),
        ]
        for symbol in symbols or paper.symbols.values()
    ]
    table = markdown.table(["symbol", "in code", "meaning", "unit", "range"], rows)
    return Card(f"<Symbols of {paper.id}>", [table])


def premises(paper: Paper, *ids: str) -> Card:
    """Assert that the dimensions of these premises agree, and show them."""
    blocks = []
    for id in ids or paper.premises:
        if id not in paper.premises:
            raise unknown_name("premise", id, paper.premises)
        premise = paper.premises[id]
        dimensions = premise_dimensions(premise)
        if not dimensions:
            raise AssertionError(f"{id}: {dimensions.detail}")
        label = premise.label
        blocks += [
            f"**Premise {escaped(id)}.** {escaped(label.about)}",
            markdown.display_math(premise.latex),
        ]
        if label.evidence:
            blocks.append(f"*Reading:* {label.reading}. {escaped(text_of(label.evidence))}")
    return Card(f"<Premises: {', '.join(ids or paper.premises)}>", blocks)


def findings(paper: Paper) -> Card:
    """What the audit found, the weightiest first, and its remarks."""
    done = audit(paper)
    blocks = []
    for heading, found in sections([done]).items():
        items = (
            f"- **{escaped(f.claim.id)}** ({f.status}). {escaped(f.claim.about)} "
            f"{escaped(f.effect or f.outcome.detail)}"
            for _, f in found
        )
        blocks += [f"**{heading}**", "\n".join(items)]
    if done.remarks:
        items = (f"- **{escaped(id)}**. {escaped(text)}" for id, text in done.remarks.items())
        blocks += ["**Remarks**", "\n".join(items)]
    return Card(f"<Findings on {paper.id}>", blocks or ["Every claim holds."])
