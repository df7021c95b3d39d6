"""Signs by rigorous bounds over the ranges of symbols."""

from collections import defaultdict

import sympy as sp

from chainsym.numerics.domain import Domain
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.extremes import Extreme, minimum
from chainsym.numerics.factors import expanded
from chainsym.numerics.signs.rules import ANY, ZERO, Signs, plus, times
from chainsym.numerics.signs.slack import evident_signs


def termwise_signs(expr: sp.Expr, ranges: Domain) -> Signs:
    """Bounded symbols are settled by bounds, the others by their declared signs."""
    if not (unbounded := [symbol for symbol in expr.free_symbols if not ranges.is_bounded(symbol)]):
        return _over_box(expr, ranges)
    coefficients: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(expanded(expr)):
        coefficient, rest = term.as_independent(*unbounded, as_Add=False)
        coefficients[rest] += coefficient
    if ANY in map(evident_signs, coefficients):
        return ANY
    return plus(times([evident_signs(r), _over_box(c, ranges)]) for r, c in coefficients.items())


def _over_box(expr: sp.Expr, ranges: Domain) -> Signs:
    if len(signs := evident_signs(expr)) == 1 or not expr.free_symbols:
        return signs

    def is_settled(extreme: Extreme) -> bool:
        return extreme.bound > 0 or (extreme.value is not None and extreme.value.low <= 0)

    for side in (1, -1):
        try:
            bound = minimum(side * expr, ranges.box(expr.free_symbols), is_settled).bound
        except Undefined:
            break
        if bound >= 0:
            return signs & ({side} if bound else {side} | ZERO)
    return signs
