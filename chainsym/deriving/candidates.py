"""What SymPy offers as the solutions of an equation, with the branches that it leaves out."""

import math

import sympy as sp
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from chainsym.numerics.budget import bounded
from chainsym.numerics.unevaluated import CALCULUS

PERIODS = 4
"""Looked at on each side of SymPy's own solutions, which are those of one period."""
_SOLVE_SECONDS = 10.0


def candidates_for(gap: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """Empty where there is no closed form."""
    if any(part.has(x) for part in gap.atoms(*CALCULUS)) or _is_hopeless(gap, x):
        return []
    has_waves = any(wave.has(x) for wave in gap.atoms(TrigonometricFunction))
    period = period_of(gap, x) if has_waves else None
    if has_waves and not period:
        return []
    check = degree_of(gap, x) != 1  # SymPy's own check of an answer is slow
    try:
        found = bounded(_SOLVE_SECONDS, lambda: sp.solve(gap, x, simplify=False, check=check))
    except NotImplementedError:
        return []
    if found is None:
        return []
    if period:
        turns = sorted(range(-PERIODS, PERIODS + 1), key=abs)
        return [first + n * period for n in turns for first in found]
    lower = (s.replace(sp.LambertW, lambda z, *_: sp.LambertW(z, -1)) for s in found)
    return list(dict.fromkeys([*found, *lower]))


def period_of(gap: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    try:
        return sp.periodicity(gap, x)
    except NotImplementedError:
        return None


def degree_of(gap: sp.Expr, x: sp.Symbol) -> float:
    """A bound on the degree of its numerator; infinite unless it is a rational function."""
    if any(part.has(x) for part in gap.atoms(*CALCULUS)) or not gap.is_rational_function(x):
        return math.inf
    return _degree_bound(gap.as_numer_denom()[0], x)


def _degree_bound(polynomial: sp.Expr, x: sp.Symbol) -> int:
    """Without multiplying out."""
    if polynomial == x or not polynomial.has(x):
        return int(polynomial == x)
    if polynomial.is_Pow:
        return _degree_bound(polynomial.base, x) * int(polynomial.exp)
    return (max if polynomial.is_Add else sum)(_degree_bound(part, x) for part in polynomial.args)


def _is_hopeless(gap: sp.Expr, x: sp.Symbol) -> bool:
    """SymPy searches for minutes where x is both in a function and under a root beside it."""
    outside = gap.xreplace({f: sp.Dummy() for f in gap.atoms(sp.exp, sp.log) if f.has(x)})
    return outside != gap and outside.has(x) and not outside.is_rational_function(x)
