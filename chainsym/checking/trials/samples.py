"""The points at which some equations hold, each found when it is first asked for."""

import random
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from math import isfinite

import sympy as sp

from chainsym.numerics.domain import Domain
from chainsym.numerics.floats import float_value
from chainsym.numerics.floats.newton import Pair, System
from chainsym.numerics.floats.terms import COMPLEX, NARROW, WIDE, Point, drawn

Region = tuple[Domain, Collection[sp.Symbol]]
"""A domain to which the points must keep, and the symbols that it concerns."""

_TRIES, _TRIES_WITH_EQUATIONS = 400, 40


class Samples:
    def __init__(
        self, equations: Sequence[Pair], whole: frozenset[str], region: Region | None = None
    ) -> None:
        self.equations, self._region = equations, region
        self._whole = whole | {s.name for s in (region[1] if region else ()) if s.is_integer}
        valued = {name for pair in equations if len(pair.unknowns) == 1 for name in pair.unknowns}
        self._system = System(equations, self._whole - valued)
        self._found: dict[int, Point | None] = {}

    def __iter__(self) -> Iterator[Point]:
        if self._region:
            tries = range(_TRIES_WITH_EQUATIONS if self.equations else _TRIES)
            yield from (point for point in map(self._point, tries) if point is not None)
            return
        for seeds in (NARROW, WIDE, COMPLEX):
            if seeds is not NARROW and self._system.is_tangled and self._found[0] is None:
                return
            for seed in seeds:
                if (point := self._point(seed)) is not None:
                    yield point
                elif seed == seeds[0]:  # the others of its kind would lead nowhere either
                    break

    def _point(self, seed: int) -> Point | None:
        if seed not in self._found:
            counts = {n: 2.0 + int(97 * abs(drawn(n, 0)) + seed) % 4 for n in self._whole}
            if self._region:
                self._found[seed] = self._inside(*self._region, seed, counts)
            else:
                self._found[seed] = self._system.settled(Point(seed, counts))
        return self._found[seed]

    def _inside(
        self, domain: Domain, named: Collection[sp.Symbol], attempt: int, counts: dict[str, float]
    ) -> Point | None:
        symbols, rng = domain.symbols_with(*named), random.Random(attempt)
        values = {s.name: _drawn(s, domain, attempt // 15, rng, s.name in counts) for s in symbols}
        start = Point(WIDE[attempt % len(WIDE)], counts | values)
        if (point := self._system.settled(start)) is None:
            return None
        there = {symbol: point[symbol.name] for symbol in symbols}
        moved = {s: value for s, value in there.items() if value != start[s.name]}
        is_inside = all(
            isinstance(v, float) and domain.admits(s, Fraction(v)) for s, v in moved.items()
        )
        return (
            point if is_inside and all(float_value(c, there) for c in domain.conditions) else None
        )


def _drawn(
    symbol: sp.Symbol, domain: Domain, spread: int, rng: random.Random, is_whole: bool
) -> float:
    """Positive and near 1 at first, so that no term drowns another."""
    low, high = map(float, domain.limits(symbol))
    size = rng.uniform(0.3, 2.5) * 10 ** rng.uniform(-min(spread, 4), min(spread, 4))
    size = rng.randint(2, 9) if is_whole else size
    if isfinite(low) and isfinite(high):
        value = rng.uniform(low, high)
    elif isfinite(low) or isfinite(high):
        value = low + size if isfinite(low) else high - size
    else:
        is_negative = symbol.is_nonpositive or (spread and rng.random() < 0.3)
        value = -size if is_negative and not symbol.is_nonnegative else size
    if is_whole:
        value = round(value)
        value += bool(symbol.is_odd if value % 2 == 0 else symbol.is_even)
    return float(value)
