"""Showing that an equation follows from earlier ones: by algebra, by calculus, or as a solution."""

from dataclasses import replace
from itertools import combinations

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.checking.steps import check_step
from chainsym.checking.verdicts import annotated
from chainsym.errors import InputError
from chainsym.inferring.attempts import Attempt, failing, narrowed, passing
from chainsym.inferring.conflicts import distances
from chainsym.inferring.equations import Equation, names_in
from chainsym.inferring.facts import Facts
from chainsym.inferring.recasting import recasts
from chainsym.inferring.solutions import laws_solved, unmet_condition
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
_SAMPLED = Outcome(
    Verdict.CONSISTENT, "It holds at sampled positive values, but no proof was found."
)
_SOLVES = "It satisfies the equation that it solves, which may have other solutions."
_MOST_PROOFS, _CALCULUS_SECONDS = 3, 0.3
_JUST_DEFINED = 5
_IN_SIGHT = 4
"""A distance: sixteen statements back."""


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
                if not unmet_condition(target, law, self._facts) and (
                    outcome := self._proof(attempt)
                ):
                    used = (law, *support[1:])
                    return _follows(replace(outcome, detail=_SOLVES), Method.SOLUTION, target, used)
        return None

    def _from(self, target: Equation, support: Support, is_worked: bool) -> Step | None:
        if not (attempt := passing(target, support, self._facts, is_worked)):
            return None
        attempt = narrowed(attempt, self._facts)
        if attempt.support and self._fits_by_chance(attempt):
            self.is_excused = True
            return None
        outcome, method = self._proof(attempt), Method.CALCULUS if is_worked else Method.ALGEBRA
        return _follows(outcome, method, target, attempt.support) if outcome else None

    def _fits_by_chance(self, attempt: Attempt) -> bool:
        """A book has so many equations that a few from far apart can give a new one."""
        statement, support = attempt.target.statement, attempt.support
        apart = dict(zip(support, distances(attempt.target, support, self._facts), strict=True))
        rivals = (pair for pair in combinations(support, 2) if pair[0].plain[0] == pair[1].plain[0])
        if any(
            a.statement.first is not b.statement.first and max(apart[a], apart[b]) > _IN_SIGHT
            for a, b in rivals
        ):
            return True
        if attempt.is_worked and self._goes_against_definitions(attempt):
            return True
        is_restated = len(support) == 1 and not attempt.is_worked
        return min(apart.values()) > _IN_SIGHT and not (
            statement.is_presented_as_step or is_restated
        )

    def _goes_against_definitions(self, attempt: Attempt) -> bool:
        """As f′ = g′ may, where f = g was said of one point and both have just been defined."""
        target = attempt.target
        recent = self._facts.latest(target.statement, _JUST_DEFINED)[::-1]
        defining = (e for e in recent if e.has_subject and e.variables & names_in(e.right))
        meant = {
            e.left.name: e for e in defining if e.survey.functions == {getattr(e.left, "name", "")}
        }
        functions = sorted(target.survey.functions)
        is_defined = (
            bool(functions)
            and meant.keys() >= set(functions)
            and not target.names - target.variables - set(functions)
        )
        return is_defined and bool(
            failing(target, tuple(meant[n] for n in functions), self._facts, True)
        )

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
        return annotated(
            _SAMPLED if is_open and is_exact else outcome, notes=_held_constant(attempt)
        )


def _held_constant(attempt: Attempt) -> list[str]:
    """What was taken for granted in differentiating the definitions among its sources."""
    meanings = attempt.trial.meanings
    bodies = (body for name, body in meanings.definitions.items() if name in meanings.depends)
    names = set().union(*map(names_in, bodies)) - {*meanings.depends, *meanings.definitions}
    constants = sorted(
        names - meanings.variables - {v for own in meanings.depends.values() for v in own}
    )
    return (
        [f"Taken as constant: {', '.join(constants)}."]
        if constants and attempt.target.survey.by
        else []
    )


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
