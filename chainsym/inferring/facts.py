"""The equations that a document has stated so far, and which of them a statement may draw on."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.lowering.names import NABLAS
from chainsym.checking.repair.floats import float_value
from chainsym.inferring.sieve import essential_unknowns
from chainsym.model import cues
from chainsym.model.statements import Statement
from chainsym.model.unknowns import Calls, base_name, general_calls, opaque
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import BigO, Omitted, Quantity, UnitFactor, derivative_behind

EQUALITIES = ("=", "≈")
_MOST_DEFINED_AFTER = 8
_NEAR_ENOUGH_FOR_A_ZERO = 8


@dataclass(frozen=True, eq=False)
class Equation:
    left: sp.Expr
    right: sp.Expr
    statement: Statement

    @property
    def written(self) -> tuple[sp.Expr, sp.Expr]:
        return self.left, self.right

    @cached_property
    def general(self) -> Calls:
        return general_calls(sp.Tuple(*self.written))

    @cached_property
    def plain(self) -> tuple[sp.Expr, sp.Expr]:
        return opaque(self.left, self.general), opaque(self.right, self.general)

    @cached_property
    def unknowns(self) -> frozenset[sp.Symbol]:
        return frozenset(sp.Tuple(*self.plain).free_symbols)

    @cached_property
    def without_units(self) -> "Equation":
        """Its bare digits, as a calculation in millimetres and newtons goes on with them."""
        sized = sp.Tuple(*self.written).atoms(Quantity, UnitFactor)
        bare = {n: Quantity(n.digits, "") if isinstance(n, Quantity) else sp.S.One for n in sized}
        sides = put_in(self.left, bare), put_in(self.right, bare)
        is_same = all(
            float_value(number, {}) == float_value(new, {}) for number, new in bare.items()
        )
        return self if is_same else Equation(*sides, self.statement)

    @cached_property
    def size(self) -> int:
        """A measure of the work of lowering it: a vector term stands for three or more."""
        nodes = list(sp.preorder_traversal(sp.Tuple(*self.written)))
        return len(nodes) + 12 * sum(isinstance(node, NABLAS) for node in nodes)

    @property
    def one_sided(self) -> set[sp.Symbol]:
        return self.plain[0].free_symbols ^ self.plain[1].free_symbols

    @cached_property
    def terms(self) -> frozenset[str]:
        """The unknowns that it ties together: not one that cancels."""
        return frozenset(unknown.name for unknown in essential_unknowns(self.plain))

    @cached_property
    def names(self) -> frozenset[str]:
        """Of its quantities, whether they stand bare, differentiated or at a point."""
        return names_in(self.left) | names_in(self.right)

    @cached_property
    def tied_names(self) -> frozenset[str]:
        """Those on one side alone. In d(ax²)/dx = 2ax there are none."""
        variables = {v.name for call in self.general for v in call.args if v.is_Symbol}
        bound = sp.Tuple(*self.written).atoms(sp.Derivative, sp.Integral, sp.Sum, sp.Subs)
        variables |= {str(variable) for node in bound for variable in node.variables}
        variables |= {str(limit.args[1]) for limit in sp.Tuple(*self.written).atoms(sp.Limit)}
        if not self.has_notation:
            return self.terms
        return (names_in(self.left) ^ names_in(self.right)) - variables

    @cached_property
    def has_notation(self) -> bool:
        return any(unknown.name.startswith("⟦") for unknown in self.unknowns)

    @cached_property
    def is_zero(self) -> bool:
        """It says that one quantity vanishes."""
        return any(
            a.is_Symbol and float_value(b, {}) == 0 for a, b in (self.plain, self.plain[::-1])
        )

    @cached_property
    def is_rounded(self) -> bool:
        numbers = sp.Tuple(*self.written).atoms(Quantity)
        return any("." in number.digits or number.value > 99 for number in numbers)

    @property
    def defined(self) -> sp.Symbol | None:
        left, right = self.plain
        return left if left.is_Symbol and not right.has(left) else None


def names_in(tree: sp.Basic) -> frozenset[str]:
    return frozenset(base_name(node.name) for node in tree.atoms(sp.Symbol, AppliedUndef))


def has_rates(tree: sp.Basic) -> bool:
    dotted = (derivative_behind(node.name) for node in tree.atoms(sp.Symbol, AppliedUndef))
    return tree.has(sp.Derivative) or any(dotted)


def links_back(statement: Statement) -> Iterator[Statement]:
    """It, and the links before it for as long as the chain says that all are equal."""
    link: Statement | None = statement
    while link and link.relation.operator in EQUALITIES:
        yield link
        link = link.before


class Facts:
    """Every equation as it is printed, whatever its own verdict: one slip is one finding."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        self.statements = statements
        self._stated = [list(_equations_of(statement)) for statement in statements]
        self._having: dict[str, list[Equation]] = defaultdict(list)
        self._alike: dict[frozenset[sp.Expr], list[Equation]] = defaultdict(list)
        self._labelled = {s.label: s for s in statements if s.label}
        self.explained: dict[int, list[Statement]] = defaultdict(list)
        """For the first link of a chain: the definitions that a "where" after it brings."""
        for statement, equations in zip(statements, self._stated, strict=True):
            for equation in equations:
                self._alike[frozenset(equation.plain)].append(equation)
                for name in equation.names | {unknown.name for unknown in equation.unknowns}:
                    self._having[name].append(equation)
            if not statement.before and _opens_explanation(statement) and statement.index:
                self._explain(statements[statement.index - 1].first, statement)
        self.explains = {s.index: at for at, some in self.explained.items() for s in some}

    def stated_by(self, statement: Statement) -> list[Equation]:
        return self._stated[statement.index]

    def before(self, statement: Statement, name: str) -> Iterator[Equation]:
        """The equations with this name or unknown that are in force there, the latest first."""
        having = self._having.get(name, [])
        low = bisect_left(having, self.horizon(statement), key=lambda e: e.statement.index)
        earlier = (having[n] for n in range(low - 1, -1, -1))
        return (equation for equation in earlier if self._is_in_force(equation, statement))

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

    def _is_in_force(self, equation: Equation, statement: Statement) -> bool:
        source = equation.statement
        if source.is_assumed:
            return True
        if equation.is_zero and statement.index - source.index > _NEAR_ENOUGH_FOR_A_ZERO:
            return source.example is not None and source.example == statement.example
        is_value = not equation.plain[1].free_symbols
        return not (is_value and source.example and source.example != statement.example)

    def _explain(self, explained: Statement, first: Statement) -> None:
        if explained.index in {s.index for some in self.explained.values() for s in some}:
            return
        chain = self.statements[explained.index : first.index]
        used = set().union(*(e.unknowns for link in chain for e in self.stated_by(link)))
        for statement in self.statements[first.index : first.index + _MOST_DEFINED_AFTER]:
            if statement is not first and not cues.only_joins(statement.lead):
                return
            equations = self.stated_by(statement)
            if not statement.before and equations and equations[0].defined in used:
                self.explained[explained.index].append(statement)


def _opens_explanation(statement: Statement) -> bool:
    return statement.relation.link == "where" or cues.explains(statement.lead)


def _equations_of(statement: Statement) -> Iterable[Equation]:
    """A link says that its right side equals its left one, and the first of its chain."""
    links, right = list(links_back(statement)), statement.relation.right.written
    lefts = dict.fromkeys(link.relation.left.written for link in links[:1] + links[-1:])
    equations = [Equation(left, right, statement) for left in lefts]
    if statement.before and equations and not equations[0].one_sided:
        del equations[0]  # a rewriting says nothing new, and a wrong one would say too much
    return [
        equation
        for equation in equations
        if not sp.Tuple(*equation.written).has(Omitted, BigO) and equation.unknowns
    ]
