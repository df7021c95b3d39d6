"""Where a statement is claimed to hold: ranges of single symbols, and conditions between them."""

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

import sympy as sp

from chainsym.numerics.budget import remembered
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Box, Enclosures, Interval, Point, enclose
from chainsym.numerics.unevaluated import BINDING, worked_out

_ALL_REALS = (-sp.oo, sp.oo)
_SIGN_TESTS: dict[str, Callable[[Fraction], bool]] = {
    "positive": lambda value: value.numerator > 0,
    "negative": lambda value: value.numerator < 0,
    "nonnegative": lambda value: value.numerator >= 0,
    "nonpositive": lambda value: value.numerator <= 0,
    "nonzero": bool,
    "integer": lambda value: value.denominator == 1,
    "even": lambda value: value % 2 == 0,
    "odd": lambda value: value % 2 == 1,
    "noninteger": lambda value: value.denominator != 1,
    "irrational": lambda value: False,
    "prime": lambda value: sp.Rational(value).is_prime,
}


@dataclass(frozen=True)
class Domain:
    """SymPy's own assumptions on each symbol, such as positive or integer, count as well."""

    ranges: Mapping[sp.Symbol, tuple[sp.Expr, sp.Expr]] = field(default_factory=dict)
    conditions: tuple[sp.Rel, ...] = ()

    def limits(self, symbol: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
        return self.ranges.get(symbol, _ALL_REALS)

    def is_bounded(self, symbol: sp.Symbol) -> bool:
        low, high = self.limits(symbol)
        return bool(low.is_finite and high.is_finite)

    def symbols_with(self, *expressions: sp.Basic) -> list[sp.Symbol]:
        """The symbols of the expressions and of the conditions, in a fixed order."""
        symbols = set().union(*(e.free_symbols for e in (*expressions, *self.conditions)))
        return sorted(symbols, key=lambda symbol: symbol.name)

    def box(self, symbols: Iterable[sp.Symbol]) -> Box:
        """The ranges of bounded symbols, rounded outwards."""
        limits = {symbol: self.limits(symbol) for symbol in symbols}
        return {s: Interval(enclose(a).low, enclose(b).high) for s, (a, b) in limits.items()}

    def also(self, *conditions: sp.Rel) -> "Domain":
        return replace(self, conditions=(*self.conditions, *conditions))

    def range_conditions(self, symbols: Iterable[sp.Symbol]) -> list[sp.Rel]:
        """The finite limits of these symbols, written as conditions."""
        return [
            relation(symbol, limit, evaluate=False)
            for symbol in symbols
            for relation, limit in zip((sp.Ge, sp.Le), self.limits(symbol), strict=True)
            if limit.is_finite
        ]

    def violations(self, point: Point) -> int:
        """How many requirements the point does not certainly meet; 0 inside the domain."""
        failed = sum(not self.admits(symbol, value) for symbol, value in point.items())
        enclosures = Enclosures(point if self.conditions else {}, bits=400)
        for condition in self.conditions:
            try:
                failed += not enclosures.truth(condition)
            except Undefined:
                failed += 1
        return failed

    def admits(self, symbol: sp.Symbol, value: Fraction) -> bool:
        """Whether the value certainly suits the symbol's range and SymPy's assumptions on it."""
        return all(test(value) for test in _tests(symbol, *self.limits(symbol)))


@remembered(1024)
def _tests(symbol: sp.Symbol, low: sp.Expr, high: sp.Expr) -> list[Callable[[Fraction], bool]]:
    tests = [test for name, test in _SIGN_TESTS.items() if getattr(symbol, f"is_{name}")]
    if low.is_finite:
        tests.append(partial(operator.le, enclose(low, bits=400).high))
    if high.is_finite:
        tests.append(partial(operator.ge, enclose(high, bits=400).low))
    return tests


def requirements(expr: sp.Basic) -> list[sp.Rel]:
    """Conditions that certainly hold wherever `expr` is real and defined."""
    found: list[sp.Rel] = []

    def need(relation: type[sp.Rel], left: sp.Expr, right: int) -> None:
        if left.free_symbols:
            found.append(relation(worked_out(left), right, evaluate=False))

    nodes = sp.preorder_traversal(expr)
    for node in nodes:
        if isinstance(node, (sp.Piecewise, *BINDING)):
            nodes.skip()  # what is inside matters only in one branch, or has a bound variable
        elif node.has(sp.I) and not (node.is_Add or node.is_Mul or node.is_Relational):
            continue  # a complex argument has no sign
        elif node.is_Pow and not node.exp.free_symbols:
            exponent = worked_out(node.exp)
            if exponent.is_integer is False:
                need(sp.Gt if exponent.is_negative else sp.Ge, node.base, 0)
            elif exponent.is_negative:
                need(sp.Ne, node.base, 0)
        elif isinstance(node, sp.log):
            for argument in node.args:
                need(sp.Gt, argument, 0)
        elif isinstance(node, sp.asin | sp.acos | sp.atanh):
            need(sp.Ge, node.args[0], -1)
            need(sp.Le, node.args[0], 1)
        elif isinstance(node, sp.acosh):
            need(sp.Ge, node.args[0], 1)
        elif isinstance(node, sp.tan | sp.sec):
            need(sp.Ne, sp.cos(node.args[0], evaluate=False), 0)
        elif isinstance(node, sp.cot | sp.csc):
            need(sp.Ne, sp.sin(node.args[0], evaluate=False), 0)
        elif isinstance(node, sp.coth):
            need(sp.Ne, node.args[0], 0)
    return list(dict.fromkeys(found))
