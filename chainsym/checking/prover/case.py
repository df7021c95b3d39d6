"""One case of a proof: its facts, the symbols that they eliminate, and how it divides further."""

from collections.abc import Callable, Iterable, Sequence
from typing import Self

import sympy as sp

from chainsym.numerics.factors import Masks, factored, is_root, is_small
from chainsym.numerics.signs.region import Contradiction, Region
from chainsym.numerics.signs.rules import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    ZERO,
    Fact,
    Signs,
)
from chainsym.numerics.signs.slack import evident_signs


class Split(Exception):
    """The proof goes on in these cases, which together cover the present one."""

    def __init__(self, cases: Iterable[Sequence[Fact]]) -> None:
        self.cases = list(cases)


class Case:
    def __init__(self, assumptions: Iterable[Fact] = ()) -> None:
        self.region = Region()
        self.values: dict[sp.Symbol, sp.Expr] = {}
        """Symbols that an equation has eliminated."""
        self.pending = list(assumptions)
        """Facts that have yet to be rewritten and taken in."""

    def with_facts(self, facts: Sequence[Fact]) -> Self:
        narrower = type(self)(self.pending)
        narrower.region, narrower.values = Region(self.region.facts), dict(self.values)
        for expr, signs in facts:
            narrower.region.add(expr, signs)
        narrower.pending[:0] = [fact for fact in facts if fact[1] == ZERO]
        return narrower

    def require(self, expr: sp.Expr, signs: Signs) -> None:
        self.region.add(expr, signs)
        possible = self.region.signs(expr) & signs
        if not possible:
            raise Contradiction
        if possible == ZERO and expr.free_symbols:
            self._solve(expr)

    def sign(self, expr: sp.Expr) -> int:
        """−1, 0 or 1, dividing the case if need be."""
        signs = self.region.signs(expr)
        if not signs:
            raise Contradiction
        if len(signs) > 1:
            factor = self._open_factor(expr, lambda known: len(known) > 1)
            raise Split([(factor, frozenset({s}))] for s in sorted(self.region.signs(factor)))
        return min(signs)

    def side(self, expr: sp.Expr) -> int:
        """1 or −1, whichever turns `expr` into its absolute value."""
        signs = self.region.signs(expr)
        if signs <= NONNEGATIVE or signs <= NONPOSITIVE:
            return 1 if signs <= NONNEGATIVE else -1
        factor = self._open_factor(expr, lambda known: known >= {-1, 1})
        raise Split([[(factor, NONNEGATIVE)], [(factor, NEGATIVE)]])

    def eliminate(self, symbol: sp.Symbol, value: sp.Expr) -> None:
        """Start the case again with `value` in place of `symbol`."""
        self.values[symbol] = value
        self.pending += [fact for fact in self.region.facts.items() if fact[0].has(symbol)]
        if evident_signs(symbol) != ANY:
            self.pending.append((value, evident_signs(symbol)))
        raise Split([[]])

    def _open_factor(self, expr: sp.Expr, is_open: Callable[[Signs], bool]) -> sp.Expr:
        factors = (f for f, _ in factored(expr)[1] if is_open(self.region.signs(f)))
        return next(factors, expr)

    def _solve(self, expr: sp.Expr) -> None:
        factors = [f for f, power in factored(expr)[1] if power > 0 and 0 in self.region.signs(f)]
        vanishing = [factor for factor in factors if self.region.signs(factor) == ZERO]
        if factors and not vanishing:
            raise Split([(factor, ZERO)] for factor in factors)
        for factor in vanishing:
            if is_root(factor):
                self.require(factor.base, ZERO)
            masks = Masks(factor)
            masked = masks.on(factor)
            symbols = [a for a in masks.atoms if a.is_Symbol and a not in self.values]
            for symbol in sorted(symbols, key=lambda s: (bool(s.is_integer), s.name)):
                line = masked.as_poly(masks.atoms[symbol]) if is_small(masked) else None
                if line is not None and line.degree() == 1:
                    slope, rest = map(masks.off, line.all_coeffs())
                    is_free = not (slope.free_symbols | rest.free_symbols) & {symbol, *self.values}
                    if is_free and 0 not in self.region.signs(slope):
                        self.eliminate(symbol, -rest / slope)
