"""Check every claim of the bundled papers, of paper files, or of documents as they are.

A document passes unless a statement is refuted, and nothing in it is run. A folder or an archive
stands for the documents in it. A paper file runs as Python, and passes when each verdict is as
expected.
"""

import argparse
import json
import os
import sys
from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from functools import partial
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from chainsym import cache
from chainsym.cli.lines import show_lines
from chainsym.cli.output import Status, gravest, print_json_text, show
from chainsym.cli.progress import Bar, progress_bar
from chainsym.errors import InputError
from chainsym.files import check_outputs
from chainsym.reading.documents import documents_in, is_document
from chainsym.reporting.diagnostics import terminal
from chainsym.reporting.diagnostics.review import Mark
from chainsym.running import many_documents
from chainsym.running.one_document import Audited, Failed, attempted, audit_document
from chainsym.running.watching import watch

if TYPE_CHECKING:
    from chainsym.auditing.audit import Audit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add, flag = parser.add_argument, partial(parser.add_argument, action="store_true")
    add("papers", nargs="*", metavar="PAPER", help="an id, a .py file, a document or a folder")
    flag("--all", help="also list the claims that hold")
    flag("--hints", help="also show a document's doubts that are too weak for a query")
    add(
        "--fail-on",
        choices=("refuted", "query"),
        default="refuted",
        help="the weakest finding that fails a document",
    )
    add("--report", type=Path, metavar="FILE", help="write .md, .tex, .html or a marked .pdf")
    flag("--overwrite", help="replace an existing report")
    add(
        "--github",
        action=argparse.BooleanOptionalAction,
        default=os.environ.get("GITHUB_ACTIONS") == "true",
        help="print a document's findings as annotations too, as is done within GitHub Actions",
    )
    flag("--watch", help="audit again at every save, until Ctrl+C")
    flag("--no-cache", help="neither use nor keep results on disk")
    add("--scheduler", metavar="ADDRESS", help="judge the documents on this Dask cluster")


def run(arguments: argparse.Namespace) -> Status:
    if arguments.report and arguments.scheduler:
        raise InputError("A report cannot be made on a cluster. Leave out --scheduler.")
    if arguments.watch and not any(map(os.path.exists, arguments.papers)):
        raise InputError("--watch needs a file or a folder that exists.")
    with cache.turned_off() if arguments.no_cache else nullcontext():
        cache.most_bytes()  # a mistyped size is refused once, and not for each document
        if arguments.watch:
            watch(partial(_run_once_more, arguments), map(Path, arguments.papers))
        with progress_bar() as bar:
            return _Run(arguments, bar).status()


def _run_once_more(arguments: argparse.Namespace) -> list[Path]:
    with progress_bar() as bar:
        again = _Run(arguments, bar)
        try:
            again.status()
            arguments.overwrite = True  # the report is ours from now on
        except InputError as error:
            bar.clear()
            print(f"chainsym: {error}", file=sys.stderr)
    sys.stdout.flush()
    print("\nWaiting for the next save. Ctrl+C ends this.\n", file=sys.stderr, flush=True)
    return again.files


class _Run:
    """The declared papers first, then the documents, each printed as soon as it is done."""

    def __init__(self, options: argparse.Namespace, bar: Bar) -> None:
        self._options, self._bar = options, bar
        ids = list(filter(_is_bundled, options.papers) if options.papers else _bundled_ids())
        self._names = documents_in(options.papers or ids, partial(print, file=sys.stderr), ids)
        self._documents = [name for name in self._names if name not in ids and is_document(name)]
        self._unprinted, self._done = deque(self._documents), count(1)
        self._results: dict[str, Audited | Failed] = {}
        self._audits: dict[str, Audit] = {}
        self.files: list[Path] = []

    def status(self) -> Status:
        options = self._options
        if options.report:
            from chainsym.reporting.documents import check_report_name, write_report

            check_report_name(options.report, self._names)
            check_outputs([options.report], map(Path, self._names), overwrite=options.overwrite)
        documents = set(self._documents)
        if declared := [name for name in self._names if name not in documents]:
            self._audit_declared(declared)
        self._audit_documents()
        self._bar.clear()
        if options.report and self._audits:
            check_outputs([options.report], self.files, overwrite=options.overwrite)
            audits = [self._audits[name] for name in self._names if name in self._audits]
            write_report(audits, options.report, overwrite=options.overwrite, hints=options.hints)
        if options.json:
            print_json_text(f'{{"papers": [{", ".join(map(self._record, self._names))}]}}')
        elif self._documents:
            self._close()
        return gravest(map(self._status_of, self._names))

    def _audit_declared(self, names: Sequence[str]) -> None:
        from chainsym.auditing.audit import audit_all
        from chainsym.auditing.discovery import load

        papers, done = {}, count(1)
        for name in names:
            self._bar.show(name, 0, None)
            if isinstance(paper := attempted(name, partial(load, name)), Failed):
                self._fail(paper)
            else:
                papers[name] = paper
        total = sum(len(paper.claims) for paper in papers.values())
        audits = audit_all(
            list(papers.values()),
            lambda paper, claim: self._bar.show(f"{paper.id} {claim.id}", next(done), total),
        )
        self._audits |= zip(papers, audits, strict=True)
        if audits and not self._options.json:
            from chainsym.reporting.terminal import audit_view

            self._bar.clear()
            show(audit_view(audits, every_claim=self._options.all))

    def _audit_documents(self) -> None:
        names, options = self._documents, self._options
        self._bar.show("", 0, len(names))
        if names and options.scheduler:
            many_documents.on_cluster(options.scheduler, names, self._take)
        elif len(names) > 1 and not options.report:
            many_documents.on_cores(names, self._take)
        else:
            for name in names:
                keep = partial(self._audits.__setitem__, name) if options.report else None
                self._take(name, audit_document(name, partial(self._bar.show, name), keep))

    def _take(self, name: str, result: Audited | Failed) -> None:
        if isinstance(result, Failed):
            self.files.append(Path(name))  # it is watched until it is mended
            self._fail(result)
        else:
            self._results[name] = result
            self.files += result.summary.files
            # An archive may hold more than fits in memory, so only what will be printed stays.
            result.record = result.record if self._options.json else ""
            if self._options.json or not self._options.all:
                result.summary.items = [i for i in result.summary.items if i.is_finding or i.hint]
        if len(self._documents) > 1:
            # A file or a pipe gets the same text from every run, whichever document ends first.
            if sys.stdout.isatty():
                self._unprinted.remove(name)
                self._unprinted.appendleft(name)
            self._print_findings()
            self._bar.show(name, next(self._done), len(self._documents))

    def _fail(self, failed: Failed) -> None:
        if len(self._names) == 1 and not failed.is_crash:
            raise InputError(failed.message)
        self._results[failed.name] = failed
        self._bar.clear()
        print(f"chainsym: {failed.message}", file=sys.stderr)

    def _print_findings(self) -> None:
        options = self._options
        while self._unprinted and self._unprinted[0] in self._results and not options.json:
            if isinstance(result := self._results[self._unprinted.popleft()], Audited):
                self._bar.clear()
                show_lines(
                    terminal.findings_view(
                        result.summary, every_statement=options.all, with_hints=options.hints
                    )
                )

    def _close(self) -> None:
        results = {name: self._results[name] for name in self._documents}
        summaries = {n: r.summary if isinstance(r, Audited) else None for n, r in results.items()}
        if self._options.github:
            from chainsym.reporting.diagnostics.github import annotations

            for annotation in annotations(list(filter(None, summaries.values()))):
                print(annotation)
        self._print_findings()
        show_lines(terminal.closing_view(summaries))

    def _record(self, name: str) -> str:
        if name not in self._results:
            from chainsym.reporting.records import audit_record

            return json.dumps(audit_record(self._audits[name]), allow_nan=False)
        record = self._results[name].record
        if self._options.fail_on == "query" and self._status_of(name) == Status.FAILS:
            return json.dumps(json.loads(record) | {"passed": False})
        return record

    def _status_of(self, name: str) -> Status:
        if name not in self._results:
            return _status_of_declared(self._audits[name])
        if isinstance(result := self._results[name], Failed):
            return Status.CRASH if result.is_crash else Status.BAD_INPUT
        failing = {Mark.REFUTED, Mark(self._options.fail_on)}
        return Status.FAILS if any(map(result.summary.counts.get, failing)) else Status.HOLDS


def _is_bundled(name: str) -> bool:
    """An id wins over a folder of that name. Asking in this way does not load SymPy."""
    module = find_spec(f"chainsym.derivations.{name}") if name.isidentifier() else None
    return bool(module and module.origin and module.submodule_search_locations)


def _bundled_ids() -> Iterable[str]:
    from chainsym.auditing.discovery import bundled_ids

    return bundled_ids()


def _status_of_declared(audit: "Audit") -> Status:
    is_wrong = any(f.verdict != "undecided" or f.is_broken for f in audit.surprises)
    if is_wrong or audit.unsound_premises or audit.broken_remarks:
        return Status.FAILS
    return Status.UNDECIDED if audit.surprises else Status.HOLDS
