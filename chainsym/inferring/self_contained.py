"""Statements that need no context: series, limits, explicit calculus, and order among numbers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.checking.repair import find_repairs
from chainsym.errors import InputError
from chainsym.inferring.equations import EQUALITIES, Equation, names_in
from chainsym.inferring.steps import Derivation, Kind, Method, Step
from chainsym.inferring.suspects import mend_of
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness
from chainsym.model.statements import Statement
from chainsym.numerics.budget import bounded
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import CALCULUS
from chainsym.reading.formulas import Opaque, Relation, notation

_CHECK_SECONDS, _REPAIR_SECONDS = 0.4, 0.6
_OPERATORS = (sp.Derivative, *CALCULUS, sp.Subs, notation.Transform)
_CONSTANTS_OF_INTEGRATION = frozenset(("C", "c", "K", "C_1", "c_1"))


class SelfContained:
    def __init__(self, statement: Statement, domain: Domain) -> None:
        self._statement, self._domain = statement, domain
        relation = statement.relation
        self._equation = Equation(relation.left.written, relation.right.written, statement)

    def shown(self) -> Step | None:
        if not (self._needs_no_context or self._may_approximate):
            return None
        holding = next(filter(None, self._outcomes), None)
        derivation = Derivation(Method.CALCULUS, self._equation.span)
        return Step(Kind.FOLLOWS, holding, derivation=derivation) if holding else None

    def testimony(self) -> Iterator[Evidence]:
        """Only if it is false in every reading."""
        statement, relation = self._statement, self._statement.relation
        if not self._needs_no_context or any(o.verdict != Verdict.REFUTED for o in self._outcomes):
            return
        outcome, mend = self._outcomes[0], None
        if relation.operator in EQUALITIES:
            left = relation.left.written
            repairs = bounded(
                _REPAIR_SECONDS,
                lambda: find_repairs(
                    relation.right,
                    left,
                    self._domain,
                    holds=lambda tree: self._check(left, relation.operator, tree),
                ),
            )
            mend = repairs and mend_of(relation.right, repairs[0].changes, repairs[0].description)
        elif not (statement.before and statement.before.relation.operator == "="):
            return  # only the end of a calculation is meant to be true
        yield Evidence(
            Witness.LINK,
            statement.index,
            Strength.CERTAIN,
            outcome.detail,
            (),
            mend or None,
            outcome,
        )

    @cached_property
    def _needs_no_context(self) -> bool:
        """It holds a series or an operator, and no equation could give its symbols a part in it."""
        equation = self._equation
        if self._statement.relation.operator not in EQUALITIES:
            return not equation.unknowns
        if equation.unknowns and not equation.has_notation:
            return False
        sides, survey = sp.Tuple(*equation.written), equation.survey
        if sides.has(AppliedUndef, Opaque) or set(survey.names.values()) - {"scalar"}:
            return False
        if not sides.free_symbols:
            return equation.has_notation or (sides.has(sp.I) and not equation.is_rounded)
        operators = sides.atoms(*_OPERATORS)
        if not (equation.is_open_ended or operators) or len(survey.indefinite) > 1:
            return False  # a substitution ties two variables together
        tied = equation.tied_names - (_CONSTANTS_OF_INTEGRATION if survey.indefinite else set())
        is_explicit = all(names_in(node.args[0]) & equation.variables for node in operators)
        return not tied and is_explicit and all(map(names_in, sides))

    @property
    def _may_approximate(self) -> bool:
        equation = self._equation
        if not (self._statement.relation.operator == "≈" or equation.is_open_ended):
            return False
        tied = equation.tied_names & {str(symbol) for symbol in equation.one_sided}
        return bool(equation.unknowns) and len(tied) <= 1 and not equation.defined

    @cached_property
    def _outcomes(self) -> list[Outcome]:
        return [self._judged(relation) for relation in self._statement.readings]

    def _judged(self, relation: Relation) -> Outcome:
        left = relation.left.written
        if left.has(notation.Omitted, notation.BigO) and (before := self._statement.before):
            left = before.first.relation.left.written  # the function that both sides expand
        return self._check(left, relation.operator, relation.right.written)

    def _check(self, left: sp.Expr, operator: str, right: sp.Expr) -> Outcome:
        try:
            outcome = check_relation(
                left, operator, right, (), self._domain, _CHECK_SECONDS, whole=self._statement.whole
            )
        except InputError as error:
            return Outcome(Verdict.UNDECIDED, str(error))
        return replace(outcome, repair=None)
