"""Expressions as ratios of FLINT's polynomials, which are far faster than SymPy's."""

from functools import reduce
from typing import Any, TypeAlias

import sympy as sp
from flint import fmpq_mpoly_ctx, fmpz_mpoly_ctx

from chainsym.numerics.budget import spend

Polynomial: TypeAlias = Any
Ratio = tuple[Polynomial, Polynomial]

HIGHEST_DEGREE = 64
_MOST_UNKNOWNS, _MOST_TERMS, _MOST_BITS = 48, 3_000, 4_000
RING = fmpz_mpoly_ctx.get(("u", _MOST_UNKNOWNS), "degrevlex")
_RATIONAL = fmpq_mpoly_ctx.get(("u", _MOST_UNKNOWNS), "degrevlex")
UNKNOWNS, ONE = RING.gens(), RING.constant(1)


class TooHard(Exception):
    """The proof is given up, which says nothing of the statement."""


class Ratios:
    """Whatever is no sum, product or whole power is an unknown of its own."""

    def __init__(self) -> None:
        self.atoms: list[sp.Expr] = []
        self._known: dict[sp.Expr, Ratio] = {}

    def of(self, node: sp.Expr) -> Ratio:
        if node not in self._known:
            self._known[node] = self._compute(node)
        return self._known[node]

    def expression(self, polynomial: Polynomial) -> sp.Expr:
        spend(30 * len(polynomial))
        terms = (
            sp.Mul(int(c), *(a ** int(n) for a, n in zip(self.atoms, powers, strict=False) if n))
            for powers, c in polynomial.terms()
        )
        return sp.Add(*terms)

    def other(self, node: sp.Expr) -> Ratio:
        if len(self.atoms) == _MOST_UNKNOWNS:
            raise TooHard
        self.atoms.append(node)
        self._known[node] = UNKNOWNS[len(self.atoms) - 1], ONE
        return self._known[node]

    def _compute(self, node: sp.Expr) -> Ratio:
        if node.is_Rational:
            return RING.constant(node.p), RING.constant(node.q)
        if node.is_Add or node.is_Mul:
            return reduce(total if node.is_Add else product, map(self.of, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return power(self.of(node.base), int(node.exp))
        return self.other(node)


def times(one: Polynomial, other: Polynomial) -> Polynomial:
    spend(2 + len(one) * len(other) // 20)
    if len(result := one * other) > _MOST_TERMS:
        raise TooHard
    return result


def factors_of(polynomial: Polynomial) -> tuple[int, list[tuple[Polynomial, int]]]:
    """Over the rationals: over the integers, python-flint overflows on long coefficients."""
    content, factors = _RATIONAL.from_dict(polynomial.to_dict()).factor()
    whole = ((RING.from_dict({m: c.p for m, c in f.terms()}), int(n)) for f, n in factors)
    return int(content), list(whole)


def cancelled(top: Polynomial, bottom: Polynomial) -> Ratio:
    common = top.gcd(bottom)
    return top / common, bottom / common


def total(one: Ratio, other: Ratio) -> Ratio:
    (a, b), (c, d) = one, other
    return cancelled(times(a, d) + times(c, b), times(b, d))


def product(one: Ratio, other: Ratio) -> Ratio:
    return cancelled(times(one[0], other[0]), times(one[1], other[1]))


def power(ratio: Ratio, exponent: int) -> Ratio:
    top, bottom = ratio if exponent >= 0 else ratio[::-1]
    degree = max(1, top.total_degree(), bottom.total_degree())
    bits = max(abs(c).bit_length() for part in ratio for c in part.coeffs())
    if not bottom or degree * abs(exponent) > HIGHEST_DEGREE or bits * abs(exponent) > _MOST_BITS:
        raise TooHard
    return reduce(times, [top] * abs(exponent), ONE), reduce(times, [bottom] * abs(exponent), ONE)
