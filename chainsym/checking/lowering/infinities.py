"""Sides that have no finite value to compare: an infinity, or a limit that does not exist."""

from collections.abc import Sequence
from itertools import islice

import sympy as sp

from chainsym.checking.comparison import Comparison
from chainsym.checking.lowering.claims import Unjudged
from chainsym.checking.lowering.names import names_in
from chainsym.checking.lowering.scalars import Labelled
from chainsym.checking.outcome import Outcome, Verdict, at, by_name
from chainsym.numerics.calculus import work_out
from chainsym.numerics.divergence import infinities
from chainsym.numerics.domain import Domain
from chainsym.numerics.sampling import spread_points
from chainsym.numerics.unevaluated import CALCULUS, worked_out
from chainsym.reading.formulas import write_formula

_ENDLESS = (sp.oo, -sp.oo)
_MOST_POINTS = 12


def without_a_value(pairs: Sequence[Labelled], operator: str, domain: Domain) -> Outcome | None:
    """The verdict on such sides; None for any others."""
    _, *sides = pairs[0]
    for limit, other in (sides, sides[::-1]) if operator == "==" else ():
        if ends := _jump(limit, domain):
            jump = f"{_shown(ends[0])} from below and {_shown(ends[1])} from above"
            # An angle or a temperature comes from one side. |x| shows that both are meant.
            limited = names_in(sp.Tuple(*domain.conditions))
            may_be_one_sided = limit.args[1].name in limited or not limit.has(sp.Abs)
            if other.has(sp.Limit) or (worked_out(other) in ends and may_be_one_sided):
                raise Unjudged(f"the limit is {jump}; say which side is meant")
            return Outcome(Verdict.REFUTED, f"The limit does not exist: it is {jump}.", {})
    if not any(side.has(*_ENDLESS) and not side.has(*CALCULUS) for side in sides):
        return None
    left, right = map(worked_out, sides)
    is_plain = all(s in _ENDLESS or not s.has(*_ENDLESS, *CALCULUS, sp.nan) for s in (left, right))
    if len(pairs) > 1 or operator != "==" or not is_plain:
        raise Unjudged("a side is infinite, or may be")
    if left == right:
        return Outcome(Verdict.PROVED, "Both sides are infinite, with the same sign.")
    shown = map(_shown, (left, right))
    return Outcome(Verdict.REFUTED, f"The sides differ: {' against '.join(shown)}.", {})


def diverging(pairs: Sequence[Labelled], domain: Domain) -> Outcome | None:
    """A sum or integral is judged where it converges, unless a range is stated that says more."""
    stated = sp.Tuple(*(c for c in domain.conditions if c.rel_op != "!=")).free_symbols
    for side, other in (sides for _, *pair in pairs for sides in (pair, pair[::-1])):
        is_one = isinstance(side, sp.Sum | sp.Integral) and [*map(len, side.limits)] == [3]
        if not (is_one and side.free_symbols and side.free_symbols <= stated):
            continue
        for point in islice(spread_points([side, other], domain), _MOST_POINTS):
            is_ordinary = min(point.values()) > 0 and not other.has(*CALCULUS)
            if is_ordinary and Comparison(other, other).sides(point) and infinities(side, point):
                what = type(side).__name__.lower()
                detail = f"The {what} diverges{at(point)}, which lies in the stated range."
                return Outcome(Verdict.REFUTED, detail, by_name(point))
    return None


def _jump(limit: sp.Expr, domain: Domain) -> list[sp.Expr]:
    if not isinstance(limit, sp.Limit) or str(limit.args[3]) != "+-":
        return []
    ends = (work_out(sp.Limit(*limit.args[:3], side), domain) for side in "-+")
    values = [e.expr for e in ends if e.is_confirmed and (e.expr.is_Rational or e.expr in _ENDLESS)]
    return values if len(set(values)) == 2 else []


def _shown(value: sp.Expr) -> str:
    return str(value).replace("oo", "∞") if value in _ENDLESS else write_formula(value)
