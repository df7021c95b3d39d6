"""What each statement of a document is: one that follows, a premise, or a slip."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from types import ModuleType

from chainsym.inferring.facts import Facts
from chainsym.inferring.judging import Judge, Judged, unfinished
from chainsym.inferring.remembering import RememberingJudge
from chainsym.inferring.steps import Step
from chainsym.inferring.weighing import weighed
from chainsym.inferring.witnesses import dimension, form, twin
from chainsym.inferring.witnesses.declared_units import bad_comments
from chainsym.inferring.witnesses.evidence import Evidence
from chainsym.model.statements import Statements, statements_of
from chainsym.numerics.budget import Cause, guarded, noting_troubles
from chainsym.numerics.workers import in_workers
from chainsym.reading.documents import Document, Problem
from chainsym.reading.formulas import deep_recursion

OnProgress = Callable[[int, int], object]
"""Hears how many statements are done, and how many there are."""


@dataclass(frozen=True)
class Reasoned:
    statements: Statements
    steps: Sequence[Step]


def reason(document: Document, on_progress: OnProgress | None = None) -> Reasoned:
    found = statements_of(document)
    with deep_recursion():
        facts = Facts(found.read)
        judge, remembering = Judge(facts, found.decimal), RememberingJudge(facts, found.decimal)
        heard = _testimony(document, found, facts)
        evidence = [said for said in heard if judge.may_accuse(found.read[said.statement])]
    found.warnings += bad_comments(document)
    chains = [list(links) for _, links in groupby(found.read, lambda s: s.first.index)]
    done = 0

    def count(_: int, links: list[Judged]) -> None:
        nonlocal done
        done += len(links)
        if on_progress:
            on_progress(done, len(found.read))

    by_chain = in_workers(
        lambda number: remembering.chain(chains[number]),
        range(len(chains)),
        on_result=count,
        if_lost=lambda number, _: [unfinished("its worker was lost", True)] * len(chains[number]),
    )
    judged = [link for links in by_chain for link in links]
    evidence += [said for link in judged for said in link.evidence]
    return Reasoned(found, weighed(found.read, [link.step for link in judged], evidence))


def _testimony(document: Document, found: Statements, facts: Facts) -> list[Evidence]:
    """Of the witnesses that look at the whole. One that fails costs only its own evidence."""
    heard: list[Evidence] = []

    def hear(witness: ModuleType) -> None:
        heard.extend(witness.testimony(document, found, facts))

    for name, witness in {"dimension": dimension, "twin": twin, "form": form}.items():
        with noting_troubles() as troubles:
            guarded(partial(hear, witness))
        if (trouble := troubles.gravest) and trouble.cause is not Cause.BUDGET:
            why = f"The document's check by {name} was not done to the end: {trouble}."
            found.warnings.append(Problem(found.read[0].place, "", why))
    return heard
