"""The equations that a document has stated so far, and which of them a statement may draw on."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

import sympy as sp

from chainsym.inferring.equations import EQUALITIES, Equation, links_back, names_in
from chainsym.model import cues
from chainsym.model.statements import Statement
from chainsym.reading.formulas import Relation

T = TypeVar("T")

_MOST_DEFINED_AFTER = 8
_NEAR_ENOUGH_FOR_A_ZERO, _NEAR_ENOUGH_FOR_A_CONDITION = 8, 5
_STILL_VARYING, _MOST_WITNESSED = 40, 6


class Facts:
    """Every equation as it is printed, whatever its own verdict: one slip is one finding.

    A chain is judged through its methods alone, whose answers tell `remembering` what it rests on.
    """

    def __init__(self, statements: Sequence[Statement]) -> None:
        self.statements = statements
        self._stated = [list(_equations_of(statement)) for statement in statements]
        self._having: dict[str, list[Equation]] = defaultdict(list)
        self._alike: dict[frozenset[sp.Expr], list[Equation]] = defaultdict(list)
        self._defined = {name for own in self._stated for e in own for name in e.defined_names}
        self._labelled = {s.label: s for s in statements if s.label}
        self._limits = [
            s for s in statements if s.is_assumed and s.relation.operator not in EQUALITIES
        ]
        self.explained: dict[int, list[Statement]] = defaultdict(list)
        """For the first link of a chain: the definitions that a "where" after it brings."""
        self.explains: dict[int, int] = {}
        for statement, equations in zip(statements, self._stated, strict=True):
            for equation in equations:
                self._alike[frozenset(equation.plain)].append(equation)
                for name in (
                    equation.names
                    | equation.letters
                    | {unknown.name for unknown in equation.unknowns}
                ):
                    self._having[name].append(equation)
            if not statement.before and _opens_explanation(statement) and statement.index:
                self._explain(statements[statement.index - 1].first, statement)

    def searched(self, search: Callable[..., T], target: Equation, *more: Any) -> T:
        """`search(target, facts, *more)`. A chain rests on its result, not on all that it saw."""
        return search(target, self, *more)

    def stated_by(self, statement: Statement) -> list[Equation]:
        return self._stated[statement.index]

    def before(self, statement: Statement, name: str) -> Iterator[Equation]:
        """The equations with this name or unknown that are in force there, the latest first."""
        having = self._having.get(name, [])
        low = bisect_left(having, self.horizon(statement), key=lambda e: e.statement.index)
        earlier = (having[n] for n in range(low - 1, -1, -1))
        return (equation for equation in earlier if self._is_in_force(equation, statement))

    def definitions(self, statement: Statement, name: str, among: int | None) -> Iterator[Equation]:
        """Those that define the name, among so many of the equations `before` it."""
        earlier = islice(self.before(statement, name), among if name in self._defined else 0)
        return (e for e in earlier if name in e.defined_names)

    def same_as(self, target: Equation) -> Equation | None:
        statement = target.statement
        alike = reversed(self._alike.get(frozenset(target.plain), []))
        earlier = (e for e in alike if e.statement.index < self.horizon(statement))
        return next((e for e in earlier if self._is_in_force(e, statement)), None)

    def horizon(self, statement: Statement) -> int:
        """A definition does not follow from the formula that it explains."""
        return self.explains.get(statement.index, statement.index)

    def cited_by(self, statement: Statement) -> list[Equation]:
        """Those that its words refer to, and those that explain it."""
        cited = [self._labelled.get(label) for label in statement.first.references]
        links = [link for last in cited if last for link in links_back(last)]
        earlier = [link for link in links if link.index < self.horizon(statement)]
        explaining = self.explained.get(statement.first.index, [])
        return [equation for s in (*explaining, *earlier) for equation in self.stated_by(s)]

    def latest(self, statement: Statement, count: int) -> list[Equation]:
        end = self.horizon(statement)
        recent = reversed(self.statements[max(end - count, 0) : end])
        every = (equation for earlier in recent for equation in self.stated_by(earlier))
        return [equation for equation in every if self._is_in_force(equation, statement)]

    def has_met(self, target: Equation, count: int) -> bool:
        """Whether all its names stand in what it cites, or in so many statements before it."""
        near = (*self.cited_by(target.statement), *self.latest(target.statement, count))
        return target.names <= set().union(*(equation.names for equation in near))

    def following(self, statement: Statement, count: int) -> Sequence[Statement]:
        return self.statements[statement.index + 1 : statement.index + 1 + count]

    def preceding(self, statement: Statement, count: int) -> Sequence[Statement]:
        return self.statements[max(statement.index - count, 0) : statement.index]

    def limits_on(self, statement: Statement) -> list[Relation]:
        """The inequalities that comments have assumed before it."""
        return [s.relation for s in self._limits if s.index < statement.index]

    def is_explanation(self, statement: Statement) -> bool:
        return statement.index in self.explains

    def varies_with(self, statement: Statement, name: str) -> set[str]:
        """What the text just before it shows the name to depend on."""
        found: set[str] = set()
        for equation in islice(self.before(statement, name), _MOST_WITNESSED):
            source = equation.statement
            if statement.index - source.index > _STILL_VARYING or source.block != statement.block:
                break
            found |= equation.survey.varying.get(name, set())
            if source.is_condition:
                continue
            if names_in(equation.left) - equation.variables == {name} and equation.defined:
                return found | equation.names
            if len(equation.names) == 2 and not equation.has_notation and not equation.defined:
                found |= equation.names
        return found

    def _is_in_force(self, equation: Equation, statement: Statement) -> bool:
        source, apart = equation.statement, statement.index - equation.statement.index
        if source.is_assumed:
            return True
        is_same_example = source.example is not None and source.example == statement.example
        if equation.is_zero and apart > _NEAR_ENOUGH_FOR_A_ZERO:
            return is_same_example
        if equation.symbols[1]:
            return not source.is_condition or apart <= _NEAR_ENOUGH_FOR_A_CONDITION
        return is_same_example or not source.example

    def _explain(self, explained: Statement, first: Statement) -> None:
        if explained.index in self.explains:
            return
        chain = self.statements[explained.index : first.index]
        used = set().union(*(e.unknowns for link in chain for e in self.stated_by(link)))
        for statement in self.statements[first.index : first.index + _MOST_DEFINED_AFTER]:
            if statement is not first and not cues.only_joins(statement.lead):
                return
            equations = self.stated_by(statement)
            if not statement.before and equations and equations[0].defined in used:
                self.explained[explained.index].append(statement)
                self.explains[statement.index] = explained.index


def _opens_explanation(statement: Statement) -> bool:
    return statement.relation.link == "where" or cues.explains(statement.lead)


def _equations_of(statement: Statement) -> Iterable[Equation]:
    """A link says that its right side equals its left one, and the first of its chain."""
    links, right = list(links_back(statement)), statement.relation.right.written
    lefts = dict.fromkeys(link.relation.left.written for link in links[:1] + links[-1:])
    equations = [Equation(left, right, statement) for left in lefts]
    if statement.before:  # a rewriting says nothing new, and a wrong one would say too much
        equations = [equation for equation in equations if equation.one_sided]
    return [equation for equation in equations if equation.unknowns and not equation.is_open_ended]
