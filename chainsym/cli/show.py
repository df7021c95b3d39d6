"""Show one step with its working and all that it rests on, or list a paper's contents."""

import argparse
from dataclasses import replace
from typing import Any

from rich.text import Text

from chainsym.auditing.audit import audit
from chainsym.auditing.claims import Derived, Numbers
from chainsym.auditing.discovery import load
from chainsym.auditing.findings import premise_dimensions
from chainsym.auditing.paper import Paper
from chainsym.cli.lines import show_lines
from chainsym.cli.output import Status, print_json, show, status_of
from chainsym.declaring.provenance import text_of
from chainsym.deriving.cross_checks import StepFailed
from chainsym.errors import InputError, unknown_name
from chainsym.reporting import records, terminal
from chainsym.reporting.outline import steps_to


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", metavar="PAPER", help="an id, a .py file, or a document")
    parser.add_argument(
        "id",
        nargs="?",
        metavar="ID",
        help="such as eq6, for which 6 will do; in a document, a label or an equation number",
    )


def run(arguments: argparse.Namespace) -> Status:
    paper = load(arguments.paper)
    if paper.is_document:
        return _in_document(paper, arguments.id, arguments.json)
    if arguments.id is None:
        return _contents(paper, arguments.json)
    id = f"eq{number}" if (number := arguments.id.strip("()")).isdigit() else arguments.id
    if id in paper.claims:
        return _claim(paper, id, arguments.json)
    if id in paper.premises:
        return _premise(paper, id, arguments.json)
    if id in paper.remarks:
        return _remark(paper, id, arguments.json)
    if id in paper.kernels:
        return _kernel(paper, id, arguments.json)
    known = [*paper.claims, *paper.premises, *paper.remarks, *paper.kernels]
    raise unknown_name(f"id in {paper.id}", id, known)


def _in_document(paper: Any, name: str | None, as_json: bool) -> Status:
    from chainsym.reporting.diagnostics.excerpts import printable
    from chainsym.reporting.diagnostics.review import Mark, Review
    from chainsym.reporting.diagnostics.terminal import diagnostics_view, statement_view
    from chainsym.reporting.documents.explaining import Explainer

    review = Review(paper)
    if name is None and as_json:
        return _contents(paper, as_json)
    if name is None:
        show_lines(diagnostics_view([review], every_statement=True))
        return Status.HOLDS
    item = review.find(name)
    working = Explainer(review).working(item)
    if as_json:
        done = records.audit_record(audit(paper))
        by_id = {record["id"]: record for record in (*done["claims"], *done["premises"])}
        *steps, own = (by_id[step.id] for step in review.lineage(item))
        print_json({**own, "steps": steps, "working": list(working.plain_lines())})
    else:
        # The working names the conditions that are really needed.
        review.items = [replace(other, conditions=()) for other in review.items]
        show_lines(statement_view(review, review.find(name)))
        show_lines(Text(printable(line)) for line in working.plain_lines())
    if item.mark in (Mark.QUERY, Mark.NOT_SHOWN):
        return Status.UNDECIDED
    return Status.FAILS if item.mark == Mark.REFUTED else Status.HOLDS


def _contents(paper: Paper, as_json: bool) -> Status:
    if as_json:
        print_json(records.contents_record(paper))
    else:
        show(terminal.contents_view(paper))
    return Status.HOLDS


def _claim(paper: Paper, id: str, as_json: bool) -> Status:
    finding = paper.check(id)
    claim = finding.claim
    is_derived = isinstance(claim, Derived) and not finding.is_broken
    steps = steps_to(paper[id], paper.id) if is_derived else []
    if as_json:
        print_json({**records.finding_record(finding), "steps": records.step_records(steps)})
    else:
        cells = [terminal.cells_view(claim)] if is_derived and isinstance(claim, Numbers) else []
        show([*terminal.steps_view(steps), *cells, *terminal.finding_view(finding)])
    if finding.is_as_expected:
        return Status.HOLDS
    return Status.FAILS if finding.outcome or finding.is_broken else status_of(finding.verdict)


def _premise(paper: Paper, id: str, as_json: bool) -> Status:
    premise = paper.premises[id]
    dimensions = premise_dimensions(premise)
    if as_json:
        print_json(records.premise_record(premise, dimensions))
    else:
        steps = terminal.steps_view(steps_to(premise, paper.id))
        show([*steps, Text(f"\nDimensions: {dimensions.detail}")])
    return status_of(dimensions.verdict)


def _remark(paper: Paper, id: str, as_json: bool) -> Status:
    try:
        text = text_of(paper.remarks[id].text)
    except Exception as error:  # a paper's own function may raise anything
        raise InputError(f"The remark {id} could not be computed: {error}") from None
    if as_json:
        print_json({"id": id, "text": text})
    else:
        show([Text(text)])
    return Status.HOLDS


def _kernel(paper: Paper, name: str, as_json: bool) -> Status:
    steps = steps_to(paper.kernels.results[name], paper.id)
    try:
        listed = records.step_records(steps)
    except StepFailed as failure:
        raise InputError(str(failure)) from None
    if as_json:
        print_json({"id": name, "steps": listed})
    else:
        show(terminal.steps_view(steps))
    return Status.HOLDS
