"""One chain: which of its links follow, and what speaks against those that do not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np
import sympy as sp

from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.inferring.conflicts import conflicts
from chainsym.inferring.equations import EQUALITIES, Equation, links_back
from chainsym.inferring.examples import Examples, is_measured, is_value
from chainsym.inferring.facts import Facts
from chainsym.inferring.self_contained import SelfContained
from chainsym.inferring.showing import Prover
from chainsym.inferring.steps import PREMISE, Kind, Step
from chainsym.inferring.suspects import Suspect
from chainsym.inferring.witnesses import after, before, link, solution
from chainsym.inferring.witnesses.evidence import Evidence, Strength
from chainsym.model import cues
from chainsym.model.statements import Statement
from chainsym.numerics.budget import Cause, bounded, guarded, noting_troubles
from chainsym.numerics.domain import Domain
from chainsym.reading.formulas import deep_recursion

_SECONDS, _RECENT = 2, 30
_NOT_SHOWN = Outcome(Verdict.UNDECIDED, "No earlier statements were found from which it follows.")


class Judged(NamedTuple):
    step: Step
    evidence: tuple[Evidence, ...] = ()
    """Against it, or against an earlier statement that it disagrees with."""


def unfinished(reason: str, is_fault: bool) -> Judged:
    sentence = f"It was not looked at to the end: {reason}."
    return Judged(
        Step(
            Kind.NOT_SHOWN,
            Outcome(Verdict.UNDECIDED, sentence),
            trouble=sentence,
            is_fault=is_fault,
        )
    )


class Judge:
    """It goes by the statements as printed, so chains can be judged in any order."""

    def __init__(self, facts: Facts, decimal: str | None) -> None:
        self._facts, self._examples = facts, Examples(facts, decimal)

    @deep_recursion()
    @np.errstate(all="ignore")
    def chain(self, links: Sequence[Statement]) -> list[Judged]:
        judged: list[Judged] = []
        for statement in links:
            with noting_troubles() as troubles:
                work = partial(self._judged, statement, judged[-1] if judged else None)
                done = bounded(_SECONDS, partial(guarded, work))
            trouble = troubles.gravest
            if trouble and (done is None or trouble.cause is Cause.FAILURE):
                done = unfinished(trouble.reason, trouble.cause is not Cause.BUDGET)
            assert done
            judged.append(done)
        return judged

    def _judged(self, statement: Statement, previous: Judged | None) -> Judged:
        if statement.is_assumed:
            return Judged(PREMISE)
        domain = self._domain(statement)
        prover, alone = Prover(self._facts, domain), SelfContained(statement, domain)
        if statement.relation.operator not in EQUALITIES:
            return Judged(alone.shown() or PREMISE, tuple(alone.testimony()))
        targets = list(_targets(statement, previous))
        target = targets[0]
        if step := self._shown(targets, prover, alone) or prover.as_solution(target):
            return Judged(step)
        is_step = statement.is_presented_as_step and not self._brings_something_new(target)
        step = Step(Kind.NOT_SHOWN, _NOT_SHOWN) if is_step else PREMISE
        if prover.is_excused or statement.relation.defines or not self.may_accuse(statement):
            return Judged(step)
        against_left = (
            e for e in (previous.evidence if previous else ()) if e.statement == statement.index - 1
        )
        if any(said.strength > Strength.WEAK for said in against_left):
            return Judged(step)
        evidence = [*alone.testimony()] or [*self._examples.testimony(target)]
        if not any(said.strength > Strength.WEAK for said in evidence) and _is_algebra(target):
            evidence += self._in_algebra(target, previous, domain)
        return Judged(step, tuple(evidence))

    def _shown(
        self, targets: Sequence[Equation], prover: Prover, alone: SelfContained
    ) -> Step | None:
        numeric = [t for t in targets if not t.symbols[1]]
        symbolic = [t for t in targets if t.unknowns]
        # A value that the words do not present as a result is given, whatever else it may fit.
        statement, by_numbers = targets[0].statement, self._examples.shown
        is_given = is_value(targets[0]) and not statement.is_presented_as_step
        searched = (
            []
            if (is_given and not statement.math.is_display) or targets[0].is_open_ended
            else symbolic
        )
        own = [t for t in searched if t.span.first == statement.index]
        attempts = [
            *((prover.as_repetition, t) for t in symbolic),
            *((by_numbers, t) for t in numeric if is_measured(t.right) or not t.unknowns),
            *((prover.as_identity, t) for t in own),
            (lambda _: None if prover.is_excused else alone.shown(), targets[0]),
            *((prover.as_identity, t) for t in searched if t not in own),
            *((by_numbers, t) for t in symbolic[:1] if t.is_rounded and t not in numeric),
            *((prover.by_algebra, t) for t in searched),
            *((by_numbers, t) for t in numeric if not is_measured(t.right) and t.unknowns),
            *((prover.by_calculus, t) for t in dict.fromkeys(searched[:1] + searched[-1:])),
        ]
        return next(filter(None, (attempt(target) for attempt, target in attempts)), None)

    def _in_algebra(
        self, target: Equation, previous: Judged | None, domain: Domain
    ) -> Iterator[Evidence]:
        facts, statement = self._facts, target.statement
        is_left_settled = previous is not None and previous.step.kind is Kind.FOLLOWS
        found: list[tuple[Evidence, Suspect | None]] = list(link.testimony(target, facts, domain))
        if not any(said.strength > Strength.WEAK for said, _ in found) and not facts.is_explanation(
            statement
        ):
            near = list(conflicts(target, facts))
            found += chain(before.testimony(near, facts), solution.testimony(target, facts))
            if statement.is_presented_as_step:
                found += after.testimony(near, facts)
        for said, suspect in found:
            if said.statement == statement.index - 1 and is_left_settled:
                continue
            is_own = suspect is not None and suspect.printed is target
            more = list(after.corroboration(suspect, facts)) if suspect and is_own else []
            is_worth_spelling = suspect and (more or said.strength > Strength.WEAK)
            yield replace(said, mend=suspect.mend) if suspect and is_worth_spelling else said
            yield from more

    def may_accuse(self, statement: Statement) -> bool:
        """Not if the words around it say that it is false."""
        later = (s.lead for s in self._facts.following(statement, 4) if s.lead.strip())
        around = f"{statement.first.lead[-200:]} {next(later, '')[:120]}"
        return not (statement.is_assumed or cues.may_be_false_on_purpose(around))

    def _brings_something_new(self, target: Equation) -> bool:
        """It has a name that none of the recent statements has."""
        is_new = not self._facts.has_met(target, _RECENT)
        return is_new or (target.statement.before is not None and not target.symbols[1])

    def _domain(self, at: Statement) -> Domain:
        return Domain().also(
            *(
                sp.Rel(in_si(r.left.written), in_si(r.right.written), r.operator, evaluate=False)
                for r in self._facts.limits_on(at)
            )
        )


def _is_algebra(target: Equation) -> bool:
    """No value or calculation, which has had its check, and no mere renaming."""
    has_units = any(number.unit for number in target.numbers)
    is_calculation = has_units or (not target.symbols[1] and is_measured(target.right))
    is_equation = target.statement.relation.operator == "=" and not target.is_open_ended
    is_renaming = all(side.is_Symbol for side in target.written)
    return (
        is_equation
        and bool(target.unknowns)
        and not (is_calculation or is_renaming or is_value(target))
    )


def _targets(statement: Statement, previous: Judged | None) -> Iterator[Equation]:
    """The link in each reading; then its right side against earlier sides of its chain."""
    own = [Equation(r.left.written, r.right.written, statement) for r in statement.readings]
    yield from own
    if own[0].unknowns or (previous and previous.evidence):
        links = list(links_back(statement))[1:]
        for earlier in dict.fromkeys(links[:1] + links[-1:]):
            yield Equation(
                earlier.relation.left.written, statement.relation.right.written, statement
            )
