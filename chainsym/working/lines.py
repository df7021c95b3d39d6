"""One line of a derivation: the move that made it, from which lines, and its own check."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cached_property
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.inferring.steps import Span
from chainsym.working import tools

EXACT = 1e-9
CALCULUS = (sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs)


class Move(StrEnum):
    PRINTED = auto()
    NOTATION = auto()
    PUT = auto()
    SOLVE = auto()
    DIVIDE = auto()
    VALUES = auto()
    UNITS = auto()
    DEGREES = auto()
    AT = auto()
    DIFFERENTIATE = auto()
    WORK_OUT = auto()
    ENTRY = auto()
    SERIES = auto()
    DROP = auto()
    AXES = auto()


TOOLS: dict[Move, Any] = {
    Move.NOTATION: sp.Eq,
    Move.PUT: tools.put,
    Move.SOLVE: tools.solved,
    Move.DIVIDE: tools.divided,
    Move.DEGREES: tools.in_degrees,
    Move.DIFFERENTIATE: tools.differentiated,
    Move.WORK_OUT: tools.worked_out,
    Move.ENTRY: tools.entry,
    Move.SERIES: tools.to_order,
    **dict.fromkeys([Move.VALUES, Move.UNITS, Move.AT, Move.DROP, Move.AXES], tools.replaced),
}


@dataclass(frozen=True, eq=False)
class Line:
    equation: sp.Rel
    move: Move = Move.PRINTED
    arguments: tuple[Any, ...] = ()
    """Those of the move's tool. A line stands for its equation, and in a dict for its value."""
    span: Span | None = None
    """Where it is printed."""
    is_rough: bool = False
    """It is printed with ≈."""

    @property
    def gap(self) -> sp.Expr:
        return self.equation.lhs - self.equation.rhs

    @cached_property
    def unknowns(self) -> set[sp.Expr]:
        return self.equation.free_symbols | self.equation.atoms(AppliedUndef, *CALCULUS)

    @property
    def inputs(self) -> list["Line"]:
        given = (a.values() if isinstance(a, dict) else [a] for a in self.arguments)
        return [part for parts in given for part in parts if isinstance(part, Line)]

    def lineage(self) -> list["Line"]:
        """All the lines that lead to it, and then itself."""
        return list(dict.fromkeys([*(x for line in self.inputs for x in line.lineage()), self]))

    def buries(self, unknown: sp.Expr) -> bool:
        """Under a power or a function, so that solving for it may mean choosing a branch."""
        powers = (power for power in self.equation.atoms(sp.Pow) if power.exp != -1)
        nodes = {*powers, *self.equation.atoms(sp.Function)} - {unknown}
        return any(node.has(unknown) for node in nodes)

    def is_sound(self) -> bool:
        """A second look, at sample values, at a line that SymPy has got by algebra."""
        if self.move is Move.DIVIDE:
            before, factor = self.arguments
            return _is_equal(self.gap * factor, before.gap)
        if self.move is Move.SOLVE:
            return any(_is_equal(self.inputs[0].gap.xreplace(v), sp.S.Zero) for v in _on(self))
        if self.move is Move.PUT and isinstance(self.equation, sp.Eq):
            definition, before = self.inputs
            pairs = list(zip(self.equation.args, before.equation.args, strict=True))
            return any(
                all(_is_equal(new.xreplace(values), old.xreplace(values)) for new, old in pairs)
                for values in _on(definition)
            )
        return True


def made(move: Move, *arguments: Any) -> Line:
    def given(argument: Any) -> Any:
        if isinstance(argument, dict):
            return {k: v.equation.rhs if isinstance(v, Line) else v for k, v in argument.items()}
        return argument.equation if isinstance(argument, Line) else argument

    return Line(TOOLS[move](*map(given, arguments)), move, arguments)


def _on(definition: Line) -> Iterator[dict[sp.Expr, sp.Expr]]:
    """Ways to make it true."""
    left, right = definition.equation.args
    yield {left: right}
    if left.is_Pow:
        yield {left.base: right ** (1 / left.exp)}
    for unknown in sorted(definition.unknowns, key=sp.default_sort_key):
        if definition.equation.count(unknown) == 1 and not unknown.args:
            yield {unknown: tools.solved(definition.equation, unknown).rhs}


def _is_equal(one: sp.Expr, other: sp.Expr) -> bool:
    return one == other or tools.misfit(sp.Eq(one, other, evaluate=False)) < EXACT
