"""One chain: which of its links follow, and what speaks against those that do not."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np
import sympy as sp

from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.verdicts import annotated
from chainsym.inferring.conflicts import conflicts
from chainsym.inferring.equations import EQUALITIES, Equation, links_back
from chainsym.inferring.examples import Examples, is_measured, is_value
from chainsym.inferring.facts import Facts
from chainsym.inferring.self_contained import SelfContained
from chainsym.inferring.showing import Prover
from chainsym.inferring.steps import PREMISE, SKIPPING, Kind, Step
from chainsym.inferring.suspects import Suspect
from chainsym.inferring.witnesses import after, before, link, solution
from chainsym.inferring.witnesses.evidence import Evidence, Strength
from chainsym.model import cues
from chainsym.model.statements import Statement
from chainsym.numerics.budget import Cause, bounded, guarded, noting_troubles
from chainsym.numerics.domain import Domain
from chainsym.reading.formulas import Relation, deep_recursion

_SECONDS, _RECENT = 2, 30
_CUT_SHORT = "The time ran out on a part of its check."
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
            elif trouble and done and trouble.cause is Cause.CLOCK:
                step = replace(done.step, trouble=_CUT_SHORT, is_fault=True)
                done = done._replace(step=step)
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
        target = Equation(
            statement.relation.left.written, statement.relation.right.written, statement
        )
        step = self._shown(target, previous, prover, alone)
        if step and not self._passes_over_a_slip(target, step):
            return Judged(step)
        is_step = statement.is_presented_as_step and not self._brings_something_new(target)
        unshown = SKIPPING if step else Step(Kind.NOT_SHOWN, _NOT_SHOWN) if is_step else PREMISE
        earlier = previous.evidence if previous else ()
        is_left_blamed = any(
            e.statement == statement.index - 1 and e.strength > Strength.WEAK for e in earlier
        )
        if is_left_blamed or statement.relation.defines or not self.may_accuse(statement):
            return Judged(unshown)
        is_excused = prover.is_excused and not step
        evidence = [] if step or is_excused else list(alone.testimony())
        evidence += [] if step or evidence else self._examples.testimony(target)
        if not (is_excused or _is_strong(evidence)) and _is_algebra(target):
            is_left_settled = previous is not None and previous.step.kind is Kind.FOLLOWS
            sides = (0,) if step else (1,) if is_left_settled else (0, 1)
            evidence += self._in_algebra(target, sides, domain)
            # In |v| = v = …, the middle only gives the first a name.
            whole = next(_from_earlier_sides(statement), None) if target.left.is_Symbol else None
            if whole and _is_algebra(whole) and not (evidence or step):
                evidence += self._in_algebra(whole, (1,), domain)
        if statement.relation.aside:  # it may hold only under a condition that was not read
            evidence = [replace(said, strength=Strength.WEAK) for said in evidence]
        return Judged(unshown, tuple(evidence))

    def _shown(
        self, target: Equation, previous: Judged | None, prover: Prover, alone: SelfContained
    ) -> Step | None:
        """The quickest and plainest ways first."""
        statement, by_numbers = target.statement, self._examples.shown
        if not statement.is_presented_as_step and is_value(target):
            earlier = self._facts.same_as(target)
            if earlier and earlier.statement.block != statement.block:
                return None  # another example was given the same value
        may_skip = target.unknowns or (previous and previous.evidence)
        skipping = list(_from_earlier_sides(statement)) if may_skip else []
        # A value or a case that the words do not present as a result is given, whatever it may fit.
        is_short = len(target.unknowns) <= 2 and not target.has_notation
        is_stated = target.has_subject and (is_value(target) or (is_short and bool(target.numbers)))
        is_given = is_stated and not (statement.is_presented_as_step or statement.math.is_display)
        is_searched = not (is_given or target.is_open_ended)

        def ways(own: Sequence[Equation], others: Sequence[Equation]) -> Iterator[Step | None]:
            numeric = [t for t in (*own, *others) if not t.symbols[1]]
            symbolic = [t for t in (*own, *others) if t.unknowns]
            searched = symbolic if is_searched else []
            yield from map(prover.as_repetition, symbolic)
            yield from (by_numbers(t) for t in numeric if is_measured(t.right) or not t.unknowns)
            yield from (prover.as_identity(t) for t in searched if t in own)
            yield alone.shown() if target in own and not prover.is_excused else None
            yield from (prover.as_identity(t) for t in searched if t in others)
            yield from (by_numbers(t) for t in symbolic[:1] if t.is_rounded and t.symbols[1])
            ends = [t for t in searched if t in own or t is others[-1]]
            yield from map(prover.by_algebra, ends)
            yield from (by_numbers(t) for t in numeric if t.unknowns and not is_measured(t.right))
            yield from map(prover.by_calculus, ends if target in own else ())
            yield from map(prover.by_recasting, ends[:1])

        def every_way() -> Iterator[Step | None]:
            yield from ways([target], skipping)
            others = statement.readings[1:]
            for other in others:
                equation = Equation(other.left.written, other.right.written, statement)
                yield from (_read_as(other, step) for step in ways([equation], []) if step)
            # Many functions solve one equation, so that comes last.
            yield prover.as_solution(target)

        return next(filter(None, every_way()), None)

    def _passes_over_a_slip(self, target: Equation, step: Step) -> bool:
        """Its right side is right, but only by way of a left side that cannot equal it."""
        statement, how = target.statement, step.derivation
        if not (statement.before and how and target.unknowns) or not target.stands_alone:
            return False
        leans_on_left = how.shown.first < statement.index or statement.index - 1 in step.sources
        return leans_on_left and any(link.failing_alone(target, self._facts))

    def _in_algebra(
        self, target: Equation, sides: tuple[int, ...], domain: Domain
    ) -> Iterator[Evidence]:
        """`sides` are those that may be at fault."""
        facts, statement = self._facts, target.statement
        found: list[tuple[Evidence, Suspect | None]] = list(
            link.testimony(target, sides, facts, domain)
        )
        if not (_is_strong(said for said, _ in found) or facts.is_explanation(statement)):
            near = list(conflicts(target, facts))
            found += chain(before.testimony(near, sides, facts), solution.testimony(target, facts))
            found += after.testimony(near, facts) if statement.is_presented_as_step else ()
        for said, suspect in found:
            yield replace(said, mend=suspect.mend) if suspect else said
            if suspect and suspect.printed is target:
                yield from after.corroboration(suspect, facts)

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
        and not (is_calculation or is_renaming or (target.has_subject and is_value(target)))
    )


def _read_as(relation: Relation, step: Step) -> Step:
    assert step.outcome is not None
    note = f"It is read as {relation.left.plain} {relation.operator} {relation.right.plain}."
    return replace(step, outcome=annotated(step.outcome, notes=[note]))


def _is_strong(evidence: Iterable[Evidence]) -> bool:
    return any(said.strength > Strength.WEAK for said in evidence)


def _from_earlier_sides(statement: Statement) -> Iterator[Equation]:
    """Its right side against the side before its left one, and against the first of its chain."""
    links = list(links_back(statement))[1:]
    for earlier in dict.fromkeys(links[:1] + links[-1:]):
        yield Equation(earlier.relation.left.written, statement.relation.right.written, statement)
