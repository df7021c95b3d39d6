"""Whether a statement that was not shown is a slip. False alarms cost more than missed slips."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp

from chainsym.checking.effort import Effort
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.inferring.algebra import Prover
from chainsym.inferring.examples import Examples, is_measured, is_value
from chainsym.inferring.facts import Equation, names_in
from chainsym.inferring.plausibility import Plausibility
from chainsym.inferring.sieve import can_hold
from chainsym.inferring.slips import Miss, Slips
from chainsym.inferring.standalone import Standalone
from chainsym.inferring.steps import Kind, Step
from chainsym.inferring.units import Units
from chainsym.inferring.views import exact
from chainsym.inferring.witnesses.evidence import Strength
from chainsym.model import cues
from chainsym.model.cues import Cue
from chainsym.model.unknowns import unbracketed

_COUNTEREXAMPLE = Effort(1, by_clock=False)
_NO_MERE_CONDITION = 20


class Accuser:
    def __init__(
        self,
        target: Equation,
        earlier: Sequence[Step],
        prover: Prover,
        numbers: Examples,
        units: Units,
        alone: Standalone,
    ) -> None:
        self._target, self._statement, self._earlier = target, target.statement, earlier
        self._prover, self._facts = prover, prover.facts
        self._numbers, self._units, self._alone = numbers, units, alone
        self._plausible = Plausibility(target, prover.facts)

    def finding(self) -> Step | None:
        statement = self._statement
        if cues.may_be_false_on_purpose(self._words_around) or statement.relation.defines:
            return None
        if self._earlier and self._earlier[-1].is_flagged:  # its left side is the slip
            return None
        step = self._alone.refuted() or self._in_numbers()
        if step is None and self._target.unknowns and statement.relation.operator == "=":
            step = self._in_algebra()
        if step is None or step.kind is Kind.QUERY:
            step = self._in_dimensions(step)
        return step

    @cached_property
    def brings_something_new(self) -> bool:
        """It has a name that none of the recent statements has."""
        known = self._plausible.recent_names
        if self._statement.before:
            return not self._target.plain[1].free_symbols or not self._target.names <= known
        return not self._target.names <= known

    @property
    def _has_unheard_name(self) -> bool:
        one_sided = names_in(self._target.left) ^ names_in(self._target.right)
        strangers = one_sided - self._plausible.recent_names
        is_stray = self._statement.before is not None and len(strangers) == 1
        return not is_stray and not all(
            any(self._facts.before(self._statement, n)) for n in strangers
        )

    @property
    def _words_around(self) -> str:
        later = self._facts.statements[self._statement.index + 1 :][:4]
        after = next((s.lead for s in later if s.lead.strip()), "")
        return f"{self._statement.first.lead[-200:]} {after[:120]}"

    def _in_numbers(self) -> Step | None:
        for said in self._numbers.testimony(self._target):
            if said.strength > Strength.WEAK and said.statement == self._statement.index:
                kind = Kind.REFUTED if said.strength is Strength.CERTAIN else Kind.QUERY
                return Step(kind, said.outcome, said.sources, said.mend)
        return None

    def _in_algebra(self) -> Step | None:
        statement, relation = self._statement, self._statement.relation
        if statement.index in self._facts.explains or is_value(self._target):
            return None
        if not self._target.plain[1].free_symbols and is_measured(self._target.right):
            return None  # a calculation, which has had its check
        is_rewriting = not self._target.one_sided and self._target.size >= _NO_MERE_CONDITION
        if not statement.before and statement.cue is Cue.NEW and not is_rewriting:
            return None
        if self._has_unheard_name or all(side.is_Symbol for side in self._target.plain):
            return None
        is_left_settled = bool(self._earlier) and self._earlier[-1].kind is Kind.FOLLOWS
        sides = [relation.right] if is_left_settled else [relation.right, relation.left]
        miss = Slips(
            self._target, sides, self._prover, self._plausible.is_near, self._plausible.allows
        ).smallest()
        if (refutation := self._whatever_the_context(miss)) is not None:
            return Step(
                Kind.REFUTED, refutation, mend=miss.mend if miss and not miss.support else None
            )
        if miss is None:
            return None
        sources = tuple(sorted({equation.statement.index for equation in miss.support}))
        outcome = Outcome(
            Verdict.UNDECIDED, "It does not follow as printed, but would after one edit."
        )
        return Step(Kind.QUERY, outcome, sources, miss.mend)

    def _whatever_the_context(self, miss: Miss | None) -> Outcome | None:
        """Both sides hold the same symbols, so nothing could be put in to reconcile them."""
        target, statement = self._target, self._statement
        is_mended = miss is not None and not miss.support
        if target.one_sided or target.is_rounded or cues.sets_equal(statement.first.lead):
            return None
        if not statement.before and target.plain[0].is_Symbol:
            return None
        if any(side.has(sp.I) for side in target.plain) and not is_mended:
            return None  # j·√(1 − ζ²) = √(ζ² − 1) takes a range of ζ for granted
        # I = −I is how one shows that something vanishes.
        is_formula = not target.has_notation and all(side.has(sp.Add) for side in target.plain)
        if not (is_formula or (is_mended and statement.before)):
            return None
        if not (is_mended and statement.before) and can_hold(target.plain):
            return None
        if any(
            equation.is_zero or not equation.plain[1].free_symbols
            for equation in self._facts.latest(statement, 6)
            if equation.unknowns <= target.unknowns
        ):
            return None
        left, right = exact(target.plain)
        outcome = check_relation(left, "=", right, (), self._prover.domain, _COUNTEREXAMPLE)
        if outcome.verdict != Verdict.REFUTED or (not is_mended and self._may_approximate):
            return None
        return replace(outcome, detail=unbracketed(outcome.detail))

    @property
    def _may_approximate(self) -> bool:
        """As sin θ = θ does, where = stands for ≈."""
        is_polynomial = all(side.is_polynomial() for side in exact(self._target.plain))
        return not is_polynomial and self._alone.approximation() is not None

    def _in_dimensions(self, query: Step | None) -> Step | None:
        mismatch = self._units.mismatch(self._target)
        if mismatch is None:
            return query
        return (
            replace(query, kind=Kind.REFUTED, outcome=mismatch)
            if query
            else Step(Kind.REFUTED, mismatch)
        )
