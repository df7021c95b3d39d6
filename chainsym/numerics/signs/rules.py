"""Sets of possible signs, their arithmetic, and what holds of a function whatever its argument."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import product

import sympy as sp

from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import enclose

Signs = frozenset[int]
Fact = tuple[sp.Expr, Signs]
"""An expression, and the signs that it can have."""

ANY: Signs = frozenset((-1, 0, 1))
ZERO: Signs = frozenset((0,))
POSITIVE: Signs = frozenset((1,))
NEGATIVE: Signs = frozenset((-1,))
NONNEGATIVE, NONPOSITIVE, NONZERO = POSITIVE | ZERO, NEGATIVE | ZERO, POSITIVE | NEGATIVE


def times(factors: Iterable[Signs]) -> Signs:
    signs = POSITIVE
    for factor in factors:
        signs = frozenset(a * b for a, b in product(signs, factor))
    return signs


def plus(terms: Iterable[Signs]) -> Signs:
    terms = list(terms)
    together = frozenset().union(*terms)
    if together >= NONZERO:
        return ANY
    return together if all(0 in term for term in terms) else together - ZERO


def raised(signs: Signs, power: int) -> Signs:
    return frozenset(sign ** (2 - power % 2) for sign in signs if sign or power > 0)


def with_same_sign(expr: sp.Expr) -> sp.Expr | None:
    """Something simpler that has the sign of `expr`, because a function rises."""
    if isinstance(expr, sp.log) and len(expr.args) == 1:
        return expr.args[0] - 1
    if isinstance(expr, sp.asin | sp.atan):
        return expr.args[0]
    if not (expr.is_Add and len(expr.args) == 2 and expr.has(sp.exp)):
        return None
    sides, gap = set(), sp.S.Zero
    for term in expr.args:  # exp(a) − exp(b) has the sign of a − b
        multiple, powers = term.as_coeff_mul()
        if not all(power is sp.E or isinstance(power, sp.exp) for power in powers):
            return None
        sides.add(side := sp.sign(multiple))
        gap += side * (sp.log(abs(multiple)) + sum(p.as_base_exp()[1] for p in powers))
    return gap if len(sides) == 2 else None


def bounds_of(atom: sp.Expr) -> list[Fact]:
    """The range of a function, and an enclosure of a constant."""
    if atom.is_number:
        with suppress(Undefined):
            low, high = map(sp.Rational, enclose(atom))
            return [(atom - low, NONNEGATIVE), (high - atom, NONNEGATIVE), *_range(atom)]
    return _range(atom)


def _range(atom: sp.Expr) -> list[Fact]:
    if isinstance(atom, sp.sin | sp.cos):
        return [(1 + side * atom, NONNEGATIVE) for side in (1, -1)]
    if isinstance(atom, sp.asin | sp.atan):
        signs = NONNEGATIVE if isinstance(atom, sp.asin) else POSITIVE
        return [(sp.pi / 2 + side * atom, signs) for side in (1, -1)]
    if isinstance(atom, sp.floor):
        return [(atom.args[0] - atom, NONNEGATIVE), (atom + 1 - atom.args[0], POSITIVE)]
    return []
