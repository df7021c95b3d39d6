"""Showing that an equation follows from earlier ones: by algebra, by calculus, or as a solution."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.verdicts import annotated
from chainsym.inferring.examples import is_value
from chainsym.inferring.facts import Equation, Facts, has_rates
from chainsym.inferring.proving import prove
from chainsym.inferring.sieve import EXACT, pins_a_value, vanishes_on
from chainsym.inferring.steps import Kind, Step
from chainsym.inferring.supports import Search, Support, supports
from chainsym.inferring.views import View, plain_views, tolerance, worked_views
from chainsym.model import cues
from chainsym.model.cues import Cue
from chainsym.model.unknowns import base_name
from chainsym.numerics.domain import Domain

BY_ALGEBRA = Search(attrgetter("terms"), most_tried=20)
BY_CALCULUS = Search(attrgetter("tied_names"), most_tried=5, most_considered=40, spare=3)

_REPEATS = Outcome(Verdict.PROVED, "It repeats an earlier statement.")
CONSTANT = re.compile(r"[Cc](_\w+)?'*")
_SOLVED_LATELY = 12
_MOST_ROUNDINGS = 3
_LARGEST_LOWERED = 400


class Prover:
    def __init__(self, facts: Facts, domain: Domain) -> None:
        self.facts, self.domain = facts, domain
        self._roundings_left = _MOST_ROUNDINGS

    def as_repetition(self, target: Equation) -> Step | None:
        earlier = self.facts.same_as(target)
        return _follows(_REPEATS, [earlier]) if earlier else None

    def as_identity(self, target: Equation) -> Step | None:
        """A name that is set equal to a vector is defined by it, even in the usual way."""
        step = self.from_support(target, ())
        is_definition = target.left.is_Symbol and not has_rates(target.left)
        return step if step or is_definition else self.from_support(target, (), by_calculus=True)

    def by_algebra(self, target: Equation) -> Step | None:
        steps = (self.from_support(target, s) for s in supports(target, self.facts, BY_ALGEBRA))
        return next(filter(None, steps), None)

    def by_calculus(self, target: Equation) -> Step | None:
        lead = target.statement.first.lead
        if target.statement.first.cue is Cue.NEW and not (
            cues.is_worded_as_step(lead) or target.statement.before
        ):
            return None
        found = supports(target, self.facts, BY_CALCULUS)
        light = (s for s in found if sum(e.size for e in (target, *s)) <= _LARGEST_LOWERED)
        steps = (self.from_support(target, s, by_calculus=True) for s in light)
        return next(filter(None, steps), None)

    def from_support(
        self, target: Equation, support: Support, *, by_calculus: bool = False
    ) -> Step | None:
        may_round = self._roundings_left > 0 and not is_value(target)
        within = tolerance([target, *support]) if may_round else EXACT
        view = next(self._passing(target, support, by_calculus, within), None)
        if view is None:
            return None
        for equation in support[::-1] if len(support) > 1 else ():
            fewer = tuple(other for other in support if other is not equation)
            if narrower := next(self._passing(target, fewer, by_calculus, within), None):
                view, support = narrower, fewer
        self._roundings_left -= not view.passes()
        outcome = prove(view, self.domain)
        return None if outcome is None else _follows(outcome, support)

    def _passing(
        self, target: Equation, support: Support, by_calculus: bool, within: float
    ) -> Iterator[View]:
        if not by_calculus:
            views = plain_views(target, support)
        elif any(equation.has_notation for equation in (target, *support)):
            views = worked_views(target.written, support, self.domain)
        else:
            return
        for view in views:
            if view.passes(within) and not _shows_too_much(view, target, support):
                yield view

    def as_solution(self, target: Equation) -> Step | None:
        """A solution or an integral is checked by going back to the differential equation."""
        statement = target.statement
        is_integral = cues.integrates(statement.first.lead) or self._has_new_constant(target)
        if statement.before or not (target.defined or is_integral):
            return None
        lately = [*self.facts.cited_by(statement), *self.facts.latest(statement, _SOLVED_LATELY)]
        own = target.names if is_integral else {base_name(_name_of(target.left))}
        laws = [e for e in lately if _differentiated(e) & own and e.plain != target.plain]
        for law in laws[:3]:
            if _order(law) <= _order(target) or not _is_general(target):
                continue
            for support in self._with_definitions(target, law):
                if step := self.from_support(law, support, by_calculus=True):
                    assert step.outcome
                    sources = {*step.sources, law.statement.index} - {statement.index}
                    said = "Differentiated, it gives back the equation that it solves."
                    outcome = replace(step.outcome, detail=said)
                    without = self._passing(law, support[1:], True, EXACT)
                    if statement.index in step.sources and not any(without):
                        return Step(Kind.FOLLOWS, outcome, tuple(sorted(sources)))
        return None

    def _with_definitions(self, target: Equation, law: Equation) -> Iterator[Support]:
        yield (target,)
        lacking = sorted(target.names ^ law.names)
        earlier = (next(self._definitions(target, name), None) for name in lacking)
        explaining = [
            e for e in self.facts.cited_by(target.statement) if e.defined and e is not law
        ]
        if more := list(dict.fromkeys([*explaining, *filter(None, earlier)]))[:3]:
            yield from ((target, one) for one in more if len(more) > 1)
            yield (target, *more)

    def _definitions(self, target: Equation, name: str) -> Iterator[Equation]:
        earlier = self.facts.before(target.statement, name)
        return (e for e in earlier if str(e.defined) == name and not e.has_notation)

    def _has_new_constant(self, target: Equation) -> bool:
        latest = set().union(*(e.names for e in self.facts.latest(target.statement, 1)))
        return any(CONSTANT.fullmatch(name) for name in target.names - latest)


def _follows(outcome: Outcome, support: Sequence[Equation]) -> Step:
    if any(equation.statement.relation.operator == "≈" for equation in support):
        outcome = annotated(outcome, notes=["It takes an earlier ≈ for an equation."])
    detail = outcome.detail.removeprefix("It follows from the assumptions. ")
    sources = sorted({equation.statement.index for equation in support})
    return Step(Kind.FOLLOWS, replace(outcome, detail=detail), tuple(sources))


def _shows_too_much(view: View, target: Equation, support: Support) -> bool:
    """Formulas that only agree where some quantity is 1 belong to different cases."""
    has_values = any(len(e.unknowns) == 1 or e.is_rounded for e in (target, *support))
    is_special = len(support) > 1 and not has_values and pins_a_value([e.plain for e in support])
    return is_special or _is_empty(view, target, support)


def _is_empty(view: View, target: Equation, support: Support) -> bool:
    """0 = 0 shows nothing, unless the statement is that something vanishes."""
    is_about_zero = any(not side.free_symbols for side in target.plain)
    is_about_zero &= len(target.unknowns) == 1 or not any(equation.is_zero for equation in support)
    return not is_about_zero and all(vanishes_on(pair, view.equations) for pair in view.pairs)


def _name_of(side: sp.Expr) -> str:
    return getattr(side.expr if isinstance(side, sp.Derivative) else side, "name", "")


def _differentiated(equation: Equation) -> set[str]:
    named = sp.Tuple(*equation.written).atoms(sp.Symbol, AppliedUndef, sp.Derivative)
    return {base_name(_name_of(node)) for node in named if has_rates(node)}


def _order(equation: Equation) -> int:
    """That of its highest derivative, which the name of an unknown spells out."""
    names = (unknown.name for unknown in equation.unknowns)
    return max((len(re.findall(r"[/ ][d∂]\w|'", name)) for name in names), default=0)


def _is_general(equation: Equation) -> bool:
    """Unlike x = 0, which solves many equations and is seldom meant to."""
    return all(side.free_symbols for side in equation.plain) or len(equation.terms) > 1
