"""Ways to show that an expression in standard form is zero throughout one case."""

import math
from collections import defaultdict

import sympy as sp

from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.checking.prover.rewriting import Rewriter
from chainsym.numerics.factors import (
    Masks,
    as_root_sum,
    expanded,
    factored,
    is_root,
    is_small,
)
from chainsym.numerics.signs.rules import (
    NONPOSITIVE,
    POSITIVE,
    ZERO,
    times,
)

_DEEPEST = 6


def is_zero(expr: sp.Expr, rewrite: Rewriter, depth: int = _DEEPEST) -> bool:
    if expr == 0 or expands_to_zero(expr, bases_are_nonzero=True):
        return True
    if not depth:
        return False
    coefficient, factors = factored(expr)
    above = [factor for factor, power in factors if power > 0]
    if len(factors) > 1 and any(expands_to_zero(f, bases_are_nonzero=True) for f in above):
        return True
    tactics = (_by_equations, _by_angles, _by_logarithms, _by_squaring, _by_sign)
    return coefficient == 0 or any(
        tactic(factor, rewrite, depth - 1) for tactic in tactics for factor in above
    )


def _by_sign(expr: sp.Expr, rewrite: Rewriter, depth: int) -> bool:
    if is_root(expr):
        return is_zero(expr.base, rewrite, depth)
    return rewrite.case.region.signs(expr) <= ZERO


def _by_equations(expr: sp.Expr, rewrite: Rewriter, depth: int) -> bool:
    """What is left after taking away multiples of the expressions that are known to be zero."""
    zeros = [whole for whole, signs in rewrite.case.region.facts.items() if signs == ZERO]
    zeros = [whole for whole in zeros if not whole.has(*rewrite.case.values)]
    masks = Masks(expr, *zeros)
    masked = [masks.on(e) for e in (expr, *zeros)]
    if not zeros or not all(is_small(m) and m.is_polynomial() for m in masked):
        return False
    rest = masks.off(sp.reduced(masked[0], masked[1:], *masks.atoms.values(), domain=sp.QQ)[1])
    return expands_to_zero(rest, bases_are_nonzero=True)


def _by_squaring(expr: sp.Expr, rewrite: Rewriter, depth: int) -> bool:
    """A + B·√g is zero if A² = B²·g, and A and B do not have the same sign."""
    if (parts := as_root_sum(expr)) is None:
        return False
    rest, multiple, root = parts
    if not is_zero(rest**2 - multiple**2 * root.base, rewrite, depth):
        return False
    signs = times(map(rewrite.case.region.signs, (rest, multiple, root)))
    if not signs <= NONPOSITIVE:
        signs = times(frozenset({rewrite.case.side(part)}) for part in (rest, multiple))
    return signs <= NONPOSITIVE


def _by_logarithms(expr: sp.Expr, rewrite: Rewriter, depth: int) -> bool:
    """A sum of logarithms is zero if its exponential is 1. Each multiplier has a sum."""
    sums: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(expanded(expr)):
        multiple, factors = term.as_coeff_mul()
        logarithm = next((f for f in factors if isinstance(f, sp.log)), None)
        sums[term / multiple / logarithm if logarithm else sp.S.One] += (
            multiple * logarithm if logarithm else term
        )
    if not any(isinstance(f, sp.log) for s in sums.values() for f in s.as_coefficients_dict()):
        return False
    return all(
        is_zero(rewrite.exponential(_with_whole(total, sp.log)) - 1, rewrite, depth)
        if total.has(sp.log)
        else is_zero(total, rewrite, depth)
        for total in sums.values()
    )


def _by_angles(expr: sp.Expr, rewrite: Rewriter, depth: int) -> bool:
    """An angle is zero if its sine is 0 and it lies within ±π, or its cosine 1 and within ±2π."""
    angle = _with_whole(expanded(expr), sp.asin | sp.atan)
    inverses = [f for f in angle.as_coefficients_dict() if isinstance(f, sp.asin | sp.atan)]
    if not inverses:
        return False

    def is_within(limit: sp.Expr) -> bool:
        return all(rewrite.case.region.signs(limit + side * angle) == POSITIVE for side in (1, -1))

    cosine, sine = rewrite.circular(angle)
    if not is_zero(sine, rewrite, depth):
        return False
    if is_within(sp.pi):
        return True
    for inverse in inverses:
        rewrite.case.side(inverse.args[0])  # divides the case, and so halves the term's range
    return is_within(2 * sp.pi) and (
        rewrite.case.region.signs(cosine + 1) == POSITIVE or is_zero(cosine - 1, rewrite, depth)
    )


def _with_whole(total: sp.Expr, kind: type) -> sp.Expr:
    """`total`, scaled so that the terms of this kind have the smallest whole coefficients."""
    multiples = [c for f, c in total.as_coefficients_dict().items() if isinstance(f, kind)]
    divisor = math.gcd(*(multiple.p for multiple in multiples)) or 1
    return total * sp.Rational(math.lcm(*(multiple.q for multiple in multiples)), divisor)
