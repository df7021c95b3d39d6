"""Limits: found by SymPy, and looked at numerically."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

import sympy as sp

from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Point, enclose

_NEAR, _NEARER = 10**6, 10**24
_BITS = 2_000
_NOTHING = Fraction(1, 10**60)


def limit_of(expr: sp.Expr, variable: sp.Symbol, to: sp.Expr) -> sp.Expr:
    """The limit from above, or towards an infinity."""
    # With an integer n, SymPy turns n into 1/n and so finds that n·sin(π/n) tends to 0.
    step = sp.Dummy(positive=True)
    moved = sp.sign(to) / step if to.is_infinite else to + step
    return sp.limit(expr.subs(variable, moved), step, 0)


def dies_away(
    expr: sp.Expr, variable: sp.Symbol, to: sp.Expr, points: Iterable[Point]
) -> bool | None:
    """Whether `expr` shrinks towards zero near the limit; None if it has no values there."""
    places = [
        sp.sign(to) * closeness if to.is_infinite else to + sp.Rational(1, closeness)
        for closeness in (_NEAR, _NEARER)
    ]
    shrinks = []
    for point in points:
        with suppress(Undefined):
            near, nearer = (
                enclose(expr, {**point, variable: enclose(place, point, _BITS)}, _BITS)
                for place in places
            )
            if nearer.magnitude < _NOTHING or 0 not in nearer.signs:
                shrinks.append(nearer.magnitude <= max(near.magnitude / 3, _NOTHING))
    return all(shrinks) if shrinks else None
