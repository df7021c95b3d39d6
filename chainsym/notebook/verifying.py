"""Checking claims in a cell: each asserts its verdict and shows its evidence."""

import sympy as sp

from chainsym.auditing.claims import Derived, Formula, Inequality, Numbers
from chainsym.auditing.findings import Finding
from chainsym.auditing.paper import Paper
from chainsym.checking.identity import check_identity
from chainsym.declaring.symbols import Constant, declared, exact, typeset, with_values
from chainsym.errors import InputError
from chainsym.notebook.cards import MARKS, Card
from chainsym.reporting import markdown
from chainsym.reporting.markdown import escaped, inline_math
from chainsym.reporting.outline import particulars
from chainsym.reporting.typeset import aligned, fits_a_line, worked_lines


def verify(paper: Paper, *ids: str, derived: sp.Basic | None = None) -> Card:
    """Assert that these claims get their expected verdicts, and show them.

    `derived` is the notebook's own result for a single claim. It must equal the audit's.
    """
    if not ids or (derived is not None and len(ids) > 1):
        raise InputError("Name the claims to verify; with derived=, name just one.")
    findings = [paper.check(id) for id in ids]
    for finding in findings:
        if not finding.is_as_expected:
            raise AssertionError(
                f"{finding.claim.id} is {finding.verdict}, not {finding.expected}. "
                f"{finding.outcome.detail}"
            )
    if derived is not None:
        _require_same(findings[0], with_values(exact(derived)))
    title = "; ".join(f"{finding.claim.id}: {finding.verdict}" for finding in findings)
    return Card(title, [block for finding in findings for block in _blocks(finding)])


def _require_same(finding: Finding, own: sp.Basic) -> None:
    """`own` may be the formula, or, for printed numbers, their SI values."""
    claim = finding.claim
    if not isinstance(claim, Derived):
        raise InputError(f"{claim.id} has no derivation to compare with.")
    audited = with_values(claim.derived.right)
    mine = list(own) if own.is_Matrix else [own]
    theirs = list(audited) if audited.is_Matrix else [audited]
    if isinstance(claim, Numbers) and not own.free_symbols:
        theirs = [with_values(cell.evaluated.right) for cell in claim.cells]
    if len(mine) != len(theirs):
        raise AssertionError(f"{claim.id} has {len(theirs)} values, not {len(mine)}.")
    for left, right in zip(mine, theirs, strict=True):
        outcome = left == right or check_identity(left, right, claim.domain(left))
        if not outcome:
            raise AssertionError(f"This is not the audit's result for {claim.id}. {outcome.detail}")


def _blocks(finding: Finding) -> list[str]:
    claim = finding.claim
    anchor = f'<span id="{markdown.anchor(claim.id)}"></span>'
    heading = f"{anchor}**{MARKS[finding.verdict]} {escaped(claim.id)}: {finding.status}.**"
    notes = particulars(finding)
    found = escaped(notes.pop("Found"))
    others = (f"*{label}:* {escaped(text)}" for label, text in notes.items())
    evidence = _mathematics(finding)
    if not evidence:
        return [f"{heading} {escaped(claim.about)} {found}", *others]
    return [f"{heading} {escaped(claim.about)}", evidence, found, *others]


def _mathematics(finding: Finding) -> str:
    claim = finding.claim
    if isinstance(claim, Formula):
        # A long derived formula is left to the cells above, which built it up.
        rows = {"derived": claim.derived.latex} if fits_a_line(claim.derived.right) else {}
        rows[claim.origin] = claim.printed_latex
        lines = (rf"\text{{{label}:}}\quad & {latex}" for label, latex in rows.items())
        return markdown.display_math(aligned(lines))
    if isinstance(claim, Numbers) and len(claim.cells) == 1:
        return markdown.display_math(worked_lines(claim.cells[0]))
    if isinstance(claim, Numbers):
        return _cell_table(claim)
    if isinstance(claim, Inequality):
        label = rf"\text{{{claim.origin}:}}\quad " if claim.ours else ""
        return markdown.display_math(label + typeset(claim.printed_formula))
    return ""


def _cell_table(claim: Numbers) -> str:
    """Printed beside recomputed, with the inputs that differ from cell to cell."""
    inputs = [cell.inputs for cell in claim.cells]
    varying = [s for s in inputs[0] if len({str(given.get(s)) for given in inputs}) > 1]
    result = declared(claim.derived.left)
    unit = claim.cells[0].unit.pretty

    def title(latex: str, unit: str) -> str:
        return inline_math(latex) + (f" {escaped(f'[{unit}]')}" if unit else "")

    def digits(value: sp.Expr) -> str:
        sign, size = ("−", -value) if value.could_extract_minus_sign() else ("", value)
        return sign + (size.number.digits if isinstance(size, Constant) else str(size))

    header = [title(symbol.latex, symbol.unit.pretty) for symbol in varying] or ["entry"]
    rows = [
        [
            *([digits(given[symbol]) for symbol in varying] or [str(number)]),
            cell.digits or "?",
            cell.printed.digits,
        ]
        for number, (cell, given) in enumerate(zip(claim.cells, inputs, strict=True), start=1)
    ]
    recomputed = title(result.latex, unit) if result else "recomputed"
    return markdown.table([*header, recomputed, "printed"], rows)
