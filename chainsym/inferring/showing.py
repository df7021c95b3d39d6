"""Showing that an equation follows from earlier ones: by algebra, by calculus, or as a solution."""

from dataclasses import replace

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.checking.steps import check_step
from chainsym.checking.verdicts import annotated
from chainsym.errors import InputError
from chainsym.inferring.attempts import Attempt, narrowed, passing
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.recasting import recasts
from chainsym.inferring.solutions import laws_solved
from chainsym.inferring.steps import Derivation, Kind, Method, Step
from chainsym.inferring.supports import Search, Support, supports
from chainsym.model import cues
from chainsym.model.cues import Cue
from chainsym.model.unknowns import unbracketed
from chainsym.numerics.domain import Domain
from chainsym.reading.formulas import name_of

BY_ALGEBRA = Search(is_worked=False, most_tried=12, most_considered=50)
BY_CALCULUS = Search(is_worked=True, most_tried=5, most_considered=16, spare=3)

_REPEATS = Outcome(Verdict.PROVED, "It repeats an earlier statement.")
_SAMPLED = Outcome(Verdict.CONSISTENT, "It holds at sampled values, but no proof was found.")
_SOLVES = "It satisfies the equation that it solves, which may have other solutions."
_MOST_PROOFS, _CALCULUS_SECONDS = 3, 0.3


class Prover:
    """The search for one statement's derivation."""

    def __init__(self, facts: Facts, domain: Domain) -> None:
        self._facts, self._domain, self._proofs_left = facts, domain, _MOST_PROOFS
        self.is_excused = False
        """It held in floating point in some reading, though that could not be made a proof."""

    def as_repetition(self, target: Equation) -> Step | None:
        earlier = self._facts.same_as(target)
        return _follows(_REPEATS, Method.REPETITION, target, (earlier,)) if earlier else None

    def as_identity(self, target: Equation) -> Step | None:
        """A name that is set equal to a vector is defined by it, even in the usual way."""
        if target.left.is_Symbol and target.defined and not name_of(target.left).rate:
            return None
        return self._from(target, (), False) or self._from(target, (), True)

    def by_algebra(self, target: Equation) -> Step | None:
        found = supports(target, self._facts, BY_ALGEBRA)
        return next(filter(None, (self._from(target, s, False) for s in found)), None)

    def by_calculus(self, target: Equation) -> Step | None:
        statement = target.statement
        if statement.cue is Cue.NEW and not (
            statement.before or cues.is_worded_as_step(statement.lead)
        ):
            return None
        found = supports(target, self._facts, BY_CALCULUS)
        return next(filter(None, (self._from(target, s, True) for s in found)), None)

    def by_recasting(self, target: Equation) -> Step | None:
        for support, assumption, best in recasts(target, self._facts):
            attempt = passing(target, support, self._facts, False)
            if attempt and (
                outcome := self._proof(attempt) if best is not Verdict.CONSISTENT else _SAMPLED
            ):
                verdict = best if outcome.verdict == Verdict.PROVED else outcome.verdict
                outcome = annotated(replace(outcome, verdict=verdict), notes=[assumption])
                return _follows(outcome, Method.CALCULUS, target, support[:1])
        return None

    def as_solution(self, target: Equation) -> Step | None:
        """A solution, an integral or a root is checked by going back to its equation."""
        for law, options in laws_solved(target, self._facts):
            for support in options:
                attempt = passing(law, support, self._facts, law.has_notation)
                if not attempt or passing(law, support[1:], self._facts, law.has_notation):
                    continue
                if outcome := self._proof(attempt):
                    used = (law, *support[1:])
                    return _follows(replace(outcome, detail=_SOLVES), Method.SOLUTION, target, used)
        return None

    def _from(self, target: Equation, support: Support, is_worked: bool) -> Step | None:
        if not (attempt := passing(target, support, self._facts, is_worked)):
            return None
        attempt = narrowed(attempt, self._facts)
        outcome, method = self._proof(attempt), Method.CALCULUS if is_worked else Method.ALGEBRA
        return _follows(outcome, method, target, attempt.support) if outcome else None

    def _proof(self, attempt: Attempt) -> Outcome | None:
        is_exact = attempt.trial.holds()
        self.is_excused |= bool(is_exact) or attempt.target.is_rounded
        if not self._proofs_left:
            return None
        self._proofs_left -= 1
        target, support = attempt.target, attempt.support
        if not attempt.is_worked:
            given = [equation.plain for equation in support]
            return check_step([target.plain], given, attempt.trial.points, self._domain)
        if components := attempt.trial.meanings.components:
            named = "; ".join(", ".join(map(str, names)) for names in components.values())
            return (
                annotated(_SAMPLED, notes=[f"Taken as components: {named}."]) if is_exact else None
            )
        triples = [(equation.left, "=", equation.right) for equation in support]
        try:
            outcome = check_relation(
                target.left,
                "=",
                target.right,
                triples,
                self._domain,
                _CALCULUS_SECONDS,
                whole=target.statement.whole,
            )
        except InputError:
            return None
        is_open = outcome.verdict == Verdict.UNDECIDED and attempt.trial.is_understood
        return _SAMPLED if is_open and is_exact else outcome


def _follows(outcome: Outcome, method: Method, target: Equation, support: Support) -> Step:
    if any(equation.statement.relation.operator == "≈" for equation in support):
        outcome = annotated(outcome, notes=["It takes an earlier ≈ for an equation."])
    detail = unbracketed(outcome.detail.removeprefix("It follows from the assumptions. "))
    conditions = tuple(dict.fromkeys(map(unbracketed, outcome.conditions)))
    return Step(
        Kind.FOLLOWS,
        replace(outcome, detail=detail, conditions=conditions),
        tuple(sorted({equation.statement.index for equation in support})),
        derivation=Derivation(method, target.span, tuple(equation.span for equation in support)),
    )
