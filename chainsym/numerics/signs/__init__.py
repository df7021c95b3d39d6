"""Which signs an expression can take. The prover, calculus and inequalities all ask a `Region`."""

from contextlib import suppress

import sympy as sp

from chainsym.numerics.domain import Domain
from chainsym.numerics.intervals import SIGNS_THAT_SATISFY
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.signs.region import Contradiction, Region
from chainsym.numerics.signs.rules import Signs
from chainsym.numerics.signs.slack import evident_signs
from chainsym.numerics.unevaluated import difference, worked_out

_NOT_REAL = (sp.I, sp.oo, -sp.oo, sp.zoo, sp.nan, sp.Float)


def possible_signs(expr: sp.Expr, domain: Domain) -> Signs:
    """A set that holds the sign of `expr` at every point of the domain where it is defined."""
    signs = evident_signs(expr)
    may_be_complex = any(s.is_real is None and s.is_complex for s in expr.free_symbols)
    if len(signs) == 1 or may_be_complex or expr.has(*_NOT_REAL):
        return signs
    region = Region(ranges=Domain(domain.ranges))
    with suppress(TooHard, Contradiction):
        for condition in (*domain.range_conditions(domain.symbols_with(expr)), *domain.conditions):
            if not (gap := worked_out(difference(*condition.args))).has(*_NOT_REAL):
                region.add(gap, frozenset(SIGNS_THAT_SATISFY[condition.rel_op]))
        signs &= region.signs(worked_out(expr))
    return signs
