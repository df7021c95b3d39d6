"""Statements that need no context: series, explicit calculus, and relations between numbers."""

from dataclasses import replace
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.effort import Effort
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.checking.repair import find_repairs
from chainsym.errors import InputError
from chainsym.inferring.facts import Equation, names_in
from chainsym.inferring.slips import mend_of
from chainsym.inferring.steps import Kind, Step
from chainsym.model.statements import Statement
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import CALCULUS
from chainsym.reading.formulas import BigO, Omitted, Relation, kind_of

_EFFORT = Effort(2, by_clock=False)
_OPERATORS = (sp.Derivative, *CALCULUS, sp.Subs)
_CONSTANTS_OF_INTEGRATION = frozenset(("C", "c", "K", "C_1", "c_1"))


class Standalone:
    def __init__(self, statement: Statement, domain: Domain) -> None:
        self._statement, self._domain = statement, domain
        relation = statement.relation
        self._equation = Equation(relation.left.written, relation.right.written, statement)

    def shown(self) -> Step | None:
        if not (self._needs_no_context or self._may_approximate):
            return None
        holding = next(filter(None, self._outcomes), None)
        return Step(Kind.FOLLOWS, holding) if holding else None

    def refuted(self) -> Step | None:
        """Only if it is false in every reading."""
        if not self._needs_no_context or any(o.verdict != Verdict.REFUTED for o in self._outcomes):
            return None
        relation = self._statement.relation
        repairs = find_repairs(
            relation.right,
            relation.left.written,
            self._domain,
            holds=lambda tree: self._check(relation.left.written, relation.operator, tree),
        )
        mend = (
            mend_of(relation.right, repairs[0].changes, repairs[0].description) if repairs else None
        )
        return Step(Kind.REFUTED, self._outcomes[0], mend=mend)

    def inequality(self) -> Step | None:
        if self._equation.unknowns:
            return None
        if holding := next(filter(None, self._outcomes), None):
            return Step(Kind.FOLLOWS, holding)
        is_false = all(outcome.verdict == Verdict.REFUTED for outcome in self._outcomes)
        is_conclusion = (
            self._statement.before is not None and self._statement.before.relation.operator == "="
        )
        return Step(Kind.REFUTED, self._outcomes[0]) if is_false and is_conclusion else None

    def approximation(self) -> Outcome | None:
        """Where an = stands for ≈, as in sin θ = θ."""
        left, right = self._equation.written
        outcome = self._check(left, "≈", right)
        return outcome if outcome.verdict == Verdict.APPROXIMATE else None

    @cached_property
    def _needs_no_context(self) -> bool:
        """It holds a series or an operator, and no equation could give its symbols a part in it."""
        left, right = sides = sp.Tuple(*self._equation.written)
        if sides.has(AppliedUndef) or any(kind_of(s) != "scalar" for s in sides.free_symbols):
            return False
        if not sides.free_symbols:
            return self._equation.has_notation or sides.has(sp.I)
        if not (sides.has(Omitted, BigO) or sides.has(*_OPERATORS)):
            return False
        if (
            len({limit for i in sides.atoms(sp.Integral) for limit in i.limits if len(limit) == 1})
            > 1
        ):
            return False  # a substitution ties the variables together
        tied = self._equation.tied_names
        is_indefinite = any(len(limit) == 1 for i in sides.atoms(sp.Integral) for limit in i.limits)
        tied -= _CONSTANTS_OF_INTEGRATION if is_indefinite else frozenset()
        is_explicit = all(
            names_in(node.args[0]) & _variables(node) for node in sides.atoms(*_OPERATORS)
        )
        return not tied and is_explicit and bool(names_in(left) and names_in(right))

    @property
    def _may_approximate(self) -> bool:
        equation = self._equation
        is_alike = (
            bool(equation.unknowns)
            and len(equation.tied_names & {str(s) for s in equation.one_sided}) <= 1
        )
        is_series = sp.Tuple(*equation.written).has(Omitted, BigO)
        return (
            is_alike
            and not equation.defined
            and (self._statement.relation.operator == "≈" or is_series)
        )

    @cached_property
    def _outcomes(self) -> list[Outcome]:
        return [self._judged(relation) for relation in self._statement.readings]

    def _judged(self, relation: Relation) -> Outcome:
        left = relation.left.written
        if left.has(Omitted, BigO) and (before := self._statement.before):
            left = before.first.relation.left.written  # the function that both sides expand
        return self._check(left, relation.operator, relation.right.written)

    def _check(self, left: sp.Expr, operator: str, right: sp.Expr) -> Outcome:
        try:
            return replace(
                check_relation(left, operator, right, (), self._domain, _EFFORT), repair=None
            )
        except InputError as error:
            return Outcome(Verdict.UNDECIDED, str(error))


def _variables(operator: sp.Expr) -> set[str]:
    return {
        str(v)
        for v in ([operator.args[1]] if isinstance(operator, sp.Limit) else operator.variables)
    }
