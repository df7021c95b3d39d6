"""Fractions that cancel on paper, and so would cancel in floats.

For a large x, both terms of x/(x + 1) - 1 are near 1 and their difference is mostly rounding.
Over one denominator the x's drop out exactly, and -1/(x + 1) is right to the last digit.
"""

from functools import lru_cache
from itertools import combinations

import sympy as sp

# The search tries every pair of terms and multiplies it out, so it is kept to small sums.
_MOST_TERMS = 4
_MOST_OPERATIONS = 60
_HIGHEST_POWER = 4


@lru_cache(maxsize=1024)
def joined_terms(total: sp.Add) -> tuple[sp.Expr, ...]:
    """The terms of a sum, with each pair that cancels put over one denominator."""
    terms = list(total.args)
    small = [term for term in terms if _is_small(term)] if len(terms) <= _MOST_TERMS else []
    for pair in combinations(small, 2):
        if all(term in terms for term in pair) and (joined := _joined(*pair)) is not None:
            terms = [*(term for term in terms if term not in pair), joined]
    return tuple(terms)


def _is_small(term: sp.Expr) -> bool:
    powers = (power.exp for power in term.atoms(sp.Pow))
    return (
        not term.has(sp.Float, sp.Function, sp.Sum, sp.Product, sp.Integral)
        and all(power.is_Integer and abs(power) <= _HIGHEST_POWER for power in powers)
        and term.is_rational_function()
        and sp.count_ops(term) <= _MOST_OPERATIONS
    )


def _joined(first: sp.Expr, second: sp.Expr) -> sp.Expr | None:
    (a, b), (c, d) = first.as_numer_denom(), second.as_numer_denom()
    if not any(part.free_symbols for part in (b * d).atoms(sp.Add)):
        return None
    (left, right), _ = sp.parallel_poly_from_expr([a * d, c * b])
    numerator = left + right
    if {*numerator.monoms()} == {*left.monoms(), *right.monoms()}:
        return None
    coefficient, factors = numerator.factor_list()
    # A longer polynomial could cancel where the formula, as it was written, does not.
    if any(factor.length() > 2 for factor, _ in factors):
        return None
    return sp.Mul(*(factor.as_expr() ** power for factor, power in factors)) / (b * d) * coefficient
