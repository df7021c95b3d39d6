"""A point of a box at which an expression certainly takes a value in a given interval."""

import random
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

import sympy as sp

from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Box, Interval, Point, enclose
from chainsym.numerics.sampling import shortened

_BITS = 200
_BISECTIONS = 200
_RANDOM_POINTS = 48
_NEAREST = 3
_MOST_CORNERS = 16


def find_witness(
    expr: sp.Expr, box: Box, target: Interval, extremes: Iterable[Point] = ()
) -> Point | None:
    """By bisection from the middle of the box, or else between points on either side of a pole."""
    search = _Search(expr, box, target)
    middle = {symbol: side.middle for symbol, side in box.items()}
    ends = [{**middle, **extreme} for extreme in extremes]
    for end in ends:
        if found := search.between(middle, end):
            return found
    excesses = []
    for point in (*ends, *_random_points(box), *_near_corners(box)):
        with suppress(Undefined):
            if search.excess(point) == 0:
                return search.shortest(point)
            excesses.append((search.excess(point), point))
    excesses.sort(key=lambda pair: abs(pair[0]))
    below = [point for excess, point in excesses if excess < 0][:_NEAREST]
    above = [point for excess, point in excesses if excess > 0][:_NEAREST]
    return next(filter(None, (search.between(a, b) for a, b in product(below, above))), None)


def _random_points(box: Box) -> Iterator[Point]:
    rng = random.Random(0)
    for _ in range(_RANDOM_POINTS if box else 0):
        yield {s: side.low + side.width * rng.randint(0, 100) / 100 for s, side in box.items()}


def _near_corners(box: Box) -> Iterator[Point]:
    """A pole may cut off no more than a corner."""
    for corner in islice(product(*box.values()), _MOST_CORNERS):
        for inwards in (0, Fraction(1, 64), Fraction(1, 16), Fraction(1, 4)):
            yield {s: v + (box[s].middle - v) * inwards for s, v in zip(box, corner, strict=True)}


class _Search:
    def __init__(self, expr: sp.Expr, box: Box, target: Interval) -> None:
        self._expr, self._box, self._target = expr, box, target

    def excess(self, point: Point) -> Fraction:
        """How far the value is above the target's middle; 0 only if it is certainly inside."""
        value = enclose(self._expr, point, _BITS)
        if value.lies_in(self._target):
            return Fraction(0)
        return value.middle - self._target.middle or value.width

    def between(self, near: Point, far: Point) -> Point | None:
        with suppress(Undefined):
            start = self.excess(near)
            if start * self.excess(far) > 0:
                return None
            for _ in range(_BISECTIONS):
                middle = {symbol: (near[symbol] + far[symbol]) / 2 for symbol in near}
                excess = self.excess(middle)
                if excess == 0:
                    return self.shortest(middle)
                near, far = (middle, far) if excess * start > 0 else (near, middle)
            if self.excess(far) == 0:
                return far
        return None

    def shortest(self, witness: Point) -> Point:
        for digits in range(3, 40):
            point = {symbol: shortened(value, digits) for symbol, value in witness.items()}
            with suppress(Undefined):
                is_inside = all(
                    self._box[s].low <= v <= self._box[s].high for s, v in point.items()
                )
                if is_inside and self.excess(point) == 0:
                    return point
        return witness
