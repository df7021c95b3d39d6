"""The exact sign of a number made of fractions, roots, and sines of rational multiples of π.

Such a number is U/L for algebraic integers whose conjugates are at most u and l in size. Unless it
is zero, the norm of U is a whole number, so it is at least 1/(l·u^(D−1)) in size, where D bounds
its degree. An enclosure below that size shows that it is zero.
"""

import math
from contextlib import suppress
from fractions import Fraction

import sympy as sp

from chainsym.numerics.budget import remembered
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import enclose
from chainsym.numerics.signs.rules import ANY, ZERO, Signs

_FIRST_BITS = 400
_MOST_BITS = 30_000
_FINEST_ANGLE = 10_000


@remembered(4096)
def constant_signs(constant: sp.Expr) -> Signs:
    """One sign where it can be told, otherwise those that remain possible."""
    signs = ANY
    with suppress(Undefined):
        signs = enclose(constant, bits=_FIRST_BITS).signs
        if len(signs) > 1 and is_algebraic(constant):
            above, below = _heights(constant)
            degree = _degree(constant)
            if degree < _MOST_BITS and (bits := below + (degree - 1) * above + 2) < _MOST_BITS:
                value = enclose(constant, bits=_FIRST_BITS + bits + above)
                return ZERO if value.magnitude < Fraction(1, 2**bits) else value.signs
    return signs


def is_algebraic(expr: sp.Expr) -> bool:
    if isinstance(expr, sp.sin | sp.cos):
        turns = expr.args[0] / sp.pi
        return bool(turns.is_Rational and turns.q < _FINEST_ANGLE)
    if expr.is_Pow:
        return bool(expr.exp.is_Rational) and is_algebraic(expr.base)
    if expr.is_Add or expr.is_Mul:
        return all(map(is_algebraic, expr.args))
    return bool(expr.is_Rational)


def _heights(expr: sp.Expr) -> tuple[int, int]:
    """Upper bounds on log₂ u and log₂ l."""
    if expr.is_Rational:
        return max(abs(expr.p) - 1, 0).bit_length(), (expr.q - 1).bit_length()
    if isinstance(expr, sp.sin | sp.cos):
        return 1, 1  # twice the value is a sum of two roots of unity
    if expr.is_Pow:
        above, below = _heights(expr.base)
        times, index = expr.exp.p, expr.exp.q
        above = -(-(above + (index - 1) * below) // index)
        return (above * times, below * times) if times >= 0 else (-below * times, -above * times)
    parts = [_heights(part) for part in expr.args]
    below = sum(part[1] for part in parts)
    if expr.is_Mul:
        return sum(part[0] for part in parts), below
    return below + max(u - v for u, v in parts) + len(parts).bit_length(), below


def _degree(expr: sp.Expr) -> int:
    indexes: dict[sp.Expr, int] = {}
    for power in expr.atoms(sp.Pow):
        indexes[power.base] = math.lcm(indexes.get(power.base, 1), power.exp.q)
    order = math.lcm(*((angle.args[0] / sp.pi).q for angle in expr.atoms(sp.sin, sp.cos)))
    if order > _FINEST_ANGLE:
        return _MOST_BITS
    return math.prod(indexes.values()) * int(sp.totient(4 * order)) // 2
