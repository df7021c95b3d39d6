"""One document's audit as plain data. If the cache has it, not even SymPy is imported."""

import json
import os
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from chainsym import cache
from chainsym.errors import InputError, crash_message
from chainsym.reading.documents import Document, read_document
from chainsym.reporting.diagnostics.review import Review, Summary

if TYPE_CHECKING:
    from chainsym.auditing.audit import Audit

T = TypeVar("T")
OnProgress = Callable[[int, int], object]


@dataclass
class Audited:
    summary: Summary
    record: str
    """Its entry in the JSON, as text."""
    is_repeatable: bool
    """No fault came in the way, so another run would give the same."""


@dataclass(frozen=True)
class Failed:
    name: str
    message: str
    is_crash: bool = False

    @property
    def record(self) -> str:
        """With the keys of any other entry, so that no program stumbles over it."""
        name = Path(self.name).stem
        entry = {"id": name, "title": name, "source": self.name, "passed": False, "restated": 0}
        entry |= {key: [] for key in ("claims", "premises", "remarks", "unread")}
        entry |= {"counts": {}, "coverage": {}, "warnings": [self.message], "error": self.message}
        return json.dumps(entry | {"unfinished": 0})


def attempted(name: str, work: Callable[[], T]) -> T | Failed:
    """Whatever goes wrong costs only this file."""
    try:
        return work()
    except InputError as refusal:
        return Failed(name, str(refusal))
    except Exception as error:
        if os.environ.get("CHAINSYM_STRICT"):
            raise
        return Failed(name, f"{name}: {crash_message(error)}", is_crash=True)


def audit_document(
    name: str,
    on_progress: OnProgress | None = None,
    on_audit: "Callable[[Audit], object] | None" = None,
) -> Audited | Failed:
    """`on_audit` gets the whole audit, which a report needs and the cache does not keep."""

    def work() -> Audited:
        document = read_document(name, on_progress)
        key = key_of(document)
        found = None if on_audit else cache.recall(key)
        return found or kept(key, judged(document, on_progress, on_audit))

    return attempted(name, work)


def key_of(document: Document) -> str:
    """From what was read, so that it covers every included file, and every one that is missing."""
    return f"audit {cache.digest(pickle.dumps(document))}"


def kept(key: str, audited: Audited) -> Audited:
    if audited.is_repeatable:
        cache.store(key, audited)
    return audited


def judged(
    document: Document,
    on_progress: OnProgress | None = None,
    on_audit: "Callable[[Audit], object] | None" = None,
) -> Audited:
    from chainsym.auditing.audit import audit
    from chainsym.auditing.document_paper import paper_of
    from chainsym.numerics.budget import Cause, noting_troubles
    from chainsym.reporting.records import audit_record

    with noting_troubles() as troubles:
        paper = paper_of(document, on_progress)
        done = audit(paper)
    if on_audit:
        on_audit(done)
    record = json.dumps(audit_record(done), allow_nan=False)
    has_fault = any(entry.step.is_fault for entry in paper.entries)  # also in a worker
    is_repeatable = not has_fault and all(trouble.cause is Cause.BUDGET for trouble in troubles)
    return Audited(Review(paper).summary(), record, is_repeatable)
