"""Seeded points of a domain: plain ones first, then every scale, then the formula's breaks."""

import heapq
import random
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, product

import sympy as sp

from chainsym.numerics.budget import remembered
from chainsym.numerics.domain import Domain, requirements
from chainsym.numerics.intervals import Interval, Point, enclose
from chainsym.numerics.singular_points import breaks_of, signs_at, values_near, zeros_along
from chainsym.numerics.singular_points import shortened as shortened

_PLAIN = tuple(map(Fraction, ("2", "3", "5", "-1", "0.5", "-2", "1", "0", "-0.5", "0.1", "10")))
_PLAIN_POINTS = 16
_SCATTERED_POINTS = 48
_SWEEPS = 4
_MOST_LINES = 120


def spread_points(expressions: Sequence[sp.Basic], domain: Domain) -> Iterator[Point]:
    """Points of the domain at both signs and many scales, the easiest to recompute first."""
    symbols = domain.symbols_with(*expressions)
    if not symbols:
        yield {}
        return
    rng = random.Random(0)
    seen = set()
    for n in range(_PLAIN_POINTS + _SCATTERED_POINTS):
        if n < _PLAIN_POINTS:
            point = {s: _plain_value(s, domain, n, place, rng) for place, s in enumerate(symbols)}
        else:
            decades = (1, 3, 9, 30)[n % 4]
            point = {s: _random_value(s, domain, decades, rng) for s in symbols}
        key = tuple(point.values())
        if key not in seen and not domain.violations(point):
            seen.add(key)
            yield point


def plain_points(expressions: Sequence[sp.Basic], domain: Domain) -> Iterator[Point]:
    """Points of the domain made of small round numbers, mixed at random."""
    symbols = domain.symbols_with(*expressions)
    rng = random.Random(3)
    for _ in range(min(len(_PLAIN) ** len(symbols), _MOST_LINES)):
        point = {s: _plain_value(s, domain, _PLAIN_POINTS, 0, rng) for s in symbols}
        if not domain.violations(point):
            yield point


def break_points(expressions: Sequence[sp.Basic], domain: Domain) -> Iterator[Point]:
    """Points of the domain at, beside and between the kinks, poles and edges of the expressions.

    One symbol moves at a time, and keeps a value that brings the point closer to the domain:
    so even a thin domain, which scattered points would miss, is found.
    """
    symbols = domain.symbols_with(*expressions)
    needed = [r for e in expressions for r in requirements(e)]
    breaks = breaks_of([*expressions, *needed, *domain.conditions])
    usable = domain.also(*needed)
    rng = random.Random(1)
    for sweep in range(_SWEEPS if breaks else 0):
        base: Point = {s: _random_value(s, domain, 1 + sweep // 2, rng) for s in symbols}
        for symbol in rng.sample(symbols, len(symbols)) * (1 + bool(domain.conditions)):
            line = _line(breaks, symbol, base, domain)
            scored = [(usable.violations(point), point) for point in line]
            yield from (point for violations, point in scored if not violations)
            if scored:
                rng.shuffle(scored)
                base = min([(usable.violations(base), base), *scored], key=lambda s: s[0])[1]
        if len(symbols) == 1:
            return


def cell_points(expressions: Sequence[sp.Basic], domain: Domain) -> Iterator[Point]:
    """Points of the domain in as many cells as can be reached, where the breaks part the cells.

    The search goes on from each point at which the breaks have a new pattern of signs. So it finds
    a gap that opens only where several symbols are large together.
    """
    symbols = domain.symbols_with(*expressions)
    needed = [r for e in expressions for r in requirements(e)]
    breaks = breaks_of([*expressions, *needed, *domain.conditions], thorough=True)
    usable = domain.also(*needed)
    yield from plain_points(expressions, domain)
    rng = random.Random(2)
    starts: list[Point] = [{s: _fitted(s, Fraction(n)) for s in symbols} for n in (0, 1)]
    # Where every symbol stands on a break of its own, as at the tip of a cone.
    own = [
        zeros_along([b for b in breaks if b.free_symbols == {s}], s, {}, domain) for s in symbols
    ]
    tips = islice(product(*(zeros or [Fraction(1)] for zeros in own)), _MOST_LINES)
    corners = [dict(zip(symbols, tip, strict=True)) for tip in tips]
    yield from (point for point in corners if not usable.violations(point))
    starts += [{s: _random_value(s, domain, n, rng) for s in symbols} for n in (0, 1, 9)]
    queue = [(0, 0, -order, start) for order, start in enumerate(starts)]
    heapq.heapify(queue)
    patterns: set[Hashable] = set()
    lines: set[Hashable] = set()
    visits = Counter[tuple[int, frozenset[int]]]()
    while queue and symbols and len(lines) < _MOST_LINES:
        base = heapq.heappop(queue)[-1]
        for symbol in symbols:
            line = (symbol, *(value for s, value in base.items() if s != symbol))
            if line in lines:
                continue
            lines.add(line)
            for point in _line(breaks, symbol, base, domain):
                violations = usable.violations(point)
                if not violations:
                    yield point
                pattern = tuple(enumerate(signs_at(breaks, point)))
                if pattern not in patterns:
                    patterns.add(pattern)
                    # Signs that have seldom been seen come first.
                    familiarity = sum(visits[sign] for sign in pattern)
                    visits.update(pattern)
                    rank = (violations, familiarity // len(patterns), len(patterns))
                    heapq.heappush(queue, (*rank, point))


def plain_range(symbol: sp.Symbol, domain: Domain) -> Interval:
    """A bounded range. An irrational end, such as 20° in radians, moves in to a short decimal."""
    return _plain_range(*domain.limits(symbol))


@remembered(1024)
def _plain_range(first: sp.Expr, last: sp.Expr) -> Interval:
    low, high = enclose(first), enclose(last)
    ends = [
        shortened(end.middle + inwards * end.magnitude / 10**6, 7) if end.width else end.low
        for end, inwards in ((low, 1), (high, -1))
    ]
    return Interval(*ends) if ends[0] <= ends[1] else Interval(low.high, high.low)


def _line(breaks: Sequence[sp.Expr], symbol: sp.Symbol, base: Point, domain: Domain) -> list[Point]:
    near = values_near(zeros_along(breaks, symbol, base, domain))
    values = (_fitted(symbol, value) for value in near)
    return [
        {**base, symbol: value} for value in dict.fromkeys(values) if domain.admits(symbol, value)
    ]


def _plain_value(
    symbol: sp.Symbol, domain: Domain, n: int, place: int, rng: random.Random
) -> Fraction:
    if domain.is_bounded(symbol):
        side = plain_range(symbol, domain)
        value = (side.middle, side.low, side.high)[n if n < 3 else rng.randrange(3)]
        return _fitted(symbol, value)
    in_turn = n < len(_PLAIN)
    value = _PLAIN[(n + place) % len(_PLAIN)] if in_turn else rng.choice(_PLAIN)
    return _fitted(symbol, _beyond_limit(symbol, domain, value))


def _random_value(symbol: sp.Symbol, domain: Domain, decades: int, rng: random.Random) -> Fraction:
    if domain.is_bounded(symbol):
        side = plain_range(symbol, domain)
        share = Fraction(rng.randint(1, 999), 1000)
        return _fitted(symbol, side.low + shortened(side.width * share, 4))
    exponent = rng.randint(-decades, decades)
    if symbol.is_integer:
        return _fitted(symbol, _beyond_limit(symbol, domain, Fraction(rng.randint(-40, 40))))
    size = Fraction(rng.randint(101, 999), 100) * Fraction(10) ** exponent
    return _beyond_limit(symbol, domain, size * rng.choice((-1, 1)))


def _beyond_limit(symbol: sp.Symbol, domain: Domain, value: Fraction) -> Fraction:
    """Fold a value into a half-line, where the symbol is confined to one."""
    low, high = domain.limits(symbol)
    if low.is_finite:
        return enclose(low).high + abs(value)
    if high.is_finite:
        return enclose(high).low - abs(value)
    return abs(value) if symbol.is_nonnegative else -abs(value) if symbol.is_nonpositive else value


def _fitted(symbol: sp.Symbol, value: Fraction) -> Fraction:
    if not symbol.is_integer:
        return value
    whole = round(value)
    wrong_parity = symbol.is_odd if whole % 2 == 0 else symbol.is_even
    return Fraction(whole + bool(wrong_parity))
